//! The user's state folder: saved-over versions, and the cursor's place in each file.

use super::safe_write::resolve;
use crate::outline::now;
use crate::platform;
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const VERSIONS_A_FILE: usize = 5;
const BYTES_OF_VERSIONS: u64 = 256 << 20;
const SCRATCH_LIFE: std::time::Duration = std::time::Duration::from_secs(7 * 24 * 3600);
const PLACES_VERSION: u32 = 1;
const MOST_PLACES: usize = 200;

#[derive(Clone)]
pub struct State {
    folder: PathBuf,
}

/// A file as it was before a save.
pub struct Version {
    pub path: PathBuf,
    /// When it was saved over, in milliseconds.
    pub time: i64,
    pub size: u64,
    key: String,
}

/// Where the cursor was in a file. It holds none of the file's words.
#[derive(Clone, Serialize, Deserialize)]
pub struct Place {
    pub path: PathBuf,
    pub id: Option<String>,
    pub position: String,
}

#[derive(Serialize, Deserialize)]
struct Places {
    version: u32,
    /// The latest first.
    files: Vec<Place>,
}

/// A name for all that is kept about one file.
pub(super) fn key(path: &Path) -> String {
    format!("{:016x}", xxhash_rust::xxh3::xxh3_64(resolve(path).as_os_str().as_encoded_bytes()))
}

impl State {
    pub fn of_user() -> Option<Self> {
        let folders = directories::ProjectDirs::from("", "", "foldmap")?;
        Some(Self::at(folders.state_dir().unwrap_or(folders.data_local_dir())))
    }

    pub fn at(folder: &Path) -> Self {
        Self { folder: folder.to_owned() }
    }

    /// A private folder inside, which is made if need be.
    pub(super) fn subfolder(&self, name: &str) -> io::Result<PathBuf> {
        let path = self.folder.join(name);
        platform::create_private_folder(&path).map(|()| path)
    }

    /// A private folder for files that another program needs for a while. Old ones are removed.
    pub fn scratch_folder(&self, name: &str) -> io::Result<PathBuf> {
        let is_old = |entry: &fs::DirEntry| {
            entry
                .metadata()
                .and_then(|found| found.modified())
                .is_ok_and(|time| time.elapsed().is_ok_and(|age| age > SCRATCH_LIFE))
        };
        self.list(name).filter(is_old).for_each(|entry| drop(fs::remove_file(entry.path())));
        self.subfolder(name)
    }

    pub(super) fn list(&self, name: &str) -> impl Iterator<Item = fs::DirEntry> + use<> {
        fs::read_dir(self.folder.join(name)).into_iter().flatten().flatten()
    }

    /// The newest first.
    fn all_versions(&self) -> Vec<Version> {
        let version = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            let mut parts = name.splitn(3, '-');
            let (key, time) = (parts.next()?.to_owned(), parts.next()?.parse::<i64>().ok()?);
            Some(Version { path: entry.path(), time, size: entry.metadata().ok()?.len(), key })
        };
        let mut versions: Vec<_> = self.list("versions").filter_map(version).collect();
        versions.sort_by_key(|version| std::cmp::Reverse(version.time));
        versions
    }

    pub fn versions(&self, path: &Path) -> Vec<Version> {
        let key = key(&content_of(path));
        self.all_versions().into_iter().filter(|version| version.key == key).collect()
    }

    /// Copies a file that is about to be saved over, unless it is empty or too large.
    pub(super) fn keep_version(&self, path: &Path) -> io::Result<Option<PathBuf>> {
        let (mut file, key) = (File::open(path)?, key(path));
        let size = file.metadata()?.len();
        if size == 0 || size > BYTES_OF_VERSIONS / 4 {
            return Ok(None);
        }
        let (mut total, mut own, older) = (size, 1, self.all_versions());
        let time = now().max(older.first().map_or(0, |newest| newest.time.saturating_add(1)));
        let folder = self.subfolder("versions")?;
        // Under its own name only when whole.
        let mut copy = tempfile::Builder::new().prefix("partial-0-").tempfile_in(&folder)?;
        io::copy(&mut file, copy.as_file_mut())?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let kept = folder.join(format!(
            "{key}-{time}-{}",
            &name[name.ceil_char_boundary(name.len().saturating_sub(120))..]
        ));
        copy.persist(&kept)?;
        for version in older {
            own += usize::from(version.key == key);
            if version.time == 0
                || (version.key == key && own > VERSIONS_A_FILE)
                || total + version.size > BYTES_OF_VERSIONS
            {
                let _ = fs::remove_file(version.path);
            } else {
                total += version.size;
            }
        }
        Ok(Some(kept))
    }

    pub(super) fn forget_versions(&self, path: &Path) {
        for version in self.versions(path) {
            let _ = fs::remove_file(version.path);
        }
    }

    fn read_places(&self) -> Option<Places> {
        serde_json::from_slice(&fs::read(self.folder.join("places.json")).ok()?).ok()
    }

    /// The files last edited, the latest first.
    pub fn places(&self) -> Vec<Place> {
        self.read_places().map(|places| places.files).unwrap_or_default()
    }

    pub fn place(&self, path: &Path) -> Option<Place> {
        let path = resolve(path);
        self.places().into_iter().find(|place| place.path == path)
    }

    pub fn remember(&self, place: Place) -> io::Result<()> {
        let mut places =
            self.read_places().unwrap_or(Places { version: PLACES_VERSION, files: Vec::new() });
        if places.version > PLACES_VERSION {
            return Ok(());
        }
        let place = Place { path: resolve(&place.path), ..place };
        places.files.retain(|old| old.path != place.path);
        places.files.insert(0, place);
        places.files.truncate(MOST_PLACES);
        let mut file = tempfile::NamedTempFile::new_in(self.subfolder("")?)?;
        file.write_all(&serde_json::to_vec(&places)?)?;
        file.persist(self.folder.join("places.json")).map(drop).map_err(io::Error::from)
    }
}

/// Of a package that is a folder, the versions kept are those of its content.
fn content_of(path: &Path) -> PathBuf {
    if path.is_dir() {
        path.join(crate::formats::proposal::package::CONTENT)
    } else {
        path.to_owned()
    }
}
