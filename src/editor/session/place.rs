//! What is remembered of a file from one opening to the next: the cursor's place, and with
//! `folds = "remember"` the folds that were not saved.

use crate::editor::Editor;
use crate::editor::config::FoldPolicy;
use crate::outline::{Document, NodeId, address};
use crate::storage::{SavedCursor, SavedFold};
use std::collections::HashMap;

/// Every start reads the list of places, so one file may not make it huge.
const MOST_FOLDS: usize = 10_000;

impl Editor {
    /// Brings back the remembered folds, and says where the cursor starts.
    pub(super) fn resume(&mut self) -> Option<NodeId> {
        let place = self.remembered_place();
        if let Some(place) = &place
            && self.setting.config.folds == FoldPolicy::Remember
        {
            restore_folds(&mut self.document, &place.folds);
        }
        self.document.starting_node().or_else(|| find_cursor(&self.document, &place?))
    }

    fn remembered_place(&self) -> Option<SavedCursor> {
        self.setting.state.as_ref()?.place(self.file.path.as_deref()?)
    }

    /// `node` is the cursor's, or the encrypted node that the cursor is inside.
    pub(super) fn remember_place(&self, node: NodeId) {
        let (Some(state), Some(path)) = (&self.setting.state, &self.file.path) else { return };
        let keeps_folds = self.setting.config.folds == FoldPolicy::Remember;
        // Losing the cursor's place is not worth a message.
        let _ = state.remember(SavedCursor {
            path: path.clone(),
            id: self.document.brief(node).id,
            position: address::position(&self.document, node),
            folds: if keeps_folds { unsaved_folds(&self.document) } else { Vec::new() },
        });
    }
}

fn find_cursor(document: &Document, place: &SavedCursor) -> Option<NodeId> {
    let with_id = || document.find_id(place.id.as_deref()?);
    let at_position = || address::resolve(document, &place.position).ok();
    unmoved(document, &place.position, &place.id).or_else(with_id).or_else(at_position)
}

/// The node at a position, if it still has the ID that it had.
fn unmoved(document: &Document, position: &str, id: &Option<String>) -> Option<NodeId> {
    address::resolve(document, position).ok().filter(|&node| document.brief(node).id == *id)
}

fn unsaved_folds(document: &Document) -> Vec<SavedFold> {
    if !document.has_unsaved_folds() {
        return Vec::new();
    }
    let mut positions = address::Positions::default();
    let nodes = document.all().filter(|&node| document.has_unsaved_fold(node));
    let folds = nodes.filter(|&node| !document.is_secret(node)).map(|node| SavedFold {
        id: document.brief(node).id,
        position: positions.of(document, node),
        folded: document.stored_fold(node),
    });
    // Edits that are being discarded may have moved a node, and then only its ID will find it.
    let can_be_found = |fold: &SavedFold| fold.id.is_some() || !document.has_unsaved_edits();
    folds.filter(can_be_found).take(MOST_FOLDS).collect()
}

fn restore_folds(document: &mut Document, folds: &[SavedFold]) {
    let mut moved = HashMap::new();
    for fold in folds {
        match unmoved(document, &fold.position, &fold.id) {
            Some(node) => document.set_folded(node, fold.folded),
            None => moved.extend(fold.id.clone().map(|id| (id, fold.folded))),
        }
    }
    if moved.is_empty() {
        return;
    }
    let parents = document.all().filter(|&node| document.has_children(node));
    let found: Vec<_> =
        parents.filter_map(|node| Some((node, moved.remove(&document.brief(node).id?)?))).collect();
    for (node, folded) in found {
        document.set_folded(node, folded);
    }
}
