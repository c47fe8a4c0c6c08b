//! The one way to change a document: all of a change happens, as one undo step, or none of it.

use crate::outline::model::content::Edit;
use crate::outline::model::document::Document;
use crate::outline::model::limits;
use crate::outline::model::package::Entries;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::history::Op;
use crate::outline::model::time::now;
use crate::xml::{NodeId, Patch, is_illegal, unescape};
use std::collections::HashMap;
use std::ops::Deref;

pub struct Transaction<'d> {
    pub(in crate::outline) document: &'d mut Document,
    inverse: Vec<Op>,
    /// The groups of clones that were disturbed, each with the copy that held its content before.
    pub(in crate::outline) disturbed: HashMap<usize, Option<NodeId>>,
}

impl Deref for Transaction<'_> {
    type Target = Document;

    fn deref(&self) -> &Document {
        self.document
    }
}

/// Where the cursor belongs after a change, or why there was none.
type NewCursor = Result<Option<NodeId>, Refusal>;

/// A change that has been run, and is yet to be kept or taken back.
struct Attempt<T> {
    outcome: Result<T, Refusal>,
    inverse: Vec<Op>,
}

impl Document {
    /// Runs `change` as one undo step. Undo returns the cursor to `cursor`.
    pub fn transact(
        &mut self,
        cursor: Option<NodeId>,
        change: impl FnOnce(&mut Transaction) -> NewCursor,
    ) -> NewCursor {
        let attempt = self.attempt(change);
        let after = attempt.outcome.clone().unwrap_or_default();
        self.conclude(attempt, cursor, after)
    }

    /// As [`Self::transact`], where there is no cursor. Returns what `change` does.
    pub fn transact_without_cursor<T>(
        &mut self,
        change: impl FnOnce(&mut Transaction) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let attempt = self.attempt(change);
        self.conclude(attempt, None, None)
    }

    /// Keeps a change that succeeded, and takes back one that did not.
    fn conclude<T>(
        &mut self,
        Attempt { outcome, inverse }: Attempt<T>,
        cursor_before: Option<NodeId>,
        cursor_after: Option<NodeId>,
    ) -> Result<T, Refusal> {
        if outcome.is_err() {
            self.apply_all(inverse);
        } else if !inverse.is_empty() {
            self.history.commit(inverse, cursor_before, cursor_after);
        }
        outcome
    }

    /// Looks at the document as it would be after `change`, which is then taken back.
    pub fn preview<T>(
        &mut self,
        change: impl FnOnce(&mut Transaction) -> NewCursor,
        look: impl FnOnce(&Self) -> T,
    ) -> Result<T, Refusal> {
        let Attempt { outcome, inverse } = self.attempt(change);
        let seen = outcome.map(|_| look(self));
        self.apply_all(inverse);
        seen
    }

    fn attempt<T>(
        &mut self,
        change: impl FnOnce(&mut Transaction) -> Result<T, Refusal>,
    ) -> Attempt<T> {
        let mut transaction =
            Transaction { document: self, inverse: Vec::new(), disturbed: HashMap::new() };
        let outcome = change(&mut transaction).and_then(|value| {
            transaction.mend_clones()?;
            Ok(value)
        });
        Attempt { outcome, inverse: transaction.inverse }
    }
}

impl Transaction<'_> {
    pub(in crate::outline) fn run(&mut self, op: Op) {
        let inverse = self.document.apply(op);
        self.inverse.push(inverse);
    }

    /// Sets one field. Setting a field to what it is changes nothing.
    pub fn edit(&mut self, node: NodeId, edit: Edit) -> Result<(), Refusal> {
        if let Some(feature) = edit.feature() {
            self.can_hold(feature)?;
        }
        limits::check_edit(&edit)?;
        let node = if edit.is_shared() { self.holder(node) } else { node };
        let mut illegal = edit.words().into_iter().flat_map(str::chars).filter(|&c| is_illegal(c));
        // One that the node already has does the file no further harm.
        if let Some(c) = illegal.find(|&c| !unescape(&self.own(node)).contains(c)) {
            return Err(Refusal::IllegalCharacter(c));
        }
        let edit = match edit {
            Edit::Connectors(all) => {
                let in_the_file = self.edit_mirrored_connectors(node, all)?;
                Edit::Connectors(self.edit_remote_connectors(node, in_the_file)?)
            }
            other => other,
        };
        let mut patch = self.patch(node);
        self.dialect.write(&mut patch, &edit)?;
        if patch.text() == self.own(node) {
            return Ok(());
        }
        if !edit.words().is_empty() && patch.text().len() > self.own(node).len() {
            limits::check_markup(&*self.dialect, patch.text())?;
        }
        if edit.is_shared() {
            // A stub whose holder is missing becomes an ordinary node, or its text would be ignored.
            if self.brief(node).clone_of.is_some() {
                self.dialect.write(&mut patch, &Edit::CloneOf(None))?;
            }
            self.dialect.write(&mut patch, &Edit::Touch(now()))?;
        }
        self.rewrite(node, &patch.finish())
    }

    /// Writes to the node itself, whether or not it is a clone, and leaves its time alone.
    pub(in crate::outline) fn write(&mut self, node: NodeId, edit: &Edit) -> Result<(), Refusal> {
        let mut patch = self.patch(node);
        self.dialect.write(&mut patch, edit)?;
        self.rewrite(node, &patch.finish())
    }

    /// The node's ID, which it is given now if it has none that tells it from other nodes.
    pub fn ensure_id(&mut self, node: NodeId) -> Result<String, Refusal> {
        let id = match self.brief(node).id {
            Some(id) if self.is_known_by(node, &id) => id,
            _ => self.dialect.new_id(),
        };
        self.write(node, &Edit::Id(id.clone()))?;
        Ok(id)
    }

    /// Replaces a node's own markup.
    pub fn rewrite(&mut self, node: NodeId, own: &str) -> Result<(), Refusal> {
        if self.own(node) == own {
            return Ok(());
        }
        let mut patch = Patch::new(own, self.spelling(), &self.margin(node));
        if self.has_children(node) && !self.is_unlocked(node) {
            patch.add_slot();
        }
        let own = patch.finish();
        let lead = self.lead(node).to_owned();
        self.set_markup(node, &lead, &own)?;
        if node == NodeId::DOCUMENT { Ok(()) } else { self.declare(&own) }
    }

    pub(super) fn set_markup(
        &mut self,
        node: NodeId,
        lead: &str,
        own: &str,
    ) -> Result<(), Refusal> {
        let markup = self.document.tree.store(lead, own).ok_or(Refusal::TooBig)?;
        self.run(Op::Markup(node, markup));
        Ok(())
    }

    fn declare(&mut self, own: &str) -> Result<(), Refusal> {
        if !self.dialect.has_declarations() {
            return Ok(());
        }
        let mut document = self.patch(NodeId::DOCUMENT);
        self.dialect.declare(&mut document, own);
        self.rewrite(NodeId::DOCUMENT, &document.finish())
    }

    /// Makes a node that is not yet attached.
    pub(in crate::outline) fn create(&mut self, lead: &str, own: &str) -> Result<NodeId, Refusal> {
        self.declare(own)?;
        self.document.create(lead, own)
    }

    pub fn set_entries(&mut self, entries: Entries) {
        self.run(Op::Entries(entries));
    }
}
