//! `set`, `add` and `rm`: one transaction each, made and saved under the file's lock.

use super::arguments::{
    AddArguments, FieldOptions, PasswordOptions, RemoveArguments, SetArguments,
};
use super::input::{find_node, load, read_text};
use super::meter::metered;
use super::output::{Status, print, print_message};
use super::passwords::Passwords;
use crate::formats::import::{Import, Imported};
use crate::outline::{
    Document, Edit, Feature, NodeId, Prose, Refusal, Report, Roots, Transaction, address, icons,
    prose,
};
use crate::progress::Stage;
use crate::storage::{At, Lock, Overwrite, State, is_standard_stream, warnings_before_saving};
use crate::text;
use anyhow::{Context, Result, ensure};
use std::path::Path;

/// As a text or a note, this asks for standard input.
const FROM_INPUT: &str = "-";

pub fn set(arguments: SetArguments) -> Result<Status> {
    let SetArguments { file, node, mut fields, passwords } = arguments;
    read_note_from_input(&mut fields, &file)?;
    modify(&file, &passwords, |document| {
        let node = find_node(document, &node, &file)?;
        let changed = document.transact(None, |change| {
            set_fields(change, node, &fields)?;
            Ok(None)
        });
        changed.at(&file)?;
        Ok(Status::Success)
    })
}

pub fn add(arguments: AddArguments) -> Result<Status> {
    let AddArguments { file, parent, words, mut fields, passwords } = arguments;
    if fields.text.is_none() && words.as_deref() != Some(FROM_INPUT) {
        fields.text = words;
    }
    let mut report = Report::default();
    let outline = match fields.text {
        Some(_) => None,
        None => {
            let imported = read_outline_from_input(&fields, &file)?;
            report = imported.report;
            Some(imported.branches)
        }
    };
    read_note_from_input(&mut fields, &file)?;
    let positions: Vec<_> = modify(&file, &passwords, |document| {
        let parent = find_parent(document, &parent, &file)?;
        let mut added = Vec::new();
        let changed = document.transact(None, |change| {
            let spot = change.spot_under(parent);
            added = match &outline {
                Some(branches) => change.add_branches(branches, spot, &mut report)?,
                None => vec![change.add(spot)?],
            };
            for &node in &added {
                set_fields(change, node, &fields)?;
            }
            Ok(None)
        });
        changed.at(&file)?;
        let mut positions = address::Positions::default();
        Ok(added.into_iter().map(|node| positions.of(document, node)).collect())
    })?;
    for line in report.lines() {
        print_message(&line);
    }
    // For `-`, standard output holds the document and nothing else.
    if !is_standard_stream(&file) {
        print(|out| positions.iter().try_for_each(|position| writeln!(out, "{position}")))?;
    }
    Ok(Status::Success)
}

pub fn remove(arguments: &RemoveArguments) -> Result<Status> {
    let RemoveArguments { file, node, passwords } = arguments;
    modify(file, passwords, |document| {
        let node = find_node(document, node, file)?;
        let dangling = document.references_into(&[node]);
        let is_map = document.abilities().roots == Roots::OnePerMap && document.is_map_root(node);
        let changed = document.transact(None, |change| {
            if is_map {
                change.remove_map(node)?;
            } else {
                change.remove(&[node])?;
            }
            Ok(None)
        });
        changed.at(file)?;
        if dangling.links + dangling.connectors > 0 {
            let links = text::count(dangling.links, "link");
            let connectors = text::count(dangling.connectors, "connector");
            print_message(&format!("{links} and {connectors} now point to removed nodes"));
        }
        Ok(Status::Success)
    })
}

/// Locks and reads a file, lets `change` edit the document, and saves it.
fn modify<T>(
    path: &Path,
    passwords: &PasswordOptions,
    change: impl FnOnce(&mut Document) -> Result<T>,
) -> Result<T> {
    let passwords = Passwords::read(passwords)?;
    let lock = Lock::acquire(path)?;
    let (mut document, mut file) = load(path)?;
    file.check_editable().at(path)?;
    passwords.unlock(&mut document, path)?;
    let outcome = change(&mut document)?;
    for warning in warnings_before_saving(&document, path) {
        print_message(&warning);
    }
    let state = State::of_user();
    metered(Stage::Saving, &[path], |_| {
        file.save(&document, None, Overwrite::IfUnchanged, &lock, state.as_ref())
    })?;
    Ok(outcome)
}

/// Standard input is read before the lock is taken, as it may be slow to come.
fn read_note_from_input(fields: &mut FieldOptions, file: &Path) -> Result<()> {
    if fields.note.as_deref() == Some(FROM_INPUT) {
        ensure!(!is_standard_stream(file), "standard input cannot be both the file and the note");
        let text = read_text(Path::new(FROM_INPUT))?;
        fields.note = Some(text.strip_suffix('\n').unwrap_or(&text).to_owned());
    }
    Ok(())
}

fn read_outline_from_input(fields: &FieldOptions, file: &Path) -> Result<Imported> {
    let is_input_taken = is_standard_stream(file) || fields.note.as_deref() == Some(FROM_INPUT);
    ensure!(!is_input_taken, "standard input can be read only once");
    let text = read_text(Path::new(FROM_INPUT))?;
    let imported = Import::guess_text(&text).read(&text).context("standard input")?;
    ensure!(!imported.branches.is_empty(), "there is nothing on standard input to add");
    Ok(imported)
}

/// `/` is the top level where a format allows any number of nodes there, and else the first root.
fn find_parent(document: &Document, address: &str, path: &Path) -> Result<NodeId> {
    if address != "/" {
        return find_node(document, address, path);
    }
    Ok(match document.abilities().roots {
        Roots::Any => NodeId::DOCUMENT,
        Roots::One | Roots::OnePerMap => document.roots().next().unwrap_or(NodeId::DOCUMENT),
    })
}

fn set_fields(
    change: &mut Transaction,
    node: NodeId,
    fields: &FieldOptions,
) -> Result<(), Refusal> {
    if let Some(text) = &fields.text {
        set_prose(change, node, Prose::Text, text)?;
    }
    if let Some(note) = &fields.note {
        set_prose(change, node, Prose::Note, note)?;
    }
    if let Some(link) = &fields.link {
        let link = if link.is_empty() { None } else { Some(link.clone()) };
        change.edit(node, Edit::Link(link))?;
    }
    if !fields.unset_attr.is_empty() {
        let mut attributes = change.content(node).attributes;
        attributes.retain(|attribute| !fields.unset_attr.contains(&attribute.name));
        change.edit(node, Edit::Attributes(attributes))?;
    }
    for attribute in &fields.attr {
        change.set_attribute(node, attribute)?;
    }
    if !fields.icon.is_empty() || !fields.unset_icon.is_empty() {
        set_icons(change, node, fields)?;
    }
    if fields.fold || fields.unfold {
        change.store_fold(node, fields.fold)?;
    }
    Ok(())
}

fn set_prose(
    change: &mut Transaction,
    node: NodeId,
    field: Prose,
    words: &str,
) -> Result<(), Refusal> {
    for loss in prose::set_words(change, node, field, words)? {
        print_message(&loss);
    }
    Ok(())
}

fn set_icons(change: &mut Transaction, node: NodeId, fields: &FieldOptions) -> Result<(), Refusal> {
    let has_names = change.holds(Feature::Icons);
    let name_for = |typed: &String| if has_names { icons::name_for(typed) } else { typed.clone() };
    let mut names = change.content(node).icons;
    // The file may have a name as it is typed, and not as Freeplane knows it.
    names.retain(|name| {
        !fields.unset_icon.iter().any(|typed| typed == name || name_for(typed) == *name)
    });
    for name in fields.icon.iter().map(name_for) {
        if names.contains(&name) {
            continue;
        }
        if has_names && let Some(warning) = icons::warning(&name) {
            print_message(&warning);
        }
        names.push(name);
    }
    change.edit(node, Edit::Icons(names))
}
