//! Every node of the document as a choice. They are read as they are ranked, in slices.
//!
//! Reading a million nodes takes seconds. So in a large document the search, which skips most nodes
//! by their bytes, first finds those that hold the typed words just as they are.

use super::ranking::{MOST_RANKED, Ranking, SLICE};
use super::{Choice, Choices, Picked};
use crate::editor::{Editor, Outcome};
use crate::outline::{Document, NodeId, Pattern, Scan};
use crate::text;
use anyhow::Context;
use std::collections::HashMap;

const LONGEST_TITLE: usize = 200;
const LONGEST_STEP: usize = 40;
const MOST_STEPS: usize = 12;

type ChooseNode = Box<dyn FnOnce(&mut Editor, NodeId) -> Outcome>;

/// A node's index is its place in document order, from 0.
struct Listed {
    node: NodeId,
    /// `None` for a hidden node, which cannot be chosen.
    title: Option<String>,
    parent: Option<usize>,
}

#[derive(Default)]
struct ListedNodes {
    in_order: Vec<Listed>,
    /// What the search has found further on, with its ancestors, by index.
    ahead: HashMap<usize, Listed>,
}

/// The search that goes before the ranking.
enum Scouting {
    Due(Pattern),
    Running(Box<Scan>),
    Done,
}

pub struct Nodes {
    list: ListedNodes,
    /// The first node not read yet.
    next: Option<NodeId>,
    scouting: Scouting,
    ranking: Ranking,
    choose: ChooseNode,
}

impl Listed {
    fn read(document: &Document, node: NodeId, parent: Option<usize>) -> Self {
        let title = || {
            let text = text::one_line(&document.content(node).text.plain());
            text::shorten(&text, LONGEST_TITLE).into_owned()
        };
        Self { node, title: (!document.is_hidden(node)).then(title), parent }
    }
}

impl ListedNodes {
    fn get(&self, index: usize) -> Option<&Listed> {
        self.in_order.get(index).or_else(|| self.ahead.get(&index))
    }

    fn title(&self, index: usize) -> Option<&str> {
        self.get(index)?.title.as_deref()
    }

    /// The index and those of the nodes above it.
    fn lineage(&self, index: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(index, |&index| self.get(index)?.parent)
    }

    /// The titles of a node's ancestors, the outermost first.
    fn path(&self, index: usize, separator: &str) -> String {
        let titles = self.lineage(Some(index)).skip(1).filter_map(|above| self.title(above));
        let mut titles: Vec<_> =
            titles.take(MOST_STEPS).map(|title| text::shorten(title, LONGEST_STEP)).collect();
        titles.reverse();
        titles.join(separator)
    }

    fn add_next(&mut self, document: &Document, node: NodeId) {
        // In document order, a node's parent is the node before it or an ancestor of that.
        let last = self.in_order.len().checked_sub(1);
        let is_parent = |&index: &usize| Some(self.in_order[index].node) == document.parent(node);
        let parent = self.lineage(last).find(is_parent);
        self.in_order.push(Listed::read(document, node, parent));
    }

    fn add_ahead(&mut self, document: &Document, node: NodeId) {
        let index_of = |node| document.ordinal(node) - 1;
        for node in std::iter::once(node).chain(document.ancestors(node)) {
            let index = index_of(node);
            if self.get(index).is_some() {
                break;
            }
            let parent = document.ancestors(node).next().map(index_of);
            self.ahead.insert(index, Listed::read(document, node, parent));
        }
    }
}

impl Nodes {
    pub fn new(
        document: &Document,
        choose: impl FnOnce(&mut Editor, NodeId) -> Outcome + 'static,
    ) -> Self {
        Self {
            list: ListedNodes::default(),
            next: document.roots().next(),
            scouting: Scouting::Done,
            ranking: Ranking::default(),
            choose: Box::new(choose),
        }
    }

    fn scout(&mut self, document: &Document, mut scan: Box<Scan>) {
        scan.step(document);
        for hit in std::mem::take(&mut scan.hits) {
            if self.ranking.matches >= MOST_RANKED {
                return;
            }
            self.list.add_ahead(document, hit.node);
            let index = hit.ordinal - 1;
            if let Some(title) = self.list.title(index) {
                self.ranking.rank_early(index, title);
            }
        }
        if !scan.is_done() {
            self.scouting = Scouting::Running(scan);
        }
    }

    fn rank_slice(&mut self, document: &Document) {
        while self.loaded() < self.ranking.seen + SLICE
            && let Some(node) = self.next
        {
            self.list.add_next(document, node);
            let after_branch = || document.after_branch(node, NodeId::DOCUMENT);
            self.next = document.first_child(node).or_else(after_branch);
        }
        let list = &self.list;
        self.ranking.work(list.in_order.len(), |at| list.title(at), |at| list.path(at, " "));
    }
}

impl Choices for Nodes {
    fn search(&mut self, typed: &str) {
        self.ranking.restart(typed);
        self.scouting = match Pattern::from_text(typed.trim()) {
            Ok(pattern) if !typed.trim().is_empty() => Scouting::Due(pattern),
            _ => Scouting::Done,
        };
    }

    fn work(&mut self, document: &Document) {
        match std::mem::replace(&mut self.scouting, Scouting::Done) {
            Scouting::Due(pattern) if document.node_count() > SLICE => {
                self.scout(
                    document,
                    Box::new(Scan::new(document, NodeId::DOCUMENT, pattern.into())),
                );
            }
            Scouting::Running(scan) => self.scout(document, scan),
            Scouting::Due(_) | Scouting::Done => self.rank_slice(document),
        }
    }

    fn is_busy(&self) -> bool {
        self.next.is_some() || self.ranking.seen < self.loaded()
    }

    fn loaded(&self) -> usize {
        self.list.in_order.len()
    }

    fn matches(&self) -> usize {
        self.ranking.matches
    }

    fn choice(&self, rank: usize, separator: &str) -> Option<Choice> {
        let index = self.ranking.index(rank)?;
        Some(Choice::new(self.list.title(index)?, self.list.path(index, separator)))
    }

    fn choose(self: Box<Self>, editor: &mut Editor, rank: usize, _: Picked) -> Outcome {
        let listed = self.ranking.index(rank).and_then(|index| self.list.get(index));
        let node = listed.context("nothing is chosen")?.node;
        (self.choose)(editor, node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::tests::Bench;

    #[test]
    fn the_last_node_of_a_large_map_is_offered_before_the_others_are_read() {
        let bench = Bench::new(&format!("R[{}far[needle],needles]", "hay,".repeat(5 * SLICE)));
        let document = &bench.editor.document;
        let mut nodes = Nodes::new(document, |_, _| Ok(()));
        nodes.search("needle");
        nodes.work(document);
        let first = nodes.choice(0, "/").unwrap();
        assert_eq!([first.label, first.detail], ["needle", "R/far"]);
        assert_eq!(nodes.loaded(), 0);
        while nodes.is_busy() {
            nodes.work(document);
        }
        assert_eq!(nodes.matches(), 2);
    }
}
