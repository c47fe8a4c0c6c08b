//! Turning a text into a document, given its dialect. A damaged text is repaired first.

use super::conventions::Conventions;
use crate::outline::{Dialect, Document, Entries, Refusal, Roots};
use crate::parallel;
use crate::progress::Progress;
use crate::xml::{self, Codec, Damage, ScanError, Tree};
use std::sync::Arc;

pub struct Parsed {
    pub document: Document,
    /// If set, the document is what could be saved from the file.
    pub damage: Option<Damage>,
}

pub(super) struct DocumentParser {
    pub dialect: Arc<dyn Dialect>,
    pub conventions: &'static Conventions,
}

impl DocumentParser {
    pub fn parse(
        self,
        text: String,
        codec: Codec,
        entries: Entries,
        progress: &Progress,
    ) -> Result<Parsed, ScanError> {
        let source = Arc::new(text);
        let scan = |source: &Arc<String>| {
            let (tree, sightings) = parallel::both(
                source.len(),
                || Tree::scan(source.clone(), |name| self.dialect.is_node(name), progress),
                || self.dialect.abilities().clues.look_in(source),
            );
            tree.map(|tree| (tree, sightings))
        };
        let mut damage = None;
        let (tree, sightings) = match scan(&source) {
            Err(ScanError::Damaged(found)) => {
                damage = Some(found);
                scan(&Arc::new(self.repair(&source)))?
            }
            scanned => scanned?,
        };
        let spelling = self.conventions.spelling(&tree, codec);
        let document = Document::new((tree, sightings), self.dialect, codec, spelling, entries);
        Ok(Parsed { document, damage })
    }

    /// Reads text that foldmap has just generated.
    pub fn parse_generated(self, text: String) -> Result<Document, Refusal> {
        match self.parse(text, Codec::UTF_8, Entries::default(), &Progress::default()) {
            Ok(parsed) => Ok(parsed.document),
            Err(error) => Err(Refusal::because(error.to_string())),
        }
    }

    fn repair(&self, text: &str) -> String {
        let later_roots = match self.dialect.abilities().roots {
            Roots::One => xml::LaterRoots::GoUnderFirst,
            Roots::OnePerMap | Roots::Any => xml::LaterRoots::Stay,
        };
        xml::repair(text, |name| self.dialect.is_node(name), later_roots)
    }
}
