//! The rows of the attribute registry's table: the map's rules, and then each name with its values.

use super::setting::{FLAGS, SettingRow};
use crate::editor::dialogs::separator::Separator;
use crate::outline::{
    AttributeSet, Document, NodeId, Refusal, Registry, ShownAttributes, Transaction,
};

const RESTRICTIONS: [(&str, bool); 2] = [("allowed", false), ("refused", true)];
const SHOWN: [(&str, ShownAttributes); 3] = [
    ("all", ShownAttributes::All),
    ("the visible ones", ShownAttributes::Visible),
    ("none", ShownAttributes::None),
];

/// `node` is any node of the map.
pub fn settings(document: &Document, node: NodeId) -> Vec<SettingRow> {
    let registry = &document.info_of(node).registry;
    let restricts_names = Some(registry.restricts_names);
    let mut settings = vec![
        SettingRow::choice(
            "other names",
            restricts_names,
            &RESTRICTIONS,
            move |change, refused| {
                edit(change, node, |registry| {
                    registry.restricts_names = refused.unwrap_or_default()
                })
            },
        ),
        SettingRow::choice(
            "Freeplane shows",
            Some(registry.shown),
            &SHOWN,
            move |change, shown| {
                edit(change, node, |registry| registry.shown = shown.unwrap_or_default())
            },
        ),
    ];
    for (index, set) in registry.sets.iter().enumerate() {
        settings.extend(of_set(node, index, set));
    }
    settings
}

fn of_set(node: NodeId, index: usize, set: &AttributeSet) -> [SettingRow; 3] {
    let separator = Separator::for_items(&set.values);
    let listed: Vec<_> = set.values.iter().filter(|value| !value.is_empty()).cloned().collect();
    let values =
        SettingRow::text(&set.name, Some(separator.join(&listed)), move |change, typed| {
            edit_set(change, node, index, |set| set_values(set, typed, separator))
        });
    let remove = move |change: &mut Transaction| {
        edit(change, node, |registry| drop(registry.sets.remove(index)))
    };
    let is_restricted = Some(set.is_restricted);
    let others =
        SettingRow::choice("other values", is_restricted, &RESTRICTIONS, move |change, is| {
            edit_set(change, node, index, |set| set.is_restricted = is.unwrap_or_default())
        });
    let visible = SettingRow::choice("visible", Some(set.is_visible), &FLAGS, move |change, is| {
        edit_set(change, node, index, |set| set.is_visible = is.unwrap_or_default())
    });
    [values.removable(remove), others.indented(), visible.indented()]
}

/// The empty value cannot be typed in a list, so it stays if it is there. A value that was typed
/// again keeps the spaces at its edges.
fn set_values(set: &mut AttributeSet, typed: &str, separator: Separator) {
    let old = std::mem::take(&mut set.values);
    set.values.extend(old.iter().find(|value| value.is_empty()).cloned());
    for word in separator.split(typed) {
        let value = old.iter().find(|value| value.trim() == word).map_or(word, String::as_str);
        set.values.push(value.to_owned());
    }
}

pub fn add_name(change: &mut Transaction, node: NodeId, name: &str) -> Result<(), Refusal> {
    let name = name.trim();
    if name.is_empty() {
        return Err(Refusal::because("an attribute needs a name"));
    }
    if change.info_of(node).registry.sets.iter().any(|set| set.name == name) {
        return Err(Refusal::because(format!("{name} is in the registry already")));
    }
    let set = AttributeSet { name: name.to_owned(), ..AttributeSet::default() };
    edit(change, node, |registry| registry.sets.push(set))
}

fn edit(
    change: &mut Transaction,
    node: NodeId,
    edit: impl FnOnce(&mut Registry),
) -> Result<(), Refusal> {
    let mut registry = change.info_of(node).registry.clone();
    edit(&mut registry);
    change.set_registry(node, &registry)
}

fn edit_set(
    change: &mut Transaction,
    node: NodeId,
    index: usize,
    edit_set: impl FnOnce(&mut AttributeSet),
) -> Result<(), Refusal> {
    edit(change, node, |registry| {
        if let Some(set) = registry.sets.get_mut(index) {
            edit_set(set);
        }
    })
}
