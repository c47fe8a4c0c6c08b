//! Opens any bytes as a file of any name, and then saves, converts or exports the result.

use crate::formats::export::Selection;
use crate::formats::{FileKind, OutputFormat};
use crate::outline::{Document, NodeId, Report, check, diff};
use crate::progress::Progress;
use crate::storage::{self, Image, LinkedImages, OpenFile};
use std::io::{self, Cursor, Write};
use xxhash_rust::xxh3::xxh3_64;

/// Before a name, this asks for an archive with one entry, as changed bytes would fail its checksum.
const IN_ARCHIVE: &str = "zip:";

/// The first line of `input` is the file's name.
pub fn readers(input: &[u8]) {
    let Some(line_end) = memchr::memchr(b'\n', input) else { return };
    let Ok(name) = str::from_utf8(&input[..line_end]) else { return };
    let content = &input[line_end + 1..];
    let (name, bytes) = match name.strip_prefix(IN_ARCHIVE) {
        Some(entry) => ("a.zip", archive(entry, content)),
        None => (name, content.to_vec()),
    };
    let extension = name.rsplit(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
    let Ok(mut on_disk) = tempfile::NamedTempFile::with_suffix(format!(".{extension}")) else {
        return;
    };
    on_disk.write_all(&bytes).expect("a temporary file can be written");
    let Ok((document, file)) = storage::load(on_disk.path(), &Progress::default()) else { return };

    if file.check_editable().is_ok() && !file.is_blank && !file.kind().has_entries() {
        let saved = document.snapshot(None).expect("nothing is unlocked").to_bytes();
        assert!(saved == bytes, "a save with no edit changed the bytes");
    }
    check::find_warnings(&document);
    assert!(diff::diff(&document, &document, diff::Options::default()).is_empty());
    // One format for each input keeps the runs quick.
    let formats: Vec<_> = OutputFormat::names().filter_map(OutputFormat::named).collect();
    match formats[xxh3_64(input) as usize % formats.len()] {
        OutputFormat::Editable(kind) => convert(&document, &file, kind),
        OutputFormat::Export(export) => {
            let everything = Selection::of(&document, NodeId::DOCUMENT);
            export.write(&everything, &mut io::sink()).expect("a sink takes anything");
        }
    }
}

fn archive(entry: &str, content: &[u8]) -> Vec<u8> {
    let write = || -> zip::result::ZipResult<Vec<u8>> {
        let stored = zip::CompressionMethod::Stored;
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        writer.start_file(
            entry,
            zip::write::SimpleFileOptions::default().compression_method(stored),
        )?;
        writer.write_all(content)?;
        Ok(writer.finish()?.into_inner())
    };
    write().unwrap_or_default()
}

fn convert(document: &Document, file: &OpenFile, kind: FileKind) {
    let report = &mut Report::default();
    let Ok(Some(converted)) = storage::repackage(document, file, kind, LinkedImages::Leave, report)
    else {
        return;
    };
    let Image { snapshot, entries } = Image::of(&converted, None).expect("nothing is unlocked");
    let text = snapshot.texts().collect();
    let reread = kind.format().parse(text, snapshot.codec, entries, &Progress::default());
    let reread = reread.expect("a converted file opens");
    assert!(reread.damage.is_none(), "a conversion to {kind:?} wrote a damaged file");
    assert!(reread.document.node_count() >= document.node_count(), "{kind:?} lost nodes");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sound_files_pass() {
        let map = include_str!("../../tests/fixtures/features.mm");
        let package = include_str!("../../tests/fixtures/proposal.freeplane");
        for (name, text) in [("a.mm", map), ("zip:content.xml", package), ("a.md", "# a\n- b\n")] {
            readers(format!("{name}\n{text}").as_bytes());
        }
    }
}
