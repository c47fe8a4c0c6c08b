//! The conflicts that the base itself holds, and that each side has since settled on its own.
//!
//! The base has no true value for what such a marker is about. If the sides differ there, neither
//! can be taken for the unchanged one, so it is a conflict again. This is also how a criss-cross
//! merge arrives: git merges the two common ancestors first, and passes the result as the base.
//!
//! ```text
//! base             ours         theirs     merged
//! Town hall        Town hall    Library    Town hall        not Library, though we changed nothing
//! CONFLICT: …                              CONFLICT: …
//!   Library                                  Library
//! ```

use crate::outline::compare::matching::Matching;
use crate::outline::compare::merge::marker::MarkerKind;
use crate::outline::model::document::Document;
use crate::xml::{NodeId, NodeSet};
use std::collections::HashMap;

/// Every node here is one of the base.
#[derive(Default)]
pub struct Disputes {
    subjects: NodeSet,
    /// The subjects whose parent is in dispute.
    places: NodeSet,
    /// The settings of the file are under the document's own node.
    fields: HashMap<NodeId, Vec<String>>,
    entries: Vec<String>,
}

impl Disputes {
    pub fn find(base: &Document, to_ours: &Matching, to_theirs: &Matching) -> Self {
        let mut disputes = Self::default();
        let is_gone = |&node: &NodeId| to_ours.new_of(node).or(to_theirs.new_of(node)).is_none();
        for node in base.stored_nodes().filter(is_gone) {
            let Some(marker) = base.marker_at(node) else { continue };
            match (marker.kind, base.subject_of(node, &marker)) {
                (MarkerKind::Settings, _) => disputes.add_fields(NodeId::DOCUMENT, marker.about),
                (MarkerKind::Entry, _) => disputes.entries.extend(marker.about),
                (MarkerKind::Other, _) | (_, None) => {}
                (MarkerKind::Changed, Some(subject)) => disputes.add_fields(subject, marker.about),
                (MarkerKind::Moved, Some(subject)) => {
                    disputes.subjects.insert(subject);
                    disputes.places.insert(subject);
                }
                (MarkerKind::RemovedByUs | MarkerKind::RemovedByThem, Some(subject)) => {
                    disputes.subjects.insert(subject);
                }
            }
        }
        disputes
    }

    fn add_fields(&mut self, subject: NodeId, fields: Vec<String>) {
        self.subjects.insert(subject);
        self.fields.entry(subject).or_default().extend(fields);
    }

    pub fn concern(&self, node: NodeId) -> bool {
        self.subjects.contains(node)
    }

    pub fn concern_place_of(&self, node: NodeId) -> bool {
        self.places.contains(node)
    }

    pub fn concern_entry(&self, name: &str) -> bool {
        self.entries.iter().any(|entry| entry == name)
    }

    pub fn fields_of(&self, node: NodeId) -> &[String] {
        self.fields.get(&node).map_or(&[], Vec::as_slice)
    }
}
