//! What every importer is given, and what it gives back.

use super::error::ImportError;
use super::nodes::FlatOutline;
use crate::outline::{Branch, Entries, PackageEntry, Report};
use crate::xml::MAX_DEPTH;
use std::fmt;

#[derive(Clone, Copy)]
pub struct Import {
    /// No two importers have the same.
    pub(super) key: &'static str,
    pub(super) reader: fn(&ImportSource) -> Result<FlatOutline, ImportError>,
}

pub struct ImportSource<'a> {
    /// For an archive, that of the entry with the nodes.
    pub text: &'a str,
    /// The file's name without its extension.
    pub title: &'a str,
    /// Every entry of an archive.
    pub entries: &'a [PackageEntry],
}

impl ImportSource<'_> {
    /// The title of a text that is no file.
    pub const UNNAMED: &'static str = "Outline";
}

/// What a foreign file holds.
pub struct Imported {
    pub title: String,
    pub branches: Vec<Branch>,
    /// The pictures and attachments that its nodes link to, each under the path in those links.
    pub files: Entries,
    pub report: Report,
}

impl Import {
    /// The format's name in JSON and in messages. Scripts know `.hmm` as text.
    pub fn key(self) -> &'static str {
        if self == Self::HMM { Self::TEXT.key } else { self.key }
    }

    /// Reads a text that is no file.
    pub fn read(self, text: &str) -> Result<Imported, ImportError> {
        self.read_file(&ImportSource { text, title: ImportSource::UNNAMED, entries: &[] })
    }

    pub fn read_file(self, source: &ImportSource) -> Result<Imported, ImportError> {
        let FlatOutline { title, nodes, files, report } = (self.reader)(source)?;
        if nodes.iter().any(|node| node.depth >= MAX_DEPTH) {
            return Err(ImportError::TooDeep);
        }
        let branches = Branch::nest(nodes.into_iter().map(|node| (node.depth, node.content)));
        Ok(Imported {
            title: title.unwrap_or_else(|| source.title.to_owned()),
            branches,
            files,
            report,
        })
    }
}

impl PartialEq for Import {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Import {}

impl fmt::Debug for Import {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.key)
    }
}
