//! The table of formats: each one's name, its extensions, how it is recognised, and its code.

use super::conventions::Conventions;
use super::ergonotes::{self, ErgoNotes};
use super::export::Export;
use super::freeplane::{self, Freeplane};
use super::import::{Import, xmind};
use super::package::PackageLayout;
use super::proposal::{self, Proposal};
use crate::outline::{Dialect, Document, Entries, Refusal, Report};
use crate::xml::{Tag, local_name};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Help and error messages list the formats in this order.
static FORMATS: &[Listing] = &[
    Listing::Editable(EditableFormat {
        format: Format::Freeplane,
        key: "mm",
        is_root: |root, _| root.is("map"),
        dialect: |text, _| Arc::new(Freeplane::for_text(text)),
        empty: freeplane::empty,
        conventions: Conventions::FREEPLANE,
        package_layout: None,
        translation: None,
        files: &[FileListing {
            kind: FileKind::Map,
            name: "mm",
            extensions: &["mm"],
            container: Container::Plain,
        }],
    }),
    Listing::Editable(EditableFormat {
        format: Format::ErgoNotes,
        key: "ergonotes",
        is_root: |root, _| local_name(root.name).eq_ignore_ascii_case("ergonotes"),
        dialect: |text, _| Arc::new(ErgoNotes::for_text(text)),
        empty: || ergonotes::EMPTY.to_owned(),
        conventions: Conventions::STANDARD,
        package_layout: None,
        translation: None,
        files: &[FileListing {
            kind: FileKind::ErgoNotes,
            name: "ergonotes",
            extensions: &["ergonotes"],
            container: Container::Plain,
        }],
    }),
    Listing::Editable(EditableFormat {
        format: Format::Proposal,
        key: "proposal",
        is_root: proposal::is_root,
        dialect: |text, entries| Arc::new(Proposal::for_text(text, entries)),
        empty: proposal::empty,
        conventions: Conventions::STANDARD,
        package_layout: Some(&proposal::package::OpenDocumentLayout),
        translation: Some(Translation {
            base: Format::Freeplane,
            from_base: proposal::from_map,
            to_base: proposal::to_map,
        }),
        files: &[
            FileListing {
                kind: FileKind::Single,
                name: "proposal",
                extensions: &["freeplane"],
                container: Container::Plain,
            },
            FileListing {
                kind: FileKind::Zipped,
                name: "freeplane.zip",
                extensions: &["freeplane.zip", "freeplane.jar"],
                container: Container::ZippedDocument,
            },
            FileListing {
                kind: FileKind::Package,
                name: "freeplanez",
                extensions: &["freeplanez"],
                container: Container::ZippedParts,
            },
            FileListing {
                kind: FileKind::Folder,
                name: "freeplane.d",
                extensions: &["freeplane.d"],
                container: Container::FolderOfParts,
            },
        ],
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["md", "markdown"],
        importer: Some((Import::MARKDOWN, Detection::Extension)),
        exporter: Some(Export::MARKDOWN),
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["html", "htm"],
        importer: None,
        exporter: Some(Export::HTML),
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["svg"],
        importer: None,
        exporter: Some(Export::SVG),
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["opml"],
        importer: Some((Import::OPML, Detection::RootElement("opml"))),
        exporter: Some(Export::OPML),
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["csv"],
        importer: None,
        exporter: Some(Export::CSV),
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["txt", "text"],
        importer: Some((Import::TEXT, Detection::Extension)),
        exporter: Some(Export::TEXT),
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["json"],
        importer: None,
        exporter: Some(Export::JSON),
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["hmm"],
        importer: Some((Import::HMM, Detection::Extension)),
        exporter: Some(Export::HMM),
    }),
    Listing::Exchange(ExchangeFormat {
        extensions: &["xmind"],
        importer: Some((
            Import::XMIND,
            Detection::ArchiveEntry {
                names: &xmind::ENTRIES,
                is_content: |name, text| name.ends_with(".json") || text.contains("xmap-content"),
            },
        )),
        exporter: None,
    }),
];

/// A format that can be edited and saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Freeplane,
    ErgoNotes,
    Proposal,
}

/// An editable format in one of its containers. Recovery files store these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FileKind {
    Map,
    ErgoNotes,
    Single,
    Zipped,
    Package,
    Folder,
}

/// How a document lies on disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// One XML file.
    Plain,
    /// The same file in a zip archive, with any others beside it.
    ZippedDocument,
    /// A zip archive in which the document is split into parts, such as content and styles.
    ZippedParts,
    /// The same parts as files in a folder.
    FolderOfParts,
}

enum Listing {
    Editable(EditableFormat),
    Exchange(ExchangeFormat),
}

pub(super) struct EditableFormat {
    pub format: Format,
    /// The `key` in its dialect's abilities.
    pub key: &'static str,
    /// Recognises a document, given its root element and its whole text.
    pub is_root: fn(&Tag, &str) -> bool,
    /// Makes the dialect for a document, given its text and the other entries of its package.
    pub dialect: fn(&str, &Entries) -> Arc<dyn Dialect>,
    /// The text of a document with no nodes.
    pub empty: fn() -> String,
    pub conventions: Conventions,
    /// Needed if any of `files` has a container other than [`Container::Plain`].
    pub package_layout: Option<&'static dyn PackageLayout>,
    pub translation: Option<Translation>,
    /// The first is the plain XML file.
    pub files: &'static [FileListing],
}

/// For a format that is defined by mapping another to it. Converting between the two translates
/// the markup itself, which keeps more than the fields of the nodes.
pub(super) struct Translation {
    pub base: Format,
    pub from_base: fn(&Document) -> Result<Document, Refusal>,
    /// Is given a title for a new root, in case it needs one.
    pub to_base: fn(&Document, &str, &mut Report) -> Result<Document, Refusal>,
}

pub(super) struct FileListing {
    pub kind: FileKind,
    /// Its name for `--to`.
    pub name: &'static str,
    /// In lower case, the usual one first.
    pub extensions: &'static [&'static str],
    pub container: Container,
}

/// A format that is imported, exported or both, but never edited in place.
pub(super) struct ExchangeFormat {
    /// In lower case, the usual one first.
    pub extensions: &'static [&'static str],
    pub importer: Option<(Import, Detection)>,
    pub exporter: Option<Export>,
}

/// How a file to import is recognised.
#[derive(Clone, Copy)]
pub(super) enum Detection {
    /// It is XML with this root element.
    RootElement(&'static str),
    /// It has one of the format's extensions.
    Extension,
    /// It is a zip archive. The first of `names` whose name and text pass `is_content` is read.
    ArchiveEntry { names: &'static [&'static str], is_content: fn(&str, &str) -> bool },
}

pub(super) fn editable_formats() -> impl Iterator<Item = &'static EditableFormat> {
    FORMATS.iter().filter_map(|listing| match listing {
        Listing::Editable(format) => Some(format),
        Listing::Exchange(_) => None,
    })
}

pub(super) fn exchange_formats() -> impl Iterator<Item = &'static ExchangeFormat> {
    FORMATS.iter().filter_map(|listing| match listing {
        Listing::Editable(_) => None,
        Listing::Exchange(format) => Some(format),
    })
}

pub fn exports() -> impl Iterator<Item = Export> {
    exchange_formats().filter_map(|format| format.exporter)
}

impl Format {
    pub(super) fn listing(self) -> &'static EditableFormat {
        editable_formats()
            .find(|listing| listing.format == self)
            .expect("every editable format is in the table")
    }
}

impl EditableFormat {
    pub fn kind_in(&self, container: Container) -> Option<FileKind> {
        self.files.iter().find(|file| file.container == container).map(|file| file.kind)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::OutputFormat;
    use std::path::Path;

    #[test]
    fn each_editable_format_recognises_its_own_new_document() {
        for listing in editable_formats() {
            let document = listing.format.new_document("Title").unwrap();
            assert_eq!(document.abilities().key, listing.key);
            assert_eq!(Format::detect(document.source()), Some(listing.format));
        }
    }

    #[test]
    fn each_editable_format_has_a_plain_file_and_a_layout_for_its_packages() {
        for listing in editable_formats() {
            assert_eq!(listing.files[0].container, Container::Plain, "{}", listing.key);
            let has_packages = listing.files.len() > 1;
            assert_eq!(listing.package_layout.is_some(), has_packages, "{}", listing.key);
        }
    }

    #[test]
    fn no_name_or_extension_chooses_two_formats() {
        let files = editable_formats().flat_map(|listing| listing.files);
        let editable =
            files.map(|file| (OutputFormat::Editable(file.kind), file.name, file.extensions));
        let exports = exchange_formats().filter_map(|format| {
            let export = format.exporter?;
            Some((OutputFormat::Export(export), export.key, format.extensions))
        });
        for (output, name, extensions) in editable.chain(exports) {
            assert_eq!(OutputFormat::named(name), Some(output));
            for extension in extensions {
                let file_name = format!("Plans.{}", extension.to_uppercase());
                assert_eq!(OutputFormat::of_path(Path::new(&file_name)), Some(output));
            }
        }
    }
}
