//! The part of a document to export.

use crate::outline::{
    AS_TYPED, CHECKED, Connector, Content, Document, Field, NodeId, NodeSet, Property, Prose,
    UNCHECKED, formula,
};
use crate::text::rich::{Body, RunLine};
use std::sync::Arc;

pub struct Selection<'a> {
    pub document: &'a Document,
    /// A branch, or [`NodeId::DOCUMENT`].
    pub top: NodeId,
    /// How many levels below the top to write.
    pub depth: usize,
    /// Whether a listing has notes and the other fields too.
    pub with_notes: bool,
    /// The format to name in JSON.
    pub format: &'a str,
    /// How many levels of Markdown are headings.
    pub headings: usize,
    /// The only nodes to write, for an export that is a flat list.
    pub matches: Option<&'a NodeSet>,
    /// Reads the picture at an address, if it is at hand.
    pub read_picture: &'a dyn Fn(&str) -> Option<Arc<[u8]>>,
}

/// A node that a reader sees.
pub(super) struct ShownNode {
    pub node: NodeId,
    /// Below the top of the selection, counting only the nodes that are shown.
    pub depth: usize,
    pub content: Content,
}

/// The addresses that some nodes have, in their fields and within their texts.
#[derive(Default)]
pub struct Addresses {
    pub links: Vec<String>,
    pub pictures: Vec<String>,
}

impl<'a> Selection<'a> {
    /// All of a branch, with every field.
    pub fn of(document: &'a Document, top: NodeId) -> Self {
        Self {
            document,
            top,
            depth: usize::MAX,
            with_notes: true,
            format: document.abilities().key,
            headings: 1,
            matches: None,
            read_picture: &|_| None,
        }
    }

    pub fn is_whole_document(&self) -> bool {
        self.top == NodeId::DOCUMENT && self.matches.is_none()
    }

    pub fn addresses(&self) -> Addresses {
        let mut addresses = Addresses::default();
        for ShownNode { node, content, .. } in self.shown() {
            let look = self.document.look(node, &content);
            for prose in Prose::ALL {
                let Some(body) = content.prose(prose) else { continue };
                for run in body.run_lines(look.notation(prose)).iter().flat_map(RunLine::runs) {
                    addresses.links.extend(run.style.link.clone());
                    addresses.pictures.extend(run.image.clone());
                }
            }
            addresses.links.extend(content.link);
            addresses.pictures.extend(content.image);
        }
        addresses
    }

    /// Every node as the file has it, with its depth below the top.
    pub(super) fn stored(&self) -> impl Iterator<Item = (NodeId, usize)> + '_ {
        // The document itself is not a node to write, so its children are at depth 0.
        let skipped_levels = usize::from(self.top == NodeId::DOCUMENT);
        self.document
            .walk(self.top)
            .filter_map(move |(node, depth)| Some((node, depth.checked_sub(skipped_levels)?)))
            .filter(|&(_, depth)| depth <= self.depth)
            .filter(|&(node, _)| self.matches.is_none_or(|matches| matches.contains(node)))
    }

    /// Leaves out the hidden nodes that mark a summary; their children take their place. One that
    /// has details or some other field to write is shown.
    pub(super) fn shown(&self) -> impl Iterator<Item = ShownNode> + '_ {
        let mut hidden_ancestor_depths: Vec<usize> = Vec::new();
        self.stored().filter_map(move |(node, depth)| {
            hidden_ancestor_depths.retain(|&outer| outer < depth);
            let content = self.document.content(node);
            if self.document.is_hidden(node) && !(self.with_notes && has_more_than_text(&content)) {
                hidden_ancestor_depths.push(depth);
                return None;
            }
            Some(ShownNode { node, depth: depth - hidden_ancestor_depths.len(), content })
        })
    }

    /// The shown nodes, without the quote with which a map keeps a text from being a formula. In
    /// another format it would be part of the text.
    pub(super) fn unguarded(&self) -> impl Iterator<Item = ShownNode> + '_ {
        self.shown().map(|mut shown| {
            if shown.content.has_formula_syntax {
                self.remove_guards(shown.node, &mut shown.content);
            }
            shown
        })
    }

    fn remove_guards(&self, node: NodeId, content: &mut Content) {
        let format = self.document.property(node, content, Property::Format);
        let is_as_typed = format.is_some_and(|format| format == AS_TYPED);
        let mut bodies: Vec<_> = content.note.iter_mut().chain(&mut content.details).collect();
        if !is_as_typed {
            bodies.push(&mut content.text);
        }
        let texts = bodies.into_iter().filter_map(|body| match body {
            Body::Plain(text) => Some(text),
            Body::Html(_) => None,
        });
        for text in texts.chain(content.attributes.iter_mut().map(|row| &mut row.value)) {
            *text = formula::without_guard(text).to_owned();
        }
    }

    pub(super) fn title(&self) -> String {
        self.stored().next().map(|(node, _)| self.document.title(node)).unwrap_or_default()
    }

    /// The title of the node that a connector ends at, or its ID if there is no such node.
    pub(super) fn target_title(&self, connector: &Connector) -> String {
        match self.document.find_id(&connector.target) {
            Some(target) => self.document.title(target),
            None => connector.target.clone(),
        }
    }

    /// Such as "→ Buy tea (needs)".
    pub(super) fn describe(&self, connector: &Connector) -> String {
        format!("→ {}{}", self.target_title(connector), in_brackets(&connector.label()))
    }
}

/// The icons but the one that is the node's tick box.
pub(super) fn other_icons(content: &Content) -> Vec<&str> {
    let mut icons: Vec<_> = content.icons.iter().map(String::as_str).collect();
    if let Some(tick) = icons.iter().position(|icon| [CHECKED, UNCHECKED].contains(icon)) {
        icons.remove(tick);
    }
    icons
}

/// A space and the words in brackets, or nothing for no words.
pub(super) fn in_brackets(words: &str) -> String {
    if words.is_empty() { String::new() } else { format!(" ({words})") }
}

fn has_more_than_text(content: &Content) -> bool {
    Field::ALL.iter().any(|&field| field != Field::Text && !field.value(content).is_empty())
}
