//! Document order: moving nodes, and numbering them without counting from the top.
//!
//! A node's number follows from the *offset* of each node on the path to it: how many nodes come
//! before that one under its parent. The offsets of the last path are kept as landmarks, so the
//! number of a neighbour takes a step or two even among a million siblings.

use super::node::NodeId;
use super::tree::{Landmark, Place, Tree};

/// How far a move walks to save the landmarks, before it gives them up.
const STEPS_TO_KEEP_LANDMARKS: usize = 64;

impl Tree {
    /// Moves a node, or with `None` detaches it. Returns where it was.
    pub fn relocate(&mut self, id: NodeId, to: Option<Place>) -> Option<Place> {
        let from = self.place(id);
        if let Some(place) = from {
            self.detach(id, place);
        }
        if let Some(place) = to {
            self.attach(id, place);
        }
        from
    }

    fn detach(&mut self, id: NodeId, place: Place) {
        self.keep_landmarks_before(place);
        self.join(place.parent, place.after, self.next_sibling(id));
        let size = self.branch_size(id);
        self.change_descendant_counts(place.parent, |count| count - size);
        let node = self.node_mut(id);
        node.parent = None;
        node.previous = None;
        node.next = None;
    }

    fn attach(&mut self, id: NodeId, place: Place) {
        self.keep_landmarks_before(place);
        let next = match place.after {
            Some(after) => self.next_sibling(after),
            None => self.first_child(place.parent),
        };
        self.join(place.parent, place.after, Some(id));
        self.join(place.parent, Some(id), next);
        let node = self.node_mut(id);
        node.parent = Some(place.parent);
        node.run = place.run;
        let size = self.branch_size(id);
        self.change_descendant_counts(place.parent, |count| count + size);
    }

    fn branch_size(&self, id: NodeId) -> u32 {
        self.node(id).descendants + 1
    }

    fn change_descendant_counts(&mut self, from: NodeId, change: impl Fn(u32) -> u32) {
        let mut next = Some(from);
        while let Some(id) = next {
            let node = self.node_mut(id);
            node.descendants = change(node.descendants);
            next = node.parent;
        }
    }

    /// Only the offsets of what precedes a change survive it.
    fn keep_landmarks_before(&self, place: Place) {
        if !self.landmarks.borrow().is_empty() {
            self.ordinal_within(place.after.unwrap_or(place.parent), STEPS_TO_KEEP_LANDMARKS);
        }
    }

    /// The node's number in document order, from 1. Near the last node asked for, or near either
    /// end of its siblings, this takes a few steps however many siblings there are.
    pub fn ordinal(&self, id: NodeId) -> usize {
        self.ordinal_within(id, usize::MAX).unwrap_or(0)
    }

    /// Moves the landmarks to the path to `id`, or drops them if that takes too many steps.
    fn ordinal_within(&self, id: NodeId, steps: usize) -> Option<usize> {
        let path: Vec<_> = self.lineage(id).collect();
        let known = self.landmarks.take();
        let mut found = Vec::with_capacity(path.len());
        for (depth, &node) in path.iter().rev().enumerate() {
            let offset = self.offset(node, known.get(depth), steps)?;
            found.push(Landmark { node, offset });
        }
        let ordinal = found.iter().map(|landmark| landmark.offset as usize + 1).sum();
        self.landmarks.replace(found);
        Some(ordinal)
    }

    /// Walks both ways from `id` until it meets an end of the siblings or the landmark.
    fn offset(&self, id: NodeId, landmark: Option<&Landmark>, steps: usize) -> Option<u32> {
        let mut behind = id;
        let mut passed_behind = 0;
        let mut ahead = id;
        let mut passed_ahead = 0;
        for _ in 0..steps {
            match landmark {
                Some(known) if known.node == behind => return Some(known.offset + passed_behind),
                Some(known) if known.node == ahead => return Some(known.offset - passed_ahead),
                _ => {}
            }
            let Some(previous) = self.previous_sibling(behind) else { return Some(passed_behind) };
            behind = previous;
            passed_behind += self.branch_size(previous);

            passed_ahead += self.branch_size(ahead);
            let Some(next) = self.next_sibling(ahead) else {
                return Some(self.node(self.parent(id)?).descendants - passed_ahead);
            };
            ahead = next;
        }
        None
    }
}
