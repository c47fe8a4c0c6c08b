//! Linux, macOS and the BSDs.

mod access;
mod process;
#[cfg(feature = "cli")]
mod terminal;
#[cfg(feature = "cli")]
mod terminal_input;

pub use access::copy_access;
pub use process::*;
#[cfg(feature = "cli")]
pub use terminal::*;
#[cfg(feature = "cli")]
pub use terminal_input::TerminalInput;

use rustix::io::Errno;
use signal_hook::consts::SIGXFSZ;
use std::ffi::OsStr;
use std::fs::{DirBuilder, File, Metadata, OpenOptions};
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

/// Whether a file that is locked can still be read and renamed over.
pub const HAS_ADVISORY_LOCKS: bool = true;
/// Whether a file's state is kept under its name as stored, in whatever case it was typed. macOS
/// ignores case too, but recovery files that are already there go by the name as typed.
pub const NAMES_STATE_IN_STORED_CASE: bool = false;

/// Options for a file that only its owner can read.
pub fn private_file() -> OpenOptions {
    let mut options = File::options();
    options.mode(0o600);
    options
}

pub fn create_private_folder(path: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(path)
}

pub fn private_folder_in(parent: &Path) -> io::Result<tempfile::TempDir> {
    tempfile::Builder::new()
        .prefix("foldmap-")
        .permissions(PermissionsExt::from_mode(0o700))
        .tempdir_in(parent)
}

/// The path whose `as_encoded_bytes` these are.
pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    std::ffi::OsString::from_vec(bytes).into()
}

/// Fills `buffer` from an offset, while other threads may read other parts of the file.
pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    file.read_exact_at(buffer, offset)
}

/// Whether a name means just a file of that name.
pub fn is_ordinary_name(_: &OsStr) -> bool {
    true
}

/// Gets a file as near to the disk as its file system can. On macOS `sync_all` also empties the
/// drive's cache, which a network share refuses.
pub fn sync(file: &File) -> io::Result<()> {
    let synced = match file.sync_all() {
        Err(error) if is_unsupported(&error) => rustix::fs::fsync(file).map_err(io::Error::from),
        synced => synced,
    };
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    let refusals = [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOTTY, Errno::INVAL];
    Errno::from_io_error(error).is_some_and(|number| refusals.contains(&number))
}

pub fn sync_folder(path: &Path) -> io::Result<()> {
    sync(&File::open(path)?)
}

pub fn replace_file(new: &Path, old: &Path) -> io::Result<()> {
    std::fs::rename(new, old)
}

pub fn has_other_links(file: &File) -> bool {
    file.metadata().is_ok_and(|found| found.nlink() > 1)
}

pub fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| found.is_file() && found.mode() & 0o111 != 0)
}

/// Differs between two files, and between a file and the one that replaced it.
pub fn identity(metadata: &Metadata) -> (u64, u64) {
    (metadata.dev(), metadata.ino())
}

/// Moves on at any write, even one after which the modification time is put back.
pub fn change_time(metadata: &Metadata) -> (i64, i64) {
    (metadata.ctime(), metadata.ctime_nsec())
}

/// Makes a write past `ulimit -f` fail instead of killing the process.
pub fn survive_size_limit() {
    // Any handler will do, so nothing reads the flag.
    let _ = signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_synced_at_all_is_no_error() {
        let (_reader, writer) = io::pipe().unwrap();
        let pipe = File::from(std::os::fd::OwnedFd::from(writer));
        assert!(pipe.sync_all().is_err());
        assert!(sync(&pipe).is_ok());
    }

    #[test]
    fn a_failing_or_full_disk_is_one() {
        assert!(!is_unsupported(&Errno::IO.into()) && !is_unsupported(&Errno::NOSPC.into()));
    }
}
