//! Their edits to the fields of the nodes that both sides have.

use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::markup::differing_parts;
use crate::outline::compare::merge::prose;
use crate::outline::compare::merge::three_way::ThreeWay;
use crate::outline::compare::merge::versions::{MergedMarkup, Versions};
use crate::outline::model::content::Edit;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, Patch};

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
        let renamed =
            with_new_id(versions, ThreeWay { base: &base, ours: &ours, theirs: &theirs })?;
        merge_both_edits(versions, our_node, renamed.as_strs(), &disputed)?
    };
    if differing_parts(&*versions.ours.dialect, &ours, &merged).is_some() {
        versions.merged.edited += 1;
    }
    if merged != ours {
        versions.ours.adopt(our_node, &merged)?;
    }
    Ok(())
}

/// If one side gave the node another ID, all three get it. A format may repeat the ID in the node's
/// connectors, and one that the other side added would otherwise start at no node.
fn with_new_id(versions: &Versions, markups: ThreeWay<&str>) -> Result<ThreeWay<String>, Refusal> {
    let dialect = &versions.ours.dialect;
    let id_in = |markup: &str| if markup.is_empty() { None } else { dialect.brief(markup).id };
    let new_id = match (id_in(markups.base), id_in(markups.ours), id_in(markups.theirs)) {
        (Some(base), Some(ours), Some(theirs)) if ours != theirs && ours == base => Some(theirs),
        (Some(base), Some(ours), Some(theirs)) if ours != theirs && theirs == base => Some(ours),
        _ => None,
    };
    match new_id {
        Some(id) => edit_all(versions, markups, &Edit::Id(id)),
        None => Ok(markups.map(str::to_owned)),
    }
}

fn edit_all(
    versions: &Versions,
    markups: ThreeWay<&str>,
    edit: &Edit,
) -> Result<ThreeWay<String>, Refusal> {
    let edited = |markup: &str| -> Result<String, Refusal> {
        // The base of a node that both sides added.
        if markup.is_empty() {
            return Ok(String::new());
        }
        let spelling = versions.ours.spelling();
        let mut patch = Patch::new(markup, spelling, spelling.newline);
        versions.ours.dialect.write(&mut patch, edit)?;
        Ok(patch.finish())
    };
    Ok(ThreeWay {
        base: edited(markups.base)?,
        ours: edited(markups.ours)?,
        theirs: edited(markups.theirs)?,
    })
}

fn merge_both_edits(
    versions: &mut Versions,
    our_node: NodeId,
    markups: ThreeWay<&str>,
    disputed: &[String],
) -> Result<String, Refusal> {
    let merge = |markups| {
        let mut merged = versions.merge_markup(our_node, markups, disputed);
        // Lines are merged by what the base has, and in a dispute that is one side's word.
        if disputed.is_empty() {
            let dialect = &*versions.ours.dialect;
            prose::merge(dialect, markups, &mut merged.markup, &mut merged.conflicts);
        }
        merged
    };
    let MergedMarkup { markup, conflicts: mut fields } = merge(markups);
    let markup = markup.finish();
    // What clones share is marked once, at the copy that holds it. The rest is this copy's own.
    if !fields.is_empty() && versions.ours.holder(our_node) != our_node {
        let as_stub = Edit::CloneOf(versions.ours.brief(our_node).clone_of);
        let stubs = edit_all(versions, markups, &as_stub)?;
        fields = versions.merge_markup(our_node, stubs.as_strs(), disputed).conflicts;
    }
    if !fields.is_empty() {
        // The marker holds the same merge, settled in their favour.
        let theirs = merge(markups.swapped()).markup.finish();
        versions.add_conflict(our_node, Conflict::Changed { fields, theirs });
    }
    Ok(markup)
}
