//! Keys and signals. The terminal is read on a thread of its own, so that Esc can cancel a long
//! job, and so that the time between two keys is known however busy the editor is.

mod burst;
mod decoder;
#[cfg(any(fuzzing, test))]
mod fuzzing;
mod pastes;
mod sequence;

pub use burst::Burst;
pub use decoder::Decoded;
#[cfg(any(fuzzing, test))]
pub use fuzzing::fuzz_decoder;
pub use pastes::Pastes;

use super::meter::Meter;
use crate::platform::{self, Signal, TerminalInput};
use crate::progress::{Progress, Stage};
use decoder::Decoder;
use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// How long the main thread may be stuck after a signal to stop.
const GRACE: Duration = Duration::from_millis(950);

pub enum Event {
    Input(Burst),
    Resized,
    Resumed,
    /// Comes after the last input.
    Stop,
}

struct Shared {
    terminal: TerminalInput,
    progress: Arc<Progress>,
    /// Held by whoever may read the terminal.
    turn: Mutex<()>,
    is_paused: AtomicBool,
    is_stopping: AtomicBool,
    inputs_handled: AtomicUsize,
}

pub struct Events {
    pub queue: Receiver<Event>,
    shared: Arc<Shared>,
}

/// While it lives, another program has the keyboard.
pub struct Pause<'a> {
    shared: &'a Shared,
    _turn: MutexGuard<'a, ()>,
}

struct Reader {
    shared: Arc<Shared>,
    meter: Arc<Meter>,
    decoder: Decoder,
    pastes: Pastes,
    events: Sender<Event>,
}

impl Events {
    pub fn start(
        progress: Arc<Progress>,
        meter: Arc<Meter>,
        escape_wait: Duration,
        pastes: Pastes,
    ) -> io::Result<Self> {
        let (events, queue) = channel();
        let shared = Arc::new(Shared {
            terminal: TerminalInput::open()?,
            progress,
            turn: Mutex::default(),
            is_paused: AtomicBool::default(),
            is_stopping: AtomicBool::default(),
            inputs_handled: AtomicUsize::default(),
        });
        watch_signals(shared.clone(), events.clone())?;
        let decoder = Decoder::new(escape_wait);
        let reader = Reader { shared: shared.clone(), meter, decoder, pastes, events };
        thread::Builder::new().spawn(|| reader.run())?;
        Ok(Self { queue, shared })
    }

    /// Asks for what input is left, and then [`Event::Stop`].
    pub fn stop(&self) {
        self.shared.stop();
    }

    pub fn is_stopping(&self) -> bool {
        self.shared.is_stopping.load(SeqCst)
    }

    /// Shows that the main thread is not stuck.
    pub fn note_input_handled(&self) {
        self.shared.inputs_handled.fetch_add(1, SeqCst);
    }

    pub fn pause(&self) -> Pause<'_> {
        self.shared.is_paused.store(true, SeqCst);
        self.shared.terminal.wake();
        Pause { shared: &self.shared, _turn: self.shared.take_turn() }
    }
}

impl Drop for Pause<'_> {
    fn drop(&mut self) {
        self.shared.is_paused.store(false, SeqCst);
    }
}

fn watch_signals(shared: Arc<Shared>, events: Sender<Event>) -> io::Result<()> {
    platform::watch_signals(move |signal| match signal {
        Signal::Resized => drop(events.send(Event::Resized)),
        Signal::Resumed => drop(events.send(Event::Resumed)),
        Signal::Interrupt if shared.is_paused.load(SeqCst) => {}
        Signal::Interrupt | Signal::Stop => {
            shared.stop();
            shared.exit_once_stuck();
        }
    })
}

impl Shared {
    fn take_turn(&self) -> MutexGuard<'_, ()> {
        self.turn.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn stop(&self) {
        self.is_stopping.store(true, SeqCst);
        self.progress.set_cancelled(true);
        self.terminal.wake();
    }

    /// Ends the process, unless the main thread does so first. A save is never cut short.
    fn exit_once_stuck(&self) {
        loop {
            let handled = self.inputs_handled.load(SeqCst);
            thread::sleep(GRACE);
            let stage = self.progress.current().map(|headway| headway.stage());
            if stage != Some(Stage::Saving) && handled == self.inputs_handled.load(SeqCst) {
                std::process::exit(2);
            }
        }
    }
}

impl Reader {
    fn run(mut self) {
        while self.read_burst().is_ok() && !self.shared.is_stopping.load(SeqCst) {}
        // Whatever was typed before the signal is still the user's work.
        let _ = self.read_burst();
        let rest = self.decoder.finish();
        self.send(rest, Instant::now());
        self.shared.stop();
        let _ = self.events.send(Event::Stop);
        self.shared.exit_once_stuck();
    }

    /// Waits for bytes, or for the decoder to stop waiting for them. Fails once the terminal is gone.
    fn read_burst(&mut self) -> io::Result<()> {
        let shared = self.shared.clone();
        let _turn = shared.take_turn();
        if shared.is_paused.load(SeqCst) {
            return Ok(());
        }
        let is_stopping = shared.is_stopping.load(SeqCst);
        let deadline = if is_stopping { Some(Instant::now()) } else { self.decoder.deadline() };
        let timeout = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let mut bytes = Vec::new();
        let outcome = shared.terminal.read(&mut bytes, timeout);
        let now = Instant::now();
        let decoded = if bytes.is_empty() {
            self.decoder.expire(now)
        } else {
            self.decoder.feed(&bytes, now)
        };
        self.send(decoded, now);
        outcome
    }

    fn send(&self, decoded: Vec<Decoded>, arrival: Instant) {
        if decoded.is_empty() {
            return;
        }
        let mut burst = Burst::new(self.pastes.mark(decoded), arrival);
        if self.meter.offers_to_cancel(&self.shared.progress) && burst.take_cancelling_key() {
            self.shared.progress.set_cancelled(true);
        }
        // With nobody left to receive it, the process is about to end.
        let _ = self.events.send(Event::Input(burst));
    }
}

#[cfg(test)]
mod tests;
