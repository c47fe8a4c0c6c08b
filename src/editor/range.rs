//! A range of rows that is marked from where it began to the cursor.

use super::{Editor, Outcome};
use crate::outline::{Direction, NodeId};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RangeKind {
    /// It follows every movement, as after `V`.
    Open,
    /// It follows only Shift with an arrow, and any other movement drops it.
    Held,
}

pub struct RowRange {
    kind: RangeKind,
    start: NodeId,
    end: NodeId,
    /// What was marked before the range began.
    other_marks: BTreeSet<NodeId>,
    /// The marks as the range left them. Once a command changes them, the range is over.
    marks: BTreeSet<NodeId>,
    /// The document's count of edits when it began.
    edits: u64,
}

impl Editor {
    pub(super) fn start_range(&mut self, kind: RangeKind) -> Outcome {
        let start = self.cursor()?;
        self.range = Some(RowRange {
            kind,
            start,
            end: start,
            other_marks: self.view.marks.clone(),
            marks: BTreeSet::new(),
            edits: self.edit_count(),
        });
        self.stretch_range();
        Ok(())
    }

    /// Leaves the marks where they are. Says whether there was such a range.
    pub(super) fn end_open_range(&mut self) -> bool {
        self.range.take_if(|range| range.kind == RangeKind::Open).is_some()
    }

    /// Marks the rows from the range's start to the cursor.
    pub(super) fn stretch_range(&mut self) {
        let (Some(range), Some(cursor)) = (&mut self.range, self.view.cursor) else { return };
        let document = &self.document;
        let start = document.ordinal(range.start);
        let end = document.ordinal(cursor);
        let towards_start = if start < end { Direction::Backward } else { Direction::Forward };
        // The start may have been folded away, so the walk is from the cursor, and ends by position.
        let is_between =
            |&row: &NodeId| (start.min(end)..=start.max(end)).contains(&document.ordinal(row));
        let rows = self.view.rows(document).rows_towards(cursor, towards_start);
        range.marks = range.other_marks.clone();
        range.marks.extend(rows.take_while(is_between));
        range.end = cursor;
        self.view.marks = range.marks.clone();
    }

    /// Brings the range up to date after a command.
    pub(super) fn follow_range(&mut self) {
        let Some(mut range) = self.range.take() else { return };
        if range.marks != self.view.marks {
            return;
        }
        if range.edits != self.edit_count() {
            range.kind = RangeKind::Held;
        }
        if self.view.cursor == Some(range.end) {
            self.range = Some(range);
        } else if range.kind == RangeKind::Open {
            self.range = Some(range);
            self.stretch_range();
        } else {
            self.view.marks = range.other_marks;
        }
    }
}
