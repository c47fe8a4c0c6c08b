//! How large a field and a node may be.
//!
//! Comparing, converting or editing a text takes tens of bytes of memory for each of its own. So
//! those refuse a node that is past a limit. It is still read, shown, moved and saved as it is, and
//! an edit may make it smaller.

use crate::outline::model::abilities::has_clue;
use crate::outline::model::content::Edit;
use crate::outline::model::dialect::{Dialect, Merging, Part};
use crate::outline::model::document::Document;
use crate::outline::model::refusal::Refusal;
use crate::text::rich::Body;
use crate::xml::{Element, NodeId, Position, Tag, Token, Tokens, XmlAttribute};

/// Bytes of markup in a text, a note, or any other one value.
pub const FIELD_LIMIT: usize = 4 << 20;
/// Bytes of markup in a node without its children, and in a document without its nodes.
const NODE_LIMIT: usize = 32 << 20;
/// Elements in a node, and lines. Each costs far more memory than the few bytes that spell it.
const PART_LIMIT: usize = 250_000;
/// Markup of no more bytes than this is within every limit.
const SURELY_WITHIN: usize = PART_LIMIT;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
enum Excess {
    #[error("larger than the limit of 4 MiB for one field")]
    Field,
    #[error("larger than the limit of 32 MiB for one node")]
    Node,
    #[error("larger than the limit of 250,000 lines or elements for one node")]
    Parts,
}

impl Excess {
    /// Ciphertext counts for no limit of size, as it holds a whole branch.
    fn of(dialect: &dyn Dialect, markup: &str) -> Option<Self> {
        if markup.len() <= SURELY_WITHIN {
            return None;
        }
        let node = Element::root(markup);
        let is_ciphertext =
            |found: &XmlAttribute| has_clue(found.name, dialect.abilities().clues.locked);
        let (ciphertexts, values): (Vec<_>, Vec<_>) =
            node.tag.attributes().partition(is_ciphertext);
        let text_tokens = node.contents().filter(|(_, child)| child.is_none());
        let text_size: usize = text_tokens.map(|(token, _)| token.span.len()).sum();
        if text_size > FIELD_LIMIT
            || values.iter().any(|value| value.raw.len() > FIELD_LIMIT)
            || node.children().any(|child| largest_field_in(dialect, &child) > FIELD_LIMIT)
        {
            return Some(Self::Field);
        }
        let encrypted: usize = ciphertexts.iter().map(|found| found.raw.len()).sum();
        if markup.len() - encrypted > NODE_LIMIT {
            return Some(Self::Node);
        }
        let elements = Tokens::new(markup).filter(Token::opens).count();
        let line_breaks = ["\n", "&#xa;", "&#xA;", "&#10;"].map(|one| markup.matches(one).count());
        (elements.max(line_breaks.iter().sum()) > PART_LIMIT).then_some(Self::Parts)
    }
}

/// An element is one field, such as a note, or else holds many, such as a table of attributes.
fn largest_field_in(dialect: &dyn Dialect, element: &Element) -> usize {
    let markup = element.markup();
    if markup.len() <= FIELD_LIMIT {
        return markup.len();
    }
    let sizes = Tokens::new(markup).map(|token| size_without_pictures(markup, &token));
    match dialect.merging(&Part::Element(element)) {
        Merging::Field(_) => sizes.sum(),
        _ => sizes.max().unwrap_or(0),
    }
}

/// A picture that is embedded in HTML is only ever copied.
fn size_without_pictures(markup: &str, token: &Token) -> usize {
    if !token.opens() {
        return token.span.len();
    }
    let values = Tag::new(markup, token).attributes().map(|found| found.raw);
    let pictures: usize = values.filter(|value| value.starts_with("data:")).map(str::len).sum();
    token.span.len() - pictures
}

/// Refuses new markup for a node.
pub(in crate::outline) fn check_markup(dialect: &dyn Dialect, markup: &str) -> Result<(), Refusal> {
    Excess::of(dialect, markup).map_or(Ok(()), |excess| Err(refusal_of_edit(&excess)))
}

/// Refuses a value that is too large even to be tried.
pub(in crate::outline) fn check_words(words: &str) -> Result<(), Refusal> {
    if words.len() > FIELD_LIMIT {
        return Err(refusal_of_edit(&Excess::Field));
    }
    if words.len() > SURELY_WITHIN && words.lines().count() > PART_LIMIT {
        return Err(refusal_of_edit(&Excess::Parts));
    }
    Ok(())
}

pub(in crate::outline) fn check_edit(edit: &Edit) -> Result<(), Refusal> {
    match edit {
        // It may be mostly pictures, which only its markup tells.
        Edit::Prose(_, Body::Html(_)) => Ok(()),
        _ => edit.words().into_iter().try_for_each(check_words),
    }
}

fn refusal_of_edit(excess: &Excess) -> Refusal {
    Refusal::PastLimit(format!("the node's content would be {excess}"))
}

impl Document {
    /// Refuses a node that is past a limit as it stands.
    pub fn check_size_of(&self, node: NodeId) -> Result<(), Refusal> {
        match Excess::of(&*self.dialect, &self.own(self.holder(node))) {
            Some(excess) => Err(Refusal::PastLimit(format!("this node's content is {excess}"))),
            None => Ok(()),
        }
    }

    /// Refuses a document that was read with a node past a limit.
    pub fn check_sizes(&self) -> Result<(), Refusal> {
        if self.own_length(NodeId::DOCUMENT) > NODE_LIMIT {
            return Err(Refusal::PastLimit(format!(
                "the markup around the nodes is {}",
                Excess::Node
            )));
        }
        for node in self.all().filter(|&node| self.own_length(node) > SURELY_WITHIN) {
            if let Err(refusal) = self.check_size_of(node) {
                let position = Position::of(self.source(), self.source_offset(node));
                return Err(Refusal::PastLimit(format!("{position}: {refusal}")));
            }
        }
        Ok(())
    }
}
