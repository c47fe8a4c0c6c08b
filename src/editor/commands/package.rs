//! What only some formats have: several maps, document information and embedded files.

use super::command::{Command, command};
use crate::editor::dialogs::{Choice, Entry, Picker, Table, TypingMode, expand_path};
use crate::editor::{Editor, Outcome};
use crate::outline::{NodeId, PackageEntry, Roots};
use crate::storage::{self, attachments};
use crate::text;
use anyhow::ensure;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

pub const COMMANDS: &[Command] = &[
    command("switch_map", &[], "Show another map of this file", switch_map),
    command("add_map", &[], "Add a map to this file", |editor| {
        check_format(editor)?;
        editor.make_and_edit(Rc::new(|change| change.add_map()), TypingMode::OneField)
    })
    .opening_field(),
    command("remove_map", &[], "Remove this map from the file", remove_map),
    command("edit_document_info", &[], "Edit the title, author and other information", |editor| {
        check_format(editor)?;
        editor.open_dialog(Table::information())
    }),
    command("attach_file", &[], "Embed a file, as the node's picture, icon or link", attach)
        .opening_field(),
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
    let choice = |root| {
        let size = text::count(document.descendant_count(root) + 1, "node");
        (Choice::new(document.title(root), size), root)
    };
    let picker = Picker::new("Map", document.roots().map(choice), |editor, root| {
        editor.jump_to(root)?;
        editor.zoom_to(root)
    });
    editor.open_dialog(picker)
}

fn remove_map(editor: &mut Editor) -> Outcome {
    check_format(editor)?;
    let cursor = editor.cursor()?;
    let root = editor.document.lineage(cursor).last().unwrap_or(cursor);
    editor.change_and_go(|change| {
        change.remove_map(root)?;
        Ok(change.roots().next())
    })?;
    let title = editor.document.title(root);
    editor.say(format!("removed the map {title}; {} brings it back", editor.how("undo")))
}

fn attach(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    ensure!(
        editor.file.kind().has_entries(),
        "only a package holds files; save as .freeplanez first"
    );
    ensure!(
        !editor.document.is_secret(node),
        "an embedded file is not encrypted, so it cannot go in an encrypted branch"
    );
    editor.open_dialog(Entry::path("File to attach", move |editor, typed| {
        ask_how_to_attach(editor, node, expand_path(typed.trim()))
    }))
}

fn ask_how_to_attach(editor: &mut Editor, node: NodeId, path: PathBuf) -> Outcome {
    ensure!(path.is_file(), "{}: no such file", path.display());
    let bytes: Arc<[u8]> = storage::read_limited(&path, &editor.setting.progress)?.into();
    let embedded: usize = editor.document.entries().iter().map(|entry| entry.bytes.len()).sum();
    let size = editor.document.source().len() + embedded + bytes.len();
    ensure!(
        (size as u64) < storage::SIZE_LIMIT,
        "the package would be larger than the limit of 1 GiB"
    );
    let uses =
        ["as the node's picture", "as one of its icons", "as its link; never run", "as its link"];
    let choice = |(folder, detail)| (Choice::new(folder, detail), folder);
    let mut choices: Vec<_> = attachments::FOLDERS.into_iter().zip(uses).map(choice).collect();
    choices.sort_by_key(|&(_, folder)| folder != attachments::usual_folder(&path));
    editor.open_dialog(Picker::new("Embed in", choices, move |editor, folder| {
        editor.change(|change| attachments::attach(change, node, folder, &path, bytes))
    }))
}

fn extract(editor: &mut Editor) -> Outcome {
    let entries = editor.document.attachments();
    ensure!(!entries.is_empty(), "no file is embedded here");
    let choice = |entry: PackageEntry| {
        (Choice::new(&entry.name, text::count(entry.bytes.len(), "byte")), entry)
    };
    editor.open_dialog(Picker::new(
        "Embedded files",
        entries.into_iter().map(choice),
        ask_for_folder,
    ))
}

fn ask_for_folder(editor: &mut Editor, entry: PackageEntry) -> Outcome {
    let label = "Folder to extract into [beside the package]";
    editor.open_dialog(Entry::path(label, move |editor, typed| {
        let folder = match typed.trim() {
            "" => editor.file.folder(),
            typed => expand_path(typed),
        };
        let path = attachments::extract(&entry.name, &entry.bytes, &folder)?;
        editor.say(format!("wrote {}", path.display()))
    }))
}
