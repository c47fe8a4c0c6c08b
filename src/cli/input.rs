//! From arguments to what they name: a document, a node in it, a text.

use super::meter::metered;
use super::output::print_message;
use crate::outline::{Document, NodeId, address};
use crate::progress::{Progress, Stage};
use crate::storage::{self, OpenFile};
use crate::text;
use anyhow::{Context, Result};
use std::path::Path;

/// Warns of each part of a package that cannot be read.
pub fn load(path: &Path) -> Result<(Document, OpenFile), storage::Error> {
    let (document, file) = load_quietly(path)?;
    for warning in storage::warnings_after_loading(&document, path) {
        print_message(&warning);
    }
    Ok((document, file))
}

pub fn load_quietly(path: &Path) -> Result<(Document, OpenFile), storage::Error> {
    metered(Stage::Reading, &[path], |progress| storage::load(path, progress))
}

/// `path` is the document's file, to name in an error.
pub fn find_node(document: &Document, address: &str, path: &Path) -> Result<NodeId> {
    address::resolve(document, address).with_context(|| path.display().to_string())
}

/// The top of the branch at `address`, or with no address the whole document.
pub fn find_branch(document: &Document, address: Option<&str>, path: &Path) -> Result<NodeId> {
    match address {
        Some(address) => find_node(document, address, path),
        None => Ok(NodeId::DOCUMENT),
    }
}

/// The text of a file or of standard input, in whatever encoding it has.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(text::decode(storage::read_limited(path, &Progress::default())?))
}
