//! Finding nodes, and adding, moving and removing them.

use super::error::Error;
use super::{Node, Outline};
use crate::outline::{NodeId, Prose, Query, Scan, address, prose};
use crate::text::rich::Markers;

/// Where a node goes, next to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Position {
    /// As the sibling before it.
    Above,
    /// As the sibling after it.
    Below,
    /// As its last child.
    Under,
}

impl Outline {
    fn nodes(&self, ids: impl IntoIterator<Item = NodeId>) -> Vec<Node> {
        ids.into_iter().map(|id| self.node(id)).collect()
    }

    /// The top-level nodes.
    pub fn roots(&self) -> Vec<Node> {
        self.nodes(self.document.roots())
    }

    /// The node at a position (`1.3.2`), with an ID (`#ID_12`), or at a path (`/Atlas/Launch`).
    pub fn find(&self, address: &str) -> Result<Node, Error> {
        address::resolve(&self.document, address).map(|id| self.node(id)).map_err(Error::of)
    }

    /// The nodes that match a query such as `is:todo owner=me`, in order, as `foldmap grep` reads it.
    pub fn query(&self, query: &str) -> Result<Vec<Node>, Error> {
        let query = Query::parse(query).map_err(Error::of)?;
        let mut scan = Scan::new(&self.document, NodeId::DOCUMENT, query);
        while !scan.is_done() {
            scan.step(&self.document);
        }
        if scan.hits.is_empty() {
            scan.query().check_meaning().map_err(Error::of)?;
        }
        Ok(self.nodes(scan.hits.iter().map(|hit| hit.node)))
    }

    /// A node's children, whether or not it is folded.
    pub fn children(&self, node: &Node) -> Result<Vec<Node>, Error> {
        Ok(self.nodes(self.document.children(self.id(node)?)))
    }

    /// `None` for a top-level node.
    pub fn parent(&self, node: &Node) -> Result<Option<Node>, Error> {
        Ok(self.document.ancestors(self.id(node)?).next().map(|id| self.node(id)))
    }

    /// The first lines of the texts that lead to a node, as `/Atlas/Launch`. Several nodes may have
    /// one path, so use [`Self::ensure_id`] for an address to find the node by later.
    pub fn path_of(&self, node: &Node) -> Result<String, Error> {
        Ok(address::path(&self.document, self.id(node)?))
    }

    /// Adds a child after the parent's other children.
    pub fn add_child(&mut self, parent: &Node, text: &str) -> Result<Node, Error> {
        let child = self.change(parent, |change, parent| {
            let child = change.add(change.spot_under(parent))?;
            prose::write(change, child, Prose::Text, text, Markers::Off)?;
            Ok(child)
        })?;
        Ok(self.node(child))
    }

    /// Moves a node and everything under it. A map's root has no siblings, so above it is its first
    /// child, and below it is its last.
    pub fn move_to(&mut self, node: &Node, position: Position, other: &Node) -> Result<(), Error> {
        let other = self.id(other)?;
        self.change(node, |change, node| {
            let spot = match position {
                Position::Above => change.spot_above(other),
                Position::Below => change.spot_below(other),
                Position::Under => change.spot_under(other),
            };
            change.move_to(&[node], spot)
        })
    }

    /// Removes a node and everything under it. Under a clone, its copies in the other clones go too.
    pub fn remove(&mut self, node: &Node) -> Result<(), Error> {
        self.change(node, |change, node| change.remove(&[node]).map(drop))
    }

    /// Opens an encrypted branch, so that its children can be read. It is encrypted again on saving.
    pub fn unlock(&mut self, node: &Node, password: &str) -> Result<(), Error> {
        let node = self.id(node)?;
        self.document.unlock(node, password).map_err(Error::of)
    }

    /// Whether a node is encrypted, and has not been unlocked.
    pub fn is_locked(&self, node: &Node) -> Result<bool, Error> {
        Ok(self.document.is_locked(self.id(node)?))
    }
}
