//! Editing the connectors that a file holds away from their nodes, as `model/remote.rs` explains.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::connector::Connector;
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;

impl Transaction<'_> {
    /// Changes or removes the node's remote connectors where they are. Returns the rest of
    /// `wanted`, which belong in the node itself.
    pub(super) fn edit_remote_connectors(
        &mut self,
        node: NodeId,
        mut wanted: Vec<Connector>,
    ) -> Result<Vec<Connector>, Refusal> {
        // Working from the end keeps the earlier indexes valid.
        for held in self.held_connectors(node).into_iter().rev() {
            let at = wanted.iter().rposition(|found| found.markup == held.connector.markup);
            let edited = at.map(|at| wanted.remove(at));
            let mut holder = self.patch(held.holder);
            self.dialect.write_remote_connector(&mut holder, held.index, edited.as_ref())?;
            self.rewrite(held.holder, &holder.finish())?;
        }
        Ok(wanted)
    }
}
