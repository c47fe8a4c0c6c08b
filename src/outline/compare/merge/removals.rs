//! Their removals. A branch goes only if we changed nothing in it; otherwise all of it stays, with
//! a conflict.

use crate::outline::compare::merge::conflict::Conflict;
use crate::outline::compare::merge::versions::{Party, Versions};
use crate::outline::model::abilities::Roots;
use crate::outline::model::refusal::Refusal;
use crate::xml::{NodeId, NodeSet};

pub struct Removals {
    /// The nodes of ours that they removed, in document order.
    nodes: Vec<NodeId>,
    /// Those of them that we neither edited nor moved.
    untouched: NodeSet,
}

pub fn find(versions: &Versions) -> Result<Removals, Refusal> {
    let mut removals = Removals { nodes: Vec::new(), untouched: NodeSet::default() };
    for node in versions.ours.stored_nodes() {
        let Some(base_node) = versions.base_to_ours.old_of(node) else { continue };
        if versions.base_to_theirs.new_of(base_node).is_none() {
            removals.nodes.push(node);
            if !versions.is_changed_by(Party::Us, node)? {
                removals.untouched.insert(node);
            }
        }
    }
    Ok(removals)
}

/// This comes after their moves, which may take nodes out of a branch that they then removed.
pub fn apply(versions: &mut Versions, removals: &Removals) -> Result<(), Refusal> {
    let removed: NodeSet = removals.nodes.iter().copied().collect();
    for &node in &removals.nodes {
        let Some(parent) = versions.ours.parent(node) else { continue };
        if removed.contains(parent) {
            // It shares the fate of the branch that it is in.
            continue;
        }
        // A change to a decrypted node shows as a change to the ciphertext above it.
        let may_go = |inner| removals.untouched.contains(inner) || versions.ours.is_secret(inner);
        if versions.ours.branch(node).all(may_go) {
            remove_branch(versions, node, parent)?;
        } else {
            keep_branch(versions, node, parent)?;
        }
    }
    Ok(())
}

fn remove_branch(versions: &mut Versions, top: NodeId, parent: NodeId) -> Result<(), Refusal> {
    versions.merged.removed += versions.ours.descendant_count(top) + 1;
    if parent == NodeId::DOCUMENT && versions.ours.abilities().roots == Roots::OnePerMap {
        return versions.ours.remove_map(top);
    }
    versions.ours.relocate(top, None);
    Ok(())
}

fn keep_branch(versions: &mut Versions, top: NodeId, parent: NodeId) -> Result<(), Refusal> {
    versions.add_conflict(top, Conflict::RemovedByThem);
    if parent != NodeId::DOCUMENT && versions.ours.content(parent).ciphertext.is_some() {
        versions.ours.attach_after_encrypted(top, parent)?;
    }
    Ok(())
}

/// Of two neighbours with no ID that say the same, each side may have removed either. If it was the
/// same one the other should stay, and if not it should go, so the one that is left is a conflict.
pub fn doubt_lookalikes(versions: &mut Versions) {
    let base = versions.base;
    for node in base.stored_nodes() {
        if versions.base_to_ours.new_of(node).or(versions.base_to_theirs.new_of(node)).is_some() {
            continue;
        }
        let markups = |top| base.branch(top).map(|inner| base.own(inner));
        let is_alike = |&other: &NodeId| markups(other).eq(markups(node));
        let neighbours = [base.previous_sibling(node), base.next_sibling(node)];
        let kept_by_both = neighbours.into_iter().flatten().filter(is_alike).find_map(|other| {
            versions.base_to_theirs.new_of(other)?;
            versions.base_to_ours.new_of(other)
        });
        if let Some(our_node) = kept_by_both {
            versions.add_conflict(our_node, Conflict::LookalikeRemoved);
        }
    }
}
