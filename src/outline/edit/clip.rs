//! Copy and paste within one format, which carries the XML itself so that nothing is lost.

use crate::outline::edit::clones::Kin;
use crate::outline::*;
use crate::xml::{Codec, Patch, SLOT, strip_reserved};
use std::collections::HashMap;
use std::sync::{Arc, Weak};

pub struct Clip {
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
        self.is_from(document)
            || (self.dialect.abilities().key == document.abilities().key
                && !self.dialect.has_declarations())
    }
}

impl Document {
    /// Copies whole branches. Clone stubs get their content, and unlocked nodes are encrypted.
    pub fn copy(&self, tops: &[NodeId]) -> Result<Clip, Refusal> {
        let mut nodes = Vec::new();
        for top in self.with_whole_groups(tops) {
            let mut sealed_at = usize::MAX;
            for (node, depth) in self.walk(top) {
                if depth > sealed_at {
                    continue;
                }
                sealed_at = if self.is_unlocked(node) { depth } else { usize::MAX };
                let own = if self.is_unlocked(node) {
                    self.sealed_markup(node)?
                } else {
                    self.standalone_markup(node)?
                };
                let run = self.place(node).map_or(0, |place| place.run);
                nodes.push(Copied {
                    node,
                    depth,
                    run,
                    margin: self.margin(node),
                    own,
                    kin: self.clones.of(node),
                });
            }
        }
        let (dialect, origin) = (self.dialect.clone(), Arc::downgrade(self.source()));
        Ok(Clip { nodes, dialect, codec: self.codec(), origin, is_move: false })
    }

    /// A node's markup with its content and its present fold.
    pub(in crate::outline) fn standalone_markup(&self, node: NodeId) -> Result<String, Refusal> {
        let mut patch = self.patch(node);
        if self.holder(node) != node {
            self.dialect.inherit(&mut patch, &self.own(self.holder(node)));
        }
        if self.has_children(node) {
            patch.add_slot();
            match self.stored_fold(node) {
                folded
                    if folded
                        == self
                            .brief(node)
                            .folded
                            .unwrap_or(self.abilities().folded_by_default) => {}
                true => self.dialect.write(&mut patch, &Edit::Folded(Some(true)))?,
                false => self.dialect.write(&mut patch, &self.unfolding())?,
            }
        }
        Ok(patch.finish())
    }

    /// Markup of a document in another encoding, as this one can hold it.
    pub(in crate::outline) fn transcode(&self, own: &str, from: Codec) -> String {
        if from == self.codec() {
            return own.to_owned();
        }
        let segments: Vec<_> =
            own.split(SLOT).map(|text| self.spelling().respell(&strip_reserved(text))).collect();
        segments.join(SLOT.encode_utf8(&mut [0; 4]))
    }
}

impl Transaction<'_> {
    /// Pastes a clip that [fits](Clip::fits), and returns the nodes at its top.
    pub fn paste(&mut self, clip: &Clip, spot: Spot) -> Result<Vec<NodeId>, Refusal> {
        let is_move = clip.is_move
            && clip.is_from(self)
            && clip.nodes.iter().all(|copied| !self.is_attached(copied.node));
        let ids = clip
            .nodes
            .iter()
            .filter(|_| !is_move)
            .filter_map(|copied| self.dialect.brief(&copied.own).id);
        let mut renamed: HashMap<_, _> =
            ids.map(|id| (id, (self.dialect.new_id(), false))).collect();
        let (mut tops, mut path, mut made) = (Vec::new(), Vec::<NodeId>::new(), Vec::new());
        for copied in &clip.nodes {
            let mut patch = Patch::new(
                self.transcode(&copied.own, clip.codec),
                self.spelling(),
                &copied.margin,
            );
            self.dialect.write(&mut patch, &Edit::Selected(false))?;
            if !is_move {
                self.rename(&mut patch, &mut renamed)?;
            }
            let node = self.create(&copied.margin, &patch.finish())?;
            path.truncate(copied.depth);
            match path.last() {
                Some(&parent) => self.document.append_fresh(parent, node, copied.run),
                None => tops.push(node),
            }
            path.push(node);
            made.extend(copied.kin.map(|kin| (node, kin)));
        }
        self.restore_kinship(&made, is_move);
        self.document.note_clear_text_under(spot.parent);
        self.put(&tops, spot)?;
        Ok(tops)
    }

    /// Gives a copy its new ID, and makes its links to other copies follow. Each entry of
    /// `renamed` also says whether a node has taken that ID, as old IDs may repeat.
    fn rename(
        &self,
        patch: &mut Patch,
        renamed: &mut HashMap<String, (String, bool)>,
    ) -> Result<(), Refusal> {
        let Content { brief, link, mut connectors, .. } = self.dialect.read(patch.text());
        let entry = brief.id.and_then(|id| renamed.get_mut(&id)).filter(|(_, is_taken)| !is_taken);
        let id = entry.map_or_else(
            || self.dialect.new_id(),
            |entry| {
                entry.1 = true;
                entry.0.clone()
            },
        );
        self.dialect.write(patch, &Edit::Id(id))?;
        if let Some((id, _)) = link.and_then(|link| renamed.get(link.strip_prefix('#')?)) {
            self.dialect.write(patch, &Edit::Link(Some(format!("#{id}"))))?;
        }
        if connectors.iter().any(|connector| renamed.contains_key(&connector.target)) {
            for connector in &mut connectors {
                renamed.get(&connector.target).inspect(|(id, _)| connector.target.clone_from(id));
            }
            self.dialect.write(patch, &Edit::Connectors(connectors))?;
        }
        Ok(())
    }

    /// A copy keeps the kinship within it; a move keeps that with the rest of the map too.
    fn restore_kinship(&mut self, made: &[(NodeId, Kin)], is_move: bool) {
        let (mut groups, mut trees) = (HashMap::new(), HashMap::new());
        for &(node, kin) in made.iter().rev() {
            let shape =
                |node| self.children(node).map(|child| self.tree_of(child)).collect::<Vec<_>>();
            let is_twin = |&other: &NodeId| self.tree_of(other) == Some(kin.tree);
            let keeps_tree = is_move
                && self
                    .members(kin.group)
                    .find(is_twin)
                    .is_none_or(|twin| shape(twin) == shape(node));
            let clones = &mut self.document.clones;
            let group = if is_move {
                kin.group
            } else {
                *groups.entry(kin.group).or_insert_with(|| clones.new_group())
            };
            let tree = if keeps_tree {
                kin.tree
            } else {
                *trees.entry(kin.tree).or_insert_with(|| clones.new_tree())
            };
            clones.join(node, Kin { group, tree });
        }
    }

    /// Pastes clones of the nodes that were copied.
    pub fn paste_clones(&mut self, clip: &Clip, spot: Spot) -> Result<Vec<NodeId>, Refusal> {
        let originals: Vec<_> = clip
            .nodes
            .iter()
            .filter(|copied| copied.depth == 0)
            .map(|copied| copied.node)
            .collect();
        if !clip.is_from(self) || originals.iter().any(|&node| !self.is_attached(node)) {
            return Err(Refusal::because("only a node that is still in this map can be cloned"));
        }
        if self.is_unlocked(spot.parent)
            || originals.iter().chain([&spot.parent]).any(|&node| self.is_secret(node))
        {
            return Err(Refusal::because("clones cannot reach into or out of an encrypted branch"));
        }
        let clones = originals
            .into_iter()
            .map(|node| self.create_clone(node))
            .collect::<Result<Vec<_>, _>>()?;
        self.put(&clones, spot)?;
        Ok(clones)
    }
}
