//! Where the state folder is, and the private folders inside it.

use crate::platform;
use crate::storage::paths::is_older_than;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

const SCRATCH_LIFE: Duration = Duration::from_secs(7 * 24 * 3600);

#[derive(Clone)]
pub struct State {
    pub(super) folder: PathBuf,
}

impl State {
    /// `None` for a user with no home folder.
    pub fn of_user() -> Option<Self> {
        let folders = directories::ProjectDirs::from("", "", "foldmap")?;
        Some(Self::at(folders.state_dir().unwrap_or(folders.data_local_dir())))
    }

    pub fn at(folder: &Path) -> Self {
        Self { folder: folder.to_owned() }
    }

    /// A private folder for files that another program needs for a while. Old ones are removed.
    pub fn scratch_folder(&self, name: &str) -> io::Result<PathBuf> {
        for file in self.files_in(name) {
            if is_older_than(&file, SCRATCH_LIFE) {
                let _ = fs::remove_file(file.path());
            }
        }
        self.subfolder(name)
    }

    /// A private folder inside, which is made if need be.
    pub(in crate::storage) fn subfolder(&self, name: &str) -> io::Result<PathBuf> {
        let path = self.folder.join(name);
        platform::create_private_folder(&path)?;
        Ok(path)
    }

    /// Nothing, for a subfolder that is missing or cannot be read.
    pub(in crate::storage) fn files_in(&self, subfolder: &str) -> Vec<fs::DirEntry> {
        match fs::read_dir(self.folder.join(subfolder)) {
            Ok(files) => files.flatten().collect(),
            Err(_) => Vec::new(),
        }
    }
}
