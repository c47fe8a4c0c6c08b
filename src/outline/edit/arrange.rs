//! Adding, moving and removing nodes by the rules: one root, locks, sides, clones and summaries.

use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::abilities::Roots;
use crate::outline::model::content::{Content, Edit, Side};
use crate::outline::model::direction::Direction;
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::summary::Group;
use crate::xml::NodeId;

/// Only this many of the branches of a root are weighed to choose a side.
const MOST_WEIGHED: usize = 500;

/// How a node moves one step among its siblings.
struct ShiftPlan {
    /// The farthest sibling that it goes past.
    passed: NodeId,
    /// Whether its summary group moves with it.
    takes_group: bool,
}

impl Document {
    pub(super) fn sort_in_document_order(&self, nodes: &mut [NodeId]) {
        // Ordinals are quickest to find for neighbours, and arena order is near document order.
        nodes.sort();
        nodes.sort_by_cached_key(|&node| self.ordinal(node));
    }

    /// The nodes in document order, without those that are under another of them.
    pub fn outermost(&self, nodes: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let mut nodes: Vec<_> = nodes.into_iter().filter(|&node| self.is_attached(node)).collect();
        self.sort_in_document_order(&mut nodes);
        nodes.dedup_by(|later, earlier| self.is_within(*later, *earlier));
        nodes
    }

    /// The side of the map that a node is on.
    pub fn side(&self, node: NodeId) -> Side {
        if let Some(side) = self.info_of(node).only_side {
            return side;
        }
        let top = self
            .lineage(node)
            .take_while(|&node| self.parent(node) != Some(NodeId::DOCUMENT))
            .last();
        top.and_then(|top| self.brief(top).side).unwrap_or(Side::Right)
    }

    /// How many more of the root's latest branches are on the right than on the left.
    fn lean(&self, root: NodeId) -> i32 {
        let latest =
            std::iter::successors(self.last_child(root), |&node| self.previous_sibling(node));
        let sides =
            latest.take(MOST_WEIGHED).map(|node| self.brief(node).side.unwrap_or(Side::Right));
        sides.map(weight).sum()
    }

    /// Whether the node has a sibling to pass that way.
    pub fn can_shift(&self, node: NodeId, direction: Direction) -> bool {
        self.plan_shift(node, direction).is_some()
    }

    /// `None` if there is no sibling to pass.
    fn plan_shift(&self, node: NodeId, direction: Direction) -> Option<ShiftPlan> {
        let step = |from| match direction {
            Direction::Forward => self.next_sibling(from),
            Direction::Backward => self.previous_sibling(from),
        };
        let leading = |nodes: &[NodeId]| match direction {
            Direction::Forward => nodes.last().copied(),
            Direction::Backward => nodes.first().copied(),
        };
        let group = self.group_of(node);
        if let Some(Group { items, .. }) = &group
            && items.contains(&node)
            && leading(items) != Some(node)
        {
            let mut beyond = std::iter::successors(step(node), |&from| step(from));
            let passed = beyond.find(|other| items.contains(other))?;
            return Some(ShiftPlan { passed, takes_group: false });
        }
        let moving = group.map_or(vec![node], |group| group.members);
        let neighbour = step(leading(&moving)?)?;
        let passed = match self.group_of(neighbour) {
            Some(group) => leading(&group.members)?,
            None => neighbour,
        };
        Some(ShiftPlan { passed, takes_group: moving.len() > 1 })
    }

    fn check_spot(&self, spot: Spot) -> Result<(), Refusal> {
        match spot.parent {
            NodeId::DOCUMENT if self.abilities().roots != Roots::Any && self.node_count() > 0 => {
                Err(Refusal::SingleRoot)
            }
            NodeId::DOCUMENT => Ok(()),
            parent if self.is_locked(parent) => Err(Refusal::Locked),
            _ => Ok(()),
        }
    }
}

impl Transaction<'_> {
    /// Adds a node with no text.
    pub fn add(&mut self, spot: Spot) -> Result<NodeId, Refusal> {
        let node = self.create_blank(spot)?;
        self.put(&[node], spot)?;
        Ok(node)
    }

    pub(in crate::outline) fn create_blank(&mut self, spot: Spot) -> Result<NodeId, Refusal> {
        let neighbour = spot.after.or(self.first_child(spot.parent)).unwrap_or(spot.parent);
        let neighbour = (neighbour != NodeId::DOCUMENT).then(|| self.head(neighbour));
        let own = self.dialect.new_node(neighbour, self.spelling());
        self.create(&self.child_margin(spot.parent, spot.after), &own)
    }

    /// Moves nodes, attached or not, to a spot. A summary group goes along with its last item.
    pub fn move_to(&mut self, nodes: &[NodeId], mut spot: Spot) -> Result<(), Refusal> {
        if !nodes.iter().all(|&node| self.is_secret(node)) {
            self.document.note_clear_text_under(spot.parent);
        }
        let nodes = self.release_from_groups(nodes)?;
        while let Some(after) = spot.after
            && nodes.contains(&after)
        {
            spot.after = self.previous_sibling(after);
        }
        self.put(&nodes, spot)
    }

    /// Attaches nodes in order. One that becomes a branch of a map's root is given a side.
    pub(in crate::outline) fn put(&mut self, nodes: &[NodeId], spot: Spot) -> Result<(), Refusal> {
        self.check_spot(spot)?;
        let mut nodes = nodes.to_vec();
        let mut spot = self.fit_groups(&mut nodes, spot)?;
        self.settle(&nodes, spot.parent)?;
        let is_group =
            self.may_have_groups() && nodes.iter().any(|&node| self.content(node).is_summary);
        // A group stays together, on the side that its first member gets.
        let mut group_side = None;
        let mut lean = None;
        for node in nodes {
            if self.is_map_root(node) {
                return Err(Refusal::SingleRoot);
            }
            if self.is_within(spot.parent, node) || self.would_nest_clones(node, spot.parent) {
                return Err(Refusal::IntoItself);
            }
            if self.is_map_root(spot.parent) && self.parent(node) != Some(spot.parent) {
                let lean = lean.get_or_insert_with(|| self.lean(spot.parent));
                let side = group_side.unwrap_or_else(|| self.side_for(node, spot, *lean));
                *lean += weight(side);
                if is_group {
                    group_side = Some(side);
                }
                self.write(node, &Edit::Side(side))?;
            }
            self.attach_with_clones(node, spot)?;
            spot.after = Some(node);
        }
        Ok(())
    }

    fn side_for(&self, node: NodeId, spot: Spot, lean: i32) -> Side {
        // What goes after the last branch is only a new child of the root, and has no neighbour.
        let neighbour = match spot.after {
            Some(after) if self.next_sibling(after).is_none() => None,
            Some(after) => Some(after),
            None => self.first_child(spot.parent),
        };
        if let Some(side) = self.info_of(spot.parent).only_side {
            side
        } else if let Some(after) = spot.after
            && self.group_of(after).is_some()
        {
            self.side(after)
        } else if self.is_attached(node) {
            self.side(node)
        } else if let Some(neighbour) = neighbour {
            self.side(neighbour)
        } else if lean > 0 {
            Side::Left
        } else {
            Side::Right
        }
    }

    /// Removes nodes, and returns the node that the cursor should fall to.
    pub fn remove(&mut self, nodes: &[NodeId]) -> Result<Option<NodeId>, Refusal> {
        if nodes.iter().any(|&node| self.is_map_root(node)) {
            return Err(Refusal::SingleRoot);
        }
        let mut fallback = None;
        for node in self.release_from_groups(nodes)? {
            if self.is_attached(node) {
                let near = self.next_sibling(node).or(self.previous_sibling(node));
                fallback = near.or(self.parent(node));
                self.hand_over_pointers(node)?;
                self.detach_with_clones(node);
            }
        }
        Ok(fallback.filter(|&node| node != NodeId::DOCUMENT))
    }

    /// Moves a node past its neighbour. At the edge of its summary group, the whole group moves.
    pub fn shift(&mut self, node: NodeId, direction: Direction) -> Result<(), Refusal> {
        if self.is_map_root(node) {
            return Err(Refusal::SingleRoot);
        }
        let parent = self.parent(node).ok_or(Refusal::SingleRoot)?;
        let Some(ShiftPlan { passed, takes_group }) = self.plan_shift(node, direction) else {
            return Err(Refusal::because(match direction {
                Direction::Forward => "already the last of its siblings",
                Direction::Backward => "already the first of its siblings",
            }));
        };
        // This may add a marker to either group, so their members are looked up afterwards.
        self.mark_groups_near(&[node, passed])?;
        let moving = match self.group_of(node) {
            Some(group) if takes_group => group.members,
            _ => vec![node],
        };
        let after = match (direction, self.group_of(passed)) {
            (Direction::Forward, _) => Some(passed),
            (Direction::Backward, Some(group)) if !group.members.contains(&node) => {
                self.previous_sibling(group.members[0])
            }
            (Direction::Backward, _) => self.previous_sibling(passed),
        };
        self.put(&moving, Spot { parent, after })
    }

    /// Makes a node the last child of the sibling above it.
    pub fn indent(&mut self, node: NodeId) -> Result<(), Refusal> {
        let parent = self.siblings_before(node).find(|&above| !self.is_hidden(above));
        let parent = parent
            .ok_or_else(|| Refusal::because("there is no sibling above to indent it under"))?;
        self.move_to(&[node], self.spot_under(parent))
    }

    /// Makes a node the next sibling of its parent.
    pub fn outdent(&mut self, node: NodeId) -> Result<(), Refusal> {
        let parent = self.ancestors(node).next();
        let parent = parent.ok_or_else(|| Refusal::because("already at the top level"))?;
        if self.is_map_root(parent) {
            return Err(Refusal::SingleRoot);
        }
        self.move_to(&[node], self.spot_below(parent))
    }

    pub fn sort_children(&mut self, parent: NodeId) -> Result<(), Refusal> {
        self.sort_children_by(parent, |child| natural_key(&child.text.plain()))
    }

    /// A summary group sorts as one, by its first item.
    pub fn sort_children_by<Key: Ord>(
        &mut self,
        parent: NodeId,
        key: impl Fn(&Content) -> Key,
    ) -> Result<(), Refusal> {
        let firsts: Vec<_> = self.groups(parent).iter().map(|group| group.members[0]).collect();
        self.mark_groups_near(&firsts)?;
        let groups = self.groups(parent);
        // A node outside the groups sorts as a group of one.
        let is_loose = |node: &NodeId| !groups.iter().any(|group| group.members.contains(node));
        let loose = self.children(parent).filter(is_loose);
        let mut units: Vec<_> =
            loose.map(|node| Group { members: vec![node], items: Vec::new() }).collect();
        units.extend(groups);
        units.sort_by_cached_key(|unit| {
            let first = *unit.items.first().unwrap_or(&unit.members[0]);
            key(&self.content(first))
        });
        let mut after = None;
        for node in units.into_iter().flat_map(|unit| unit.members) {
            self.attach_with_clones(node, Spot { parent, after })?;
            after = Some(node);
        }
        Ok(())
    }
}

/// Ignores case, and puts "9" before "10".
pub(in crate::outline) fn natural_key(text: &str) -> String {
    let chars: Vec<_> = text.to_lowercase().chars().collect();
    let mut key = String::new();
    for run in chars.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key += &format!("{:0>20}", String::from_iter(run));
        } else {
            key.extend(run);
        }
    }
    key
}

/// What a branch adds to the lean of a map.
fn weight(side: Side) -> i32 {
    match side {
        Side::Left => -1,
        Side::Right => 1,
    }
}
