//! Running a query over a whole document, a slice at a time so that keys are still obeyed.

use crate::outline::find::prefilter::Prefilter;
use crate::outline::find::query::Query;
use crate::outline::model::document::Document;
use crate::progress::{Cancelled, Progress, Stage};
use crate::xml::NodeId;

/// The work in one slice, where ruling a node out by its bytes counts 1.
const EFFORT_PER_STEP: usize = 100_000;
const EFFORT_TO_DECODE: usize = 50;

/// A search under way. A node's *ordinal* is its number in document order.
pub struct Scan {
    query: Query,
    top: NodeId,
    next: Option<NodeId>,
    prefilter: Option<Prefilter>,
    /// The ordinal of the next node.
    pub reached: usize,
    /// In document order.
    pub hits: Vec<Hit>,
}

#[derive(Clone, Copy)]
pub struct Hit {
    pub node: NodeId,
    pub ordinal: usize,
}

impl Scan {
    /// Looks at `top` and everything under it.
    pub fn new(document: &Document, top: NodeId, query: Query) -> Self {
        let next = if top == NodeId::DOCUMENT { document.first_child(top) } else { Some(top) };
        let prefilter = Prefilter::new(document, &query);
        let reached = document.ordinal(top).max(1);
        Self { query, top, next, prefilter, reached, hits: Vec::new() }
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    pub fn is_done(&self) -> bool {
        self.next.is_none()
    }

    /// Works for a few milliseconds at most.
    pub fn step(&mut self, document: &Document) {
        let mut effort = 0;
        while let Some(node) = self.next
            && effort < EFFORT_PER_STEP
        {
            let may_match =
                self.prefilter.as_mut().is_none_or(|filter| filter.may_match(document, node));
            if may_match && self.query.matches(document, node) && !document.is_hidden(node) {
                self.hits.push(Hit { node, ordinal: self.reached });
            }
            effort += if may_match { EFFORT_TO_DECODE } else { 1 };
            self.reached += 1;
            self.next =
                document.first_child(node).or_else(|| document.after_branch(node, self.top));
        }
    }

    /// Runs to the end, and returns the nodes that match.
    pub fn finish(
        mut self,
        document: &Document,
        progress: &Progress,
    ) -> Result<Vec<NodeId>, Cancelled> {
        let _stage = progress.begin(Stage::Searching);
        while !self.is_done() {
            progress.advance(self.reached, document.node_count())?;
            self.step(document);
        }
        Ok(self.hits.into_iter().map(|hit| hit.node).collect())
    }
}
