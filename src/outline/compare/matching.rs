//! Which node of one document is which of another: by ID where IDs are sound, else by content
//! and place.

use crate::outline::{Document, NodeId, Roots};
use crate::text;
use crate::xml::NodeSet;
use std::collections::{HashMap, VecDeque};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// What is inside an unlocked branch is never matched: it is ciphertext on disk.
pub struct Matching {
    to_new: Vec<Option<NodeId>>,
    to_old: Vec<Option<NodeId>>,
}

impl Document {
    /// The nodes that the file holds as nodes, in document order.
    pub fn stored_nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(self.first_child(NodeId::DOCUMENT), |&node| {
            self.stored_children(node).next().or_else(|| self.after_branch(node, NodeId::DOCUMENT))
        })
    }

    pub(in crate::outline) fn stored_children(
        &self,
        parent: NodeId,
    ) -> impl Iterator<Item = NodeId> + '_ {
        self.children(parent).take_while(move |_| !self.is_unlocked(parent))
    }
}

impl Matching {
    pub fn of(old: &Document, new: &Document) -> Self {
        let mut matching =
            Self { to_new: vec![None; old.capacity()], to_old: vec![None; new.capacity()] };
        matching.pair(NodeId::DOCUMENT, NodeId::DOCUMENT);
        let [old_ids, new_ids] = [old, new].map(|document| {
            unique(
                document
                    .stored_nodes()
                    .filter_map(|node| Some((xxh3_64(document.brief(node).id?.as_bytes()), node))),
            )
        });
        let shared = common(&old_ids, &new_ids).map(|(old, new)| matching.pair(old, new)).count();
        // Two documents with no ID in common, as after a conversion, say nothing by their IDs.
        let [old_named, new_named] = [old_ids, new_ids].map(|ids| {
            ids.into_iter().map(|(_, node)| node).filter(|_| shared > 0).collect::<NodeSet>()
        });
        let is_single = |document: &Document| {
            document.abilities().roots != Roots::Any && document.roots().nth(1).is_none()
        };
        if let Some((from, to)) =
            old.roots().zip(new.roots()).next().filter(|_| is_single(old) && is_single(new))
        {
            matching.pair(from, to);
        }
        let old_left: Vec<_> =
            old.stored_nodes().filter(|&node| matching.new_of(node).is_none()).collect();
        let new_left: Vec<_> =
            new.stored_nodes().filter(|&node| matching.old_of(node).is_none()).collect();
        let all_named = old_left.iter().all(|&node| old_named.contains(node))
            && new_left.iter().all(|&node| new_named.contains(node));
        if !(old_left.is_empty() || new_left.is_empty() || all_named) {
            let (old, new) =
                (Side::new(old, old_left, old_named), Side::new(new, new_left, new_named));
            Guesser { old, new, matching: &mut matching }.run();
        }
        matching
    }

    pub fn new_of(&self, old: NodeId) -> Option<NodeId> {
        *self.to_new.get(old.index())?
    }

    pub fn old_of(&self, new: NodeId) -> Option<NodeId> {
        *self.to_old.get(new.index())?
    }

    fn pair(&mut self, old: NodeId, new: NodeId) {
        if self.new_of(old).is_none() && self.old_of(new).is_none() {
            (self.to_new[old.index()], self.to_old[new.index()]) = (Some(new), Some(old));
        }
    }

    /// Whether a node of the new document has another parent than it had.
    pub fn is_reparented(&self, old: &Document, new: &Document, node: NodeId) -> bool {
        self.old_of(node).is_some_and(|was| {
            old.parent(was) != new.parent(node).and_then(|parent| self.old_of(parent))
        })
    }

    /// The fewest nodes of the new document whose moves among siblings explain its order.
    pub fn reordered(&self, old: &Document, new: &Document) -> NodeSet {
        let mut ranks = vec![0; old.capacity()];
        old.stored_nodes().enumerate().for_each(|(rank, node)| ranks[node.index()] = rank);
        let mut moved = NodeSet::default();
        for parent in [NodeId::DOCUMENT].into_iter().chain(new.stored_nodes()) {
            let stayed =
                new.stored_children(parent).filter(|&node| !self.is_reparented(old, new, node));
            let stayed: Vec<_> =
                stayed.filter_map(|node| Some((ranks[self.old_of(node)?.index()], node))).collect();
            if !stayed.is_sorted() {
                let in_order = longest_rising(&stayed);
                for (index, &(_, node)) in stayed.iter().enumerate() {
                    if in_order.binary_search(&index).is_err() {
                        moved.insert(node);
                    }
                }
            }
        }
        moved
    }
}

/// The nodes whose hash no other has, sorted by it. At a million nodes this beats a hash table.
fn unique(hashed: impl Iterator<Item = (u64, NodeId)>) -> Vec<(u64, NodeId)> {
    let mut hashed: Vec<_> = hashed.collect();
    hashed.sort_unstable_by_key(|&(hash, _)| hash);
    hashed.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() == 1).map(|run| run[0]).collect()
}

/// The pairs that have one hash in two results of [`unique`].
fn common(old: &[(u64, NodeId)], new: &[(u64, NodeId)]) -> impl Iterator<Item = (NodeId, NodeId)> {
    let mut new = new.iter().peekable();
    old.iter().filter_map(move |&(hash, was)| {
        while new.next_if(|other| other.0 < hash).is_some() {}
        new.next_if(|other| other.0 == hash).map(|&(_, node)| (was, node))
    })
}

/// The indices of a longest rising subsequence.
fn longest_rising<T: Ord>(values: &[T]) -> Vec<usize> {
    let (mut tails, mut before) = (Vec::<usize>::new(), vec![None; values.len()]);
    for (index, value) in values.iter().enumerate() {
        let length = tails.partition_point(|&tail| values[tail] < *value);
        before[index] = length.checked_sub(1).map(|shorter| tails[shorter]);
        match tails.get_mut(length) {
            Some(tail) => *tail = index,
            None => tails.push(index),
        }
    }
    let mut indices: Vec<_> =
        std::iter::successors(tails.last().copied(), |&index| before[index]).collect();
    indices.reverse();
    indices
}

/// Hashes of a node, from the most telling to the least: its branch, all it says, its text.
type Marks = [u64; 3];

/// The nodes of one document that IDs did not match.
struct Side<'a> {
    document: &'a Document,
    left: Vec<NodeId>,
    named: NodeSet,
    marks: Vec<Marks>,
}

impl<'a> Side<'a> {
    fn new(document: &'a Document, left: Vec<NodeId>, named: NodeSet) -> Self {
        let mut marks = vec![Marks::default(); document.capacity()];
        for &node in left.iter().rev() {
            let content = document.content(node);
            let text = xxh3_64(content.text.plain().as_bytes());
            let rest = content
                .note
                .iter()
                .chain(&content.details)
                .map(|body| body.plain())
                .chain(content.link);
            let said = rest.fold(text, |hash, words| xxh3_64_with_seed(words.as_bytes(), hash));
            let children = document.stored_children(node).map(|child| marks[child.index()][0]);
            marks[node.index()] = [
                children.fold(said, |hash, child| xxh3_64_with_seed(&child.to_le_bytes(), hash)),
                said,
                text,
            ];
        }
        Self { document, left, named, marks }
    }

    fn mark(&self, node: NodeId, level: usize) -> u64 {
        self.marks[node.index()][level]
    }
}

struct Guesser<'a> {
    old: Side<'a>,
    new: Side<'a>,
    matching: &'a mut Matching,
}

impl Guesser<'_> {
    fn run(&mut self) {
        self.descend(Self::pair_alike);
        for level in [0, 2] {
            self.pair_unique(level);
        }
        self.pair_parents();
        self.descend(|guesser, old, new| {
            guesser.pair_alike(old, new);
            guesser.pair_in_place(old, new);
        });
    }

    /// Two nodes with sound IDs that differ are different nodes, whatever they say.
    fn pair(&mut self, old: NodeId, new: NodeId) {
        if !(self.old.named.contains(old) && self.new.named.contains(new)) {
            self.matching.pair(old, new);
        }
    }

    /// Calls `step` with each pair of parents, from the top down.
    fn descend(&mut self, step: impl Fn(&mut Self, NodeId, NodeId)) {
        let document = self.new.document;
        for new in [NodeId::DOCUMENT].into_iter().chain(document.stored_nodes()) {
            let has_left =
                document.stored_children(new).any(|child| self.matching.old_of(child).is_none());
            if let Some(old) = self.matching.old_of(new).filter(|_| has_left) {
                step(self, old, new);
            }
        }
    }

    fn pair_alike(&mut self, old: NodeId, new: NodeId) {
        let (old_document, new_document) = (self.old.document, self.new.document);
        for level in 0..3 {
            let mut waiting: HashMap<u64, VecDeque<NodeId>> = HashMap::new();
            for child in old_document
                .stored_children(old)
                .filter(|&child| self.matching.new_of(child).is_none())
            {
                waiting.entry(self.old.mark(child, level)).or_default().push_back(child);
            }
            for child in new_document.stored_children(new) {
                let alike = waiting
                    .get_mut(&self.new.mark(child, level))
                    .filter(|_| self.matching.old_of(child).is_none());
                if let Some(alike) = alike.and_then(VecDeque::pop_front) {
                    self.pair(alike, child);
                }
            }
        }
    }

    /// What is like nothing else on either side has moved.
    fn pair_unique(&mut self, level: usize) {
        let old = self.old.left.iter().filter(|&&node| self.matching.new_of(node).is_none());
        let old = unique(old.map(|&node| (self.old.mark(node, level), node)));
        let new = self.new.left.iter().filter(|&&node| self.matching.old_of(node).is_none());
        let new = unique(new.map(|&node| (self.new.mark(node, level), node)));
        common(&old, &new).for_each(|(was, node)| self.pair(was, node));
    }

    /// A node that has the children of one that is gone is that node, renamed.
    fn pair_parents(&mut self) {
        for index in (0..self.new.left.len()).rev() {
            let node = self.new.left[index];
            let was = self
                .new
                .document
                .stored_children(node)
                .find_map(|child| self.old.document.parent(self.matching.old_of(child)?));
            was.into_iter().for_each(|was| self.pair(was, node));
        }
    }

    /// What is left between the same two neighbours was edited.
    fn pair_in_place(&mut self, old: NodeId, new: NodeId) {
        let (old_document, new_document, matching) =
            (self.old.document, self.new.document, &*self.matching);
        let mut gaps: HashMap<Option<NodeId>, [Vec<NodeId>; 2]> = HashMap::new();
        let mut anchor = None;
        for child in old_document.stored_children(old) {
            match matching.new_of(child) {
                Some(now) if new_document.parent(now) == Some(new) => anchor = Some(now),
                Some(_) => {}
                None => gaps.entry(anchor).or_default()[0].push(child),
            }
        }
        anchor = None;
        for child in new_document.stored_children(new) {
            match matching.old_of(child) {
                Some(was) if old_document.parent(was) == Some(old) => anchor = Some(child),
                Some(_) => {}
                None => gaps.entry(anchor).or_default()[1].push(child),
            }
        }
        for [gone, come] in
            gaps.into_values().filter(|[gone, come]| !gone.is_empty() && !come.is_empty())
        {
            let texts = |document: &Document, nodes: &[NodeId]| {
                nodes.iter().map(|&node| document.content(node).text.plain()).collect::<Vec<_>>()
            };
            let (before, after) = (texts(old_document, &gone), texts(new_document, &come));
            let origins =
                text::align_lines(&before, &after.iter().map(String::as_str).collect::<Vec<_>>());
            for (origin, node) in origins.into_iter().zip(come) {
                origin.into_iter().for_each(|origin| self.pair(gone[origin], node));
            }
        }
    }
}
