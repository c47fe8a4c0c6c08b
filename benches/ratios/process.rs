//! Running a command to its end, and what Linux tells of a process. Elsewhere those figures are
//! missing.

use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// In `/proc/PID/stat`, counted from the end of the command's name. System time comes next.
const USER_TIME_FIELD: usize = 11;
const TICK: Duration = Duration::from_millis(10);

pub struct Run {
    pub seconds: f64,
    /// NaN if it is not known.
    pub peak_bytes: f64,
}

/// The binary to measure: `$FOLDMAP_BINARY`, such as one from an archive, or else this build's.
pub fn foldmap() -> String {
    std::env::var("FOLDMAP_BINARY").unwrap_or_else(|_| env!("CARGO_BIN_EXE_foldmap").into())
}

/// Runs a command in `folder`, with that as its home. `UNIQUE` stands for a new word each time.
pub fn run(folder: &Path, program: &str, arguments: &str) -> Result<Run> {
    let arguments = arguments.replace("UNIQUE", &fastrand::u64(..).to_string());
    let mut command = Command::new(program);
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .env("HOME", folder)
        .env_remove("XDG_STATE_HOME")
        .stderr(Stdio::null());
    // grep stops at the first match if it sees that its output is thrown away.
    command.stdout(if program == "grep" { Stdio::piped() } else { Stdio::null() });
    let mut peak = f64::NAN;
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {program}"))?;
    while child.try_wait()?.is_none() {
        peak = peak_bytes(child.id()).unwrap_or(peak);
        std::thread::sleep(Duration::from_micros(500));
    }
    ensure!(matches!(child.wait()?.code(), Some(0 | 1)), "{program} {arguments} failed");
    Ok(Run { seconds: start.elapsed().as_secs_f64(), peak_bytes: peak })
}

pub fn peak_bytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = peak.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0)
}

pub fn processor_time(process: u32) -> Option<Duration> {
    let status = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let (_, after_name) = status.rsplit_once(')')?;
    let mut fields = after_name.split_whitespace().skip(USER_TIME_FIELD);
    let user_ticks: u32 = fields.next()?.parse().ok()?;
    let system_ticks: u32 = fields.next()?.parse().ok()?;
    Some(TICK * (user_ticks + system_ticks))
}
