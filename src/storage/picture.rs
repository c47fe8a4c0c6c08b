//! The bytes of a picture that a map names. A map may name anything, so only plain local files,
//! entries of its package and `data:` addresses are read.

use super::package::attachments::{entry_for, path_on_this_machine, scheme};
use crate::outline::Document;
use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use percent_encoding::percent_decode_str;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

const MOST_MEBIBYTES: u64 = 32;

#[derive(Debug, thiserror::Error)]
pub enum PictureError {
    #[error("not a local file, and foldmap fetches nothing")]
    NotLocal,
    #[error("no such file")]
    Missing,
    #[error("not a plain file")]
    NotPlain,
    #[error("larger than {MOST_MEBIBYTES} MiB")]
    TooBig,
    #[error("its base64 is damaged")]
    Damaged,
    #[error("{}", .0.kind())]
    Unreadable(#[from] io::Error),
}

/// A relative `source` is an entry of the document's package, or else starts at `folder`.
pub fn read_picture(
    document: &Document,
    folder: &Path,
    source: &str,
) -> Result<Arc<[u8]>, PictureError> {
    let source = source.trim();
    if scheme(source).as_deref() == Some("data") {
        let bytes = decode_address(source)?;
        check_size(bytes.len() as u64)?;
        return Ok(bytes.into());
    }
    if let Some((_, bytes)) = entry_for(document, source) {
        check_size(bytes.len() as u64)?;
        return Ok(bytes.clone());
    }
    let path = path_on_this_machine(source).ok_or(PictureError::NotLocal)?;
    Ok(read_plain_file(&folder.join(path))?.into())
}

fn check_size(bytes: u64) -> Result<(), PictureError> {
    if bytes > MOST_MEBIBYTES << 20 { Err(PictureError::TooBig) } else { Ok(()) }
}

fn decode_address(address: &str) -> Result<Vec<u8>, PictureError> {
    let (head, data) = address.split_once(',').ok_or(PictureError::Damaged)?;
    let mut bytes: Vec<u8> = percent_decode_str(data).collect();
    if !head.to_ascii_lowercase().ends_with(";base64") {
        return Ok(bytes);
    }
    bytes.retain(|&byte| !byte.is_ascii_whitespace() && byte != b'=');
    STANDARD_NO_PAD.decode(bytes).map_err(|_| PictureError::Damaged)
}

fn read_plain_file(path: &Path) -> Result<Vec<u8>, PictureError> {
    // Merely opening a pipe waits for a writer, so the kind of file is looked at first.
    let metadata = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(PictureError::Missing),
        found => found?,
    };
    if !metadata.is_file() {
        return Err(PictureError::NotPlain);
    }
    check_size(metadata.len())?;
    // The kernel's own files claim to be plain and empty, and some never end.
    let mut bytes = Vec::new();
    File::open(path)?.take(metadata.len()).read_to_end(&mut bytes)?;
    Ok(bytes)
}
