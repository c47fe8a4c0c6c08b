//! Lines of styled text: building, highlighting, wrapping, and putting them on the screen.

use crate::outline::{Pattern, text};
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use std::ops::Range;
use unicode_segmentation::UnicodeSegmentation;

/// Text that is safe to send to a terminal, with the style of each stretch of it.
#[derive(Clone, Default)]
pub struct Line {
    text: String,
    /// Each with where it ends.
    styles: Vec<(usize, Style)>,
    /// Columns by which its later rows are indented when it is wrapped.
    pub hang: usize,
}

impl Line {
    pub fn styled(text: &str, style: Style) -> Self {
        let mut line = Self::default();
        line.push(text, style);
        line
    }

    pub fn push(&mut self, text: &str, style: Style) -> &mut Self {
        match text.contains('\t') {
            true => self.text.push_str(&text::harmless(&text.replace('\t', "    "))),
            false => self.text.push_str(&text::harmless(text)),
        }
        self.styles.push((self.text.len(), style));
        self
    }

    pub fn append(&mut self, other: &Self) -> &mut Self {
        let start = self.text.len();
        self.text.push_str(&other.text);
        self.styles.extend(other.styles.iter().map(|&(end, style)| (start + end, style)));
        self
    }

    pub fn width(&self) -> usize {
        text::width(&self.text)
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    fn slice(&self, range: Range<usize>) -> Self {
        let first = self.styles.partition_point(|&(end, _)| end <= range.start);
        let last = self.styles.partition_point(|&(end, _)| end < range.end);
        let styles = self
            .styles
            .iter()
            .take(last + 1)
            .skip(first)
            .map(|&(end, style)| (end.min(range.end) - range.start, style));
        Self { styles: styles.collect(), text: self.text[range].to_owned(), hang: self.hang }
    }

    /// At most `columns` of it, with an ellipsis if that is not all.
    pub fn shortened(&self, columns: usize) -> Self {
        match text::shorten(&self.text, columns) {
            std::borrow::Cow::Borrowed(_) => self.clone(),
            short => {
                let mut line = self.slice(0..short.len() - '…'.len_utf8());
                line.push("…", Style::new());
                line
            }
        }
    }

    pub fn restyle(&mut self, change: impl Fn(Style) -> Style) {
        self.styles.iter_mut().for_each(|(_, style)| *style = change(*style));
    }

    /// Shows it as selected, which never depends on colour. Search hits stay told apart.
    pub fn select(&mut self) {
        self.restyle(|style| match style.add_modifier.contains(Modifier::REVERSED) {
            true => style.bold(),
            false => {
                Style::new().add_modifier((style.add_modifier - Modifier::DIM) | Modifier::REVERSED)
            }
        });
    }

    pub fn highlight(&mut self, patterns: &[&Pattern], style: Style) {
        for pattern in patterns {
            let (mut marked, mut done) = (Self { hang: self.hang, ..Self::default() }, 0);
            for found in pattern.regex.find_iter(&self.text).filter(|found| !found.is_empty()) {
                marked.append(&self.slice(done..found.start())).push(found.as_str(), style);
                done = found.end();
            }
            if done > 0 {
                marked.append(&self.slice(done..self.text.len()));
                *self = marked;
            }
        }
    }

    /// Breaks it into rows, of which at most `most` are made.
    pub fn wrap(self, columns: usize, most: usize) -> Vec<Self> {
        let reach = self.text.floor_char_boundary(columns.saturating_mul(most).saturating_mul(8));
        let rows = text::wrap(&self.text[..reach], columns, self.hang);
        if rows.len() == 1 {
            return vec![self];
        }
        let indent = Self::styled(&" ".repeat(self.hang.min(columns / 2)), Style::new());
        let row = |(index, range)| {
            let mut row = if index == 0 { Self::default() } else { indent.clone() };
            row.append(&self.slice(range));
            row
        };
        rows.into_iter().take(most).enumerate().map(row).collect()
    }
}

/// A part of the screen to draw in, by coordinates of its own that may lie outside it.
pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub area: Rect,
    pub is_ascii: bool,
}

impl Canvas<'_> {
    pub fn within(&mut self, area: Rect) -> Canvas<'_> {
        Canvas {
            area: area.intersection(self.buffer.area),
            buffer: self.buffer,
            is_ascii: self.is_ascii,
        }
    }

    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    /// The part of a box that is on the canvas, in the screen's coordinates.
    pub fn clip(&self, x: i32, y: i32, width: usize, height: usize) -> Rect {
        let along = |start: i32, length: usize, most: u16| {
            [start, start.saturating_add(length as i32)].map(|at| at.clamp(0, most.into()) as u16)
        };
        let ([left, right], [top, bottom]) =
            (along(x, width, self.area.width), along(y, height, self.area.height));
        Rect::new(self.area.x + left, self.area.y + top, right - left, bottom - top)
    }

    pub fn clear(&mut self) {
        let blank = " ".repeat(self.width());
        self.column(&blank, Style::new());
    }

    /// Puts the same text at the start of every row.
    pub fn column(&mut self, text: &str, style: Style) {
        for y in 0..self.area.height {
            self.text(0, y.into(), text, style);
        }
    }

    /// Returns where the text ends. It must be harmless.
    pub fn text(&mut self, mut x: i32, y: i32, text: &str, style: Style) -> i32 {
        let is_shown = (0..i32::from(self.area.height)).contains(&y);
        let mut put = |grapheme: &str, wide: i32| {
            if is_shown && wide > 0 && x >= 0 && x + wide <= i32::from(self.area.width) {
                self.set(self.area.x + x as u16, self.area.y + y as u16, grapheme, wide, style);
            }
            x += wide;
        };
        match text.is_ascii() {
            true => (0..text.len()).for_each(|at| put(&text[at..=at], 1)),
            // Most of the rest is one guide or bullet.
            false if text.chars().nth(1).is_none() => put(text, text::grapheme_width(text) as i32),
            false => text
                .graphemes(true)
                .for_each(|grapheme| put(grapheme, text::grapheme_width(grapheme) as i32)),
        }
        x
    }

    fn set(&mut self, x: u16, y: u16, grapheme: &str, wide: i32, style: Style) {
        let (index, cells) = (self.buffer.index_of(x, y), &mut self.buffer.content);
        if x > 0
            && cells[index - 1].symbol().len() > 1
            && text::grapheme_width(cells[index - 1].symbol()) > 1
        {
            cells[index - 1] = Cell::EMPTY;
        }
        let symbol = match grapheme {
            "…" if self.is_ascii => "~",
            _ if self.is_ascii
                && grapheme.starts_with(|c| matches!(c, '\u{2400}'..='\u{2421}' | '\u{FFFD}')) =>
            {
                "?"
            }
            _ => grapheme,
        };
        if wide > 1 {
            cells[index + 1] = Cell::EMPTY;
        }
        let cell = cells[index].set_symbol(symbol);
        (cell.fg, cell.bg, cell.modifier) =
            (style.fg.unwrap_or_default(), style.bg.unwrap_or_default(), style.add_modifier);
    }

    pub fn line(&mut self, mut x: i32, y: i32, line: &Line) -> i32 {
        let (mut start, is_ascii) = (0, line.text.is_ascii());
        for &(end, style) in &line.styles {
            // A style never changes inside a grapheme, or its halves would be measured apart.
            let rest = &line.text[start.min(end)..];
            let whole = if is_ascii || line.text.as_bytes().get(end).is_none_or(u8::is_ascii) {
                end
            } else {
                rest.grapheme_indices(true)
                    .map(|(at, _)| start.min(end) + at)
                    .find(|&at| at >= end)
                    .unwrap_or(line.text.len())
            };
            if whole > start {
                x = self.text(x, y, &line.text[start..whole], style);
                start = whole;
            }
        }
        x
    }

    pub fn lines<'l>(&mut self, x: i32, y: i32, lines: impl IntoIterator<Item = &'l Line>) {
        for (y, line) in (y..).zip(lines) {
            self.line(x, y, line);
        }
    }
}
