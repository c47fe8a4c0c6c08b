//! What ratatui's `Line` lacks: escaping a file's text, highlighting, shortening, and wrapping
//! with a hanging indent.

use crate::outline::Pattern;
use crate::text;
use crate::text::rich::{self, RichLine};
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use std::borrow::Cow;
use std::ops::Range;

const TAB: &str = "    ";
const ELLIPSIS: &str = "…";
/// Enough for any likely text. It spares measuring the whole of a huge line to show its start.
const MOST_BYTES_A_COLUMN: usize = 8;

/// Text from a file or from the user, with visible marks in place of its control characters.
pub fn escaped(text: &str, style: Style) -> Span<'static> {
    let content = if text.contains('\t') {
        text::escape_controls(&text.replace('\t', TAB)).into_owned()
    } else {
        text::escape_controls(text).into_owned()
    };
    Span::styled(content, style)
}

pub fn spaces(count: usize) -> Span<'static> {
    Span::raw(" ".repeat(count))
}

/// The text without its styles.
pub fn plain<'a>(line: &'a Line) -> Cow<'a, str> {
    match line.spans.as_slice() {
        [only] => Cow::Borrowed(&only.content),
        spans => spans.iter().map(|span| span.content.as_ref()).collect(),
    }
}

/// The columns that a line is printed in. `Line::width` measures span by span, and so miscounts a
/// grapheme whose parts differ in style.
pub fn width(line: &Line) -> usize {
    text::width(&plain(line))
}

pub fn is_blank(line: &Line) -> bool {
    line.iter().all(|span| span.content.trim().is_empty())
}

/// The spans for a range of bytes of the line's text.
pub fn slice(line: &Line, range: Range<usize>) -> Vec<Span<'static>> {
    let mut spans = Vec::new();
    let mut span_start = 0;
    for span in line {
        if span_start >= range.end {
            break;
        }
        let from = range.start.saturating_sub(span_start);
        let to = (range.end - span_start).min(span.content.len());
        if from < to {
            spans.push(Span::styled(span.content[from..to].to_owned(), span.style));
        }
        span_start += span.content.len();
    }
    spans
}

/// The line's spans without the spaces at its end.
pub fn trim_end(line: &Line) -> Vec<Span<'static>> {
    slice(line, 0..plain(line).trim_end_matches(' ').len())
}

/// Gives `style` to a range of bytes of the line's text, as far as the line has them.
pub fn restyle(line: &mut Line<'static>, bytes: Range<usize>, style: Style) {
    let text = plain(line);
    let Some(words) = text.get(bytes.clone()) else { return };
    let mut spans = slice(line, 0..bytes.start);
    spans.push(Span::styled(words.to_owned(), style));
    spans.extend(slice(line, bytes.end..text.len()));
    line.spans = spans;
}

/// At most `columns` of the line, with an ellipsis if that is not all.
pub fn shorten(line: impl Into<Line<'static>>, columns: usize) -> Line<'static> {
    let line = line.into();
    if width(&line) <= columns {
        return line;
    }
    let kept = text::shorten(&plain(&line), columns).len() - ELLIPSIS.len();
    Line::from(slice(&line, 0..kept)) + Span::raw(ELLIPSIS)
}

/// Shows a line as selected, which never depends on colour. Search hits stay told apart.
pub fn select(line: &mut Line) {
    for span in &mut line.spans {
        let modifier = span.style.add_modifier;
        span.style = if modifier.contains(Modifier::REVERSED) {
            span.style.bold()
        } else {
            Style::new().add_modifier(modifier - Modifier::DIM).reversed()
        };
    }
}

/// Gives `style` to whatever the patterns match.
pub fn highlight(line: &mut Line<'static>, patterns: &[&Pattern], style: Style) {
    for pattern in patterns {
        let text = plain(line);
        let mut spans = Vec::new();
        let mut done = 0;
        for found in pattern.regex.find_iter(&text).filter(|found| !found.is_empty()) {
            spans.extend(slice(line, done..found.start()));
            spans.push(Span::styled(found.as_str().to_owned(), style));
            done = found.end();
        }
        if done > 0 {
            spans.extend(slice(line, done..text.len()));
            line.spans = spans;
        }
    }
}

/// A line whose later rows are indented when it is wrapped, as an item of a list is. ratatui's
/// `Paragraph` cannot do that, nor hand back the rows for counting and scrolling.
#[derive(Clone, Default)]
pub struct Hanging {
    pub line: Line<'static>,
    pub indent: usize,
}

impl Hanging {
    /// A line whose rows all start at the left edge.
    pub fn flush(line: impl Into<Line<'static>>) -> Self {
        Self { line: line.into(), indent: 0 }
    }

    pub fn from_rich(rich: &RichLine, style_of: impl Fn(&rich::Style) -> Style) -> Self {
        let spans = rich.spans.iter().map(|span| escaped(&span.text, style_of(&span.style)));
        Self { line: spans.collect(), indent: rich.hang }
    }

    pub fn wrap(self, columns: usize) -> Vec<Line<'static>> {
        self.wrap_at_most(columns, usize::MAX)
    }

    pub fn wrap_at_most(self, columns: usize, most_rows: usize) -> Vec<Line<'static>> {
        let text = plain(&self.line);
        let most_bytes = columns.saturating_mul(most_rows).saturating_mul(MOST_BYTES_A_COLUMN);
        let ranges =
            text::wrap(&text[..text.floor_char_boundary(most_bytes)], columns, self.indent);
        if ranges.len() == 1 {
            return vec![self.line];
        }
        let mut rows = Vec::new();
        for range in ranges.into_iter().take(most_rows) {
            let mut row = Line::default();
            if !rows.is_empty() {
                row.push_span(spaces(self.indent.min(columns / 2)));
            }
            row.extend(slice(&self.line, range));
            rows.push(row);
        }
        rows
    }
}
