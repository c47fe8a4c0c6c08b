//! Undo and redo. Applying a primitive returns its inverse, so one list serves both ways.

use crate::outline::edit::vault::Key;
use crate::outline::{Document, Entries, NodeId};
use crate::xml::{Markup, Place};
use std::sync::Arc;

pub(in crate::outline) enum Op {
    Markup(NodeId, Markup),
    Place(NodeId, Option<Place>),
    Key(NodeId, Option<Arc<Key>>),
    Entries(Entries),
}

struct Step {
    /// To be applied last first.
    ops: Vec<Op>,
    /// Where the cursor goes once the ops are applied, and where it goes once that is reversed.
    cursors: [Option<NodeId>; 2],
    /// The revision that the ops lead to.
    revision: u64,
}

#[derive(Default)]
pub(in crate::outline) struct History {
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// What `redo` held before the last step, in case that is retracted.
    displaced: Vec<Step>,
    revision: u64,
    saved: u64,
    changes: u64,
}

impl History {
    pub fn commit(&mut self, ops: Vec<Op>, cursors: [Option<NodeId>; 2]) {
        self.undo.push(Step { ops, cursors, revision: self.revision });
        self.displaced = std::mem::take(&mut self.redo);
        self.note_change();
        self.revision = self.changes;
    }

    pub fn note_change(&mut self) {
        self.changes += 1;
    }

    pub fn changes(&self) -> u64 {
        self.changes
    }

    pub fn is_saved(&self) -> bool {
        self.saved == self.revision
    }

    pub fn mark_saved(&mut self, is_saved: bool) {
        self.saved = if is_saved { self.revision } else { u64::MAX };
        self.note_change();
    }

    pub fn mentions(&self, is_relevant: impl Fn(&Op) -> bool) -> bool {
        self.undo.iter().chain(&self.redo).flat_map(|step| &step.ops).any(is_relevant)
    }

    pub fn forget(&mut self) {
        (self.undo, self.redo, self.displaced) = Default::default();
    }
}

impl Document {
    pub(in crate::outline) fn apply(&mut self, op: Op) -> Op {
        match op {
            Op::Markup(node, markup) => {
                self.remember(node);
                let old = self.tree.replace_markup(node, markup);
                self.notice(node);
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

    fn reverse(&mut self, Step { ops, cursors: [now, then], revision }: Step) -> Step {
        self.history.note_change();
        let revision = std::mem::replace(&mut self.history.revision, revision);
        Step { ops: self.apply_all(ops), cursors: [then, now], revision }
    }

    /// `None` if there is nothing to undo; else where the change was, if anywhere.
    pub fn undo(&mut self) -> Option<Option<NodeId>> {
        let step = self.history.undo.pop().map(|step| self.reverse(step))?;
        Some(self.history.redo.push_mut(step).cursors[1])
    }

    pub fn redo(&mut self) -> Option<Option<NodeId>> {
        let step = self.history.redo.pop().map(|step| self.reverse(step))?;
        Some(self.history.undo.push_mut(step).cursors[1])
    }

    /// Takes back the last step as if it had never been made.
    pub fn retract(&mut self) -> Option<NodeId> {
        let cursor = self.undo()?;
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
                first.cursors[1] = step.cursors[1];
            }
        }
    }
}
