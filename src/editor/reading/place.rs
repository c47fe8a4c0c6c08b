//! Finds the place that is being read in the text that is about to be edited.
//!
//! The two differ: one has table cells and bullets, the other `**` and addresses. So the place is
//! taken as "the third time that this word occurs", which is the same in both.

use super::sheet::{Part, Sheet, SheetPlace};
use crate::editor::Editor;
use crate::outline::Prose;

impl Editor {
    /// The match or link in sight, or else the first words of a page or a scrolled pane.
    fn place_being_read(&self) -> Option<SheetPlace> {
        let reading = &self.reading;
        let top = reading.sight.filter(|sight| reading.is_page || sight.scroll > 0);
        let focus = reading.focus_in_sight().map(|focus| focus.stretch().start);
        focus.or(top.map(|sight| sight.start))
    }

    /// The field that the reader is in. The node's title, and all that is not prose, give the note.
    pub(super) fn prose_being_read(&self) -> Prose {
        let (Some(node), Some(place)) = (self.view.cursor, self.place_being_read()) else {
            return Prose::Note;
        };
        let sheet = Sheet::of(&self.document, node);
        match sheet.lines.get(place.line).map(|line| line.part) {
            Some(Part::Prose(Prose::Text)) if sheet.has_short_text => Prose::Note,
            Some(Part::Prose(prose)) => prose,
            _ => Prose::Note,
        }
    }

    /// In bytes of `editable`. `None` if the reader is not in that field.
    pub(in crate::editor) fn offset_being_read(
        &self,
        prose: Prose,
        editable: &str,
    ) -> Option<usize> {
        let place = self.place_being_read()?;
        let sheet = Sheet::of(&self.document, self.view.cursor?);
        let part = sheet.lines.get(place.line)?.part;
        if part != Part::Prose(prose) || (prose == Prose::Text && sheet.has_short_text) {
            return None;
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

fn same_place(shown: &str, offset: usize, editable: &str) -> Option<usize> {
    let (before, after) = shown.split_at_checked(offset)?;
    let word = after.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty())?;
    let earlier = before.matches(word).count();
    editable.match_indices(word).take(earlier + 1).last().map(|(offset, _)| offset)
}
