//! What part of the document is in view: cursor, zoom, filter, marks and scrolling.

mod filter;
mod map;
mod rows;
mod scroll;

pub use filter::Filter;
pub use map::Pan;
pub use rows::Rows;

use super::reading::Sight;
use super::{Dialog, Editor};
use crate::outline::{Document, NodeId};
use map::MapState;
use scroll::Scroll;
use std::collections::BTreeSet;

/// The length of a page until the screen has been drawn.
const USUAL_PAGE: usize = 20;

pub struct View {
    /// `None` only while there is no row.
    pub cursor: Option<NodeId>,
    /// The branch zoomed into, or the whole document.
    pub top: NodeId,
    /// The first row on the screen.
    pub anchor: Option<NodeId>,
    /// `None` if the last frame did not show the outline.
    pub last_scroll: Option<Scroll>,
    pub filter: Option<Filter>,
    pub marks: BTreeSet<NodeId>,
    pub is_map: bool,
    pub map: MapState,
    pub shows_pane: bool,
    pub pane_scroll: usize,
    /// How many lines the screen had for rows when it was last drawn.
    pub page: usize,
}

/// What only drawing can find out, because it depends on the screen's size.
#[derive(Clone, Copy, Default)]
pub struct ScreenFit {
    /// How many lines there are for rows.
    pub page: usize,
    /// The map view has none.
    pub first_row: Option<NodeId>,
    /// Only the outline has one.
    pub scroll: Option<Scroll>,
    /// In the map view, the child nearest to the cursor on each side.
    pub nearest_children: [Option<NodeId>; 2],
    /// What the pane or the page showed of the cursor's node.
    pub sight: Option<Sight>,
    /// Kept within the viewer's text, if one is open.
    pub viewer_scroll: Option<usize>,
}

impl Editor {
    /// Takes over what a frame has settled, so that the next key scrolls from what the user sees.
    pub fn fit_to_screen(&mut self, fit: ScreenFit) {
        self.view.page = fit.page;
        self.view.anchor = fit.first_row;
        self.view.last_scroll = fit.scroll;
        self.view.map.nearest_children = fit.nearest_children;
        if let Some(sight) = fit.sight {
            self.fit_reading(sight);
        }
        if let Some(scroll) = fit.viewer_scroll
            && let Some(Dialog::Viewer(viewer)) = self.dialogs.last_mut()
        {
            viewer.scroll = scroll;
        }
    }
}

impl Default for View {
    fn default() -> Self {
        Self {
            cursor: None,
            top: NodeId::DOCUMENT,
            anchor: None,
            last_scroll: None,
            filter: None,
            marks: BTreeSet::new(),
            is_map: false,
            map: MapState::default(),
            shows_pane: true,
            pane_scroll: 0,
            page: USUAL_PAGE,
        }
    }
}

impl View {
    /// The same way of looking, for another document.
    pub fn for_new_document(&self) -> Self {
        Self {
            is_map: self.is_map,
            map: self.map.for_new_document(),
            shows_pane: self.shows_pane,
            page: self.page,
            ..Self::default()
        }
    }

    pub fn rows<'a>(&'a self, document: &'a Document) -> Rows<'a> {
        Rows::new(document, self.top, self.filter.as_ref())
    }

    /// While there is a filter, folds are its own and not the document's.
    pub fn set_folded(&mut self, document: &mut Document, node: NodeId, folded: bool) {
        match &mut self.filter {
            Some(filter) if folded => {
                filter.closed.insert(node);
            }
            Some(filter) => filter.open(document, node),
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
        let Some(mut cursor) = cursor else {
            self.cursor = self.rows(document).first();
            return;
        };
        if document.is_hidden(cursor) {
            cursor = self.rows(document).nearest(cursor).unwrap_or(cursor);
        }
        if !document.is_within(cursor, self.top) {
            self.top = NodeId::DOCUMENT;
        }
        if let Some(filter) = &mut self.filter {
            filter.reveal(document, cursor);
        } else {
            document.reveal(cursor);
        }
        self.cursor = Some(cursor);
        if self.is_map {
            self.map.note_visit(Rows::new(document, self.top, self.filter.as_ref()), cursor);
        }
    }

    /// Where a screen of `page` lines starts, given the lines that each row takes.
    pub fn scroll(
        &self,
        document: &Document,
        page: usize,
        height: impl FnMut(NodeId) -> usize,
    ) -> Option<Scroll> {
        let rows = self.rows(document);
        Some(scroll::choose(rows, self.cursor?, self.anchor, self.last_scroll, page, height))
    }
}
