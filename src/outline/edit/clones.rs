//! Keeping clones in step as nodes move.
//!
//! What happens under one twin is repeated under the others. After each transaction the markup is
//! mended, so that the first copy in the new order holds the content and the rest point back.

use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{CloneRef, Edit};
use crate::outline::model::document::Document;
use crate::outline::model::feature::Feature;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, Patch};
use std::collections::HashSet;

impl Document {
    /// The child of `twin` that stands for `node`.
    fn counterpart(&self, node: NodeId, twin: NodeId) -> Option<NodeId> {
        let tree = self.tree_of(node)?;
        let copies_under =
            |parent| self.children(parent).filter(move |&child| self.tree_of(child) == Some(tree));
        let index = copies_under(self.parent(node)?).position(|child| child == node)?;
        copies_under(twin).nth(index)
    }

    /// What stands for `node` under each twin of its parent.
    pub(super) fn counterparts(&self, node: NodeId) -> Vec<NodeId> {
        let Some(parent) = self.parent(node) else { return Vec::new() };
        self.twins(parent).into_iter().filter_map(|twin| self.counterpart(node, twin)).collect()
    }

    /// Whether putting `node` under `parent` would put a clone inside its own twin.
    pub(in crate::outline) fn would_nest_clones(&self, node: NodeId, parent: NodeId) -> bool {
        let parents = self.twins(parent).into_iter().chain([parent]);
        let above = parents.flat_map(|parent| self.lineage(parent));
        let trees_above: HashSet<_> = above.filter_map(|node| self.tree_of(node)).collect();
        let mut trees_within = self.branch(node).filter_map(|node| self.tree_of(node));
        !trees_above.is_empty() && trees_within.any(|tree| trees_above.contains(&tree))
    }
}

impl Transaction<'_> {
    /// Notes the clones in a branch that is about to move.
    pub(in crate::outline) fn disturb_clones(&mut self, top: NodeId) {
        let document = &*self.document;
        if !document.clones.is_empty() {
            for kin in document.branch(top).filter_map(|node| document.clones.of(node)) {
                self.disturbed.entry(kin.group).or_insert_with(|| document.holder_of(kin.group));
            }
        }
    }

    /// Attaches a node, and does the same under every copy that shares the parent's children.
    pub(in crate::outline) fn attach_with_clones(
        &mut self,
        node: NodeId,
        spot: Spot,
    ) -> Result<(), Refusal> {
        // The copies at the node's old position are reused before any new one is made.
        let mut spares = self.counterparts(node);
        spares.reverse();
        let same_spot_under = |twin| {
            let after = spot
                .after
                .and_then(|after| self.counterpart(after, twin).or(self.last_child(twin)));
            Spot { parent: twin, after }
        };
        let mirrored: Vec<_> = self.twins(spot.parent).into_iter().map(same_spot_under).collect();
        self.attach(node, spot.parent, spot.after)?;
        for Spot { parent, after } in mirrored {
            let already_there = spares.iter().position(|&spare| self.parent(spare) == Some(parent));
            let copy = if let Some(index) = already_there {
                spares.remove(index)
            } else if let Some(spare) = spares.pop() {
                spare
            } else {
                self.create_clone(node)?
            };
            self.attach(copy, parent, after)?;
        }
        for spare in spares {
            self.relocate(spare, None);
        }
        Ok(())
    }

    pub(in crate::outline) fn detach_with_clones(&mut self, node: NodeId) {
        for copy in self.counterparts(node).into_iter().chain([node]) {
            self.relocate(copy, None);
        }
    }

    /// A clone of a whole branch, not yet attached.
    pub(in crate::outline) fn create_clone(&mut self, top: NodeId) -> Result<NodeId, Refusal> {
        self.can_hold(Feature::Clones)?;
        let mut path: Vec<NodeId> = Vec::new();
        for (node, depth) in self.walk(top).collect::<Vec<_>>() {
            if self.is_unlocked(node) || self.is_locked(node) {
                return Err(Refusal::because("an encrypted node cannot be cloned"));
            }
            let reference = CloneRef { id: self.ensure_id(node)?, shares_children: true };
            // Its content may pass to a copy, wherever that is.
            let at_the_top = self.roots().next().and_then(|root| self.place(root));
            self.take_namespaces_along(node, &self.namespaces_at(self.place(node)), at_the_top)?;
            let blank = self.dialect.new_node(None, self.spelling());
            let mut stub = Patch::new(blank, self.spelling(), &self.margin(node));
            self.dialect.write(&mut stub, &Edit::CloneOf(Some(reference)))?;
            if self.has_children(node) {
                stub.add_slot();
            }
            let copy = self.create(&self.margin(node), &stub.finish())?;
            let kin = self.document.clones.ensure(node);
            self.document.clones.join(copy, kin);
            path.truncate(depth);
            if let Some(&parent) = path.last() {
                self.document.append_fresh(parent, copy, 0);
            }
            path.push(copy);
        }
        Ok(path[0])
    }

    /// Puts the content of each disturbed group on its first copy, and points the rest back.
    pub(in crate::outline) fn mend_clones(&mut self) -> Result<(), Refusal> {
        for (group, holder) in std::mem::take(&mut self.disturbed) {
            let mut copies: Vec<_> = self.members(group).collect();
            copies.sort_by_cached_key(|&node| self.ordinal(node));
            let Some(&first) = copies.first() else { continue };
            if let Some(holder) = holder.or(self.holder_of(group))
                && holder != first
            {
                let mut stub = self.patch(first);
                self.dialect.inherit(&mut stub, &self.own(holder));
                self.rewrite(first, &stub.finish())?;
            }
            for (index, &copy) in copies.iter().enumerate().skip(1) {
                self.point_back(copy, &copies[..index])?;
            }
        }
        Ok(())
    }

    /// Makes a stub refer to one of the copies before it: to a twin, if there is one.
    fn point_back(&mut self, copy: NodeId, earlier: &[NodeId]) -> Result<(), Refusal> {
        let mut twins = earlier.to_vec();
        twins.retain(|&other| self.tree_of(other) == self.tree_of(copy));
        let shares_children = !twins.is_empty();
        let targets = if shares_children { &twins } else { earlier };
        if let Some(reference) = self.brief(copy).clone_of
            && reference.shares_children == shares_children
            && targets.iter().any(|&target| self.brief(target).id.as_ref() == Some(&reference.id))
        {
            return Ok(());
        }
        let id = self.ensure_id(targets[0])?;
        self.write(copy, &Edit::CloneOf(Some(CloneRef { id, shares_children })))
    }
}
