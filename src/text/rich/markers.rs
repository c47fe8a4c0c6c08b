//! Finds the pairs of markers, such as `**` and `**`, in an edited line.
//!
//! A character that the edit leaves alone keeps its meaning: a `*` that was text stays text. Only
//! typed characters and the markers already there can be markers.

use super::page::{Atom, AtomKind, HtmlPage, MarkKind};
use crate::xml::{Patch, Spelling, Tag};
use std::cmp::Reverse;
use std::ops::Range;

/// One part of the edited line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinePart {
    /// An atom of the old line that is still there, whole.
    Kept(usize),
    Typed(char),
    /// A marker that has been read, and is not text.
    Marker,
}

/// An edited line, as far as it is made of the old one.
pub struct EditedLine {
    pub parts: Vec<LinePart>,
    /// For each atom of the old line, whether it goes.
    pub is_removed: Vec<bool>,
}

impl EditedLine {
    /// Takes a marker out of the text. If it was there before, its old tag goes.
    fn consume(&mut self, marker: Range<usize>) {
        for part in &mut self.parts[marker] {
            if let LinePart::Kept(atom) = *part {
                self.is_removed[atom] = true;
            }
            *part = LinePart::Marker;
        }
    }
}

/// Formatting that the old HTML does not have in this extent.
pub struct NewMark {
    pub kind: MarkKind,
    /// Between its markers.
    pub parts: Range<usize>,
    /// With its markers.
    pub outer_parts: Range<usize>,
    pub start_tag: String,
    pub end_tag: String,
}

struct FoundMarker {
    kind: MarkKind,
    parts: Range<usize>,
    side: MarkerSide,
}

enum MarkerSide {
    Opening,
    /// The target is that of a link, and otherwise not used.
    Closing {
        target: String,
    },
}

pub struct MarkerReader<'a> {
    pub source: &'a str,
    pub page: &'a HtmlPage,
    /// The atoms of the old line.
    pub atoms: &'a [Atom],
    pub spelling: &'a Spelling,
}

impl MarkerReader<'_> {
    /// The new pairs, outermost first. An old pair found again stays as it is in the source.
    pub fn read(&self, line: &mut EditedLine) -> Vec<NewMark> {
        let mut open: Vec<FoundMarker> = Vec::new();
        let mut marks = Vec::new();
        let mut at = 0;
        while at < line.parts.len() {
            if !is_in_code(&open) && starts_with_escape(&line.parts[at..]) {
                line.consume(at..at + 1);
                at += 2;
                continue;
            }
            let Some(marker) = self.marker_at(&line.parts, at, &open) else {
                at += 1;
                continue;
            };
            at = marker.parts.end;
            let MarkerSide::Closing { target } = &marker.side else {
                open.push(marker);
                continue;
            };
            let Some(index) = open.iter().rposition(|opener| opener.kind == marker.kind) else {
                line.consume(marker.parts);
                continue;
            };
            let opener = open.remove(index);
            let old_start = self.kept_atom(line.parts[opener.parts.start]);
            let old_end = self.kept_atom(line.parts[marker.parts.start]);
            if is_old_pair(old_start, old_end) {
                continue;
            }
            marks.push(self.new_mark(&opener, &marker, old_start, target));
            line.consume(opener.parts);
            line.consume(marker.parts);
        }
        // A typed marker with no partner is text. An old one takes its tag with it.
        for opener in open {
            if matches!(line.parts[opener.parts.start], LinePart::Kept(_)) {
                line.consume(opener.parts);
            }
        }
        marks.sort_by_key(|mark| (mark.parts.start, Reverse(mark.parts.end)));
        marks
    }

    fn kept_atom(&self, part: LinePart) -> Option<&Atom> {
        match part {
            LinePart::Kept(atom) => Some(&self.atoms[atom]),
            _ => None,
        }
    }

    fn marker_at(
        &self,
        parts: &[LinePart],
        at: usize,
        open: &[FoundMarker],
    ) -> Option<FoundMarker> {
        let Some(atom) = self.kept_atom(parts[at]) else {
            return self.typed_marker_at(parts, at, open);
        };
        let (AtomKind::Open(index) | AtomKind::Close(index)) = atom.kind else { return None };
        let mark = &self.page.marks[index as usize];
        let side = match atom.kind {
            AtomKind::Open(_) => MarkerSide::Opening,
            _ => MarkerSide::Closing { target: mark.target.clone() },
        };
        Some(FoundMarker { kind: mark.kind, parts: at..at + 1, side })
    }

    fn typed_marker_at(
        &self,
        parts: &[LinePart],
        at: usize,
        open: &[FoundMarker],
    ) -> Option<FoundMarker> {
        let is_open = |kind| open.iter().any(|opener| opener.kind == kind);
        let typed = || typed_chars(&parts[at..]);
        let starts_with = |marker: &str| typed().take(marker.len()).eq(marker.chars());
        if is_in_code(open) && !starts_with(MarkKind::Code.marker()) {
            return None;
        }
        if starts_with("](") && is_open(MarkKind::Link) {
            let bracket = closing_bracket(typed())?;
            let target = typed().take(bracket).skip("](".len()).collect();
            let side = MarkerSide::Closing { target };
            return Some(FoundMarker { kind: MarkKind::Link, parts: at..at + bracket + 1, side });
        }
        let kind = MarkKind::ALL.into_iter().find(|kind| starts_with(kind.marker()))?;
        let end = at + kind.marker().len();
        let before = self.neighbour_char(parts[..at].last());
        let after = self.neighbour_char(parts.get(end));
        let is_inside_word = kind == MarkKind::Underline && before.is_alphanumeric();
        let side = if kind != MarkKind::Link && is_open(kind) && !before.is_whitespace() {
            MarkerSide::Closing { target: String::new() }
        } else if kind == MarkKind::Code && (is_open(kind) || !self.has_end_of_code(&parts[end..]))
        {
            return None;
        } else if !after.is_whitespace() && !is_inside_word {
            MarkerSide::Opening
        } else {
            return None;
        };
        Some(FoundMarker { kind, parts: at..end, side })
    }

    /// Whether some text and then a closing backtick follow.
    fn has_end_of_code(&self, rest: &[LinePart]) -> bool {
        let is_end = |&part: &LinePart| match self.kept_atom(part).map(|atom| atom.kind) {
            Some(AtomKind::Close(mark)) => self.page.marks[mark as usize].kind == MarkKind::Code,
            _ => part == LinePart::Typed('`'),
        };
        rest.iter().position(is_end).is_some_and(|length| length > 0)
    }

    /// How a part counts beside a marker: an end of the line as a space, markup as punctuation.
    fn neighbour_char(&self, part: Option<&LinePart>) -> char {
        match part {
            None => ' ',
            Some(LinePart::Typed(c)) => *c,
            Some(LinePart::Marker) => '*',
            Some(LinePart::Kept(atom)) => match self.atoms[*atom].kind {
                AtomKind::Char(c) => c,
                AtomKind::Space | AtomKind::Cell => ' ',
                _ => '*',
            },
        }
    }

    /// A mark that only changed its extent or target keeps its old start tag, attributes and all.
    fn new_mark(
        &self,
        opener: &FoundMarker,
        closer: &FoundMarker,
        old_start: Option<&Atom>,
        target: &str,
    ) -> NewMark {
        let kind = opener.kind;
        let start_tag = match old_start {
            Some(atom) => self.source[atom.span.clone()].to_owned(),
            None => format!("<{}>", kind.tag()),
        };
        let end_tag = format!("</{}>", Tag::first(&start_tag).name);
        let mut start_tag = Patch::new(start_tag, self.spelling, "");
        if kind == MarkKind::Link {
            start_tag.set("href", target);
        }
        NewMark {
            kind,
            parts: opener.parts.end..closer.parts.start,
            outer_parts: opener.parts.start..closer.parts.end,
            start_tag: start_tag.finish(),
            end_tag,
        }
    }
}

/// Between backticks, every other typed character is text.
fn is_in_code(open: &[FoundMarker]) -> bool {
    open.iter().any(|opener| opener.kind == MarkKind::Code)
}

/// The place of the `)` that matches the first `(`. An address may have brackets of its own.
fn closing_bracket(mut typed: impl Iterator<Item = char>) -> Option<usize> {
    let mut depth = 0;
    typed.position(|c| {
        match c {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        c == ')' && depth == 0
    })
}

/// A backslash makes the marker character after it plain text.
fn starts_with_escape(parts: &[LinePart]) -> bool {
    use LinePart::Typed;
    matches!(parts, [Typed('\\'), Typed('*' | '_' | '~' | '`' | '[' | '\\'), ..])
}

/// The characters that were typed, up to the first part that was not.
fn typed_chars(parts: &[LinePart]) -> impl Iterator<Item = char> {
    parts.iter().map_while(|part| match part {
        LinePart::Typed(c) => Some(*c),
        _ => None,
    })
}

fn is_old_pair(start: Option<&Atom>, end: Option<&Atom>) -> bool {
    match (start.map(|atom| atom.kind), end.map(|atom| atom.kind)) {
        (Some(AtomKind::Open(opened)), Some(AtomKind::Close(closed))) => opened == closed,
        _ => false,
    }
}
