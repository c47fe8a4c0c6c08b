//! Sorting children by an attribute or a date.

use super::command::{Command, command};
use crate::editor::dialogs::{Choice, Picker};
use crate::editor::{Editor, Outcome};
use crate::outline::values::{self, DATE_NAMES};
use crate::outline::{Content, NodeId};
use crate::text;
use anyhow::ensure;

pub const COMMANDS: &[Command] =
    &[command("sort_children_by", &[], "Sort the children by an attribute or a date", pick_name)
        .also(&["sort by attribute", "sort by date"])
        .opening_field()];

fn pick_name(editor: &mut Editor) -> Outcome {
    editor.check_writable()?;
    let document = &editor.document;
    let parents = editor.selection()?;
    let children = parents.iter().flat_map(|&parent| document.children(parent));
    let children: Vec<Content> = children.map(|child| document.content(child)).collect();

    let attributes = children.iter().flat_map(|child| &child.attributes);
    let mut names: Vec<&str> = attributes.map(|row| row.name.as_str()).collect();
    names.sort_by_cached_key(|name| name.to_lowercase());
    names.dedup_by_key(|name| name.to_lowercase());
    names.retain(|name| !values::is_date_name(name));
    let mut choices = Vec::new();
    for name in names.into_iter().chain(DATE_NAMES) {
        let count = children.iter().filter(|child| !child.values(name).is_empty()).count();
        if count > 0 {
            let choice = Choice::new(name, "").with_aside(text::count(count, "node"));
            choices.push((choice, name.to_owned()));
        }
    }
    ensure!(!choices.is_empty(), "no child has an attribute or a date");
    editor.open_dialog(Picker::new("Sort by", choices, move |editor, name: String| {
        sort(editor, &parents, &name)
    }))
}

fn sort(editor: &mut Editor, parents: &[NodeId], name: &str) -> Outcome {
    editor.change(|change| {
        let key = |child: &Content| values::SortKey::of(child, name);
        parents.iter().try_for_each(|&parent| change.sort_children_by(parent, key))
    })
}
