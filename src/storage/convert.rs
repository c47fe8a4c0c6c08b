//! A document in another kind of file.

use super::beside::loose_entries;
use super::error::Fault;
use super::file::OpenFile;
use super::image::Image;
use super::package::attachments;
use crate::formats::package::with_entry;
use crate::formats::{self, FileKind};
use crate::outline::{Document, Entries, Report};
use crate::progress::Progress;

/// What becomes of the pictures that nodes show from local files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkedImages {
    Leave,
    /// They are copied in, if the new file is a package.
    Embed,
}

/// The document as a file of kind `to` holds it; `None` if that is the document as it is.
pub fn repackage(
    document: &Document,
    file: &OpenFile,
    to: FileKind,
    images: LinkedImages,
    report: &mut Report,
) -> Result<Option<Document>, Fault> {
    let mut from = file.kind();
    let mut result = None;
    if from.format() != to.format() {
        document.check_sizes()?;
        result = Some(formats::convert(document, to.format(), &file.title(), report)?);
        from = to.format().plain_kind();
    }
    if let Some(moved) = change_container(result.as_ref().unwrap_or(document), from, to, report)? {
        result = Some(moved);
    }
    let loose = loose_entries(document, file);
    if to.has_entries() && !loose.is_empty() {
        let mut image = Image::of(result.as_ref().unwrap_or(document), None)?;
        for entry in loose {
            image.entries = with_entry(&image.entries, &entry.name, entry.bytes.clone());
        }
        report.mention("put in the package", "embedded file", loose.len());
        result = Some(image.parse(to.format())?);
    }
    if images == LinkedImages::Embed && to.has_entries() {
        // Parsing an image gives a copy with no history.
        let copy = |document: &Document| Image::of(document, None)?.parse(to.format());
        let mut package = match result {
            Some(package) => package,
            None => copy(document)?,
        };
        attachments::embed_images(&mut package, &file.folder(), report)?;
        result = Some(copy(&package)?);
    }
    Ok(result)
}

/// Between two kinds of one format. `None` if both hold the document alike.
fn change_container(
    document: &Document,
    from: FileKind,
    to: FileKind,
    report: &mut Report,
) -> Result<Option<Document>, Fault> {
    let drops_entries = !to.has_entries() && !document.entries().is_empty();
    let keeps_parts = from.parts_layout().is_some() == to.parts_layout().is_some();
    if keeps_parts && !drops_entries {
        return Ok(None);
    }
    let Image { snapshot, entries } = Image::of(document, None)?;
    let text = snapshot.texts().collect();
    let (text, mut entries) = match (from.parts_layout(), to.parts_layout()) {
        (None, Some(layout)) => layout.split(text, entries),
        (Some(layout), None) => layout.join(text, &entries),
        _ => (text, entries),
    };
    if drops_entries {
        formats::count_entries(document, report);
        entries = Entries::default();
    }
    Ok(Some(to.format().parse(text, snapshot.codec, entries, &Progress::default())?.document))
}
