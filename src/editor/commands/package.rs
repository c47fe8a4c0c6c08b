//! What only the proposed format has: several maps, document information and embedded files.

use super::{Command, command};
use crate::editor::modes::{Completer, Entry, Item, Picker, Table, expand_path};
use crate::editor::{Editor, Outcome};
use crate::formats::proposal::package;
use crate::outline::Roots;
use crate::storage::{self, attachments};
use crate::text;
use anyhow::ensure;
use std::sync::Arc;

pub const COMMANDS: &[Command] = &[
    command("switch_map", &[], "Show another map of this file", switch_map),
    command("add_map", &[], "Add a map to this file", |editor| {
        check_format(editor).and_then(|()| editor.make_and_edit(|change| change.add_map()))
    }),
    command("remove_map", &[], "Remove this map from the file", remove_map),
    command("edit_document_info", &[], "Edit the title, author and other information", |editor| {
        check_format(editor).and_then(|()| editor.open_mode(Table::information()))
    }),
    command("attach_file", &[], "Embed a file, as the node's picture, icon or link", attach),
    command("extract_file", &[], "List the embedded files, and write one out", extract),
];

fn check_format(editor: &Editor) -> Outcome {
    let abilities = editor.document.abilities();
    ensure!(
        abilities.roots == Roots::OnePerMap,
        "{} cannot hold that; the proposed format can, so save as .freeplanez first",
        abilities.title
    );
    Ok(())
}

fn switch_map(editor: &mut Editor) -> Outcome {
    check_format(editor)?;
    let document = &editor.document;
    let maps = document.roots().map(|root| {
        (
            Item::new(
                document.title(root),
                text::count(document.descendant_count(root) + 1, "node"),
            ),
            root,
        )
    });
    let picker = Picker::new("Map", maps, |editor, root| {
        editor.jump_to(root).and_then(|()| editor.zoom_to(root))
    });
    editor.open_mode(picker)
}

fn remove_map(editor: &mut Editor) -> Outcome {
    check_format(editor)?;
    let root = editor.document.lineage(editor.cursor()?).last().unwrap_or(editor.cursor()?);
    editor.change(|change| change.remove_map(root).map(|()| change.roots().next()))?;
    editor.say(format!(
        "removed the map {}; {} brings it back",
        editor.document.title(root),
        editor.how("undo")
    ))
}

fn attach(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    ensure!(
        editor.file.flavour().has_entries(),
        "only a package holds files; save as .freeplanez first"
    );
    ensure!(
        !editor.document.is_secret(node),
        "an embedded file is not encrypted, so it cannot go in an encrypted branch"
    );
    let answer = move |editor: &mut Editor, typed: String| {
        let path = expand_path(typed.trim());
        ensure!(path.is_file(), "{}: no such file", path.display());
        let bytes: Arc<[u8]> = storage::read_limited(&path, &editor.setting.progress)?.into();
        let held = editor.document.entries().iter().map(|(_, bytes)| bytes.len()).sum::<usize>()
            + editor.document.source().len();
        ensure!(
            ((held + bytes.len()) as u64) < storage::SIZE_LIMIT,
            "the package would be larger than the limit of 1 GiB"
        );
        let uses = [
            "as the node's picture",
            "as one of its icons",
            "as its link; never run",
            "as its link",
        ];
        let mut items: Vec<_> = attachments::FOLDERS
            .into_iter()
            .zip(uses)
            .map(|(folder, detail)| (Item::new(folder, detail), folder))
            .collect();
        items.sort_by_key(|&(_, folder)| folder != attachments::usual_folder(&path));
        editor.open_mode(Picker::new("Embed in", items, move |editor, folder| {
            editor.change(|change| {
                attachments::attach(change, node, folder, &path, bytes).map(|()| None)
            })
        }))
    };
    editor.open_mode(Entry::prompt("File to attach", answer).completing(Completer::Paths))
}

fn extract(editor: &mut Editor) -> Outcome {
    let item = |entry: &(String, Arc<[u8]>)| {
        (Item::new(&entry.0, text::count(entry.1.len(), "byte")), entry.clone())
    };
    let items: Vec<_> = package::attachments(editor.document.entries()).map(item).collect();
    ensure!(!items.is_empty(), "no file is embedded here");
    editor.open_mode(Picker::new(
        "Embedded files",
        items,
        |editor, (name, bytes): (String, Arc<[u8]>)| {
            let answer = move |editor: &mut Editor, typed: String| {
                let folder = if typed.trim().is_empty() {
                    editor.file.folder()
                } else {
                    expand_path(typed.trim())
                };
                editor.say(format!(
                    "wrote {}",
                    attachments::extract(&name, &bytes, &folder)?.display()
                ))
            };
            editor.open_mode(
                Entry::prompt("Folder to extract into [beside the package]", answer)
                    .completing(Completer::Paths),
            )
        },
    ))
}
