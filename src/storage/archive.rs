//! Zip archives. Entry names are only ever keys here: nothing is unpacked to disk.

use super::{Fault, SIZE_LIMIT, load};
use crate::formats::proposal::package::MIMETYPE;
use crate::outline::Entry;
use crate::progress::Progress;
use std::collections::HashMap;
use std::io::{Cursor, Read, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

pub fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub fn read(bytes: &[u8], progress: &Progress) -> Result<Vec<Entry>, Fault> {
    let _stage = progress.begin("unpacking");
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut stated = 0u64;
    for index in 0..archive.len() {
        stated = stated.saturating_add(archive.by_index_raw(index)?.size());
    }
    if stated > SIZE_LIMIT {
        return Err(Fault::TooBig);
    }
    let entry = |index| {
        let file = archive.by_index(index)?;
        let (name, size) = (file.name()?.into_owned(), file.size());
        // A stated size may be a lie, so no more than that is taken.
        let content = load::read_all(file.take(size + 1), size, progress)?;
        if content.len() as u64 > size {
            return Err(Fault::Unknown(format!(
                "the entry {name:?} is larger than the archive says"
            )));
        }
        Ok((name, content.into()))
    };
    (0..ZipArchive::new(Cursor::new(bytes))?.len()).map(entry).collect()
}

/// `mimetype` comes first and is stored. Other entries keep the order that they have in
/// `original`, and their compressed bytes too unless they changed.
pub fn write(entries: &[(&str, &[u8])], original: Option<&[u8]>) -> Result<Vec<u8>, Fault> {
    let before =
        original.map(|bytes| read(bytes, &Progress::default())).transpose()?.unwrap_or_default();
    let known: HashMap<_, _> = before
        .iter()
        .enumerate()
        .map(|(index, (name, bytes))| (name.as_str(), (index, &**bytes)))
        .collect();
    let unchanged = |&(name, bytes): &(&str, &[u8])| {
        known.get(name).filter(|(_, old)| *old == bytes).map(|&(index, _)| index)
    };
    if let Some(original) = original.filter(|_| {
        entries.len() == before.len() && entries.iter().all(|entry| unchanged(entry).is_some())
    }) {
        return Ok(original.to_vec());
    }
    let mut entries = entries.to_vec();
    entries.sort_by_key(|&(name, _)| {
        (name != MIMETYPE, known.get(name).map_or(usize::MAX, |&(index, _)| index))
    });
    let mut source = original.map(|bytes| ZipArchive::new(Cursor::new(bytes))).transpose()?;
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    if let Some(source) = &source {
        writer.set_raw_comment(source.comment().into())?;
    }
    for entry @ (name, bytes) in entries {
        let method =
            if name == MIMETYPE { CompressionMethod::Stored } else { CompressionMethod::Deflated };
        let options = SimpleFileOptions::default().compression_method(method);
        match source.as_mut().zip(unchanged(&entry)).filter(|_| name != MIMETYPE) {
            Some((source, index)) => writer.raw_copy_file(source.by_index_raw(index)?)?,
            None if name.ends_with('/') => writer.add_directory(name, options)?,
            None => {
                writer.start_file(name, options)?;
                writer.write_all(bytes)?;
            }
        }
    }
    Ok(writer.finish()?.into_inner())
}
