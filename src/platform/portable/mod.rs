//! What the standard library alone can do, for systems that are not Unix.

mod terminal_input;

pub use terminal_input::TerminalInput;

use super::{Process, Signal};
use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

pub const OPENER: &str = "explorer";
pub const FALLBACK_EDITOR: &str = "notepad";
pub const HAS_ADVISORY_LOCKS: bool = false;

pub fn has_utf8_locale() -> bool {
    true
}

pub fn is_output_piped() -> bool {
    !io::IsTerminal::is_terminal(&io::stdout())
}

pub fn private_file() -> OpenOptions {
    File::options()
}

pub fn create_private_folder(path: &Path) -> io::Result<()> {
    std::fs::create_dir_all(path)
}

pub fn private_folder_in(parent: &Path) -> io::Result<tempfile::TempDir> {
    tempfile::Builder::new().prefix("foldmap-").tempdir_in(parent)
}

pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

pub fn host_name() -> Vec<u8> {
    std::env::var_os("COMPUTERNAME").unwrap_or_default().into_encoded_bytes()
}

pub fn find_process(number: u32) -> Option<Process> {
    (number == std::process::id()).then_some(Process::Running { started: 0 })
}

pub fn read_at(mut file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    static POSITION: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _held = POSITION.lock();
    io::Seek::seek(&mut file, io::SeekFrom::Start(offset))?;
    io::Read::read_exact(&mut file, buffer)
}

pub fn sync_folder(_: &Path) -> io::Result<()> {
    Ok(())
}

pub fn has_other_links(_: &Metadata) -> bool {
    false
}

pub fn is_executable(_: &Path) -> bool {
    false
}

pub fn identity(_: &Metadata) -> (u64, u64) {
    (0, 0)
}

pub fn change_time(_: &Metadata) -> (i64, i64) {
    (0, 0)
}

pub fn copy_access(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}

pub fn survive_size_limit() {}

pub fn watch_signals(_: impl Fn(Signal) + Clone + Send + 'static) -> io::Result<()> {
    Ok(())
}

pub fn suspend() -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
