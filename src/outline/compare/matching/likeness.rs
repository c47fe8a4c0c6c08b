//! How much two nodes have in common, for those that have no ID to tell.

use crate::outline::model::content::Content;
use crate::outline::model::document::Document;
use crate::xml::NodeId;
use std::collections::HashSet;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// The surest comes first.
#[derive(Clone, Copy)]
pub enum Likeness {
    /// Their markup to the byte, and that of the leftovers under them.
    Markup,
    /// Their content, and that of the leftovers under them.
    Branch,
    /// Their text, note, details, link, icons, attributes and tags.
    Content,
    Text,
}

impl Likeness {
    pub const ALL: [Self; 4] = [Self::Markup, Self::Branch, Self::Content, Self::Text];
}

/// A node's hash for each [`Likeness`].
#[derive(Clone, Copy, Default)]
struct Fingerprint {
    markup: u64,
    branch: u64,
    content: u64,
    text: u64,
}

/// By the index of a node.
pub struct NodeFingerprints(Vec<Fingerprint>);

impl NodeFingerprints {
    /// `nodes` are in document order.
    pub fn of(document: &Document, nodes: &[NodeId]) -> Self {
        let mut all = vec![Fingerprint::default(); document.capacity()];
        // Backwards, so that children come before their parent.
        for &node in nodes.iter().rev() {
            let fields = document.content(node);
            let text = xxh3_64(fields.text.plain().as_bytes());
            let content = content_hash(document, &fields, text);
            let mut markup = xxh3_64(document.own(node).as_bytes());
            let mut branch = content;
            for child in document.stored_children(node) {
                let child = all[child.index()];
                markup = xxh3_64_with_seed(&child.markup.to_le_bytes(), markup);
                branch = xxh3_64_with_seed(&child.branch.to_le_bytes(), branch);
            }
            all[node.index()] = Fingerprint { markup, branch, content, text };
        }
        Self(all)
    }

    pub fn hash(&self, node: NodeId, likeness: Likeness) -> u64 {
        let fingerprint = self.0[node.index()];
        match likeness {
            Likeness::Markup => fingerprint.markup,
            Likeness::Branch => fingerprint.branch,
            Likeness::Content => fingerprint.content,
            Likeness::Text => fingerprint.text,
        }
    }
}

fn content_hash(document: &Document, fields: &Content, text_hash: u64) -> u64 {
    let prose: Vec<_> =
        fields.note.iter().chain(&fields.details).map(|body| body.plain()).collect();
    let placeholder = document.abilities().placeholder_icon;
    let icons = fields.icons.iter().filter(|icon| Some(icon.as_str()) != placeholder);
    let rows = fields.attributes.iter().flat_map(|row| [&row.name, &row.value]);
    let values = prose.iter().chain(&fields.link).chain(icons).chain(rows).chain(&fields.tags);
    values.fold(text_hash, |hash, value| xxh3_64_with_seed(value.as_bytes(), hash))
}

/// Whether anything that two nodes say suggests that the new is the old one edited.
pub fn are_related(old: &Content, new: &Content) -> bool {
    // Programs make several nodes within one millisecond, and give each an ID of its own.
    let has_other_id =
        matches!((&old.brief.id, &new.brief.id), (Some(old), Some(new)) if old != new);
    (!has_other_id && old.created.is_some() && old.created == new.created)
        || (old.note.is_some() && old.note == new.note)
        || (old.details.is_some() && old.details == new.details)
        || are_texts_related(&old.text.plain().to_lowercase(), &new.text.plain().to_lowercase())
}

/// One text is the other with something put in, or two thirds of their letters or words agree.
fn are_texts_related(old: &str, new: &str) -> bool {
    let is_same = |(one, other): &(u8, u8)| one == other;
    let shorter = old.len().min(new.len());
    let head = old.bytes().zip(new.bytes()).take_while(is_same).count();
    let tail = old.bytes().rev().zip(new.bytes().rev()).take_while(is_same).count();
    let shared_ends = shorter.min(head + tail);

    let old_words: HashSet<_> = old.split_whitespace().collect();
    let new_words: HashSet<_> = new.split_whitespace().collect();
    let shared_words = old_words.intersection(&new_words).count();

    let is_most_of = |part: usize, whole: usize| part * 3 >= whole * 2;
    (shorter > 0 && shared_ends == shorter)
        || is_most_of(shared_ends, old.len().max(new.len()))
        || is_most_of(shared_words, old_words.len().max(new_words.len()))
}
