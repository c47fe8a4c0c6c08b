//! What HTML tags mean: which make blocks, and how each changes the look of its text.

use super::colour::Rgb;
use super::page::MarkKind;
use super::style::Style;
use crate::xml::Tag;

/// The elements that HTML from outside keeps. Any other gives way to its content.
pub const TEXT_ELEMENTS: &str = "a abbr b big blockquote br caption center cite code dd del div dl dt em \
    font h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q s samp small span strike strong \
    sub sup table tbody td tfoot th thead time tr tt u ul var";

/// HTML leaves these elements open, where XML needs them closed.
pub const VOID_ELEMENTS: [&str; 8] = ["br", "hr", "img", "meta", "link", "input", "col", "wbr"];
/// Elements whose content is not text to read.
pub const UNSEEN_ELEMENTS: [&str; 4] = ["head", "script", "style", "title"];

pub fn is_text_element(name: &str) -> bool {
    TEXT_ELEMENTS.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

pub fn heading_level(name: &str) -> Option<usize> {
    name.strip_prefix('h')?.parse().ok().filter(|level| (1..=6).contains(level))
}

pub fn is_cell(name: &str) -> bool {
    matches!(name, "td" | "th")
}

pub fn is_block(name: &str) -> bool {
    let others = ["p", "div", "ul", "ol", "li", "dl", "dt", "dd", "pre", "blockquote", "center"];
    others.contains(&name)
        || matches!(name, "table" | "caption" | "tr" | "td" | "th")
        || matches!(name, "section" | "article" | "aside" | "header" | "footer" | "nav" | "main")
        || matches!(name, "figure" | "figcaption" | "address")
        || heading_level(name).is_some()
}

/// Adds what a tag says about appearance to `style`; returns the marker that it stands for.
pub fn apply_tag(style: &mut Style, name: &str, tag: &Tag) -> Option<MarkKind> {
    let kind = match name {
        "b" | "strong" => Some(MarkKind::Bold),
        "i" | "em" => Some(MarkKind::Italic),
        "s" | "strike" | "del" => Some(MarkKind::Strike),
        "u" => Some(MarkKind::Underline),
        "code" | "tt" | "kbd" => Some(MarkKind::Code),
        "a" => match tag.string("href") {
            Some(target) => {
                style.link = Some(target);
                Some(MarkKind::Link)
            }
            None => None,
        },
        _ => None,
    };
    style.bold |= kind == Some(MarkKind::Bold) || name == "th" || heading_level(name).is_some();
    style.italic |= kind == Some(MarkKind::Italic);
    style.strike |= kind == Some(MarkKind::Strike);
    style.underline |= kind == Some(MarkKind::Underline) || name == "h1";
    style.code |= kind == Some(MarkKind::Code) || name == "pre";
    style.unmarked |= kind.is_none() && !is_block(name) && !matches!(name, "tbody" | "thead");
    let css = tag.get("style").unwrap_or_default().to_ascii_lowercase();
    for (property, value) in css.split(';').filter_map(|declaration| declaration.split_once(':')) {
        apply_css(style, property.trim(), value.trim());
    }
    if let Some(colour) = tag.get("color") {
        style.colour = Rgb::parse(&colour);
    }
    kind
}

fn apply_css(style: &mut Style, property: &str, value: &str) {
    match property {
        "color" => style.colour = Rgb::parse(value),
        "background" | "background-color" => style.background = Rgb::parse(value),
        "font-weight" => {
            style.bold = matches!(value, "bold" | "bolder" | "600" | "700" | "800" | "900")
        }
        "font-style" => style.italic = value == "italic",
        "text-decoration" => {
            style.underline |= value.contains("underline");
            style.strike |= value.contains("line-through");
        }
        _ => {}
    }
}
