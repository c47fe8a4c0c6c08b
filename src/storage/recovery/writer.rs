//! Appends unsaved work to a recovery file.
//!
//! The file is locked for as long as the editor lives, which is how others know of it. Where
//! locks fail, its name says whose it is.

use super::names;
use super::records::{
    self, BLOB, FIRST_LINE, StoredImage, StoredPiece, StoredRedaction, WORK, WorkRecord,
};
use super::redaction::{NewSecrets, redact};
use crate::outline::{PackageEntry, now};
use crate::platform;
use crate::storage::file::OpenFile;
use crate::storage::image::Image;
use crate::storage::lock::is_locked;
use crate::storage::owner::Owner;
use crate::storage::paths::resolve;
use crate::xml::Piece;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Past this many bytes of work records, the file is begun again.
const MOST_WORK_BYTES: usize = 8 << 20;
/// A map of up to this many bytes is redacted before any record of the work is written.
const QUICK_TO_REDACT: usize = 1 << 20;

/// The editor's unsaved work at one moment.
pub struct Checkpoint {
    pub file: OpenFile,
    pub image: Image,
    pub cursor: Option<String>,
    pub new_secrets: NewSecrets,
}

impl Checkpoint {
    fn source_text(&self) -> SourceText {
        match self.new_secrets {
            NewSecrets::None => SourceText::Stored,
            NewSecrets::Saved | NewSecrets::Unsaved => SourceText::Withheld,
        }
    }
}

/// Whether the text that the document was read from may go into the recovery file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SourceText {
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
    /// Where the last whole work record ends.
    whole_length: u64,
    /// Whether a write failed, so that the file lacks the latest work.
    is_behind: bool,
}

impl RecoveryWriter {
    /// The file gets the name that others look for only once it is locked.
    pub fn create(folder: &Path, prefix: &str) -> io::Result<Self> {
        let draft = names::new_draft(folder, prefix);
        let mut options = platform::private_file();
        let mut file = options.write(true).create_new(true).open(&draft)?;
        let has_lock = file.try_lock().is_ok() && is_locked(&File::open(&draft)?) == Some(true);
        let path = names::pending(&draft, (!has_lock).then(Owner::this_process));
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
            whole_length: FIRST_LINE.len() as u64,
            is_behind: false,
        })
    }

    /// Whether the last work that was asked for is there to be found.
    pub fn is_current(&self) -> bool {
        !self.is_behind && self.path.exists()
    }

    pub fn record(&mut self, checkpoint: &Checkpoint) -> io::Result<()> {
        let needs_new_file = !self.is_current()
            || self.work_bytes > MOST_WORK_BYTES
            || checkpoint.source_text() == SourceText::Withheld;
        let recorded = if needs_new_file {
            self.record_in_new_file(checkpoint)
        } else {
            self.append_work(checkpoint)
        };
        self.is_behind = recorded.is_err();
        if self.is_behind && self.path.exists() {
            // A file with nothing but a torn record would be reported as unreadable.
            let _ = self.file.set_len(self.whole_length);
        }
        recorded
    }

    /// Empties the file, which works on a full disk too.
    pub fn clear(&mut self) -> io::Result<()> {
        if !self.path.exists() {
            *self = self.successor()?;
            return Ok(());
        }
        self.blobs.clear();
        self.work_bytes = 0;
        self.whole_length = FIRST_LINE.len() as u64;
        self.is_behind = true;
        self.file.set_len(self.whole_length)?;
        self.file.seek(SeekFrom::Start(self.whole_length))?;
        self.is_behind = false;
        Ok(())
    }

    /// Keeps what was last recorded for good, and goes on in an empty file.
    pub fn set_aside(&mut self) -> io::Result<()> {
        fs::rename(&self.path, self.path.with_extension(names::SET_ASIDE))?;
        // If there is no room for that file now, the next record tries again.
        if let Ok(successor) = self.successor() {
            *self = successor;
        }
        Ok(())
    }

    pub fn remove(self) {
        let _ = fs::remove_file(&self.path);
    }

    /// The old file goes only when the new one holds the work.
    fn record_in_new_file(&mut self, checkpoint: &Checkpoint) -> io::Result<()> {
        let mut new = self.successor()?;
        let appended = new.append_work(checkpoint);
        let unwanted = if appended.is_ok() { std::mem::replace(self, new) } else { new };
        unwanted.remove();
        appended
    }

    fn successor(&self) -> io::Result<Self> {
        platform::create_private_folder(&self.folder)?;
        Self::create(&self.folder, &self.prefix)
    }

    fn append_work(&mut self, checkpoint: &Checkpoint) -> io::Result<()> {
        let Checkpoint { file, image, cursor, new_secrets } = checkpoint;
        let source = checkpoint.source_text();
        let mut work = WorkRecord {
            path: file.path.as_deref().map(|path| resolve(path).to_string_lossy().into_owned()),
            kind: file.kind(),
            main_entry: file.packing.main_entry.clone(),
            fingerprint: file.fingerprint,
            cursor: cursor.clone(),
            time: now(),
            current: self.store(image, source)?,
            saved: None,
            redacted: None,
            are_secrets_saved: *new_secrets == NewSecrets::Saved,
            read_at: Some(file.read_at),
        };
        match (&file.saved, source) {
            (None, _) => {}
            (Some(saved), SourceText::Stored) => work.saved = Some(self.store(saved, source)?),
            (Some(saved), SourceText::Withheld) => {
                // Redacting a large map takes longer than a dying process may have.
                if image.snapshot.source.len() > QUICK_TO_REDACT {
                    self.append_record(&work)?;
                }
                if let Ok(base) = redact(saved, image, file.kind().format()) {
                    let image = self.store(&base.image, source)?;
                    work.redacted = Some(StoredRedaction { image, blanks: base.blanks });
                }
            }
        }
        self.append_record(&work)
    }

    fn append_record(&mut self, work: &WorkRecord) -> io::Result<()> {
        let json = serde_json::to_vec(work)?;
        self.append(WORK, &json)?;
        platform::sync(&self.file)?;
        self.work_bytes += json.len();
        self.whole_length = self.file.stream_position()?;
        Ok(())
    }

    /// Appends the blobs that an image needs and the file lacks.
    fn store(&mut self, image: &Image, source_text: SourceText) -> io::Result<StoredImage> {
        let snapshot = &image.snapshot;
        let mut entries = Vec::new();
        for PackageEntry { name, bytes } in image.entries.iter() {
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
        out.flush()?;
        #[cfg(test)]
        crate::storage::testing::check_room(&self.path)?;
        Ok(())
    }
}
