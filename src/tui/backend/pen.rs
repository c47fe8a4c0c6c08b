//! The colours and modifiers that the terminal writes with, and the codes that change them.

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};

const MODIFIER_CODES: [(Modifier, &str); 6] = [
    (Modifier::BOLD, "1"),
    (Modifier::DIM, "2"),
    (Modifier::ITALIC, "3"),
    (Modifier::UNDERLINED, "4"),
    (Modifier::REVERSED, "7"),
    (Modifier::CROSSED_OUT, "9"),
];
/// The codes for black, from which those of the other colours are counted.
const FOREGROUND: u8 = 30;
const BACKGROUND: u8 = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pen {
    foreground: Color,
    background: Color,
    modifier: Modifier,
}

impl Pen {
    pub const PLAIN: Self =
        Self { foreground: Color::Reset, background: Color::Reset, modifier: Modifier::empty() };

    pub fn of(cell: &Cell, unsupported: Modifier) -> Self {
        Self { foreground: cell.fg, background: cell.bg, modifier: cell.modifier - unsupported }
    }

    /// Whether a space that it writes or erases looks any different from an empty cell.
    pub fn marks_blanks(self) -> bool {
        let visible = Modifier::UNDERLINED | Modifier::REVERSED | Modifier::CROSSED_OUT;
        self.background != Color::Reset || self.modifier.intersects(visible)
    }

    /// The parameters of the SGR sequence that changes this pen into `wanted`.
    pub fn codes_towards(self, wanted: Self) -> String {
        if wanted == Self::PLAIN {
            return String::new();
        }
        let mut codes = Vec::new();
        let mut current = self;
        if self.has_more_than(wanted) {
            codes.push("0".to_owned());
            current = Self::PLAIN;
        }
        for (modifier, code) in MODIFIER_CODES {
            if (wanted.modifier - current.modifier).contains(modifier) {
                codes.push(code.to_owned());
            }
        }
        if wanted.foreground != current.foreground {
            codes.push(colour_code(wanted.foreground, FOREGROUND));
        }
        if wanted.background != current.background {
            codes.push(colour_code(wanted.background, BACKGROUND));
        }
        codes.join(";")
    }

    /// Whether something has to be turned off, for which a reset is the shortest way.
    fn has_more_than(self, wanted: Self) -> bool {
        let loses = |old: Color, new: Color| old != Color::Reset && new == Color::Reset;
        !wanted.modifier.contains(self.modifier)
            || loses(self.foreground, wanted.foreground)
            || loses(self.background, wanted.background)
    }
}

/// The theme gives colours by index or as RGB. ratatui's named ones get the default colour.
fn colour_code(colour: Color, black: u8) -> String {
    match colour {
        Color::Indexed(index @ 0..8) => (black + index).to_string(),
        Color::Indexed(bright @ 8..16) => (black + 60 + (bright - 8)).to_string(),
        Color::Indexed(index) => format!("{};5;{index}", black + 8),
        Color::Rgb(red, green, blue) => format!("{};2;{red};{green};{blue}", black + 8),
        _ => (black + 9).to_string(),
    }
}
