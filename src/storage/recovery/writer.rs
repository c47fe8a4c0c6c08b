//! Appends unsaved work to a recovery file.
//!
//! The file is locked for as long as the editor lives, which is how others know of it.

use super::names;
use super::records::{self, BLOB, FIRST_LINE, StoredImage, StoredPiece, WORK, WorkRecord};
use crate::outline::now;
use crate::platform;
use crate::storage::file::OpenFile;
use crate::storage::image::Image;
use crate::storage::paths::resolve;
use crate::xml::Piece;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Past this many bytes of work records, the file is begun again.
const MOST_WORK_BYTES: usize = 8 << 20;

/// The editor's unsaved work at one moment.
pub struct Checkpoint {
    pub file: OpenFile,
    pub image: Image,
    pub cursor: Option<String>,
    pub source: SourceText,
}

/// Whether the text that the document was read from may go into the recovery file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SourceText {
    /// It is stored once, and each record points into it.
    Stored,
    /// It holds in clear what has since been encrypted. Each record spells out the whole
    /// document, in a new file that has no earlier record.
    Withheld,
}

/// Blobs are known by their address. Holding one keeps that from being used for another.
enum Blob {
    Text(Arc<String>),
    Bytes(Arc<[u8]>),
}

impl Blob {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }
}

pub struct RecoveryWriter {
    folder: PathBuf,
    /// What the names of this editor's files start with.
    prefix: String,
    path: PathBuf,
    file: File,
    /// Those in the file, in order.
    blobs: Vec<Blob>,
    work_bytes: usize,
    /// Whether a write failed. Nothing after a torn record would be read.
    is_torn: bool,
}

impl RecoveryWriter {
    /// The file gets the name that others look for only once it is locked.
    pub fn create(folder: &Path, prefix: &str) -> io::Result<Self> {
        let draft = names::new_draft(folder, prefix);
        let mut file = platform::private_file().append(true).create_new(true).open(&draft)?;
        let _ = file.try_lock();
        let path = draft.with_extension(names::PENDING);
        let named = file.write_all(FIRST_LINE.as_bytes()).and_then(|()| fs::rename(&draft, &path));
        if let Err(error) = named {
            let _ = fs::remove_file(&draft);
            return Err(error);
        }
        Ok(Self {
            folder: folder.to_owned(),
            prefix: prefix.to_owned(),
            path,
            file,
            blobs: Vec::new(),
            work_bytes: 0,
            is_torn: false,
        })
    }

    pub fn record(&mut self, checkpoint: &Checkpoint) -> io::Result<()> {
        let needs_new_file = self.is_torn
            || self.work_bytes > MOST_WORK_BYTES
            || checkpoint.source == SourceText::Withheld;
        let recorded = if needs_new_file {
            self.record_in_new_file(checkpoint)
        } else {
            self.append_work(checkpoint)
        };
        self.is_torn = recorded.is_err();
        recorded
    }

    /// Goes on in an empty file.
    pub fn clear(&mut self) -> io::Result<()> {
        let old = self.begin_again()?;
        fs::remove_file(old)
    }

    /// Keeps what was last recorded for good, and goes on in an empty file.
    pub fn set_aside(&mut self) -> io::Result<()> {
        let old = self.begin_again()?;
        fs::rename(&old, old.with_extension(names::SET_ASIDE))
    }

    pub fn remove(self) {
        let _ = fs::remove_file(&self.path);
    }

    /// The old file goes only when the new one holds the work.
    fn record_in_new_file(&mut self, checkpoint: &Checkpoint) -> io::Result<()> {
        let old = self.begin_again()?;
        self.append_work(checkpoint)?;
        fs::remove_file(old)
    }

    /// Goes on in a new file, and returns the old one's path.
    fn begin_again(&mut self) -> io::Result<PathBuf> {
        let new = Self::create(&self.folder, &self.prefix)?;
        Ok(std::mem::replace(self, new).path)
    }

    fn append_work(&mut self, checkpoint: &Checkpoint) -> io::Result<()> {
        let Checkpoint { file, image, cursor, source } = checkpoint;
        let current = self.store(image, *source)?;
        let saved = match (&file.saved, source) {
            (Some(saved), SourceText::Stored) => Some(self.store(saved, SourceText::Stored)?),
            _ => None,
        };
        let work = WorkRecord {
            path: file.path.as_deref().map(|path| resolve(path).to_string_lossy().into_owned()),
            kind: file.kind(),
            main_entry: file.packing.main_entry.clone(),
            fingerprint: file.fingerprint,
            cursor: cursor.clone(),
            time: now(),
            current,
            saved,
        };
        let json = serde_json::to_vec(&work)?;
        self.append(WORK, &json)?;
        self.work_bytes += json.len();
        self.file.sync_data()
    }

    /// Appends the blobs that an image needs and the file lacks.
    fn store(&mut self, image: &Image, source_text: SourceText) -> io::Result<StoredImage> {
        let snapshot = &image.snapshot;
        let mut entries = Vec::new();
        for (name, bytes) in image.entries.iter() {
            entries.push((name.clone(), self.store_blob(Blob::Bytes(bytes.clone()))?));
        }
        let source = match source_text {
            SourceText::Stored => Some(self.store_blob(Blob::Text(snapshot.source.clone()))?),
            SourceText::Withheld => None,
        };
        let pieces = snapshot.pieces.iter().zip(snapshot.texts());
        let pieces = pieces.map(|(piece, text)| match piece {
            Piece::Source(span) if source.is_some() => StoredPiece::Span(span.start, span.end),
            _ => StoredPiece::Text(text.to_owned()),
        });
        let encoding = snapshot.codec.0.name().to_owned();
        Ok(StoredImage { encoding, source, pieces: pieces.collect(), entries })
    }

    /// Returns the blob's number.
    fn store_blob(&mut self, blob: Blob) -> io::Result<usize> {
        let known = self.blobs.iter().position(|known| std::ptr::eq(known.bytes(), blob.bytes()));
        if let Some(number) = known {
            return Ok(number);
        }
        self.append(BLOB, blob.bytes())?;
        self.blobs.push(blob);
        Ok(self.blobs.len() - 1)
    }

    fn append(&self, kind: &str, bytes: &[u8]) -> io::Result<()> {
        let mut out = BufWriter::new(&self.file);
        records::write_record(&mut out, kind, bytes)?;
        out.flush()
    }
}
