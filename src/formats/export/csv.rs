//! CSV for a spreadsheet: a row a node, and a column for each name that an attribute has.

use super::escape::visible;
use super::exporter::{Export, ExportOption};
use super::links::inline_addresses;
use super::losses::{Capacity, Extra};
use super::selection::{Selection, ShownNode, other_icons};
use crate::outline::{Field, Report, address};
use csv::{Terminator, WriterBuilder};
use std::collections::HashSet;
use std::io::{self, Write};

/// Without it, Excel reads the file in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The fields that have the first columns, after the path and before the tick.
const LEADING_FIELDS: [Field; 2] = [Field::Text, Field::Note];

impl Export {
    pub const CSV: Self = Self {
        key: "csv",
        about: "a row a node, for a spreadsheet",
        options: &[ExportOption::Matches],
        capacity: Capacity {
            fields: Field::ALL,
            extras: &[Extra::InlineLinks],
            fields_in_notes: &[],
        },
        writer: write,
    };
}

enum Column {
    Path,
    Tick,
    Field(Field),
    Attribute(String),
}

impl Column {
    /// An attribute that is named like a column of ours is marked, so that both can be told apart.
    fn heading(&self) -> String {
        match self {
            Self::Path => "path".to_owned(),
            Self::Tick => "tick".to_owned(),
            Self::Field(field) => field.name().to_owned(),
            Self::Attribute(name) => {
                let is_taken = own_columns().any(|own| own.heading().eq_ignore_ascii_case(name));
                if is_taken { format!("{name} (attribute)") } else { name.clone() }
            }
        }
    }

    fn cell(&self, selection: &Selection, shown: &ShownNode) -> String {
        let content = &shown.content;
        match self {
            Self::Path => address::path(selection.document, shown.node),
            Self::Tick => match content.tick() {
                Some(true) => "TRUE".to_owned(),
                Some(false) => "FALSE".to_owned(),
                None => String::new(),
            },
            Self::Field(Field::Icons) => other_icons(content).join(", "),
            Self::Field(Field::Link) => {
                let links = content.link.iter().cloned().chain(inline_addresses(content));
                links.collect::<Vec<_>>().join("\n")
            }
            Self::Field(Field::Connectors) => {
                let lines =
                    content.connectors.iter().map(|connector| selection.describe(connector));
                lines.collect::<Vec<_>>().join("\n")
            }
            Self::Field(field) => field.display(content),
            Self::Attribute(name) => {
                let rows = content.attributes.iter().filter(|row| row.name == *name);
                rows.map(|row| row.value.as_str()).collect::<Vec<_>>().join("\n")
            }
        }
    }
}

fn own_columns() -> impl Iterator<Item = Column> {
    let others = Field::all_starting_with(&[Field::Tags])
        .filter(|field| !LEADING_FIELDS.contains(field) && *field != Field::Attributes);
    let leading = [Column::Path].into_iter().chain(LEADING_FIELDS.map(Column::Field));
    leading.chain([Column::Tick]).chain(others.map(Column::Field))
}

fn write(selection: &Selection, out: &mut dyn Write, _: &mut Report) -> io::Result<()> {
    let mut columns: Vec<_> = own_columns().collect();
    let mut seen = HashSet::new();
    for row in selection.shown().flat_map(|shown| shown.content.attributes) {
        if seen.insert(row.name.clone()) {
            columns.push(Column::Attribute(row.name));
        }
    }

    out.write_all(BYTE_ORDER_MARK.as_bytes())?;
    let mut table = WriterBuilder::new().terminator(Terminator::CRLF).from_writer(out);
    table.write_record(columns.iter().map(|column| as_text(&column.heading())))?;
    for shown in selection.unguarded() {
        table
            .write_record(columns.iter().map(|column| as_text(&column.cell(selection, &shown))))?;
    }
    table.flush()
}

/// Puts an apostrophe before a cell that a spreadsheet would take for a formula.
fn as_text(cell: &str) -> String {
    let cell = visible(cell);
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_number(&cell);
    if is_formula { format!("'{cell}") } else { cell }
}

fn is_number(cell: &str) -> bool {
    // Rust also reads "-inf" and "+NaN".
    cell.parse::<f64>().is_ok_and(f64::is_finite)
}
