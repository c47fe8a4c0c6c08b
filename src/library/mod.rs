//! The public API. Each item must keep working in every later release, so it holds only plain
//! values and none of the types that the rest of the crate works with.

mod compare;
mod error;
mod fields;
mod files;
mod tree;

pub use compare::{Difference, DifferenceKind, FieldChange};
pub use error::{Error, ErrorKind};
pub use files::Conversion;
pub use tree::Position;

use crate::outline::{Document, NodeId, Refusal, Transaction};
use crate::storage::{self, OpenFile};
use error::Cause;
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

static OUTLINES_OPENED: AtomicU64 = AtomicU64::new(0);

/// A node of one [`Outline`]. It stays the same node when it is edited or moved.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    id: NodeId,
    outline: u64,
}

/// A document, and the file that it came from. It can be sent to another thread, but threads that
/// share one need a `Mutex`.
pub struct Outline {
    document: Document,
    file: OpenFile,
    /// Tells this outline's nodes from another's.
    number: u64,
    warnings: Vec<String>,
}

impl fmt::Debug for Outline {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Outline")
            .field("path", &self.file.path)
            .field("nodes", &self.document.node_count())
            .finish_non_exhaustive()
    }
}

impl Outline {
    fn new(document: Document, file: OpenFile) -> Self {
        let mut warnings = file.import_report.lines();
        warnings.extend(storage::damage_as_loss(&file));
        warnings.extend(storage::warnings_after_loading(&document, file.path_or_stream()));
        Self { document, file, number: OUTLINES_OPENED.fetch_add(1, Relaxed), warnings }
    }

    /// What a user should be told since this was last called, one line each: formatting that an
    /// edit lost, what an import left out, or that Freeplane has the saved file open.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    fn node(&self, id: NodeId) -> Node {
        Node { id, outline: self.number }
    }

    fn id(&self, node: &Node) -> Result<NodeId, Error> {
        if node.outline == self.number && self.document.is_attached(node.id) {
            Ok(node.id)
        } else {
            Err(Cause::Foreign.error())
        }
    }

    /// Makes all of a change to a node, or none of it.
    fn change<T>(
        &mut self,
        node: &Node,
        change: impl FnOnce(&mut Transaction, NodeId) -> Result<T, Refusal>,
    ) -> Result<T, Error> {
        let id = self.id(node)?;
        self.document
            .transact_without_cursor(|transaction| change(transaction, id))
            .map_err(Error::of)
    }
}
