//! `set`, `add` and `rm`: one transaction each, made and saved under the file's lock.

use super::arguments::{Add, Fields, Passwords, Remove, Set};
use super::{Keyring, Outcome, Status, find, load, metered, print, read_text, tell};
use crate::formats::import::Import;
use crate::outline::{
    Attribute, Document, Edit, NodeId, Prose, Refusal, Report, Roots, Transaction, address, prose,
};
use crate::storage::{At, Lock, Overwrite, State, is_standard_stream};
use crate::text;
use crate::text::rich::{Body, Markers};
use anyhow::{Context, ensure};
use std::path::Path;

fn modify<T>(
    path: &Path,
    passwords: &Passwords,
    change: impl FnOnce(&mut Document) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let (keyring, lock) = (Keyring::read(passwords)?, Lock::acquire(path)?);
    let (mut document, mut file) = load(path)?;
    file.check_editable().at(path)?;
    keyring.unlock(&mut document, path)?;
    let outcome = change(&mut document)?;
    if document.has_unsaved_edits()
        && crate::formats::proposal::package::is_signed(document.entries())
    {
        tell(&format!(
            "{}: the package was signed, and its signature no longer holds",
            path.display()
        ));
    }
    metered("saving", &[path], |_| {
        file.save(&document, None, Overwrite::IfUnchanged, &lock, State::of_user().as_ref())
    })?;
    Ok(outcome)
}

/// Standard input is read before the lock is taken, as it may be slow to come.
fn read_note(fields: &mut Fields, file: &Path) -> anyhow::Result<()> {
    if let Some(note) = fields.note.as_mut().filter(|note| *note == "-") {
        ensure!(!is_standard_stream(file), "standard input cannot be both the file and the note");
        let text = read_text(Path::new("-"))?;
        *note = text.strip_suffix('\n').unwrap_or(&text).to_owned();
    }
    Ok(())
}

/// Keeps the formatting around unchanged words, if the result then reads exactly as given.
fn write_prose(
    change: &mut Transaction,
    node: NodeId,
    prose: Prose,
    words: &str,
) -> Result<(), Refusal> {
    let was_formatted = change.content(node).prose(prose).is_some_and(Body::is_formatted);
    let mut losses = prose::write(change, node, prose, words, Markers::Off)?;
    if change.content(node).prose(prose).is_some_and(|body| body.plain() != words) {
        change.edit(node, Edit::Prose(prose, Body::Plain(words.into())))?;
        losses.extend(was_formatted.then(|| "its formatting".into()));
    }
    losses.iter().for_each(|loss| tell(&format!("the {} lost {loss}", prose.name())));
    Ok(())
}

fn apply(change: &mut Transaction, node: NodeId, fields: &Fields) -> Result<(), Refusal> {
    for (prose, words) in [(Prose::Text, &fields.text), (Prose::Note, &fields.note)] {
        words.as_ref().map_or(Ok(()), |words| write_prose(change, node, prose, words))?;
    }
    if let Some(link) = &fields.link {
        change.edit(node, Edit::Link(Some(link.clone()).filter(|link| !link.is_empty())))?;
    }
    if fields.attr.len() + fields.unset_attr.len() > 0 {
        let mut rows = change.content(node).attributes;
        rows.retain(|row| !fields.unset_attr.contains(&row.name));
        for row in fields.attr.iter().map(|(name, value)| Attribute::new(name, value)) {
            change.check_attribute(&row)?;
            match rows.iter_mut().find(|old| old.name == row.name) {
                Some(old) => *old = row,
                None => rows.push(row),
            }
        }
        change.edit(node, Edit::Attributes(rows))?;
    }
    if fields.icon.len() + fields.unset_icon.len() > 0 {
        let mut icons = change.content(node).icons;
        icons.retain(|icon| !fields.unset_icon.contains(icon));
        for icon in &fields.icon {
            icons.extend((!icons.contains(icon)).then(|| icon.clone()));
        }
        change.edit(node, Edit::Icons(icons))?;
    }
    if (fields.fold || fields.unfold) && change.stored_fold(node) != fields.fold {
        change.edit(node, change.fold_edit(node, fields.fold))?;
    }
    Ok(())
}

pub fn set(mut set: Set) -> Outcome {
    read_note(&mut set.fields, &set.file)?;
    modify(&set.file, &set.passwords, |document| {
        let node = find(document, &set.node, &set.file)?;
        document
            .transact(None, |change| apply(change, node, &set.fields).map(|()| None))
            .at(&set.file)?;
        Ok(Status::Fine)
    })
}

pub fn add(mut add: Add) -> Outcome {
    let words = add.words.take().filter(|words| words != "-");
    add.fields.text = add.fields.text.take().or(words);
    let mut branches = Vec::new();
    if add.fields.text.is_none() {
        ensure!(
            !is_standard_stream(&add.file) && add.fields.note.as_deref() != Some("-"),
            "standard input can be read only once"
        );
        let outline = read_text(Path::new("-"))?;
        branches = Import::guess_text(&outline).read(&outline).context("standard input")?.branches;
        ensure!(!branches.is_empty(), "there is nothing on standard input to add");
    }
    read_note(&mut add.fields, &add.file)?;
    let mut report = Report::default();
    let positions = modify(&add.file, &add.passwords, |document| {
        let parent = match add.parent.as_str() {
            "/" => document
                .roots()
                .next()
                .filter(|_| document.abilities().roots != Roots::Any)
                .unwrap_or(NodeId::DOCUMENT),
            address => find(document, address, &add.file)?,
        };
        let mut tops = Vec::new();
        let added = document.transact(None, |change| {
            let spot = change.spot_under(parent);
            tops = if branches.is_empty() {
                vec![change.add(spot)?]
            } else {
                change.add_branches(&branches, spot, &mut report)?
            };
            tops.iter().try_for_each(|&top| apply(change, top, &add.fields)).map(|()| None)
        });
        added.at(&add.file)?;
        let mut positions = address::Positions::default();
        Ok(tops.into_iter().map(|top| positions.of(document, top)).collect::<Vec<_>>())
    })?;
    report.lines().iter().for_each(|line| tell(line));
    // On standard output, the document itself is the answer.
    print(|out| {
        positions
            .iter()
            .filter(|_| !is_standard_stream(&add.file))
            .try_for_each(|position| writeln!(out, "{position}"))
    })
}

pub fn remove(remove: &Remove) -> Outcome {
    modify(&remove.file, &remove.passwords, |document| {
        let node = find(document, &remove.node, &remove.file)?;
        let (links, connectors) = document.pointing_into(&[node]);
        let is_map = document.abilities().roots == Roots::OnePerMap && document.is_map_root(node);
        document
            .transact(None, |change| {
                if is_map { change.remove_map(node).map(|()| None) } else { change.remove(&[node]) }
            })
            .at(&remove.file)?;
        if links + connectors > 0 {
            tell(&format!(
                "{} and {} now dangle",
                text::count(links, "link"),
                text::count(connectors, "connector")
            ));
        }
        Ok(Status::Fine)
    })
}
