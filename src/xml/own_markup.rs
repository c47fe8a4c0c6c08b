//! Reads and stores the own markup of nodes, which `tree` explains.

use super::node::{Markup, NodeId};
use super::reserved::SLOT;
use super::tree::Tree;
use std::borrow::Cow;
use std::num::NonZeroU32;
use std::ops::Range;

impl Tree {
    pub fn markup(&self, id: NodeId) -> Markup {
        self.node(id).markup
    }

    pub fn replace_markup(&mut self, id: NodeId, markup: Markup) -> Markup {
        std::mem::replace(&mut self.node_mut(id).markup, markup)
    }

    /// Stores new own markup with the white space before it. `None` once offsets run out.
    pub fn store(&mut self, lead: &str, own: &str) -> Option<Markup> {
        u32::try_from(self.source.len() + self.added.len() + lead.len() + own.len()).ok()?;
        let lead = self.append(lead);
        let mut gaps: Vec<_> = own.split(SLOT).map(|segment| self.append(segment)).collect();
        let head = gaps.remove(0);
        let tail = gaps.pop().unwrap_or(head.end..head.end);
        let mut markup = Markup {
            lead: lead.start,
            start: head.start,
            head_end: head.end,
            tail_start: tail.start,
            end: tail.end,
            gaps: None,
        };
        for gap in gaps {
            self.push_gap(&mut markup, gap);
        }
        Some(markup)
    }

    fn append(&mut self, text: &str) -> Range<u32> {
        let start = self.source.len() + self.added.len();
        self.added.push_str(text);
        start as u32..(start + text.len()) as u32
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
        let start = span.start as usize;
        let end = span.end as usize;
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
        self.slice(self.markup(id).head())
    }

    pub fn own(&self, id: NodeId) -> Cow<'_, str> {
        self.spell(self.markup(id))
    }

    /// The bytes of [`Self::own`], without its slots.
    pub fn own_length(&self, id: NodeId) -> usize {
        self.length(self.markup(id))
    }

    fn length(&self, markup: Markup) -> usize {
        let ends = [markup.head(), markup.tail()];
        ends.iter().chain(self.gaps(markup)).map(Range::len).sum()
    }

    /// Cheaper than looking in [`Self::own`], which may have to be put together.
    pub fn own_contains(&self, id: NodeId, needle: &str) -> bool {
        let markup = self.markup(id);
        let ends = [markup.head(), markup.tail()];
        ends.iter().chain(self.gaps(markup)).any(|span| self.slice(span.clone()).contains(needle))
    }

    /// The text of some own markup, with its slots.
    pub fn spell(&self, markup: Markup) -> Cow<'_, str> {
        let head = self.slice(markup.head());
        if !markup.has_slot() {
            return head.into();
        }
        let slots = self.gaps(markup).len() + 1;
        let mut own = String::with_capacity(self.length(markup) + slots * SLOT.len_utf8());
        own.push_str(head);
        for span in self.gaps(markup).iter().cloned().chain(Some(markup.tail())) {
            own.push(SLOT);
            own.push_str(self.slice(span));
        }
        own.into()
    }

    /// Where an untouched node's head is in the source, if only an end tag follows its children.
    pub fn source_head(&self, id: NodeId) -> Option<Range<usize>> {
        let markup = self.markup(id);
        if markup.end as usize > self.source.len() || markup.gaps.is_some() {
            return None;
        }
        let tail = self.slice(markup.tail()).trim_start();
        if tail.get(1..).is_some_and(|rest| rest.contains('<')) {
            return None;
        }
        Some(markup.start as usize..markup.head_end as usize)
    }

    /// The nodes whose own markup holds these offsets of the source. Only for a tree not yet edited.
    pub fn nodes_at(&self, offsets: &[usize]) -> Vec<NodeId> {
        let owner = |at: usize| {
            let count = self.nodes.partition_point(|node| node.markup.start as usize <= at);
            let last_started = NodeId::from_index(count.checked_sub(1)?);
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
