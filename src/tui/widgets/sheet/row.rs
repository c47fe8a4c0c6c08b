//! One row of a sheet that has been set to a width, and where in the sheet it comes from.

use crate::editor::SheetPlace;
use crate::tui::widgets::line;
use ratatui::layout::Size;
use ratatui::text::{Line, Span};
use std::ops::Range;

#[derive(Clone, Default)]
pub struct Row {
    pub line: Line<'static>,
    /// A row of a table shows a part of each cell.
    pub shows: Vec<Range<SheetPlace>>,
    /// The pictures whose top edge is here. The rows below leave room for them.
    pub pictures: Vec<PlacedPicture>,
    pub links: Vec<PlacedLink>,
}

/// Words of a link, and the place in the sheet at which they start.
#[derive(Clone, Copy)]
pub struct PlacedLink {
    pub place: SheetPlace,
    pub column: usize,
    pub width: usize,
}

#[derive(Clone, Copy)]
pub struct PlacedPicture {
    /// The sheet's line, and which of that line's pictures it is.
    pub line: usize,
    pub index: usize,
    pub column: usize,
    pub size: Size,
}

impl Row {
    /// A row of our own signs, such as a rule.
    pub fn of(line: impl Into<Line<'static>>) -> Self {
        Self { line: line.into(), ..Self::default() }
    }

    pub fn push(&mut self, span: Span<'static>) {
        self.line.push_span(span);
    }

    pub fn pad_to(&mut self, columns: usize) {
        self.push(line::spaces(columns.saturating_sub(line::width(&self.line))));
    }

    pub fn append(&mut self, right: Self) {
        let offset = line::width(&self.line);
        // The spaces that a wrapped row may end in would push the next cell aside.
        self.line.extend(line::trim_end(&right.line));
        self.shows.extend(right.shows);
        for link in right.links {
            self.links.push(PlacedLink { column: offset + link.column, ..link });
        }
        for picture in right.pictures {
            self.pictures.push(PlacedPicture { column: offset + picture.column, ..picture });
        }
    }
}
