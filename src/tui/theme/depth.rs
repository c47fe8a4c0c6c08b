//! How many colours the terminal has, and the nearest of them to any other.

use crate::text::rich::Rgb;
use ratatui::style::Color;

// The terminal's first eight colours, by index. The index of a mixture is the sum of its parts.
pub const RED: u8 = 1;
pub const GREEN: u8 = 2;
pub const YELLOW: u8 = 3;
pub const BLUE: u8 = 4;
pub const MAGENTA: u8 = 5;
pub const CYAN: u8 = 6;

/// The 256-colour palette has a cube of these levels of red, green and blue, from this index on.
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
const CUBE_START: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    None,
    Sixteen,
    Indexed,
    True,
}

impl Depth {
    pub fn of_terminal() -> Self {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let term = variable("TERM");
        // GNU screen passes COLORTERM on, but not the colours.
        let has_true_colour =
            matches!(&*variable("COLORTERM"), "truecolor" | "24bit") && !term.starts_with("screen");
        if !variable("NO_COLOR").is_empty() || term == "dumb" || term.starts_with("vt") {
            Self::None
        } else if term == "linux" {
            Self::Sixteen
        } else if has_true_colour {
            Self::True
        } else if term.contains("256") || term.ends_with("direct") {
            Self::Indexed
        } else {
            Self::Sixteen
        }
    }

    pub(super) fn nearest(self, colour: Rgb) -> Color {
        let Rgb(red, green, blue) = colour;
        match self {
            Self::None => Color::Reset,
            Self::True => Color::Rgb(red, green, blue),
            Self::Indexed => Color::Indexed(
                CUBE_START + 36 * cube_step(red) + 6 * cube_step(green) + cube_step(blue),
            ),
            Self::Sixteen if colour.is_grey() => Color::Reset,
            Self::Sixteen => nearest_hue(colour),
        }
    }
}

fn cube_step(channel: u8) -> u8 {
    (0..6).min_by_key(|&step| CUBE_LEVELS[usize::from(step)].abs_diff(channel)).unwrap_or(0)
}

fn nearest_hue(Rgb(red, green, blue): Rgb) -> Color {
    let middle = red.max(green).max(blue).midpoint(red.min(green).min(blue));
    let part = |channel: u8, index: u8| if channel > middle { index } else { 0 };
    match part(red, RED) + part(green, GREEN) + part(blue, BLUE) {
        // Plain blue is lost on black, and yellow on white.
        BLUE => Color::Indexed(CYAN),
        YELLOW => Color::Reset,
        hue => Color::Indexed(hue),
    }
}
