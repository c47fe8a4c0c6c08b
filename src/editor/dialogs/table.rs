//! A table of names and values: a node's attributes, or a document's information.

use super::completion::Completer;
use super::entry::{Entry, EntryPlace, FieldEdit};
use super::history::PromptKind;
use crate::editor::keys::key::Key;
use crate::editor::keys::table::{Hint, KeyTable, row};
use crate::editor::{Editor, Outcome};
use crate::outline::{Attribute, Direction, Document, Edit, Feature, NodeId, Refusal, Transaction};
use anyhow::{Context, bail};

#[derive(Clone, Copy, PartialEq)]
pub enum TableAction {
    Select(Direction),
    Add,
    EditValue,
    Rename,
    Delete,
    Reorder(Direction),
    Undo,
    Save,
    Close,
}

pub const KEYS: KeyTable<TableAction> = {
    use {Direction::*, TableAction::*};
    KeyTable {
        title: "In the attribute table",
        rows: &[
            row(Select(Forward), &["j", "Down"], "Go down"),
            row(Select(Backward), &["k", "Up"], "Go up"),
            row(Add, &["o", "Insert"], "Add a row: name, Enter, value, Enter"),
            row(EditValue, &["e", "Enter", "F2"], "Edit the value"),
            row(Rename, &["r"], "Rename"),
            row(Delete, &["d", "Delete"], "Delete the row"),
            row(Reorder(Forward), &["J"], "Move the row down"),
            row(Reorder(Backward), &["K"], "Move the row up"),
            row(Undo, &["u"], "Close, and undo"),
            row(Save, &["Ctrl-S"], "Close, and save"),
            row(Close, &["Esc", "q", "Ctrl-C"], "Close"),
        ],
    }
};

#[derive(Clone, Copy)]
enum Contents {
    Attributes(NodeId),
    Information,
}

#[derive(Clone, Copy)]
pub struct Table {
    contents: Contents,
    pub selected: usize,
}

/// Where in a node's attributes a row is written.
#[derive(Clone, Copy)]
enum RowPlace {
    Over(usize),
    AtEnd,
}

fn write_row(
    change: &mut Transaction,
    node: NodeId,
    place: RowPlace,
    row: Attribute,
) -> Result<(), Refusal> {
    if row.name.trim().is_empty() {
        return Err(Refusal::because("an attribute needs a name"));
    }
    change.check_attribute(&row)?;
    let mut rows = change.attribute_rows(node);
    match place {
        RowPlace::Over(index) if index < rows.len() => rows[index] = row,
        RowPlace::Over(_) | RowPlace::AtEnd => rows.push(row),
    }
    change.edit(node, Edit::Attributes(rows))
}

fn ask_for_name(editor: &mut Editor, initial: &str, edit: FieldEdit) -> Outcome {
    let names = Completer::Words(editor.document.attribute_names());
    let entry = Entry::field("Name", EntryPlace::Line, initial, edit);
    editor.open_dialog(entry.completing(names).recalling(PromptKind::AttributeName))
}

fn ask_for_value(editor: &mut Editor, node: NodeId, place: RowPlace, row: Attribute) -> Outcome {
    let values = Completer::Words(editor.document.attribute_values(&row.name));
    let name = row.name.clone();
    let mut edit = FieldEdit::new(move |change, value| {
        write_row(change, node, place, Attribute::new(&name, value))
    });
    if matches!(place, RowPlace::AtEnd) {
        edit = edit.even_if_unchanged();
    }
    let entry = Entry::field(row.name, EntryPlace::Line, &row.value, edit);
    editor.open_dialog(entry.completing(values).recalling(PromptKind::AttributeValue))
}

impl Table {
    pub fn attributes(node: NodeId) -> Self {
        Self { contents: Contents::Attributes(node), selected: 0 }
    }

    pub fn information() -> Self {
        Self { contents: Contents::Information, selected: 0 }
    }

    pub fn title(&self) -> &'static str {
        match self.contents {
            Contents::Attributes(_) => "Attributes",
            Contents::Information => "Document information",
        }
    }

    pub fn rows(&self, document: &Document) -> Vec<Attribute> {
        match self.contents {
            Contents::Attributes(node) => document.attribute_rows(node),
            Contents::Information => document.information(),
        }
    }

    pub(super) fn hints(&self, document: &Document) -> Vec<Hint> {
        use {Direction::*, TableAction::*};
        let edit = KEYS.hint(&[EditValue], "edit");
        let close = KEYS.hint(&[Close], "close");
        if self.free_node(document).is_err() {
            return vec![edit, KEYS.hint(&[Select(Forward), Select(Backward)], "move"), close];
        }
        vec![
            KEYS.hint(&[Add], "add"),
            edit,
            KEYS.hint(&[Delete], "delete"),
            KEYS.hint(&[Rename], "rename"),
            KEYS.hint(&[Reorder(Forward), Reorder(Backward)], "reorder"),
            close,
        ]
    }

    /// The index of the row above or below the selected one.
    fn neighbour(&self, document: &Document, direction: Direction) -> Option<usize> {
        match direction {
            Direction::Forward => {
                Some(self.selected + 1).filter(|&next| next < self.rows(document).len())
            }
            Direction::Backward => self.selected.checked_sub(1),
        }
    }

    pub(super) fn select(&mut self, document: &Document, direction: Direction) {
        self.selected = self.neighbour(document, direction).unwrap_or(self.selected);
    }

    pub(super) fn handle_key(mut self, editor: &mut Editor, key: Key) -> Outcome {
        let depth = editor.dialogs.len();
        self.selected = self.selected.min(self.rows(&editor.document).len().saturating_sub(1));
        let Some(action) = KEYS.action(key) else { return editor.open_dialog(self) };
        let outcome = match action {
            TableAction::Close => return editor.close_dialog(self),
            TableAction::Undo => return editor.run("undo"),
            TableAction::Save => return editor.run("save"),
            TableAction::Select(direction) => {
                self.select(&editor.document, direction);
                Ok(())
            }
            TableAction::Add => self.add(editor).inspect_err(|_| editor.mute_typing()),
            TableAction::EditValue => self.edit_value(editor).inspect_err(|_| editor.mute_typing()),
            TableAction::Rename => self.rename(editor).inspect_err(|_| editor.mute_typing()),
            TableAction::Delete => self.delete(editor),
            TableAction::Reorder(direction) => self.reorder(editor, direction),
        };
        // The table stays open under any entry that the key opened.
        editor.dialogs.insert(depth, self.into());
        outcome
    }

    /// The node, if rows can be added to it, removed and renamed.
    fn free_node(&self, document: &Document) -> anyhow::Result<NodeId> {
        match self.contents {
            Contents::Attributes(node) if document.holds(Feature::Attributes) => Ok(node),
            Contents::Attributes(_) => {
                bail!("{} cannot hold other attributes than these", document.abilities().title)
            }
            Contents::Information => {
                bail!("these rows are fixed; {} edits one", KEYS.how(TableAction::EditValue))
            }
        }
    }

    fn changeable_node(&self, editor: &Editor) -> anyhow::Result<NodeId> {
        editor.check_writable()?;
        self.free_node(&editor.document)
    }

    fn selected_row(&self, editor: &Editor) -> anyhow::Result<Attribute> {
        let row = self.rows(&editor.document).into_iter().nth(self.selected);
        row.with_context(|| format!("there is no row yet; {} adds one", KEYS.how(TableAction::Add)))
    }

    fn delete(&self, editor: &mut Editor) -> Outcome {
        let node = self.changeable_node(editor)?;
        self.selected_row(editor)?;
        let mut rows = self.rows(&editor.document);
        rows.remove(self.selected);
        editor.change(|change| change.edit(node, Edit::Attributes(rows)))
    }

    fn reorder(&mut self, editor: &mut Editor, direction: Direction) -> Outcome {
        let node = self.changeable_node(editor)?;
        self.selected_row(editor)?;
        let Some(other) = self.neighbour(&editor.document, direction) else { return Ok(()) };
        let mut rows = self.rows(&editor.document);
        rows.swap(self.selected, other);
        editor.change(|change| change.edit(node, Edit::Attributes(rows)))?;
        self.selected = other;
        Ok(())
    }

    fn add(&mut self, editor: &mut Editor) -> Outcome {
        let node = self.changeable_node(editor)?;
        self.selected = self.rows(&editor.document).len();
        let without_value = FieldEdit::new(move |change, name| {
            write_row(change, node, RowPlace::AtEnd, Attribute::new(name, ""))
        });
        let go_on = move |editor: &mut Editor, name: String| {
            if name.trim().is_empty() {
                return Ok(());
            }
            ask_for_value(editor, node, RowPlace::AtEnd, Attribute::new(name, ""))
        };
        ask_for_name(editor, "", without_value.leading_to(go_on))
    }

    fn edit_value(&self, editor: &mut Editor) -> Outcome {
        editor.check_writable()?;
        let row = self.selected_row(editor)?;
        if let Contents::Attributes(node) = self.contents {
            return ask_for_value(editor, node, RowPlace::Over(self.selected), row);
        }
        let label = row.name.clone();
        let edit = FieldEdit::new(move |change, value| change.set_information(&label, value));
        editor.open_dialog(Entry::field(row.name, EntryPlace::Line, &row.value, edit))
    }

    fn rename(&self, editor: &mut Editor) -> Outcome {
        let node = self.changeable_node(editor)?;
        let Attribute { name, value } = self.selected_row(editor)?;
        let place = RowPlace::Over(self.selected);
        let edit = FieldEdit::new(move |change, name| {
            write_row(change, node, place, Attribute::new(name, &value))
        });
        ask_for_name(editor, &name, edit)
    }
}
