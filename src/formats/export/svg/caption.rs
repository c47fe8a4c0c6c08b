//! What is in a node's box: its pictures, its words, and the tooltip that has the rest.

use crate::formats::export::links::{inline_addresses, is_safe_link};
use crate::formats::export::pictures::{EmbeddedPicture, PictureSize, embed, picture_name};
use crate::formats::export::selection::{Selection, ShownNode};
use crate::formats::export::style::shown_icons;
use crate::outline::{Content, Field, Look, Prose, Report, format_time, icons};
use crate::text;
use crate::text::rich::{Body, Notation, RunLine};

const COLUMNS: usize = 44;
const MOST_TEXT_LINES: usize = 16;
const MOST_SMALL_LINES: usize = 10;
const LARGEST_PICTURE: u32 = 240;
const UNKNOWN_PICTURE_SIZE: PictureSize = PictureSize { width: 96, height: 96 };

pub const FONT_SIZE: i32 = 14;
pub const SMALL_FONT_SIZE: i32 = 11;
/// What a line has more than its font size.
pub const LEADING: i32 = 4;

pub struct Caption {
    pub pictures: Vec<FittedPicture>,
    pub lines: Vec<Line>,
    /// The note, and whatever the lines leave out.
    pub tooltip: String,
    pub has_note: bool,
    /// One that is safe to follow.
    pub link: Option<String>,
}

pub struct FittedPicture {
    pub address: String,
    pub width: i32,
    pub height: i32,
}

pub struct Line {
    pub text: String,
    pub font_size: i32,
}

impl Line {
    /// The viewer's font is unknown, so each line is told its length: roughly that in a
    /// sans-serif, and a twentieth more.
    pub fn width(&self) -> i32 {
        let width = |c: char| match c {
            'i' | 'l' | 'j' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | ':' | ';' | '\'' | '!'
            | '(' | ')' => 4.4,
            'm' | 'w' | 'M' | 'W' | '@' => 11.8,
            'A'..='Z' => 9.5,
            _ => match text::width(c.encode_utf8(&mut [0; 4])) {
                0 => 0.0,
                1 => 7.7,
                _ => 16.0,
            },
        };
        let estimate = self.text.chars().map(width).sum::<f32>().ceil() as i32;
        (estimate + estimate / 20) * self.font_size / FONT_SIZE
    }
}

impl Caption {
    pub fn of(selection: &Selection, shown: &ShownNode, look: &Look, report: &mut Report) -> Self {
        let content = &shown.content;
        let mut caption = Self {
            pictures: Vec::new(),
            lines: Vec::new(),
            tooltip: String::new(),
            has_note: content.note.is_some(),
            link: content.link.clone().filter(|link| is_safe_link(link)),
        };
        let mut small_print = small_print(content, look);
        for source in picture_sources(content, look, report) {
            match embed(selection, &source, report) {
                Some(picture) => caption.pictures.push(FittedPicture::fitted(picture)),
                None => small_print.push(picture_name(&source)),
            }
        }

        let mut words = prefix(selection, shown, look);
        let text = selection.document.shown(shown.node, content, Prose::Text).unwrap_or_default();
        words += shown_words(&text, look.notation(Prose::Text)).trim();
        if caption.link.is_some() {
            words += " ↗";
        }
        caption.add_lines(&words, FONT_SIZE, MOST_TEXT_LINES);
        caption.add_lines(&small_print.join("\n"), SMALL_FONT_SIZE, MOST_SMALL_LINES);
        for paragraph in tooltip_paragraphs(content, look) {
            caption.add_to_tooltip(&paragraph);
        }
        caption
    }

    /// Wraps the words. If they are cut short, the tooltip has them all.
    fn add_lines(&mut self, words: &str, font_size: i32, most: usize) {
        let columns = COLUMNS * FONT_SIZE as usize / font_size as usize;
        let mut rows = Vec::new();
        for line in words.lines().filter(|line| !line.trim().is_empty()) {
            let wrapped = text::wrap(line, columns, 0).into_iter();
            rows.extend(
                wrapped.map(|row| text::escape_controls(line[row].trim_end()).into_owned()),
            );
        }
        if rows.len() > most {
            rows.truncate(most);
            rows[most - 1].push('…');
            self.add_to_tooltip(words);
        }
        self.lines.extend(rows.into_iter().map(|text| Line { text, font_size }));
    }

    fn add_to_tooltip(&mut self, paragraph: &str) {
        if !self.tooltip.is_empty() {
            self.tooltip += "\n\n";
        }
        self.tooltip += paragraph;
    }

    pub fn width(&self) -> i32 {
        let pictures = self.pictures.iter().map(|picture| picture.width);
        self.lines.iter().map(Line::width).chain(pictures).max().unwrap_or(0)
    }

    pub fn height(&self) -> i32 {
        let pictures = self.pictures.iter().map(|picture| picture.height + LEADING);
        let lines = self.lines.iter().map(|line| line.font_size + LEADING);
        pictures.chain(lines).sum::<i32>().max(FONT_SIZE + LEADING)
    }
}

impl FittedPicture {
    fn fitted(picture: EmbeddedPicture) -> Self {
        let PictureSize { width, height } = picture.size.unwrap_or(UNKNOWN_PICTURE_SIZE);
        let scale = (LARGEST_PICTURE as f32 / width.max(height) as f32).min(1.0);
        let scaled = |length: u32| (length as f32 * scale) as i32;
        Self { address: picture.address, width: scaled(width), height: scaled(height) }
    }
}

/// Markdown is shown without its markers.
fn shown_words(body: &Body, notation: Notation) -> String {
    if notation != Notation::Markdown {
        return body.plain();
    }
    body.lines(notation).iter().map(|line| line.text()).collect::<Vec<_>>().join("\n")
}

/// The node's number, and those of its icons that have a glyph.
fn prefix(selection: &Selection, shown: &ShownNode, look: &Look) -> String {
    let mut words = String::new();
    if look.numbered == Some(true) {
        words += &format!("{} ", selection.document.number(shown.node));
    }
    for name in shown_icons(selection.document, shown).iter().filter(|name| has_glyph(name)) {
        words += &format!("{} ", icons::glyph(name, false));
    }
    words
}

/// An icon with none comes as its name in brackets.
fn has_glyph(icon: &str) -> bool {
    !icons::glyph(icon, false).starts_with('[')
}

/// The lines below the text.
fn small_print(content: &Content, look: &Look) -> Vec<String> {
    let mut lines = Vec::new();
    if !content.tags.is_empty() {
        lines.push(format!("#{}", content.tags.join(" #")));
    }
    lines.extend(content.link.iter().filter(|link| !is_safe_link(link)).cloned());
    lines.extend(
        content.details.iter().map(|body| shown_words(body, look.notation(Prose::Details))),
    );
    lines.extend(
        content.attributes.iter().map(|row| format!("{}: {}", row.name, content.shown_value(row))),
    );
    lines.extend(content.equation.clone());
    lines.extend(content.reminder.map(|time| format!("reminder: {}", format_time(time))));
    lines.extend(content.facts.iter().map(|(label, value)| format!("{label}: {value}")));
    lines
}

fn tooltip_paragraphs(content: &Content, look: &Look) -> Vec<String> {
    let mut paragraphs: Vec<_> = content.note.iter().map(Body::plain).collect();
    paragraphs.extend(content.link.clone());
    paragraphs.extend(inline_addresses(content));
    // The source has the addresses of its links.
    for prose in [Prose::Text, Prose::Details] {
        if look.notation(prose) == Notation::Markdown {
            paragraphs.extend(content.prose(prose).map(Body::plain));
        }
    }
    let unknown_icons = content.icons.iter().filter(|name| !has_glyph(name));
    paragraphs.extend(unknown_icons.map(|name| format!("icon: {name}")));
    paragraphs
}

/// The node's picture, and those within its text and details. A note's are counted.
fn picture_sources(content: &Content, look: &Look, report: &mut Report) -> Vec<String> {
    let mut sources: Vec<_> = content.image.iter().cloned().collect();
    for prose in Prose::ALL {
        let Some(body) = content.prose(prose) else { continue };
        let lines = body.run_lines(look.notation(prose));
        let within = lines.iter().flat_map(RunLine::runs).filter_map(|run| run.image.clone());
        if prose == Prose::Note {
            report.add(Report::LEFT_OUT, Field::Image.item_name(), within.count());
        } else {
            sources.extend(within);
        }
    }
    sources
}
