//! Times a full-screen program from outside, through a 120x40 pseudo-terminal.

use anyhow::{Context, Result};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

/// A repaint is over when nothing has come for this long.
const QUIET: Duration = Duration::from_millis(20);
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Program {
    child: Box<dyn Child + Send + Sync>,
    _master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<(Instant, Vec<u8>)>,
    _home: tempfile::TempDir,
}

impl Program {
    /// Also returns the seconds until the first frame.
    pub fn start(command: &[&str], file: &Path) -> Result<(Self, f64)> {
        let (pair, home) = (
            native_pty_system().openpty(PtySize { rows: 40, cols: 120, ..PtySize::default() })?,
            tempfile::tempdir()?,
        );
        let mut builder = CommandBuilder::from_argv(
            command.iter().map(Into::into).chain([file.into()]).collect(),
        );
        builder.env_clear();
        for (name, value) in
            [("PATH", &*std::env::var("PATH")?), ("TERM", "xterm-256color"), ("LANG", "C.UTF-8")]
        {
            builder.env(name, value);
        }
        builder.env("HOME", home.path());
        let ((sender, output), mut reader) = (channel(), pair.master.try_clone_reader()?);
        std::thread::spawn(move || {
            let mut buffer = [0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send((Instant::now(), buffer[..length].to_vec()));
            }
        });
        let (child, start) = (pair.slave.spawn_command(builder)?, Instant::now());
        let mut program = Self {
            child,
            keyboard: pair.master.take_writer()?,
            _master: pair.master,
            output,
            _home: home,
        };
        let drawn = program.wait_for("Atlas")?;
        program.drain(QUIET * 10);
        Ok((program, (drawn - start).as_secs_f64()))
    }

    fn wait_for(&mut self, text: &str) -> Result<Instant> {
        let mut seen = Vec::new();
        loop {
            let (time, bytes) = self
                .output
                .recv_timeout(PATIENCE)
                .with_context(|| format!("{text:?} was never drawn"))?;
            seen.extend(bytes);
            if seen.windows(text.len()).any(|window| window == text.as_bytes()) {
                return Ok(time);
            }
        }
    }

    /// The bytes of one burst of output, and when its last came.
    pub fn drain(&mut self, patience: Duration) -> (usize, Option<Instant>) {
        let burst = std::iter::successors(self.output.recv_timeout(patience).ok(), |_| {
            self.output.recv_timeout(QUIET).ok()
        });
        burst.fold((0, None), |(size, _), (time, bytes)| (size + bytes.len(), Some(time)))
    }

    /// Seconds to the end of the repaint, and its bytes.
    pub fn press(&mut self, key: &str) -> Result<(f64, usize)> {
        let sent = Instant::now();
        self.keyboard.write_all(key.as_bytes())?;
        let (size, last) = self.drain(PATIENCE);
        Ok((
            (last.with_context(|| format!("no repaint after {key:?}"))? - sent).as_secs_f64(),
            size,
        ))
    }

    /// Seconds from typing `keys` until `text` is drawn.
    pub fn time_until(&mut self, keys: &str, text: &str) -> Result<f64> {
        let sent = Instant::now();
        self.keyboard.write_all(keys.as_bytes())?;
        let seconds = (self.wait_for(text)? - sent).as_secs_f64();
        self.drain(QUIET * 5);
        Ok(seconds)
    }

    pub fn peak_bytes(&self) -> Option<f64> {
        peak_bytes(self.child.process_id()?)
    }

    /// In ticks of 10 ms.
    pub fn processor_time(&self) -> Option<u64> {
        let status =
            std::fs::read_to_string(format!("/proc/{}/stat", self.child.process_id()?)).ok()?;
        status
            .rsplit_once(')')?
            .1
            .split_whitespace()
            .skip(11)
            .take(2)
            .map(|ticks| ticks.parse::<u64>().ok())
            .sum()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Only Linux tells.
pub fn peak_bytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0)
}
