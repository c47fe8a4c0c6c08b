//! Finds the place that is being read in the text that is about to be edited.
//!
//! The two differ: one has table cells and bullets, the other `**` and addresses. So the place is
//! taken as "the third time that these words occur", which is the same in both.

use super::sheet::{Part, Sheet, SheetPlace};
use crate::editor::Editor;
use crate::outline::Prose;
use unicode_segmentation::UnicodeSegmentation;

const MOST_WORDS: usize = 4;

impl Editor {
    /// The match or link in sight, or else the first words of a page or a scrolled pane.
    fn place_being_read(&self) -> Option<SheetPlace> {
        let reading = &self.reading;
        let top = reading.sight.filter(|sight| reading.is_page || sight.scroll > 0);
        let focus = reading.focus_in_sight().map(|focus| focus.stretch().start);
        focus.or(top.map(|sight| sight.start))
    }

    /// The field that the reader is in, or else a title that the search has found. From anywhere else
    /// it is the note, or the details of a node that has only those.
    pub(super) fn prose_being_read(&self) -> Prose {
        let Some(node) = self.view.cursor else { return Prose::Note };
        let sheet = Sheet::of(&self.document, node);
        let has = |prose| sheet.lines.iter().any(|line| line.part == Part::Prose(prose));
        match self.place_being_read().and_then(|place| prose_at(&sheet, place)) {
            Some(prose) => prose,
            None if self.shows_match_in_text(&sheet) => Prose::Text,
            None if has(Prose::Details) && !has(Prose::Note) => Prose::Details,
            None => Prose::Note,
        }
    }

    /// A match in a title never has the focus. A filter's does not count, as every node would have one.
    fn shows_match_in_text(&self, sheet: &Sheet) -> bool {
        let matches =
            sheet.matches(&self.sought_patterns(), |part| part == Part::Prose(Prose::Text));
        let top = self.reading.sight.map(|sight| sight.start).unwrap_or_default();
        self.search.is_some() && matches.iter().any(|found| found.start >= top)
    }

    /// In bytes of `editable`. `None` if the reader is not in that field, nor just above its start.
    pub(in crate::editor) fn offset_being_read(
        &self,
        prose: Prose,
        editable: &str,
    ) -> Option<usize> {
        let place = self.place_being_read()?;
        let sheet = Sheet::of(&self.document, self.view.cursor?);
        if prose_at(&sheet, place) != Some(prose) {
            let last_line = sheet.lines.iter().rposition(|line| line.part == Part::Prose(prose))?;
            let is_end_below = self.reading.sight?.end.line < last_line;
            return (self.reading.is_page && is_end_below).then_some(0);
        }
        let mut shown = String::new();
        let mut offset = 0;
        for (index, line) in sheet.lines.iter().enumerate() {
            if index == place.line {
                offset = shown.len() + place.byte;
            }
            if line.part == Part::Prose(prose) {
                shown += &line.passage.words.text();
                shown.push('\n');
            }
        }
        same_place(&shown, offset, editable)
    }
}

/// A title is not a place to be reading in.
fn prose_at(sheet: &Sheet, place: SheetPlace) -> Option<Prose> {
    match sheet.lines.get(place.line)?.part {
        Part::Prose(Prose::Text) if sheet.has_short_text => None,
        Part::Prose(prose) => Some(prose),
        _ => None,
    }
}

/// Takes the fewest words that occur as often in both. One alone may also be part of an address.
fn same_place(shown: &str, offset: usize, editable: &str) -> Option<usize> {
    let start = offset + shown.get(offset..)?.find(char::is_alphanumeric)?;
    let (before, after) = shown.split_at(start);
    let ends = after.unicode_word_indices().map(|(at, word)| at + word.len());
    let phrases: Vec<_> = ends.take(MOST_WORDS).map(|end| &after[..end]).collect();
    let is_as_often =
        |words: &&str| shown.matches(words).count() == editable.matches(words).count();
    let words = phrases.iter().copied().find(is_as_often).or(phrases.first().copied())?;
    let earlier = before.matches(words).count();
    editable.match_indices(words).take(earlier + 1).last().map(|(offset, _)| offset)
}
