//! What the marker of a conflict records, and finding the nodes that it speaks of.
//!
//! The record is in XML attributes of the marker, which Freeplane keeps. So the marker and its
//! *subject*, the node in conflict, can each be moved, and the marker can be reworded.
//!
//! ```text
//! <node TEXT="CONFLICT: text changed on both sides. …" ID="ID_7" CONFLICT_VERSION="1"
//!       CONFLICT_KIND="changed" CONFLICT_MARKER="ID_7" CONFLICT_SUBJECT="ID_3"
//!       CONFLICT_THEIRS="ID_8" CONFLICT_ABOUT="text">
//! ```
//!
//! foldmap 0.1 wrote no record, and a program may drop one. Such a marker is known by its English
//! sentence, and its subject by its place.

use crate::outline::model::document::Document;
use crate::xml::{NodeId, Patch, Tag, local_name};

// Markers with no record are known by these words, so they must never change.
pub const PREFIX: &str = "CONFLICT: ";
pub const CHANGED: &str = " changed on both sides. Ours is above, theirs is inside.";
pub const REMOVED_BY_US: &str = "we removed the node above, and they changed it.";
pub const REMOVED_BY_THEM: &str = "they removed the node above, and we changed it.";
pub const MOVED: &str = "both sides moved the node above, or what holds it. Theirs is under ";
pub const OTHER: &str = "both sides changed ";
pub const FIELD_SEPARATOR: &str = " and ";

const RECORD_VERSION: &str = "1";
const VERSION: &str = "CONFLICT_VERSION";
const KIND: &str = "CONFLICT_KIND";
const MARKER: &str = "CONFLICT_MARKER";
const SUBJECT: &str = "CONFLICT_SUBJECT";
const THEIRS: &str = "CONFLICT_THEIRS";
const ABOUT: &str = "CONFLICT_ABOUT";
/// Every marker has one of these. A conversion may put the record's names in lower case.
const CLUES: [&str; 2] = ["CONFLICT", "conflict_kind"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkerKind {
    /// About some fields of the subject.
    Changed,
    RemovedByUs,
    RemovedByThem,
    /// About the address of the parent that they gave the subject; empty for the top level.
    Moved,
    /// About some settings of the file.
    Settings,
    /// About one file of a package.
    Entry,
    /// For the user to settle by hand.
    Other,
}

impl MarkerKind {
    const ALL: [Self; 7] = [
        Self::Changed,
        Self::RemovedByUs,
        Self::RemovedByThem,
        Self::Moved,
        Self::Settings,
        Self::Entry,
        Self::Other,
    ];

    fn key(self) -> &'static str {
        match self {
            Self::Changed => "changed",
            Self::RemovedByUs => "removed-by-us",
            Self::RemovedByThem => "removed-by-them",
            Self::Moved => "moved",
            Self::Settings => "settings",
            Self::Entry => "entry",
            Self::Other => "other",
        }
    }
}

pub struct Marker {
    pub kind: MarkerKind,
    /// What these are depends on the kind.
    pub about: Vec<String>,
    /// `None` if the nodes are known only by their place.
    pub ids: Option<MarkerIds>,
}

pub struct MarkerIds {
    pub marker: String,
    pub subject: Option<String>,
    /// Of the child that holds their version.
    pub theirs: Option<String>,
}

impl Marker {
    pub fn write(&self, node: &mut Patch) {
        node.set(VERSION, RECORD_VERSION);
        node.set(KIND, self.kind.key());
        if let Some(ids) = &self.ids {
            node.set(MARKER, &ids.marker);
            node.set_or_unset(SUBJECT, ids.subject.as_deref());
            node.set_or_unset(THEIRS, ids.theirs.as_deref());
        }
        if !self.about.is_empty() {
            node.set(ABOUT, &self.about.join("\n"));
        }
    }

    fn from_record(tag: &Tag, own_id: Option<String>) -> Option<Self> {
        let get = |name: &str| {
            let mut attributes = tag.attributes();
            let found = attributes.find(|found| local_name(found.name).eq_ignore_ascii_case(name));
            found.map(|found| found.value().into_owned())
        };
        let key = get(KIND)?;
        let is_known = get(VERSION)? == RECORD_VERSION;
        let kind = MarkerKind::ALL.into_iter().find(|kind| is_known && kind.key() == key);
        // In a copy of a marker, which has a new ID, the record names the original's nodes.
        let marker = get(MARKER).filter(|id| Some(id) == own_id.as_ref());
        Some(Self {
            kind: kind.unwrap_or(MarkerKind::Other),
            about: get(ABOUT).unwrap_or_default().lines().map(str::to_owned).collect(),
            ids: marker.map(|marker| MarkerIds {
                marker,
                subject: get(SUBJECT),
                theirs: get(THEIRS),
            }),
        })
    }

    fn from_sentence(text: &str) -> Option<Self> {
        let said = text.strip_prefix(PREFIX)?;
        let mut about = Vec::new();
        let kind = if said == REMOVED_BY_US {
            MarkerKind::RemovedByUs
        } else if said == REMOVED_BY_THEM {
            MarkerKind::RemovedByThem
        } else if let Some(path) = said.strip_prefix(MOVED) {
            about.push(path.to_owned());
            MarkerKind::Moved
        } else if let Some(fields) = said.strip_suffix(CHANGED) {
            about.extend(fields.split(FIELD_SEPARATOR).map(str::to_owned));
            MarkerKind::Changed
        } else if [OTHER, REMOVED_BY_US, REMOVED_BY_THEM].iter().any(|one| said.starts_with(one)) {
            // A removal that the user has written more after is theirs to settle by hand.
            MarkerKind::Other
        } else {
            return None;
        };
        Some(Self { kind, about, ids: None })
    }
}

impl Document {
    /// `None` if the node is not a marker.
    pub(super) fn marker_at(&self, node: NodeId) -> Option<Marker> {
        // Most nodes are ruled out without being decoded.
        let head = self.head(node);
        if !CLUES.iter().any(|clue| head.contains(clue)) {
            return None;
        }
        Marker::from_record(&Tag::first(head), self.brief(node).id)
            .or_else(|| Marker::from_sentence(&self.content(node).text.plain()))
    }

    fn is_marker(&self, node: NodeId) -> bool {
        self.marker_at(node).is_some()
    }

    /// The markers, in document order.
    pub fn conflicts(&self) -> Vec<NodeId> {
        self.all().filter(|&node| self.is_marker(node)).collect()
    }

    /// The marker that the node is, is inside of, or is the subject of and is just before.
    pub fn conflict_near(&self, node: NodeId) -> Option<NodeId> {
        if let Some(marker) = self.lineage(node).take(2).find(|&near| self.is_marker(near)) {
            return Some(marker);
        }
        let next =
            if self.is_map_root(node) { self.first_child(node) } else { self.next_sibling(node) };
        next.filter(|&next| self.is_marker_of(next, node))
    }

    /// As [`Self::conflict_near`], but a subject's marker is looked for in the whole document.
    pub fn conflict_of(&self, node: NodeId) -> Option<NodeId> {
        let anywhere = || self.all().find(|&other| self.is_marker_of(other, node));
        self.conflict_near(node).or_else(anywhere)
    }

    fn is_marker_of(&self, candidate: NodeId, node: NodeId) -> bool {
        let Some(marker) = self.marker_at(candidate) else { return false };
        match &marker.ids {
            Some(MarkerIds { subject: Some(id), .. }) => self.has_id(node, id),
            _ => self.subject_by_place(candidate, &marker) == Some(node),
        }
    }

    /// `None` if the subject is gone, or it is not sure which node that is.
    pub(super) fn subject_of(&self, node: NodeId, marker: &Marker) -> Option<NodeId> {
        let Some(MarkerIds { subject: Some(id), .. }) = &marker.ids else {
            return self.subject_by_place(node, marker);
        };
        let nearest = self.nodes_above(node).next();
        nearest.filter(|&near| self.has_id(near, id)).or_else(|| self.find_id(id))
    }

    /// The siblings before a marker that are no markers, the nearest first, and then a map's root.
    fn nodes_above(&self, marker: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let root = self.parent(marker).filter(|&parent| self.is_map_root(parent));
        self.siblings_before(marker).filter(|&node| !self.is_marker(node)).chain(root)
    }

    /// The node above, unless that was made after the marker. Past such a node, only the time of
    /// creation that their version shares can tell the subject.
    fn subject_by_place(&self, node: NodeId, marker: &Marker) -> Option<NodeId> {
        let nearest = self.nodes_above(node).next()?;
        if !self.is_newer(nearest, node) {
            return Some(nearest);
        }
        let created = self.content(self.their_version(node, marker)?).created;
        let older = self.nodes_above(node).find(|&above| !self.is_newer(above, node));
        older.filter(|&older| self.content(older).created == created)
    }

    fn is_newer(&self, node: NodeId, marker: NodeId) -> bool {
        let marked = self.content(marker).created;
        marked.is_some() && self.content(node).created > marked
    }

    /// The child of a marker that holds their version of the subject.
    pub(super) fn their_version(&self, node: NodeId, marker: &Marker) -> Option<NodeId> {
        if marker.kind != MarkerKind::Changed {
            return None;
        }
        let mut children = self.children(node);
        match &marker.ids {
            Some(ids) => {
                let id = ids.theirs.as_ref()?;
                children.find(|&child| self.has_id(child, id))
            }
            None => children.find(|&child| !self.is_newer(child, node)),
        }
    }
}
