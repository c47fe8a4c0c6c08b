//! Adding an element at either end of another. `Patch::append` would put it before the nodes.

use crate::xml::Patch;

/// Adds an element before all that `parent` holds.
pub fn add_first(parent: &mut Patch, markup: &str) {
    parent.open();
    let start = parent.element().body.start;
    parent.insert_at(start, markup);
}

/// Adds an element after all that `parent` holds, its nodes too.
pub fn add_last(parent: &mut Patch, markup: &str) {
    parent.open();
    let end = parent.text()[..parent.element().body.end].trim_end().len();
    parent.insert_at(end, markup);
}
