//! Recovery files: their format, and finding and reading the ones that were left behind.
//!
//! After its first line a file is a run of records, each `KIND LENGTH HASH`, a line feed, and that
//! many bytes. A `blob` holds a text or an embedded file, once. A `work` record is JSON that builds
//! the document from blobs and new text; the last whole one counts.

use super::file::{Fingerprint, Image, OpenFile, Packing};
use super::{At, Error, Fault, Flavour, State, state};
use crate::outline::Document;
use crate::xml::{Codec, Piece, Snapshot};
use serde::{Deserialize, Serialize};
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use xxhash_rust::xxh3::xxh3_64;

pub(super) const FIRST_LINE: &str = "foldmap recovery 1\n";
pub(super) const FOLDER: &str = "recovery";
pub(super) const LIVE: &str = "recovery";
const SET_ASIDE: &str = "aside";
const UNNAMED: &str = "unnamed";

#[derive(Serialize, Deserialize)]
pub(super) struct Work {
    pub path: Option<String>,
    pub flavour: Flavour,
    pub main: String,
    /// Of the file that the work was begun on.
    pub fingerprint: Option<Fingerprint>,
    pub cursor: Option<String>,
    pub time: i64,
    pub current: Recipe,
    pub saved: Option<Recipe>,
}

/// An [`Image`], with blobs known by their order in the file.
#[derive(Serialize, Deserialize)]
pub(super) struct Recipe {
    pub encoding: String,
    pub source: Option<usize>,
    pub pieces: Vec<Ingredient>,
    pub entries: Vec<(String, usize)>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum Ingredient {
    Span(usize, usize),
    Text(String),
}

pub(super) fn write_record(out: &mut impl Write, kind: &str, bytes: &[u8]) -> io::Result<()> {
    out.write_all(format!("{kind} {} {:016x}\n", bytes.len(), xxh3_64(bytes)).as_bytes())?;
    out.write_all(bytes)
}

/// The records up to the first that is not whole.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (&str, &[u8])> {
    std::iter::from_fn(move || {
        let (line, after) = rest.split_at(memchr::memchr(b'\n', rest)? + 1);
        let mut fields = str::from_utf8(line).ok()?.split_whitespace();
        let (kind, length, hash) = (fields.next()?, fields.next()?.parse().ok()?, fields.next()?);
        let bytes;
        (bytes, rest) = after.split_at_checked(length)?;
        (u64::from_str_radix(hash, 16) == Ok(xxh3_64(bytes))).then_some((kind, bytes))
    })
}

impl Recipe {
    fn cook(&self, blobs: &[&[u8]]) -> Option<Image> {
        let source =
            self.source.map_or(Some(""), |index| str::from_utf8(blobs.get(index)?).ok())?;
        let piece = |ingredient: &Ingredient| match *ingredient {
            Ingredient::Span(start, end) => {
                source.get(start..end).map(|_| Piece::Source(start..end))
            }
            Ingredient::Text(ref text) => Some(Piece::New(text.clone())),
        };
        let pieces = self.pieces.iter().map(piece).collect::<Option<_>>()?;
        let codec = Codec(encoding_rs::Encoding::for_label(self.encoding.as_bytes())?);
        let entries = self
            .entries
            .iter()
            .map(|(name, index)| Some((name.clone(), Arc::from(*blobs.get(*index)?))));
        Some(Image {
            snapshot: Snapshot { source: Arc::new(source.to_owned()), pieces, codec },
            entries: Arc::new(entries.collect::<Option<_>>()?),
        })
    }
}

pub(super) fn key(path: Option<&Path>) -> String {
    path.map_or_else(|| UNNAMED.into(), state::key)
}

/// Unsaved work that an editor left behind.
pub struct Leftover {
    location: PathBuf,
    /// The file that it was begun on, as it was then.
    pub file: OpenFile,
    pub cursor: Option<String>,
    pub time: i64,
    image: Image,
}

/// What the recovery folder holds for one file.
#[derive(Default)]
pub struct Survey {
    /// The latest first.
    pub leftovers: Vec<Leftover>,
    /// Files that could not be read, which are left as they are.
    pub unreadable: Vec<Error>,
    pub other_editors: usize,
}

pub enum Scope<'a> {
    /// Work on one file, or on documents that have none, which nobody has decided about.
    Pending(Option<&'a Path>),
    Everything,
}

fn is_in_use(file: &File) -> bool {
    matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock))
}

/// How many running editors have the file open. One that is changing files has two for a moment.
pub fn editors(state: &State, path: &Path) -> usize {
    let prefix = key(Some(path));
    let names = state
        .list(FOLDER)
        .filter_map(|entry| Some((entry.file_name().into_string().ok()?, entry.path())));
    let live = names.filter(|(name, location)| {
        name.starts_with(&prefix) && File::open(location).is_ok_and(|file| is_in_use(&file))
    });
    live.filter_map(|(name, _)| Some(name.split('-').nth(1)?.to_owned()))
        .collect::<std::collections::HashSet<_>>()
        .len()
}

pub fn survey(state: &State, scope: Scope) -> Survey {
    let mut survey = Survey::default();
    let prefix = if let Scope::Pending(path) = scope { Some(key(path)) } else { None };
    for location in state.list(FOLDER).map(|entry| entry.path()) {
        let is_set_aside = location.extension().is_some_and(|extension| extension == SET_ASIDE);
        let is_live = location.extension().is_some_and(|extension| extension == LIVE);
        let name = location.file_name().unwrap_or_default().to_string_lossy();
        let is_wanted = prefix
            .as_ref()
            .map_or(is_live || is_set_aside, |prefix| is_live && name.starts_with(prefix));
        let Some(file) = is_wanted.then(|| File::open(&location).ok()).flatten() else { continue };
        if is_in_use(&file) {
            survey.other_editors += 1;
            continue;
        }
        match read(&location).at(&location) {
            Ok(Some(leftover)) => survey.leftovers.push(leftover),
            Ok(None) => drop(fs::remove_file(&location)),
            Err(error) => survey.unreadable.push(error),
        }
    }
    survey.leftovers.sort_by_key(|leftover| std::cmp::Reverse(leftover.time));
    survey
}

/// `None` for the file of an editor that had nothing unsaved.
fn read(location: &Path) -> Result<Option<Leftover>, Fault> {
    let bytes = fs::read(location)?;
    let body = bytes.strip_prefix(FIRST_LINE.as_bytes()).ok_or(Fault::UnknownRecovery)?;
    let blobs: Vec<_> =
        records(body).filter(|&(kind, _)| kind == "blob").map(|(_, bytes)| bytes).collect();
    let Some((_, work)) = records(body).filter(|&(kind, _)| kind == "work").last() else {
        return if body.is_empty() { Ok(None) } else { Err(Fault::UnknownRecovery) };
    };
    let work: Work = serde_json::from_slice(work).map_err(|_| Fault::UnknownRecovery)?;
    let image = work.current.cook(&blobs).ok_or(Fault::UnknownRecovery)?;
    let file = OpenFile {
        path: work.path.map(PathBuf::from),
        fingerprint: work.fingerprint,
        ..OpenFile::detached(
            Packing { flavour: work.flavour, main: work.main, archive: None },
            work.saved.and_then(|saved| saved.cook(&blobs)),
        )
    };
    Ok(Some(Leftover {
        location: location.to_owned(),
        file,
        cursor: work.cursor,
        time: work.time,
        image,
    }))
}

impl Leftover {
    pub fn document(&self) -> Result<Document, Error> {
        let mut document = self.image.parse(self.file.flavour().format()).at(&self.location)?;
        document.mark_unsaved();
        Ok(document)
    }

    /// Keeps the work, but no longer asks about it.
    pub fn set_aside(&self) -> Result<(), Error> {
        fs::rename(&self.location, self.location.with_extension(SET_ASIDE)).at(&self.location)
    }

    /// For when the work is safe elsewhere.
    pub fn discard(&self) {
        let _ = fs::remove_file(&self.location);
    }
}

pub(super) fn set_aside_path(location: &Path) -> PathBuf {
    location.with_extension(SET_ASIDE)
}
