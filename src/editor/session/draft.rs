//! Text that is still being typed, as part of the work that recovery keeps.
//!
//! A draft is recorded as if it had been kept. One that would be refused, such as HTML with a tag
//! still open, is recorded as it was typed, in the note of a new node. That way it is encrypted
//! where its node is, and goes through a merge like any other work.

use crate::editor::dialogs::Entry;
use crate::editor::{Dialog, Editor};
use crate::outline::{
    Document, Edit, NodeId, Prose, Refusal, Spot, Transaction, is_illegal, prose,
};
use crate::storage::Image;
use crate::text;
use crate::text::rich::{Body, Markers};
use std::cell::Cell;

/// A document with work in it, and the position of the cursor there.
pub struct Work {
    pub image: Image,
    pub cursor: Option<String>,
}

impl Work {
    pub fn of(document: &Document, cursor: Option<NodeId>) -> Result<Self, Refusal> {
        let cursor = super::public_position(document, cursor);
        Ok(Self { image: Image::of(document, None)?, cursor })
    }
}

impl Editor {
    /// The entry whose text would change the document if it were kept now.
    pub(super) fn drafting_entry(&self) -> Option<&Entry> {
        self.dialogs.iter().rev().find_map(|dialog| match dialog {
            Dialog::Entry(entry) if entry.draft().is_some() => Some(&**entry),
            _ => None,
        })
    }

    /// The document with the text being typed in it. `None` if there is none, or no place for it.
    pub(super) fn drafted_work(&mut self) -> Option<Work> {
        let entry = self.drafting_entry()?;
        let draft = entry.draft()?;
        let label = entry.label.clone();
        let storable = |c| if is_illegal(c) { char::REPLACEMENT_CHARACTER } else { c };
        let typed: String = entry.input.text().chars().map(storable).collect();
        let cursor = self.view.cursor;
        let as_kept = self
            .document
            .preview(|change| draft(change).map(|_| None), |document| Work::of(document, cursor));
        if let Ok(Ok(work)) = as_kept {
            return Some(work);
        }
        places_by(&self.document, cursor).into_iter().find_map(|place| {
            let holder = Cell::new(None);
            let add = |change: &mut Transaction| {
                holder.set(Some(add_draft(change, place, &label, &typed)?));
                Ok(None)
            };
            self.document.preview(add, |document| Work::of(document, holder.get())).flatten().ok()
        })
    }
}

#[derive(Clone, Copy)]
enum DraftPlace {
    NewNode(Spot),
    /// For a root that is encrypted, and so has no room for a node in clear.
    EndOfNote(NodeId),
}

/// Where a draft for a node may go, the best first. It is as secret as the node's own words.
fn places_by(document: &Document, node: Option<NodeId>) -> Vec<DraftPlace> {
    use DraftPlace::{EndOfNote, NewNode};
    let Some(node) = node else { return vec![NewNode(document.spot_under(NodeId::DOCUMENT))] };
    let mut spots = vec![document.spot_under(node), document.spot_below(node)];
    if document.is_unlocked(node) {
        spots.retain(|spot| spot.parent != node);
    }
    spots.into_iter().map(NewNode).chain([EndOfNote(node)]).collect()
}

/// Returns the node that holds it.
fn add_draft(
    change: &mut Transaction,
    place: DraftPlace,
    label: &str,
    typed: &str,
) -> Result<NodeId, Refusal> {
    let title = format!("Draft of {}", text::escape_controls(label));
    match place {
        DraftPlace::NewNode(spot) => {
            let node = change.add(spot)?;
            change.edit(node, Edit::text(title))?;
            change.edit(node, Edit::Prose(Prose::Note, Body::Plain(typed.to_owned())))?;
            Ok(node)
        }
        DraftPlace::EndOfNote(node) => {
            let old = change.content(node).note.map(|note| note.plain()).unwrap_or_default();
            let note = format!("{old}\n{title}:\n{typed}");
            prose::write(change, node, Prose::Note, note.trim_start(), Markers::Off)?;
            Ok(node)
        }
    }
}
