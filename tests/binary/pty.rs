//! A program on a pseudo-terminal, with an emulator to read its screen.

use crate::Sandbox;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    emulator: Arc<Mutex<vt100::Parser>>,
    received: Arc<Mutex<Vec<u8>>>,
}

/// Waits for something that must happen. The limit is only there to end a test that hangs.
#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool, failure: impl FnOnce() -> String) {
    let limit = Instant::now() + Duration::from_secs(30);
    while !holds() {
        if Instant::now() > limit {
            panic!("{}", failure());
        }
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn size(cells: u16) -> std::num::NonZeroU16 {
    cells.try_into().unwrap()
}

impl Terminal {
    pub fn start(sandbox: &Sandbox, script: &str) -> Self {
        let pair = native_pty_system()
            .openpty(PtySize { rows: 24, cols: 120, ..PtySize::default() })
            .unwrap();
        let mut command = CommandBuilder::new("/bin/sh");
        command.args(["-c", script]);
        command.cwd(sandbox.path(""));
        command.env_clear();
        sandbox.environment().into_iter().for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let mut output = pair.master.try_clone_reader().unwrap();
        let terminal = Self {
            child,
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            emulator: Arc::new(Mutex::new(vt100::Parser::new(size(24), size(120), 0))),
            received: Arc::default(),
        };
        let emulator = terminal.emulator.clone();
        let received = terminal.received.clone();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = output.read(&mut buffer) {
                received.lock().unwrap().extend(&buffer[..length]);
                emulator.lock().unwrap().process(&buffer[..length]);
            }
        });
        terminal
    }

    /// All that the program has written.
    pub fn received(&self) -> String {
        String::from_utf8_lossy(&self.received.lock().unwrap()).into_owned()
    }

    pub fn screen(&self) -> vt100::Screen {
        self.emulator.lock().unwrap().screen().clone()
    }

    /// Types keys, and waits until the screen shows `awaited`.
    #[track_caller]
    pub fn step(&mut self, keys: &str, awaited: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        eventually(
            || self.screen().contents().contains(awaited),
            || format!("no {awaited:?} in:\n{}", self.screen().contents()),
        );
        self
    }

    /// As [`Self::step`], at a person's pace.
    #[track_caller]
    pub fn type_slowly(&mut self, keys: &str, awaited: &str) -> &mut Self {
        for key in keys.chars() {
            self.step(&key.to_string(), "");
            std::thread::sleep(Duration::from_millis(150));
        }
        self.step("", awaited)
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.emulator.lock().unwrap().screen_mut().set_size(size(rows), size(cols));
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        let script = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &script]).status().unwrap().success());
        self
    }

    #[track_caller]
    pub fn status(&mut self) -> u32 {
        let emulator = self.emulator.clone();
        eventually(
            || self.child.try_wait().unwrap().is_some(),
            || format!("still running:\n{}", emulator.lock().unwrap().screen().contents()),
        );
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}
