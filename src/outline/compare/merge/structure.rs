//! Their additions, moves and removals, made in our tree.

use super::{Conflict, Merge, differing_parts};
use crate::outline::edit::clones::Kin;
use crate::outline::*;
use crate::xml::NodeSet;
use std::collections::HashMap;

/// The nodes of ours that they removed, and which of those we had changed or moved.
pub struct Removals {
    nodes: Vec<NodeId>,
    unwanted: NodeSet,
}

impl Merge<'_, '_> {
    fn was_changed(
        &self,
        document: &Document,
        matching: &Matching,
        node: NodeId,
    ) -> Result<bool, Refusal> {
        let Some(was) = matching.old_of(node) else { return Ok(true) };
        let (before, now) = (self.foreign(self.base, was)?, self.foreign(document, node)?);
        Ok(matching.is_reparented(self.base, document, node)
            || differing_parts(&*self.ours.dialect, &before, &now).is_some())
    }

    pub(super) fn their_removals(&self) -> Result<Removals, Refusal> {
        let is_removed = |&node: &NodeId| {
            self.base_to_ours
                .old_of(node)
                .is_some_and(|was| self.base_to_theirs.new_of(was).is_none())
        };
        let mut removals = Removals {
            nodes: self.ours.stored_nodes().filter(is_removed).collect(),
            unwanted: NodeSet::default(),
        };
        for &node in &removals.nodes {
            if !self.was_changed(self.ours, &self.base_to_ours, node)? {
                removals.unwanted.insert(node);
            }
        }
        Ok(removals)
    }

    pub(super) fn merge_structure(&mut self, removals: &Removals) -> Result<(), Refusal> {
        let (base, theirs, first_made) = (self.base, self.theirs, self.ours.capacity());
        let (they_reordered, we_reordered) = (
            self.base_to_theirs.reordered(base, theirs),
            self.base_to_ours.reordered(base, self.ours),
        );
        let we_moved: NodeSet = self
            .ours
            .stored_nodes()
            .filter(|&node| self.base_to_ours.is_reparented(base, self.ours, node))
            .collect();
        let needed = self.needed(&we_moved)?;
        // Under each parent of ours, the last of their children that is there.
        let mut last_placed: HashMap<NodeId, NodeId> = HashMap::new();
        for node in theirs.stored_nodes() {
            let Some(parent) = theirs.parent(node).and_then(|parent| self.counterpart(parent))
            else {
                continue;
            };
            let spot = |merge: &Self| {
                merge.after_our_additions(
                    Spot { parent, after: last_placed.get(&parent).copied() },
                    first_made,
                )
            };
            let is_old = self.base_to_theirs.old_of(node).is_some();
            let is_under_restored = parent.index() >= first_made
                && self.base_to_theirs.old_of(theirs.parent(node).unwrap_or(node)).is_some();
            match self.counterpart(node) {
                None if needed.contains(node) || is_under_restored => {
                    let made = self.bring_in(node, spot(self))?;
                    self.conflicts.extend(
                        (is_old && !is_under_restored).then_some((made, Conflict::RemovedByUs)),
                    );
                }
                None => {}
                Some(own) if self.ours.parent(own) == Some(parent) => {
                    let follows = they_reordered.contains(node) && !we_reordered.contains(own);
                    self.merged.moved += usize::from(follows);
                    if follows {
                        self.place(own, spot(self))?;
                    }
                }
                Some(_) if is_old && !self.base_to_theirs.is_reparented(base, theirs, node) => {}
                Some(own)
                    if !is_old || we_moved.contains(own) || self.ours.is_within(parent, own) =>
                {
                    let path =
                        theirs.ancestors(node).next().map(|parent| address::path(theirs, parent));
                    self.conflicts.push((own, Conflict::Moved(path.unwrap_or_default())));
                }
                Some(own) => {
                    self.place(own, spot(self))?;
                    self.merged.moved += 1;
                }
            }
            if let Some(own) = self
                .counterpart(node)
                .filter(|&own| self.ours.parent(own) == Some(parent) && !we_reordered.contains(own))
            {
                last_placed.insert(parent, own);
            }
        }
        self.remove(removals)?;
        self.part_unequal_twins();
        Ok(())
    }

    /// Their nodes that we lack and must have: new or changed ones, and whatever holds those.
    fn needed(&self, we_moved: &NodeSet) -> Result<NodeSet, Refusal> {
        let mut needed = NodeSet::default();
        for node in self.theirs.stored_nodes() {
            let needs_place = match self.counterpart(node) {
                None => self.was_changed(self.theirs, &self.base_to_theirs, node)?,
                Some(own) => {
                    !we_moved.contains(own)
                        && self.base_to_theirs.is_reparented(self.base, self.theirs, node)
                }
            };
            if needs_place {
                let lacking = self
                    .theirs
                    .ancestors(node)
                    .take_while(|&above| self.counterpart(above).is_none());
                for node in [node].into_iter().chain(lacking) {
                    needed.insert(node);
                }
            }
        }
        Ok(needed)
    }

    /// Where both sides added nodes in one place, ours come first.
    fn after_our_additions(&self, mut spot: Spot, first_made: usize) -> Spot {
        let next = |after: Option<NodeId>| {
            after.map_or(self.ours.first_child(spot.parent), |after| self.ours.next_sibling(after))
        };
        while let Some(added) = next(spot.after)
            .filter(|&node| node.index() < first_made && self.base_to_ours.old_of(node).is_none())
        {
            spot.after = Some(added);
        }
        spot
    }

    fn place(&mut self, node: NodeId, spot: Spot) -> Result<(), Refusal> {
        let is_sealed = |parent| self.ours.is_unlocked(parent) || self.ours.is_locked(parent);
        match spot.parent {
            NodeId::DOCUMENT
                if self.ours.abilities().roots == Roots::OnePerMap
                    && self.ours.is_attached(node) =>
            {
                Ok(())
            }
            NodeId::DOCUMENT if self.ours.abilities().roots == Roots::OnePerMap => {
                self.ours.attach_map(node)
            }
            NodeId::DOCUMENT => self.ours.attach(node, spot.parent, spot.after),
            // What is in clear cannot go inside ciphertext, so it goes beside it.
            parent if is_sealed(parent) => {
                self.ours.attach(node, self.ours.parent(parent).unwrap_or(parent), Some(parent))
            }
            parent => self.ours.attach(node, parent, spot.after),
        }
    }

    fn bring_in(&mut self, node: NodeId, spot: Spot) -> Result<NodeId, Refusal> {
        let own = self.foreign(self.theirs, node)?;
        let made = self.ours.create(&self.ours.child_margin(spot.parent, spot.after), &own)?;
        let mut copies = self.theirs.copies(node);
        copies.sort_by_key(|&copy| self.theirs.tree_of(copy) != self.theirs.tree_of(node));
        if let Some((copy, known)) =
            copies.into_iter().find_map(|copy| Some((copy, self.counterpart(copy)?)))
        {
            let clones = &mut self.ours.document.clones;
            let kin = clones.ensure(known);
            let tree = if self.theirs.tree_of(copy) == self.theirs.tree_of(node) {
                kin.tree
            } else {
                clones.new_tree()
            };
            clones.join(made, Kin { tree, ..kin });
        }
        self.counterparts[node.index()] = Some(made);
        self.merged.added += 1;
        self.place(made, spot).map(|()| made)
    }

    fn remove(&mut self, Removals { nodes, unwanted }: &Removals) -> Result<(), Refusal> {
        let removed: NodeSet = nodes.iter().copied().collect();
        for &node in nodes {
            let Some(parent) = self.ours.parent(node).filter(|&parent| !removed.contains(parent))
            else {
                continue;
            };
            let is_unwanted = |inner| unwanted.contains(inner) || self.ours.is_secret(inner);
            if !self.ours.branch(node).all(is_unwanted) {
                self.conflicts.push((node, Conflict::RemovedByThem));
                if let Some(outer) = self
                    .ours
                    .parent(parent)
                    .filter(|_| self.ours.content(parent).ciphertext.is_some())
                {
                    self.ours.attach(node, outer, Some(parent))?;
                }
                continue;
            }
            self.merged.removed += self.ours.descendant_count(node) + 1;
            match self.ours.abilities().roots {
                Roots::OnePerMap if parent == NodeId::DOCUMENT => self.ours.remove_map(node)?,
                _ => self.ours.relocate(node, None),
            }
        }
        Ok(())
    }

    /// Clones whose children no longer agree keep sharing their content only.
    fn part_unequal_twins(&mut self) {
        if self.ours.clones.is_empty() {
            return;
        }
        let clones: Vec<_> =
            self.ours.all().filter(|&node| self.ours.clones.of(node).is_some()).collect();
        for node in clones.into_iter().rev() {
            let shape = |node| {
                self.ours
                    .children(node)
                    .map(|child| self.ours.tree_of(child).ok_or(child))
                    .collect::<Vec<_>>()
            };
            let is_unequal =
                self.ours.twins(node).into_iter().any(|twin| shape(twin) != shape(node));
            if let Some(kin) = self.ours.clones.of(node).filter(|_| is_unequal) {
                self.ours.disturb_clones(node);
                let tree = self.ours.document.clones.new_tree();
                self.ours.document.clones.join(node, Kin { tree, ..kin });
            }
        }
    }
}
