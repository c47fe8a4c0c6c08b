//! Drawing on a console that has no escape sequences: Windows' legacy console, and Wine's.
//!
//! What the editor writes goes to a terminal emulator. At each flush, the rows that have changed
//! are copied from the emulator to the console, by the console's own calls.

use crossterm::Command;
use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::terminal::{Clear, ClearType};
use crossterm_winapi::{Console, ConsoleMode, ScreenBuffer};
use std::io::{self, Write};
use std::num::NonZeroU16;
use vt100::{Cell, Color};

// The console's colours. Its bits for red and blue are the other way round from a terminal's.
const HUES: [u16; 8] = [0, 4, 2, 6, 1, 5, 3, 7];
const BRIGHT: u16 = 8;
const BLACK: u16 = 0;
const GREY: u16 = 7;
/// The output mode in which writing to the last cell neither wraps nor scrolls.
const NO_WRAPPING: u32 = 0;

#[derive(Default)]
pub struct LegacyConsole {
    emulator: vt100::Parser,
    /// Open while the emulator is on its alternate screen.
    canvas: Option<Canvas>,
}

impl Write for LegacyConsole {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (columns, rows) = crossterm::terminal::size()?;
        if let Some(size) = NonZeroU16::new(rows).zip(NonZeroU16::new(columns))
            && size != self.emulator.screen().size()
        {
            self.emulator.screen_mut().set_size(size.0, size.1);
        }
        self.emulator.process(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let screen = self.emulator.screen();
        if !screen.alternate_screen() {
            self.canvas = None;
            return Ok(());
        }
        let canvas = match &mut self.canvas {
            Some(canvas) => canvas,
            None => self.canvas.insert(Canvas::open()?),
        };
        canvas.paint(screen)
    }
}

/// A screen buffer of our own. The shell's comes back when it is dropped.
struct Canvas {
    shell_screen: ScreenBuffer,
    console: Console,
    rows: Vec<Vec<Run>>,
}

/// Neighbouring cells of one colour.
#[derive(PartialEq)]
struct Run {
    attribute: u16,
    text: String,
}

impl Canvas {
    fn open() -> io::Result<Self> {
        let shell_screen = ScreenBuffer::current()?;
        let own = ScreenBuffer::create()?;
        ConsoleMode::from(own.handle().clone()).set_mode(NO_WRAPPING)?;
        own.show()?;
        Ok(Self { shell_screen, console: own.handle().clone().into(), rows: Vec::new() })
    }

    fn paint(&mut self, screen: &vt100::Screen) -> io::Result<()> {
        let (height, _) = screen.size();
        self.rows.resize_with(height.get().into(), Vec::new);
        Hide.execute_winapi()?;
        for (y, painted) in (0..).zip(&mut self.rows) {
            let row = runs(screen, y);
            // The move fails for a row that the window has just lost.
            if row != *painted && MoveTo(0, y).execute_winapi().is_ok() {
                for run in &row {
                    self.console.set_text_attribute(run.attribute)?;
                    self.console.write_char_buffer(run.text.as_bytes())?;
                }
                *painted = row;
            }
        }
        let (y, x) = screen.cursor_position();
        if !screen.hide_cursor() && MoveTo(x, y).execute_winapi().is_ok() {
            Show.execute_winapi()?;
        }
        Ok(())
    }
}

impl Drop for Canvas {
    fn drop(&mut self) {
        // Wine does not draw the shell's screen again, so ours is left blank.
        let _ = Clear(ClearType::All).execute_winapi();
        let _ = Show.execute_winapi();
        let _ = self.shell_screen.show();
    }
}

fn runs(screen: &vt100::Screen, y: u16) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    let cells = (0..).map_while(|x| screen.cell(y, x));
    for cell in cells.filter(|cell| !cell.is_wide_continuation()) {
        let attribute = attribute(cell);
        match runs.last_mut() {
            Some(run) if run.attribute == attribute => run.text.push_str(symbol(cell)),
            _ => runs.push(Run { attribute, text: symbol(cell).to_owned() }),
        }
    }
    runs
}

/// A cell of such a console holds one UTF-16 unit.
fn symbol(cell: &Cell) -> &str {
    match cell.contents().chars().next() {
        None => " ",
        Some(first) if first.len_utf16() == 1 => &cell.contents()[..first.len_utf8()],
        Some(_) if cell.is_wide() => "??",
        Some(_) => "?",
    }
}

fn attribute(cell: &Cell) -> u16 {
    let mut foreground = colour(cell.fgcolor()).unwrap_or(GREY);
    let mut background = colour(cell.bgcolor()).unwrap_or(BLACK);
    if cell.inverse() {
        std::mem::swap(&mut foreground, &mut background);
    } else if cell.bold() {
        foreground |= BRIGHT;
    }
    background << 4 | foreground
}

fn colour(colour: Color) -> Option<u16> {
    match colour {
        Color::Idx(index @ 0..8) => Some(HUES[usize::from(index)]),
        Color::Idx(index @ 8..16) => Some(HUES[usize::from(index - 8)] | BRIGHT),
        _ => None,
    }
}
