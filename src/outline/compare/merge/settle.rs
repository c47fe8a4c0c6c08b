//! Settling a conflict for one side.

use crate::outline::compare::merge::marker::MarkerKind;
use crate::outline::compare::merge::markup::take_fields;
use crate::outline::edit::transaction::Transaction;
use crate::outline::find::address;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, Patch};

/// The side whose version settles a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Ours,
    Theirs,
}

impl Transaction<'_> {
    /// Settles a conflict for one side and removes its marker. Returns where the cursor belongs.
    pub fn resolve(&mut self, node: NodeId, winner: Winner) -> Result<Option<NodeId>, Refusal> {
        let marker = self.marker_at(node).ok_or_else(|| Refusal::because("no conflict here"))?;
        let subject = self.subject_of(node, &marker);
        let their_version = self.their_version(node, &marker);
        self.move_out_additions(node, their_version)?;
        let fallback = self.remove(&[node])?;

        let known_subject = subject.ok_or_else(|| {
            Refusal::because(
                "cannot find the node that this conflict is about; settle it by hand, and cut the \
                 marker",
            )
        });
        let by_hand = || {
            Refusal::because(
                "foldmap cannot apply their version; copy it from the conflict marker yourself",
            )
        };
        match (winner, marker.kind) {
            (Winner::Ours, MarkerKind::RemovedByUs)
            | (Winner::Theirs, MarkerKind::RemovedByThem) => {
                let is_gone_already = subject.is_none() && marker.ids.is_some();
                return if is_gone_already { Ok(fallback) } else { self.discard(known_subject?) };
            }
            // The merge left the winner's version in place.
            (Winner::Ours, _) | (Winner::Theirs, MarkerKind::RemovedByUs) => {}
            (Winner::Theirs, MarkerKind::Moved) => {
                self.move_under_address(known_subject?, &marker.about.concat())?
            }
            (Winner::Theirs, MarkerKind::Changed) => {
                let version = their_version.ok_or_else(by_hand)?;
                self.take_version(known_subject?, version, &marker.about)?
            }
            (Winner::Theirs, MarkerKind::Settings | MarkerKind::Entry | MarkerKind::Other) => {
                return Err(by_hand());
            }
        }
        Ok(subject.or(fallback))
    }

    /// Nodes that the user has put inside a marker outlive it.
    fn move_out_additions(
        &mut self,
        marker: NodeId,
        their_version: Option<NodeId>,
    ) -> Result<(), Refusal> {
        let mut additions = Vec::new();
        for child in self.children(marker) {
            if Some(child) == their_version {
                additions.extend(self.stored_children(child));
            } else {
                additions.push(child);
            }
        }
        if additions.is_empty() {
            return Ok(());
        }
        self.move_to(&additions, self.spot_below(marker))
    }

    fn discard(&mut self, node: NodeId) -> Result<Option<NodeId>, Refusal> {
        if !self.is_map_root(node) {
            return self.remove(&[node]);
        }
        self.remove_map(node)?;
        Ok(self.roots().next())
    }

    fn move_under_address(&mut self, node: NodeId, address: &str) -> Result<(), Refusal> {
        let parent = if address.is_empty() {
            NodeId::DOCUMENT
        } else {
            address::resolve(self, address).map_err(|_| {
                Refusal::because(format!("cannot tell which node is {address}; move it yourself"))
            })?
        };
        self.move_to(&[node], self.spot_under(parent))
    }

    /// The node's other fields stay as they are, as they may have been edited since the merge.
    fn take_version(
        &mut self,
        node: NodeId,
        version: NodeId,
        fields: &[String],
    ) -> Result<(), Refusal> {
        let mut markup = Patch::new(self.stored_markup(node)?, self.spelling(), &self.margin(node));
        take_fields(&*self.dialect, &mut markup, &self.stored_markup(version)?, fields);
        self.adopt(node, &markup.finish())?;
        self.move_out_clear_children(node)
    }
}
