//! Their additions and moves, made in our tree.
//!
//! Their nodes are visited in document order, so a parent is in place before its children. A node
//! that they added or moved goes under the counterpart of its parent, after the last of its
//! siblings that is already there, and after anything that we added at that spot. A branch that we
//! removed comes back if they changed something in it. A move is not followed if we moved the node
//! elsewhere, or if it would put the node inside itself. Both of those are conflicts.
//!
//! ```text
//! base      ours      theirs    merged
//! R         R         R         R
//!   a         a         a         a
//!   b         x         y         x       we added x after a, and they added y: ours is first
//!   c         b         c         y
//!             c           b       c
//!                                   b     they moved b under c, and we left it alone
//! ```

use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::versions::{Party, Versions};
use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::find::address;
use crate::outline::model::abilities::Roots;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::clones::Kin;
use crate::xml::{NodeId, NodeSet};
use std::collections::HashMap;

pub fn merge(versions: &mut Versions) -> Result<(), Refusal> {
    let base = versions.base;
    let theirs = versions.theirs;
    let ours: &Document = versions.ours;
    let we_moved: NodeSet =
        ours.stored_nodes().filter(|&node| versions.is_moved_by(Party::Us, node)).collect();
    let mut placer = Placer {
        first_created: ours.capacity(),
        needed: needed_nodes(versions, &we_moved)?,
        we_moved,
        we_reordered: versions.base_to_ours.reordered(base, ours),
        they_reordered: versions.base_to_theirs.reordered(base, theirs),
        last_placed: HashMap::new(),
        versions,
    };
    for their_node in theirs.stored_nodes() {
        placer.visit(their_node)?;
    }
    Ok(())
}

/// Their nodes that need a place in our tree: new, changed or moved ones, and whatever holds those.
fn needed_nodes(versions: &Versions, we_moved: &NodeSet) -> Result<NodeSet, Refusal> {
    let theirs = versions.theirs;
    let mut needed = NodeSet::default();
    for node in theirs.stored_nodes() {
        let needs_place = match versions.counterpart(node) {
            None => versions.is_changed_by(Party::Them, node)?,
            Some(our_node) => {
                !we_moved.contains(our_node) && versions.is_moved_by(Party::Them, node)
            }
        };
        if needs_place {
            needed.insert(node);
            let we_lack = |&ancestor: &NodeId| versions.counterpart(ancestor).is_none();
            needed.extend(theirs.ancestors(node).take_while(we_lack));
        }
    }
    Ok(needed)
}

struct Placer<'v, 'a, 'd> {
    versions: &'v mut Versions<'a, 'd>,
    /// Nodes of ours from this index on were created by the merge.
    first_created: usize,
    /// Nodes of theirs, from [`needed_nodes`].
    needed: NodeSet,
    /// Nodes of ours that we gave another parent.
    we_moved: NodeSet,
    /// Nodes of ours that we moved among their siblings.
    we_reordered: NodeSet,
    /// Nodes of theirs that they moved among their siblings.
    they_reordered: NodeSet,
    /// For each parent of ours, the child that their next node goes after.
    last_placed: HashMap<NodeId, NodeId>,
}

impl Placer<'_, '_, '_> {
    fn visit(&mut self, their_node: NodeId) -> Result<(), Refusal> {
        let Some(parent) = self.versions.counterpart_of_parent(their_node) else { return Ok(()) };
        match self.versions.counterpart(their_node) {
            None => self.add_if_needed(their_node, parent)?,
            Some(our_node) if self.versions.ours.parent(our_node) == Some(parent) => {
                if self.they_reordered.contains(their_node) && !self.we_reordered.contains(our_node)
                {
                    self.move_under(our_node, parent)?;
                }
            }
            Some(our_node) => self.settle_parent(their_node, our_node, parent)?,
        }
        // A node that we reordered says nothing about where its neighbours in their version go.
        if let Some(our_node) = self.versions.counterpart(their_node)
            && self.versions.ours.parent(our_node) == Some(parent)
            && !self.we_reordered.contains(our_node)
        {
            self.last_placed.insert(parent, our_node);
        }
        Ok(())
    }

    fn is_in_base(&self, their_node: NodeId) -> bool {
        self.versions.base_to_theirs.old_of(their_node).is_some()
    }

    fn is_created(&self, our_node: NodeId) -> bool {
        our_node.index() >= self.first_created
    }

    /// For a node that we lack: they added it, or we removed it.
    fn add_if_needed(&mut self, their_node: NodeId, parent: NodeId) -> Result<(), Refusal> {
        // A branch comes back whole, with one conflict at its top.
        let their_parent = self.versions.theirs.parent(their_node);
        let is_parent_restored =
            self.is_created(parent) && their_parent.is_some_and(|parent| self.is_in_base(parent));
        if !is_parent_restored && !self.needed.contains(their_node) {
            return Ok(());
        }
        let our_node = self.add_under(their_node, parent)?;
        if !is_parent_restored && self.is_in_base(their_node) {
            self.versions.add_conflict(our_node, Conflict::RemovedByUs);
        }
        Ok(())
    }

    /// For a node that they have under `parent`, and we have under another.
    fn settle_parent(
        &mut self,
        their_node: NodeId,
        our_node: NodeId,
        parent: NodeId,
    ) -> Result<(), Refusal> {
        let theirs = self.versions.theirs;
        let both_added = !self.is_in_base(their_node);
        let they_moved = self.versions.is_moved_by(Party::Them, their_node);
        if !both_added && !they_moved {
            return Ok(());
        }
        let both_moved = self.we_moved.contains(our_node);
        if both_added || both_moved || self.versions.ours.is_within(parent, our_node) {
            let their_parent = theirs.ancestors(their_node).next();
            let path = their_parent.map(|parent| address::path(theirs, parent));
            let conflict = Conflict::Moved { path: path.unwrap_or_default(), parent };
            self.versions.add_conflict(our_node, conflict);
            return Ok(());
        }
        self.move_under(our_node, parent)
    }

    /// Where their next child of `parent` goes. If we added nodes there too, ours come first.
    fn next_spot(&self, parent: NodeId) -> Spot {
        let ours = &self.versions.ours;
        let mut after = self.last_placed.get(&parent).copied();
        let mut next = match after {
            Some(after) => ours.next_sibling(after),
            None => ours.first_child(parent),
        };
        while let Some(node) = next
            && !self.is_created(node)
            && self.versions.base_to_ours.old_of(node).is_none()
        {
            after = Some(node);
            next = ours.next_sibling(node);
        }
        Spot { parent, after }
    }

    fn move_under(&mut self, our_node: NodeId, parent: NodeId) -> Result<(), Refusal> {
        let spot = self.next_spot(parent);
        self.versions.merged.moved += 1;
        place(self.versions.ours, our_node, spot)
    }

    /// Copies one node of theirs, without its children.
    fn add_under(&mut self, their_node: NodeId, parent: NodeId) -> Result<NodeId, Refusal> {
        let spot = self.next_spot(parent);
        let markup = self.versions.markup_in_our_encoding(self.versions.theirs, their_node)?;
        let margin = self.versions.ours.child_margin(spot.parent, spot.after);
        let our_node = self.versions.ours.create(&margin, &markup)?;
        self.join_clones(their_node, our_node);
        self.versions.set_counterpart(their_node, our_node);
        self.versions.merged.added += 1;
        place(self.versions.ours, our_node, spot)?;
        Ok(our_node)
    }

    /// If their node is a clone of one that we have, so is our copy of it.
    fn join_clones(&mut self, their_node: NodeId, our_node: NodeId) {
        let theirs = self.versions.theirs;
        let shares_children = |copy| theirs.tree_of(copy) == theirs.tree_of(their_node);
        let mut copies = theirs.copies(their_node);
        // Those that share its children as well as its content come first.
        copies.sort_by_key(|&copy| !shares_children(copy));
        for their_copy in copies {
            let Some(our_copy) = self.versions.counterpart(their_copy) else { continue };
            let clones = &mut self.versions.ours.document.clones;
            let kin = clones.ensure(our_copy);
            let tree = if shares_children(their_copy) { kin.tree } else { clones.new_tree() };
            clones.join(our_node, Kin { tree, ..kin });
            return;
        }
    }
}

fn place(ours: &mut Transaction, node: NodeId, spot: Spot) -> Result<(), Refusal> {
    let is_top_level = spot.parent == NodeId::DOCUMENT;
    if is_top_level && ours.abilities().roots == Roots::OnePerMap {
        // Maps keep their order, and a new one goes last.
        return if ours.is_attached(node) { Ok(()) } else { ours.attach_map(node) };
    }
    if !is_top_level && (ours.is_unlocked(spot.parent) || ours.is_locked(spot.parent)) {
        return ours.attach_after_encrypted(node, spot.parent);
    }
    ours.attach(node, spot.parent, spot.after)
}

/// What we added or moved under a node that they encrypted is not in their ciphertext.
pub fn leave_encrypted_nodes(versions: &mut Versions) -> Result<(), Refusal> {
    let theirs = versions.theirs;
    for their_node in theirs.stored_nodes().filter(|&node| theirs.is_locked(node)) {
        if let Some(our_node) = versions.counterpart(their_node) {
            versions.ours.move_out_clear_children(our_node)?;
        }
    }
    Ok(())
}

/// Clones whose children no longer agree go on sharing their content only.
pub fn separate_unequal_clones(ours: &mut Transaction) {
    if ours.clones.is_empty() {
        return;
    }
    let clones: Vec<_> = ours.all().filter(|&node| ours.clones.of(node).is_some()).collect();
    // Backwards, so that children are settled before their parents are compared.
    for node in clones.into_iter().rev() {
        let Some(kin) = ours.clones.of(node) else { continue };
        if ours.twins(node).into_iter().any(|twin| !have_same_children(ours, node, twin)) {
            ours.disturb_clones(node);
            let tree = ours.document.clones.new_tree();
            ours.document.clones.join(node, Kin { tree, ..kin });
        }
    }
}

/// Whether each child of one is a clone of the other's child in that place.
fn have_same_children(document: &Document, one: NodeId, other: NodeId) -> bool {
    // A child that is no clone stands for itself, and so equals no other.
    let trees =
        |parent| document.children(parent).map(|child| document.tree_of(child).ok_or(child));
    trees(one).eq(trees(other))
}
