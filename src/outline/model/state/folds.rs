//! The folds that differ from what the markup says. In each map, `true` is folded.

use crate::xml::NodeId;
use std::cell::OnceCell;
use std::collections::HashMap;

#[derive(Default)]
pub(in crate::outline) struct Folds {
    /// The user's folds, which a save writes.
    pub chosen: HashMap<NodeId, bool>,
    /// What `chosen` was at the last save.
    pub saved: HashMap<NodeId, bool>,
    /// What a search or a link opened, and folds that the file cannot hold. Never written.
    pub shown: HashMap<NodeId, bool>,
    /// How often the user has folded or unfolded.
    pub changes: u64,
    /// Whether some node stated its fold in the file as it was read, once that has been asked.
    pub was_stated: OnceCell<bool>,
}
