//! A tree together with the dialect that gives it meaning.

use crate::outline::model::abilities::{Abilities, Roots, Sightings};
use crate::outline::model::content::{Attribute, Brief, Content};
use crate::outline::model::dialect::Dialect;
use crate::outline::model::feature::Feature;
use crate::outline::model::map_info::MapInfo;
use crate::outline::model::package::{Entries, PackageEntry};
use crate::outline::model::refusal::Refusal;
use crate::outline::model::state::clones::Clones;
use crate::outline::model::state::folds::Folds;
use crate::outline::model::state::history::History;
use crate::outline::model::state::keys::BranchKey;
use crate::outline::model::state::links::Links;
use crate::outline::model::state::saved::SavedNode;
use crate::outline::model::state::styles::CostlyStyles;
use crate::outline::model::stored_file::StoredFile;
use crate::text;
use crate::xml::{Codec, NodeId, Patch, Spelling, Tree};
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};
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
    /// One for each unlocked node.
    pub(in crate::outline) keys: HashMap<NodeId, Arc<BranchKey>>,
    /// What each node touched since the last save was like then.
    pub(in crate::outline) saved_nodes: HashMap<NodeId, SavedNode>,
    pub(in crate::outline) has_new_secrets: bool,
    /// Every node that has ever looked like a summary, or like the start of its group.
    pub(in crate::outline) group_ends: BTreeSet<NodeId>,
    /// One for each map, by the slot that its root is in. Each is read when it is first needed.
    pub(super) infos: Vec<OnceCell<MapInfo>>,
    pub(super) costly_styles: RefCell<CostlyStyles>,
    /// The nodes that the file marks as selected.
    pub(super) selected: Vec<NodeId>,
    codec: Codec,
    spelling: Spelling,
}

/// How often a document has changed since it was read. The counts never go down, even on undo.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ChangeCount {
    pub edits: u64,
    pub folds: u64,
}

/// A document is navigated as its tree. Only a transaction can change that.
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
            group_ends: tree.nodes_at(&sightings.summaries).into_iter().collect(),
            has_new_secrets: false,
            history: History::default(),
            folds: Folds::default(),
            clones: Clones::default(),
            keys: HashMap::new(),
            saved_nodes: HashMap::new(),
            infos: Vec::new(),
            costly_styles: RefCell::default(),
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
        for holder in Vec::from_iter(document.pointers().chain([NodeId::DOCUMENT])) {
            document.note_remote_connectors(holder);
        }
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
        self.entries.iter().find(|entry| entry.name == name).map(|entry| &entry.bytes)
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
        self.dialect.information(self.stored_file())
    }

    pub fn stored_file(&self) -> StoredFile<'_> {
        StoredFile { tree: &self.tree, entries: &self.entries, spelling: self.spelling() }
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

    pub fn roots(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.children(NodeId::DOCUMENT)
    }

    /// Whether the node is the centre of a map, which stays where it is and is never folded.
    pub fn is_map_root(&self, node: NodeId) -> bool {
        self.abilities().roots != Roots::Any && self.parent(node) == Some(NodeId::DOCUMENT)
    }

    /// The centre of the map that a node is in.
    pub(in crate::outline) fn map_root_of(&self, node: NodeId) -> Option<NodeId> {
        self.lineage(node).find(|&above| self.is_map_root(above))
    }

    /// The nearest first.
    pub(in crate::outline) fn siblings_before(
        &self,
        node: NodeId,
    ) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(self.previous_sibling(node), |&node| self.previous_sibling(node))
    }

    pub fn node_count(&self) -> usize {
        self.descendant_count(NodeId::DOCUMENT)
    }

    pub fn brief(&self, node: NodeId) -> Brief {
        self.dialect.brief(self.head(node))
    }

    /// What the node says. For a clone that is what its first copy says.
    pub fn content(&self, node: NodeId) -> Content {
        let mut own = self.dialect.read(&self.own(node));
        own.connectors.extend(self.remote_connectors(node));
        self.add_mirrored_connectors(node, &mut own.connectors);
        let holder = self.holder(node);
        if holder == node {
            return own;
        }
        let mut shared = self.dialect.read(&self.own(holder));
        shared.icons.extend(own.icons);
        Content { brief: own.brief, connectors: own.connectors, ..shared }
    }

    /// Whether the markup that holds the node's content has one of these clues.
    pub(super) fn may_have(&self, node: NodeId, clues: &[&str]) -> bool {
        clues.iter().any(|clue| self.own_contains(self.holder(node), clue))
    }

    /// The first line of the node's text, with control characters made visible.
    pub fn title(&self, node: NodeId) -> String {
        text::escape_controls(&self.content(node).text.title()).into_owned()
    }

    /// The node that the file says the cursor starts on.
    pub fn starting_node(&self) -> Option<NodeId> {
        let recorded = self.info().cursor.as_deref().and_then(|id| self.find_id(id));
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

    /// Whether anything but folds differs from the last save.
    pub fn has_unsaved_edits(&self) -> bool {
        !self.history.is_saved()
    }

    pub fn mark_saved(&mut self) {
        self.history.mark_saved();
        self.folds.saved = self.folds.chosen.clone();
        self.saved_nodes.clear();
    }

    /// For a document that differs from its file from the start.
    pub fn mark_unsaved(&mut self) {
        self.history.mark_unsaved();
    }

    /// Differs whenever what a save would write may differ.
    pub fn change_count(&self) -> ChangeCount {
        ChangeCount { edits: self.history.changes(), folds: self.folds.changes }
    }
}
