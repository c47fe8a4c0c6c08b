//! An arena of the elements that nest as a tree, over the text they were read from.
//!
//! A node's *own markup* is its element without the nodes inside it; a [`SLOT`] stands wherever
//! a run of them is. It is held as spans: into the source while untouched, and into an
//! append-only buffer once edited. So an edit swaps a few numbers, and so does its undo.

use std::borrow::Cow;
use std::cell::RefCell;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::Arc;

/// Stands for a run of child nodes. It is reserved, so no decoded file holds it.
pub const SLOT: char = '\u{10FEFF}';

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    /// The whole file, whose children are the top-level nodes.
    pub const DOCUMENT: Self = Self(NonZeroU32::MIN);

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Where a node's own markup lies: white space, head, then any gaps between runs, then tail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Markup {
    pub(super) lead: u32,
    pub(super) start: u32,
    pub(super) head_end: u32,
    pub(super) tail_start: u32,
    pub(super) end: u32,
    /// One more than an index into [`Tree::gaps`].
    pub(super) gaps: Option<NonZeroU32>,
}

impl Markup {
    pub fn has_slot(&self) -> bool {
        self.tail_start != self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub parent: NodeId,
    /// The sibling just before; `None` for the first child.
    pub after: Option<NodeId>,
    /// Which of the parent's slots the node is in.
    pub run: u32,
}

#[derive(Default)]
pub(super) struct Node {
    pub markup: Markup,
    pub parent: Option<NodeId>,
    pub first: Option<NodeId>,
    pub last: Option<NodeId>,
    pub previous: Option<NodeId>,
    pub next: Option<NodeId>,
    pub descendants: u32,
    pub run: u32,
}

pub struct Tree {
    pub(super) source: Arc<String>,
    added: String,
    pub(super) nodes: Vec<Node>,
    gaps: Vec<Vec<Range<u32>>>,
    /// For each depth, a node whose count of preceding nodes under its parent is known.
    landmarks: RefCell<Vec<(NodeId, u32)>>,
}

impl Tree {
    pub(super) fn new(source: Arc<String>) -> Self {
        let (nodes, landmarks) = (vec![Node::default()], RefCell::default());
        Self { source, added: String::new(), nodes, gaps: Vec::new(), landmarks }
    }

    pub fn source(&self) -> &Arc<String> {
        &self.source
    }

    /// How many nodes were ever made, attached or not.
    pub fn capacity(&self) -> usize {
        self.nodes.len()
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub(super) fn node_mut(&mut self, id: NodeId) -> &mut Node {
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
                (node, depth) = (self.parent(node)?, depth - 1);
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

    /// The node's number in document order, from 1. Near the last node asked for, or near either
    /// end of its siblings, this takes a few steps however many siblings there are.
    pub fn ordinal(&self, id: NodeId) -> usize {
        self.ordinal_within(id, usize::MAX).unwrap_or(0)
    }

    fn ordinal_within(&self, id: NodeId, steps: usize) -> Option<usize> {
        let mut path: Vec<_> = self.lineage(id).collect();
        path.reverse();
        let known = self.landmarks.take();
        let offset = |(depth, node)| Some((node, self.offset(node, known.get(depth), steps)?));
        let found: Vec<_> = path.into_iter().enumerate().map(offset).collect::<Option<_>>()?;
        let ordinal = found.iter().map(|&(_, offset)| offset as usize + 1).sum();
        self.landmarks.replace(found);
        Some(ordinal)
    }

    /// Walks both ways from `id` until it meets an end of the siblings or the landmark.
    fn offset(&self, id: NodeId, landmark: Option<&(NodeId, u32)>, steps: usize) -> Option<u32> {
        let size = |node| self.node(node).descendants + 1;
        let known = |node| landmark.filter(|(mark, _)| *mark == node).map(|&(_, offset)| offset);
        let (mut back, mut before, mut ahead, mut from_here) = (id, 0, id, 0);
        for _ in 0..steps {
            if let Some(offset) = known(back) {
                return Some(offset + before);
            }
            if let Some(offset) = known(ahead) {
                return Some(offset - from_here);
            }
            let Some(previous) = self.previous_sibling(back) else { return Some(before) };
            (back, before) = (previous, before + size(previous));
            from_here += size(ahead);
            match self.next_sibling(ahead) {
                Some(next) => ahead = next,
                None => return Some(self.node(self.parent(id)?).descendants - from_here),
            }
        }
        None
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

    /// Moves a node, or with `None` detaches it. Returns where it was.
    pub fn relocate(&mut self, id: NodeId, to: Option<Place>) -> Option<Place> {
        let (from, size) = (self.place(id), self.node(id).descendants + 1);
        if let Some(place) = from {
            self.keep_landmarks_before(place);
            let next = self.next_sibling(id);
            self.join(place.parent, place.after, next);
            self.resize(place.parent, |count| count - size);
        }
        let node = self.node_mut(id);
        (node.parent, node.previous, node.next) = (to.map(|place| place.parent), None, None);
        if let Some(place) = to {
            self.keep_landmarks_before(place);
            let first = self.first_child(place.parent);
            let next = place.after.map_or(first, |after| self.next_sibling(after));
            self.join(place.parent, place.after, Some(id));
            self.join(place.parent, Some(id), next);
            self.node_mut(id).run = place.run;
            self.resize(place.parent, |count| count + size);
        }
        from
    }

    /// Only counts of what precedes a change survive it.
    fn keep_landmarks_before(&self, place: Place) {
        if !self.landmarks.borrow().is_empty() {
            self.ordinal_within(place.after.unwrap_or(place.parent), 64);
        }
    }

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

    fn resize(&mut self, from: NodeId, change: impl Fn(u32) -> u32) {
        let mut next = Some(from);
        while let Some(id) = next {
            let node = self.node_mut(id);
            node.descendants = change(node.descendants);
            next = node.parent;
        }
    }

    /// Makes a node that is not yet attached.
    pub fn create(&mut self, markup: Markup) -> NodeId {
        let id = NodeId(NonZeroU32::MIN.saturating_add(self.nodes.len() as u32));
        self.nodes.push(Node { markup, ..Node::default() });
        id
    }

    pub fn markup(&self, id: NodeId) -> Markup {
        self.node(id).markup
    }

    pub fn replace_markup(&mut self, id: NodeId, markup: Markup) -> Markup {
        std::mem::replace(&mut self.node_mut(id).markup, markup)
    }

    /// Stores new own markup with the white space before it. `None` once offsets run out.
    pub fn store(&mut self, lead: &str, own: &str) -> Option<Markup> {
        let mut at = u32::try_from(self.source.len() + self.added.len()).ok()?;
        at.checked_add(u32::try_from(lead.len() + own.len()).ok()?)?;
        let mut append = |text: &str| {
            self.added.push_str(text);
            at += text.len() as u32;
            at - text.len() as u32..at
        };
        let lead = append(lead);
        let mut segments: Vec<_> = own.split(SLOT).map(append).collect();
        let head = segments.remove(0);
        let tail = segments.pop().unwrap_or(head.end..head.end);
        let mut markup = Markup {
            lead: lead.start,
            start: head.start,
            head_end: head.end,
            tail_start: tail.start,
            end: tail.end,
            gaps: None,
        };
        segments.into_iter().for_each(|gap| self.push_gap(&mut markup, gap));
        Some(markup)
    }

    pub(super) fn push_gap(&mut self, markup: &mut Markup, gap: Range<u32>) {
        let list = *markup.gaps.get_or_insert_with(|| {
            self.gaps.push(Vec::new());
            NonZeroU32::MIN.saturating_add(self.gaps.len() as u32 - 1)
        });
        self.gaps[list.get() as usize - 1].push(gap);
    }

    pub(super) fn gaps(&self, markup: Markup) -> &[Range<u32>] {
        markup.gaps.map_or(&[], |list| &self.gaps[list.get() as usize - 1])
    }

    pub(super) fn slice(&self, span: Range<u32>) -> &str {
        let (start, end) = (span.start as usize, span.end as usize);
        match start.checked_sub(self.source.len()) {
            Some(start) => &self.added[start..end - self.source.len()],
            None => &self.source[start..end],
        }
    }

    /// The white space before the node.
    pub fn lead(&self, id: NodeId) -> &str {
        let markup = self.markup(id);
        self.slice(markup.lead..markup.start)
    }

    /// Own markup up to the first child, which is enough to read the start tag.
    pub fn head(&self, id: NodeId) -> &str {
        let markup = self.markup(id);
        self.slice(markup.start..markup.head_end)
    }

    pub fn own(&self, id: NodeId) -> Cow<'_, str> {
        self.spell(self.markup(id))
    }

    /// Cheaper than looking in [`Self::own`], which may have to be put together.
    pub fn own_contains(&self, id: NodeId, needle: &str) -> bool {
        let markup = self.markup(id);
        let ends = [markup.start..markup.head_end, markup.tail_start..markup.end];
        ends.iter().chain(self.gaps(markup)).any(|span| self.slice(span.clone()).contains(needle))
    }

    pub fn spell(&self, markup: Markup) -> Cow<'_, str> {
        let head = self.slice(markup.start..markup.head_end);
        if !markup.has_slot() {
            return head.into();
        }
        let mut own = String::with_capacity(head.len() + 32);
        own.push_str(head);
        for span in self.gaps(markup).iter().cloned().chain(Some(markup.tail_start..markup.end)) {
            own.push(SLOT);
            own.push_str(self.slice(span));
        }
        own.into()
    }

    /// Where an untouched node's head is in the source, if only an end tag follows its children.
    pub fn source_head(&self, id: NodeId) -> Option<Range<usize>> {
        let markup = self.markup(id);
        let is_simple = markup.end as usize <= self.source.len()
            && markup.gaps.is_none()
            && !self
                .slice(markup.tail_start..markup.end)
                .trim_start()
                .get(1..)
                .is_some_and(|rest| rest.contains('<'));
        is_simple.then_some(markup.start as usize..markup.head_end as usize)
    }

    /// The nodes whose own markup holds these offsets of the source. Only for a tree not yet edited.
    pub fn nodes_at(&self, offsets: &[usize]) -> Vec<NodeId> {
        let owner = |at: usize| {
            let count = self.nodes.partition_point(|node| node.markup.start as usize <= at);
            let last_started = NodeId(NonZeroU32::new(count as u32)?);
            self.lineage(last_started).find(|&node| at < self.markup(node).end as usize)
        };
        let mut nodes: Vec<_> = offsets.iter().copied().filter_map(owner).collect();
        nodes.sort();
        nodes.dedup();
        nodes
    }

    /// Where a node starts in the source; meaningful only while it is untouched.
    pub fn source_offset(&self, id: NodeId) -> usize {
        (self.markup(id).start as usize).min(self.source.len())
    }
}

/// A set of nodes, at one bit each.
#[derive(Clone, Debug, Default)]
pub struct NodeSet(Vec<u64>);

impl NodeSet {
    /// Returns whether the node is new to the set.
    pub fn insert(&mut self, id: NodeId) -> bool {
        let (word, is_new) = (id.index() / 64, !self.contains(id));
        if word >= self.0.len() {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (id.index() % 64);
        is_new
    }

    pub fn contains(&self, id: NodeId) -> bool {
        self.0.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }
}

impl Extend<NodeId> for NodeSet {
    fn extend<I: IntoIterator<Item = NodeId>>(&mut self, nodes: I) {
        for node in nodes {
            self.insert(node);
        }
    }
}

impl FromIterator<NodeId> for NodeSet {
    fn from_iter<I: IntoIterator<Item = NodeId>>(nodes: I) -> Self {
        let mut set = Self::default();
        set.extend(nodes);
        set
    }
}
