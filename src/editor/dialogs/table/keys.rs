//! The keys of a table.

use crate::editor::keys::table::{KeyTable, row};
use crate::outline::Direction;

#[derive(Clone, Copy, PartialEq)]
pub enum TableAction {
    Select(Direction),
    Page(Direction),
    GoToEnd(Direction),
    Add,
    EditValue,
    Rename,
    Delete,
    Reorder(Direction),
    OpenRegistry,
    Undo,
    Save,
    Close,
}

pub const KEYS: KeyTable<TableAction> = {
    use {Direction::*, TableAction::*};
    KeyTable {
        title: "In a table of attributes or properties",
        rows: &[
            row(Select(Forward), &["j", "Down"], "Go down"),
            row(Select(Backward), &["k", "Up"], "Go up"),
            row(Page(Forward), &["PgDn"], "Go down a page"),
            row(Page(Backward), &["PgUp"], "Go up a page"),
            row(GoToEnd(Backward), &["g", "Home"], "Go to the first row"),
            row(GoToEnd(Forward), &["G", "End"], "Go to the last row"),
            row(Add, &["o", "Insert"], "Add a row: name, Enter, value, Enter"),
            row(EditValue, &["e", "Enter", "F2"], "Edit the value"),
            row(Rename, &["r"], "Rename"),
            row(Delete, &["d", "Delete"], "Delete the row, or reset the property"),
            row(Reorder(Forward), &["J"], "Move the row down"),
            row(Reorder(Backward), &["K"], "Move the row up"),
            row(OpenRegistry, &["R"], "Edit the names and values that the map offers or allows"),
            row(Undo, &["u"], "Close, and undo"),
            row(Save, &["Ctrl-S"], "Close, and save"),
            row(Close, &["Esc", "q", "Ctrl-C"], "Close"),
        ],
    }
};
