//! A document in another flavour, or exported.

use super::{
    At, Error, Fault, Flavour, Image, OpenFile, attachments, is_standard_stream, write_file,
};
use crate::formats::export::{Export, Selection};
use crate::formats::proposal::package;
use crate::formats::{self, Format};
use crate::outline::{Document, Entries, Report};
use crate::progress::Progress;
use crate::xml::Codec;
use std::io::{BufWriter, Write};
use std::path::Path;

/// The document as `to` holds it; `None` if that is the document as it is.
pub fn repackage(
    document: &Document,
    file: &OpenFile,
    to: Flavour,
    embed_images: bool,
    report: &mut Report,
) -> Result<Option<Document>, Fault> {
    let mut from = file.flavour();
    let mut made = None;
    if from.format() != to.format() {
        made = Some(formats::convert(document, to.format(), &file.title(), report)?);
        from = Flavour::Single;
    }
    let source = made.as_ref().unwrap_or(document);
    let drops_entries = !to.has_entries() && !source.entries().is_empty();
    if from.has_parts() != to.has_parts() || drops_entries {
        let Image { snapshot, entries } = Image::of(source, None)?;
        let text = snapshot.texts().collect();
        let (text, mut entries) = match (from.has_parts(), to.has_parts()) {
            (false, true) => package::split(text, entries),
            (true, false) => package::join(text, &entries),
            _ => (text, entries),
        };
        if drops_entries {
            report.add(Report::LEFT_OUT, "embedded file", package::attachments(&entries).count());
            entries = Entries::default();
        }
        let codec = if made.is_some() { Codec::UTF_8 } else { snapshot.codec };
        made = Some(Format::Proposal.parse(text, codec, entries, &Progress::default())?.document);
    }
    if embed_images && to.has_entries() {
        let mut package =
            made.map_or_else(|| Image::of(document, None)?.parse(Format::Proposal), Ok)?;
        attachments::embed_images(&mut package, &file.folder(), report)?;
        made = Some(Image::of(&package, None)?.parse(Format::Proposal)?);
    }
    Ok(made)
}

pub fn export(
    kind: Export,
    selection: &Selection,
    path: &Path,
    report: &mut Report,
) -> Result<(), Error> {
    let document = selection.document;
    let locked = document.branch(selection.top).filter(|&node| document.is_locked(node));
    report.add(Report::LEFT_OUT, "locked subtree", locked.count());
    if is_standard_stream(path) {
        let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
        return kind.write(selection, &mut out).and_then(|()| out.flush()).at(path);
    }
    let mut bytes = Vec::new();
    kind.write(selection, &mut bytes).at(path)?;
    write_file(path, &bytes)
}
