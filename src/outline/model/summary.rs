//! Summary groups: a start marker, items, and a summary node, tied together by order alone.
//!
//! ```text
//! (marker)            hidden
//! flour   ┐
//! butter  ┴ pastry    the summary node, a sibling of the items
//! ```

use crate::outline::model::content::{Content, Side};
use crate::outline::model::document::Document;
use crate::outline::model::field::Field;
use crate::xml::NodeId;
use std::collections::HashSet;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Markers, items and summaries, in order.
    pub members: Vec<NodeId>,
    pub items: Vec<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::outline) enum GroupRole {
    Marker,
    /// An item that itself starts the group, as older files have it.
    FirstItem,
    Item,
    Summary,
}

struct Sibling {
    node: NodeId,
    role: GroupRole,
}

impl Document {
    pub(in crate::outline) fn role(&self, node: NodeId) -> GroupRole {
        let holder = self.holder(node);
        if !self.group_ends.contains(&holder) {
            return GroupRole::Item;
        }
        let content = self.dialect.read(&self.own(holder));
        if content.is_summary {
            GroupRole::Summary
        } else if !content.starts_group {
            GroupRole::Item
        } else if says_nothing(&content) && !self.has_children(node) {
            GroupRole::Marker
        } else {
            GroupRole::FirstItem
        }
    }

    /// Whether the node only gives a group its shape, and so is not drawn. One that has details or
    /// any other field is drawn, so that its words can be reached.
    pub fn is_hidden(&self, node: NodeId) -> bool {
        if !self.may_have_groups() || self.is_map_root(node) {
            return false;
        }
        match self.role(node) {
            GroupRole::Marker => true,
            GroupRole::Summary => self.has_children(node) && says_nothing(&self.content(node)),
            GroupRole::FirstItem | GroupRole::Item => false,
        }
    }

    pub fn may_have_groups(&self) -> bool {
        !self.group_ends.is_empty()
    }

    /// The groups among a node's children. Each side of a map's root has its own.
    pub fn groups(&self, parent: NodeId) -> Vec<Group> {
        if !self.may_have_groups() {
            return Vec::new();
        }
        let is_two_sided = self.is_map_root(parent) && self.info_of(parent).only_side.is_none();
        let is_left =
            |sibling: &Sibling| is_two_sided && self.brief(sibling.node).side == Some(Side::Left);
        let siblings = self.children(parent).map(|node| Sibling { node, role: self.role(node) });
        let (left, right): (Vec<_>, Vec<_>) = siblings.partition(is_left);
        let mut groups = groups_of_side(&right);
        groups.extend(groups_of_side(&left));
        groups
    }

    pub fn group_of(&self, node: NodeId) -> Option<Group> {
        self.groups(self.parent(node)?).into_iter().find(|group| group.members.contains(&node))
    }

    /// The nodes, with the markers and summary of each group whose items are all among them.
    pub fn with_whole_groups(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        if !self.may_have_groups() {
            return nodes.to_vec();
        }
        let is_whole = |group: &Group| {
            !group.items.is_empty() && group.items.iter().all(|item| nodes.contains(item))
        };
        let mut expanded = Vec::new();
        for &node in nodes {
            match self.group_of(node) {
                Some(group) if is_whole(&group) => expanded.extend(group.members),
                _ => expanded.push(node),
            }
        }
        let mut seen = HashSet::new();
        expanded.retain(|&node| seen.insert(node));
        expanded
    }
}

fn says_nothing(content: &Content) -> bool {
    let is_empty = |&field: &Field| match field {
        Field::Text => content.text.source().is_empty(),
        other => other.value(content).is_empty(),
    };
    Field::ALL.iter().all(is_empty) && content.facts.is_empty()
}

fn groups_of_side(siblings: &[Sibling]) -> Vec<Group> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut start = 0;
    for (index, sibling) in siblings.iter().enumerate() {
        let previous = siblings[..index].last().map(|previous| previous.role);
        match sibling.role {
            GroupRole::Item => {}
            GroupRole::Marker | GroupRole::FirstItem => {
                if previous != Some(GroupRole::Marker) {
                    start = index;
                }
            }
            GroupRole::Summary => {
                // A summary of summaries reaches back to the group that starts with two markers.
                if previous == Some(GroupRole::Summary) {
                    let has_two_markers =
                        |span: &Range<usize>| siblings[span.start + 1].role == GroupRole::Marker;
                    let outer = spans.iter().rposition(has_two_markers);
                    let outer = outer.unwrap_or(spans.len().saturating_sub(1));
                    start = spans.get(outer).map_or(index, |span| span.start);
                    spans.truncate(outer);
                }
                spans.push(start..index + 1);
                start = index + 1;
            }
        }
    }
    spans.into_iter().map(|span| group_of_members(&siblings[span])).collect()
}

fn group_of_members(members: &[Sibling]) -> Group {
    let items = members
        .iter()
        .filter(|member| matches!(member.role, GroupRole::Item | GroupRole::FirstItem));
    Group {
        members: members.iter().map(|member| member.node).collect(),
        items: items.map(|item| item.node).collect(),
    }
}
