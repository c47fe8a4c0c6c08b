//! Makes a link by path, such as `#at(~budget)`, a link to an ID, which other programs can follow.

use super::selection::{Selection, ShownNode};
use crate::outline::{Document, NodeId};
use std::collections::HashMap;

pub struct Anchors {
    /// By the node that has the link.
    links: HashMap<NodeId, String>,
    /// By the node that a link leads to.
    ids: HashMap<NodeId, String>,
}

impl Anchors {
    pub fn of(selection: &Selection) -> Self {
        let document = selection.document;
        let mut anchors = Self { links: HashMap::new(), ids: HashMap::new() };
        for ShownNode { node, content, .. } in selection.shown() {
            let Some(link) = content.link.filter(|link| link.starts_with('#')) else { continue };
            if let Ok(target) = document.link_target(node, link.trim_start_matches('#')) {
                let link = anchors.link_to(document, target);
                anchors.links.insert(node, link);
            }
        }
        anchors
    }

    /// A node with no ID gets one.
    pub fn link_to(&mut self, document: &Document, target: NodeId) -> String {
        let id = document.brief(target).id.unwrap_or_else(|| format!("node-{}", target.index()));
        let link = format!("#{id}");
        self.ids.insert(target, id);
        link
    }

    pub fn apply(&self, mut shown: ShownNode) -> ShownNode {
        if let Some(link) = self.links.get(&shown.node) {
            shown.content.link = Some(link.clone());
        }
        if let Some(id) = self.ids.get(&shown.node) {
            shown.content.brief.id = Some(id.clone());
        }
        shown
    }
}
