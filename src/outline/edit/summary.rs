//! Keeping summary groups whole as nodes move.

use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::Edit;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::summary::GroupRole;
use crate::xml::NodeId;

impl Transaction<'_> {
    fn create_marker(&mut self, near: Spot) -> Result<NodeId, Refusal> {
        let marker = self.create_blank(near)?;
        self.write(marker, &Edit::StartsGroup(true))?;
        Ok(marker)
    }

    /// Gives the groups of these nodes a marker node each, so that their extent survives a move.
    pub(in crate::outline) fn mark_groups_near(&mut self, nodes: &[NodeId]) -> Result<(), Refusal> {
        for &node in nodes {
            let Some(first) = self.group_of(node).map(|group| group.members[0]) else { continue };
            if self.role(first) == GroupRole::Marker {
                continue;
            }
            let spot = self.spot_above(first);
            let marker = self.create_marker(spot)?;
            if self.is_map_root(spot.parent) {
                self.write(marker, &Edit::Side(self.side(first)))?;
            }
            self.write(self.holder(first), &Edit::StartsGroup(false))?;
            self.attach_with_clones(marker, spot)?;
        }
        Ok(())
    }

    /// What has to move when these nodes do, leaving the groups that they are in sound.
    pub(in crate::outline) fn release_from_groups(
        &mut self,
        nodes: &[NodeId],
    ) -> Result<Vec<NodeId>, Refusal> {
        if self.may_have_groups() {
            let starters: Vec<_> = nodes
                .iter()
                .copied()
                .filter(|&node| self.role(node) == GroupRole::FirstItem)
                .collect();
            self.mark_groups_near(&starters)?;
        }
        Ok(self.with_whole_groups(nodes))
    }

    /// If `nodes` are a whole group, gives it a marker if it lacks one, and returns a spot that is
    /// beside another group rather than in it.
    pub(in crate::outline) fn fit_groups(
        &mut self,
        nodes: &mut Vec<NodeId>,
        spot: Spot,
    ) -> Result<Spot, Refusal> {
        if !self.may_have_groups() || nodes.len() < 2 {
            return Ok(spot);
        }
        let roles: Vec<_> = nodes.iter().map(|&node| self.role(node)).collect();
        if !roles.contains(&GroupRole::Summary) {
            return Ok(spot);
        }
        if !roles.contains(&GroupRole::Marker) && !roles.contains(&GroupRole::FirstItem) {
            nodes.insert(0, self.create_marker(spot)?);
        }
        Ok(match spot.after.and_then(|after| self.group_of(after)) {
            Some(other) => Spot { after: other.members.last().copied(), ..spot },
            None => spot,
        })
    }
}
