//! Finding nodes by ID, and finding what points at them.

use crate::outline::model::connector::Connector;
use crate::outline::model::document::Document;
use crate::outline::model::state::links::IdLookup;
use crate::xml::NodeId;
use std::collections::{BTreeSet, HashSet};

/// How many links and connectors end somewhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct References {
    pub links: usize,
    pub connectors: usize,
}

impl Document {
    pub(in crate::outline) fn has_id(&self, node: NodeId, id: &str) -> bool {
        self.brief(node).id.as_deref() == Some(id)
    }

    pub fn nodes_with_id<'a>(&'a self, id: &'a str) -> impl Iterator<Item = NodeId> + 'a {
        // An ID with nothing to escape is in the markup as it is, so most nodes need no decoding.
        let is_literal =
            id.bytes().all(|byte| byte.is_ascii_graphic() && !b"&<>\"'".contains(&byte));
        let finder = memchr::memmem::Finder::new(if is_literal { id } else { "" });
        self.all().filter(move |&node| {
            finder.find(self.head(node).as_bytes()).is_some() && self.has_id(node, id)
        })
    }

    /// The first node with an ID.
    pub fn find_id(&self, id: &str) -> Option<NodeId> {
        let generation = self.history.generation();
        match self.links.lookups.borrow().get(id).copied() {
            Some(IdLookup::Missing { generation: then }) if then == generation => return None,
            Some(IdLookup::Found(node)) if self.is_attached(node) && self.has_id(node, id) => {
                return Some(node);
            }
            _ => {}
        }
        let node = self.nodes_with_id(id).next();
        let lookup = node.map_or(IdLookup::Missing { generation }, IdLookup::Found);
        self.links.lookups.borrow_mut().insert(id.to_owned(), lookup);
        node
    }

    /// Whether a new link or clone can rely on the ID to lead to this node. One that is repeated
    /// will do only if others rely on it already.
    pub(in crate::outline) fn is_known_by(&self, node: NodeId, id: &str) -> bool {
        let repeated = self.links.repeated_ids.get_or_init(|| {
            let mut seen = HashSet::new();
            self.all().filter_map(|node| seen.replace(self.brief(node).id?)).collect()
        });
        let is_relied_on = || {
            !self.copies(node).is_empty()
                || self.pointers().any(|source| self.own_contains(source, id))
        };
        !repeated.contains(id) || (self.find_id(id) == Some(node) && is_relied_on())
    }

    pub(in crate::outline) fn pointers(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.links.pointers.iter().copied()
    }

    /// The connectors that end at a node, each with the node it starts from.
    pub fn incoming(&self, node: NodeId) -> Vec<(NodeId, Connector)> {
        let Some(id) = self.brief(node).id else { return Vec::new() };
        // A clone repeats a connector whose markup names another copy of its target.
        let copies = self.twins(node).into_iter().chain([node]);
        let ids = copies.filter_map(|copy| self.brief(copy).id);
        let mut sources: BTreeSet<_> = self.remote_starts().collect();
        for source in ids.flat_map(|id| self.likely_starts(&id)) {
            if self.is_attached(source) {
                sources.insert(source);
                sources.extend(self.twins(source));
            }
        }
        let mut incoming = Vec::new();
        for source in sources {
            for connector in self.content(source).connectors {
                if connector.target == id {
                    incoming.push((source, connector));
                }
            }
        }
        incoming
    }

    /// The nodes whose markup has a connector to an ID, and perhaps some whose markup once had.
    fn likely_starts(&self, id: &str) -> BTreeSet<NodeId> {
        let mut starts = self.links.connector_starts.borrow_mut();
        for node in std::mem::take(&mut starts.unread) {
            for connector in self.dialect.read(&self.own(node)).connectors {
                starts.by_target.entry(connector.target).or_default().insert(node);
            }
        }
        starts.by_target.get(id).cloned().unwrap_or_default()
    }

    /// How many links and connectors from elsewhere end inside these branches.
    pub fn references_into(&self, tops: &[NodeId]) -> References {
        let is_outside = |&node: &NodeId| {
            self.is_attached(node) && !tops.iter().any(|&top| self.is_within(node, top))
        };
        let sources: BTreeSet<_> = self.pointers().chain(self.remote_starts()).collect();
        let sources: Vec<_> =
            sources.into_iter().filter(is_outside).map(|node| self.content(node)).collect();
        if sources.is_empty() {
            return References::default();
        }
        let inside = tops.iter().flat_map(|&top| self.branch(top));
        let ids: HashSet<_> = inside.filter_map(|node| self.brief(node).id).collect();
        let links = sources.iter().filter_map(|content| content.link.as_ref()?.strip_prefix('#'));
        let connectors = sources.iter().flat_map(|content| &content.connectors);
        References {
            links: links.filter(|&id| ids.contains(id)).count(),
            connectors: connectors.filter(|connector| ids.contains(&connector.target)).count(),
        }
    }
}
