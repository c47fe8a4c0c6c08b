//! Colours and glyphs, within what the terminal can show.

use crate::editor::{Colour, Colours};
use crate::text::rich::{self, Rgb};
use ratatui::style::{Color, Modifier, Style};

/// The luminances that have a contrast of at least 3.5 on white and 4 on black. The terminal is
/// never asked for its background, so a map's colours are moved into this band.
const LEGIBLE: (f32, f32) = (0.15, 0.25);
/// A background this light was the page, or nearly.
const PAGE: f32 = 0.93;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    None,
    Sixteen,
    Indexed,
    True,
}

pub struct Glyphs {
    pub folded: &'static str,
    pub unfolded: &'static str,
    pub leaf: &'static str,
    pub guide: &'static str,
    pub cloud_guide: &'static str,
    pub rule: &'static str,
    pub crumb: &'static str,
    pub note: &'static str,
    pub attributes: &'static str,
    pub link: &'static str,
    pub connector: &'static str,
    pub locked: &'static str,
    pub unlocked: &'static str,
    pub bell: &'static str,
    pub mark: &'static str,
    pub cursor: &'static str,
    pub more: &'static str,
    /// Lines by the directions that they leave a cell in: up 1, down 2, left 4, right 8.
    pub lines: [&'static str; 16],
}

const UNICODE: Glyphs = Glyphs {
    folded: "▸",
    unfolded: "▾",
    leaf: "•",
    guide: "│",
    cloud_guide: "┊",
    rule: "─",
    crumb: " › ",
    note: "¶",
    attributes: "≡",
    link: "→",
    connector: "⇄",
    locked: "🔒",
    unlocked: "🔓",
    bell: "🔔",
    mark: "●",
    cursor: "▌",
    more: "↓",
    lines: [" ", "│", "│", "│", "─", "╯", "╮", "┤", "─", "╰", "╭", "├", "─", "┴", "┬", "┼"],
};

const ASCII: Glyphs = Glyphs {
    folded: "+",
    unfolded: "-",
    leaf: "*",
    guide: "|",
    cloud_guide: ":",
    rule: "-",
    crumb: " > ",
    note: "[n]",
    attributes: "[a]",
    link: "->",
    connector: "<->",
    locked: "[locked]",
    unlocked: "[unlocked]",
    bell: "[alarm]",
    mark: "#",
    cursor: ">",
    more: "v",
    lines: [" ", "|", "|", "|", "-", "'", ".", "+", "-", "'", ".", "+", "-", "+", "+", "+"],
};

pub struct Theme {
    pub glyphs: &'static Glyphs,
    pub is_ascii: bool,
    pub accent: Style,
    pub link: Style,
    pub found: Style,
    pub warning: Style,
    pub added: Style,
    pub faint: Style,
    depth: Depth,
    shows_map_colours: bool,
}

impl Depth {
    pub fn of_terminal() -> Self {
        let variable = |name| std::env::var(name).unwrap_or_default();
        match variable("TERM") {
            term if !variable("NO_COLOR").is_empty()
                || term == "dumb"
                || term.starts_with("vt") =>
            {
                Self::None
            }
            term if term == "linux" => Self::Sixteen,
            // GNU screen passes COLORTERM on, but not the colours.
            term if matches!(&*variable("COLORTERM"), "truecolor" | "24bit")
                && !term.starts_with("screen") =>
            {
                Self::True
            }
            term if term.contains("256") || term.ends_with("direct") => Self::Indexed,
            _ => Self::Sixteen,
        }
    }
}

impl Theme {
    pub fn new(colours: &Colours, depth: Depth, is_ascii: bool) -> Self {
        let ink = |colour| match (colour, depth) {
            (Colour::Default, _) | (_, Depth::None) => Style::new(),
            (Colour::Palette(index), _) => Style::new().fg(Color::Indexed(index)),
            (Colour::Exact(rgb), _) => Style::new().fg(nearest(rgb, depth)),
        };
        Self {
            glyphs: if is_ascii { &ASCII } else { &UNICODE },
            accent: ink(colours.accent),
            link: ink(colours.link).underlined(),
            found: ink(colours.r#match).reversed().underlined(),
            warning: ink(colours.warning).bold(),
            added: ink(colours.added),
            faint: Some(ink(colours.faint))
                .filter(|style| style.fg.is_some())
                .unwrap_or(Style::new().dim()),
            shows_map_colours: colours.map && depth != Depth::None,
            is_ascii,
            depth,
        }
    }

    /// One of a few colours that tell neighbouring branches apart.
    pub fn branch(&self, number: usize) -> Style {
        const HUES: [u8; 6] = [6, 5, 2, 3, 4, 1];
        if self.shows_map_colours {
            Style::new().fg(Color::Indexed(HUES[number % HUES.len()]))
        } else {
            Style::new()
        }
    }

    /// A map's colours, made readable on a light or a dark terminal.
    pub fn colours(&self, text: Option<Rgb>, background: Option<Rgb>) -> Style {
        let background = background.filter(|colour| colour.luminance() < PAGE || !colour.is_grey());
        match (text, background.filter(|_| self.depth != Depth::Sixteen)) {
            _ if !self.shows_map_colours => Style::new(),
            (text, Some(background)) => {
                let text = text
                    .filter(|text| text.contrast(background) >= 4.5)
                    .unwrap_or(background.ink());
                Style::new().fg(nearest(text, self.depth)).bg(nearest(background, self.depth))
            }
            (Some(text), None) if !text.is_grey() => {
                Style::new().fg(nearest(text.with_luminance(LEGIBLE.0, LEGIBLE.1), self.depth))
            }
            _ => Style::new(),
        }
    }

    /// The style of a span of formatted text, over that of its node.
    pub fn rich(&self, span: &rich::Style, colour: Option<Rgb>, background: Option<Rgb>) -> Style {
        let mut style = self.colours(span.colour.or(colour), span.background.or(background));
        let modifiers = [
            (span.bold, Modifier::BOLD),
            (span.italic, Modifier::ITALIC),
            (span.underline, Modifier::UNDERLINED),
            (span.strike, Modifier::CROSSED_OUT),
        ];
        style.add_modifier.extend(
            modifiers.into_iter().filter(|&(is_set, _)| is_set).map(|(_, modifier)| modifier),
        );
        match span {
            _ if style.bg.is_some() => style,
            rich::Style { link: Some(_), .. } => style.patch(self.link),
            rich::Style { faint: true, .. } => style.patch(self.faint),
            rich::Style { code: true, colour: None, .. } => style.patch(self.added),
            _ => style,
        }
    }
}

fn nearest(colour @ Rgb(red, green, blue): Rgb, depth: Depth) -> Color {
    match depth {
        Depth::None => Color::Reset,
        Depth::True => Color::Rgb(red, green, blue),
        Depth::Indexed => {
            const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
            let level = |channel: u8| {
                (0..6u8)
                    .min_by_key(|&step| LEVELS[usize::from(step)].abs_diff(channel))
                    .unwrap_or(0)
            };
            Color::Indexed(16 + 36 * level(red) + 6 * level(green) + level(blue))
        }
        Depth::Sixteen if colour.is_grey() => Color::Reset,
        Depth::Sixteen => {
            let middle = red.max(green).max(blue).midpoint(red.min(green).min(blue));
            match u8::from(red > middle)
                + 2 * u8::from(green > middle)
                + 4 * u8::from(blue > middle)
            {
                // Plain blue is lost on black, and yellow on white.
                4 => Color::Indexed(6),
                3 => Color::Reset,
                hue => Color::Indexed(hue),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_map_colour_is_legible_on_black_and_on_white() {
        let (theme, mut rng) =
            (Theme::new(&Colours::default(), Depth::True, false), fastrand::Rng::with_seed(3));
        let rgb = |colour| {
            if let Some(Color::Rgb(red, green, blue)) = colour {
                Some(Rgb(red, green, blue))
            } else {
                None
            }
        };
        for _ in 0..5000 {
            let mut any = || Rgb(rng.u8(..), rng.u8(..), rng.u8(..));
            let (text, background) = (any(), any());
            for style in
                [theme.colours(Some(text), None), theme.colours(Some(text), Some(background))]
            {
                for page in [Rgb(0, 0, 0), Rgb(255, 255, 255)] {
                    let contrast =
                        rgb(style.fg).unwrap_or(page.ink()).contrast(rgb(style.bg).unwrap_or(page));
                    assert!(contrast >= 3.0, "{text} on {background} as {style:?}");
                }
            }
        }
    }
}
