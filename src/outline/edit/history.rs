//! Undo and redo.

use crate::outline::model::document::Document;
use crate::outline::model::state::history::{Op, Step};
use crate::xml::NodeId;

/// The state that an undo or a redo led to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Restored {
    /// Where the cursor was in that state, if anywhere.
    pub cursor: Option<NodeId>,
}

impl Document {
    /// Returns the operation that takes it back.
    pub(in crate::outline) fn apply(&mut self, op: Op) -> Op {
        self.note_what_is_encrypted_by(&op);
        self.history.note_operation();
        match op {
            Op::Markup(node, markup) => {
                self.remember(node);
                let old = self.tree.replace_markup(node, markup);
                self.update_indexes(node);
                Op::Markup(node, old)
            }
            Op::Place(node, place) => {
                self.remember_move(node);
                Op::Place(node, self.tree.relocate(node, place))
            }
            Op::Key(node, Some(key)) => Op::Key(node, self.keys.insert(node, key)),
            Op::Key(node, None) => Op::Key(node, self.keys.remove(&node)),
            Op::Entries(entries) => Op::Entries(std::mem::replace(&mut self.entries, entries)),
        }
    }

    pub(in crate::outline) fn apply_all(&mut self, ops: Vec<Op>) -> Vec<Op> {
        ops.into_iter().rev().map(|op| self.apply(op)).collect()
    }

    /// Applies a step, and returns the step that takes it back.
    fn apply_step(&mut self, step: Step) -> Step {
        self.history.note_change();
        Step {
            ops: self.apply_all(step.ops),
            cursor_after: step.cursor_before,
            cursor_before: step.cursor_after,
            revision: std::mem::replace(&mut self.history.revision, step.revision),
        }
    }

    /// `None` if there is nothing to undo.
    pub fn undo_step(&mut self) -> Option<Restored> {
        let step = self.history.undo.pop()?;
        let restored = Restored { cursor: step.cursor_after };
        let inverse = self.apply_step(step);
        self.history.redo.push(inverse);
        Some(restored)
    }

    /// `None` if there is nothing to redo.
    pub fn redo_step(&mut self) -> Option<Restored> {
        let step = self.history.redo.pop()?;
        let restored = Restored { cursor: step.cursor_after };
        let inverse = self.apply_step(step);
        self.history.undo.push(inverse);
        Some(restored)
    }

    /// Takes back the last step as if it had never been made.
    pub fn retract(&mut self) -> Option<NodeId> {
        let restored = self.undo_step()?;
        self.history.redo = std::mem::take(&mut self.history.displaced);
        restored.cursor
    }

    /// Takes back the last step by a new step, which can itself be undone. Returns where the cursor
    /// was before the last step.
    pub fn reverse_last_step(&mut self) -> Option<NodeId> {
        let step = self.history.undo.last()?.clone();
        let cursor = step.cursor_after;
        let inverse = self.apply_step(step);
        self.history.undo.push(inverse);
        self.history.redo = std::mem::take(&mut self.history.displaced);
        cursor
    }

    /// How many steps can be undone.
    pub fn steps(&self) -> usize {
        self.history.undo.len()
    }

    /// Makes one step of all those made since there were `steps`.
    pub fn join_steps_since(&mut self, steps: usize) {
        let later = self.history.undo.split_off(self.steps().min(steps + 1));
        if let Some(first) = self.history.undo.get_mut(steps) {
            for step in later {
                first.ops.extend(step.ops);
                first.cursor_before = step.cursor_before;
            }
        }
    }
}
