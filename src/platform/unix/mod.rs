//! Linux, macOS and the BSDs.

mod access;
mod process;
mod terminal_input;

pub use access::copy_access;
pub use process::{find_process, host_name};
pub use terminal_input::TerminalInput;

use super::Signal;
use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH, SIGXFSZ};
use std::fs::{DirBuilder, File, Metadata, OpenOptions};
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

/// The program that opens a link or a file, given as its only argument.
pub const OPENER: &str = if cfg!(target_os = "macos") { "open" } else { "xdg-open" };
pub const FALLBACK_EDITOR: &str = "vi";
/// Whether a file that is locked can still be read and renamed over.
pub const HAS_ADVISORY_LOCKS: bool = true;

pub fn has_utf8_locale() -> bool {
    let set =
        ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(|name| std::env::var(name).ok());
    let locale = set.into_iter().find(|locale| !locale.is_empty()).unwrap_or_default();
    locale.to_ascii_lowercase().replace('-', "").contains("utf8")
}

/// Whether another program reads standard output. Some shells join programs by sockets.
pub fn is_output_piped() -> bool {
    use rustix::fs::{FileType, fstat};
    let kind = fstat(io::stdout()).map(|found| FileType::from_raw_mode(found.st_mode));
    matches!(kind, Ok(FileType::Fifo | FileType::Socket))
}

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

pub fn sync_folder(path: &Path) -> io::Result<()> {
    File::open(path)?.sync_all()
}

pub fn has_other_links(metadata: &Metadata) -> bool {
    metadata.nlink() > 1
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
    let _ = signal_hook::flag::register(
        SIGXFSZ,
        std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)),
    );
}

/// Reports signals, and the loss of the terminal, from threads of their own.
pub fn watch_signals(report: impl Fn(Signal) + Clone + Send + 'static) -> io::Result<()> {
    let mut signals =
        signal_hook::iterator::Signals::new([SIGHUP, SIGTERM, SIGINT, SIGQUIT, SIGCONT, SIGWINCH])?;
    let report_hangup = report.clone();
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            report(match signal {
                SIGCONT => Signal::Resumed,
                SIGINT => Signal::Interrupt,
                SIGWINCH => Signal::Resized,
                _ => Signal::Stop,
            });
        }
    })?;
    // Only a session's foreground is sent SIGHUP, so the terminal itself is watched too.
    std::thread::Builder::new().spawn(move || {
        let terminal = io::stdout();
        let mut watched = [PollFd::new(&terminal, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
            report_hangup(Signal::Stop);
        }
    })?;
    Ok(())
}

/// Stops the job until the shell continues it.
pub fn suspend() -> io::Result<()> {
    Ok(rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?)
}
