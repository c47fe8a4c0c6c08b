//! Times a full-screen program from outside, through a 120x40 pseudo-terminal.

use crate::measure::median;
use crate::process;
use anyhow::{Context, Result};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

/// A repaint is over when nothing has come for this long.
const QUIET: Duration = Duration::from_millis(20);
const TIMEOUT: Duration = Duration::from_secs(60);
const VIM: [&str; 9] =
    ["vim", "-u", "NONE", "-N", "-n", "-i", "NONE", "--cmd", "set cursorline ruler"];

pub struct Program {
    /// The seconds from its start until its first frame.
    pub first_frame: f64,
    child: Box<dyn Child + Send + Sync>,
    _master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Chunk>,
    _home: tempfile::TempDir,
}

struct Chunk {
    arrived: Instant,
    bytes: Vec<u8>,
}

/// Output without a pause in it.
pub struct Burst {
    pub ended: Instant,
    pub bytes: usize,
}

/// The answer to a key.
pub struct Repaint {
    pub seconds: f64,
    pub bytes: usize,
}

impl Repaint {
    pub fn usual_seconds(keys: &[Self]) -> f64 {
        median(keys.iter().map(|key| key.seconds))
    }

    pub fn mean_bytes(keys: &[Self]) -> f64 {
        keys.iter().map(|key| key.bytes as f64).sum::<f64>() / keys.len() as f64
    }
}

impl Program {
    pub fn start_vim(file: &Path) -> Result<Self> {
        Self::start(&VIM, file, "<node")
    }

    /// Its first frame is the one that draws `awaited`.
    pub fn start(command: &[&str], file: &Path, awaited: &str) -> Result<Self> {
        let pty =
            native_pty_system().openpty(PtySize { rows: 40, cols: 120, ..PtySize::default() })?;
        let home = tempfile::tempdir()?;
        let mut builder = CommandBuilder::from_argv(command.iter().map(Into::into).collect());
        // The program starts in its home folder, not in ours.
        builder.arg(std::path::absolute(file)?);
        builder.env_clear();
        builder.env("PATH", std::env::var("PATH")?);
        builder.env("TERM", "xterm-256color");
        builder.env("LANG", "C.UTF-8");
        builder.env("HOME", home.path());
        let output = read_in_background(pty.master.try_clone_reader()?);
        let child = pty.slave.spawn_command(builder)?;
        let start = Instant::now();
        let mut program = Self {
            first_frame: f64::NAN,
            child,
            keyboard: pty.master.take_writer()?,
            _master: pty.master,
            output,
            _home: home,
        };
        program.first_frame = (program.wait_for(awaited)? - start).as_secs_f64();
        program.read_burst(QUIET * 10);
        Ok(program)
    }

    fn wait_for(&mut self, text: &str) -> Result<Instant> {
        let mut seen = Vec::new();
        loop {
            let chunk = self.output.recv_timeout(TIMEOUT);
            let chunk = chunk.with_context(|| format!("{text:?} was never drawn"))?;
            seen.extend(chunk.bytes);
            if seen.windows(text.len()).any(|window| window == text.as_bytes()) {
                return Ok(chunk.arrived);
            }
        }
    }

    /// `None` if no output starts within the timeout.
    pub fn read_burst(&mut self, timeout: Duration) -> Option<Burst> {
        let first = self.output.recv_timeout(timeout).ok()?;
        let mut burst = Burst { ended: first.arrived, bytes: first.bytes.len() };
        while let Ok(chunk) = self.output.recv_timeout(QUIET) {
            burst.ended = chunk.arrived;
            burst.bytes += chunk.bytes.len();
        }
        Some(burst)
    }

    pub fn press(&mut self, key: &str) -> Result<Repaint> {
        self.press_within(key, TIMEOUT).with_context(|| format!("no repaint after {key:?}"))
    }

    /// `None` for a key that changes nothing on the screen.
    pub fn try_press(&mut self, key: &str) -> Option<Repaint> {
        self.press_within(key, Duration::from_secs(1))
    }

    fn press_within(&mut self, key: &str, timeout: Duration) -> Option<Repaint> {
        let sent = Instant::now();
        self.keyboard.write_all(key.as_bytes()).ok()?;
        let burst = self.read_burst(timeout)?;
        Some(Repaint { seconds: (burst.ended - sent).as_secs_f64(), bytes: burst.bytes })
    }

    /// For keys that are not measured.
    pub fn press_all(&mut self, keys: &str) {
        for key in keys.chars() {
            self.try_press(&key.to_string());
        }
    }

    /// Seconds from typing `keys` until `text` is drawn.
    pub fn time_until(&mut self, keys: &str, text: &str) -> Result<f64> {
        let sent = Instant::now();
        self.keyboard.write_all(keys.as_bytes())?;
        let seconds = (self.wait_for(text)? - sent).as_secs_f64();
        self.read_burst(QUIET * 5);
        Ok(seconds)
    }

    pub fn peak_bytes(&self) -> Option<f64> {
        process::peak_bytes(self.child.process_id()?)
    }

    pub fn processor_time(&self) -> Option<Duration> {
        process::processor_time(self.child.process_id()?)
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A thread of its own notes when each chunk arrives.
fn read_in_background(mut reader: Box<dyn Read + Send>) -> Receiver<Chunk> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut buffer = [0; 1 << 16];
        while let Ok(length @ 1..) = reader.read(&mut buffer) {
            let _ =
                sender.send(Chunk { arrived: Instant::now(), bytes: buffer[..length].to_vec() });
        }
    });
    receiver
}
