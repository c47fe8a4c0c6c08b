//! Which machine this is, whether a process of it still runs, and starting other programs.

use crate::platform::Process;
use std::ffi::OsStr;
use std::io;
use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::Command;
use winsafe::{HPROCESS, co};

pub const FALLBACK_EDITOR: &str = "notepad";
/// The exit code of a process that has none yet.
const STILL_ACTIVE: u32 = 259;

pub fn host_name() -> Vec<u8> {
    winsafe::GetComputerName().unwrap_or_default().into_bytes()
}

/// `None` if it cannot be told.
pub fn find_process(number: u32) -> Option<Process> {
    let access = co::PROCESS::QUERY_LIMITED_INFORMATION;
    let process = match HPROCESS::OpenProcess(access, false, number) {
        Err(co::ERROR::INVALID_PARAMETER) => return Some(Process::Gone),
        opened => opened.ok()?,
    };
    if process.GetExitCodeProcess().ok()? != STILL_ACTIVE {
        return Some(Process::Gone);
    }
    let (created, ..) = process.GetProcessTimes().ok()?;
    Some(Process::Running { started: created.into() })
}

/// The command that opens a link or a file.
pub fn opener(target: &OsStr) -> Command {
    // Outside quotes, Explorer takes what follows a comma or `=` for another thing to open.
    let quoted = format!("\"{}\"", target.to_string_lossy().replace('"', "%22"));
    let mut command = Command::new("explorer");
    command.raw_arg(quoted);
    command
}

/// Splits a command from the environment. A backslash is part of a path here, and no escape.
pub fn split_command(line: &str) -> Result<Vec<String>, shell_words::ParseError> {
    shell_words::split(&line.replace('\\', "\\\\"))
}

/// A program's path as git's shell takes it: `C:/bin/foldmap.exe`, not `\\?\C:\bin\foldmap.exe`.
pub fn path_for_shell(path: &Path) -> String {
    let path = path.to_string_lossy().replace('\\', "/").replacen("//?/UNC/", "//", 1);
    path.strip_prefix("//?/").unwrap_or(&path).to_owned()
}

/// The standard library knows only some of the ways in which a pipe ends.
pub fn is_broken_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
        || error.raw_os_error() == Some(co::ERROR::PIPE_NOT_CONNECTED.raw().cast_signed())
}
