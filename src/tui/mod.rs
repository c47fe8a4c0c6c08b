//! The editor on a terminal: the event loop, and what it reads and draws with.

mod backend;
mod event_loop;
mod input;
mod meter;
mod mouse;
mod outside;
mod pictures;
mod screen;
mod terminal;
mod theme;
mod widgets;

#[cfg(any(fuzzing, test))]
pub use input::fuzz_decoder;

use crate::editor::{Config, Editor, IconSet, Opening, Setting};
use crate::platform;
use crate::storage::State;
use anyhow::{Context, anyhow, ensure};
use event_loop::EventLoop;
use input::{Events, Pastes};
use meter::Meter;
use pictures::Graphics;
use screen::Screen;
use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, PoisonError};
use terminal::RawMode;
use theme::{Depth, Theme};

pub struct Options {
    pub is_read_only: bool,
    pub is_ascii: bool,
}

pub fn run(opening: Opening, options: &Options) -> anyhow::Result<()> {
    let term = env::var("TERM").unwrap_or_default();
    ensure!(
        term != "dumb",
        "the editor needs a terminal that can move its cursor, and TERM is dumb; \
         use another terminal, or `foldmap cat FILE` to print the map"
    );
    let setting = setting(options, &term)?;
    let mut event_loop = event_loop(&setting, &term)?;
    let started = catching(|| Editor::start(opening, setting));
    event_loop.meter.wipe();
    let mut editor = started?;
    let ended = guarded(&mut editor, |editor| event_loop.serve(editor));
    event_loop.terminal.release();
    // Freeing a large document would only delay the prompt.
    std::mem::forget(editor);
    ended
}

fn setting(options: &Options, term: &str) -> anyhow::Result<Setting> {
    let config = Config::of_user()?;
    let lacks_unicode = match config.icons {
        IconSet::Unicode => false,
        IconSet::Ascii => true,
        IconSet::Auto => term == "linux" || !platform::shows_unicode(),
    };
    let ssh_variables = ["SSH_CONNECTION", "SSH_TTY", "SSH_CLIENT"];
    Ok(Setting {
        config,
        state: State::of_user(),
        progress: Arc::default(),
        is_read_only: options.is_read_only,
        is_ascii: options.is_ascii || lacks_unicode,
        is_remote: ssh_variables.into_iter().any(|name| env::var_os(name).is_some()),
    })
}

fn event_loop(setting: &Setting, term: &str) -> anyhow::Result<EventLoop> {
    let Setting { config, progress, .. } = setting;
    let terminal = RawMode::enter().context("the editor needs a terminal")?;
    let meter = Meter::start(progress.clone())?;
    let escape_wait =
        if setting.is_remote { config.escape_wait_over_ssh() } else { config.escape_wait() };
    // Over SSH typed keys arrive in bunches too.
    let is_guessed = platform::MAY_PASTE_AS_KEYS && !setting.is_remote;
    let pastes = if is_guessed { Pastes::ToldBySpeed } else { Pastes::Marked };
    let events = Events::start(progress.clone(), meter.clone(), escape_wait, pastes)?;
    let theme = Theme::new(&config.colours, Depth::of_terminal(), setting.is_ascii);
    let graphics = Graphics::new(config.pictures, |name| env::var(name).unwrap_or_default());
    let screen = Screen::new(theme, term, graphics)?;
    Ok(EventLoop { terminal, events, meter, screen, pointer: Default::default() })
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

#[cfg(test)]
mod tests;
