//! Every node of the document as a choice. They are read as they are ranked, in slices.

use super::ranking::{Ranking, SLICE};
use super::{Choice, Choices, Picked};
use crate::editor::{Editor, Outcome};
use crate::outline::{Document, NodeId};
use crate::text;
use anyhow::Context;

const LONGEST_TITLE: usize = 200;
const LONGEST_STEP: usize = 40;
const MOST_STEPS: usize = 12;

type Choose = Box<dyn FnOnce(&mut Editor, NodeId) -> Outcome>;

struct Listed {
    node: NodeId,
    title: String,
    /// An index into the list.
    parent: Option<usize>,
}

pub struct Nodes {
    listed: Vec<Listed>,
    /// The first node not read yet.
    next: Option<NodeId>,
    ranking: Ranking,
    choose: Choose,
}

/// The titles of a node's ancestors, the outermost first.
fn path(listed: &[Listed], index: usize, separator: &str) -> String {
    let ancestors = std::iter::successors(listed[index].parent, |&above| listed[above].parent);
    let title = |above: usize| text::shorten(&listed[above].title, LONGEST_STEP);
    let mut titles: Vec<_> = ancestors.take(MOST_STEPS).map(title).collect();
    titles.reverse();
    titles.join(separator)
}

impl Nodes {
    pub fn new(
        document: &Document,
        choose: impl FnOnce(&mut Editor, NodeId) -> Outcome + 'static,
    ) -> Self {
        Self {
            listed: Vec::new(),
            next: document.roots().next(),
            ranking: Ranking::default(),
            choose: Box::new(choose),
        }
    }

    fn add(&mut self, document: &Document, node: NodeId) {
        let parent = document.ancestors(node).find(|&above| !document.is_hidden(above));
        // In document order, a node's parent is the node before it or an ancestor of that.
        let last = self.listed.len().checked_sub(1);
        let mut candidates = std::iter::successors(last, |&index| self.listed[index].parent);
        let parent = candidates.find(|&index| Some(self.listed[index].node) == parent);
        let title = text::one_line(&document.content(node).text.plain());
        let title = text::shorten(&title, LONGEST_TITLE).into_owned();
        self.listed.push(Listed { node, title, parent });
    }
}

impl Choices for Nodes {
    fn search(&mut self, typed: &str) {
        self.ranking.restart(typed);
    }

    fn work(&mut self, document: &Document) {
        while self.listed.len() < self.ranking.seen + SLICE
            && let Some(node) = self.next
        {
            if !document.is_hidden(node) {
                self.add(document, node);
            }
            let after_branch = || document.after_branch(node, NodeId::DOCUMENT);
            self.next = document.first_child(node).or_else(after_branch);
        }
        let listed = &self.listed;
        self.ranking.work(listed.len(), |at| &listed[at].title, |at| path(listed, at, " "));
    }

    fn is_busy(&self) -> bool {
        self.next.is_some() || self.ranking.seen < self.listed.len()
    }

    fn loaded(&self) -> usize {
        self.listed.len()
    }

    fn matches(&self) -> usize {
        self.ranking.matches
    }

    fn choice(&self, rank: usize, separator: &str) -> Option<Choice> {
        let index = self.ranking.index(rank)?;
        Some(Choice::new(&self.listed[index].title, path(&self.listed, index, separator)))
    }

    fn choose(self: Box<Self>, editor: &mut Editor, rank: usize, _: Picked) -> Outcome {
        let index = self.ranking.index(rank).context("nothing is chosen")?;
        (self.choose)(editor, self.listed[index].node)
    }
}
