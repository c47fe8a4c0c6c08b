//! The tree of spans: an arena of the elements that nest as nodes, over the text they came from.
//!
//! The tree copies no text. Each node holds offsets that say where its *own markup* is: its
//! element without the nodes inside it, and with a *slot* wherever a run of them stands.
//!
//! ```text
//! <node TEXT="a"> <node TEXT="b"/> <node TEXT="c"/> <icon/> <node TEXT="d"/> </node>
//! |---- head ---||------------- run 0 ------------||- gap-||----- run 1 ---|| tail |
//! ```
//!
//! Here the own markup of `a` is `<node TEXT="a">•<icon/>•</node>`, spaces aside, with `•` for
//! [`SLOT`](super::SLOT). The space before each child is that child's *lead*, and moves with it.
//!
//! An edit appends new own markup to a buffer, whose offsets go on from the end of the source, and
//! points the node at that. So an edit swaps a few numbers, and so does its undo. A save copies
//! the spans in order, and whatever was not edited comes out as it went in.
//!
//! This file links the nodes and walks them. `scan` builds the tree, `own_markup` reads and stores
//! markup, `order` moves and numbers nodes, and `snapshot` writes the text back.

use super::node::{Markup, NodeId};
use std::cell::RefCell;
use std::ops::Range;
use std::sync::Arc;

/// Where a node stands in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub parent: NodeId,
    /// The sibling just before; `None` for the first child.
    pub after: Option<NodeId>,
    /// Which of the parent's slots the node is in.
    pub run: u32,
}

#[derive(Default)]
pub(super) struct NodeRecord {
    pub markup: Markup,
    pub parent: Option<NodeId>,
    pub first: Option<NodeId>,
    pub last: Option<NodeId>,
    pub previous: Option<NodeId>,
    pub next: Option<NodeId>,
    pub descendants: u32,
    pub run: u32,
}

/// A node whose offset is known: how many nodes come before it under its parent, at any depth.
#[derive(Clone, Copy)]
pub(super) struct Landmark {
    pub node: NodeId,
    pub offset: u32,
}

pub struct Tree {
    pub(super) source: Arc<String>,
    /// The markup of edits. It only grows, so older markup stays valid for undo.
    pub(super) added: String,
    pub(super) nodes: Vec<NodeRecord>,
    /// For each markup with more than one slot, what lies between its slots.
    pub(super) gaps: Vec<Vec<Range<u32>>>,
    /// The path to the node that was numbered last, from the top down.
    pub(super) landmarks: RefCell<Vec<Landmark>>,
}

impl Tree {
    pub(super) fn new(source: Arc<String>) -> Self {
        Self {
            source,
            added: String::new(),
            nodes: vec![NodeRecord::default()],
            gaps: Vec::new(),
            landmarks: RefCell::default(),
        }
    }

    pub fn source(&self) -> &Arc<String> {
        &self.source
    }

    /// How many nodes were ever made, attached or not.
    pub fn capacity(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn node(&self, id: NodeId) -> &NodeRecord {
        &self.nodes[id.index()]
    }

    pub(super) fn node_mut(&mut self, id: NodeId) -> &mut NodeRecord {
        &mut self.nodes[id.index()]
    }

    pub fn parent(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).parent
    }

    pub fn first_child(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).first
    }

    pub fn last_child(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).last
    }

    pub fn next_sibling(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).next
    }

    pub fn previous_sibling(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).previous
    }

    pub fn has_children(&self, id: NodeId) -> bool {
        self.node(id).first.is_some()
    }

    pub fn descendant_count(&self, id: NodeId) -> usize {
        self.node(id).descendants as usize
    }

    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(self.first_child(id), |&child| self.next_sibling(child))
    }

    /// From the parent upwards, without the document itself.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.lineage(id).skip(1)
    }

    /// The node and then its ancestors.
    pub fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(id), |&node| self.parent(node))
            .take_while(|&node| node != NodeId::DOCUMENT)
    }

    /// 0 for a top-level node.
    pub fn depth(&self, id: NodeId) -> usize {
        self.ancestors(id).count()
    }

    pub fn is_within(&self, id: NodeId, top: NodeId) -> bool {
        std::iter::successors(Some(id), |&node| self.parent(node)).any(|node| node == top)
    }

    pub fn is_attached(&self, id: NodeId) -> bool {
        self.is_within(id, NodeId::DOCUMENT)
    }

    /// The first node in document order after everything under `id`, staying under `top`.
    pub fn after_branch(&self, mut id: NodeId, top: NodeId) -> Option<NodeId> {
        while id != top {
            if let Some(next) = self.next_sibling(id) {
                return Some(next);
            }
            id = self.parent(id)?;
        }
        None
    }

    /// `top` and all under it in document order, each with its depth below `top`.
    pub fn walk(&self, top: NodeId) -> impl Iterator<Item = (NodeId, usize)> + '_ {
        std::iter::successors(Some((top, 0)), move |&(mut node, mut depth)| {
            if let Some(child) = self.first_child(node) {
                return Some((child, depth + 1));
            }
            while node != top {
                if let Some(next) = self.next_sibling(node) {
                    return Some((next, depth));
                }
                node = self.parent(node)?;
                depth -= 1;
            }
            None
        })
    }

    pub fn branch(&self, top: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.walk(top).map(|(node, _)| node)
    }

    /// Every attached node, in document order.
    pub fn all(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.branch(NodeId::DOCUMENT).skip(1)
    }

    pub fn place(&self, id: NodeId) -> Option<Place> {
        let node = self.node(id);
        Some(Place { parent: node.parent?, after: node.previous, run: node.run })
    }

    /// The place after `after` under `parent`, in the same slot as its neighbour.
    pub fn place_after(&self, parent: NodeId, after: Option<NodeId>) -> Place {
        let run = after.or(self.first_child(parent)).map_or(0, |node| self.node(node).run);
        Place { parent, after, run }
    }

    /// Makes two nodes neighbours. `None` stands for that end of the parent's children.
    pub(super) fn join(&mut self, parent: NodeId, left: Option<NodeId>, right: Option<NodeId>) {
        match left {
            Some(left) => self.node_mut(left).next = right,
            None => self.node_mut(parent).first = right,
        }
        match right {
            Some(right) => self.node_mut(right).previous = left,
            None => self.node_mut(parent).last = left,
        }
    }

    /// Makes a node that is not yet attached.
    pub fn create(&mut self, markup: Markup) -> NodeId {
        let id = NodeId::from_index(self.nodes.len());
        self.nodes.push(NodeRecord { markup, ..NodeRecord::default() });
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::reserved::SLOT;
    use crate::xml::testing::{scan, written};
    use proptest::prelude::*;
    use proptest::sample::Index;

    const MAP: &str = "<map><node a> <node b/> <node c/> <icon/>\n<node d/> </node></map>";

    fn example() -> (Tree, [NodeId; 4]) {
        let tree = scan(MAP).unwrap();
        let nodes: Vec<_> = tree.all().collect();
        (tree, nodes.try_into().unwrap())
    }

    #[test]
    fn own_markup_has_a_slot_for_each_run_of_children() {
        let (tree, [a, b, c, d]) = example();
        assert_eq!(tree.own(a), format!("<node a>{SLOT} <icon/>{SLOT} </node>"));
        assert_eq!(tree.own(d), "<node d/>");
        assert_eq!(tree.lead(d), "\n");
        assert_eq!([b, c, d].map(|node| tree.place(node).unwrap().run), [0, 0, 1]);
    }

    #[test]
    fn new_markup_goes_around_the_children_and_can_be_taken_back() {
        let (mut tree, [a, ..]) = example();
        let one_slot = tree.store("", &format!("<node z>{SLOT}</node>")).unwrap();
        let old = tree.replace_markup(a, one_slot);
        assert_eq!(written(&tree), "<map><node z> <node b/> <node c/>\n<node d/></node></map>");
        tree.replace_markup(a, old);
        assert_eq!(written(&tree), MAP);
    }

    #[test]
    fn a_moved_node_takes_its_lead_and_joins_the_run_of_its_neighbour() {
        let (mut tree, [a, b, _, d]) = example();
        tree.relocate(d, Some(tree.place_after(a, Some(b))));
        let moved = "<map><node a> <node b/>\n<node d/> <node c/> <icon/> </node></map>";
        assert_eq!(written(&tree), moved);
    }

    proptest! {
        #![proptest_config(crate::testing::config(256))]

        #[test]
        fn moves_keep_the_numbers_right_and_can_be_undone(
            moves in prop::collection::vec(any::<[Index; 3]>(), 1..12),
        ) {
            let text = format!("<map>{}</map>", "<node> <node/> <node></node> </node>".repeat(4));
            let mut tree = scan(&text).unwrap();
            let mut undo = Vec::new();
            for [moved, target, asked] in moves {
                let nodes: Vec<_> = tree.all().collect();
                let moved = *moved.get(&nodes);
                let target = *target.get(&nodes);
                if tree.is_within(target, moved) {
                    continue;
                }
                let place = tree.place_after(tree.parent(target).unwrap(), Some(target));
                undo.push((moved, tree.relocate(moved, Some(place))));

                let nodes: Vec<_> = tree.all().collect();
                let index = asked.index(nodes.len());
                prop_assert_eq!(tree.ordinal(nodes[index]), index + 1);
                for node in nodes {
                    prop_assert_eq!(tree.descendant_count(node), tree.branch(node).count() - 1);
                }
            }
            for (node, place) in undo.into_iter().rev() {
                tree.relocate(node, place);
            }
            prop_assert_eq!(written(&tree), text);
        }
    }
}
