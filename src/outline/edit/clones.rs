//! Clones: copies that share content, or content and children.
//!
//! In the file the first copy holds the content and later ones point back to it. Here kinship is
//! kept beside the tree, and after each change the markup is mended to agree with the new order.

use crate::outline::*;
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::outline) struct Kin {
    /// Nodes of one group share content.
    pub group: usize,
    /// Those that also have one `tree` share children too.
    pub tree: usize,
}

/// Membership never changes, so undo need not know of it: a detached member does not count.
#[derive(Default)]
pub(in crate::outline) struct Clones {
    kin: HashMap<NodeId, Kin>,
    groups: Vec<Vec<NodeId>>,
    trees: usize,
}

impl Clones {
    pub fn of(&self, node: NodeId) -> Option<Kin> {
        if self.kin.is_empty() { None } else { self.kin.get(&node).copied() }
    }

    pub fn new_tree(&mut self) -> usize {
        self.trees += 1;
        self.trees
    }

    pub fn new_group(&mut self) -> usize {
        self.groups.push(Vec::new());
        self.groups.len() - 1
    }

    pub fn join(&mut self, node: NodeId, kin: Kin) {
        if self.kin.insert(node, kin).is_none_or(|old| old.group != kin.group) {
            self.groups[kin.group].push(node);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kin.is_empty()
    }

    pub fn ensure(&mut self, node: NodeId) -> Kin {
        let kin =
            self.of(node).unwrap_or_else(|| Kin { group: self.new_group(), tree: self.new_tree() });
        self.join(node, kin);
        kin
    }
}

impl Document {
    /// Learns the kinship that the markup under `top` states.
    pub(in crate::outline) fn find_clones(&mut self, top: NodeId) {
        let mut earlier = HashMap::new();
        for node in self.tree.branch(top).skip(1) {
            let brief = self.dialect.brief(self.tree.head(node));
            let reference = brief.clone_of.filter(|_| self.clones.of(node).is_none());
            if let Some((&target, reference)) =
                reference.and_then(|found| Some((earlier.get(&found.id)?, found)))
            {
                let kin = self.clones.ensure(target);
                let tree =
                    if reference.shares_children { kin.tree } else { self.clones.new_tree() };
                self.clones.join(node, Kin { tree, ..kin });
            }
            if let Some(id) = brief.id {
                earlier.entry(id).or_insert(node);
            }
        }
    }

    pub(in crate::outline) fn members(&self, group: usize) -> impl Iterator<Item = NodeId> + '_ {
        self.clones.groups[group].iter().copied().filter(|&node| self.is_attached(node))
    }

    /// The other copies of a node.
    pub fn copies(&self, node: NodeId) -> Vec<NodeId> {
        let members = self.clones.of(node).into_iter().flat_map(|kin| self.members(kin.group));
        members.filter(|&other| other != node).collect()
    }

    fn holder_of(&self, group: usize) -> Option<NodeId> {
        self.members(group).find(|&node| self.brief(node).clone_of.is_none())
    }

    /// The copy whose markup holds this node's content.
    pub fn holder(&self, node: NodeId) -> NodeId {
        let kin = self.clones.of(node).filter(|_| self.brief(node).clone_of.is_some());
        kin.and_then(|kin| self.holder_of(kin.group)).unwrap_or(node)
    }

    pub(in crate::outline) fn tree_of(&self, node: NodeId) -> Option<usize> {
        self.clones.of(node).map(|kin| kin.tree)
    }

    /// The other copies that share this node's children.
    pub(in crate::outline) fn twins(&self, node: NodeId) -> Vec<NodeId> {
        self.copies(node)
            .into_iter()
            .filter(|&other| self.tree_of(other) == self.tree_of(node))
            .collect()
    }

    /// The child of `twin` that stands for `node`.
    fn counterpart(&self, node: NodeId, twin: NodeId) -> Option<NodeId> {
        let tree = self.tree_of(node)?;
        let alike =
            |parent| self.children(parent).filter(move |&child| self.tree_of(child) == Some(tree));
        alike(twin).nth(alike(self.parent(node)?).position(|child| child == node)?)
    }

    fn counterparts(&self, node: NodeId) -> Vec<NodeId> {
        let twins = self.parent(node).map_or(Vec::new(), |parent| self.twins(parent));
        twins.into_iter().filter_map(|twin| self.counterpart(node, twin)).collect()
    }

    pub(in crate::outline) fn would_nest_clones(&self, node: NodeId, parent: NodeId) -> bool {
        let hosts = self.twins(parent).into_iter().chain([parent]);
        let above: HashSet<_> = hosts
            .flat_map(|host| self.lineage(host))
            .filter_map(|node| self.tree_of(node))
            .collect();
        !above.is_empty()
            && self
                .branch(node)
                .any(|node| self.tree_of(node).is_some_and(|tree| above.contains(&tree)))
    }
}

impl Transaction<'_> {
    /// Notes the clones in a branch that is about to move.
    pub(in crate::outline) fn disturb_clones(&mut self, top: NodeId) {
        let document = &*self.document;
        if !document.clones.kin.is_empty() {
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
        let mut spares = self.counterparts(node);
        spares.reverse();
        let place = |twin| match spot.after {
            Some(after) => Spot {
                parent: twin,
                after: self.counterpart(after, twin).or(self.last_child(twin)),
            },
            None => Spot { parent: twin, after: None },
        };
        let mirrored: Vec<_> = self.twins(spot.parent).into_iter().map(place).collect();
        self.attach(node, spot.parent, spot.after)?;
        for Spot { parent, after } in mirrored {
            let own = spares.iter().position(|&spare| self.parent(spare) == Some(parent));
            let copy = match own.or(spares.len().checked_sub(1)) {
                Some(index) => spares.remove(index),
                None => self.create_clone(node)?,
            };
            self.attach(copy, parent, after)?;
        }
        spares.into_iter().for_each(|spare| self.relocate(spare, None));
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
            let blank = self.dialect.new_node(None, self.spelling());
            let mut stub = crate::xml::Patch::new(blank, self.spelling(), &self.margin(node));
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
            if let Some(holder) = holder.or(self.holder_of(group)).filter(|&holder| holder != first)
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

    fn point_back(&mut self, copy: NodeId, earlier: &[NodeId]) -> Result<(), Refusal> {
        let twins: Vec<_> = earlier
            .iter()
            .copied()
            .filter(|&other| self.tree_of(other) == self.tree_of(copy))
            .collect();
        let shares_children = !twins.is_empty();
        let targets = if shares_children { &twins } else { earlier };
        let is_sound = self.brief(copy).clone_of.is_some_and(|reference| {
            reference.shares_children == shares_children
                && targets
                    .iter()
                    .any(|&target| self.brief(target).id.as_ref() == Some(&reference.id))
        });
        if is_sound {
            return Ok(());
        }
        let id = self.ensure_id(targets[0])?;
        self.write(copy, &Edit::CloneOf(Some(CloneRef { id, shares_children })))
    }
}
