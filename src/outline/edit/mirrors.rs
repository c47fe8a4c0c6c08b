//! Editing the connectors that clones repeat, which `model/mirrors.rs` explains.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::connector::Connector;
use crate::outline::model::content::Edit;
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;

impl Transaction<'_> {
    /// Carries what changed in the repeated connectors to their originals. Returns the rest,
    /// which are the node's own.
    pub(super) fn edit_mirrored_connectors(
        &mut self,
        node: NodeId,
        mut wanted: Vec<Connector>,
    ) -> Result<Vec<Connector>, Refusal> {
        let shown = self.content(node).connectors;
        // Working from the end keeps the earlier indexes valid.
        for original in shown.iter().rev().filter_map(|connector| connector.original) {
            let mut theirs = self.own_connectors(original.source);
            let old = theirs.remove(original.index);
            if let Some(at) = wanted.iter().position(|found| found.original == Some(original)) {
                theirs
                    .insert(original.index, Connector { target: old.target, ..wanted.remove(at) });
            }
            self.write(original.source, &Edit::Connectors(theirs))?;
        }
        Ok(wanted)
    }
}
