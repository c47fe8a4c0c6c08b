//! How many columns text takes on a terminal, and fitting it into fewer.

use super::controls::is_harmful;
use std::borrow::Cow;
use std::ops::Range;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Chinese and Japanese punctuation that a row must not start with.
const CLOSING_PUNCTUATION: &str = "、。，．」』）！？";
/// Room for one wide character, so that every row holds something.
const NARROWEST_ROW: usize = 2;

/// Columns taken once the text's controls are escaped.
pub fn width(text: &str) -> usize {
    // Only the last character of an ASCII start can join with what follows.
    let simple = text
        .bytes()
        .position(|byte| !byte.is_ascii())
        .map_or(text.len(), |at| at.saturating_sub(1));
    simple + text[simple..].graphemes(true).map(grapheme_width).sum::<usize>()
}

pub fn grapheme_width(grapheme: &str) -> usize {
    if grapheme.len() == 1 {
        1
    } else if grapheme.starts_with(is_harmful) {
        grapheme.chars().count()
    } else {
        grapheme.width().min(2)
    }
}

/// At most `columns` of the text, with an ellipsis if that is not all.
pub fn shorten(text: &str, columns: usize) -> Cow<'_, str> {
    if width(text) <= columns {
        return text.into();
    }
    let mut short = String::new();
    let mut used = 0;
    for grapheme in text.graphemes(true) {
        used += grapheme_width(grapheme);
        // The last column is for the ellipsis.
        if used >= columns {
            break;
        }
        short.push_str(grapheme);
    }
    (short + "…").into()
}

/// A place where a row may end.
#[derive(Clone, Copy)]
struct Break {
    offset: usize,
    /// The columns of the row up to there.
    used: usize,
}

/// Breaks one line into rows: the first of `columns`, the others `hang` narrower. A row ends after
/// a space or beside a wide character, and failing that, wherever it is full.
pub fn wrap(text: &str, columns: usize, hang: usize) -> Vec<Range<usize>> {
    let mut rows = Vec::new();
    let mut limit = columns.max(NARROWEST_ROW);
    if text.len() <= limit {
        rows.push(0..text.len());
        return rows;
    }
    let mut row_start = 0;
    let mut used = 0;
    let mut last_break = None;
    let mut follows_wide = false;
    for (offset, grapheme) in text.grapheme_indices(true) {
        let needed = grapheme_width(grapheme);
        let is_wide = needed == 2;
        let is_space = grapheme == " ";
        // A break within the indent would leave a row with nothing but that.
        let is_past_indent = used > hang || row_start > 0;
        let may_start_row = || !is_space && !CLOSING_PUNCTUATION.contains(grapheme);
        if (is_wide || follows_wide) && is_past_indent && may_start_row() {
            last_break = Some(Break { offset, used });
        }
        while used + needed > limit && !is_space && offset > row_start {
            let end = last_break
                .take()
                .filter(|found| found.offset > row_start)
                .unwrap_or(Break { offset, used });
            let row = text[row_start..end.offset].trim_end_matches(' ');
            rows.push(row_start..row_start + row.len());
            row_start = end.offset;
            used -= end.used;
            limit = (columns - hang.min(columns / 2)).max(NARROWEST_ROW);
        }
        used += needed;
        follows_wide = is_wide;
        if is_space && (is_past_indent || used > hang) {
            last_break = Some(Break { offset: offset + grapheme.len(), used });
        }
    }
    rows.push(row_start..text.len());
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wraps_at_spaces_then_anywhere() {
        for (text, expected) in [
            ("one two three", &["one two", "three"][..]),
            ("日本語の。", &["日本語", "の。"]),
            ("unbreakable word", &["unbreaka", "ble word"]),
            ("日本語の文章。", &["日本語の", "文章。"]),
            ("e\u{301}e\u{301} 🇯🇵🇯🇵🇯🇵", &["e\u{301}e\u{301} 🇯🇵🇯🇵", "🇯🇵"]),
            ("", &[""]),
        ] {
            let rows: Vec<_> = wrap(text, 8, 0).into_iter().map(|row| &text[row]).collect();
            assert_eq!(rows, expected);
        }
    }
}
