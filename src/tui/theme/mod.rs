//! Colours and glyphs, within what the terminal can show.

mod depth;
mod glyphs;

pub use depth::Depth;
pub use glyphs::Junction;

use crate::editor::{Colour, Colours};
use crate::text::rich::{self, Rgb};
use depth::{BLUE, CYAN, GREEN, MAGENTA, RED, YELLOW};
use glyphs::Glyphs;
use ratatui::style::{Color, Modifier, Style};

/// The luminances between which there is a contrast of at least 3.5 on white and 4 on black. The
/// terminal is never asked for its background, so a map's colours are moved into this band.
const DARKEST_LEGIBLE: f32 = 0.15;
const LIGHTEST_LEGIBLE: f32 = 0.25;
/// A grey background this light was the page, or nearly.
const PAGE_LUMINANCE: f32 = 0.93;
/// Text with less contrast on its own background becomes black or white.
const LEAST_CONTRAST: f32 = 4.5;
const BLACK: u8 = 0;
const BRANCH_HUES: [u8; 6] = [CYAN, MAGENTA, GREEN, YELLOW, BLUE, RED];

pub struct Theme {
    pub glyphs: &'static Glyphs,
    pub is_ascii: bool,
    pub accent: Style,
    pub link: Style,
    pub found: Style,
    /// The one match or link that the keys act on.
    pub chosen: Style,
    pub warning: Style,
    pub added: Style,
    pub faint: Style,
    depth: Depth,
    shows_map_colours: bool,
}

impl Theme {
    pub fn new(colours: &Colours, depth: Depth, is_ascii: bool) -> Self {
        let ink = |colour| match (colour, depth) {
            (Colour::Default, _) | (_, Depth::None) => Style::new(),
            (Colour::Palette(index), _) => Style::new().fg(Color::Indexed(index)),
            (Colour::Exact(rgb), _) => Style::new().fg(depth.nearest(rgb)),
        };
        let faint = ink(colours.faint);
        Self {
            glyphs: if is_ascii { &glyphs::ASCII } else { &glyphs::UNICODE },
            accent: ink(colours.accent),
            link: ink(colours.link).underlined(),
            found: highlighter(ink(colours.r#match)).underlined(),
            chosen: highlighter(ink(colours.accent)).bold(),
            warning: ink(colours.warning).bold(),
            added: ink(colours.added),
            faint: if faint.fg.is_some() { faint } else { Style::new().dim() },
            shows_map_colours: colours.map && depth != Depth::None,
            is_ascii,
            depth,
        }
    }

    /// One of a few colours that tell neighbouring branches apart.
    pub fn branch(&self, number: usize) -> Style {
        if !self.shows_map_colours {
            return Style::new();
        }
        Style::new().fg(Color::Indexed(BRANCH_HUES[number % BRANCH_HUES.len()]))
    }

    /// The style of an edge, if it has a colour that is shown.
    pub fn edge(&self, colour: Option<Rgb>) -> Option<Style> {
        let style = self.colours(colour, None);
        style.fg.is_some().then_some(style)
    }

    /// A map's colours, made readable on a light or a dark terminal.
    pub fn colours(&self, text: Option<Rgb>, background: Option<Rgb>) -> Style {
        if !self.shows_map_colours {
            return Style::new();
        }
        if let Some(background) = background
            && self.depth != Depth::Sixteen
            && (background.luminance() < PAGE_LUMINANCE || !background.is_grey())
        {
            let text = match text {
                Some(text) if text.contrast(background) >= LEAST_CONTRAST => text,
                _ => background.ink(),
            };
            return Style::new().fg(self.depth.nearest(text)).bg(self.depth.nearest(background));
        }
        match text {
            Some(text) if !text.is_grey() => {
                let legible = text.with_luminance(DARKEST_LEGIBLE, LIGHTEST_LEGIBLE);
                Style::new().fg(self.depth.nearest(legible))
            }
            _ => Style::new(),
        }
    }

    /// Whether a picture can be made of half blocks.
    pub fn has_pixels(&self) -> bool {
        !self.is_ascii && matches!(self.depth, Depth::Indexed | Depth::True)
    }

    pub fn pixel(&self, colour: Rgb) -> Color {
        self.depth.nearest(colour)
    }

    /// The style of a span of formatted text, over that of its node.
    pub fn rich(&self, span: &rich::Style, colour: Option<Rgb>, background: Option<Rgb>) -> Style {
        let style = self
            .colours(span.colour.or(colour), span.background.or(background))
            .add_modifier(font(span));
        if style.bg.is_some() {
            style
        } else if span.link.is_some() {
            style.patch(self.link)
        } else if span.faint {
            style.patch(self.faint)
        } else if span.code && span.colour.is_none() {
            style.patch(self.added)
        } else {
            style
        }
    }
}

pub fn font(span: &rich::Style) -> Modifier {
    let mut font = Modifier::empty();
    font.set(Modifier::BOLD, span.bold);
    font.set(Modifier::ITALIC, span.italic);
    font.set(Modifier::UNDERLINED, span.underline);
    font.set(Modifier::CROSSED_OUT, span.strike);
    font
}

/// Reverse video. On a light hue the text is black, since a light terminal's own white is lost.
fn highlighter(ink: Style) -> Style {
    match ink.fg {
        Some(Color::Indexed(YELLOW | GREEN | CYAN)) => ink.bg(Color::Indexed(BLACK)).reversed(),
        _ => ink.reversed(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn any_colour() -> impl Strategy<Value = Rgb> {
        any::<[u8; 3]>().prop_map(|[red, green, blue]| Rgb(red, green, blue))
    }

    fn exact(colour: Option<Color>) -> Option<Rgb> {
        let Color::Rgb(red, green, blue) = colour? else { return None };
        Some(Rgb(red, green, blue))
    }

    proptest! {
        #![proptest_config(crate::testing::config(5000))]

        #[test]
        fn every_map_colour_is_legible_on_black_and_on_white(
            text in any_colour(),
            background in any_colour(),
        ) {
            let theme = Theme::new(&Colours::default(), Depth::True, false);
            for style in [None, Some(background)].map(|behind| theme.colours(Some(text), behind)) {
                for page in [Rgb(0, 0, 0), Rgb(255, 255, 255)] {
                    let ink = exact(style.fg).unwrap_or(page.ink());
                    let contrast = ink.contrast(exact(style.bg).unwrap_or(page));
                    prop_assert!(contrast >= 3.0, "{text} on {background} as {style:?}");
                }
            }
        }
    }
}
