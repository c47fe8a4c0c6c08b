//! Turns a tree back into text: spans of the source, with the edits spliced between them.

use super::encoding::Codec;
use super::node::{NodeId, NodeSet};
use super::reserved::SLOT;
use super::tree::Tree;
use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Source(Range<usize>),
    New(String),
}

/// The text of a tree at one moment. It is small, shares the source, and can cross threads.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub source: Arc<String>,
    pub pieces: Vec<Piece>,
    pub codec: Codec,
}

/// Own markup to write in place of a node's.
pub struct Override {
    pub own: String,
    pub with_children: bool,
}

impl Snapshot {
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().map(|piece| match piece {
            Piece::Source(span) => &self.source[span.clone()],
            Piece::New(text) => text,
        })
    }

    pub fn chunks(&self) -> impl Iterator<Item = Cow<'_, [u8]>> {
        self.texts().map(|text| self.codec.encode(text))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.chunks().collect::<Vec<_>>().concat()
    }

    fn push_new(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::New(last)) => last.push_str(text),
            _ => self.pieces.push(Piece::New(text.to_owned())),
        }
    }

    fn push_span(&mut self, tree: &Tree, span: Range<u32>) {
        let start = span.start as usize;
        let end = span.end as usize;
        if start == end {
            return;
        }
        if end > self.source.len() {
            self.push_new(tree.slice(span));
            return;
        }
        match self.pieces.last_mut() {
            Some(Piece::Source(last)) if last.end == start => last.end = end,
            _ => self.pieces.push(Piece::Source(start..end)),
        }
    }
}

struct SnapshotWriter<'a> {
    tree: &'a Tree,
    overrides: &'a HashMap<NodeId, Override>,
    /// The keys of `overrides`, which are quicker to look up here.
    overridden: NodeSet,
    out: Snapshot,
}

impl SnapshotWriter<'_> {
    /// Writes segments of a node's own markup: 0 is its head, and one follows each slot.
    fn write(&mut self, id: NodeId, segments: Range<usize>) {
        if self.overridden.contains(id) {
            let own = self.overrides[&id].own.split(SLOT).take(segments.end).skip(segments.start);
            for text in own {
                self.out.push_new(text);
            }
            return;
        }
        let markup = self.tree.markup(id);
        let gaps = self.tree.gaps(markup);
        for index in segments.start..segments.end.min(gaps.len() + 2) {
            let span = match index {
                0 => markup.head(),
                _ => gaps.get(index - 1).cloned().unwrap_or(markup.tail()),
            };
            self.out.push_span(self.tree, span);
        }
    }

    fn first_child(&self, id: NodeId) -> Option<NodeId> {
        let is_left_out = self.overridden.contains(id) && !self.overrides[&id].with_children;
        if is_left_out { None } else { self.tree.first_child(id) }
    }
}

/// A node whose children are being written.
struct UnfinishedNode {
    id: NodeId,
    segments_written: usize,
}

impl Tree {
    /// The text of `top` and all under it, without the white space before it.
    pub fn snapshot(
        &self,
        top: NodeId,
        overrides: &HashMap<NodeId, Override>,
        codec: Codec,
    ) -> Snapshot {
        let out = Snapshot { source: self.source.clone(), pieces: Vec::new(), codec };
        let overridden = overrides.keys().copied().collect();
        let mut writer = SnapshotWriter { tree: self, overrides, overridden, out };
        let mut open = vec![UnfinishedNode { id: top, segments_written: 0 }];
        let mut next = writer.first_child(top);
        while let Some(parent) = open.last_mut() {
            let Some(child) = next else {
                writer.write(parent.id, parent.segments_written..usize::MAX);
                next = self.next_sibling(parent.id);
                open.pop();
                continue;
            };
            let node = self.node(child);
            // An edit may have left the parent fewer slots, and then the last one takes the rest.
            let last_run = self.gaps(self.markup(parent.id)).len();
            let segments_due = last_run.min(node.run as usize) + 1;
            if parent.segments_written < segments_due {
                writer.write(parent.id, parent.segments_written..segments_due);
                parent.segments_written = segments_due;
            }
            writer.out.push_span(self, node.markup.lead..node.markup.start);
            open.push(UnfinishedNode { id: child, segments_written: 0 });
            next = writer.first_child(child);
        }
        writer.out
    }
}
