//! Telling whether a file has changed: cheaply by its metadata, and surely by a hash.

use super::error::Fault;
use super::package::folder;
use super::paths::is_standard_stream;
use crate::outline::PackageEntry;
use crate::platform;
use crate::progress::Progress;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::fs::{self, File, Metadata};
use std::io::Read;
use std::path::Path;
use std::time::SystemTime;
use xxhash_rust::xxh3::Xxh3Default;

/// A hash of a file's content. Recovery files store it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FileFingerprint(u64);

impl FileFingerprint {
    pub fn of_chunks<'a>(chunks: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut hasher = Xxh3Default::new();
        for chunk in chunks {
            hasher.update(chunk);
        }
        Self(hasher.digest())
    }

    /// Reads what `Display` wrote.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() != 16 {
            return None;
        }
        u64::from_str_radix(text, 16).ok().map(Self)
    }

    pub fn of_entries(entries: &[PackageEntry]) -> Self {
        Self::of_chunks(
            entries.iter().flat_map(|PackageEntry { name, bytes }| [name.as_bytes(), b"\0", bytes]),
        )
    }

    /// `None` if there is neither a file nor a package at the path.
    pub fn of_path(path: &Path) -> Result<Option<Self>, Fault> {
        if folder::is_package(path) {
            return Ok(Some(Self::of_entries(&folder::read(path, &Progress::default())?)));
        }
        if is_standard_stream(path) || !path.is_file() {
            return Ok(None);
        }
        let mut file = File::open(path)?;
        let mut hasher = Xxh3Default::new();
        let mut buffer = vec![0; 1 << 17];
        loop {
            match file.read(&mut buffer)? {
                0 => return Ok(Some(Self(hasher.digest()))),
                length => hasher.update(&buffer[..length]),
            }
        }
    }
}

impl fmt::Display for FileFingerprint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:016x}", self.0)
    }
}

/// The metadata of a file, or of each file in a folder package. While it stays the same, the
/// content is not looked at.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DiskStatus(Vec<FileStatus>);

impl DiskStatus {
    pub fn of(path: &Path) -> Self {
        if folder::is_package(path) {
            let files = folder::list(path).unwrap_or_default();
            return Self(files.iter().map(|file| FileStatus::of(&file.metadata)).collect());
        }
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_file() => Self(vec![FileStatus::of(&metadata)]),
            _ => Self::default(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct FileStatus {
    size: u64,
    modified: Option<SystemTime>,
    identity: (u64, u64),
    change_time: (i64, i64),
}

impl FileStatus {
    fn of(metadata: &Metadata) -> Self {
        Self {
            size: metadata.len(),
            modified: metadata.modified().ok(),
            identity: platform::identity(metadata),
            change_time: platform::change_time(metadata),
        }
    }
}
