//! Connectors that the file holds away from the node they start at: in another node, or beside the
//! root. They are shown and edited as that node's own, and stay where they are in the file.

use crate::outline::model::connector::Connector;
use crate::outline::model::document::Document;
use crate::xml::NodeId;

/// A remote connector, with its place in the file.
pub(in crate::outline) struct HeldConnector {
    /// A node, or the document.
    pub holder: NodeId,
    /// Among the holder's remote connectors.
    pub index: usize,
    pub connector: Connector,
}

impl Document {
    /// To be called for markup that may have a connector, when it is first seen.
    pub(in crate::outline) fn note_remote_connectors(&mut self, holder: NodeId) {
        for remote in self.dialect.remote_connectors(&self.own(holder)) {
            self.links.remote_holders.entry(remote.start).or_default().insert(holder);
        }
    }

    /// In the order of the file, within each holder.
    pub(in crate::outline) fn held_connectors(&self, start: NodeId) -> Vec<HeldConnector> {
        let mut held = Vec::new();
        if self.links.remote_holders.is_empty() {
            return held;
        }
        let Some(id) = self.brief(start).id else { return held };
        let holders = self.links.remote_holders.get(&id).into_iter().flatten();
        for &holder in holders.filter(|&&holder| self.is_attached(holder)) {
            let remotes = self.dialect.remote_connectors(&self.own(holder));
            for (index, remote) in remotes.into_iter().enumerate() {
                if remote.start == id {
                    held.push(HeldConnector { holder, index, connector: remote.connector });
                }
            }
        }
        held
    }

    /// The connectors that start at a node, but are not in its markup.
    pub fn remote_connectors(&self, start: NodeId) -> Vec<Connector> {
        self.held_connectors(start).into_iter().map(|held| held.connector).collect()
    }

    /// The nodes that remote connectors start at.
    pub(in crate::outline) fn remote_starts(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.links.remote_holders.keys().filter_map(|id| self.find_id(id))
    }
}
