//! Summary groups: a start marker, items, and a summary node, tied together by order alone.

use crate::outline::*;
use std::collections::HashSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Markers, items and summaries, in order.
    pub members: Vec<NodeId>,
    pub items: Vec<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Marker,
    /// An item that itself starts the group, as Freeplane 1.2 and 1.3 wrote it.
    FirstItem,
    Item,
    Summary,
}

impl Document {
    fn role(&self, node: NodeId) -> Role {
        let own = self.own(self.holder(node));
        if !self.abilities().clues.summary.iter().any(|clue| own.contains(clue)) {
            return Role::Item;
        }
        match self.dialect.read(&own) {
            Content { is_summary: true, .. } => Role::Summary,
            Content { starts_group: false, .. } => Role::Item,
            Content { text, .. } if text.source().is_empty() && !self.has_children(node) => {
                Role::Marker
            }
            _ => Role::FirstItem,
        }
    }

    /// Whether the node is only scaffolding of a group, which Freeplane does not draw either.
    pub fn is_hidden(&self, node: NodeId) -> bool {
        self.has_summaries
            && !self.is_map_root(node)
            && match self.role(node) {
                Role::Marker => true,
                Role::Summary => {
                    self.has_children(node) && self.content(node).text.source().is_empty()
                }
                Role::FirstItem | Role::Item => false,
            }
    }

    pub fn may_have_groups(&self) -> bool {
        self.has_summaries
    }

    pub fn groups(&self, parent: NodeId) -> Vec<Group> {
        if !self.has_summaries {
            return Vec::new();
        }
        let is_left = |node| self.is_map_root(parent) && self.brief(node).side == Some(Side::Left);
        let roles = self.children(parent).map(|node| (node, self.role(node)));
        let (left, right): (Vec<_>, Vec<_>) = roles.partition(|&(node, _)| is_left(node));
        groups_of_side(&right).into_iter().chain(groups_of_side(&left)).collect()
    }

    pub fn group_of(&self, node: NodeId) -> Option<Group> {
        self.groups(self.parent(node)?).into_iter().find(|group| group.members.contains(&node))
    }

    /// The nodes, with the markers and summary of each group whose items are all among them.
    pub fn with_whole_groups(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        if !self.has_summaries {
            return nodes.to_vec();
        }
        let is_whole = |group: &Group| {
            !group.items.is_empty() && group.items.iter().all(|item| nodes.contains(item))
        };
        let expand = |&node: &NodeId| {
            self.group_of(node).filter(is_whole).map_or(vec![node], |group| group.members)
        };
        let mut seen = HashSet::new();
        nodes.iter().flat_map(expand).filter(|&node| seen.insert(node)).collect()
    }
}

fn groups_of_side(nodes: &[(NodeId, Role)]) -> Vec<Group> {
    let mut spans: Vec<std::ops::Range<usize>> = Vec::new();
    let mut start = 0;
    for (index, &(_, role)) in nodes.iter().enumerate() {
        let previous = index.checked_sub(1).map(|index| nodes[index].1);
        match (role, previous) {
            (Role::Item, _) | (Role::Marker | Role::FirstItem, Some(Role::Marker)) => continue,
            (Role::Marker | Role::FirstItem, _) => {
                start = index;
                continue;
            }
            // A summary of summaries reaches back to the group that starts with two markers.
            (Role::Summary, Some(Role::Summary)) => {
                let outer = spans.iter().rposition(|span| nodes[span.start + 1].1 == Role::Marker);
                let outer = outer.unwrap_or(spans.len().saturating_sub(1));
                start = spans.drain(outer..).next().map_or(index, |span| span.start);
            }
            (Role::Summary, _) => {}
        }
        spans.push(start..index + 1);
        start = index + 1;
        if start == nodes.len() {
            break;
        }
    }
    let group = |span: std::ops::Range<usize>| {
        let items = nodes[span.clone()]
            .iter()
            .filter(|(_, role)| matches!(role, Role::Item | Role::FirstItem));
        Group {
            members: nodes[span].iter().map(|entry| entry.0).collect(),
            items: items.map(|entry| entry.0).collect(),
        }
    };
    spans.into_iter().map(group).collect()
}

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
            let (role, spot) = (self.role(first), self.spot_above(first));
            if role == Role::Marker {
                continue;
            }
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
        if self.has_summaries {
            let starters: Vec<_> =
                nodes.iter().copied().filter(|&node| self.role(node) == Role::FirstItem).collect();
            self.mark_groups_near(&starters)?;
        }
        Ok(self.with_whole_groups(nodes))
    }

    /// A whole group gets a marker if it lacks one, and lands beside another group, not in it.
    pub(in crate::outline) fn fit_groups(
        &mut self,
        nodes: &[NodeId],
        mut spot: Spot,
    ) -> Result<(Vec<NodeId>, Spot), Refusal> {
        let mut nodes = nodes.to_vec();
        if self.has_summaries
            && nodes.len() > 1
            && nodes.iter().any(|&node| self.role(node) == Role::Summary)
        {
            if !nodes.iter().any(|&node| matches!(self.role(node), Role::Marker | Role::FirstItem))
            {
                nodes.insert(0, self.create_marker(spot)?);
            }
            let host = spot.after.and_then(|after| self.group_of(after));
            spot.after = host.and_then(|group| group.members.last().copied()).or(spot.after);
        }
        Ok((nodes, spot))
    }
}
