//! Plain text: making it harmless, measuring, wrapping, and lining up two versions of it.

pub mod rich;

use crate::xml::{Codec, strip_reserved};
use similar::{Algorithm, DiffOp, DiffTag};
use std::borrow::Cow;
use std::ops::Range;
use std::time::{Duration, Instant};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Whether a terminal would act on the character instead of showing it.
pub fn is_harmful(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The mark shown in place of a harmful character.
pub fn picture(c: char) -> char {
    match c {
        '\0'..='\x1F' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('\u{FFFD}'),
        '\x7F' => '\u{2421}',
        _ if is_harmful(c) => '\u{FFFD}',
        _ => c,
    }
}

/// One line that is safe to send to a terminal.
pub fn harmless(text: &str) -> Cow<'_, str> {
    match !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && text.contains(is_harmful) {
        true => text.chars().map(|c| if c == '\t' { ' ' } else { picture(c) }).collect(),
        false => text.into(),
    }
}

/// JSON allows some characters raw that a terminal would act on; this escapes them too.
pub fn harmless_json(json: String) -> String {
    if memchr::memchr3(0x7F, 0xC2, 0xE2, json.as_bytes()).is_none() || !json.contains(is_harmful) {
        return json;
    }
    json.chars()
        .map(|c| if is_harmful(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() })
        .collect()
}

pub fn one_line(text: &str) -> String {
    harmless(
        &text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" "),
    )
    .into_owned()
}

/// With every CRLF and lone CR as a line feed.
pub fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The text of a plain file in any encoding, with line feeds for its line ends.
pub fn decode(bytes: Vec<u8>) -> String {
    unix_lines(&strip_reserved(Codec::decode(bytes).0.trim_start_matches('\u{FEFF}')))
}

/// Columns taken once the text is made harmless.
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
        return 1;
    }
    if grapheme.starts_with(is_harmful) {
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
    let mut used = 1;
    let fits = |grapheme: &&str| {
        used += grapheme_width(grapheme);
        used <= columns
    };
    text.graphemes(true).take_while(fits).chain(["…"]).collect()
}

/// "1 node", "2 nodes".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Breaks one line into rows: the first of `columns`, the others `hang` narrower.
pub fn wrap(text: &str, columns: usize, hang: usize) -> Vec<Range<usize>> {
    let mut rows = Vec::new();
    let (mut start, mut used, mut limit) = (0, 0, columns.max(2));
    // The last place to break at, and the columns used up to there.
    let (mut chance, mut follows_wide) = (None, false);
    let long_text = if text.len() <= limit { "" } else { text };
    for (at, grapheme) in long_text.grapheme_indices(true) {
        let wide = grapheme_width(grapheme);
        let is_by_wide = std::mem::replace(&mut follows_wide, wide == 2) || wide == 2;
        // A break within the indent would leave a row with nothing but that.
        let is_past_indent = used > hang || start > 0;
        if is_by_wide
            && grapheme != " "
            && is_past_indent
            && !"、。，．」』）！？".contains(grapheme)
        {
            chance = Some((at, used));
        }
        while used + wide > limit && grapheme != " " && at > start {
            let (end, before) = chance.take().filter(|&(end, _)| end > start).unwrap_or((at, used));
            rows.push(start..start + text[start..end].trim_end_matches(' ').len());
            (start, used, limit) = (end, used - before, (columns - hang.min(columns / 2)).max(2));
        }
        used += wide;
        if grapheme == " " && (is_past_indent || used > hang) {
            chance = Some((at + grapheme.len(), used));
        }
    }
    rows.push(start..text.len());
    rows
}

/// How many items two lists share at their start, and then at their end.
pub fn common_ends<T: PartialEq>(old: &[T], new: &[T]) -> (usize, usize) {
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let tails = old[head..].iter().rev().zip(new[head..].iter().rev());
    (head, tails.take_while(|(a, b)| a == b).count())
}

/// Runs of equal and unequal items. Past a deadline the answer is coarser, never wrong.
pub fn hunks<T: Eq + std::hash::Hash + Ord>(
    old: &[T],
    new: &[T],
) -> Vec<(bool, Range<usize>, Range<usize>)> {
    let deadline = Instant::now().checked_add(Duration::from_secs(2));
    let ops = similar::capture_diff_slices_deadline(Algorithm::Myers, old, new, deadline);
    ops.iter()
        .map(DiffOp::as_tag_tuple)
        .map(|(tag, old, new)| (tag == DiffTag::Equal, old, new))
        .collect()
}

/// For each new character, the old one that it is.
pub fn align_chars(old: &[char], new: &[char]) -> Vec<Option<usize>> {
    let (head, tail) = common_ends(old, new);
    let mut origins = vec![None; new.len()];
    let mut keep = |old: usize, new: usize, length: usize| {
        (0..length).for_each(|step| origins[new + step] = Some(old + step));
    };
    keep(0, 0, head);
    keep(old.len() - tail, new.len() - tail, tail);
    let is_one_word = |a: &char, b: &char| a.is_alphanumeric() && b.is_alphanumeric();
    let old_words: Vec<_> = old[head..old.len() - tail].chunk_by(is_one_word).collect();
    let new_words: Vec<_> = new[head..new.len() - tail].chunk_by(is_one_word).collect();
    let (mut old_at, mut new_at) = (head, head);
    for (_, from, to) in hunks(&old_words, &new_words) {
        let (from, to) = (old_words[from].concat(), new_words[to].concat());
        let (head, tail) = common_ends(&from, &to);
        keep(old_at, new_at, head);
        (old_at, new_at) = (old_at + from.len(), new_at + to.len());
        keep(old_at - tail, new_at - tail, tail);
    }
    origins
}

/// For each new line, the old one that it is or most resembles. The pairs keep their order.
pub fn align_lines(old: &[String], new: &[&str]) -> Vec<Option<usize>> {
    const WINDOW: usize = 100;
    let old: Vec<_> = old.iter().map(String::as_str).collect();
    let mut origins = vec![None; new.len()];
    for (_, from, to) in hunks(&old, new) {
        let likeness = |&(from, to): &(usize, usize)| {
            let (head, tail) = common_ends(old[from].as_bytes(), new[to].as_bytes());
            (head + tail, std::cmp::Reverse(from + to))
        };
        // Each line of the shorter side takes the best partner that leaves enough for the rest.
        let (mut old_at, mut new_at) = (from.start, to.start);
        while old_at < from.end && new_at < to.end {
            let (old_left, new_left) = (from.end - old_at, to.end - new_at);
            let skips = 0..=old_left.abs_diff(new_left).min(WINDOW);
            let pair = |skip| {
                if old_left > new_left { (old_at + skip, new_at) } else { (old_at, new_at + skip) }
            };
            let (from, to) = skips.map(pair).max_by_key(likeness).unwrap_or((old_at, new_at));
            origins[to] = Some(from);
            (old_at, new_at) = (from + 1, to + 1);
        }
    }
    origins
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

    #[test]
    fn escape_sequences_become_marks() {
        assert_eq!(harmless("a\x1b[2J\u{9b}\x07"), "a␛[2J\u{FFFD}␇");
    }
}
