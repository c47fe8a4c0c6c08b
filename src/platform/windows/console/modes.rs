//! What the console is asked to do with input and output.

use crossterm::Command;
use crossterm::cursor::MoveTo;
use crossterm_winapi::{Console, ConsoleMode, Handle, ScreenBuffer};
use std::io;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

const ENABLE_VIRTUAL_TERMINAL_INPUT: u32 = 0x0200;
/// A sequence that changes nothing, where it is understood.
const PROBE: &[u8] = b"\x1b[m";

static WANTS_RAW_MODE: AtomicBool = AtomicBool::new(false);

/// Turns escape sequences on, and says whether the console understands them.
pub fn has_escape_sequences() -> bool {
    static ANSWER: OnceLock<bool> = OnceLock::new();
    // With no console, the output goes to some other kind of terminal.
    *ANSWER.get_or_init(|| crossterm::ansi_support::supports_ansi() && probe().unwrap_or(true))
}

/// Wine accepts the mode and then ignores it, so the only way to know is to try.
fn probe() -> io::Result<bool> {
    let screen = ScreenBuffer::current()?;
    let console = Console::from(screen.handle().clone());
    let before = screen.info()?.cursor_pos();
    console.write_char_buffer(PROBE)?;
    if screen.info()?.cursor_pos() == before {
        return Ok(true);
    }
    let _ = console.fill_whit_character(before, PROBE.len() as u32, ' ');
    let _ = MoveTo(before.x as u16, before.y as u16).execute_winapi();
    Ok(false)
}

/// Also asks for input as a terminal sends it, which brings the mouse and marks each paste.
pub fn enable_raw_mode() -> io::Result<()> {
    crossterm::terminal::enable_raw_mode()?;
    // A legacy console refuses, and goes on reporting keys.
    let _ = change_input_mode(|mode| mode | ENABLE_VIRTUAL_TERMINAL_INPUT);
    WANTS_RAW_MODE.store(true, SeqCst);
    Ok(())
}

pub fn disable_raw_mode() -> io::Result<()> {
    WANTS_RAW_MODE.store(false, SeqCst);
    change_input_mode(|mode| mode & !ENABLE_VIRTUAL_TERMINAL_INPUT)?;
    crossterm::terminal::disable_raw_mode()
}

/// The modes are shared with every program on the console, such as the rest of a pipeline.
pub fn has_lost_raw_mode() -> bool {
    crossterm::terminal::is_raw_mode_enabled().is_ok_and(|is_raw| !is_raw)
        && WANTS_RAW_MODE.load(SeqCst)
}

fn change_input_mode(change: impl FnOnce(u32) -> u32) -> io::Result<()> {
    let input = ConsoleMode::from(Handle::current_in_handle()?);
    input.set_mode(change(input.mode()?))
}
