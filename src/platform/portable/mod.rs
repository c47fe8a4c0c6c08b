//! What the standard library alone can do, for systems that are not Unix.

mod terminal_input;

pub use terminal_input::TerminalInput;

use super::Signal;
use std::fs::{File, Metadata, OpenOptions};
use std::io;
use std::path::Path;

pub const OPENER: &str = "explorer";
pub const FALLBACK_EDITOR: &str = "notepad";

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

pub fn private_temporary_folder() -> io::Result<tempfile::TempDir> {
    tempfile::tempdir()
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
