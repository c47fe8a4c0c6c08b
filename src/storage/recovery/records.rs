//! The format of a recovery file. Released files must keep opening, so no stored name may change.
//!
//! After its first line a file is a run of records, each `KIND LENGTH HASH`, a line feed, and that
//! many bytes. A `blob` holds a text or an embedded file, once. A `work` record is JSON that builds
//! the document from blobs and new text; the last whole one counts. For example, the pieces
//! `[[0, 17], "new", [20, 29]]` are the source blob with its bytes 17 to 20 replaced by `new`.

use super::redaction::Blank;
use crate::formats::FileKind;
use crate::outline::PackageEntry;
use crate::storage::error::Fault;
use crate::storage::fingerprint::FileFingerprint;
use crate::storage::image::Image;
use crate::xml::{Codec, Piece, Snapshot};
use serde::{Deserialize, Serialize};
use std::io::{self, Write};
use std::sync::Arc;
use std::time::SystemTime;
use xxhash_rust::xxh3::xxh3_64;

pub const FIRST_LINE: &str = "foldmap recovery 1\n";
pub const BLOB: &str = "blob";
pub const WORK: &str = "work";

#[derive(Serialize, Deserialize)]
pub struct WorkRecord {
    /// Only for showing: bytes that are not UTF-8 have been replaced.
    pub path: Option<String>,
    #[serde(rename = "flavour")]
    pub kind: FileKind,
    #[serde(rename = "main")]
    pub main_entry: String,
    /// Of the file that the work was begun on.
    pub fingerprint: Option<FileFingerprint>,
    pub cursor: Option<String>,
    pub time: i64,
    pub current: StoredImage,
    /// Left out if `current` has no source, since the work then has new secrets.
    pub saved: Option<StoredImage>,
    // The first release wrote none of what follows, and passes over it.
    #[serde(default)]
    pub redacted: Option<StoredRedaction>,
    /// Whether the file already has the new secrets in ciphertext.
    #[serde(default)]
    pub are_secrets_saved: bool,
    /// When the file held what `fingerprint` stands for.
    #[serde(default)]
    pub read_at: Option<SystemTime>,
}

/// What takes the place of `saved` in work with new secrets.
#[derive(Serialize, Deserialize)]
pub struct StoredRedaction {
    pub image: StoredImage,
    pub blanks: Vec<Blank>,
}

/// An [`Image`], with blobs known by their order in the file.
#[derive(Serialize, Deserialize)]
pub struct StoredImage {
    pub encoding: String,
    /// The blob that spans point into.
    pub source: Option<usize>,
    pub pieces: Vec<StoredPiece>,
    /// Each entry's name and blob.
    pub entries: Vec<(String, usize)>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum StoredPiece {
    Span(usize, usize),
    Text(String),
}

pub fn write_record(out: &mut impl Write, kind: &str, bytes: &[u8]) -> io::Result<()> {
    out.write_all(format!("{kind} {} {:016x}\n", bytes.len(), xxh3_64(bytes)).as_bytes())?;
    out.write_all(bytes)
}

struct Record<'a> {
    kind: &'a str,
    bytes: &'a [u8],
}

/// The first record and what follows it; `None` unless that record is whole.
fn split_record(bytes: &[u8]) -> Option<(Record<'_>, &[u8])> {
    let (header, after_header) = bytes.split_at(memchr::memchr(b'\n', bytes)? + 1);
    let mut fields = str::from_utf8(header).ok()?.split_whitespace();
    let kind = fields.next()?;
    let length = fields.next()?.parse().ok()?;
    let hash = u64::from_str_radix(fields.next()?, 16).ok()?;
    let (bytes, rest) = after_header.split_at_checked(length)?;
    (hash == xxh3_64(bytes)).then_some((Record { kind, bytes }, rest))
}

/// The last whole work in a file, and the blobs that it may refer to.
pub struct LatestWork<'a> {
    pub work: WorkRecord,
    pub blobs: Vec<&'a [u8]>,
}

/// `None` for the file of an editor that had nothing unsaved.
pub fn read_latest(file: &[u8]) -> Result<Option<LatestWork<'_>>, Fault> {
    let mut rest = file.strip_prefix(FIRST_LINE.as_bytes()).ok_or(Fault::UnknownRecovery)?;
    if rest.is_empty() {
        return Ok(None);
    }
    let mut blobs = Vec::new();
    let mut latest = None;
    while let Some((record, after)) = split_record(rest) {
        match record.kind {
            BLOB => blobs.push(record.bytes),
            WORK => latest = Some(record.bytes),
            _ => {}
        }
        rest = after;
    }
    let json = latest.ok_or(Fault::UnknownRecovery)?;
    let work = serde_json::from_slice(json).map_err(|_| Fault::UnknownRecovery)?;
    Ok(Some(LatestWork { work, blobs }))
}

impl StoredImage {
    /// `None` if it refers to a blob, span or encoding that is not there.
    pub fn restore(&self, blobs: &[&[u8]]) -> Option<Image> {
        let source = match self.source {
            Some(blob) => str::from_utf8(blobs.get(blob)?).ok()?,
            None => "",
        };
        let mut pieces = Vec::new();
        for piece in &self.pieces {
            pieces.push(match *piece {
                StoredPiece::Span(start, end) => {
                    source.get(start..end)?;
                    Piece::Source(start..end)
                }
                StoredPiece::Text(ref text) => Piece::New(text.clone()),
            });
        }
        let mut entries = Vec::new();
        for (name, blob) in &self.entries {
            entries.push(PackageEntry { name: name.clone(), bytes: Arc::from(*blobs.get(*blob)?) });
        }
        let codec = Codec(encoding_rs::Encoding::for_label(self.encoding.as_bytes())?);
        let snapshot = Snapshot { source: Arc::new(source.to_owned()), pieces, codec };
        Some(Image { snapshot, entries: Arc::new(entries) })
    }
}
