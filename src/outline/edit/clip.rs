//! Copy and paste within one format, which carries the XML itself so that nothing is lost.

use crate::outline::edit::branch::Branch;
use crate::outline::edit::namespaces::Namespaces;
use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::connector::Connector;
use crate::outline::model::content::{Content, Edit};
use crate::outline::model::dialect::Dialect;
use crate::outline::model::document::Document;
use crate::outline::model::inner_ids::renew_inner_ids;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::clones::Kin;
use crate::xml::{Codec, NodeId, Patch, SLOT, strip_reserved};
use std::collections::HashMap;
use std::sync::{Arc, Weak};

pub struct Clip {
    /// In document order.
    nodes: Vec<Copied>,
    dialect: Arc<dyn Dialect>,
    codec: Codec,
    /// Identifies the document it came from.
    origin: Weak<String>,
    /// A cut that has not been pasted yet keeps its IDs and stays a clone of what it was.
    pub is_move: bool,
}

struct Copied {
    node: NodeId,
    depth: usize,
    run: u32,
    margin: String,
    own: String,
    kin: Option<Kin>,
    /// The connectors that start at it, but are not in its markup.
    remote_connectors: Vec<Connector>,
    /// For the top of a branch, those that were declared above it.
    namespaces: Namespaces,
}

/// The ID that a copy gets in place of its original's.
struct NewId {
    id: String,
    /// Old IDs may repeat, and only the first node that had one gets this.
    is_taken: bool,
}

/// A pasted node that was a clone when it was copied.
struct PastedClone {
    node: NodeId,
    kin: Kin,
}

impl Clip {
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn branches(&self) -> Vec<Branch> {
        Branch::nest(self.nodes.iter().map(|copied| (copied.depth, self.dialect.read(&copied.own))))
    }

    pub fn is_from(&self, document: &Document) -> bool {
        Weak::ptr_eq(&self.origin, &Arc::downgrade(document.source()))
    }

    /// Whether its markup means the same in `document`.
    pub fn fits(&self, document: &Document) -> bool {
        let is_same_format = self.dialect.abilities().key == document.abilities().key;
        self.is_from(document) || (is_same_format && !self.dialect.has_declarations())
    }
}

impl Document {
    /// Copies whole branches. Clone stubs get their content, and unlocked nodes are encrypted.
    pub fn copy(&self, tops: &[NodeId]) -> Result<Clip, Refusal> {
        let mut nodes = Vec::new();
        for top in self.with_whole_groups(tops) {
            // The children of an encrypted node travel inside its markup.
            let mut sealed_depth = None;
            for (node, depth) in self.walk(top) {
                if sealed_depth.is_none_or(|sealed| depth <= sealed) {
                    sealed_depth = self.is_unlocked(node).then_some(depth);
                    nodes.push(self.copy_node(node, depth)?);
                }
            }
        }
        Ok(Clip {
            nodes,
            dialect: self.dialect.clone(),
            codec: self.codec(),
            origin: Arc::downgrade(self.source()),
            is_move: false,
        })
    }

    fn copy_node(&self, node: NodeId, depth: usize) -> Result<Copied, Refusal> {
        let own = if self.is_unlocked(node) {
            self.sealed_markup(node)?
        } else {
            self.standalone_markup(node)?
        };
        let run = self.place(node).map_or(0, |place| place.run);
        let place_of_top = if depth == 0 { self.place(node) } else { None };
        Ok(Copied {
            node,
            depth,
            run,
            margin: self.margin(node),
            own,
            kin: self.clones.of(node),
            remote_connectors: self.remote_connectors(node),
            namespaces: self.namespaces_at(place_of_top),
        })
    }

    /// A node's markup with its content and its present fold.
    pub(in crate::outline) fn standalone_markup(&self, node: NodeId) -> Result<String, Refusal> {
        let mut patch = self.patch(node);
        if self.holder(node) != node {
            self.dialect.inherit(&mut patch, &self.own(self.holder(node)));
        }
        if self.has_children(node) {
            patch.add_slot();
            let is_folded = self.stored_fold(node);
            if is_folded != self.is_folded_in_markup(node) {
                self.dialect.write(&mut patch, &self.shortest_fold_edit(is_folded))?;
            }
        }
        Ok(patch.finish())
    }

    /// Markup of a document in another encoding, as this one can hold it.
    pub(in crate::outline) fn transcode(&self, own: &str, from: Codec) -> String {
        if from == self.codec() {
            return own.to_owned();
        }
        let respell = |text| self.spelling().respell(&strip_reserved(text));
        own.split(SLOT).map(respell).collect::<Vec<_>>().join(&SLOT.to_string())
    }
}

impl Transaction<'_> {
    /// Pastes a clip that [fits](Clip::fits), and returns the nodes at its top.
    pub fn paste(&mut self, clip: &Clip, spot: Spot) -> Result<Vec<NodeId>, Refusal> {
        let is_still_cut = || clip.nodes.iter().all(|copied| !self.is_attached(copied.node));
        let is_move = clip.is_move && clip.is_from(self) && is_still_cut();
        let mut new_ids = if is_move { None } else { Some(self.new_ids(clip)) };
        let mut tops = Vec::new();
        let mut path = Vec::new();
        let mut clones = Vec::new();
        for copied in &clip.nodes {
            let own = self.transcode(&copied.own, clip.codec);
            let mut patch = Patch::new(own, self.spelling(), &copied.margin);
            self.dialect.write(&mut patch, &Edit::Selected(false))?;
            if let Some(new_ids) = &mut new_ids {
                self.stand_apart(&mut patch, copied)?;
                self.rename(&mut patch, new_ids)?;
            }
            let node = self.create(&copied.margin, &patch.finish())?;
            path.truncate(copied.depth);
            match path.last() {
                Some(&parent) => self.document.append_fresh(parent, node, copied.run),
                None => tops.push(node),
            }
            path.push(node);
            clones.extend(copied.kin.map(|kin| PastedClone { node, kin }));
        }
        if is_move {
            self.rejoin_clones(&clones);
        } else {
            self.relate_copies(&clones);
        }
        let place = self.place_after(spot.parent, spot.after);
        for (&top, copied) in tops.iter().zip(clip.nodes.iter().filter(|it| it.depth == 0)) {
            self.take_namespaces_along(top, &copied.namespaces, Some(place))?;
        }
        self.document.note_clear_text_under(spot.parent);
        self.put(&tops, spot)?;
        if is_move {
            clones.iter().try_for_each(|clone| self.drop_repeated_connectors(clone.node))?;
        }
        for &top in &tops {
            let was_branch = self.brief(top).side.is_some();
            if was_branch && !self.is_map_root(spot.parent) {
                self.take_branch_colour(top)?;
            }
        }
        Ok(tops)
    }

    /// By the old ID.
    fn new_ids(&self, clip: &Clip) -> HashMap<String, NewId> {
        let old_ids = clip.nodes.iter().filter_map(|copied| self.dialect.brief(&copied.own).id);
        old_ids.map(|old| (old, NewId { id: self.dialect.new_id(), is_taken: false })).collect()
    }

    /// A copy has the connectors that start at it and no others, and shares no inner ID.
    fn stand_apart(&self, copy: &mut Patch, copied: &Copied) -> Result<(), Refusal> {
        for index in (0..self.dialect.remote_connectors(copy.text()).len()).rev() {
            self.dialect.write_remote_connector(copy, index, None)?;
        }
        if !copied.remote_connectors.is_empty() {
            let mut connectors = self.dialect.read(copy.text()).connectors;
            connectors.extend_from_slice(&copied.remote_connectors);
            self.dialect.write(copy, &Edit::Connectors(connectors))?;
        }
        renew_inner_ids(copy, || self.dialect.new_id());
        Ok(())
    }

    /// Gives a copy its new ID, and makes its links to other copies follow.
    fn rename(
        &self,
        patch: &mut Patch,
        new_ids: &mut HashMap<String, NewId>,
    ) -> Result<(), Refusal> {
        let Content { brief, link, mut connectors, .. } = self.dialect.read(patch.text());
        let id = match brief.id.and_then(|old| new_ids.get_mut(&old)) {
            Some(new) if !new.is_taken => {
                new.is_taken = true;
                new.id.clone()
            }
            _ => self.dialect.new_id(),
        };
        self.dialect.write(patch, &Edit::Id(id))?;
        if let Some(new) = link.and_then(|link| new_ids.get(link.strip_prefix('#')?)) {
            self.dialect.write(patch, &Edit::Link(Some(format!("#{}", new.id))))?;
        }
        if connectors.iter().any(|connector| new_ids.contains_key(&connector.target)) {
            for connector in &mut connectors {
                if let Some(new) = new_ids.get(&connector.target) {
                    connector.target.clone_from(&new.id);
                }
            }
            self.dialect.write(patch, &Edit::Connectors(connectors))?;
        }
        Ok(())
    }

    /// Copies of clones are clones of each other, and of nothing outside the clip.
    fn relate_copies(&mut self, pasted: &[PastedClone]) {
        let clones = &mut self.document.clones;
        let mut groups = HashMap::new();
        let mut trees = HashMap::new();
        for &PastedClone { node, kin } in pasted.iter().rev() {
            let group = *groups.entry(kin.group).or_insert_with(|| clones.new_group());
            let tree = *trees.entry(kin.tree).or_insert_with(|| clones.new_tree());
            clones.join(node, Kin { group, tree });
        }
    }

    /// A clone that was moved is one again. It shares children only if the other copies' children
    /// have not changed since it was cut.
    fn rejoin_clones(&mut self, pasted: &[PastedClone]) {
        let mut trees = HashMap::new();
        for &PastedClone { node, mut kin } in pasted.iter().rev() {
            let shape = |node| self.children(node).map(|child| self.tree_of(child));
            let twin = self.members(kin.group).find(|&other| self.tree_of(other) == Some(kin.tree));
            if twin.is_some_and(|twin| !shape(twin).eq(shape(node))) {
                kin.tree =
                    *trees.entry(kin.tree).or_insert_with(|| self.document.clones.new_tree());
            }
            self.document.clones.join(node, kin);
        }
    }

    /// Pastes clones of the nodes that were copied.
    pub fn paste_clones(&mut self, clip: &Clip, spot: Spot) -> Result<Vec<NodeId>, Refusal> {
        let tops = clip.nodes.iter().filter(|copied| copied.depth == 0);
        let originals: Vec<_> = tops.map(|copied| copied.node).collect();
        if !clip.is_from(self) || originals.iter().any(|&node| !self.is_attached(node)) {
            return Err(Refusal::because("only a node that is still in this map can be cloned"));
        }
        let goes_inside = self.has_secret_children(spot.parent);
        if goes_inside || originals.iter().any(|&node| self.is_secret(node)) {
            return Err(Refusal::because("clones cannot reach into or out of an encrypted branch"));
        }
        let mut clones = Vec::new();
        for original in originals {
            clones.push(self.create_clone(original)?);
        }
        self.put(&clones, spot)?;
        Ok(clones)
    }
}
