//! Formats that are written but not edited. In each, a map's text stays text.

mod escape;
mod html;
mod json;
mod markdown;
mod opml;
mod selection;
mod svg;
mod text;

pub use selection::Selection;

use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Markdown,
    Opml,
    Text,
    Json,
    Html,
    Svg,
}

impl Export {
    pub fn write(self, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Markdown => markdown::write(selection, out),
            Self::Opml => opml::write(selection, out),
            Self::Text => text::write(selection, out),
            Self::Json => json::write(selection, out),
            Self::Html => html::write(selection, out),
            Self::Svg => svg::write(selection, out),
        }
    }
}
