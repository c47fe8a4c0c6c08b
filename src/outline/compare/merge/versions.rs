//! What the steps of a merge share: the three versions, how their nodes correspond, and the
//! conflicts found so far.

use crate::outline::compare::matching::Matching;
use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::markup::{Merger, differing_parts};
use crate::outline::compare::merge::merged::Merged;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::abilities::Roots;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, Patch};
use std::collections::HashMap;

pub struct Versions<'a, 'd> {
    pub base: &'a Document,
    /// This becomes the result.
    pub ours: &'a mut Transaction<'d>,
    pub theirs: &'a Document,
    pub base_to_ours: Matching,
    pub base_to_theirs: Matching,
    pub merged: Merged,
    /// By the index of a node of theirs: the node of ours that it is, or became.
    counterparts: Vec<Option<NodeId>>,
    /// Each with the node of ours that it concerns.
    conflicts: Vec<(NodeId, Conflict)>,
}

/// Who made a change.
#[derive(Clone, Copy)]
pub enum Party {
    Us,
    Them,
}

/// The three versions of one piece of markup.
#[derive(Clone, Copy)]
pub struct Markups<'a> {
    pub base: &'a str,
    pub ours: &'a str,
    pub theirs: &'a str,
}

pub struct MergedMarkup {
    pub markup: String,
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
    pub fn new(base: &'a Document, ours: &'a mut Transaction<'d>, theirs: &'a Document) -> Self {
        let mut versions = Self {
            base_to_ours: Matching::of(base, ours),
            base_to_theirs: Matching::of(base, theirs),
            base,
            ours,
            theirs,
            merged: Merged::default(),
            counterparts: vec![None; theirs.capacity()],
            conflicts: Vec::new(),
        };
        versions.find_counterparts();
        versions
    }

    fn find_counterparts(&mut self) {
        let mut our_additions = HashMap::new();
        for node in self.ours.stored_nodes() {
            if self.base_to_ours.old_of(node).is_none() {
                our_additions.insert(Identity::of(self.ours, node, self.ours.parent(node)), node);
            }
        }
        self.set_counterpart(NodeId::DOCUMENT, NodeId::DOCUMENT);
        for node in self.theirs.stored_nodes() {
            self.counterparts[node.index()] = match self.base_to_theirs.old_of(node) {
                Some(base_node) => self.base_to_ours.new_of(base_node),
                None => {
                    let our_parent = self.counterpart_of_parent(node);
                    our_additions.remove(&Identity::of(self.theirs, node, our_parent))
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
        let (document, matching) = match party {
            Party::Us => (&**self.ours, &self.base_to_ours),
            Party::Them => (self.theirs, &self.base_to_theirs),
        };
        let Some(base_node) = matching.old_of(node) else { return Ok(true) };
        let before = self.markup_in_our_encoding(self.base, base_node)?;
        let after = self.markup_in_our_encoding(document, node)?;
        Ok(matching.is_reparented(self.base, document, node)
            || differing_parts(&*self.ours.dialect, &before, &after).is_some())
    }

    pub fn markup_in_our_encoding(
        &self,
        document: &Document,
        node: NodeId,
    ) -> Result<String, Refusal> {
        Ok(self.ours.transcode(&document.stored_markup(node)?, document.codec()))
    }

    /// New elements in the result are indented to suit `our_node`.
    pub fn merge_markup(&self, our_node: NodeId, markups: Markups) -> MergedMarkup {
        let mut merger = Merger { dialect: &*self.ours.dialect, conflicts: Vec::new() };
        let mut patch = Patch::new(markups.ours, self.ours.spelling(), &self.ours.margin(our_node));
        merger.merge(markups.base, &mut patch, markups.theirs);
        MergedMarkup { markup: patch.finish(), conflicts: merger.conflicts }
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
