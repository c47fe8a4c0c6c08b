//! Replacing a file so that its path holds the whole old or the whole new one at every instant.
//!
//! The new bytes go to a temporary file beside the old one, which is then renamed over it. Where
//! that would break a hard link or change the owner, the file is backed up and written in place.

use super::error::{At, Error, Fault};
use super::paths::{is_older_than, is_standard_stream, resolve};
use crate::{parallel, platform};
use std::fs::{self, DirEntry, File};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::{NamedTempFile, TempPath};

pub const TEMPORARY_SUFFIX: &str = ".foldmap-tmp";
/// A temporary file this old was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);
/// How many files of a folder are looked at for abandoned ones, so that a save stays quick.
const MOST_FILES_TO_SWEEP: usize = 10_000;

/// Copies the file that is about to be replaced, if it is to be kept, and returns where to.
pub type KeepOld<'a> = Option<&'a (dyn Fn() -> Option<PathBuf> + Sync)>;

/// Writes a file safely, or for `-` standard output.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, &[bytes], None).at(path)
}

pub fn replace(path: &Path, chunks: &[&[u8]], keep_old: KeepOld) -> Result<(), Fault> {
    if is_standard_stream(path) {
        return Ok(write_chunks(io::stdout(), chunks)?);
    }
    let is_pipe_or_device = fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
    if is_pipe_or_device {
        return Ok(write_chunks(File::options().write(true).open(path)?, chunks)?);
    }
    let path = resolve(path);
    match open_to_rewrite(&path) {
        Ok(old) => replace_existing(&path, old, chunks, keep_old),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let temporary = Temporary::beside(&path, File::options())?;
            temporary.fill(chunks)?;
            Ok(temporary.put_in_place(|from, to| fs::rename(from, to))?)
        }
        Err(error) if error.kind() == ErrorKind::PermissionDenied && path.exists() => {
            Err(Fault::ReadOnly)
        }
        Err(error) => Err(error.into()),
    }
}

fn open_to_rewrite(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).open(path)
}

fn replace_existing(
    path: &Path,
    old: File,
    chunks: &[&[u8]],
    keep_old: KeepOld,
) -> Result<(), Fault> {
    let metadata = old.metadata()?;
    if metadata.permissions().readonly() {
        return Err(Fault::ReadOnly);
    }
    if platform::has_other_links(&old) {
        return overwrite_in_place(old, chunks, keep_old);
    }
    let temporary = match Temporary::with_access_of(&old, path) {
        // The folder is not ours to write in, or the owner is not ours to give.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            return overwrite_in_place(old, chunks, keep_old);
        }
        created => created?,
    };
    let keep = || keep_old.and_then(|keep| keep());
    // A save goes ahead without a version of the old file.
    let (filled, _) = parallel::both(metadata.len() as usize, || temporary.fill(chunks), keep);
    filled?;
    drop(old);
    match temporary.put_in_place(platform::replace_file) {
        // A file that is mounted on its own, as in a container, cannot be renamed over. Nor can
        // one that another Windows program has open.
        Err(error)
            if matches!(error.kind(), ErrorKind::ResourceBusy | ErrorKind::PermissionDenied) =>
        {
            overwrite_in_place(open_to_rewrite(path)?, chunks, keep_old)
        }
        renamed => Ok(renamed?),
    }
}

fn write_chunks(out: impl Write, chunks: &[&[u8]]) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    for chunk in chunks {
        out.write_all(chunk)?;
    }
    out.flush()
}

/// A sibling of `target` that is removed again unless it is renamed.
struct Temporary<'a> {
    file: File,
    path: TempPath,
    target: &'a Path,
}

impl<'a> Temporary<'a> {
    fn beside(target: &'a Path, mut options: fs::OpenOptions) -> io::Result<Self> {
        let path = target.with_file_name(format!(".{:016x}{TEMPORARY_SUFFIX}", fastrand::u64(..)));
        let file = options.write(true).create_new(true).open(&path)?;
        Ok(Self { file, path: TempPath::try_from_path(path)?, target })
    }

    /// It starts private, so that it is never open to more people than `old` is.
    fn with_access_of(old: &File, target: &'a Path) -> io::Result<Self> {
        let temporary = Self::beside(target, platform::private_file())?;
        platform::copy_access(old, &temporary.file)?;
        Ok(temporary)
    }

    fn fill(&self, chunks: &[&[u8]]) -> io::Result<()> {
        write_chunks(&self.file, chunks)?;
        #[cfg(test)]
        super::testing::check_room(&self.path)?;
        platform::sync(&self.file)
    }

    fn put_in_place(self, rename: fn(&Path, &Path) -> io::Result<()>) -> io::Result<()> {
        // Windows replaces a file only with one that is closed.
        drop(self.file);
        rename(&self.path, self.target)?;
        let folder = self.target.with_file_name("");
        // The new file is in place by now, and some file systems cannot sync a folder.
        let _ = platform::sync_folder(&folder);
        remove_abandoned_files(&folder);
        Ok(())
    }
}

fn remove_abandoned_files(folder: &Path) {
    let Ok(files) = fs::read_dir(folder) else { return };
    for file in files.flatten().take(MOST_FILES_TO_SWEEP) {
        if is_abandoned(&file) {
            let _ = fs::remove_file(file.path());
        }
    }
}

fn is_abandoned(file: &DirEntry) -> bool {
    file.file_name().to_string_lossy().ends_with(TEMPORARY_SUFFIX)
        && is_older_than(file, ABANDONED_AFTER)
}

/// A synced backup comes first, and is put back if the write fails.
fn overwrite_in_place(file: File, chunks: &[&[u8]], keep_old: KeepOld) -> Result<(), Fault> {
    let backup = Backup::of(&file, keep_old)?;
    let Err(cause) = rewrite(&file, |file| write_chunks(file, chunks)) else { return Ok(()) };
    let restore = |mut file: &File| io::copy(&mut File::open(backup.path())?, &mut file).map(drop);
    match rewrite(&file, restore) {
        Ok(()) => Err(cause.into()),
        Err(_) => Err(Fault::HalfWritten { cause, backup: backup.keep() }),
    }
}

/// Writes a file from its start, and only then cuts off what is left of the old content.
fn rewrite(mut file: &File, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    file.rewind()?;
    write(file)?;
    let length = file.stream_position()?;
    file.set_len(length)?;
    platform::sync(file)
}

/// A copy of a file that is about to be written in place.
enum Backup {
    /// Among the versions, where it stays.
    Version(PathBuf),
    /// Removed when dropped.
    Temporary(NamedTempFile),
}

impl Backup {
    fn of(mut file: &File, keep_old: KeepOld) -> io::Result<Self> {
        let backup = match keep_old.and_then(|keep| keep()) {
            Some(version) => Self::Version(version),
            None => {
                let mut copy = tempfile::Builder::new().prefix("foldmap-backup-").tempfile()?;
                io::copy(&mut file, copy.as_file_mut())?;
                Self::Temporary(copy)
            }
        };
        platform::sync(&open_to_rewrite(backup.path())?)?;
        Ok(backup)
    }

    fn path(&self) -> &Path {
        match self {
            Self::Version(path) => path,
            Self::Temporary(file) => file.path(),
        }
    }

    fn keep(self) -> PathBuf {
        let path = self.path().to_owned();
        if let Self::Temporary(file) = self {
            let _ = file.keep();
        }
        path
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::time::SystemTime;

    /// A folder that holds `a.mm`, and that file's path.
    fn folder_with_file() -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.mm");
        fs::write(&path, "the old content").unwrap();
        (folder, path)
    }

    fn read(path: &Path) -> String {
        fs::read_to_string(path).unwrap()
    }

    #[test]
    fn a_reader_that_has_the_file_open_keeps_the_whole_old_content() {
        let (folder, path) = folder_with_file();
        let reader = File::open(&path).unwrap();
        replace(&path, &[b"ne", b"w"], None).unwrap();
        assert_eq!(io::read_to_string(reader).unwrap(), "the old content");
        assert_eq!(read(&path), "new");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn a_chain_of_symbolic_links_is_followed_and_kept() {
        let (folder, path) = folder_with_file();
        let inner = folder.path().join("links/inner.mm");
        let outer = folder.path().join("outer.mm");
        fs::create_dir(folder.path().join("links")).unwrap();
        symlink("../a.mm", &inner).unwrap();
        symlink("links/inner.mm", &outer).unwrap();
        write_file(&outer, b"new").unwrap();
        assert_eq!(read(&path), "new");
        assert!(inner.is_symlink() && outer.is_symlink());
    }

    #[test]
    fn a_link_to_nothing_gets_its_file() {
        let (folder, _) = folder_with_file();
        let link = folder.path().join("link.mm");
        symlink("missing.mm", &link).unwrap();
        write_file(&link, b"new").unwrap();
        assert_eq!(read(&folder.path().join("missing.mm")), "new");
        assert!(link.is_symlink());
    }

    #[test]
    fn a_link_to_itself_is_an_error_and_is_left_alone() {
        let (folder, _) = folder_with_file();
        let link = folder.path().join("loop.mm");
        symlink("loop.mm", &link).unwrap();
        assert!(write_file(&link, b"new").is_err());
        assert!(link.is_symlink());
    }

    #[test]
    fn every_hard_link_gets_the_new_content() {
        let (folder, path) = folder_with_file();
        let other = folder.path().join("other.mm");
        fs::hard_link(&path, &other).unwrap();
        replace(&path, &[b"short"], None).unwrap();
        assert_eq!(read(&other), "short");
    }

    #[test]
    fn a_read_only_file_is_refused() {
        let (_folder, path) = folder_with_file();
        fs::set_permissions(&path, PermissionsExt::from_mode(0o444)).unwrap();
        assert!(matches!(replace(&path, &[b"new"], None), Err(Fault::ReadOnly)));
        assert_eq!(read(&path), "the old content");
    }

    #[test]
    fn a_save_removes_abandoned_temporary_files_and_no_others() {
        let (folder, path) = folder_with_file();
        let file_of_age = |name: &str, age: Duration| {
            let path = folder.path().join(name);
            File::create(&path).unwrap().set_modified(SystemTime::now() - age).unwrap();
            path
        };
        let abandoned = file_of_age(".1.foldmap-tmp", 2 * ABANDONED_AFTER);
        let in_use = file_of_age(".2.foldmap-tmp", Duration::ZERO);
        let unrelated = file_of_age("notes.tmp", 2 * ABANDONED_AFTER);
        write_file(&path, b"new").unwrap();
        assert!(!abandoned.exists());
        assert!(in_use.exists() && unrelated.exists());
    }
}
