//! Which machine this is, whether a process of it still runs, and starting other programs.

pub use shell_words::split as split_command;

use crate::platform::Process;
use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};
use std::ffi::OsStr;
use std::io;
use std::path::Path;
use std::process::Command;

pub const FALLBACK_EDITOR: &str = "vi";
/// Where the start time is among the fields that follow the name in `/proc/PID/stat`.
const START_TIME_FIELD: usize = 19;

pub fn host_name() -> Vec<u8> {
    rustix::system::uname().nodename().to_bytes().to_owned()
}

/// `None` if it cannot be told.
pub fn find_process(number: u32) -> Option<Process> {
    let pid = Pid::from_raw(number.try_into().ok()?)?;
    if test_kill_process(pid) == Err(Errno::SRCH) {
        return Some(Process::Gone);
    }
    Some(listed_process(number).unwrap_or(Process::Running { started: 0 }))
}

/// Only Linux has this list.
fn listed_process(number: u32) -> Option<Process> {
    let status = std::fs::read_to_string(format!("/proc/{number}/stat")).ok()?;
    let (_, after_name) = status.rsplit_once(") ")?;
    let is_zombie = after_name.starts_with('Z');
    if is_zombie {
        return Some(Process::Gone);
    }
    let started = after_name.split(' ').nth(START_TIME_FIELD)?.parse().ok()?;
    Some(Process::Running { started })
}

/// The command that opens a link or a file.
pub fn opener(target: &OsStr) -> Command {
    let mut command = Command::new(if cfg!(target_os = "macos") { "open" } else { "xdg-open" });
    command.arg(target);
    command
}

pub fn path_for_shell(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

pub fn is_broken_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
