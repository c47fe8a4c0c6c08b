//! A table of names and values: a node's attributes or properties, a map's attribute registry, or
//! a document's information.

mod attributes;
mod keys;
mod properties;
mod registry;
mod setting;

pub use keys::KEYS;

use super::entry::{Entry, EntryPlace, FieldEdit};
use crate::editor::keys::key::Key;
use crate::editor::keys::table::Hint;
use crate::editor::{Editor, Outcome};
use crate::outline::{Attribute, ConnectorAt, Direction, Document, Edit, Feature, NodeId};
use anyhow::{Context, bail};
use attributes::{RowPlace, ask_for_name, ask_for_value, write_row};
use keys::TableAction;
use setting::SettingRow;

const PAGE: usize = 10;

#[derive(Clone, Copy)]
enum Contents {
    Attributes(NodeId),
    Properties(NodeId),
    Connector(ConnectorAt),
    /// Of the map that this node is in.
    Registry(NodeId),
    Information,
}

#[derive(Clone, Copy)]
pub struct Table {
    contents: Contents,
    pub selected: usize,
}

impl Table {
    pub fn attributes(node: NodeId) -> Self {
        Self { contents: Contents::Attributes(node), selected: 0 }
    }

    pub fn properties(node: NodeId) -> Self {
        Self { contents: Contents::Properties(node), selected: 0 }
    }

    pub fn connector(connector: ConnectorAt) -> Self {
        // The first row is a heading.
        Self { contents: Contents::Connector(connector), selected: 1 }
    }

    pub fn registry(node: NodeId) -> Self {
        Self { contents: Contents::Registry(node), selected: 0 }
    }

    pub fn information() -> Self {
        Self { contents: Contents::Information, selected: 0 }
    }

    pub fn title(&self) -> &'static str {
        match self.contents {
            Contents::Attributes(_) => "Attributes",
            Contents::Properties(_) => "Properties",
            Contents::Connector(_) => "Connector",
            Contents::Registry(_) => "Attribute registry",
            Contents::Information => "Document information",
        }
    }

    pub fn rows(&self, document: &Document) -> Vec<Attribute> {
        match self.contents {
            Contents::Attributes(node) => document.attribute_rows(node),
            Contents::Information => document.information(),
            Contents::Properties(_) | Contents::Connector(_) | Contents::Registry(_) => {
                self.settings(document).into_iter().map(SettingRow::row).collect()
            }
        }
    }

    /// Empty for a table whose rows are not settings.
    fn settings(&self, document: &Document) -> Vec<SettingRow> {
        match self.contents {
            Contents::Properties(node) => properties::of_node(document, node),
            Contents::Connector(connector) => properties::of_connector(document, connector),
            Contents::Registry(node) => registry::settings(document, node),
            Contents::Attributes(_) | Contents::Information => Vec::new(),
        }
    }

    fn selected_setting(&self, editor: &Editor) -> Option<SettingRow> {
        self.settings(&editor.document).into_iter().nth(self.selected)
    }

    pub(super) fn hints(&self, document: &Document) -> Vec<Hint> {
        use {Direction::*, TableAction::*};
        let edit = KEYS.hint(&[EditValue], "edit");
        let close = KEYS.hint(&[Close], "close");
        let add = KEYS.hint(&[Add], "add");
        let delete = KEYS.hint(&[Delete], "delete");
        let select = KEYS.hint(&[Select(Forward), Select(Backward)], "move");
        match self.contents {
            Contents::Attributes(_) if document.holds(Feature::Attributes) => {
                let reorder = KEYS.hint(&[Reorder(Forward), Reorder(Backward)], "reorder");
                vec![add, edit, delete, KEYS.hint(&[Rename], "rename"), reorder, close]
            }
            Contents::Attributes(_) | Contents::Information => vec![edit, select, close],
            Contents::Properties(_) | Contents::Connector(_) => {
                vec![edit, KEYS.hint(&[Delete], "reset"), select, close]
            }
            Contents::Registry(_) => vec![add, edit, delete, select, close],
        }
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
        let last = self.rows(&editor.document).len().saturating_sub(1);
        self.selected = self.selected.min(last);
        let Some(action) = KEYS.action(key) else { return editor.open_dialog(self) };
        let outcome = match action {
            TableAction::Close => return editor.close_dialog(self),
            TableAction::Undo => return editor.run("undo"),
            TableAction::Save => return editor.run("save"),
            TableAction::Delete if self.is_on_own_heading() => return self.delete(editor),
            TableAction::Select(direction) => {
                self.select(&editor.document, direction);
                Ok(())
            }
            TableAction::Page(Direction::Forward) => self.go_to((self.selected + PAGE).min(last)),
            TableAction::Page(Direction::Backward) => {
                self.go_to(self.selected.saturating_sub(PAGE))
            }
            TableAction::GoToEnd(Direction::Forward) => self.go_to(last),
            TableAction::GoToEnd(Direction::Backward) => self.go_to(0),
            TableAction::OpenRegistry => self.open_registry(editor),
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

    /// Deleting this row removes the connector that the whole table is about.
    fn is_on_own_heading(&self) -> bool {
        matches!(self.contents, Contents::Connector(_)) && self.selected == 0
    }

    fn go_to(&mut self, row: usize) -> Outcome {
        self.selected = row;
        Ok(())
    }

    /// Takes the place of the attribute table, at the selected row's name if that is listed.
    fn open_registry(&mut self, editor: &Editor) -> Outcome {
        let Contents::Attributes(node) = self.contents else { return Ok(()) };
        let document = &editor.document;
        document.can_hold(Feature::AttributeRegistry)?;
        let name = self.selected_row(editor).map(|row| row.name).unwrap_or_default();
        *self = Self::registry(node);
        self.go_to(self.rows(document).iter().position(|row| row.name == name).unwrap_or(0))
    }

    /// The node, if rows can be added to it, removed and renamed.
    fn free_node(&self, document: &Document) -> anyhow::Result<NodeId> {
        match self.contents {
            Contents::Attributes(node) if document.holds(Feature::Attributes) => Ok(node),
            Contents::Attributes(_) => {
                bail!("{} cannot hold other attributes than these", document.abilities().title)
            }
            Contents::Registry(_) => bail!("names cannot be renamed or reordered here"),
            Contents::Properties(_) | Contents::Connector(_) | Contents::Information => {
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
        if let Some(setting) = self.selected_setting(editor) {
            return setting.clear(editor);
        }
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
        if let Contents::Registry(node) = self.contents {
            editor.check_writable()?;
            self.selected = self.rows(&editor.document).len();
            let edit = FieldEdit::new(move |change, name| registry::add_name(change, node, name));
            return ask_for_name(editor, "", edit);
        }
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
        if let Some(setting) = self.selected_setting(editor) {
            return setting.ask(editor);
        }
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
        let Attribute { name, value, .. } = self.selected_row(editor)?;
        let place = RowPlace::Over(self.selected);
        let edit = FieldEdit::new(move |change, name| {
            write_row(change, node, place, Attribute::new(name, &value))
        });
        ask_for_name(editor, &name, edit)
    }
}
