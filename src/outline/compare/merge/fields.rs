//! Their edits to the fields of the nodes that both sides have.

use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::markup::differing_parts;
use crate::outline::compare::merge::prose;
use crate::outline::compare::merge::three_way::ThreeWay;
use crate::outline::compare::merge::versions::{MergedMarkup, Versions};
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
    let base_node = versions.base_to_theirs.old_of(their_node);
    let disputed = base_node.map_or(&[][..], |node| versions.disputes.fields_of(node)).to_vec();
    let base = match base_node {
        Some(base_node) => versions.markup_in_our_encoding(versions.base, base_node)?,
        // Both sides added it.
        None => String::new(),
    };
    let theirs = versions.markup_in_our_encoding(versions.theirs, their_node)?;
    if theirs == base && disputed.is_empty() {
        return Ok(());
    }
    let ours = versions.ours.stored_markup(our_node)?;
    let merged = if ours == theirs || (ours == base && disputed.is_empty()) {
        theirs
    } else {
        let markups = ThreeWay { base: &*base, ours: &ours, theirs: &theirs };
        merge_both_edits(versions, our_node, markups, &disputed)
    };
    if differing_parts(&*versions.ours.dialect, &ours, &merged).is_some() {
        versions.merged.edited += 1;
    }
    if merged != ours {
        versions.ours.adopt(our_node, &merged)?;
    }
    Ok(())
}

fn merge_both_edits(
    versions: &mut Versions,
    our_node: NodeId,
    markups: ThreeWay<&str>,
    disputed: &[String],
) -> String {
    let merge = |markups| {
        let mut merged = versions.merge_markup(our_node, markups, disputed);
        // Lines are merged by what the base has, and in a dispute that is one side's word.
        if disputed.is_empty() {
            let dialect = &*versions.ours.dialect;
            prose::merge(dialect, markups, &mut merged.markup, &mut merged.conflicts);
        }
        merged
    };
    let MergedMarkup { markup, conflicts: fields } = merge(markups);
    let markup = markup.finish();
    // Clones share their fields, so only the copy that holds them gets a marker.
    if !fields.is_empty() && versions.ours.holder(our_node) == our_node {
        // The marker holds the same merge, settled in their favour.
        let theirs = merge(markups.swapped()).markup.finish();
        versions.add_conflict(our_node, Conflict::Changed { fields, theirs });
    }
    markup
}
