//! The one way to change a document: all of a change happens, as one undo step, or none of it.

use crate::outline::edit::history::Op;
use crate::outline::*;
use crate::text::rich;
use crate::xml::{MAX_DEPTH, Patch, Place, SLOT, Tree, is_illegal, is_space, unescape};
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

/// Where the cursor belongs after a change.
type Outcome = Result<Option<NodeId>, Refusal>;

impl Document {
    /// Runs `change` as one undo step. Undo returns the cursor to `cursor`.
    pub fn transact(
        &mut self,
        cursor: Option<NodeId>,
        change: impl FnOnce(&mut Transaction) -> Outcome,
    ) -> Outcome {
        let (outcome, inverse) = self.attempt(change);
        match &outcome {
            Ok(_) if inverse.is_empty() => {}
            Ok(after) => self.history.commit(inverse, [cursor, *after]),
            Err(_) => drop(self.apply_all(inverse)),
        }
        outcome
    }

    /// Looks at the document as it would be after `change`, which is then taken back.
    pub fn preview<T>(
        &mut self,
        change: impl FnOnce(&mut Transaction) -> Outcome,
        look: impl FnOnce(&Self) -> T,
    ) -> Result<T, Refusal> {
        let (outcome, inverse) = self.attempt(change);
        let seen = outcome.map(|_| look(self));
        self.apply_all(inverse);
        seen
    }

    fn attempt(&mut self, change: impl FnOnce(&mut Transaction) -> Outcome) -> (Outcome, Vec<Op>) {
        let mut transaction =
            Transaction { document: self, inverse: Vec::new(), disturbed: HashMap::new() };
        let outcome =
            change(&mut transaction).and_then(|cursor| transaction.mend_clones().map(|()| cursor));
        (outcome, transaction.inverse)
    }

    /// The line end and indentation for a child of `parent`.
    pub(in crate::outline) fn child_margin(
        &self,
        parent: NodeId,
        neighbour: Option<NodeId>,
    ) -> String {
        match neighbour
            .or(self.first_child(parent))
            .filter(|&node| self.lead(node).contains(['\n', '\r']))
        {
            Some(sibling) => self.margin(sibling),
            None if parent == NodeId::DOCUMENT => {
                self.margin(parent) + &self.spelling().indent.repeat(2)
            }
            None => self.margin(parent) + &self.spelling().indent,
        }
    }
}

impl Transaction<'_> {
    pub(in crate::outline) fn run(&mut self, op: Op) {
        let inverse = self.document.apply(op);
        self.inverse.push(inverse);
    }

    /// Sets one field. Setting a field to what it is changes nothing.
    pub fn edit(&mut self, node: NodeId, edit: Edit) -> Result<(), Refusal> {
        edit.feature().map_or(Ok(()), |feature| self.can_hold(feature))?;
        let node = if edit.is_shared() { self.holder(node) } else { node };
        let mut illegal = edit.words().into_iter().flat_map(str::chars).filter(|&c| is_illegal(c));
        // One that the node already has does the file no further harm.
        if let Some(c) = illegal.find(|&c| !unescape(&self.own(node)).contains(c)) {
            return Err(Refusal::IllegalCharacter(c));
        }
        let mut patch = self.patch(node);
        self.dialect.write(&mut patch, &edit)?;
        if patch.text() == self.own(node) {
            return Ok(());
        }
        if edit.is_shared() {
            // A clone of nothing becomes a node in its own right, or its text would be ignored.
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
        let id = self
            .brief(node)
            .id
            .filter(|id| self.is_known_by(node, id))
            .unwrap_or_else(|| self.dialect.new_id());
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
        let (lead, own) = (self.lead(node).to_owned(), patch.finish());
        self.set_markup(node, &lead, &own)?;
        if node == NodeId::DOCUMENT { Ok(()) } else { self.declare(&own) }
    }

    fn set_markup(&mut self, node: NodeId, lead: &str, own: &str) -> Result<(), Refusal> {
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

    /// Sets one of the rows of [`Document::information`].
    pub fn set_information(&mut self, label: &str, value: &str) -> Result<(), Refusal> {
        let dialect = self.dialect.clone();
        dialect.set_information(self, label, value)
    }

    pub fn set_entries(&mut self, entries: Entries) {
        self.run(Op::Entries(entries));
    }

    /// Puts a node under `parent`, with no regard for clones or the rules of the format.
    pub(in crate::outline) fn attach(
        &mut self,
        node: NodeId,
        parent: NodeId,
        after: Option<NodeId>,
    ) -> Result<(), Refusal> {
        let from = self.place(node);
        if after == Some(node)
            || from.is_some_and(|from| (from.parent, from.after) == (parent, after))
        {
            return Ok(());
        }
        let was_elsewhere = from.is_none_or(|from| from.parent != parent);
        if was_elsewhere {
            let room = MAX_DEPTH.saturating_sub(self.lineage(parent).count());
            if self.descendant_count(node) >= room
                && self.walk(node).any(|(_, depth)| depth >= room)
            {
                return Err(Refusal::TooDeep);
            }
            self.open(parent)?;
            self.reindent(node, &self.child_margin(parent, after))?;
        }
        self.relocate(node, Some(self.place_after(parent, after)));
        Ok(())
    }

    pub(in crate::outline) fn relocate(&mut self, node: NodeId, to: Option<Place>) {
        let from = self.place(node);
        let run_of = |other: Option<NodeId>| {
            other.and_then(|other| self.place(other)).map(|place| place.run)
        };
        let empties_run = [self.previous_sibling(node), self.next_sibling(node)]
            .into_iter()
            .all(|other| run_of(other) != run_of(Some(node)));
        self.disturb_clones(node);
        self.run(Op::Place(node, to));
        if let Some(Place { parent, .. }) = from.filter(|_| empties_run) {
            self.gather_note(parent);
            if !self.has_children(parent) {
                self.close_again(parent);
            }
        }
    }

    /// A note in sections between children would read differently with no child between them.
    fn gather_note(&mut self, parent: NodeId) {
        let own =
            (!self.abilities().is_rich && parent != NodeId::DOCUMENT).then(|| self.own(parent));
        let note = own.and_then(|own| {
            self.dialect.read(&own).note.filter(|note| {
                self.dialect.read(&own.replace(SLOT, "")).note.as_ref() != Some(note)
            })
        });
        if let Some(note) = note {
            let mut patch = self.patch(parent);
            let gathered = [rich::Body::default(), note].into_iter().try_for_each(|body| {
                self.dialect.write(&mut patch, &Edit::Prose(Prose::Note, body))
            });
            let own = patch.finish();
            // If it cannot be gathered, only the white space between the sections differs.
            let _ = gathered.and_then(|()| self.rewrite(parent, &own));
        }
    }

    /// Readies a node for its first child.
    fn open(&mut self, parent: NodeId) -> Result<(), Refusal> {
        if self.markup(parent).has_slot() || self.is_unlocked(parent) {
            return Ok(());
        }
        let own = self.opened(parent, &self.own(parent))?;
        self.rewrite(parent, &own)
    }

    fn opened(&self, parent: NodeId, own: &str) -> Result<String, Refusal> {
        let mut patch = Patch::new(own, self.spelling(), &self.margin(parent));
        if parent == NodeId::DOCUMENT {
            self.dialect.make_room(&mut patch)?;
            return Ok(patch.finish());
        }
        patch.add_slot();
        // A leaf's fold was never seen, so it must not hide the first child.
        if self.dialect.brief(own).folded.unwrap_or(self.abilities().folded_by_default) {
            self.dialect.write(&mut patch, &self.unfolding())?;
        }
        Ok(patch.finish())
    }

    /// A node that was a leaf at the last save gets its bytes back when it is one again.
    fn close_again(&mut self, parent: NodeId) {
        let Some(leaf) = self.saved_markup(parent).filter(|markup| !markup.has_slot()) else {
            return;
        };
        if self.opened(parent, &self.spell(leaf)).is_ok_and(|opened| opened == self.own(parent)) {
            self.run(Op::Markup(parent, leaf));
        }
    }

    /// Shifts the lines of a branch that hold tags of nodes, so that its top has `margin`.
    fn reindent(&mut self, top: NodeId, margin: &str) -> Result<(), Refusal> {
        let old = self.margin(top);
        if self.lead(top).is_empty() && self.parent(top).is_none() && old == margin {
            let own = self.own(top).into_owned();
            return self.set_markup(top, margin, &own);
        }
        if old == margin {
            return Ok(());
        }
        let shift = |space: &str| space.replacen(&old, margin, usize::from(!old.is_empty()));
        for node in self.branch(top).collect::<Vec<_>>() {
            let lead = if node == top { margin.to_owned() } else { shift(self.lead(node)) };
            let own = match self.own(node).rsplit_once(SLOT) {
                Some((head, tail)) if tail.trim_start_matches(is_space).starts_with("</") => {
                    format!("{head}{SLOT}{}", shift(tail))
                }
                _ => self.own(node).into_owned(),
            };
            self.set_markup(node, &lead, &own)?;
        }
        Ok(())
    }
}

impl Document {
    pub(in crate::outline) fn create(&mut self, lead: &str, own: &str) -> Result<NodeId, Refusal> {
        let markup = self.tree.store(lead, own).ok_or(Refusal::TooBig)?;
        let node = self.tree.create(markup);
        self.notice(node);
        Ok(node)
    }

    /// Copies a branch of another tree into this one, not yet attached.
    pub(in crate::outline) fn graft(
        &mut self,
        other: &Tree,
        top: NodeId,
    ) -> Result<NodeId, Refusal> {
        let mut path: Vec<NodeId> = Vec::new();
        for (node, depth) in other.walk(top) {
            let copy = self.create(other.lead(node), &other.own(node))?;
            path.truncate(depth);
            if let Some((&parent, place)) = path.last().zip(other.place(node)) {
                self.append_fresh(parent, copy, place.run);
            }
            path.push(copy);
        }
        Ok(path[0])
    }

    /// Builds up a branch that is not attached yet, which needs no undo.
    pub(in crate::outline) fn append_fresh(&mut self, parent: NodeId, child: NodeId, run: u32) {
        self.tree.relocate(child, Some(Place { parent, after: self.last_child(parent), run }));
    }

    /// Keeps the sparse indexes true after a node got new markup.
    pub(in crate::outline) fn notice(&mut self, node: NodeId) {
        let (clues, own) = (&self.abilities().clues, self.tree.own(node));
        let holds = |needles: &[&str]| needles.iter().any(|needle| own.contains(needle));
        self.has_summaries |= holds(clues.summary);
        if node != NodeId::DOCUMENT && holds(clues.pointer) {
            self.links.add(node);
        }
    }
}
