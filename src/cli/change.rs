//! `set`, `add` and `rm`: one transaction each, made and saved under the file's lock.

use super::arguments::{
    AddArguments, FieldOptions, PasswordOptions, RemoveArguments, SetArguments,
};
use super::input::{find_node, load, read_text};
use super::meter::metered;
use super::output::{Status, print, print_message, warn_of_freeplane};
use super::passwords::Passwords;
use crate::formats::import::{Import, Imported};
use crate::outline::{
    Document, Edit, Feature, NodeId, Prose, Refusal, Report, Roots, Transaction, address, icons,
    prose,
};
use crate::progress::Stage;
use crate::storage::{At, Lock, Overwrite, State, is_standard_stream};
use crate::text;
use crate::text::rich::{Body, Markers};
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
            if is_map { change.remove_map(node).map(|()| None) } else { change.remove(&[node]) }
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
    if document.has_unsaved_edits() && document.is_signed() {
        let name = path.display();
        print_message(&format!(
            "{name}: the package was signed, and its signature no longer holds"
        ));
    }
    warn_of_freeplane(path);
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
    if !fields.attr.is_empty() || !fields.unset_attr.is_empty() {
        set_attributes(change, node, fields)?;
    }
    if !fields.icon.is_empty() || !fields.unset_icon.is_empty() {
        set_icons(change, node, fields)?;
    }
    if (fields.fold || fields.unfold) && change.stored_fold(node) != fields.fold {
        change.edit(node, change.fold_edit(node, fields.fold))?;
    }
    Ok(())
}

/// Unchanged words keep their formatting, if the result then reads exactly as given.
fn set_prose(
    change: &mut Transaction,
    node: NodeId,
    field: Prose,
    words: &str,
) -> Result<(), Refusal> {
    let is_html = matches!(change.content(node).prose(field), Some(Body::Html(_)));
    if is_html && change.check_size_of(node).is_err() {
        // It is too large to compare with the new words, and this is the way to make it smaller.
        change.edit(node, Edit::Prose(field, Body::Plain(words.into())))?;
        print_message(&format!("the {} lost any formatting that it had", field.name()));
        return Ok(());
    }
    let was_formatted = change.content(node).prose(field).is_some_and(Body::is_formatted);
    let mut losses = prose::write(change, node, field, words, Markers::Off)?;
    if change.content(node).prose(field).is_some_and(|body| body.plain() != words) {
        change.edit(node, Edit::Prose(field, Body::Plain(words.into())))?;
        if was_formatted {
            losses.push("its formatting".into());
        }
    }
    for loss in losses {
        print_message(&format!("the {} lost {loss}", field.name()));
    }
    Ok(())
}

fn set_attributes(
    change: &mut Transaction,
    node: NodeId,
    fields: &FieldOptions,
) -> Result<(), Refusal> {
    let mut attributes = change.content(node).attributes;
    attributes.retain(|attribute| !fields.unset_attr.contains(&attribute.name));
    for new in &fields.attr {
        change.check_attribute(node, new)?;
        match attributes.iter_mut().find(|old| old.name == new.name) {
            Some(old) => *old = new.clone(),
            None => attributes.push(new.clone()),
        }
    }
    change.edit(node, Edit::Attributes(attributes))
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
