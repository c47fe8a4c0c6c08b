//! Carries an edit of one line back into its HTML.
//!
//! The line as it was shown is compared with the line as it was typed. Each part of the new line
//! is then either an old atom, whose bytes stay where they are, or a typed character, which is
//! inserted beside the atom before it. Old atoms that are no part of it are cut out. Tags that
//! the editor does not show lie between atoms, so they are never touched:
//!
//! ```text
//! HTML     <font color="red">cat</font> nap
//! shown    cat nap
//! typed    cats *nap*
//! parts    c a t kept, s typed, space kept, marker, n a p kept, marker
//! result   <font color="red">cats</font> <i>nap</i>
//! ```

use super::markers::{EditedLine, LinePart, MarkerReader, NewMark};
use super::page::{Atom, AtomKind, HtmlPage, LineKind, PageLine};
use super::project::{Markers, push_atom};
use super::splices::Splices;
use crate::text::align::{align_chars, common_prefix};
use crate::xml::Spelling;
use std::ops::Range;

pub struct LineEdit<'a> {
    pub source: &'a str,
    pub page: &'a HtmlPage,
    pub line: &'a PageLine,
    pub markers: Markers,
    pub spelling: &'a Spelling,
}

/// The HTML for a line typed from nothing.
pub fn line_to_html(text: &str, markers: Markers, spelling: &Spelling) -> String {
    let page = &HtmlPage::default();
    let line = &PageLine::default();
    let mut splices = Splices::default();
    LineEdit { source: "", page, line, markers, spelling }.revise(text, &mut splices);
    splices.apply("")
}

impl LineEdit<'_> {
    pub fn revise(&self, text: &str, splices: &mut Splices) {
        let mut edited = self.compare(text);
        let reader = MarkerReader {
            source: self.source,
            page: self.page,
            atoms: &self.line.atoms,
            spelling: self.spelling,
        };
        let marks = match self.markers {
            Markers::On => reader.read(&mut edited),
            Markers::Off => Vec::new(),
        };
        self.remove_atoms(&edited, splices);
        self.write_parts(&edited, &marks, splices);
    }

    /// An atom shown as several characters, such as an image, is kept only if all of them are.
    fn compare(&self, text: &str) -> EditedLine {
        let mut old = Vec::new();
        let mut atom_of_char = Vec::new();
        let mut atom_lengths = Vec::new();
        for (index, atom) in self.line.atoms.iter().enumerate() {
            let mut shown = String::new();
            push_atom(&mut shown, self.page, atom.kind, self.markers);
            old.extend(shown.chars());
            atom_lengths.push(shown.chars().count());
            atom_of_char.resize(old.len(), index);
        }
        let new: Vec<char> = text.chars().collect();
        let origins = align_chars(&old, &new);
        let atom_at = |at: usize| origins.get(at).copied().flatten().map(|old| atom_of_char[old]);

        let mut is_removed: Vec<_> = atom_lengths.iter().map(|&length| length > 0).collect();
        let mut parts = Vec::new();
        let mut at = 0;
        while at < new.len() {
            if let Some(atom) = atom_at(at)
                && (at..at + atom_lengths[atom]).all(|at| atom_at(at) == Some(atom))
            {
                parts.push(LinePart::Kept(atom));
                is_removed[atom] = false;
                at += atom_lengths[atom];
            } else {
                parts.push(LinePart::Typed(new[at]));
                at += 1;
            }
        }
        EditedLine { parts, is_removed }
    }

    fn remove_atoms(&self, edited: &EditedLine, splices: &mut Splices) {
        let atoms = &self.line.atoms;
        let is_shown = |atom: &Atom| atom.kind != AtomKind::Blank;
        let first = atoms.iter().position(is_shown).unwrap_or(0);
        let last = atoms.iter().rposition(is_shown).unwrap_or(0);
        for (index, atom) in atoms.iter().enumerate() {
            // White space that was hidden behind other white space might now show.
            let could_show = atom.kind == AtomKind::Blank && first < index && index < last;
            if edited.is_removed[index] || could_show {
                splices.remove(atom);
            }
        }
    }

    /// Where text typed after the atom `previous` goes: in place of what it replaces, if anything.
    fn typing_position(&self, previous: Option<usize>, edited: &EditedLine) -> usize {
        let atoms = &self.line.atoms;
        let later = previous.map_or(0, |atom| atom + 1)..atoms.len();
        let next_shown = later.clone().find(|&atom| self.is_in_text(&atoms[atom]));
        if let Some(replaced) = next_shown.filter(|&atom| edited.is_removed[atom])
            && atoms[replaced].kind != AtomKind::Cell
        {
            return atoms[replaced].span.start;
        }
        let next = later.into_iter().find(|&atom| atoms[atom].kind != AtomKind::Blank);
        let Some(previous) = previous.map(|atom| &atoms[atom]) else {
            return next.map_or(self.line.start, |next| atoms[next].span.start);
        };
        let Some(next) = next.filter(|&next| atoms[next].kind != AtomKind::Cell) else {
            return previous.span.end;
        };
        if previous.kind == AtomKind::Cell { atoms[next].span.start } else { previous.span.end }
    }

    /// Without markers, the text has nothing for a tag or an image.
    fn is_in_text(&self, atom: &Atom) -> bool {
        match atom.kind {
            AtomKind::Char(_) | AtomKind::Space | AtomKind::Cell => true,
            AtomKind::Open(_) | AtomKind::Close(_) | AtomKind::Image(_) => {
                self.markers == Markers::On
            }
            AtomKind::Blank => false,
        }
    }

    /// Inserts the typed characters and the tags of the new marks.
    fn write_parts(&self, edited: &EditedLine, marks: &[NewMark], splices: &mut Splices) {
        let is_preformatted = self.line.kind == LineKind::Preformatted;
        let mut tags = MarkWriter { marks, open: Vec::new(), end: 0 };
        let mut previous_atom = None;
        let mut space_would_collapse = true;
        for (index, &part) in edited.parts.iter().enumerate() {
            let (span, kind) = match part {
                LinePart::Marker => continue,
                LinePart::Kept(atom) => {
                    previous_atom = Some(atom);
                    (self.line.atoms[atom].span.clone(), self.line.atoms[atom].kind)
                }
                LinePart::Typed(c) => {
                    let at = self.typing_position(previous_atom, edited);
                    splices.typed.push(c);
                    (at..at, if c == ' ' { AtomKind::Space } else { AtomKind::Char(c) })
                }
            };
            tags.advance(index, kind, &span, splices);

            // HTML hides a space at either end of a line, or after another.
            let needs_hard_space = kind == AtomKind::Space
                && !is_preformatted
                && (space_would_collapse || self.is_line_end(&edited.parts[index + 1..]));
            if needs_hard_space {
                splices.replace(span, "&#160;");
            } else if part == LinePart::Typed('\n') {
                splices.insert(span.end, if is_preformatted { "\n" } else { "<br/>" });
            } else if let LinePart::Typed(c) = part {
                let mut escaped = String::new();
                self.spelling.push_char(&mut escaped, c);
                splices.insert(span.end, escaped);
            }
            let is_indent =
                || edited.parts[..index].iter().all(|&part| part == LinePart::Typed(' '));
            match kind {
                AtomKind::Cell | AtomKind::Char('\n') => space_would_collapse = true,
                AtomKind::Space => space_would_collapse = !needs_hard_space || is_indent(),
                AtomKind::Char(_) | AtomKind::Image(_) => space_would_collapse = false,
                AtomKind::Blank | AtomKind::Open(_) | AtomKind::Close(_) => {}
            }
        }
        tags.close_down_to(0, splices);
        splices.typed.push(' ');
    }

    /// Whether nothing more shows before the line ends or breaks.
    fn is_line_end(&self, rest: &[LinePart]) -> bool {
        let is_visible = |part: &&LinePart| match part {
            LinePart::Kept(atom) => self.line.atoms[*atom].kind.is_visible(),
            LinePart::Typed(_) => true,
            LinePart::Marker => false,
        };
        matches!(rest.iter().find(is_visible), None | Some(LinePart::Typed('\n')))
    }
}

/// Writes the tags of new marks. They are closed before any old tag and opened again after it, so
/// the result nests as well as the source did.
struct MarkWriter<'a> {
    marks: &'a [NewMark],
    /// Indexes into `marks`, outermost first.
    open: Vec<usize>,
    /// Where the last part ended in the source.
    end: usize,
}

impl MarkWriter<'_> {
    /// Closes and opens tags so that the part at `span` is inside just the marks that cover it.
    fn advance(&mut self, part: usize, kind: AtomKind, span: &Range<usize>, splices: &mut Splices) {
        let mut wanted = Vec::new();
        if kind.is_visible() && kind != AtomKind::Cell {
            let covers = |&mark: &usize| self.marks[mark].parts.contains(&part);
            wanted.extend((0..self.marks.len()).filter(covers));
        }
        let staying_open =
            if span.start == self.end { common_prefix(&self.open, &wanted) } else { 0 };
        self.close_down_to(staying_open, splices);
        for &mark in &wanted[staying_open..] {
            splices.insert(span.start, &self.marks[mark].start_tag);
        }
        self.open = wanted;
        self.end = span.end;
    }

    fn close_down_to(&mut self, depth: usize, splices: &mut Splices) {
        for mark in self.open.drain(depth..).rev() {
            splices.insert(self.end, &self.marks[mark].end_tag);
        }
    }
}
