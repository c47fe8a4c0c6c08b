//! Zip archives. Entry names are only ever keys here: nothing is unpacked to disk.

use super::packing::PackageFile;
use crate::formats::package::MIME_TYPE_ENTRY;
use crate::outline::PackageEntry;
use crate::progress::{Progress, Stage};
use crate::storage::error::Fault;
use crate::storage::read::{SIZE_LIMIT, check_room, read_entry};
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

type ArchiveReader<'a> = ZipArchive<Cursor<&'a [u8]>>;
type ArchiveWriter = ZipWriter<Output>;

/// How many bytes of an old entry are unpacked at a time, to compare them.
const COMPARED_AT_ONCE: usize = 1 << 16;

pub fn is_archive(bytes: &[u8]) -> bool {
    const FIRST_ENTRY: &[u8] = b"PK\x03\x04";
    const EMPTY_ARCHIVE: &[u8] = b"PK\x05\x06";
    bytes.starts_with(FIRST_ENTRY) || bytes.starts_with(EMPTY_ARCHIVE)
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<Vec<PackageEntry>, Fault> {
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
        let content = read_entry(file.take(stated_size + 1), stated_size, progress)?;
        if content.len() as u64 > stated_size {
            let reason = format!("the entry {name:?} is larger than the archive says");
            return Err(Fault::Unknown(reason));
        }
        entries.push(PackageEntry { name, bytes: content });
    }
    // Opening the package copies the archive, and then the entry that holds the nodes.
    check_room(entries.iter().map(|entry| entry.bytes.len()).fold(bytes.len(), usize::max))?;
    Ok(entries)
}

/// `mimetype` comes first and is stored. Other entries keep the order that they have in
/// `original`, and their compressed bytes too unless they changed.
pub fn write(files: &[PackageFile], original: Option<&[u8]>) -> Result<Vec<u8>, Fault> {
    let mut files = files.to_vec();
    let mut writer = ZipWriter::new(Output::default());
    let Some(original) = original else {
        files.sort_by_key(|file| file.name != MIME_TYPE_ENTRY);
        for file in &files {
            add(&mut writer, file)?;
        }
        return finish(writer);
    };

    let mut source = ZipArchive::new(Cursor::new(original))?;
    let mut entries = Vec::new();
    for file in files {
        let old_index = source.index_for_name(file.name);
        let is_unchanged = match old_index {
            Some(index) => holds(&mut source, index, file.bytes)?,
            None => false,
        };
        entries.push(PlannedEntry { file, old_index, is_unchanged });
    }
    if entries.len() == source.len() && entries.iter().all(|entry| entry.is_unchanged) {
        check_room(original.len() * 2)?;
        return Ok(original.to_vec());
    }
    entries.sort_by_key(|entry| {
        (entry.file.name != MIME_TYPE_ENTRY, entry.old_index.unwrap_or(usize::MAX))
    });
    writer.set_raw_comment(source.comment().into())?;
    for PlannedEntry { file, old_index, is_unchanged } in entries {
        match old_index {
            Some(index) if is_unchanged && file.name != MIME_TYPE_ENTRY => {
                writer.raw_copy_file(source.by_index_raw(index)?)?;
            }
            _ => add(&mut writer, &file)?,
        }
    }
    finish(writer)
}

/// A file to write, and what the archive held of it before this save.
struct PlannedEntry<'a> {
    file: PackageFile<'a>,
    old_index: Option<usize>,
    is_unchanged: bool,
}

/// Whether an entry unpacks to exactly these bytes. It is never whole in memory.
fn holds(archive: &mut ArchiveReader, index: usize, bytes: &[u8]) -> Result<bool, Fault> {
    let mut entry = archive.by_index(index)?;
    if entry.size() != bytes.len() as u64 {
        return Ok(false);
    }
    let mut buffer = vec![0; COMPARED_AT_ONCE.min(bytes.len())];
    for expected in bytes.chunks(COMPARED_AT_ONCE) {
        let found = &mut buffer[..expected.len()];
        if entry.read_exact(found).is_err() || found != expected {
            return Ok(false);
        }
    }
    Ok(true)
}

fn finish(writer: ArchiveWriter) -> Result<Vec<u8>, Fault> {
    let mut bytes = writer.finish()?.0.into_inner();
    bytes.shrink_to_fit();
    // A save keeps a copy, and must not run out of memory once the file is written.
    check_room(bytes.len())?;
    Ok(bytes)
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

/// A buffer that fails when memory runs out, where a plain one would abort.
#[derive(Default)]
struct Output(Cursor<Vec<u8>>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.get_mut().try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Output {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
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
            .map(|PackageEntry { name, bytes }| {
                format!("{name}={}", String::from_utf8_lossy(bytes))
            })
            .collect();
        assert_eq!(listing, ["mimetype=6", "b=1", "a=5", "new=4"]);
    }
}
