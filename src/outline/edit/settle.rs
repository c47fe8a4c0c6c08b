//! What happens to the look of a node that gets a new parent, as in Freeplane: a free node becomes
//! an ordinary one, and in a map with automatic edge colours each branch of the root has its own.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Edit, Look};
use crate::outline::model::map_info::BranchColours;
use crate::outline::model::refusal::Refusal;
use crate::text::rich::Rgb;
use crate::xml::NodeId;

impl Transaction<'_> {
    /// To be called before the nodes are put under `parent`.
    pub(super) fn settle(&mut self, nodes: &[NodeId], parent: NodeId) -> Result<(), Refusal> {
        let mut newcomers = nodes.to_vec();
        newcomers.retain(|&node| self.parent(node) != Some(parent));
        for &node in &newcomers {
            let Some(old_parent) = self.parent(node) else { continue };
            if self.content(node).is_free {
                self.write(self.holder(node), &Edit::Free(false))?;
            }
            if self.is_map_root(old_parent) {
                self.take_branch_colour(node)?;
            }
        }
        if self.is_map_root(parent) { self.give_branch_colours(&newcomers, parent) } else { Ok(()) }
    }

    /// Lets a node that is no longer a branch of the root take the colour of its new parent.
    pub(super) fn take_branch_colour(&mut self, node: NodeId) -> Result<(), Refusal> {
        if self.info_of(node).branch_colours.is_none() || self.shares_its_look(node) {
            return Ok(());
        }
        self.write_edge_colour(node, None)
    }

    fn give_branch_colours(&mut self, nodes: &[NodeId], root: NodeId) -> Result<(), Refusal> {
        let Some(BranchColours { palette, given }) = self.info_of(root).branch_colours.clone()
        else {
            return Ok(());
        };
        let mut count = given;
        for &node in nodes {
            let content = self.content(node);
            let has_no_edge = content.is_free || self.is_hidden(node);
            if content.look.edge.is_some() || has_no_edge || self.shares_its_look(node) {
                continue;
            }
            let Some(index) = count.checked_rem(palette.len()) else { break };
            self.write_edge_colour(node, Some(palette[index]))?;
            count = count.saturating_add(1);
        }
        if count == given { Ok(()) } else { self.write(root, &Edit::ColouredBranches(count)) }
    }

    /// A clone's colour is that of its copies too, which have not moved.
    fn shares_its_look(&self, node: NodeId) -> bool {
        !self.copies(node).is_empty()
    }

    fn write_edge_colour(&mut self, node: NodeId, edge: Option<Rgb>) -> Result<(), Refusal> {
        self.write(node, &Edit::Look(Look { edge, ..self.content(node).look }))
    }
}
