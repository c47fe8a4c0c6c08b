//! A tree together with the dialect that gives it meaning.

use crate::outline::edit::changes::Before;
use crate::outline::edit::clones::Clones;
use crate::outline::edit::history::History;
use crate::outline::edit::vault::Key;
use crate::outline::model::folds::Folds;
use crate::outline::model::links::Links;
use crate::outline::*;
use crate::text;
use crate::xml::{Codec, Override, Patch, Snapshot, Spelling, Tree};
use std::collections::HashMap;
use std::ops::Deref;
use std::sync::Arc;

pub struct Document {
    pub(in crate::outline) tree: Tree,
    pub(in crate::outline) dialect: Arc<dyn Dialect>,
    pub(in crate::outline) entries: Entries,
    pub(in crate::outline) history: History,
    pub(in crate::outline) folds: Folds,
    pub(in crate::outline) clones: Clones,
    pub(in crate::outline) links: Links,
    pub(in crate::outline) keys: HashMap<NodeId, Arc<Key>>,
    /// What each node touched since the last save was like then.
    pub(in crate::outline) before: HashMap<NodeId, Before>,
    pub(in crate::outline) has_new_secrets: bool,
    pub(in crate::outline) has_summaries: bool,
    pub(in crate::outline) info: MapInfo,
    selected: Vec<NodeId>,
    codec: Codec,
    spelling: Spelling,
}

/// A document is navigated as its tree. Only a [`Transaction`] can change that.
impl Deref for Document {
    type Target = Tree;

    fn deref(&self) -> &Tree {
        &self.tree
    }
}

impl Document {
    pub fn new(
        (tree, sightings): (Tree, Sightings),
        dialect: Arc<dyn Dialect>,
        codec: Codec,
        spelling: Spelling,
        entries: Entries,
    ) -> Self {
        let mut selected = tree.nodes_at(&sightings.selected);
        selected.retain(|&node| dialect.brief(tree.head(node)).is_selected);
        let mut document = Self {
            links: Links::new(tree.nodes_at(&sightings.pointers)),
            has_summaries: sightings.has_summaries,
            has_new_secrets: false,
            history: History::default(),
            folds: Folds::default(),
            clones: Clones::default(),
            keys: HashMap::new(),
            before: HashMap::new(),
            info: MapInfo::default(),
            tree,
            dialect,
            entries,
            selected,
            codec,
            spelling,
        };
        if sightings.has_clones {
            document.find_clones(NodeId::DOCUMENT);
        }
        document.read_map_info();
        document
    }

    pub fn dialect(&self) -> &Arc<dyn Dialect> {
        &self.dialect
    }

    pub fn abilities(&self) -> &'static Abilities {
        self.dialect.abilities()
    }

    pub fn codec(&self) -> Codec {
        self.codec
    }

    pub fn spelling(&self) -> &Spelling {
        &self.spelling
    }

    pub fn entries(&self) -> &Entries {
        &self.entries
    }

    pub fn entry(&self, name: &str) -> Option<&Arc<[u8]>> {
        self.entries.iter().find(|(found, _)| found == name).map(|(_, bytes)| bytes)
    }

    /// The files that a user embedded in the package.
    pub fn attachments(&self) -> Vec<PackageEntry> {
        self.dialect.attachments(&self.entries)
    }

    /// Whether the package has a digital signature, which an edit would make invalid.
    pub fn is_signed(&self) -> bool {
        self.dialect.is_signed(&self.entries)
    }

    /// The file's title, author and the like. `Transaction::set_information` changes one.
    pub fn information(&self) -> Vec<Attribute> {
        self.dialect.information(self)
    }

    /// Whether the format has a feature: for code that passes over what it cannot have. Setting a
    /// new node's side asks for [`Feature::Sides`]; comparing a field asks for that field's feature.
    pub fn holds(&self, feature: Feature) -> bool {
        self.abilities().holds(feature)
    }

    /// As [`Self::holds`], for a command that must tell the user why it does nothing.
    pub fn can_hold(&self, feature: Feature) -> Result<(), Refusal> {
        if self.holds(feature) {
            Ok(())
        } else {
            Err(Refusal::Unsupported { format: self.abilities().title, feature })
        }
    }

    /// Whether the node is locked in a format that encrypts its note too.
    pub fn is_note_locked(&self, node: NodeId) -> bool {
        self.abilities().encrypts_note && self.is_locked(node)
    }

    pub fn roots(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.children(NodeId::DOCUMENT)
    }

    /// Whether the node is the centre of a map, which stays where it is and is never folded.
    pub fn is_map_root(&self, node: NodeId) -> bool {
        self.abilities().roots != Roots::Any && self.parent(node) == Some(NodeId::DOCUMENT)
    }

    pub fn node_count(&self) -> usize {
        self.descendant_count(NodeId::DOCUMENT)
    }

    pub fn brief(&self, node: NodeId) -> Brief {
        self.dialect.brief(self.head(node))
    }

    /// What the node says. For a clone that is what its first copy says.
    pub fn content(&self, node: NodeId) -> Content {
        let own = self.dialect.read(&self.own(node));
        match self.holder(node) {
            holder if holder == node => own,
            holder => {
                let mut shared = self.dialect.read(&self.own(holder));
                shared.icons.extend(own.icons);
                Content { brief: own.brief, connectors: own.connectors, ..shared }
            }
        }
    }

    /// The first line of the node's text, made harmless.
    pub fn title(&self, node: NodeId) -> String {
        text::harmless(&self.content(node).text.title()).into_owned()
    }

    /// The node that the file says the cursor starts on.
    pub fn starting_node(&self) -> Option<NodeId> {
        let recorded = self.info.cursor.as_deref().and_then(|id| self.find_id(id));
        recorded.or(self.selected.first().copied())
    }

    /// The line end and indentation that the node has, or would have on a line of its own.
    pub(in crate::outline) fn margin(&self, node: NodeId) -> String {
        let indentation = self.lead(node).rsplit_once(['\n', '\r']).map_or("", |(_, last)| last);
        [self.spelling.newline, indentation].concat()
    }

    pub(in crate::outline) fn patch(&self, node: NodeId) -> Patch<'_> {
        Patch::new(self.own(node), &self.spelling, &self.margin(node))
    }

    /// The text to save, with the folds written in and unlocked branches encrypted. If the file
    /// records where the cursor is, it is moved to `cursor`.
    pub fn snapshot(&self, cursor: Option<NodeId>) -> Result<Snapshot, Refusal> {
        let mut edits = self.fold_edits();
        if let Some(cursor) = cursor.filter(|_| !self.selected.is_empty()) {
            if !self.selected.contains(&cursor) {
                edits.extend(self.selected.iter().map(|&node| (node, Edit::Selected(false))));
            }
            edits.push((cursor, Edit::Selected(true)));
        }
        let mut overrides = HashMap::new();
        for (node, edit) in edits {
            self.override_with(&mut overrides, node, &edit)?;
        }
        self.seal_within(NodeId::DOCUMENT, &mut overrides)?;
        let outermost = cursor
            .map(|node| self.lineage(node).filter(|&n| self.is_unlocked(n)).last().unwrap_or(node));
        if let Some(id) =
            outermost.filter(|_| self.info.cursor.is_some()).and_then(|node| self.brief(node).id)
        {
            let mut document = self.patch(NodeId::DOCUMENT);
            self.dialect.set_cursor(&mut document, &id);
            overrides
                .insert(NodeId::DOCUMENT, Override { own: document.finish(), with_children: true });
        }
        Ok(self.tree.snapshot(NodeId::DOCUMENT, &overrides, self.codec))
    }

    pub(in crate::outline) fn override_with(
        &self,
        overrides: &mut HashMap<NodeId, Override>,
        node: NodeId,
        edit: &Edit,
    ) -> Result<(), Refusal> {
        let own = overrides.remove(&node).map_or_else(|| self.own(node), |old| old.own.into());
        let mut patch = Patch::new(own, &self.spelling, &self.margin(node));
        self.dialect.write(&mut patch, edit)?;
        let with_children = !matches!(edit, Edit::Ciphertext(_));
        overrides.insert(node, Override { own: patch.finish(), with_children });
        Ok(())
    }

    /// Whether anything but folds differs from the last save.
    pub fn has_unsaved_edits(&self) -> bool {
        !self.history.is_saved()
    }

    pub fn mark_saved(&mut self) {
        self.history.mark_saved(true);
        self.folds.mark_saved();
        self.before.clear();
    }

    /// For a document that differs from its file from the start.
    pub fn mark_unsaved(&mut self) {
        self.history.mark_saved(false);
    }

    /// Changes whenever what a save would write may have changed.
    pub fn version(&self) -> (u64, u64) {
        (self.history.changes(), self.folds.changes())
    }
}
