//! The row and column of each table cell in a page of HTML.
//!
//! A table of one column is only a frame around its text, and a table within a cell of another has
//! no room of its own. Neither gets a grid.

use crate::text::passage::CellPlace;
use crate::text::rich::page::{HtmlBlock, HtmlPage};
use crate::text::rich::tags::is_cell;
use crate::xml::{Tag, Tokens};
use std::collections::{HashMap, HashSet};

/// HTML's own limit is 1,000, which no screen could show.
const WIDEST_SPAN: usize = 50;

/// Blocks are known by their index in the page.
#[derive(Default)]
pub struct Grids {
    pub tables: HashSet<usize>,
    pub cells: HashMap<usize, CellPlace>,
}

impl Grids {
    pub fn of(page: &HtmlPage, source: &str) -> Self {
        let mut cells_by_table: HashMap<usize, Vec<usize>> = HashMap::new();
        for (index, block) in page.blocks.iter().enumerate() {
            if is_cell(&block.name)
                && let Some(table) =
                    page.lineage(block.parent).find(|&outer| page.blocks[outer].name == "table")
            {
                cells_by_table.entry(table).or_default().push(index);
            }
        }
        let mut grids = Self::default();
        for (table, block) in page.blocks.iter().enumerate() {
            let Some(cells) = cells_by_table.get(&table) else { continue };
            if page.lineage(block.parent).any(|outer| grids.tables.contains(&outer)) {
                continue;
            }
            let places = places(page, source, table, cells);
            if places.iter().any(|place| place.column > 0) {
                grids.tables.insert(table);
                grids.cells.extend(cells.iter().copied().zip(places));
            }
        }
        grids
    }
}

/// An attribute of a block's start tag that is a whole number.
pub fn number(source: &str, block: &HtmlBlock, name: &str) -> Option<usize> {
    let token = Tokens::starting_at(source, block.open.start).next()?;
    let number: u32 = Tag::new(source, &token).get(name)?.trim().parse().ok()?;
    Some(number as usize)
}

/// Each cell takes the first column that no cell from a row above reaches down into.
fn places(page: &HtmlPage, source: &str, table: usize, cells: &[usize]) -> Vec<CellPlace> {
    let mut places = Vec::new();
    // For each column, the first row in which it is free again.
    let mut free_from: Vec<usize> = Vec::new();
    let rows = cells.chunk_by(|&a, &b| page.blocks[a].parent == page.blocks[b].parent);
    for (row, cells) in rows.enumerate() {
        let mut column = 0;
        for &cell in cells {
            while free_from.get(column).is_some_and(|&free| free > row) {
                column += 1;
            }
            let extent = |name| number(source, &page.blocks[cell], name).unwrap_or(1).max(1);
            let span = extent("colspan").min(WIDEST_SPAN);
            free_from.resize(free_from.len().max(column + span), 0);
            free_from[column..column + span].fill(row.saturating_add(extent("rowspan")));
            places.push(CellPlace { table, row, column, span });
            column += span;
        }
    }
    places
}
