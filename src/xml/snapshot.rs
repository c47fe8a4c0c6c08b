//! Turns a tree back into text: spans of the source, with the edits spliced between them.

use super::{Codec, NodeId, NodeSet, SLOT, Tree};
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
        let (start, end) = (span.start as usize, span.end as usize);
        match self.pieces.last_mut() {
            _ if start == end => {}
            _ if end > self.source.len() => self.push_new(tree.slice(span)),
            Some(Piece::Source(last)) if last.end == start => last.end = end,
            _ => self.pieces.push(Piece::Source(start..end)),
        }
    }
}

struct Writer<'a> {
    tree: &'a Tree,
    overrides: &'a HashMap<NodeId, Override>,
    overridden: NodeSet,
    out: Snapshot,
}

impl Writer<'_> {
    /// Writes segments of a node's own markup: 0 is its head, and one follows each slot.
    fn write(&mut self, id: NodeId, segments: Range<usize>) {
        if self.overridden.contains(id) {
            let own = self.overrides[&id].own.split(SLOT).take(segments.end).skip(segments.start);
            return own.for_each(|text| self.out.push_new(text));
        }
        let markup = self.tree.markup(id);
        let gaps = self.tree.gaps(markup);
        for index in segments.start..segments.end.min(gaps.len() + 2) {
            let span = match index.checked_sub(1).map(|gap| gaps.get(gap)) {
                None => markup.start..markup.head_end,
                Some(Some(gap)) => gap.clone(),
                Some(None) => markup.tail_start..markup.end,
            };
            self.out.push_span(self.tree, span);
        }
    }

    fn first_child(&self, id: NodeId) -> Option<NodeId> {
        let is_left_out = self.overridden.contains(id) && !self.overrides[&id].with_children;
        self.tree.first_child(id).filter(|_| !is_left_out)
    }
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
        let mut writer = Writer { tree: self, overrides, overridden, out };
        // Each open node, with how many of its segments are written.
        let mut open = vec![(top, 0)];
        let mut next = writer.first_child(top);
        while let Some(&mut (parent, ref mut written)) = open.last_mut() {
            let Some(child) = next else {
                writer.write(parent, *written..usize::MAX);
                open.pop();
                next = self.next_sibling(parent);
                continue;
            };
            let node = &self.nodes[child.index()];
            let due = (node.run as usize).min(self.gaps(self.markup(parent)).len()) + 1;
            if *written < due {
                writer.write(parent, *written..due);
                *written = due;
            }
            writer.out.push_span(self, node.markup.lead..node.markup.start);
            open.push((child, 0));
            next = writer.first_child(child);
        }
        writer.out
    }
}
