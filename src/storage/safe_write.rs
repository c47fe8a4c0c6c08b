//! Replacing a file so that its path holds the whole old or the whole new one at every instant.

use super::{At, Error, Fault, State, is_standard_stream};
use crate::platform;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub(super) const TEMPORARY_SUFFIX: &str = ".foldmap-tmp";
const MOST_LINKS: usize = 40;
const LOCK_PATIENCE: Duration = Duration::from_secs(30);
/// A temporary file this old was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);

/// The absolute path that a chain of symbolic links ends at, whether or not a file is there.
pub fn resolve(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = path.with_file_name("").join(target);
    }
    let within = path
        .parent()
        .zip(path.file_name())
        .and_then(|(folder, name)| Some(folder.canonicalize().ok()?.join(name)));
    within.unwrap_or(path)
}

/// Held from reading a file to replacing it, so that writers who take it lose no update.
pub struct Lock {
    _held: Option<File>,
}

impl Lock {
    /// Where there is no file, or the file system has no locks, nothing is held.
    pub fn acquire(path: &Path) -> Result<Self, Error> {
        let deadline = Instant::now() + LOCK_PATIENCE;
        while Instant::now() < deadline {
            let is_lockable =
                fs::metadata(path).is_ok_and(|found| found.is_file() || found.is_dir());
            let Some(file) = is_lockable.then(|| File::open(path).ok()).flatten() else {
                return Ok(Self { _held: None });
            };
            let identity = |metadata: io::Result<fs::Metadata>| {
                metadata.ok().map(|found| platform::identity(&found))
            };
            match file.try_lock() {
                // Whoever held it may have put another file in its place.
                Ok(()) if identity(file.metadata()) == identity(fs::metadata(path)) => {
                    return Ok(Self { _held: Some(file) });
                }
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => {
                    std::thread::sleep(Duration::from_millis(fastrand::u64(1..8)))
                }
                Err(TryLockError::Error(_)) => return Ok(Self { _held: None }),
            }
        }
        Err(Fault::Busy).at(path)
    }
}

/// Writes a file safely, or for `-` standard output.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    replace(path, &[bytes], None).at(path)
}

fn write_chunks(out: impl Write, chunks: &[&[u8]]) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    chunks.iter().try_for_each(|chunk| out.write_all(chunk))?;
    out.flush()
}

/// With `versions`, the old file is kept there.
pub(super) fn replace(
    path: &Path,
    chunks: &[&[u8]],
    versions: Option<&State>,
) -> Result<(), Fault> {
    if is_standard_stream(path) {
        return Ok(write_chunks(io::stdout(), chunks)?);
    }
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return Ok(write_chunks(File::options().write(true).open(path)?, chunks)?);
    }
    let path = resolve(path);
    let old = match File::options().read(true).write(true).open(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) if error.kind() == ErrorKind::PermissionDenied && path.exists() => {
            return Err(Fault::ReadOnly);
        }
        opened => Some(opened?),
    };
    let Some(old) = old else { return Ok(Temporary::beside(&path, None)?.fill(chunks)?.rename()?) };
    let metadata = old.metadata()?;
    if metadata.permissions().readonly() {
        return Err(Fault::ReadOnly);
    }
    if platform::has_other_links(&metadata) {
        return overwrite(&path, old, chunks, versions);
    }
    let temporary = match Temporary::beside(&path, Some(&old)) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            return overwrite(&path, old, chunks, versions);
        }
        made => made?,
    };
    let filled = std::thread::scope(|scope| {
        // Old versions are a courtesy: a save goes ahead without one.
        let _ = versions.map(|state| {
            std::thread::Builder::new().spawn_scoped(scope, || state.keep_version(&path))
        });
        temporary.fill(chunks)
    });
    match filled?.rename() {
        // A file that is mounted on its own, as in a container, cannot be renamed over.
        Err(error)
            if matches!(error.kind(), ErrorKind::ResourceBusy | ErrorKind::PermissionDenied) =>
        {
            overwrite(&path, old, chunks, None)
        }
        renamed => Ok(renamed?),
    }
}

/// A sibling of `target` that is removed again unless it is renamed.
struct Temporary<'a> {
    file: File,
    path: PathBuf,
    target: &'a Path,
}

impl<'a> Temporary<'a> {
    fn beside(target: &'a Path, like: Option<&File>) -> io::Result<Self> {
        let path = target.with_file_name(format!(".{:016x}{TEMPORARY_SUFFIX}", fastrand::u64(..)));
        let mut options = if like.is_some() { platform::private_file() } else { File::options() };
        let temporary =
            Self { file: options.write(true).create_new(true).open(&path)?, path, target };
        like.map_or(Ok(()), |old| platform::copy_access(old, &temporary.file))?;
        Ok(temporary)
    }

    fn fill(self, chunks: &[&[u8]]) -> io::Result<Self> {
        write_chunks(&self.file, chunks)?;
        self.file.sync_all().map(|()| self)
    }

    fn rename(self) -> io::Result<()> {
        fs::rename(&self.path, self.target)?;
        let folder = self.target.with_file_name("");
        // The new file is in place by now, and some file systems cannot sync a folder.
        let _ = platform::sync_folder(&folder);
        sweep(&folder);
        Ok(())
    }
}

impl Drop for Temporary<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

fn sweep(folder: &Path) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(10_000);
    for entry in
        entries.filter(|entry| entry.file_name().to_string_lossy().ends_with(TEMPORARY_SUFFIX))
    {
        let age = entry
            .metadata()
            .and_then(|found| found.modified())
            .ok()
            .and_then(|time| time.elapsed().ok());
        if age.is_some_and(|age| age > ABANDONED_AFTER) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// For a file that cannot be renamed over. A synced backup comes first, and is put back if the
/// write fails.
fn overwrite(
    path: &Path,
    mut file: File,
    chunks: &[&[u8]],
    versions: Option<&State>,
) -> Result<(), Fault> {
    let kept = versions.and_then(|state| state.keep_version(path).ok().flatten());
    let spare = kept
        .is_none()
        .then(|| tempfile::Builder::new().prefix("foldmap-backup-").tempfile())
        .transpose()?;
    if let Some(spare) = &spare {
        io::copy(&mut &file, &mut spare.as_file())?;
    }
    let backup = kept.or(spare.as_ref().map(|spare| spare.path().to_owned())).unwrap_or_default();
    File::open(&backup)?.sync_all()?;
    let finish = |file: &mut File, written: io::Result<()>| {
        written?;
        let length = file.stream_position()?;
        file.set_len(length)?;
        file.sync_all()
    };
    let written = file.rewind().and_then(|()| write_chunks(&file, chunks));
    let Err(error) = finish(&mut file, written) else { return Ok(()) };
    let restored =
        file.seek(SeekFrom::Start(0)).and_then(|_| io::copy(&mut File::open(&backup)?, &mut file));
    if finish(&mut file, restored.map(drop)).is_ok() {
        return Err(error.into());
    }
    let _ = spare.map(tempfile::NamedTempFile::keep);
    Err(Fault::HalfWritten(error, backup))
}
