//! Zip archives. Entry names are only ever keys here: nothing is unpacked to disk.

use super::packing::PackageFile;
use crate::formats::package::MIME_TYPE_ENTRY;
use crate::outline::Entry;
use crate::progress::{Progress, Stage};
use crate::storage::error::Fault;
use crate::storage::read::{SIZE_LIMIT, read_all};
use std::collections::HashMap;
use std::io::{Cursor, Read, Write};
use std::sync::Arc;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

type ArchiveWriter = ZipWriter<Cursor<Vec<u8>>>;

pub fn is_archive(bytes: &[u8]) -> bool {
    const FIRST_ENTRY: &[u8] = b"PK\x03\x04";
    const EMPTY_ARCHIVE: &[u8] = b"PK\x05\x06";
    bytes.starts_with(FIRST_ENTRY) || bytes.starts_with(EMPTY_ARCHIVE)
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<Vec<Entry>, Fault> {
    let _stage = progress.begin(Stage::Unpacking);
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut stated_total = 0u64;
    for index in 0..archive.len() {
        stated_total = stated_total.saturating_add(archive.by_index_raw(index)?.size());
    }
    if stated_total > SIZE_LIMIT {
        return Err(Fault::TooBig);
    }
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index(index)?;
        let name = file.name()?.into_owned();
        let stated_size = file.size();
        // A stated size may be a lie, so no more than that is taken.
        let content = read_all(file.take(stated_size + 1), stated_size, progress)?;
        if content.len() as u64 > stated_size {
            let reason = format!("the entry {name:?} is larger than the archive says");
            return Err(Fault::Unknown(reason));
        }
        entries.push((name, content.into()));
    }
    Ok(entries)
}

/// `mimetype` comes first and is stored. Other entries keep the order that they have in
/// `original`, and their compressed bytes too unless they changed.
pub fn write(files: &[PackageFile], original: Option<&[u8]>) -> Result<Vec<u8>, Fault> {
    let mut files = files.to_vec();
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let Some(original) = original else {
        files.sort_by_key(|file| file.name != MIME_TYPE_ENTRY);
        for file in &files {
            add(&mut writer, file)?;
        }
        return Ok(writer.finish()?.into_inner());
    };

    let old = OldEntries::read(original)?;
    if files.len() == old.count && files.iter().all(|file| old.index_if_unchanged(file).is_some()) {
        return Ok(original.to_vec());
    }
    files.sort_by_key(|file| (file.name != MIME_TYPE_ENTRY, old.index(file).unwrap_or(usize::MAX)));
    let mut source = ZipArchive::new(Cursor::new(original))?;
    writer.set_raw_comment(source.comment().into())?;
    for file in &files {
        match old.index_if_unchanged(file) {
            Some(index) if file.name != MIME_TYPE_ENTRY => {
                writer.raw_copy_file(source.by_index_raw(index)?)?;
            }
            _ => add(&mut writer, file)?,
        }
    }
    Ok(writer.finish()?.into_inner())
}

fn add(writer: &mut ArchiveWriter, file: &PackageFile) -> Result<(), Fault> {
    let method = match file.name {
        MIME_TYPE_ENTRY => CompressionMethod::Stored,
        _ => CompressionMethod::Deflated,
    };
    let options = SimpleFileOptions::default().compression_method(method);
    if file.is_folder() {
        writer.add_directory(file.name, options)?;
    } else {
        writer.start_file(file.name, options)?;
        writer.write_all(file.bytes)?;
    }
    Ok(())
}

/// What the archive held before this save.
struct OldEntries {
    count: usize,
    by_name: HashMap<String, OldEntry>,
}

struct OldEntry {
    index: usize,
    bytes: Arc<[u8]>,
}

impl OldEntries {
    fn read(archive: &[u8]) -> Result<Self, Fault> {
        let entries = read(archive, &Progress::default())?;
        let count = entries.len();
        let numbered = entries.into_iter().enumerate();
        let by_name = numbered.map(|(index, (name, bytes))| (name, OldEntry { index, bytes }));
        Ok(Self { count, by_name: by_name.collect() })
    }

    fn index(&self, file: &PackageFile) -> Option<usize> {
        self.by_name.get(file.name).map(|old| old.index)
    }

    fn index_if_unchanged(&self, file: &PackageFile) -> Option<usize> {
        let old = self.by_name.get(file.name)?;
        (*old.bytes == *file.bytes).then_some(old.index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::storage::package::packing::FileRole;

    fn file<'a>(name: &'a str, text: &'a str) -> PackageFile<'a> {
        PackageFile { name, bytes: text.as_bytes(), role: FileRole::Other }
    }

    #[test]
    fn the_mime_type_comes_first_and_old_entries_keep_their_order() {
        let original = write(&[file("b", "1"), file("a", "2"), file("gone", "3")], None).unwrap();
        let files = [file("new", "4"), file("a", "5"), file("b", "1"), file("mimetype", "6")];
        let written = write(&files, Some(&original)).unwrap();
        let entries = read(&written, &Progress::default()).unwrap();
        let listing: Vec<_> = entries
            .iter()
            .map(|(name, bytes)| format!("{name}={}", String::from_utf8_lossy(bytes)))
            .collect();
        assert_eq!(listing, ["mimetype=6", "b=1", "a=5", "new=4"]);
    }
}
