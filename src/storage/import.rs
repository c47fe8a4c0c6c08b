//! A foreign file as a new map.

use super::error::Fault;
use super::file::OpenFile;
use super::image::Image;
use super::package::Packing;
use super::paths::is_standard_stream;
use crate::formats::import::{Import, ImportSource, Imported};
use crate::formats::{self, FileKind};
use crate::outline::{Branch, Content, Document, PackageEntry};
use std::path::Path;

/// For an archive, `text` is that of the entry with the nodes, and `entries` are all that it has.
pub(super) fn imported(
    import: Import,
    text: &str,
    entries: &[PackageEntry],
    path: &Path,
) -> Result<(Document, OpenFile), Fault> {
    let title = if is_standard_stream(path) {
        ImportSource::UNNAMED.to_owned()
    } else {
        formats::title_of(path)
    };
    let Imported { title, mut branches, files, mut report } =
        import.read_file(&ImportSource { text, title: &title, entries })?;
    if branches.is_empty() {
        branches.push(Branch { content: Content::titled(&title), children: Vec::new() });
    }
    let kind = FileKind::DEFAULT;
    let mut document = formats::from_branches(kind.format(), branches, &title, &mut report)?;
    if !files.is_empty() {
        document = Image { entries: files, ..Image::of_source(&document) }.parse(kind.format())?;
    }
    let mut file = OpenFile::new(&document, Packing::new(kind, path));
    file.import = Some(import);
    file.import_report = report;
    Ok((document, file))
}
