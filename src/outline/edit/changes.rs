//! Which nodes were added, edited or moved since the last save, and taking one such change back.

use crate::outline::edit::history::Op;
use crate::outline::*;
use crate::xml::{Markup, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Added,
    Edited,
    Moved,
}

pub(in crate::outline) struct Before {
    markup: Markup,
    /// Where it was, once it has itself been moved; `Some(None)` if it was nowhere.
    place: Option<Option<Place>>,
}

impl Document {
    pub(in crate::outline) fn remember(&mut self, node: NodeId) {
        self.before.entry(node).or_insert(Before { markup: self.tree.markup(node), place: None });
    }

    pub(in crate::outline) fn remember_move(&mut self, node: NodeId) {
        self.remember(node);
        let place = self.place(node);
        self.before.entry(node).and_modify(|before| before.place = before.place.or(Some(place)));
    }

    pub(in crate::outline) fn saved_markup(&self, node: NodeId) -> Option<Markup> {
        self.before.get(&node).map(|before| before.markup)
    }

    fn saved_place(&self, node: NodeId) -> Option<Option<Place>> {
        self.before.get(&node)?.place
    }

    pub fn change(&self, node: NodeId) -> Option<Change> {
        if !self.has_unsaved_edits() {
            return None;
        }
        let is_new = |node| self.saved_place(node) == Some(None);
        // Under a new parent, only a node that was moved there is not new itself.
        if self.lineage(node).find(|&node| self.saved_place(node).is_some()).is_some_and(is_new) {
            return Some(Change::Added);
        }
        let said = |markup| {
            let content = self.dialect.read(&self.spell(markup));
            Content { brief: Brief::default(), modified: None, ..content }
        };
        let before = self.before.get(&node)?;
        if before.markup != self.markup(node) && said(before.markup) != said(self.markup(node)) {
            return Some(Change::Edited);
        }
        let spot = |place: Option<Place>| place.map(|place| (place.parent, place.after));
        before.place.filter(|&place| spot(place) != spot(self.place(node))).map(|_| Change::Moved)
    }

    /// The changed nodes in document order; of a new branch, its top.
    pub fn changed_nodes(&self) -> Vec<NodeId> {
        let is_changed = |&node: &NodeId| {
            node != NodeId::DOCUMENT && self.is_attached(node) && self.change(node).is_some()
        };
        let mut nodes: Vec<_> = self.before.keys().copied().filter(is_changed).collect();
        nodes.sort();
        nodes.sort_by_cached_key(|&node| self.ordinal(node));
        nodes
    }
}

impl Transaction<'_> {
    /// Makes one node as it was at the last save. Returns where the cursor belongs.
    pub fn revert(&mut self, node: NodeId) -> Result<Option<NodeId>, Refusal> {
        let node = if self.change(node).is_none() { self.holder(node) } else { node };
        match self
            .change(node)
            .ok_or_else(|| Refusal::because("this node has not changed since the last save"))?
        {
            Change::Added
                if self.branch(node).any(|inner| self.change(inner) != Some(Change::Added)) =>
            {
                return Err(Refusal::because(
                    "older nodes were moved under this one; move them out first",
                ));
            }
            Change::Added => return self.remove(&[node]),
            Change::Edited | Change::Moved => {}
        }
        let is_same_kind = |markup: &Markup| {
            self.dialect.brief(&self.spell(*markup)).clone_of == self.brief(node).clone_of
        };
        match self.saved_markup(node).filter(is_same_kind) {
            Some(markup) if markup.has_slot() || !self.has_children(node) => {
                self.run(Op::Markup(node, markup))
            }
            Some(markup) => {
                let own = self.spell(markup).into_owned();
                self.rewrite(node, &own)?;
            }
            None => {}
        }
        if let Some(Place { parent, after, .. }) =
            self.saved_place(node).flatten().filter(|place| self.is_attached(place.parent))
        {
            let is_there = after.is_none_or(|after| self.parent(after) == Some(parent));
            self.move_to(
                &[node],
                if is_there { Spot { parent, after } } else { self.spot_under(parent) },
            )?;
        }
        Ok(Some(node))
    }
}
