//! Moving a node in the tree, and keeping the markup around it tidy: end tags and indentation.
//! The rules of what may go where are in `arrange.rs`.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::history::Op;
use crate::xml::{MAX_DEPTH, NodeId, Patch, Place, SLOT, Tree, is_space};

impl Transaction<'_> {
    /// Puts a node under `parent`, with no regard for clones or the rules of the format.
    pub(in crate::outline) fn attach(
        &mut self,
        node: NodeId,
        parent: NodeId,
        after: Option<NodeId>,
    ) -> Result<(), Refusal> {
        let from = self.place(node);
        if after == Some(node)
            || from.is_some_and(|from| from.parent == parent && from.after == after)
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
        let to = self.place_after(parent, after);
        if from.is_some_and(|from| from.parent != parent || from.run != to.run) {
            self.take_namespaces_along(node, &self.namespaces_at(from), Some(to))?;
        }
        self.relocate(node, Some(to));
        Ok(())
    }

    /// Moves a node, or with `None` detaches it, and tidies the parent that it leaves.
    pub(in crate::outline) fn relocate(&mut self, node: NodeId, to: Option<Place>) {
        let from = self.place(node);
        let run_of = |node| self.place(node).map(|place| place.run);
        let neighbours = [self.previous_sibling(node), self.next_sibling(node)];
        let empties_run =
            neighbours.into_iter().flatten().all(|other| run_of(other) != run_of(node));
        self.disturb_clones(node);
        self.run(Op::Place(node, to));
        if empties_run && let Some(Place { parent, .. }) = from {
            self.tidy_after_children_left(parent);
        }
    }

    fn tidy_after_children_left(&mut self, parent: NodeId) {
        if parent != NodeId::DOCUMENT
            && let Some(own) = self.dialect.after_children_left(self.patch(parent))
        {
            // If there is no room for the new markup, only white space is at stake.
            let _ = self.rewrite(parent, &own);
        }
        if !self.has_children(parent) {
            self.close_again(parent);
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

    /// A leaf's markup with a slot for children.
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
        if let Some(leaf) = self.saved_markup(parent)
            && !leaf.has_slot()
            && self.opened(parent, &self.spell(leaf)).is_ok_and(|opened| opened == self.own(parent))
        {
            self.run(Op::Markup(parent, leaf));
        }
    }

    /// Shifts the lines of a branch that hold tags of nodes, so that its top has `margin`.
    fn reindent(&mut self, top: NodeId, margin: &str) -> Result<(), Refusal> {
        let old = self.margin(top);
        if old == margin {
            // A detached node with no white space before it still needs its line break.
            if self.lead(top).is_empty() && self.parent(top).is_none() {
                let own = self.own(top).into_owned();
                self.set_markup(top, margin, &own)?;
            }
            return Ok(());
        }
        let shift = |space: &str| {
            if old.is_empty() { space.to_owned() } else { space.replacen(&old, margin, 1) }
        };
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
    /// The line end and indentation for a child of `parent`.
    pub(in crate::outline) fn child_margin(
        &self,
        parent: NodeId,
        neighbour: Option<NodeId>,
    ) -> String {
        if let Some(sibling) = neighbour.or(self.first_child(parent))
            && self.lead(sibling).contains(['\n', '\r'])
        {
            return self.margin(sibling);
        }
        // Top-level nodes are inside a list, which is inside the root element.
        let levels = if parent == NodeId::DOCUMENT { 2 } else { 1 };
        self.margin(parent) + &self.spelling().indent.repeat(levels)
    }

    /// Makes a node that is not yet attached, which needs no undo.
    pub(super) fn create(&mut self, lead: &str, own: &str) -> Result<NodeId, Refusal> {
        let markup = self.tree.store(lead, own).ok_or(Refusal::TooBig)?;
        let node = self.tree.create(markup);
        self.update_indexes(node);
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
            if let Some(&parent) = path.last()
                && let Some(place) = other.place(node)
            {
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
}
