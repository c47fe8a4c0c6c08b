//! Oddities that do not stop a file from opening, but that its owner would want to know of.

use crate::outline::model::abilities::Roots;
use crate::outline::model::content::Content;
use crate::outline::model::document::Document;
use crate::outline::model::field::Field;
use crate::outline::model::inner_ids::inner_ids;
use crate::outline::model::node_path::is_path_link;
use crate::xml::{NodeId, Position};
use std::collections::HashSet;
use xxhash_rust::xxh3::xxh3_64;

#[derive(Debug, PartialEq, Eq)]
pub struct Warning {
    /// Where the node starts in the file.
    pub position: Position,
    pub oddity: Oddity,
}

/// Scripts may read these messages, so their wording stays as it is.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Oddity {
    #[error("clone of {0}, which is not an earlier node")]
    CloneWithoutOriginal(String),
    #[error("repeated ID {0}")]
    RepeatedId(String),
    #[error("dangling {} to {id}", field.item_name())]
    Dangling { field: Field, id: String },
    #[error("a second root, which {program} drops")]
    SecondRoot { program: &'static str },
    /// A value that the format does not allow, in the dialect's words.
    #[error("{0}")]
    OutsideFormat(String),
}

/// For a document as it was read, in the order of the file.
pub fn find_warnings(document: &Document) -> Vec<Warning> {
    let mut checker =
        Checker { document, ids: HashSet::with_capacity(document.node_count()), found: Vec::new() };
    checker.check_file();
    for node in document.all() {
        checker.check_node(node);
    }
    // Links may point forwards, so they wait until every ID is known.
    for node in document.pointers() {
        checker.check_targets(node);
        checker.check_remote_connectors(node);
    }
    checker.check_remote_connectors(NodeId::DOCUMENT);
    checker.check_roots();
    checker.into_warnings()
}

struct Checker<'a> {
    document: &'a Document,
    /// Hashes of the IDs seen so far. They keep the set small enough for the processor's cache.
    ids: HashSet<u64>,
    found: Vec<(NodeId, Oddity)>,
}

impl Checker<'_> {
    fn has_seen(&self, id: &str) -> bool {
        self.ids.contains(&xxh3_64(id.as_bytes()))
    }

    fn check_node(&mut self, node: NodeId) {
        let brief = self.document.brief(node);
        if let Some(original) = brief.clone_of
            && !self.has_seen(&original.id)
        {
            self.found.push((node, Oddity::CloneWithoutOriginal(original.id)));
        }
        let own = self.document.own(node);
        self.check_ids(node, brief.id.into_iter().chain(inner_ids(&own)));
        for fault in self.document.dialect().faults(&own) {
            self.found.push((node, Oddity::OutsideFormat(fault)));
        }
    }

    /// What the file holds beside its nodes.
    fn check_file(&mut self) {
        self.check_ids(NodeId::DOCUMENT, inner_ids(&self.document.own(NodeId::DOCUMENT)));
        for fault in self.document.dialect().file_faults(self.document.stored_file()) {
            self.found.push((NodeId::DOCUMENT, Oddity::OutsideFormat(fault)));
        }
    }

    fn check_ids(&mut self, node: NodeId, ids: impl IntoIterator<Item = String>) {
        for id in ids {
            let is_new = self.ids.insert(xxh3_64(id.as_bytes()));
            if !is_new {
                self.found.push((node, Oddity::RepeatedId(id)));
            }
        }
    }

    fn check_remote_connectors(&mut self, holder: NodeId) {
        for remote in self.document.dialect().remote_connectors(&self.document.own(holder)) {
            for id in [remote.start, remote.connector.target] {
                if !self.has_seen(&id) {
                    self.found.push((holder, Oddity::Dangling { field: Field::Connectors, id }));
                }
            }
        }
    }

    fn check_targets(&mut self, node: NodeId) {
        let content = self.document.dialect().read(&self.document.own(node));
        for &field in Field::ALL {
            for id in target_ids(field, &content) {
                if !self.has_seen(id) {
                    self.found.push((node, Oddity::Dangling { field, id: id.to_owned() }));
                }
            }
        }
    }

    fn check_roots(&mut self) {
        let abilities = self.document.abilities();
        if abilities.roots == Roots::One {
            let program = abilities.names.program;
            for node in self.document.roots().skip(1) {
                self.found.push((node, Oddity::SecondRoot { program }));
            }
        }
    }

    /// Goes through the source once, counting lines from one node to the next.
    fn into_warnings(mut self) -> Vec<Warning> {
        self.found.sort_by_key(|(node, _)| *node);
        let mut warnings = Vec::new();
        let mut position = Position::START;
        let mut counted_to = 0;
        for (node, oddity) in self.found {
            let offset = self.document.source_offset(node);
            position = position.after(&self.document.source()[counted_to..offset]);
            counted_to = offset;
            warnings.push(Warning { position, oddity });
        }
        warnings
    }
}

/// The IDs of the other nodes that a field points to.
fn target_ids(field: Field, content: &Content) -> Vec<&str> {
    match field {
        Field::Link => Vec::from_iter(content.link.as_deref().and_then(linked_id)),
        Field::Connectors => {
            content.connectors.iter().map(|connector| connector.target.as_str()).collect()
        }
        Field::Text
        | Field::Details
        | Field::Note
        | Field::Attributes
        | Field::Icons
        | Field::Tags
        | Field::Image
        | Field::Equation
        | Field::Reminder => Vec::new(),
    }
}

/// The ID in a link such as `#ID_12`. A link by path has none.
fn linked_id(link: &str) -> Option<&str> {
    link.strip_prefix('#').filter(|id| !id.is_empty() && !is_path_link(link))
}
