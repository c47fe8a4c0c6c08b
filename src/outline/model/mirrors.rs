//! Connectors inside a cloned branch. The file has such a connector once, and every twin of the
//! branch repeats it between its own nodes: with `p[x, y]` cloned as `p'[x', y']`, a connector
//! from `x` to `y` also runs from `x'` to `y'`. One that leaves the branch is not repeated.

use crate::outline::model::connector::{Connector, ConnectorAt};
use crate::outline::model::document::Document;
use crate::xml::NodeId;

impl Document {
    /// The connectors that the node's own markup has.
    pub(in crate::outline) fn own_connectors(&self, node: NodeId) -> Vec<Connector> {
        if self.links.pointers.contains(&node) {
            self.dialect.read(&self.own(node)).connectors
        } else {
            Vec::new()
        }
    }

    /// Adds to a clone's own connectors those that it repeats.
    pub(in crate::outline) fn add_mirrored_connectors(
        &self,
        node: NodeId,
        connectors: &mut Vec<Connector>,
    ) {
        if self.links.pointers.is_empty() {
            return;
        }
        for source in self.twins(node) {
            for (index, mut connector) in self.own_connectors(source).into_iter().enumerate() {
                let Some(target) = self.mirrored_id(source, &connector.target, node) else {
                    continue;
                };
                connector.target = target;
                connector.original = Some(ConnectorAt { source, index });
                if !connectors.iter().any(|own| own.is_like(&connector)) {
                    connectors.push(connector);
                }
            }
        }
    }

    /// The ID of the node that is to `copy` what the node with this ID is to `source`.
    pub(in crate::outline) fn mirrored_id(
        &self,
        source: NodeId,
        id: &str,
        copy: NodeId,
    ) -> Option<String> {
        let target = self.find_id(id)?;
        for (top, twin) in self.lineage(source).zip(self.lineage(copy)) {
            if top == twin || self.tree_of(top)? != self.tree_of(twin)? {
                return None;
            }
            if self.is_within(target, top) {
                return self.brief(self.same_place_under(target, top, twin)?).id;
            }
        }
        None
    }

    fn same_place_under(&self, node: NodeId, top: NodeId, twin: NodeId) -> Option<NodeId> {
        let index = |node| self.siblings_before(node).count();
        let path: Vec<_> = self.lineage(node).take_while(|&node| node != top).map(index).collect();
        path.into_iter().rev().try_fold(twin, |parent, index| self.children(parent).nth(index))
    }
}
