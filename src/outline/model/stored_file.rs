//! A whole file as a dialect sees it, for what is no one node's business: the document's title,
//! its registry, its other parts.

use crate::outline::model::package::Entries;
use crate::xml::{Spelling, Tree};
use std::ops::Deref;

#[derive(Clone, Copy)]
pub struct StoredFile<'a> {
    pub tree: &'a Tree,
    pub entries: &'a Entries,
    pub spelling: &'a Spelling,
}

/// What a dialect asks to have changed in the file.
pub enum FileEdit {
    Nothing,
    /// The document's own markup.
    Markup(String),
    Entries(Entries),
}

impl Deref for StoredFile<'_> {
    type Target = Tree;

    fn deref(&self) -> &Tree {
        self.tree
    }
}
