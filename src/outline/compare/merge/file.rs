//! Their changes outside the nodes: to the document's own markup, and to a package's other files.

use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::versions::{Markups, Versions};
use crate::outline::model::package::Entry;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, SLOT};
use std::sync::Arc;

pub fn merge(versions: &mut Versions) -> Result<(), Refusal> {
    merge_settings(versions)?;
    merge_entries(versions);
    Ok(())
}

/// With no node of its own, the conflict is marked at the first root.
fn add_file_conflict(versions: &mut Versions, what: String, theirs: String) {
    let root = versions.ours.roots().next().unwrap_or(NodeId::DOCUMENT);
    versions.add_conflict(root, Conflict::Other { what, theirs });
}

fn merge_settings(versions: &mut Versions) -> Result<(), Refusal> {
    let base = versions.markup_in_our_encoding(versions.base, NodeId::DOCUMENT)?;
    let ours = versions.ours.own(NodeId::DOCUMENT);
    let theirs = versions.markup_in_our_encoding(versions.theirs, NodeId::DOCUMENT)?;
    let markups = Markups { base: &base, ours: &ours, theirs: &theirs };
    let merged = versions.merge_markup(NodeId::DOCUMENT, markups);
    versions.ours.rewrite(NodeId::DOCUMENT, &merged.markup)?;
    if !merged.conflicts.is_empty() {
        let what = format!("the file's {}", merged.conflicts.join(" and "));
        add_file_conflict(versions, what, theirs.replace(SLOT, ""));
    }
    Ok(())
}

/// What becomes of one file of a package.
enum EntryOutcome {
    KeepOurs,
    Remove,
    Write(Arc<[u8]>),
    /// Ours stays, and these bytes of theirs go beside it.
    KeepBoth(Arc<[u8]>),
}

fn merge_entries(versions: &mut Versions) {
    let theirs = versions.theirs;
    let they_removed =
        versions.base.entries().iter().filter(|(name, _)| theirs.entry(name).is_none());
    let mut entries = versions.ours.entries().to_vec();
    for (name, _) in theirs.entries().iter().chain(they_removed) {
        match merge_entry(versions, name) {
            EntryOutcome::KeepOurs => {}
            EntryOutcome::Remove => entries.retain(|(other, _)| other != name),
            EntryOutcome::Write(bytes) => write_entry(&mut entries, name, bytes),
            EntryOutcome::KeepBoth(their_bytes) => {
                let their_name = format!("{name}.theirs");
                let directions = format!("It is in the package as {their_name}");
                add_file_conflict(versions, name.clone(), directions);
                entries.push((their_name, their_bytes));
            }
        }
    }
    if entries != **versions.ours.entries() {
        versions.ours.set_entries(Arc::new(entries));
    }
}

fn write_entry(entries: &mut Vec<Entry>, name: &str, bytes: Arc<[u8]>) {
    match entries.iter_mut().find(|(other, _)| other == name) {
        Some((_, old_bytes)) => *old_bytes = bytes,
        None => entries.push((name.to_owned(), bytes)),
    }
}

fn merge_entry(versions: &Versions, name: &str) -> EntryOutcome {
    let base = versions.base.entry(name);
    let ours = versions.ours.entry(name);
    let theirs = versions.theirs.entry(name);
    if theirs == base || theirs == ours {
        return EntryOutcome::KeepOurs;
    }
    // A change on one side wins over a removal on the other.
    let Some(theirs) = theirs else {
        return if ours == base { EntryOutcome::Remove } else { EntryOutcome::KeepOurs };
    };
    let Some(ours) = ours.filter(|&ours| Some(ours) != base) else {
        return EntryOutcome::Write(theirs.clone());
    };
    let base = base.map_or(&[][..], |bytes| bytes);
    if name.ends_with(".xml")
        && let Some(merged) = merge_xml(versions, base, ours, theirs)
    {
        return EntryOutcome::Write(merged.as_bytes().into());
    }
    EntryOutcome::KeepBoth(theirs.clone())
}

/// `None` if the changes conflict, or a version is not UTF-8.
fn merge_xml(versions: &Versions, base: &[u8], ours: &[u8], theirs: &[u8]) -> Option<String> {
    let markups = Markups {
        base: str::from_utf8(base).ok()?,
        ours: str::from_utf8(ours).ok()?,
        theirs: str::from_utf8(theirs).ok()?,
    };
    let merged = versions.merge_markup(NodeId::DOCUMENT, markups);
    merged.conflicts.is_empty().then_some(merged.markup)
}
