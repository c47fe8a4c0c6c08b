//! Their edits to the fields of the nodes that both sides have.

use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::markup::differing_parts;
use crate::outline::compare::merge::versions::{Markups, Versions};
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;

pub fn merge(versions: &mut Versions) -> Result<(), Refusal> {
    for their_node in versions.theirs.stored_nodes() {
        if let Some(our_node) = versions.counterpart(their_node) {
            merge_node(versions, our_node, their_node)?;
        }
    }
    Ok(())
}

fn merge_node(
    versions: &mut Versions,
    our_node: NodeId,
    their_node: NodeId,
) -> Result<(), Refusal> {
    let base = match versions.base_to_theirs.old_of(their_node) {
        Some(base_node) => versions.markup_in_our_encoding(versions.base, base_node)?,
        // Both sides added it.
        None => String::new(),
    };
    let theirs = versions.markup_in_our_encoding(versions.theirs, their_node)?;
    if theirs == base {
        return Ok(());
    }
    let ours = versions.ours.stored_markup(our_node)?;
    let merged = if ours == base {
        theirs
    } else {
        merge_both_edits(versions, our_node, Markups { base: &base, ours: &ours, theirs: &theirs })
    };
    if differing_parts(&*versions.ours.dialect, &ours, &merged).is_some() {
        versions.merged.edited += 1;
    }
    if merged != ours {
        versions.ours.adopt(our_node, &merged)?;
    }
    Ok(())
}

fn merge_both_edits(versions: &mut Versions, our_node: NodeId, markups: Markups) -> String {
    let merged = versions.merge_markup(our_node, markups);
    // Clones share their fields, so only the copy that holds them gets a marker.
    if !merged.conflicts.is_empty() && versions.ours.holder(our_node) == our_node {
        // The marker holds the same merge, settled in their favour.
        let swapped = Markups { base: markups.base, ours: markups.theirs, theirs: markups.ours };
        let theirs = versions.merge_markup(our_node, swapped).markup;
        let fields = merged.conflicts.join(" and ");
        versions.add_conflict(our_node, Conflict::Changed { fields, theirs });
    }
    merged.markup
}
