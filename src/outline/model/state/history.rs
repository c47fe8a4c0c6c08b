//! The undo and redo stacks. Applying an operation returns its inverse, so a step that has been
//! undone is ready to be redone.

use crate::outline::model::package::Entries;
use crate::outline::model::state::keys::BranchKey;
use crate::xml::{Markup, NodeId, Place};
use std::sync::Arc;

/// The operations that every change is made of. Each sets one thing.
#[derive(Clone)]
pub(in crate::outline) enum Op {
    Markup(NodeId, Markup),
    /// `None` detaches the node.
    Place(NodeId, Option<Place>),
    Key(NodeId, Option<Arc<BranchKey>>),
    Entries(Entries),
}

#[derive(Clone)]
pub(in crate::outline) struct Step {
    /// To be applied last first.
    pub ops: Vec<Op>,
    /// Where the cursor goes once the operations are applied.
    pub cursor_after: Option<NodeId>,
    /// Where it goes once they are reversed again.
    pub cursor_before: Option<NodeId>,
    /// The revision that the operations lead to.
    pub revision: u64,
}

pub(in crate::outline) struct History {
    pub undo: Vec<Step>,
    pub redo: Vec<Step>,
    /// What `redo` held before the last step, in case that step is retracted.
    pub displaced: Vec<Step>,
    /// Names the present state. Undo goes back to an earlier revision.
    pub revision: u64,
    /// `None` if no state that undo can reach is the one in the file.
    saved_revision: Option<u64>,
    /// Only ever grows, undo included.
    changes: u64,
    /// Grows with `changes`, and with every operation, even one that is taken back at once.
    generation: u64,
    /// Whether something that was in clear has been encrypted since the last save.
    pub has_unsaved_secrets: bool,
}

impl Default for History {
    fn default() -> Self {
        Self {
            undo: Vec::new(),
            redo: Vec::new(),
            displaced: Vec::new(),
            revision: 0,
            saved_revision: Some(0),
            changes: 0,
            generation: 0,
            has_unsaved_secrets: false,
        }
    }
}

impl History {
    /// Records a change that has been made, by the operations that take it back.
    pub fn commit(
        &mut self,
        inverse: Vec<Op>,
        old_cursor: Option<NodeId>,
        new_cursor: Option<NodeId>,
    ) {
        self.undo.push(Step {
            ops: inverse,
            cursor_after: old_cursor,
            cursor_before: new_cursor,
            revision: self.revision,
        });
        self.displaced = std::mem::take(&mut self.redo);
        self.note_change();
        self.revision = self.changes;
    }

    pub fn note_change(&mut self) {
        self.changes += 1;
        self.generation += 1;
    }

    pub fn note_operation(&mut self) {
        self.generation += 1;
    }

    /// What is worked out from the tree holds for as long as this stays the same.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    pub fn changes(&self) -> u64 {
        self.changes
    }

    pub fn is_saved(&self) -> bool {
        self.saved_revision == Some(self.revision)
    }

    pub fn mark_saved(&mut self) {
        self.saved_revision = Some(self.revision);
        self.has_unsaved_secrets = false;
        self.note_change();
    }

    pub fn mark_unsaved(&mut self) {
        self.saved_revision = None;
        self.note_change();
    }

    /// Every operation that undo or redo could apply.
    pub fn ops(&self) -> impl Iterator<Item = &Op> {
        self.undo.iter().chain(&self.redo).flat_map(|step| &step.ops)
    }

    pub fn forget(&mut self) {
        self.undo.clear();
        self.redo.clear();
        self.displaced.clear();
    }
}
