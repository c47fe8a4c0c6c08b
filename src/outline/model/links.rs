//! Finding nodes by ID, and finding what points at them.

use crate::outline::{Connector, Document, NodeId};
use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap, HashSet};

pub(in crate::outline) struct Links {
    /// Every node that has ever had a connector or a link to an ID.
    pointers: BTreeSet<NodeId>,
    /// The last answer for an ID, and the version of the document it was for.
    found: RefCell<HashMap<String, (Option<NodeId>, u64)>>,
    /// The IDs that several nodes had when that was first asked.
    repeated: OnceCell<HashSet<String>>,
}

impl Links {
    pub fn new(pointers: Vec<NodeId>) -> Self {
        Self {
            pointers: pointers.into_iter().collect(),
            found: RefCell::default(),
            repeated: OnceCell::new(),
        }
    }

    pub fn add(&mut self, node: NodeId) {
        self.pointers.insert(node);
    }
}

impl Document {
    fn has_id(&self, node: NodeId, id: &str) -> bool {
        self.brief(node).id.as_deref() == Some(id)
    }

    pub fn nodes_with_id<'a>(&'a self, id: &'a str) -> impl Iterator<Item = NodeId> + 'a {
        let is_literal =
            id.bytes().all(|byte| byte.is_ascii_graphic() && !b"&<>\"'".contains(&byte));
        let finder = memchr::memmem::Finder::new(if is_literal { id } else { "" });
        self.all().filter(move |&node| {
            finder.find(self.head(node).as_bytes()).is_some() && self.has_id(node, id)
        })
    }

    /// The first node with an ID.
    pub fn find_id(&self, id: &str) -> Option<NodeId> {
        let version = self.history.changes();
        match self.links.found.borrow().get(id) {
            Some(&(None, asked)) if asked == version => return None,
            Some(&(Some(node), _)) if self.is_attached(node) && self.has_id(node, id) => {
                return Some(node);
            }
            _ => {}
        }
        let node = self.nodes_with_id(id).next();
        self.links.found.borrow_mut().insert(id.to_owned(), (node, version));
        node
    }

    /// Whether a new link or clone can rely on the ID to lead to this node. One that is repeated
    /// will do only if others rely on it already.
    pub(in crate::outline) fn is_known_by(&self, node: NodeId, id: &str) -> bool {
        let repeated = self.links.repeated.get_or_init(|| {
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
        let finder = memchr::memmem::Finder::new(&id);
        let sources = self.pointers().filter(|&source| {
            finder.find(self.own(source).as_bytes()).is_some() && self.is_attached(source)
        });
        let connectors = sources.flat_map(|source| {
            self.content(source).connectors.into_iter().map(move |found| (source, found))
        });
        connectors.filter(|(_, connector)| connector.target == id).collect()
    }

    /// How many links and connectors from elsewhere end inside these branches.
    pub fn pointing_into(&self, tops: &[NodeId]) -> (usize, usize) {
        let is_outside = |&node: &NodeId| {
            self.is_attached(node) && !tops.iter().any(|&top| self.is_within(node, top))
        };
        let sources: Vec<_> =
            self.pointers().filter(is_outside).map(|node| self.content(node)).collect();
        let inside = tops.iter().filter(|_| !sources.is_empty()).flat_map(|&top| self.branch(top));
        let ids: HashSet<_> = inside.filter_map(|node| self.brief(node).id).collect();
        let links = sources.iter().filter_map(|content| content.link.as_ref()?.strip_prefix('#'));
        let connectors = sources.iter().flat_map(|content| &content.connectors);
        (
            links.filter(|&id| ids.contains(id)).count(),
            connectors.filter(|found| ids.contains(&found.target)).count(),
        )
    }
}
