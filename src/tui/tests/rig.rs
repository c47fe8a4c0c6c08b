//! An editor whose screen is sent to a terminal emulator.

use crate::editor::tests::Bench;
use crate::editor::{Colours, Config};
use crate::tui::backend::ScrollingBackend;
use crate::tui::pictures::Graphics;
use crate::tui::screen::Screen;
use crate::tui::theme::{Depth, Theme};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Size;
use ratatui::style::Modifier;
use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

pub const FEATURES: &str = include_str!("../../../tests/fixtures/features.mm");
pub const TOUR: &str = include_str!("../../../assets/tour.mm");
pub const NOTES: &str = include_str!("../../../tests/fixtures/notes.ergonotes");

pub struct Rig {
    pub bench: Bench,
    pub screen: Screen<Wire>,
    pub emulator: vt100::Parser,
    pub size: Size,
    /// The cells of the last frame.
    pub frame: Buffer,
    /// The bytes of the last frame.
    pub sent: Vec<u8>,
    wire: Wire,
}

/// Holds what the backend writes until the test takes it.
#[derive(Clone, Default)]
pub struct Wire(Rc<RefCell<Vec<u8>>>);

impl Wire {
    pub fn backend(&self) -> ScrollingBackend<Self> {
        ScrollingBackend::new(self.clone(), Modifier::empty())
    }

    pub fn take(&self) -> Vec<u8> {
        self.0.take()
    }
}

impl Write for Wire {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn emulator(size: Size) -> vt100::Parser {
    vt100::Parser::new(size.height.try_into().unwrap(), size.width.try_into().unwrap(), 0)
}

impl Rig {
    pub fn new(source: &str, width: u16, height: u16) -> Self {
        let bench = if source == TOUR {
            Bench::with(source.as_bytes(), "tour.mm", Config::default())
        } else {
            Bench::new(source)
        };
        let theme = Theme::new(&Colours::default(), Depth::True, false);
        Self::start(bench, theme, Size::new(width, height))
    }

    /// With the text of a config file.
    pub fn configured(mut self, config: &str) -> Self {
        self.bench.editor.setting.config = Config::parse(config, "config.toml".as_ref()).unwrap();
        Self::start(self.bench, Theme::new(&Colours::default(), Depth::True, false), self.size)
    }

    pub fn in_ascii(self, depth: Depth) -> Self {
        Self::start(self.bench, Theme::new(&Colours::default(), depth, true), self.size)
    }

    pub fn with_graphics(mut self, graphics: Graphics) -> Self {
        let theme = Theme::new(&Colours::default(), Depth::True, false);
        self.screen = Screen::with_backend(self.wire.backend(), theme, graphics).unwrap();
        self
    }

    fn start(bench: Bench, theme: Theme, size: Size) -> Self {
        let wire = Wire::default();
        let graphics = Graphics::new(bench.editor.setting.config.pictures, |_| String::new());
        let mut rig = Self {
            bench,
            screen: Screen::with_backend(wire.backend(), theme, graphics).unwrap(),
            emulator: emulator(size),
            size,
            frame: Buffer::default(),
            sent: Vec::new(),
            wire,
        };
        rig.draw();
        rig
    }

    pub fn draw(&mut self) -> &mut Self {
        self.frame = self.screen.draw_in(self.size, &mut self.bench.editor).unwrap().clone();
        self.sent = self.wire.take();
        self.emulator.process(&self.sent);
        self
    }

    pub fn keys(&mut self, keys: &str) -> &mut Self {
        self.bench.keys(keys);
        self.draw()
    }

    pub fn text(&self) -> String {
        let rows = self.emulator.screen().rows(0, self.size.width);
        rows.map(|row| row.trim_end().to_owned() + "\n").collect()
    }

    /// The frame's text, with the style of each styled stretch written after it.
    pub fn styled(&self) -> String {
        let row = |cells: &[Cell]| {
            let runs = cells.chunk_by(|a, b| a.style() == b.style());
            runs.map(describe_run).collect::<String>().trim_end().to_owned() + "\n"
        };
        self.frame.content.chunks(self.size.width.into()).map(row).collect()
    }
}

fn describe_run(run: &[Cell]) -> String {
    let words: String = run.iter().map(Cell::symbol).collect();
    let style = format!("{:?} {} on {}", run[0].modifier, run[0].fg, run[0].bg).to_lowercase();
    let style = style.replace("none", "").replace(" on reset", "").replace("reset", "");
    if style.trim().is_empty() { words } else { format!("[{words}]({})", style.trim()) }
}
