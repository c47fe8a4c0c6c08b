//! A node's sheet set to a width, and the part of it that the pane or the page has room for.

mod row;
mod table;
mod words;

pub use row::Row;
pub use words::{PictureRoom, Typesetter};

use super::drawn::{Drawn, Target};
use super::line;
use super::print;
use crate::editor::{Editor, Part, Role, SheetLine, SheetPlace, Sight};
use crate::text;
use ratatui::buffer::Buffer;
use ratatui::layout::{Offset, Rect};

const WIDEST_NAME: usize = 16;
/// Columns between a name and its value.
const GAP: usize = 2;

/// What neighbouring lines must share to be set together.
#[derive(PartialEq, Eq)]
enum Block {
    Words(Part),
    Table(Part, usize),
    Properties,
}

impl Block {
    fn of(line: &SheetLine) -> Self {
        match (line.role, line.passage.cell) {
            (Role::Name | Role::Value, _) => Self::Properties,
            (Role::Words, Some(cell)) => Self::Table(line.part, cell.table),
            (Role::Words, None) => Self::Words(line.part),
        }
    }
}

/// The rows of the parts that `is_shown` holds for, with an empty row between two parts.
pub fn rows(
    mut typesetter: Typesetter,
    columns: usize,
    is_shown: impl Fn(Part) -> bool,
) -> Vec<Row> {
    let lines = &typesetter.sheet.lines;
    let shown: Vec<_> = (0..lines.len()).filter(|&index| is_shown(lines[index].part)).collect();
    let mut rows = Vec::new();
    for block in shown.chunk_by(|&a, &b| Block::of(&lines[a]) == Block::of(&lines[b])) {
        if !rows.is_empty() {
            rows.push(Row::default());
        }
        rows.extend(match Block::of(&lines[block[0]]) {
            Block::Words(_) => paragraph_rows(&mut typesetter, block, columns),
            Block::Table(..) => table::rows(&mut typesetter, block, columns),
            Block::Properties => property_rows(&mut typesetter, block, columns),
        });
    }
    rows
}

fn paragraph_rows(typesetter: &mut Typesetter, lines: &[usize], columns: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for &index in lines {
        if typesetter.passage(index).is_set_apart && !rows.is_empty() {
            rows.push(typesetter.gap(index - 1, index));
        }
        rows.extend(typesetter.passage_rows(index, columns));
    }
    rows
}

/// The values line up in a column. A name too long for that gets rows of its own.
fn property_rows(typesetter: &mut Typesetter, indexes: &[usize], columns: usize) -> Vec<Row> {
    let lines = &typesetter.sheet.lines;
    let names = indexes.iter().map(|&index| &lines[index]).filter(|line| line.role == Role::Name);
    let widest = names.map(|name| text::width(&name.passage.words.text())).max().unwrap_or(0);
    let value_column = widest.min(WIDEST_NAME).min(columns / 3) + GAP;
    let mut rows = Vec::new();
    // The last name, while it waits for its value.
    let mut start = Row::default();
    for &index in indexes {
        let starts_children =
            || lines[index].part == Part::Children && lines[index - 1].part != Part::Children;
        if !rows.is_empty() && starts_children() {
            rows.push(Row::default());
        }
        if lines[index].role == Role::Name {
            match &typesetter.passage_rows(index, columns)[..] {
                [name] if line::width(&name.line) + GAP <= value_column => start = name.clone(),
                long_name => rows.extend_from_slice(long_name),
            }
            continue;
        }
        for value in typesetter.passage_rows(index, columns.saturating_sub(value_column)) {
            let mut row = std::mem::take(&mut start);
            row.pad_to(value_column);
            row.append(value);
            rows.push(row);
        }
    }
    rows
}

/// Prints the rows that the editor has scrolled to, or those around a focus that it seeks.
pub fn render(
    rows: &[Row],
    editor: &Editor,
    area: Rect,
    buffer: &mut Buffer,
    drawn: &mut Drawn,
) -> Sight {
    let height = usize::from(area.height);
    let most_scroll = rows.len().saturating_sub(height);
    let mut scroll = editor.view.pane_scroll.min(most_scroll);
    if editor.reading.seeks_focus
        && let Some(row) = editor.reading.focus.and_then(|at| row_of(rows, at.stretch().start))
        && !(scroll..scroll + height).contains(&row)
    {
        scroll = row.saturating_sub(height / 3).min(most_scroll);
    }
    let in_sight = &rows[scroll..rows.len().min(scroll + height)];
    for (row, row_area) in in_sight.iter().zip(area.rows()) {
        print::line(&row.line, row_area, buffer);
        for link in &row.links {
            let words = print::clip(row_area, Offset::new(link.column as i32, 0), link.width, 1);
            drawn.add_target(words, Target::Link(link.place));
        }
    }
    let places = || in_sight.iter().flat_map(|row| &row.shows);
    let sight = Sight {
        scroll,
        most_scroll,
        start: places().map(|places| places.start).min().unwrap_or_default(),
        end: places().map(|places| places.end).max().unwrap_or_default(),
    };
    drawn.fit.sight = Some(sight);
    sight
}

/// A place among the spaces at which a line is wrapped counts as in the next row.
fn row_of(rows: &[Row], place: SheetPlace) -> Option<usize> {
    rows.iter().position(|row| {
        row.shows.iter().any(|places| places.start.line == place.line && place < places.end)
    })
}

#[cfg(test)]
mod tests;
