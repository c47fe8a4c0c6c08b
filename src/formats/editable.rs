//! Reading and making documents in an editable format.

use super::parse::{DocumentParser, Parsed};
use super::root::root_tag;
use super::table::{FileKind, Format, editable_formats};
use crate::outline::{Document, Edit, Entries, NodeId, Refusal};
use crate::progress::Progress;
use crate::text;
use crate::xml::{Codec, ScanError};

impl Format {
    pub fn of(document: &Document) -> Self {
        let key = document.abilities().key;
        let listing = editable_formats().find(|listing| listing.key == key);
        listing.expect("every dialect is in the table").format
    }

    /// The format of a text, by its root element.
    pub fn detect(text: &str) -> Option<Self> {
        let root = root_tag(text)?;
        let listing = editable_formats().find(|listing| (listing.is_root)(&root, text))?;
        Some(listing.format)
    }

    /// The kind of file that holds this format as one XML document.
    pub fn plain_kind(self) -> FileKind {
        self.listing().files[0].kind
    }

    pub fn parse(
        self,
        text: String,
        codec: Codec,
        entries: Entries,
        progress: &Progress,
    ) -> Result<Parsed, ScanError> {
        self.parser(&text, &entries).parse(text, codec, entries, progress)
    }

    /// A document with no nodes.
    pub fn empty(self) -> Result<Document, Refusal> {
        self.parse_generated((self.listing().empty)())
    }

    /// A new document with one node.
    pub fn new_document(self, title: &str) -> Result<Document, Refusal> {
        let mut document = self.empty()?;
        document.transact(None, |change| {
            let root = change.add(change.spot_under(NodeId::DOCUMENT))?;
            change.edit(root, Edit::text(text::one_line(title)))?;
            change.edit(root, Edit::Folded(Some(false)))?;
            Ok(None)
        })?;
        self.settle(&document)
    }

    /// The same document with no history, as if just read.
    pub(super) fn settle(self, document: &Document) -> Result<Document, Refusal> {
        self.parse_generated(document.snapshot(None)?.texts().collect())
    }

    fn parse_generated(self, text: String) -> Result<Document, Refusal> {
        self.parser(&text, &Entries::default()).parse_generated(text)
    }

    fn parser(self, text: &str, entries: &Entries) -> DocumentParser {
        let listing = self.listing();
        let dialect = (listing.dialect)(text, entries);
        DocumentParser { dialect, conventions: &listing.conventions }
    }
}
