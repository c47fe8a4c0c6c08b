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

    /// To be called before a branch is removed. Its twins keep the connectors that they repeat,
    /// and a link inside the branch leads to the same place in a twin from then on.
    pub(super) fn hand_over_pointers(&mut self, top: NodeId) -> Result<(), Refusal> {
        if self.clones.is_empty() {
            return Ok(());
        }
        let sources: Vec<_> = self.pointers().filter(|&node| self.is_within(node, top)).collect();
        for source in sources {
            let mut heirs = self.twins(source);
            heirs.retain(|&twin| !self.is_within(twin, top));
            for connector in self.own_connectors(source) {
                if let Some((heir, target)) = self.heir(source, &connector.target, &heirs) {
                    let mut theirs = self.own_connectors(heir);
                    let connector = Connector { target, ..connector };
                    if !theirs.iter().any(|own| own.is_like(&connector)) {
                        theirs.push(connector);
                        self.write(heir, &Edit::Connectors(theirs))?;
                    }
                }
            }
            if let Some(link) = self.dialect.read(&self.own(source)).link
                && let Some(id) = link.strip_prefix('#')
                && self.find_id(id).is_some_and(|target| self.is_within(target, top))
                && let Some((_, target)) = self.heir(source, id, &heirs)
            {
                self.write(source, &Edit::Link(Some(format!("#{target}"))))?;
            }
        }
        Ok(())
    }

    /// For a clone that was cut and is back. Freeplane would draw the connectors that it handed
    /// over twice, if it kept its own too.
    pub(super) fn drop_repeated_connectors(&mut self, node: NodeId) -> Result<(), Refusal> {
        let mut own = self.own_connectors(node);
        if own.is_empty() {
            return Ok(());
        }
        let mut repeated = Vec::new();
        self.add_mirrored_connectors(node, &mut repeated);
        own.retain(|connector| !repeated.iter().any(|other| other.is_like(connector)));
        self.write(node, &Edit::Connectors(own))
    }

    /// The first of the copies that repeats a pointer, and the ID that it leads to from there.
    fn heir(&self, source: NodeId, id: &str, copies: &[NodeId]) -> Option<(NodeId, String)> {
        copies.iter().find_map(|&copy| Some((copy, self.mirrored_id(source, id, copy)?)))
    }
}
