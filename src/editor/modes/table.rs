//! A table of names and values: a node's attributes, or a document's information.

use super::{Completer, Entry, Field, Place};
use crate::editor::hints::{Hint, hints};
use crate::editor::{Code, Editor, Key, Outcome};
use crate::formats::proposal::meta;
use crate::outline::{Attribute, Document, Edit, NodeId, Refusal, Transaction};
use anyhow::{Context, bail};

#[derive(Clone, Copy)]
pub struct Table {
    /// `None` for the document's information.
    node: Option<NodeId>,
    pub selected: usize,
}

/// Puts a row in the node's table, in place of the one at `index` or as a new one there.
fn write_row(
    change: &mut Transaction,
    node: NodeId,
    index: usize,
    row: Attribute,
    is_new: bool,
) -> Result<(), Refusal> {
    if row.name.trim().is_empty() {
        return Err(Refusal::because("an attribute needs a name"));
    }
    change.check_attribute(&row)?;
    let mut rows = change.attribute_rows(node);
    rows.splice(index..index + usize::from(!is_new), [row]);
    change.edit(node, Edit::Attributes(rows))
}

impl Table {
    pub fn attributes(node: NodeId) -> Self {
        Self { node: Some(node), selected: 0 }
    }

    pub fn information() -> Self {
        Self { node: None, selected: 0 }
    }

    pub fn title(&self) -> &'static str {
        if self.node.is_some() { "Attributes" } else { "Document information" }
    }

    pub fn rows(&self, document: &Document) -> Vec<Attribute> {
        match self.node {
            Some(node) => document.attribute_rows(node),
            None => meta::read(document)
                .into_iter()
                .map(|(label, value)| Attribute::new(label, value))
                .collect(),
        }
    }

    /// The node, if rows can be added to it, removed and renamed.
    fn free_node(&self, document: &Document) -> Option<NodeId> {
        self.node.filter(|_| document.abilities().fixed_attributes.is_empty())
    }

    pub fn hints(&self, document: &Document) -> Vec<Hint> {
        match self.free_node(document) {
            Some(_) => hints([
                ("o", "add"),
                ("e", "edit"),
                ("d", "delete"),
                ("r", "rename"),
                ("J K", "reorder"),
                ("Esc", "close"),
            ]),
            None => hints([("e", "edit"), ("j k", "move"), ("Esc", "close")]),
        }
    }

    pub(super) fn handle_key(mut self, editor: &mut Editor, key: Key) -> Outcome {
        use {Code::*, Key::*};
        if key.cancels() || key == Key::char('q') {
            return Ok(());
        }
        let (position, last) =
            (editor.modes.len(), self.rows(&editor.document).len().saturating_sub(1));
        self.selected = self.selected.min(last);
        let outcome = match key {
            Plain(Char('j') | Down) => Ok(self.selected + 1),
            Plain(Char('k') | Up) => Ok(self.selected.saturating_sub(1)),
            Plain(Char('o') | Insert) => self.add(editor),
            Plain(Char('e') | Enter | Function(2)) => self.edit(editor),
            Plain(Char('r')) => self.rename(editor),
            Plain(Char('d') | Delete) => self.rearrange(editor, |rows, at| {
                rows.remove(at);
                Some(at)
            }),
            Plain(Char('J')) => self.rearrange(editor, |rows, at| {
                (at < last).then(|| rows.swap(at, at + 1)).map(|()| at + 1)
            }),
            Plain(Char('K')) => self.rearrange(editor, |rows, at| {
                (at > 0).then(|| rows.swap(at, at - 1)).map(|()| at - 1)
            }),
            Plain(Char('u')) => return editor.run("undo"),
            Ctrl(Char('s')) => return editor.run("save"),
            _ => Ok(self.selected),
        };
        self.selected = *outcome.as_ref().unwrap_or(&self.selected);
        editor.modes.insert(position, self.into());
        outcome.map(drop)
    }

    fn changeable(&self, editor: &Editor) -> anyhow::Result<NodeId> {
        editor.check_writable()?;
        match (self.free_node(&editor.document), self.node) {
            (Some(node), _) => Ok(node),
            (None, Some(_)) => bail!(
                "{} cannot hold other attributes than these",
                editor.document.abilities().title
            ),
            (None, None) => bail!("these rows are fixed; e edits one"),
        }
    }

    fn row(&self, editor: &Editor) -> anyhow::Result<Attribute> {
        self.rows(&editor.document)
            .into_iter()
            .nth(self.selected)
            .context("there is no row yet; o adds one")
    }

    /// Each of these returns the row to select.
    fn rearrange(
        &self,
        editor: &mut Editor,
        change: impl FnOnce(&mut Vec<Attribute>, usize) -> Option<usize>,
    ) -> anyhow::Result<usize> {
        let (node, mut rows) = (self.changeable(editor)?, self.rows(&editor.document));
        self.row(editor)?;
        let selected = change(&mut rows, self.selected).unwrap_or(self.selected);
        editor
            .change(|change| change.edit(node, Edit::Attributes(rows)).map(|()| None))
            .map(|()| selected)
    }

    fn add(&self, editor: &mut Editor) -> anyhow::Result<usize> {
        let (node, index) = (self.changeable(editor)?, self.rows(&editor.document).len());
        let ask_value = move |editor: &mut Editor, name: String| match name.trim() {
            "" => Ok(()),
            _ => Self::ask_value(editor, node, index, Attribute::new(name, ""), true),
        };
        let field = Field::new(move |change, name| {
            write_row(change, node, index, Attribute::new(name, ""), true)
        });
        let names = Completer::Words(editor.document.attribute_names());
        editor
            .open_mode(
                Entry::field("Name", Place::Line, "", field.leading_to(ask_value))
                    .completing(names),
            )
            .map(|()| index)
    }

    fn ask_value(
        editor: &mut Editor,
        node: NodeId,
        index: usize,
        row: Attribute,
        is_new: bool,
    ) -> Outcome {
        let (name, values) =
            (row.name.clone(), Completer::Words(editor.document.attribute_values(&row.name)));
        let field = Field::new(move |change, value| {
            write_row(change, node, index, Attribute::new(&name, value), is_new)
        });
        editor.open_mode(
            Entry::field(
                row.name,
                Place::Line,
                &row.value,
                if is_new { field.due() } else { field },
            )
            .completing(values),
        )
    }

    fn edit(&self, editor: &mut Editor) -> anyhow::Result<usize> {
        editor.check_writable()?;
        let row = self.row(editor)?;
        match self.node {
            Some(node) => Self::ask_value(editor, node, self.selected, row, false)?,
            None => {
                let label = row.name.clone();
                let field = Field::new(move |change, value| meta::write(change, &label, value));
                editor.open_mode(Entry::field(row.name, Place::Line, &row.value, field))?;
            }
        }
        Ok(self.selected)
    }

    fn rename(&self, editor: &mut Editor) -> anyhow::Result<usize> {
        let (node, index, Attribute { name, value }) =
            (self.changeable(editor)?, self.selected, self.row(editor)?);
        let field = Field::new(move |change, name| {
            write_row(change, node, index, Attribute::new(name, &value), false)
        });
        let names = Completer::Words(editor.document.attribute_names());
        editor
            .open_mode(Entry::field("Name", Place::Line, &name, field).completing(names))
            .map(|()| index)
    }
}
