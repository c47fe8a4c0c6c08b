//! Telling which format a file is in. Its content decides; only prose goes by its extension.

use super::file_kind::{OutputFormat, zipped_entry_name};
use super::import::Import;
use super::package::entry_text;
use super::root::root_tag;
use super::table::{Container, Detection, FileKind, Format, editable_formats, exchange_formats};
use crate::outline::PackageEntry;
use crate::text;
use crate::xml::{Codec, Position};
use std::path::Path;

/// Where a text came from.
#[derive(Clone, Copy)]
pub enum TextOrigin<'a> {
    File(&'a Path),
    StandardInput,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Detected {
    Editable(Format),
    Import(Import),
    /// Nothing but white space.
    Blank,
}

/// Why a file is in none of the formats.
#[derive(Debug, thiserror::Error)]
pub enum Unrecognised {
    #[error("{position}: the root element is <{name}>")]
    RootElement { position: Position, name: String },
    #[error("line {line}: it does not start with <map> or <ergonotes>")]
    NotXml { line: usize },
    #[error("the archive holds no Freeplane or XMind document")]
    Archive,
}

pub fn detect_text(text: &str, origin: TextOrigin) -> Result<Detected, Unrecognised> {
    if let Some(format) = Format::detect(text) {
        return Ok(Detected::Editable(format));
    }
    let by_extension = match origin {
        TextOrigin::File(path) => import_by_extension(path),
        TextOrigin::StandardInput => None,
    };
    if let Some(import) = import_by_root_element(text).or(by_extension) {
        return Ok(Detected::Import(import));
    }
    let after_mark = text.trim_start_matches('\u{FEFF}');
    if after_mark.trim().is_empty() {
        return Ok(Detected::Blank);
    }
    if let Some(root) = root_tag(text) {
        let position = Position::of(after_mark, root.span.start);
        let name = text::shorten(root.name, 40).to_string();
        return Err(Unrecognised::RootElement { position, name });
    }
    if matches!(origin, TextOrigin::StandardInput) && !text.contains('\0') {
        return Ok(Detected::Import(Import::guess_text(text)));
    }
    let blank_lines = text.lines().take_while(|line| line.trim().is_empty()).count();
    Err(Unrecognised::NotXml { line: blank_lines + 1 })
}

fn import_by_root_element(text: &str) -> Option<Import> {
    let root = root_tag(text)?;
    exchange_formats().find_map(|format| match format.importer? {
        (import, Detection::RootElement(name)) if root.is(name) => Some(import),
        _ => None,
    })
}

fn import_by_extension(path: &Path) -> Option<Import> {
    exchange_formats().find_map(|format| {
        let (import, Detection::Extension) = format.importer? else { return None };
        has_extension(path, format.extensions).then_some(import)
    })
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let Some(found) = path.extension() else { return false };
    extensions.iter().any(|extension| found.eq_ignore_ascii_case(extension))
}

/// Whether a search through a folder should open this file. Prose is left out: any text file
/// would pass for an outline.
pub fn has_outline_extension(path: &Path) -> bool {
    let is_imported = exchange_formats().any(|format| match format.importer {
        None | Some((_, Detection::Extension)) => false,
        Some(_) => has_extension(path, format.extensions),
    });
    is_imported
        || has_extension(path, &["xml"])
        || matches!(OutputFormat::of_path(path), Some(OutputFormat::Editable(_)))
}

/// The entry of a package that holds the nodes.
pub struct PackagedDocument {
    /// Its place among the entries.
    pub index: usize,
    pub text: String,
    pub codec: Codec,
    format: Format,
    has_parts: bool,
}

impl PackagedDocument {
    /// The kind of file, if the entries came from a zip archive.
    pub fn archive_kind(&self) -> Option<FileKind> {
        let container =
            if self.has_parts { Container::ZippedParts } else { Container::ZippedDocument };
        self.format.listing().kind_in(container)
    }

    /// The kind of file, if the entries came from a folder.
    pub fn folder_kind(&self) -> Option<FileKind> {
        self.format.listing().kind_in(Container::FolderOfParts)
    }
}

/// `path` is the package's own. `NAME.freeplane.zip` holds `NAME.freeplane`, whatever else it has.
pub fn find_packaged_document(entries: &[PackageEntry], path: &Path) -> Option<PackagedDocument> {
    for listing in editable_formats() {
        let Some(layout) = listing.package_layout else { continue };
        let candidates = match entry_named_after(path, entries) {
            Some(index) => vec![index],
            None => layout.document_candidates(entries),
        };
        for index in candidates {
            let bytes = &entries[index].bytes;
            let (text, codec) = Codec::decode(bytes.to_vec());
            if Format::detect(&text) == Some(listing.format) {
                let has_parts = layout.has_parts(entries, &text);
                let format = listing.format;
                return Some(PackagedDocument { index, text, codec, format, has_parts });
            }
        }
    }
    None
}

/// The entry that a zipped document's own name asks for. Failing that exact name, it may be in
/// another letter case or in a folder.
fn entry_named_after(path: &Path, entries: &[PackageEntry]) -> Option<usize> {
    let wanted = zipped_entry_name(path)?;
    let is_alike = |name: &str| {
        name.rsplit('/').next().is_some_and(|last| last.to_lowercase() == wanted.to_lowercase())
    };
    let exact = entries.iter().position(|entry| entry.name == wanted);
    exact.or_else(|| entries.iter().position(|entry| is_alike(&entry.name)))
}

/// The importer for an archive, and the text that it reads.
pub fn detect_import_in_archive(
    entries: &[PackageEntry],
) -> Result<(Import, String), Unrecognised> {
    for format in exchange_formats() {
        let Some((import, Detection::ArchiveEntry { names, is_content })) = format.importer else {
            continue;
        };
        for name in names {
            match entry_text(entries, name) {
                Some(text) if is_content(name, &text) => return Ok((import, text)),
                _ => {}
            }
        }
    }
    Err(Unrecognised::Archive)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn content_comes_before_the_extension() {
        let detect = |name, text| detect_text(text, TextOrigin::File(Path::new(name))).unwrap();
        assert_eq!(detect("a.md", "<!-- c --><map/>"), Detected::Editable(Format::Freeplane));
        assert_eq!(detect("a.txt", "<opml/>"), Detected::Import(Import::OPML));
        assert_eq!(detect("a.MD", "<b>bold</b>"), Detected::Import(Import::MARKDOWN));
        assert_eq!(detect("a.hmm", ""), Detected::Import(Import::HMM));
        assert_eq!(detect("a.mm", "\u{FEFF} \n"), Detected::Blank);
    }

    #[test]
    fn prose_with_no_known_extension_is_read_only_from_standard_input() {
        let detected = detect_text("# Title", TextOrigin::StandardInput);
        assert_eq!(detected.unwrap(), Detected::Import(Import::MARKDOWN));
        let refused = detect_text("\n\n# Title", TextOrigin::File(Path::new("a.mm")));
        assert!(matches!(refused, Err(Unrecognised::NotXml { line: 3 })));
    }
}
