//! Keys and signals, each read on a thread of its own: once the terminal is gone, crossterm's
//! reader spins and never returns, so nothing else may depend on it.

use super::meter::Meter;
use crate::editor::{Code, Key};
use crate::platform::{self, Signal};
use crate::progress::Progress;
use crossterm::event::{self, Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long the main thread has to end by itself after a signal to stop.
const GRACE: Duration = Duration::from_millis(950);

pub enum Event {
    /// All that arrived together.
    Input(Vec<Input>),
    Signal(Signal),
}

#[derive(Default)]
struct Shared {
    /// Held by whoever may read the terminal.
    turn: Mutex<()>,
    is_paused: AtomicBool,
    is_stopping: AtomicBool,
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

impl Events {
    pub fn start(progress: Arc<Progress>, meter: Arc<Meter>) -> io::Result<Self> {
        let ((sender, queue), shared) = (channel(), Arc::new(Shared::default()));
        let (signals, state, long_job) = (sender.clone(), shared.clone(), progress.clone());
        platform::watch_signals(move |signal| match signal {
            Signal::Interrupt if state.is_paused.load(SeqCst) => {}
            Signal::Resumed => drop(signals.send(Event::Signal(signal))),
            Signal::Interrupt | Signal::Stop => stop(&state, &signals, &long_job),
        })?;
        let state = shared.clone();
        std::thread::Builder::new().spawn(move || {
            while let Ok(mut inputs) = read_burst(&state) {
                if meter.offers_to_cancel(&progress) && take_cancelling_key(&mut inputs) {
                    progress.set_cancelled(true);
                }
                if sender.send(Event::Input(inputs)).is_err() {
                    return;
                }
            }
            stop(&state, &sender, &progress);
        })?;
        Ok(Self { queue, shared })
    }

    pub fn is_stopping(&self) -> bool {
        self.shared.is_stopping.load(SeqCst)
    }

    pub fn pause(&self) -> Pause<'_> {
        self.shared.is_paused.store(true, SeqCst);
        platform::wake_input();
        Pause {
            shared: &self.shared,
            _turn: self.shared.turn.lock().unwrap_or_else(PoisonError::into_inner),
        }
    }
}

impl Drop for Pause<'_> {
    fn drop(&mut self) {
        self.shared.is_paused.store(false, SeqCst);
    }
}

/// Asks the main thread to end, and ends the process if that is stuck anywhere but in a save.
fn stop(shared: &Shared, events: &Sender<Event>, progress: &Progress) {
    shared.is_stopping.store(true, SeqCst);
    progress.set_cancelled(true);
    let _ = events.send(Event::Signal(Signal::Stop));
    std::thread::sleep(GRACE);
    while progress.current().is_some_and(|headway| headway.stage == "saving") {
        std::thread::sleep(GRACE);
    }
    std::process::exit(2);
}

fn read_burst(shared: &Shared) -> io::Result<Vec<Input>> {
    let _turn = shared.turn.lock().unwrap_or_else(PoisonError::into_inner);
    let mut inputs = Vec::new();
    while !shared.is_paused.load(SeqCst)
        && event::poll(if inputs.is_empty() { platform::INPUT_WAIT } else { Duration::ZERO })?
    {
        inputs.push(event::read()?);
    }
    Ok(inputs)
}

/// Removes the first key that cancels, and says whether there was one.
fn take_cancelling_key(inputs: &mut Vec<Input>) -> bool {
    let cancels = |input: &Input| match input {
        Input::Key(key) => keys(*key).first().is_some_and(|key| key.cancels()),
        _ => false,
    };
    inputs.iter().position(cancels).map(|index| inputs.remove(index)).is_some()
}

/// The key, and then what it may be instead: Esc and another key, typed quickly, arrive as Alt.
pub fn keys(event: KeyEvent) -> Vec<Key> {
    let code = match event.code {
        _ if event.kind == KeyEventKind::Release => return Vec::new(),
        KeyCode::Char(c) => Code::Char(c),
        KeyCode::F(number) => Code::Function(number),
        KeyCode::Enter => Code::Enter,
        KeyCode::Tab => Code::Tab,
        KeyCode::BackTab => Code::BackTab,
        KeyCode::Esc => Code::Esc,
        KeyCode::Backspace => Code::Backspace,
        KeyCode::Delete => Code::Delete,
        KeyCode::Insert => Code::Insert,
        KeyCode::Up => Code::Up,
        KeyCode::Down => Code::Down,
        KeyCode::Left => Code::Left,
        KeyCode::Right => Code::Right,
        KeyCode::Home => Code::Home,
        KeyCode::End => Code::End,
        KeyCode::PageUp => Code::PageUp,
        KeyCode::PageDown => Code::PageDown,
        _ => return Vec::new(),
    };
    let (has_ctrl, has_alt) = (
        event.modifiers.contains(KeyModifiers::CONTROL),
        event.modifiers.contains(KeyModifiers::ALT),
    );
    let key = if has_ctrl { Key::Ctrl(code) } else { Key::Plain(code) };
    if has_alt { vec![Key::Alt(code), Key::ESC, key] } else { vec![key] }
}
