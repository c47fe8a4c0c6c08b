//! Differences as lines for people to read, with each field's changes word by word:
//!
//! ```text
//! changed   /Atlas/Launch/Pricing page
//!     note: Ask [-sales-]{+finance+} about the discount.
//! ```

use crate::outline::compare::diff::aspect::Aspect;
use crate::outline::compare::diff::difference::{Changed, Difference, DifferenceKind, ValueChange};
use crate::outline::model::field::Field;
use crate::text;
use crate::text::rich::{Rgb, RichLine, Style};

pub const REMOVED: Rgb = Rgb(205, 49, 49);
pub const ADDED: Rgb = Rgb(0, 140, 70);

/// The column at which a heading's path starts.
const PATH_COLUMN: usize = 10;
/// The indent of a field's second and later lines.
const VALUE_COLUMN: usize = 6;
/// Two values with more bytes than this are compared by lines, which takes far less memory.
const MOST_BYTES_BY_WORD: usize = 1 << 20;

pub fn lines(differences: &[Difference]) -> impl Iterator<Item = RichLine> + '_ {
    differences.iter().flat_map(difference_lines)
}

fn difference_lines(difference: &Difference) -> Vec<RichLine> {
    let mut lines = vec![heading(difference)];
    if let Some(from) = &difference.from {
        lines.push(RichLine::plain(&format!("    from: {from}")));
    }
    for change in &difference.fields {
        if !is_told_by_heading(difference.kind, change) {
            lines.extend(field_lines(change));
        }
    }
    lines
}

fn heading(difference: &Difference) -> RichLine {
    let (verb, colour) = match difference.kind {
        DifferenceKind::Added => ("added", Some(ADDED)),
        DifferenceKind::Removed => ("removed", Some(REMOVED)),
        DifferenceKind::Moved => ("moved", None),
        DifferenceKind::Reordered => ("reordered", None),
        DifferenceKind::Changed => ("changed", None),
    };
    let style = Style { bold: true, colour, ..Style::default() };
    let mut heading = RichLine { hang: PATH_COLUMN, ..RichLine::default() };
    heading.push(&format!("{verb:<PATH_COLUMN$}{}", difference.path), &style);
    heading
}

/// The path of an added or removed node ends with its text, if that is a single line.
fn is_told_by_heading(kind: DifferenceKind, change: &ValueChange) -> bool {
    matches!(kind, DifferenceKind::Added | DifferenceKind::Removed)
        && change.field == Changed::Aspect(Aspect::Field(Field::Text))
        && !change.old.contains('\n')
        && !change.new.contains('\n')
}

fn field_lines(change: &ValueChange) -> Vec<RichLine> {
    let is_long = change.old.len() + change.new.len() > MOST_BYTES_BY_WORD;
    let split = if is_long { whole_lines } else { words_and_spaces };
    let old = split(&change.old);
    let new = split(&change.new);
    let mut lines = vec![field_line(&format!("    {}: ", change.field.name()))];
    for hunk in text::diff_hunks(&old, &new) {
        let old_words = old[hunk.old].concat();
        let new_words = new[hunk.new].concat();
        if hunk.is_equal {
            append(&mut lines, &new_words, None);
        } else {
            append(&mut lines, &enclose("[-", &old_words, "-]"), Some(REMOVED));
            append(&mut lines, &enclose("{+", &new_words, "+}"), Some(ADDED));
        }
    }
    lines
}

fn enclose(open: &str, words: &str, close: &str) -> String {
    if words.is_empty() { String::new() } else { format!("{open}{words}{close}") }
}

fn field_line(start: &str) -> RichLine {
    RichLine { hang: VALUE_COLUMN, ..RichLine::plain(start) }
}

/// Continues the last line, and starts another at each line break.
fn append(lines: &mut Vec<RichLine>, words: &str, colour: Option<Rgb>) {
    let style = Style { colour, ..Style::default() };
    for (index, part) in words.split('\n').enumerate() {
        if index > 0 {
            lines.push(field_line(&" ".repeat(VALUE_COLUMN)));
        }
        if let Some(line) = lines.last_mut() {
            line.push(part, &style);
        }
    }
}

fn whole_lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// Each word, and each white-space character, as a piece of its own.
fn words_and_spaces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for piece in text.split_inclusive(char::is_whitespace) {
        let (word, space) = piece.split_at(piece.trim_end().len());
        pieces.extend([word, space]);
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces
}
