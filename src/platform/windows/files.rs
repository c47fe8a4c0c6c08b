//! Files: their names, who may read them, and putting one in another's place.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::windows::fs::FileExt;
use std::path::{Path, PathBuf};
use winsafe::co::REPLACEFILE;

/// Whether a file that is locked can still be read and renamed over.
pub const HAS_ADVISORY_LOCKS: bool = false;
/// Whether a file's state is kept under its name as stored, in whatever case it was typed.
pub const NAMES_STATE_IN_STORED_CASE: bool = true;

/// A new file takes its folder's access list, and the user's own folders are private.
pub fn private_file() -> OpenOptions {
    File::options()
}

pub fn create_private_folder(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

pub fn private_folder_in(parent: &Path) -> io::Result<tempfile::TempDir> {
    tempfile::Builder::new().prefix("foldmap-").tempdir_in(parent)
}

pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

/// Whether a name means just a file of that name. `C:x` is on another drive, `a:b` is a stream of
/// `a`, `a.` is `a`, `GIT~1` may be `.git`, and `nul.png` is a device.
pub fn is_ordinary_name(name: &OsStr) -> bool {
    let name = name.to_string_lossy().to_ascii_uppercase();
    let stem = name.split('.').next().unwrap_or_default().trim_end();
    let is_device = matches!(
        stem.as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | b"CONIN$"
            | b"CONOUT$"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    );
    !is_device && !name.contains(':') && !name.ends_with(['.', ' ']) && !name.starts_with("GIT~")
}

/// Fills `buffer` from an offset, while other threads may read other parts of the file.
pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    let mut filled = 0;
    while filled < buffer.len() {
        match file.seek_read(&mut buffer[filled..], offset + filled as u64)? {
            0 => return Err(ErrorKind::UnexpectedEof.into()),
            length => filled += length,
        }
    }
    Ok(())
}

/// The file must be open for writing.
pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all()
}

pub fn sync_folder(_: &Path) -> io::Result<()> {
    Ok(())
}

pub fn has_other_links(file: &File) -> bool {
    winapi_util::file::information(file).is_ok_and(|found| found.number_of_links() > 1)
}

/// A file's extension alone makes it a program.
pub fn is_executable(_: &Path) -> bool {
    false
}

/// The standard library does not give a file's number, so changes are told by size and time.
pub fn identity(_: &Metadata) -> (u64, u64) {
    (0, 0)
}

pub fn change_time(_: &Metadata) -> (i64, i64) {
    (0, 0)
}

/// [`replace_file`] does this.
pub fn copy_access(_old: &File, _new: &File) -> io::Result<()> {
    Ok(())
}

/// Unlike a rename, this keeps the old file's access list, streams and time of creation. Neither
/// file may be open. `ResourceBusy` means that the old one is as it was.
pub fn replace_file(new: &Path, old: &Path) -> io::Result<()> {
    let is_replaced = old.to_str().zip(new.to_str()).is_some_and(|(old, new)| {
        winsafe::ReplaceFile(old, new, None, REPLACEFILE::default()).is_ok()
    });
    if is_replaced {
        Ok(())
    } else if old.exists() {
        Err(ErrorKind::ResourceBusy.into())
    } else {
        // It failed between moving the old file away and moving the new one in.
        fs::rename(new, old)
    }
}

pub fn survive_size_limit() {}
