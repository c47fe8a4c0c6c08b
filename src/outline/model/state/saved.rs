//! What a node was like at the last save, which is kept once the node is touched.

use crate::xml::{Markup, Place};

pub(in crate::outline) struct SavedNode {
    pub markup: Markup,
    pub place: SavedPlace,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::outline) enum SavedPlace {
    /// The node itself has not been moved, though an ancestor may have been.
    Unmoved,
    /// It was not in the document.
    Nowhere,
    At(Place),
}
