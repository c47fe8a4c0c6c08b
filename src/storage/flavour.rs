//! The kinds of file there are to write, and the names and extensions that choose them.

use crate::formats::Format;
use crate::formats::export::Export;
use serde::{Deserialize, Serialize};
use std::path::Path;

/// An editable format, and how it is packed. Recovery files store these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Flavour {
    Map,
    ErgoNotes,
    /// The proposed format as one XML document.
    Single,
    /// The same inside a zip archive.
    Zipped,
    Package,
    Folder,
}

impl Flavour {
    pub fn format(self) -> Format {
        match self {
            Self::Map => Format::Freeplane,
            Self::ErgoNotes => Format::ErgoNotes,
            Self::Single | Self::Zipped | Self::Package | Self::Folder => Format::Proposal,
        }
    }

    /// Whether it holds other files beside the document.
    pub fn has_entries(self) -> bool {
        self == Self::Zipped || self.has_parts()
    }

    /// Whether the document is split into content, styles, meta and settings.
    pub fn has_parts(self) -> bool {
        matches!(self, Self::Package | Self::Folder)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Editable(Flavour),
    Export(Export),
}

/// Each target with its name for `--to` and its extensions, the usual one first.
const TARGETS: [(Target, &str, &[&str]); 12] = [
    (Target::Editable(Flavour::Map), "mm", &["mm"]),
    (Target::Editable(Flavour::ErgoNotes), "ergonotes", &["ergonotes"]),
    (Target::Editable(Flavour::Single), "proposal", &["freeplane"]),
    (Target::Editable(Flavour::Zipped), "freeplane.zip", &["freeplane.zip", "freeplane.jar"]),
    (Target::Editable(Flavour::Package), "freeplanez", &["freeplanez"]),
    (Target::Editable(Flavour::Folder), "freeplane.d", &["freeplane.d"]),
    (Target::Export(Export::Markdown), "markdown", &["md", "markdown"]),
    (Target::Export(Export::Opml), "opml", &["opml"]),
    (Target::Export(Export::Text), "text", &["txt", "text"]),
    (Target::Export(Export::Json), "json", &["json"]),
    (Target::Export(Export::Html), "html", &["html", "htm"]),
    (Target::Export(Export::Svg), "svg", &["svg"]),
];

impl Target {
    pub fn names() -> impl Iterator<Item = &'static str> {
        TARGETS.iter().map(|&(_, name, _)| name)
    }

    /// By its name, or by one of its extensions.
    pub fn named(wanted: &str) -> Option<Self> {
        let wanted = wanted.trim_start_matches('.').to_ascii_lowercase();
        let found = TARGETS
            .iter()
            .find(|(_, name, extensions)| *name == wanted || extensions.contains(&wanted.as_str()));
        found.map(|&(target, ..)| target)
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        split_name(path).1
    }

    pub fn extension(self) -> &'static str {
        TARGETS
            .iter()
            .find(|(target, ..)| *target == self)
            .map_or("", |(.., extensions)| extensions[0])
    }
}

/// A file's name without its extension, and what that extension stands for.
pub(super) fn split_name(path: &Path) -> (String, Option<Target>) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let lower = name.to_ascii_lowercase();
    let mut known = TARGETS.iter().flat_map(|&(target, _, extensions)| {
        extensions.iter().map(move |extension| (target, extension))
    });
    match known.find_map(|(target, extension)| {
        Some((lower.strip_suffix(extension)?.strip_suffix('.')?.len(), target))
    }) {
        Some((length, target)) => (name[..length].to_owned(), Some(target)),
        None => (path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), None),
    }
}
