//! A document frozen for writing, or to merge against later.

use super::error::Fault;
use crate::formats::Format;
use crate::outline::{Document, Entries, NodeId, Refusal};
use crate::progress::Progress;
use crate::xml::{Piece, Snapshot};

/// All that a save would write, at one moment.
#[derive(Clone, Debug)]
pub struct Image {
    pub snapshot: Snapshot,
    pub entries: Entries,
}

impl Image {
    pub fn of(document: &Document, cursor: Option<NodeId>) -> Result<Self, Refusal> {
        Ok(Self { snapshot: document.snapshot(cursor)?, entries: document.entries().clone() })
    }

    /// Of a document as it was read.
    pub(super) fn of_source(document: &Document) -> Self {
        let source = document.source().clone();
        let pieces = vec![Piece::Source(0..source.len())];
        let snapshot = Snapshot { pieces, source, codec: document.codec() };
        Self { snapshot, entries: document.entries().clone() }
    }

    pub fn parse(&self, format: Format) -> Result<Document, Fault> {
        let text = self.snapshot.texts().collect();
        let entries = self.entries.clone();
        Ok(format.parse(text, self.snapshot.codec, entries, &Progress::default())?.document)
    }
}
