//! Which way this terminal can show pictures.
//!
//! kitty's and iTerm2's protocols are known from the environment. For sixel and the size of a cell
//! the terminal is asked, once a picture is first wanted; until it answers, half blocks are used.
//! ratatui-image's own `Picker` would read the answer from under our decoder and change tmux's
//! settings. It also asks kitty's question, whose answer, if a link cut it, would be typed as keys.

use crate::editor::PictureSetting;
use ratatui::layout::Size;
use ratatui_image::picker::cap_parser::{Parser, Response};

/// The terminal's abilities, its version, and the size of a cell in pixels.
const QUESTION: &str = "\x1b[c\x1b[>c\x1b[16t";
/// How kitty 0.x answers, up to its minor version.
const KITTY_VERSION_START: &[u8] = b"\x1b[>1;4000;";
/// ratatui-image places a picture with characters that an older kitty shows as boxes.
const OLDEST_KITTY: u32 = 28;
/// A VT340's, for a protocol that the config insists on.
const USUAL_CELL: Size = Size::new(10, 20);
/// An answer outside this range is not believed.
const CELL_SIDES: std::ops::RangeInclusive<u16> = 2..=200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Sixel,
    Kitty,
    Iterm2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    HalfBlocks,
    /// With the pixels of a cell.
    Graphics(Protocol, Size),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Asking {
    Never,
    NotYet,
    Due,
    Done,
}

pub struct Graphics {
    protocol: Option<Protocol>,
    /// Whether the config has named the protocol.
    is_forced: bool,
    asking: Asking,
    reported_cell: Option<Size>,
    window_cell: Option<Size>,
}

impl Graphics {
    /// `variable` gives the value of an environment variable, or nothing.
    pub fn new(setting: PictureSetting, variable: impl Fn(&str) -> String) -> Self {
        let forced = match setting {
            PictureSetting::Sixel => Some(Protocol::Sixel),
            PictureSetting::Kitty => Some(Protocol::Kitty),
            PictureSetting::Iterm2 => Some(Protocol::Iterm2),
            PictureSetting::Auto | PictureSetting::Blocks | PictureSetting::Off => None,
        };
        let may_detect = setting == PictureSetting::Auto && !is_multiplexer(&variable);
        // Elsewhere an answer would come as key presses.
        let may_ask = cfg!(unix) && (may_detect || forced.is_some());
        Self {
            protocol: if may_detect { protocol_of_program(&variable) } else { forced },
            is_forced: forced.is_some(),
            asking: if may_ask { Asking::NotYet } else { Asking::Never },
            reported_cell: None,
            window_cell: None,
        }
    }

    /// For a picture that is about to be shown.
    pub(super) fn method(&mut self) -> Method {
        if self.asking == Asking::NotYet {
            self.asking = Asking::Due;
        }
        let assumed_cell = if self.is_forced { Some(USUAL_CELL) } else { None };
        match (self.protocol, self.reported_cell.or(self.window_cell).or(assumed_cell)) {
            (Some(protocol), Some(cell)) => Method::Graphics(protocol, cell),
            _ => Method::HalfBlocks,
        }
    }

    /// What to send to the terminal now, if anything.
    pub fn take_question(&mut self) -> Option<&'static str> {
        if self.asking != Asking::Due {
            return None;
        }
        self.asking = Asking::Done;
        Some(QUESTION)
    }

    pub fn take_answer(&mut self, report: &[u8]) {
        if self.asking != Asking::Done {
            return;
        }
        if is_from_old_kitty(report) && !self.is_forced {
            self.protocol = None;
        }
        let mut parser = Parser::new();
        for response in report.iter().flat_map(|&byte| parser.push(byte.into())) {
            match response {
                Response::Sixel => self.protocol = self.protocol.or(Some(Protocol::Sixel)),
                Response::CellSize(Some((width, height))) => {
                    self.reported_cell = believed(Size::new(width, height));
                }
                _ => {}
            }
        }
    }

    /// Takes the size of a cell as the system has it. A change means that the font has changed.
    pub fn set_window_cell(&mut self, cell: Option<Size>) {
        let cell = cell.and_then(believed);
        if cell != std::mem::replace(&mut self.window_cell, cell) && self.asking == Asking::Done {
            self.reported_cell = None;
            self.asking = Asking::NotYet;
        }
    }
}

fn is_from_old_kitty(report: &[u8]) -> bool {
    let minor_version = || {
        let digits = report.strip_prefix(KITTY_VERSION_START)?.strip_suffix(b"c")?;
        str::from_utf8(digits).ok()?.parse::<u32>().ok()
    };
    minor_version().is_some_and(|version| version < OLDEST_KITTY)
}

fn believed(cell: Size) -> Option<Size> {
    (CELL_SIDES.contains(&cell.width) && CELL_SIDES.contains(&cell.height)).then_some(cell)
}

/// tmux may claim sixel whatever the terminal outside it can show.
fn is_multiplexer(variable: impl Fn(&str) -> String) -> bool {
    let term = variable("TERM");
    let has_its_variable = ["TMUX", "STY"].iter().any(|name| !variable(name).is_empty());
    has_its_variable || term.starts_with("tmux") || term.starts_with("screen")
}

fn protocol_of_program(variable: impl Fn(&str) -> String) -> Option<Protocol> {
    if matches!(variable("TERM").as_str(), "xterm-kitty" | "xterm-ghostty") {
        return Some(Protocol::Kitty);
    }
    let is_iterm2 = matches!(variable("TERM_PROGRAM").as_str(), "iTerm.app" | "WezTerm")
        || variable("LC_TERMINAL") == "iTerm2";
    is_iterm2.then_some(Protocol::Iterm2)
}
