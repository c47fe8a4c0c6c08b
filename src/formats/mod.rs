//! The formats: which one a text is, and the dialects, importers and exporters.

mod convert;
mod ergonotes;
pub mod export;
mod freeplane;
pub mod import;
pub mod proposal;

pub use convert::{convert, from_branches};

use crate::outline::{Dialect, Document, Edit, Entries, NodeId, Refusal};
use crate::parallel;
use crate::progress::Progress;
use crate::xml::{
    self, Codec, Damage, Kind, Raw, ScanError, Spelling, Tag, Tokens, Tree, local_name,
};
use std::sync::Arc;

/// A format that can be edited and saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Freeplane,
    ErgoNotes,
    Proposal,
}

pub struct Parsed {
    pub document: Document,
    /// If set, the document is what could be saved from the file.
    pub damage: Option<Damage>,
}

/// The root element, if nothing but white space, comments and the like precedes it.
pub fn root_tag(text: &str) -> Option<Tag<'_>> {
    let text = text.trim_start_matches('\u{FEFF}');
    let is_conflict = text.starts_with("<<<<<<< ");
    let is_preamble = |token: &xml::Token| match token.kind {
        Kind::Text => is_conflict || text[token.span.clone()].trim().is_empty(),
        kind => kind == Kind::Aside,
    };
    let first = Tokens::new(text).find(|token| !is_preamble(token))?;
    first.opens().then(|| Tag::new(text, &first))
}

impl Format {
    pub fn of(document: &Document) -> Self {
        match document.abilities().key {
            ergonotes::KEY => Self::ErgoNotes,
            proposal::KEY => Self::Proposal,
            _ => Self::Freeplane,
        }
    }

    pub fn detect(text: &str) -> Option<Self> {
        let root = root_tag(text)?;
        if root.is("map") {
            Some(Self::Freeplane)
        } else if local_name(root.name).eq_ignore_ascii_case("ergonotes") {
            Some(Self::ErgoNotes)
        } else {
            proposal::is_root(&root, text).then_some(Self::Proposal)
        }
    }

    pub fn parse(
        self,
        text: String,
        codec: Codec,
        entries: Entries,
        progress: &Progress,
    ) -> Result<Parsed, ScanError> {
        let dialect: Arc<dyn Dialect> = match self {
            Self::Freeplane => Arc::new(freeplane::Freeplane::for_text(&text)),
            Self::ErgoNotes => Arc::new(ergonotes::ErgoNotes::for_text(&text)),
            Self::Proposal => Arc::new(proposal::Proposal::for_text(&text, &entries)),
        };
        let (source, is_node) = (Arc::new(text), |name: &str| dialect.is_node(name));
        let scan = |source: Arc<String>| {
            let (tree, sightings) = parallel::both(
                source.len(),
                || Tree::scan(source.clone(), is_node, progress),
                || dialect.abilities().clues.look_in(&source),
            );
            tree.map(|tree| (tree, sightings))
        };
        let (scanned, damage) = match scan(source.clone()) {
            Err(ScanError::Damaged(damage)) => {
                let repaired = xml::repair(&source, is_node, self == Self::Freeplane);
                (scan(Arc::new(repaired))?, Some(damage))
            }
            scanned => (scanned?, None),
        };
        let spelling = self.spelling(&scanned.0, codec);
        Ok(Parsed { document: Document::new(scanned, dialect, codec, spelling, entries), damage })
    }

    fn spelling(self, tree: &Tree, codec: Codec) -> Spelling {
        let text = tree.source().as_str();
        let leads = || tree.all().take(200).map(|node| tree.lead(node));
        let markup = text.get(Tag::first(text).span.end..text.trim_end().len()).unwrap_or_default();
        let sample = leads().find(|lead| lead.contains(['\n', '\r'])).unwrap_or(markup);
        let newline = match sample.find(['\n', '\r']).map(|at| &sample[at..]) {
            None => "",
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            Some(_) => "\n",
        };
        let indentation = |node| tree.lead(node).rsplit_once(['\n', '\r']).map(|(_, last)| last);
        let step = |node| indentation(node)?.strip_prefix(indentation(tree.parent(node)?)?);
        // With no nesting to learn from, the first node is one or two levels inside the root.
        let outer = tree.all().next().and_then(indentation).unwrap_or_default();
        let outer = &outer[..if self == Self::Freeplane { outer.len() } else { outer.len() / 2 }];
        let indent = tree.all().take(200).find_map(step).unwrap_or(outer).to_owned();
        let raw = match codec.raw_range(text) {
            Raw::All
                if self == Self::Freeplane && freeplane::predates_utf8(text) && text.is_ascii() =>
            {
                Raw::Astral
            }
            raw => raw,
        };
        Spelling { newline, indent, raw, surrogates: self == Self::Freeplane }
    }

    /// A document with no nodes.
    pub fn empty(self) -> Result<Document, Refusal> {
        self.parse_own(match self {
            Self::Freeplane => freeplane::EMPTY.to_owned(),
            Self::ErgoNotes => ergonotes::EMPTY.to_owned(),
            Self::Proposal => proposal::empty(),
        })
    }

    /// Reads text that we wrote ourselves.
    fn parse_own(self, text: String) -> Result<Document, Refusal> {
        let parsed = self.parse(text, Codec::UTF_8, Entries::default(), &Progress::default());
        parsed.map(|parsed| parsed.document).map_err(|error| Refusal::because(error.to_string()))
    }

    /// A new document with one node.
    pub fn new_document(self, title: &str) -> Result<Document, Refusal> {
        let mut document = self.empty()?;
        document.transact(None, |change| {
            let root = change.add(change.spot_under(NodeId::DOCUMENT))?;
            change.edit(root, Edit::text(crate::text::one_line(title)))?;
            change.edit(root, Edit::Folded(Some(false)))?;
            Ok(None)
        })?;
        self.settle(&document)
    }

    /// The same document with no history, as if just read.
    fn settle(self, document: &Document) -> Result<Document, Refusal> {
        self.parse_own(document.snapshot(None)?.texts().collect())
    }
}
