//! Sets a table to a width. Every column starts as wide as its longest word, and the room that is
//! left goes to whichever is narrowest, so short cells stay on one row and long ones wrap alike.
//! Where even the words do not fit side by side, each row becomes a list of its cells:
//!
//! ```text
//! ╭───────┬─────┬─────╮      ╭──────┬───────╮
//! │ Crop  │ Sow │ Gap │      │ Crop │ Beans │
//! ├───────┼─────┼─────┤      │ Sow  │ May   │
//! │ Beans │ May │ 20  │      │ Gap  │ 20    │
//! ╰───────┴─────┴─────╯      ╰──────┴───────╯
//! ```

use super::row::Row;
use super::words::Typesetter;
use crate::text;
use crate::tui::theme::Junction;
use crate::tui::widgets::line;
use ratatui::text::Span;
use std::collections::{BTreeMap, BTreeSet};

/// A border and a space on either side of it.
const BETWEEN_CELLS: usize = 3;
/// A word longer than this is split sooner than the table is turned into lists.
const LONGEST_WHOLE_WORD: usize = 12;
/// `text::wrap` needs room for a wide character.
const NARROWEST_COLUMN: usize = 2;

#[derive(Clone)]
struct Cell {
    /// Indexes of the sheet's lines.
    lines: Vec<usize>,
    span: usize,
}

/// The cells of one row, by the column that each starts in. Empty ones are left out.
type TableRow = BTreeMap<usize, Cell>;

struct Table {
    rows: Vec<TableRow>,
    /// The rows that start a group, and so have a rule above them even if no cell wraps.
    group_starts: Vec<usize>,
    is_stacked: bool,
}

/// What a column needs for its words to stay whole, and for its lines to stay whole.
#[derive(Clone, Copy)]
struct Needs {
    least: usize,
    words: usize,
    lines: usize,
}

/// A row of the table as rows of the screen.
struct SetRow {
    rows: Vec<Row>,
    /// For each column, whether a border is to its left.
    borders: Vec<bool>,
}

pub fn rows(typesetter: &mut Typesetter, lines: &[usize], columns: usize) -> Vec<Row> {
    let mut table = Table::read(typesetter, lines);
    let mut needs = table.needs(typesetter, columns);
    if !fits(&needs, columns) {
        table = table.stacked(Heads::BesideCells);
        needs = table.needs(typesetter, columns);
    }
    if !fits(&needs, columns) {
        table = Table::read(typesetter, lines).stacked(Heads::Once);
        needs = table.needs(typesetter, columns);
    }
    table.set(typesetter, &widths(&needs, columns))
}

/// What becomes of a table's headings when its rows are turned into lists.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heads {
    BesideCells,
    Once,
}

fn room_for_words(count: usize, columns: usize) -> usize {
    columns.saturating_sub(count * BETWEEN_CELLS + 1)
}

fn fits(needs: &[Needs], columns: usize) -> bool {
    needs.iter().map(|needs| needs.least).sum::<usize>() <= room_for_words(needs.len(), columns)
}

fn widths(needs: &[Needs], columns: usize) -> Vec<usize> {
    let mut widths = vec![NARROWEST_COLUMN; needs.len()];
    let mut spare =
        room_for_words(needs.len(), columns).saturating_sub(NARROWEST_COLUMN * needs.len());
    let aims: [fn(&Needs) -> usize; 3] =
        [|needs| needs.least, |needs| needs.words, |needs| needs.lines];
    for aim in aims {
        while spare > 0 {
            let wanting = (0..needs.len()).filter(|&column| widths[column] < aim(&needs[column]));
            let Some(narrowest) = wanting.min_by_key(|&column| widths[column]) else { break };
            widths[narrowest] += 1;
            spare -= 1;
        }
    }
    widths
}

impl Table {
    fn read(typesetter: &Typesetter, lines: &[usize]) -> Self {
        let mut rows: BTreeMap<usize, TableRow> = BTreeMap::new();
        for &index in lines {
            let Some(place) = typesetter.passage(index).cell else { continue };
            let empty = Cell { lines: Vec::new(), span: place.span };
            let row = rows.entry(place.row).or_default();
            row.entry(place.column).or_insert(empty).lines.push(index);
        }
        let rows: Vec<_> = rows.into_values().collect();
        let is_bold = |&index: &usize| {
            let spans = &typesetter.passage(index).words.spans;
            spans.iter().all(|span| span.style.bold || span.text.trim().is_empty())
        };
        let has_headings =
            rows.len() > 1 && rows[0].values().flat_map(|cell| &cell.lines).all(is_bold);
        Self { rows, group_starts: if has_headings { vec![1] } else { vec![] }, is_stacked: false }
    }

    fn stacked(mut self, heads: Heads) -> Self {
        let has_headings = heads == Heads::BesideCells && !self.group_starts.is_empty();
        let headings = if has_headings { self.rows.remove(0) } else { TableRow::new() };
        let mut stacked = Self { rows: Vec::new(), group_starts: Vec::new(), is_stacked: true };
        let narrow = |cell: &Cell| Cell { span: 1, ..cell.clone() };
        for row in &self.rows {
            stacked.group_starts.push(stacked.rows.len());
            for column in headings.keys().chain(row.keys()).collect::<BTreeSet<_>>() {
                let mut pair = TableRow::new();
                pair.extend(headings.get(column).map(|heading| (0, narrow(heading))));
                pair.extend(row.get(column).map(|cell| (usize::from(has_headings), narrow(cell))));
                stacked.rows.push(pair);
            }
        }
        stacked
    }

    fn needs(&self, typesetter: &mut Typesetter, columns: usize) -> Vec<Needs> {
        let cells = || self.rows.iter().flatten();
        let count = cells().map(|(column, _)| column + 1).max().unwrap_or(0);
        let mut all = vec![Needs { least: NARROWEST_COLUMN, words: 0, lines: 0 }; count];
        for (&column, cell) in cells() {
            let covered = &mut all[column..count.min(column + cell.span)];
            let share = covered.len();
            for &index in &cell.lines {
                let needs = line_needs(typesetter, index, columns);
                for column in covered.iter_mut() {
                    column.least = column.least.max(needs.least.div_ceil(share));
                    column.words = column.words.max(needs.words.div_ceil(share));
                    column.lines = column.lines.max(needs.lines.div_ceil(share));
                }
            }
        }
        all
    }

    fn set(&self, typesetter: &mut Typesetter, widths: &[usize]) -> Vec<Row> {
        let set: Vec<_> = self.rows.iter().map(|row| set_row(typesetter, row, widths)).collect();
        let has_wrapped = !self.is_stacked && set.iter().any(|row| row.rows.len() > 1);
        let mut rows = Vec::new();
        let mut above = None;
        for (number, row) in set.into_iter().enumerate() {
            if number == 0 || has_wrapped || self.group_starts.binary_search(&number).is_ok() {
                rows.push(rule(typesetter, widths, above.as_deref(), Some(&row.borders)));
            }
            rows.extend(row.rows);
            above = Some(row.borders);
        }
        rows.push(rule(typesetter, widths, above.as_deref(), None));
        rows
    }
}

fn line_needs(typesetter: &mut Typesetter, index: usize, columns: usize) -> Needs {
    let passage = typesetter.passage(index);
    let margins: usize = passage.margins.iter().map(|margin| margin.width()).sum();
    let text = passage.words.text();
    let longest_word = text.split(' ').map(text::width).max().unwrap_or(0);
    let mut widest = text::width(&text);
    for picture in 0..passage.pictures.len() {
        if let Some(Ok(size)) = typesetter.measure_picture(index, picture, columns) {
            widest = widest.max(size.width.into());
        }
    }
    // Margins are dropped where they would take more than half of the room.
    let with_margins = |words: usize| margins + words.max(margins);
    Needs {
        least: with_margins(longest_word.min(LONGEST_WHOLE_WORD)),
        // An address or a sentence of Chinese must not take the whole table.
        words: with_margins(longest_word.min(columns / 3)),
        lines: with_margins(widest),
    }
}

fn set_row(typesetter: &mut Typesetter, cells: &TableRow, widths: &[usize]) -> SetRow {
    let mut borders = vec![false; widths.len()];
    let mut set_cells = Vec::new();
    let mut column = 0;
    while column < widths.len() {
        let cell = cells.get(&column);
        let next_cell = cells.range(column + 1..).next().map_or(widths.len(), |(&next, _)| next);
        let end = next_cell.min(column + cell.map_or(1, |cell| cell.span));
        let covered = &widths[column..end];
        let width = covered.iter().sum::<usize>() + (covered.len() - 1) * BETWEEN_CELLS;
        let lines = cell.iter().flat_map(|cell| &cell.lines);
        let rows: Vec<_> = lines.flat_map(|&index| typesetter.passage_rows(index, width)).collect();
        set_cells.push((width, rows.into_iter()));
        borders[column] = true;
        column = end;
    }

    let theme = typesetter.scene.theme;
    let border = Span::styled(theme.glyphs.lines.vertical, theme.faint);
    let height = set_cells.iter().map(|(_, rows)| rows.len()).max().unwrap_or(0);
    let mut rows = vec![Row::of(border.clone()); height];
    for row in &mut rows {
        let mut end = 0;
        for (width, cell_rows) in &mut set_cells {
            end += *width + BETWEEN_CELLS;
            row.push(line::spaces(1));
            row.append(cell_rows.next().unwrap_or_default());
            row.pad_to(end);
            row.push(border.clone());
        }
    }
    SetRow { rows, borders }
}

/// The line between two rows, given by their borders. The top and the bottom line have only one.
fn rule(
    typesetter: &Typesetter,
    widths: &[usize],
    above: Option<&[bool]>,
    below: Option<&[bool]>,
) -> Row {
    let theme = typesetter.scene.theme;
    let mut rule = String::new();
    for column in 0..=widths.len() {
        let has_border = |borders: &[bool]| borders.get(column).copied().unwrap_or(true);
        rule += theme.glyphs.junction(Junction {
            up: above.is_some_and(has_border),
            down: below.is_some_and(has_border),
            left: column > 0,
            right: column < widths.len(),
        });
        if let Some(width) = widths.get(column) {
            rule += &theme.glyphs.lines.horizontal.repeat(width + BETWEEN_CELLS - 1);
        }
    }
    Row::of(Span::styled(rule, theme.faint))
}
