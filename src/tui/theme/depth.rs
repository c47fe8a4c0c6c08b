//! How many colours the terminal has, and the nearest of them to any other.

use crate::platform;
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
/// After the cube come 24 greys, from this level on in steps of ten.
const GREYS_START: u8 = 232;
const DARKEST_GREY: u8 = 8;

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
        } else if term == "linux" || !platform::has_escape_sequences() {
            Self::Sixteen
        } else if has_true_colour || (term.is_empty() && platform::implies_true_colour()) {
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
            Self::Indexed => nearest_indexed(colour),
            Self::Sixteen if colour.is_grey() => Color::Reset,
            Self::Sixteen => nearest_hue(colour),
        }
    }
}

/// The cube has nothing between black and 95, where a photograph has its shadows.
fn nearest_indexed(colour @ Rgb(red, green, blue): Rgb) -> Color {
    let channels = [red, green, blue];
    let distance = |levels: [u8; 3]| -> u32 {
        channels.iter().zip(levels).map(|(own, level)| u32::from(own.abs_diff(level)).pow(2)).sum()
    };
    let steps = channels.map(cube_step);
    let from_cube = distance(steps.map(|step| CUBE_LEVELS[usize::from(step)]));
    let from_grey = |step: u8| distance([DARKEST_GREY + 10 * step; 3]);
    if colour.is_grey()
        && let Some(step) = (0..=u8::MAX - GREYS_START).min_by_key(|&step| from_grey(step))
        && from_grey(step) < from_cube
    {
        return Color::Indexed(GREYS_START + step);
    }
    Color::Indexed(CUBE_START + 36 * steps[0] + 6 * steps[1] + steps[2])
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_256_colours_a_grey_is_taken_only_for_what_is_nearly_grey() {
        assert_eq!(Depth::Indexed.nearest(Rgb(50, 48, 46)), Color::Indexed(236));
        assert_eq!(Depth::Indexed.nearest(Rgb(255, 255, 255)), Color::Indexed(231));
        assert_eq!(Depth::Indexed.nearest(Rgb(60, 30, 10)), Color::Indexed(52));
    }
}
