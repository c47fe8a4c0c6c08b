//! What part of the document is in view: cursor, zoom, filter and marks, and the rows they give.

use crate::outline::{Document, NodeId, NodeSet, Scan, Side};
use std::collections::{BTreeSet, HashSet};

/// Rows kept between the cursor and the edge of the screen.
const MARGIN: usize = 2;

/// How many branches of the other side are passed in looking for the next of one side.
const MOST_PASSED: usize = 500;

pub struct View {
    /// `None` only while there is no row.
    pub cursor: Option<NodeId>,
    /// The branch zoomed into, or the whole document.
    pub top: NodeId,
    /// The first row on the screen.
    pub anchor: Option<NodeId>,
    pub filter: Option<Filter>,
    pub marks: BTreeSet<NodeId>,
    pub is_map: bool,
    pub shows_pane: bool,
    pub pane_scroll: usize,
    /// How many lines the screen had for rows when it was last drawn.
    pub page: usize,
}

pub struct Filter {
    pub text: String,
    pub scan: Scan,
    pub hits: NodeSet,
    /// The hits and their ancestors.
    pub shown: NodeSet,
    /// Folds made while filtering, which end with the filter.
    pub closed: HashSet<NodeId>,
}

impl Filter {
    pub fn admit(&mut self, document: &Document, node: NodeId) {
        for node in document.lineage(node) {
            if !self.shown.insert(node) {
                break;
            }
        }
    }
}

impl View {
    pub fn new(is_map: bool, shows_pane: bool) -> Self {
        let (top, marks) = (NodeId::DOCUMENT, BTreeSet::new());
        Self {
            cursor: None,
            top,
            anchor: None,
            filter: None,
            marks,
            is_map,
            shows_pane,
            pane_scroll: 0,
            page: 20,
        }
    }

    pub fn rows<'a>(&'a self, document: &'a Document) -> Rows<'a> {
        Rows { document, view: self, only: None }
    }

    pub fn set_folded(&mut self, document: &mut Document, node: NodeId, folded: bool) {
        match &mut self.filter {
            Some(filter) if folded => drop(filter.closed.insert(node)),
            // Opening a node that the filter left childless shows what it holds.
            Some(filter) if !document.children(node).any(|child| filter.shown.contains(child)) => {
                filter.closed.remove(&node);
                filter.shown.extend(document.children(node));
            }
            Some(filter) => drop(filter.closed.remove(&node)),
            None => document.set_folded(node, folded),
        }
    }

    /// Puts the cursor on a row, and brings that row into view by whatever it takes.
    pub fn settle(&mut self, document: &mut Document) {
        if !document.is_attached(self.top) {
            self.top = NodeId::DOCUMENT;
        }
        self.marks.retain(|&node| document.is_attached(node));
        let cursor =
            self.cursor.filter(|&node| node != NodeId::DOCUMENT && document.is_attached(node));
        let Some(mut cursor) = cursor else { return self.cursor = self.rows(document).first() };
        if document.is_hidden(cursor) {
            let rows = self.rows(document);
            cursor = rows
                .seek(Some(cursor), true)
                .or(rows.seek(Some(cursor), false))
                .or(rows.parent(cursor))
                .unwrap_or(cursor);
        }
        if !document.is_within(cursor, self.top) {
            self.top = NodeId::DOCUMENT;
        }
        match &mut self.filter {
            Some(filter) => {
                filter.shown.extend(document.lineage(cursor));
                filter.closed.retain(|&node| node == cursor || !document.is_within(cursor, node));
            }
            None => drop(document.reveal(cursor)),
        }
        self.cursor = Some(cursor);
    }

    /// Scrolls as little as keeps the cursor in a screen of `page` lines, or after a jump puts it
    /// near the middle. Only rows near the cursor are looked at.
    pub fn follow(
        &self,
        document: &Document,
        mut height: impl FnMut(NodeId) -> usize,
    ) -> Option<NodeId> {
        let (rows, cursor, page) = (self.rows(document), self.cursor?, self.page);
        let margin = MARGIN.min(page / 5);
        let (mut above, mut to_anchor) = (Vec::new(), None);
        for node in rows.from(cursor, false).take(2 * page) {
            to_anchor = to_anchor.or((Some(node) == self.anchor).then_some(above.len()));
            above.push(node);
            if to_anchor.is_some() && above.len() > margin {
                break;
            }
        }
        let reach = if to_anchor.is_some() { margin + 1 } else { page };
        let below: Vec<_> = rows.from(cursor, true).take(reach).collect();
        let own = height(cursor);
        let mut lines_below = |count: usize, most: usize| {
            below[1..].iter().take(count).map(|&node| height(node)).sum::<usize>().min(most)
        };
        let reserved = lines_below(margin, margin);
        let rest = if below.len() < page { lines_below(page, page) } else { page };
        // How many rows above the cursor fit in so many lines.
        let mut fitting = |lines: usize| {
            let mut used = 0;
            let fits = |&&node: &&NodeId| {
                used += height(node);
                used <= lines
            };
            above[1..].iter().take_while(fits).count()
        };
        let room = page.saturating_sub(own + reserved);
        let wanted = match to_anchor {
            Some(distance) => distance.max(margin),
            None if self.anchor.is_some_and(|anchor| below.contains(&anchor)) => margin,
            None => fitting((room / 2).max(page.saturating_sub(own + rest))),
        };
        Some(above[wanted.min(fitting(room))])
    }
}

/// The tree as it is shown: without what is folded, filtered out, or scaffolding.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub document: &'a Document,
    view: &'a View,
    only: Option<Side>,
}

impl<'a> Rows<'a> {
    /// Without the branches on the other side of a map's root.
    pub fn on(self, side: Side) -> Self {
        Self { only: Some(side), ..self }
    }

    pub fn is_folded(self, node: NodeId) -> bool {
        match &self.view.filter {
            Some(filter) => {
                filter.closed.contains(&node)
                    || (self.document.has_children(node)
                        && Self { only: None, ..self }.end_child(node, true).is_none())
            }
            None => self.document.is_folded(node),
        }
    }

    /// The first row at or beyond `start` among its siblings.
    fn seek(self, start: Option<NodeId>, forward: bool) -> Option<NodeId> {
        let siblings = std::iter::successors(start, |&node| self.step(node, forward));
        let admitted = siblings.filter(|&node| {
            self.view.filter.as_ref().is_none_or(|filter| filter.shown.contains(node))
        });
        let side = self.only.filter(|_| {
            start
                .and_then(|node| self.document.parent(node))
                .is_some_and(|parent| self.document.is_map_root(parent))
        });
        let admitted = admitted.take(if side.is_some() { MOST_PASSED } else { usize::MAX });
        let mut admitted =
            admitted.filter(|&node| side.is_none_or(|side| self.document.side(node) == side));
        admitted.find_map(|node| {
            if self.document.is_hidden(node) { self.end_child(node, forward) } else { Some(node) }
        })
    }

    fn step(self, node: NodeId, forward: bool) -> Option<NodeId> {
        if forward {
            self.document.next_sibling(node)
        } else {
            self.document.previous_sibling(node)
        }
    }

    fn end_child(self, node: NodeId, first: bool) -> Option<NodeId> {
        self.seek(
            if first { self.document.first_child(node) } else { self.document.last_child(node) },
            first,
        )
    }

    /// The first or last child, unless the node is folded.
    pub fn child(self, node: NodeId, first: bool) -> Option<NodeId> {
        if self.is_folded(node) { None } else { self.end_child(node, first) }
    }

    pub fn sibling(self, node: NodeId, forward: bool) -> Option<NodeId> {
        let hidden_parent = || {
            self.document.ancestors(node).next().filter(|&parent| self.document.is_hidden(parent))
        };
        (node != self.view.top).then(|| {
            self.seek(self.step(node, forward), forward)
                .or_else(|| self.sibling(hidden_parent()?, forward))
        })?
    }

    pub fn siblings(self, node: NodeId, forward: bool) -> impl Iterator<Item = NodeId> + 'a {
        std::iter::successors(Some(node), move |&node| self.sibling(node, forward))
    }

    pub fn parent(self, node: NodeId) -> Option<NodeId> {
        self.document
            .ancestors(node)
            .find(|&above| !self.document.is_hidden(above))
            .filter(|_| node != self.view.top)
    }

    /// The node, and then the rows that it is under.
    pub fn lineage(self, node: NodeId) -> impl Iterator<Item = NodeId> + 'a {
        std::iter::successors(Some(node), move |&node| self.parent(node))
    }

    fn end_root(self, first: bool) -> Option<NodeId> {
        if self.view.top == NodeId::DOCUMENT {
            self.end_child(NodeId::DOCUMENT, first)
        } else {
            Some(self.view.top)
        }
    }

    pub fn first(self) -> Option<NodeId> {
        self.end_root(true)
    }

    pub fn last(self) -> Option<NodeId> {
        self.end_root(false).map(|root| self.last_within(root))
    }

    pub fn last_within(self, node: NodeId) -> NodeId {
        std::iter::successors(Some(node), |&node| self.child(node, false)).last().unwrap_or(node)
    }

    pub fn next(self, node: NodeId, forward: bool) -> Option<NodeId> {
        match forward {
            true => self
                .child(node, true)
                .or_else(|| self.lineage(node).find_map(|node| self.sibling(node, true))),
            false => self
                .sibling(node, false)
                .map(|sibling| self.last_within(sibling))
                .or_else(|| self.parent(node)),
        }
    }

    /// The row itself and those beyond it.
    pub fn from(self, node: NodeId, forward: bool) -> impl Iterator<Item = NodeId> + 'a {
        std::iter::successors(Some(node), move |&node| self.next(node, forward))
    }

    /// The side that the map view puts a node on. Only a map's own root has two.
    pub fn side(self, node: NodeId) -> Side {
        let is_whole_map =
            self.view.top == NodeId::DOCUMENT || self.document.is_map_root(self.view.top);
        if is_whole_map { self.document.side(node) } else { Side::Right }
    }
}
