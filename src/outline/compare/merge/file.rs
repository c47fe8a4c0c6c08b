//! Their changes outside the nodes: to the document's own markup, and to a package's other files.

use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::three_way::ThreeWay;
use crate::outline::compare::merge::versions::{MergedMarkup, Versions};
use crate::outline::model::document::Document;
use crate::outline::model::package::PackageEntry;
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;
use std::sync::Arc;

pub fn merge(versions: &mut Versions) -> Result<(), Refusal> {
    merge_settings(versions)?;
    merge_entries(versions);
    Ok(())
}

fn merge_settings(versions: &mut Versions) -> Result<(), Refusal> {
    let base = versions.markup_in_our_encoding(versions.base, NodeId::DOCUMENT)?;
    let ours = versions.ours.own(NodeId::DOCUMENT);
    let theirs = versions.markup_in_our_encoding(versions.theirs, NodeId::DOCUMENT)?;
    let markups = ThreeWay { base: &*base, ours: &ours, theirs: &theirs };
    let disputed = versions.disputes.fields_of(NodeId::DOCUMENT);
    let MergedMarkup { markup, conflicts: fields } =
        versions.merge_markup(NodeId::DOCUMENT, markups, disputed);
    let markup = markup.finish();
    versions.ours.rewrite(NodeId::DOCUMENT, &markup)?;
    if !fields.is_empty() {
        versions.add_conflict(NodeId::DOCUMENT, Conflict::Settings { fields, theirs });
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
        versions.base.entries().iter().filter(|entry| theirs.entry(&entry.name).is_none());
    let mut entries = versions.ours.entries().to_vec();
    for PackageEntry { name, .. } in theirs.entries().iter().chain(they_removed) {
        match merge_entry(versions, name) {
            EntryOutcome::KeepOurs => {}
            EntryOutcome::Remove => entries.retain(|entry| entry.name != *name),
            EntryOutcome::Write(bytes) => write_entry(&mut entries, name, bytes),
            EntryOutcome::KeepBoth(their_bytes) => {
                let their_name = name_for_theirs(name, &entries, theirs);
                entries.push(PackageEntry { name: their_name.clone(), bytes: their_bytes });
                let conflict = Conflict::Entry { name: name.clone(), their_name };
                versions.add_conflict(NodeId::DOCUMENT, conflict);
            }
        }
    }
    if entries != **versions.ours.entries() {
        versions.ours.set_entries(Arc::new(entries));
    }
}

/// Another conflict, in this merge or an earlier one, may have left a `NAME.theirs` already.
fn name_for_theirs(name: &str, merged: &[PackageEntry], theirs: &Document) -> String {
    let is_taken =
        |name: &str| merged.iter().any(|entry| entry.name == name) || theirs.entry(name).is_some();
    let mut their_name = format!("{name}.theirs");
    while is_taken(&their_name) {
        their_name += ".theirs";
    }
    their_name
}

fn write_entry(entries: &mut Vec<PackageEntry>, name: &str, bytes: Arc<[u8]>) {
    match entries.iter_mut().find(|entry| entry.name == name) {
        Some(entry) => entry.bytes = bytes,
        None => entries.push(PackageEntry { name: name.to_owned(), bytes }),
    }
}

fn merge_entry(versions: &Versions, name: &str) -> EntryOutcome {
    let is_disputed = versions.disputes.concern_entry(name);
    let base = if is_disputed { None } else { versions.base.entry(name) };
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
    let markups = ThreeWay {
        base: str::from_utf8(base).ok()?,
        ours: str::from_utf8(ours).ok()?,
        theirs: str::from_utf8(theirs).ok()?,
    };
    let merged = versions.merge_markup(NodeId::DOCUMENT, markups, &[]);
    merged.conflicts.is_empty().then(|| merged.markup.finish())
}
