//! What the steps of a merge share: the three versions, how their nodes correspond, and the
//! conflicts found so far.

use crate::outline::compare::matching::Matching;
use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::disputes::Disputes;
use crate::outline::compare::merge::markup::{Merger, differing_parts};
use crate::outline::compare::merge::merged::Merged;
use crate::outline::compare::merge::three_way::ThreeWay;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::abilities::Roots;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::text::Unpaired;
use crate::xml::{NodeId, Patch};

pub struct Versions<'a, 'd> {
    pub base: &'a Document,
    /// This becomes the result.
    pub ours: &'a mut Transaction<'d>,
    pub theirs: &'a Document,
    pub base_to_ours: Matching,
    pub base_to_theirs: Matching,
    pub disputes: Disputes,
    pub merged: Merged,
    /// By the index of a node of theirs: the node of ours that it is, or became.
    counterparts: Vec<Option<NodeId>>,
    /// Each with the node of ours that it concerns, or with the document.
    conflicts: Vec<(NodeId, Conflict)>,
}

/// Who made a change.
#[derive(Clone, Copy)]
pub enum Party {
    Us,
    Them,
}

/// Our markup with their changes in it.
pub struct MergedMarkup<'s> {
    pub markup: Patch<'s>,
    /// The fields that both sides changed, for which ours was kept.
    pub conflicts: Vec<String>,
}

/// What makes a node that we added the same as one that they added.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    OnlyRoot,
    Id(String),
    Markup { our_parent: Option<NodeId>, markup: String },
}

impl Identity {
    fn of(document: &Document, node: NodeId, our_parent: Option<NodeId>) -> Self {
        if document.abilities().roots == Roots::One && document.is_map_root(node) {
            return Self::OnlyRoot;
        }
        match document.brief(node).id {
            Some(id) => Self::Id(id),
            None => Self::Markup { our_parent, markup: document.own(node).into_owned() },
        }
    }
}

impl<'a, 'd> Versions<'a, 'd> {
    pub fn new(
        base: &'a Document,
        ours: &'a mut Transaction<'d>,
        theirs: &'a Document,
    ) -> Result<Self, Refusal> {
        let base_to_ours = Matching::of(base, ours);
        let base_to_theirs = Matching::of(base, theirs);
        let mut versions = Self {
            disputes: Disputes::find(base, &base_to_ours, &base_to_theirs),
            base_to_ours,
            base_to_theirs,
            base,
            ours,
            theirs,
            merged: Merged::default(),
            counterparts: vec![None; theirs.capacity()],
            conflicts: Vec::new(),
        };
        versions.drop_doubtful_pairs()?;
        versions.find_counterparts();
        Ok(versions)
    }

    /// A node that says something unrelated where an old one stood may be that one or another. It
    /// counts as another if the other side's work on the old one would otherwise go to it.
    fn drop_doubtful_pairs(&mut self) -> Result<(), Refusal> {
        for node in self.base.stored_nodes() {
            let we_replaced = self.base_to_ours.is_doubtful(node);
            let they_replaced = self.base_to_theirs.is_doubtful(node);
            if we_replaced && !they_replaced && self.has_worked_on(Party::Them, node)? {
                self.base_to_ours.unpair(node);
            } else if they_replaced && !we_replaced && self.has_worked_on(Party::Us, node)? {
                self.base_to_theirs.unpair(node);
            }
        }
        Ok(())
    }

    /// Whether a party edited or moved a node of the base, or one of its children, or added one.
    fn has_worked_on(&self, party: Party, base_node: NodeId) -> Result<bool, Refusal> {
        let (document, matching) = self.version_of(party);
        let Some(node) = matching.new_of(base_node) else { return Ok(false) };
        for near in std::iter::once(node).chain(document.stored_children(node)) {
            if self.is_changed_by(party, near)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn version_of(&self, party: Party) -> (&Document, &Matching) {
        match party {
            Party::Us => (self.ours, &self.base_to_ours),
            Party::Them => (self.theirs, &self.base_to_theirs),
        }
    }

    fn find_counterparts(&mut self) {
        let ours: &Document = self.ours;
        let added = ours.stored_nodes().filter(|&node| self.base_to_ours.old_of(node).is_none());
        let mut our_additions: Unpaired<_, _> =
            added.map(|node| (Identity::of(ours, node, ours.parent(node)), node)).collect();
        self.set_counterpart(NodeId::DOCUMENT, NodeId::DOCUMENT);
        for node in self.theirs.stored_nodes() {
            self.counterparts[node.index()] = match self.base_to_theirs.old_of(node) {
                Some(base_node) => self.base_to_ours.new_of(base_node),
                None => {
                    let our_parent = self.counterpart_of_parent(node);
                    our_additions.take(&Identity::of(self.theirs, node, our_parent))
                }
            };
        }
    }

    /// Our node that corresponds to one of theirs.
    pub fn counterpart(&self, their_node: NodeId) -> Option<NodeId> {
        self.counterparts[their_node.index()]
    }

    pub fn counterpart_of_parent(&self, their_node: NodeId) -> Option<NodeId> {
        self.counterpart(self.theirs.parent(their_node)?)
    }

    pub fn set_counterpart(&mut self, their_node: NodeId, our_node: NodeId) {
        self.counterparts[their_node.index()] = Some(our_node);
    }

    /// Whether a party added, edited or moved a node of its own version.
    pub fn is_changed_by(&self, party: Party, node: NodeId) -> Result<bool, Refusal> {
        let (document, matching) = self.version_of(party);
        let Some(base_node) = matching.old_of(node) else { return Ok(true) };
        if self.disputes.concern(base_node) || self.is_moved_by(party, node) {
            return Ok(true);
        }
        let before = self.markup_in_our_encoding(self.base, base_node)?;
        let after = self.markup_in_our_encoding(document, node)?;
        Ok(differing_parts(&*self.ours.dialect, &before, &after).is_some())
    }

    /// Whether a party chose the parent that a node of the base has in its version.
    pub fn is_moved_by(&self, party: Party, node: NodeId) -> bool {
        let (document, matching) = self.version_of(party);
        matching.is_reparented(self.base, document, node)
            || matching.old_of(node).is_some_and(|old| self.disputes.concern_place_of(old))
    }

    pub fn markup_in_our_encoding(
        &self,
        document: &Document,
        node: NodeId,
    ) -> Result<String, Refusal> {
        Ok(self.ours.transcode(&document.stored_markup(node)?, document.codec()))
    }

    /// New elements in the result are indented to suit `our_node`.
    pub fn merge_markup(
        &self,
        our_node: NodeId,
        markups: ThreeWay<&str>,
        disputed: &[String],
    ) -> MergedMarkup<'_> {
        let mut merger = Merger { dialect: &*self.ours.dialect, disputed, conflicts: Vec::new() };
        let mut markup =
            Patch::new(markups.ours, self.ours.spelling(), &self.ours.margin(our_node));
        merger.merge(markups.base, &mut markup, markups.theirs);
        MergedMarkup { markup, conflicts: merger.conflicts }
    }

    pub fn add_conflict(&mut self, our_node: NodeId, conflict: Conflict) {
        self.conflicts.push((our_node, conflict));
    }

    /// Ends the merge. Markers come last, so that no other step takes them for our own nodes.
    pub fn mark_conflicts(mut self) -> Result<Merged, Refusal> {
        for (node, conflict) in &self.conflicts {
            if self.ours.is_attached(*node) {
                self.ours.mark_conflict(*node, conflict)?;
                self.merged.conflicts += 1;
            }
        }
        Ok(self.merged)
    }
}
