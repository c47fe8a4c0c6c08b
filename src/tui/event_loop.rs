//! The event loop: input goes to the editor, its effects are carried out, and frames are drawn.

use super::input::{Burst, Decoded, Event, Events};
use super::meter::Meter;
use super::mouse::Pointer;
use super::outside;
use super::screen::Screen;
use super::terminal::{MouseReports, RawMode};
use crate::editor::{Editor, Effect};
use crate::platform;
use anyhow::{Context, bail};
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How long a search may hold up the frame that answers a key.
const FIRST_SLICE: Duration = Duration::from_millis(4);
/// How long it may hold up each frame after that.
const LATER_SLICE: Duration = Duration::from_millis(80);

#[derive(PartialEq, Eq)]
enum Next {
    Continue,
    /// Another program had the terminal. Keys read before it started were meant for it.
    Interrupted,
    Quit,
    Stopped,
}

pub struct EventLoop {
    pub terminal: RawMode,
    pub events: Events,
    pub meter: Arc<Meter>,
    pub screen: Screen,
    pub pointer: Pointer,
}

fn mouse_reports(editor: &Editor) -> MouseReports {
    if editor.setting.config.mouse { MouseReports::On } else { MouseReports::Off }
}

impl EventLoop {
    pub fn serve(&mut self, editor: &mut Editor) -> anyhow::Result<()> {
        self.terminal.take_screen(mouse_reports(editor))?;
        let mut is_stale = true;
        loop {
            let until = Instant::now() + FIRST_SLICE;
            while editor.is_busy() && Instant::now() < until {
                editor.work();
            }
            if is_stale {
                let drawn = self.draw(editor);
                self.stop_on_failure(drawn);
            }
            is_stale = editor.is_busy();
            let first = self.wait(editor);
            is_stale |= first.is_some();
            let events = first.into_iter().chain(self.events.queue.try_iter()).collect();
            let mut next = self.handle_all(editor, events);
            if next == Next::Continue {
                is_stale |= editor.tick(Instant::now());
                next = self.perform_effects(editor);
            }
            match next {
                Next::Continue | Next::Interrupted => editor.setting.progress.set_cancelled(false),
                Next::Quit => return Ok(()),
                Next::Stopped => bail!("stopped by a signal, or the terminal was closed"),
            }
        }
    }

    /// A terminal that cannot be written to is gone, but what it sent before that still counts.
    fn stop_on_failure(&self, written: io::Result<()>) {
        if written.is_err() {
            self.events.stop();
        }
    }

    /// Waits for an event or the editor's next deadline, and meanwhile works on any search.
    fn wait(&self, editor: &mut Editor) -> Option<Event> {
        if !editor.is_busy() {
            let timeout = editor.deadline().saturating_duration_since(Instant::now());
            return self.events.queue.recv_timeout(timeout).ok();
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

    fn handle_all(&mut self, editor: &mut Editor, events: Vec<Event>) -> Next {
        let is_last = matches!(events.last(), Some(Event::Stop));
        for event in events {
            match event {
                Event::Input(burst) => match self.handle_burst(editor, burst) {
                    Next::Continue => {}
                    Next::Interrupted if is_last => return Next::Stopped,
                    next => return next,
                },
                Event::Resized => self.screen.forget(),
                Event::Resumed => self.take_screen_again(editor),
                Event::Stop => return Next::Stopped,
            }
        }
        Next::Continue
    }

    fn handle_burst(&mut self, editor: &mut Editor, mut burst: Burst) -> Next {
        while let Some(decoded) = burst.next(editor) {
            match decoded {
                Decoded::Input(input) => editor.handle_input(input, burst.arrival),
                Decoded::Mouse(report) if editor.setting.config.mouse => {
                    let drawn = self.screen.lay_out(editor);
                    self.pointer.handle(editor, drawn, report, burst.arrival);
                }
                Decoded::Mouse(_) => {}
                Decoded::Report(report) => self.screen.take_report(&report),
            }
            self.events.note_input_handled();
            match self.perform_effects(editor) {
                Next::Continue => {}
                next => return next,
            }
        }
        Next::Continue
    }

    fn take_screen_again(&mut self, editor: &Editor) {
        self.screen.forget();
        self.stop_on_failure(self.terminal.take_screen(mouse_reports(editor)));
    }

    fn perform_effects(&mut self, editor: &mut Editor) -> Next {
        for effect in std::mem::take(&mut editor.effects) {
            match effect {
                Effect::Quit => return Next::Quit,
                Effect::Redraw => self.screen.forget(),
                Effect::UpdateMouse => {
                    self.stop_on_failure(self.terminal.set_mouse(mouse_reports(editor)))
                }
                Effect::Copy(text) => self.stop_on_failure(outside::copy(&text)),
                Effect::Open(target) => self.stop_on_failure(outside::open(editor, &target)),
                Effect::Suspend => {
                    return self.lend_terminal(editor, |editor, _| {
                        editor.secure();
                        editor.respond(|_| platform::suspend().context("cannot suspend"));
                    });
                }
                Effect::External(extension) => {
                    return self.lend_terminal(editor, |editor, events| {
                        let ended = outside::edit(editor, extension, || events.is_stopping());
                        if !events.is_stopping() {
                            editor.finish_external(ended);
                        }
                    });
                }
            }
        }
        Next::Continue
    }

    /// Gives the terminal to the shell or another program for as long as `meanwhile` runs.
    fn lend_terminal(
        &mut self,
        editor: &mut Editor,
        meanwhile: impl FnOnce(&mut Editor, &Events),
    ) -> Next {
        if !self.events.is_stopping() {
            let _pause = self.events.pause();
            self.events.queue.try_iter().for_each(drop);
            self.terminal.release();
            meanwhile(editor, &self.events);
            if !self.events.is_stopping() {
                self.stop_on_failure(self.terminal.take_screen(mouse_reports(editor)));
            }
        }
        self.screen.forget();
        if self.events.is_stopping() { Next::Stopped } else { Next::Interrupted }
    }
}
