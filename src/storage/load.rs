//! Reading a file of any kind into a document, and making a document for a new file.

use super::convert::{LinkedImages, repackage};
use super::error::{At, Error, Fault};
use super::file::{OpenFile, UNTITLED};
use super::fingerprint::{DiskStatus, FileFingerprint};
use super::import::imported;
use super::package::{Packing, archive, folder};
use super::paths::is_standard_stream;
use super::read::read_limited;
use crate::formats::{self, Detected, FileKind, OutputFormat, Parsed, TextOrigin, Unrecognised};
use crate::outline::{Document, Entries, PackageEntry, Report};
use crate::progress::{Progress, Stage};
use crate::xml::Codec;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

/// Reads a file, a folder package, or for `-` standard input.
pub fn load(path: &Path, progress: &Progress) -> Result<(Document, OpenFile), Error> {
    // Taken before the read, so that a write during the read shows as a change.
    let status = DiskStatus::of(path);
    let read_at = SystemTime::now();
    let fingerprint;
    let (document, mut file) = if path.is_dir() {
        let entries = folder::read(path, progress).at(path)?;
        fingerprint = FileFingerprint::of_entries(&entries);
        from_entries(entries, EntrySource::Folder, path, progress).at(path)?
    } else {
        let bytes = read_limited(path, progress)?;
        fingerprint = FileFingerprint::of_chunks([&bytes[..]]);
        from_bytes(bytes, path, progress).at(path)?
    };
    if !is_standard_stream(path) {
        file.path = Some(path.to_owned());
    }
    file.fingerprint = Some(fingerprint);
    file.checked_status = Some(status);
    file.read_at = read_at;
    Ok((document, file))
}

impl OpenFile {
    /// A document for a file that does not exist yet, in the format that its extension names.
    pub fn create(path: &Path) -> Result<(Document, Self), Error> {
        let (document, mut file) = new_document(path).at(path)?;
        file.path = Some(path.to_owned());
        Ok((document, file))
    }

    /// A document that has no file.
    pub fn unnamed(text: &str) -> Result<(Document, Self), Fault> {
        from_bytes(text.into(), Path::new(UNTITLED), &Progress::default())
    }
}

fn new_document(path: &Path) -> Result<(Document, OpenFile), Fault> {
    let kind = match OutputFormat::of_path(path) {
        Some(OutputFormat::Editable(kind)) => kind,
        Some(OutputFormat::Export(_)) | None => FileKind::DEFAULT,
    };
    let plain = kind.format().new_document(&formats::title_of(path))?;
    let plain_file = OpenFile::new(&plain, Packing::new(kind.format().plain_kind(), path));
    let packaged =
        repackage(&plain, &plain_file, kind, LinkedImages::Leave, &mut Report::default())?;
    let document = packaged.unwrap_or(plain);
    let file = OpenFile::new(&document, Packing::new(kind, path));
    Ok((document, file))
}

fn from_bytes(
    bytes: Vec<u8>,
    path: &Path,
    progress: &Progress,
) -> Result<(Document, OpenFile), Fault> {
    if archive::is_archive(&bytes) {
        let entries = archive::read(&bytes, progress)?;
        return from_entries(entries, EntrySource::Archive(bytes.into()), path, progress);
    }
    let _stage = progress.begin(Stage::Opening);
    let (text, codec) = Codec::decode(bytes);
    let origin =
        if is_standard_stream(path) { TextOrigin::StandardInput } else { TextOrigin::File(path) };
    match formats::detect_text(&text, origin)? {
        Detected::Editable(format) => {
            let parsed = format.parse(text, codec, Entries::default(), progress)?;
            Ok(opened(parsed, Packing::new(format.plain_kind(), path)))
        }
        Detected::Import(import) => imported(import, &text, &[], path),
        Detected::Blank => {
            let (document, mut file) = new_document(path)?;
            file.is_blank = true;
            Ok((document, file))
        }
    }
}

enum EntrySource {
    Folder,
    Archive(Arc<[u8]>),
}

fn from_entries(
    mut entries: Vec<PackageEntry>,
    source: EntrySource,
    path: &Path,
    progress: &Progress,
) -> Result<(Document, OpenFile), Fault> {
    let _stage = progress.begin(Stage::Opening);
    let Some(found) = formats::find_packaged_document(&entries, path) else {
        let (import, text) = formats::detect_import_in_archive(&entries)?;
        return imported(import, &text, &entries, path);
    };
    let (kind, archive) = match source {
        EntrySource::Folder => (found.folder_kind(), None),
        EntrySource::Archive(bytes) => (found.archive_kind(), Some(bytes)),
    };
    let kind = kind.ok_or(Unrecognised::Archive)?;
    let main_entry = entries.remove(found.index).name;
    let parsed = kind.format().parse(found.text, found.codec, Arc::new(entries), progress)?;
    Ok(opened(parsed, Packing { kind, main_entry, archive }))
}

fn opened(parsed: Parsed, packing: Packing) -> (Document, OpenFile) {
    let mut file = OpenFile::new(&parsed.document, packing);
    file.damage = parsed.damage;
    (parsed.document, file)
}
