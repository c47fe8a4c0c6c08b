//! The editor on a terminal: the event loop, and what it draws with.

mod backend;
mod events;
mod meter;
mod mouse;
mod outside;
mod screen;
mod terminal;
mod theme;
mod widgets;

use crate::editor::{Config, Editor, Effect, IconSet, Opening, Setting};
use crate::platform::{self, Signal};
use crate::storage::State;
use anyhow::{Context, anyhow};
use crossterm::event::Event as Input;
use events::{Event, Events};
use meter::Meter;
use ratatui::layout::Position;
use screen::Screen;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use terminal::Terminal;
use theme::{Depth, Theme};

/// How long a search may hold up the frame that answers a key, and each frame after that.
const FIRST_SLICE: Duration = Duration::from_millis(4);
const LATER_SLICE: Duration = Duration::from_millis(80);

pub struct Options {
    pub is_read_only: bool,
    pub is_ascii: bool,
}

#[derive(PartialEq, Eq)]
enum Flow {
    Continue,
    Quit,
    Stopped,
}

struct Session {
    terminal: Terminal,
    events: Events,
    meter: Arc<Meter>,
    screen: Screen,
}

pub fn run(opening: Opening, options: &Options) -> anyhow::Result<()> {
    let (config, term) = (Config::of_user()?, std::env::var("TERM").unwrap_or_default());
    let is_ascii = options.is_ascii
        || config.icons == IconSet::Ascii
        || (config.icons == IconSet::Auto && (term == "linux" || !platform::has_utf8_locale()));
    let is_remote = ["SSH_CONNECTION", "SSH_TTY", "SSH_CLIENT"]
        .into_iter()
        .any(|name| std::env::var_os(name).is_some());
    let setting = Setting {
        config,
        state: State::of_user(),
        progress: Arc::default(),
        is_read_only: options.is_read_only,
        is_ascii,
        is_remote,
    };
    let terminal = Terminal::open().context("the editor needs a terminal")?;
    let meter = Meter::start(setting.progress.clone())?;
    let mut session = Session {
        events: Events::start(setting.progress.clone(), meter.clone())?,
        screen: Screen::new(
            Theme::new(&setting.config.colours, Depth::of_terminal(), is_ascii),
            &term,
        )?,
        terminal,
        meter,
    };
    let started = catching(|| Editor::start(opening, setting));
    session.meter.wipe();
    let mut editor = started?;
    let ended = guarded(&mut editor, |editor| session.serve(editor));
    session.terminal.release();
    // Freeing a large document would only delay the prompt.
    std::mem::forget(editor);
    ended
}

/// Turns a panic into an error, whose message is then printed on a terminal that is whole again.
fn catching<T>(work: impl FnOnce() -> anyhow::Result<T>) -> anyhow::Result<T> {
    static LAST: Mutex<String> = Mutex::new(String::new());
    let usual = panic::take_hook();
    panic::set_hook(Box::new(|panic| {
        *LAST.lock().unwrap_or_else(PoisonError::into_inner) = panic.to_string()
    }));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    panic::set_hook(usual);
    outcome.unwrap_or_else(|_| {
        Err(anyhow!("a fault in foldmap: {}", LAST.lock().unwrap_or_else(PoisonError::into_inner)))
    })
}

/// Runs the editor, and keeps unsaved work if it ends in any way but by the user quitting.
fn guarded(
    editor: &mut Editor,
    serve: impl FnOnce(&mut Editor) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    catching(|| serve(editor)).map_err(|error| match catching(|| Ok(editor.rescue())) {
        Ok(true) => {
            anyhow!("{error:#}; unsaved work was kept, and will be offered on the next open")
        }
        _ => error,
    })
}

impl Session {
    fn serve(&mut self, editor: &mut Editor) -> anyhow::Result<()> {
        self.terminal.take_screen(editor.setting.config.mouse)?;
        let mut is_stale = true;
        loop {
            let until = Instant::now() + FIRST_SLICE;
            while editor.is_busy() && Instant::now() < until {
                editor.work();
            }
            if is_stale {
                self.draw(editor)?;
            }
            is_stale = editor.is_busy();
            let first = self.wait(editor);
            is_stale |= first.is_some();
            let events: Vec<_> = first.into_iter().chain(self.events.queue.try_iter()).collect();
            for event in events {
                match self.handle(editor, event)? {
                    Flow::Continue => {}
                    Flow::Quit => return Ok(()),
                    Flow::Stopped => {
                        anyhow::bail!("stopped by a signal, or the terminal was closed")
                    }
                }
            }
            is_stale |= editor.tick(Instant::now());
            editor.setting.progress.set_cancelled(false);
        }
    }

    /// Waits for an event or the editor's next deadline, and meanwhile works on any search.
    fn wait(&self, editor: &mut Editor) -> Option<Event> {
        if !editor.is_busy() {
            return self
                .events
                .queue
                .recv_timeout(editor.deadline().saturating_duration_since(Instant::now()))
                .ok();
        }
        let until = Instant::now() + LATER_SLICE;
        while editor.is_busy() && Instant::now() < until {
            match self.events.queue.try_recv() {
                Ok(event) => return Some(event),
                Err(_) => editor.work(),
            }
        }
        None
    }

    fn draw(&mut self, editor: &mut Editor) -> io::Result<()> {
        if self.meter.wipe() {
            self.screen.forget();
        }
        self.screen.draw(editor)
    }

    fn handle(&mut self, editor: &mut Editor, event: Event) -> io::Result<Flow> {
        let inputs = match event {
            Event::Input(inputs) => inputs,
            Event::Signal(Signal::Resumed) => return self.resume(editor).map(|()| Flow::Continue),
            Event::Signal(Signal::Stop | Signal::Interrupt) => return Ok(Flow::Stopped),
        };
        for input in inputs {
            match input {
                Input::Key(key) => match &events::keys(key)[..] {
                    [key, instead @ ..] if instead.is_empty() || editor.is_bound(*key) => {
                        editor.handle_key(*key)
                    }
                    keys => keys.iter().skip(1).for_each(|&key| editor.handle_key(key)),
                },
                Input::Paste(text) => editor.handle_paste(&text),
                Input::Mouse(event) if editor.setting.config.mouse => {
                    if let Some(action) = mouse::Action::of(event.kind) {
                        let at = Position::new(event.column, event.row);
                        let target = self.screen.target(editor, at);
                        mouse::handle(editor, action, target);
                    }
                }
                Input::Resize(..) => self.screen.forget(),
                _ => {}
            }
            for effect in std::mem::take(&mut editor.effects) {
                match self.perform(editor, effect)? {
                    Flow::Continue => {}
                    flow => return Ok(flow),
                }
            }
        }
        Ok(Flow::Continue)
    }

    fn resume(&mut self, editor: &Editor) -> io::Result<()> {
        self.screen.forget();
        self.terminal.take_screen(editor.setting.config.mouse)
    }

    fn perform(&mut self, editor: &mut Editor, effect: Effect) -> io::Result<Flow> {
        match effect {
            Effect::Quit => return Ok(Flow::Quit),
            Effect::Redraw => self.screen.forget(),
            Effect::Mouse(is_on) => self.terminal.set_mouse(is_on)?,
            Effect::Copy(text) => outside::copy(&text)?,
            Effect::Open(target) => outside::open(editor, &target)?,
            Effect::Suspend | Effect::External(_) => {
                let pause = self.events.pause();
                self.terminal.release();
                let ended = match effect {
                    Effect::External(extension) => {
                        outside::edit(editor, extension, || self.events.is_stopping())
                    }
                    _ => {
                        editor.secure();
                        platform::suspend().context("cannot suspend")
                    }
                };
                if self.events.is_stopping() {
                    return Ok(Flow::Stopped);
                }
                self.terminal.take_screen(editor.setting.config.mouse)?;
                drop(pause);
                self.screen.forget();
                match effect {
                    Effect::External(_) => editor.finish_external(ended),
                    _ => editor.respond(|_| ended),
                }
            }
        }
        Ok(Flow::Continue)
    }
}

#[cfg(test)]
mod tests;
