//! The tie between a document and its file: what was last read or written, and saving again.

use super::flavour::split_name;
use super::{
    At, Error, Fault, Flavour, Lock, State, archive, folder, is_standard_stream, safe_write,
};
use crate::formats::Format;
use crate::formats::import::Import;
use crate::formats::proposal::{MIME_TYPE, package};
use crate::outline::{Document, Entries, NodeId, now};
use crate::platform;
use crate::progress::Progress;
use crate::xml::{Damage, Piece, Snapshot};
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use xxhash_rust::xxh3::Xxh3Default;

/// How long Freeplane's own lock file counts, in milliseconds.
const FREEPLANE_LOCK_LIFE: i64 = 480 * 60_000;

/// A hash of a file's content. Recovery files store it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub(super) fn of(bytes: &[u8]) -> Self {
        Self::of_chunks([bytes])
    }

    fn of_chunks<'a>(chunks: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut hasher = Xxh3Default::new();
        chunks.into_iter().for_each(|chunk| hasher.update(chunk));
        Self(hasher.digest())
    }

    pub(super) fn of_entries(entries: &[(String, Arc<[u8]>)]) -> Self {
        Self::of_chunks(entries.iter().flat_map(|(name, bytes)| [name.as_bytes(), b"\0", bytes]))
    }

    /// `None` if there is no file.
    fn of_path(path: &Path) -> Result<Option<Self>, Fault> {
        if path.is_dir() {
            let entries = folder::is_package(path)
                .then(|| folder::read(path, &Progress::default()))
                .transpose()?;
            return Ok(entries.map(|entries| Self::of_entries(&entries)));
        }
        if is_standard_stream(path) || !path.is_file() {
            return Ok(None);
        }
        let mut file = File::open(path)?;
        let (mut hasher, mut buffer) = (Xxh3Default::new(), vec![0; 1 << 17]);
        loop {
            match file.read(&mut buffer)? {
                0 => return Ok(Some(Self(hasher.digest()))),
                length => hasher.update(&buffer[..length]),
            }
        }
    }
}

/// What a glance at a file tells. While it stays the same, the content is not looked at.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Signature(Vec<Glance>);

/// Size, modification time, identity and change time.
type Glance = (u64, Option<SystemTime>, (u64, u64), (i64, i64));

impl Signature {
    pub fn of(path: &Path) -> Self {
        let files = match fs::metadata(path) {
            Ok(found) if found.is_dir() && folder::is_package(path) => {
                folder::list(path).into_iter().flatten().map(|(_, found)| found).collect()
            }
            found => Vec::from_iter(found.ok().filter(fs::Metadata::is_file)),
        };
        let glance = |found: &fs::Metadata| {
            (
                found.len(),
                found.modified().ok(),
                platform::identity(found),
                platform::change_time(found),
            )
        };
        Self(files.iter().map(glance).collect())
    }
}

/// All that a save would write, at one moment.
#[derive(Clone, Debug)]
pub struct Image {
    pub snapshot: Snapshot,
    pub entries: Entries,
}

impl Image {
    pub fn of(
        document: &Document,
        cursor: Option<NodeId>,
    ) -> Result<Self, crate::outline::Refusal> {
        Ok(Self { snapshot: document.snapshot(cursor)?, entries: document.entries().clone() })
    }

    /// Of a document as it was read.
    fn of_source(document: &Document) -> Self {
        let source = document.source().clone();
        let snapshot = Snapshot {
            pieces: vec![Piece::Source(0..source.len())],
            source,
            codec: document.codec(),
        };
        Self { snapshot, entries: document.entries().clone() }
    }

    pub fn parse(&self, format: Format) -> Result<Document, Fault> {
        let text = self.snapshot.texts().collect();
        Ok(format
            .parse(text, self.snapshot.codec, self.entries.clone(), &Progress::default())?
            .document)
    }
}

#[derive(Clone)]
pub struct Packing {
    pub flavour: Flavour,
    /// The entry that holds the document.
    pub(super) main: String,
    /// The archive as it was last read or written.
    pub(super) archive: Option<Arc<[u8]>>,
}

impl Packing {
    pub(super) fn new(flavour: Flavour, path: &Path) -> Self {
        let main = if flavour.has_parts() {
            package::CONTENT.into()
        } else {
            format!("{}.freeplane", split_name(path).0)
        };
        Self { flavour, main, archive: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overwrite {
    IfUnchanged,
    Always,
}

#[derive(Clone)]
pub struct OpenFile {
    pub path: Option<PathBuf>,
    /// The format it was imported from, to which it cannot be saved.
    pub import: Option<Import>,
    pub damage: Option<Damage>,
    /// Whether the file was empty, and the document is a new one.
    pub is_blank: bool,
    /// The document as last read or written: the base of a merge.
    pub saved: Option<Image>,
    pub(super) packing: Packing,
    /// `None` while there is no file.
    pub(super) fingerprint: Option<Fingerprint>,
    pub(super) seen: Signature,
    pub(super) settling: Option<Signature>,
}

impl OpenFile {
    pub(super) fn new(document: &Document, packing: Packing) -> Self {
        Self::detached(packing, Some(Image::of_source(document)))
    }

    pub(super) fn detached(packing: Packing, saved: Option<Image>) -> Self {
        let seen = Signature::default();
        Self {
            path: None,
            import: None,
            damage: None,
            is_blank: false,
            saved,
            packing,
            fingerprint: None,
            seen,
            settling: None,
        }
    }

    pub fn flavour(&self) -> Flavour {
        self.packing.flavour
    }

    pub fn exists(&self) -> bool {
        self.fingerprint.is_some()
    }

    /// The file's name without its extension.
    pub fn title(&self) -> String {
        self.path.as_deref().map_or_else(|| "Untitled".into(), |path| split_name(path).0)
    }

    /// The folder that relative links start from.
    pub fn folder(&self) -> PathBuf {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned()
    }

    /// The format's name in JSON.
    pub fn format_key(&self, document: &Document) -> &'static str {
        self.import.map_or(document.abilities().key, Import::key)
    }

    /// Refuses a file that must not be written back.
    pub fn check_editable(&self) -> Result<(), Fault> {
        match (self.damage, self.import) {
            (Some(damage), _) => Err(Fault::Damaged(damage)),
            (_, Some(_)) => Err(Fault::NotEditable),
            _ => Ok(()),
        }
    }

    /// The same document bound for another path, in a flavour that it has been repackaged for.
    pub fn moved_to(&self, path: &Path, flavour: Flavour) -> Self {
        let packing = if flavour == self.flavour() {
            self.packing.clone()
        } else {
            Packing::new(flavour, path)
        };
        Self { path: Some(path.to_owned()), ..Self::detached(packing, None) }
    }

    pub fn without_path(self) -> Self {
        Self::detached(self.packing, self.saved)
    }

    /// This file, about to be given the content of another.
    pub fn repacked_like(self, other: &Self) -> Self {
        Self { packing: other.packing.clone(), ..self }
    }

    pub fn has_same_bytes(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint
    }

    pub fn is_same_file(&self, other: &Path) -> bool {
        self.path
            .as_deref()
            .is_some_and(|path| safe_write::resolve(path) == safe_write::resolve(other))
    }

    /// Whether the file's content is no longer what was last read or written. A file that is
    /// gone has nothing to lose.
    pub fn differs_on_disk(&self) -> Result<bool, Fault> {
        let present = self.path.as_deref().map(Fingerprint::of_path).transpose()?.flatten();
        Ok(present.is_some() && present != self.fingerprint)
    }

    /// Reports an outside change once, when two polls in a row find the file at rest: Freeplane
    /// saves in place, so a file that is still changing may be half written.
    pub fn poll(&mut self) -> bool {
        let Some(signature) =
            self.path.as_deref().map(Signature::of).filter(|now| *now != self.seen)
        else {
            return false;
        };
        if self.settling.replace(signature.clone()).is_none_or(|last| last != signature) {
            return false;
        }
        self.seen = signature;
        self.differs_on_disk().unwrap_or(false)
    }

    /// Who has the map open in Freeplane, by its lock file.
    pub fn freeplane_user(&self) -> Option<String> {
        let path = safe_write::resolve(self.path.as_deref()?);
        let lock = path.with_file_name(format!("$~{}~", path.file_name()?.to_string_lossy()));
        let lock = fs::metadata(&lock)
            .ok()
            .filter(|found| found.is_file() && found.len() < 1024)
            .and_then(|_| fs::read(lock).ok())?;
        let lock = String::from_utf8_lossy(&lock);
        let (user, time) = lock.split_once('\n')?;
        (now().saturating_sub(time.trim().parse().ok()?) < FREEPLANE_LOCK_LIFE)
            .then(|| user.trim().to_owned())
    }

    /// Writes the document to its file. The caller holds the file's lock.
    pub fn save(
        &mut self,
        document: &Document,
        cursor: Option<NodeId>,
        overwrite: Overwrite,
        _: &Lock,
        state: Option<&State>,
    ) -> Result<(), Error> {
        let path = self.path.clone().unwrap_or_else(|| "-".into());
        self.check_editable().at(&path)?;
        let image = Image::of(document, cursor).at(&path)?;
        let present = Fingerprint::of_path(&path).at(&path)?;
        if overwrite == Overwrite::IfUnchanged && present.is_some() && present != self.fingerprint {
            return Err(Fault::ChangedOutside).at(&path);
        }
        // Old versions would keep in clear what has just been encrypted.
        let is_secret = document.has_new_secrets();
        self.fingerprint =
            self.write(&path, &image, present, state.filter(|_| !is_secret)).at(&path)?;
        state.filter(|_| is_secret).inspect(|state| state.forget_versions(&path));
        // The next poll looks at the content, in case of a write just after ours.
        (self.saved, self.is_blank, self.seen) = (Some(image), false, Signature::default());
        Ok(())
    }

    fn write(
        &mut self,
        path: &Path,
        image: &Image,
        present: Option<Fingerprint>,
        versions: Option<&State>,
    ) -> Result<Option<Fingerprint>, Fault> {
        let replace = |chunks: &[&[u8]]| {
            let fingerprint = Some(Fingerprint::of_chunks(chunks.iter().copied()));
            if fingerprint != present {
                safe_write::replace(path, chunks, versions)?;
            }
            Ok(fingerprint)
        };
        let flavour = self.flavour();
        if !flavour.has_entries() {
            let chunks: Vec<_> = image.snapshot.chunks().collect();
            return replace(&chunks.iter().map(|chunk| &**chunk).collect::<Vec<_>>());
        }
        let (main, mut others) = (image.snapshot.to_bytes(), image.entries.clone());
        if flavour.has_parts() {
            others = package::with_entry(
                &others,
                package::MANIFEST,
                package::manifest(&others).as_bytes().into(),
            );
            if others.iter().all(|(name, _)| name != package::MIMETYPE) {
                others =
                    package::with_entry(&others, package::MIMETYPE, MIME_TYPE.as_bytes().into());
            }
        }
        let others = others.iter().map(|(name, bytes)| (name.as_str(), &**bytes));
        let entries: Vec<_> =
            [(self.packing.main.as_str(), &*main)].into_iter().chain(others).collect();
        if flavour == Flavour::Folder {
            let before = self
                .saved
                .iter()
                .flat_map(|saved| saved.entries.iter())
                .map(|(name, _)| name.as_str());
            let obsolete: Vec<_> =
                before.filter(|old| entries.iter().all(|(name, _)| name != old)).collect();
            folder::write(path, &entries, &obsolete, versions)?;
            return Fingerprint::of_path(path);
        }
        let bytes = archive::write(&entries, self.packing.archive.as_deref())?;
        replace(&[&bytes]).inspect(|_| self.packing.archive = Some(bytes.into()))
    }
}
