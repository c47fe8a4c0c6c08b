//! Asking for the name and the value of an attribute, and writing its row.

use super::keys::{KEYS, TableAction};
use crate::editor::dialogs::completion::Completer;
use crate::editor::dialogs::entry::{Entry, EntryPlace, FieldEdit};
use crate::editor::dialogs::history::PromptKind;
use crate::editor::{Editor, Outcome};
use crate::outline::values::with_date_spelled_out;
use crate::outline::{Attribute, Edit, NodeId, Refusal, Transaction};

/// Where in a node's attributes a row is written.
#[derive(Clone, Copy)]
pub enum RowPlace {
    Over(usize),
    AtEnd,
}

pub fn write_row(
    change: &mut Transaction,
    node: NodeId,
    place: RowPlace,
    row: Attribute,
) -> Result<(), Refusal> {
    if row.name.trim().is_empty() {
        return Err(Refusal::because("an attribute needs a name"));
    }
    change.check_attribute(node, &row).map_err(|refusal| {
        let key = KEYS.how(TableAction::OpenRegistry);
        Refusal::because(format!("{refusal}; {key} in the table edits that list"))
    })?;
    let mut rows = change.attribute_rows(node);
    match place {
        RowPlace::Over(index) if index < rows.len() => rows[index] = row,
        RowPlace::Over(_) | RowPlace::AtEnd => rows.push(row),
    }
    change.edit(node, Edit::Attributes(rows))
}

pub fn ask_for_name(editor: &mut Editor, initial: &str, edit: FieldEdit) -> Outcome {
    let names = Completer::Words(editor.document.attribute_names(editor.cursor()?));
    let entry = Entry::field("Name", EntryPlace::Line, initial, edit);
    editor.open_dialog(entry.completing(names).recalling(PromptKind::AttributeName))
}

pub fn ask_for_value(
    editor: &mut Editor,
    node: NodeId,
    place: RowPlace,
    row: Attribute,
) -> Outcome {
    let values = Completer::Words(editor.document.attribute_values(node, &row.name));
    let name = row.name.clone();
    let mut edit = FieldEdit::new(move |change, value| {
        let row = Attribute::new(&name, value);
        // A map may restrict the values to words of its own, such as "tomorrow".
        let dated =
            with_date_spelled_out(&row).filter(|row| change.check_attribute(node, row).is_ok());
        write_row(change, node, place, dated.unwrap_or(row))
    });
    if matches!(place, RowPlace::AtEnd) {
        edit = edit.even_if_unchanged();
    }
    let entry = Entry::field(row.name, EntryPlace::Line, &row.value, edit);
    editor.open_dialog(entry.completing(values).recalling(PromptKind::AttributeValue))
}
