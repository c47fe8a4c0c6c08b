//! Lines of styled text: building, highlighting and wrapping.

use crate::outline::Pattern;
use crate::text;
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

    /// Its text in stretches of one style. A style never changes inside a grapheme, or its halves
    /// would be measured apart.
    pub fn runs(&self) -> impl Iterator<Item = (&str, Style)> {
        let mut start = 0;
        self.styles.iter().filter_map(move |&(end, style)| {
            let rest = Some(&self.text[start..]).filter(|_| end > start)?;
            let length = match self.text.as_bytes().get(end).is_none_or(u8::is_ascii) {
                true => end - start,
                false => {
                    let mut starts = rest.grapheme_indices(true).map(|(at, _)| at);
                    starts.find(|&at| start + at >= end).unwrap_or(rest.len())
                }
            };
            start += length;
            Some((&rest[..length], style))
        })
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
