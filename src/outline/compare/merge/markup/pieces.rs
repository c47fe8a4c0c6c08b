//! An element cut into *pieces*: attributes, child elements and stretches of text. Pieces of one
//! name, or that the dialect says hold one field, form a *set*.

use crate::outline::model::dialect::{Dialect, Merging, Part};
use crate::xml::{Element, Kind, Patch, SLOT, is_space, local_name};
use std::collections::HashMap;
use std::ops::Range;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum MarkupPiece {
    Attribute {
        name: String,
        value: String,
    },
    Element(String),
    /// A comment, or text and CDATA with nothing between them.
    Loose(String),
}

impl MarkupPiece {
    /// `None` for an attribute.
    pub fn markup(&self) -> Option<&str> {
        match self {
            Self::Element(markup) | Self::Loose(markup) => Some(markup),
            Self::Attribute { .. } => None,
        }
    }
}

/// What the pieces of a set have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum SetKey {
    Field(&'static str),
    Attribute(String),
    Element(String),
    Text,
    Comments,
}

impl SetKey {
    /// What a conflict in the set is called. Markers store it.
    pub fn label(&self) -> String {
        match self {
            Self::Field(name) => name.to_string(),
            Self::Attribute(name) | Self::Element(name) => local_name(name).to_lowercase(),
            Self::Text => "content".into(),
            Self::Comments => "comment".into(),
        }
    }
}

/// The pieces of an element that are merged as one.
pub struct PieceSet {
    pub key: SetKey,
    pub merging: Merging,
    pub pieces: Vec<MarkupPiece>,
    /// Where the pieces that are not attributes are in the markup.
    spans: Vec<Range<usize>>,
}

impl PieceSet {
    /// Whether it is part of what a node says, unlike its ID, a fold or a time.
    pub fn is_lasting(&self, dialect: &dyn Dialect) -> bool {
        if self.merging == Merging::Volatile {
            return false;
        }
        let is_id = |name: &str| dialect.abilities().names.ids.contains(&local_name(name));
        match &self.key {
            SetKey::Attribute(name) => !is_id(name) && !name.starts_with("xmlns"),
            SetKey::Element(name) => !is_id(name),
            SetKey::Field(_) | SetKey::Text | SetKey::Comments => true,
        }
    }
}

pub struct PieceSets<'d> {
    dialect: &'d dyn Dialect,
    /// How many levels inside a node the element is.
    depth: usize,
    sets: Vec<PieceSet>,
    indexes: HashMap<SetKey, usize>,
}

impl<'d> PieceSets<'d> {
    pub fn cut(dialect: &'d dyn Dialect, markup: &str, depth: usize) -> Self {
        let mut sets = Self { dialect, depth, sets: Vec::new(), indexes: HashMap::new() };
        let element = Element::root(markup);
        for attribute in element.tag.attributes() {
            let name = attribute.name;
            let set = sets.set_for(&Part::Attribute(name), SetKey::Attribute(name.into()));
            let value = attribute.value().into();
            set.pieces.push(MarkupPiece::Attribute { name: name.into(), value });
        }
        // The text and CDATA since the last element or comment.
        let mut stretch = element.body.start..element.body.start;
        for (token, child) in element.contents() {
            if child.is_none() && token.kind != Kind::Aside {
                stretch.end = token.span.end;
                continue;
            }
            sets.add_text(markup, stretch);
            stretch = token.span.end..token.span.end;
            let spelled = markup[token.span.clone()].to_owned();
            let (set, piece) = match &child {
                Some(child) => {
                    let key = SetKey::Element(child.tag.name.into());
                    (sets.set_for(&Part::Element(child), key), MarkupPiece::Element(spelled))
                }
                None => (sets.set_for(&Part::Text, SetKey::Comments), MarkupPiece::Loose(spelled)),
            };
            set.pieces.push(piece);
            set.spans.push(token.span);
        }
        sets.add_text(markup, stretch);
        sets
    }

    /// Adds a piece for each part of `stretch` between child nodes that is more than white space.
    fn add_text(&mut self, markup: &str, stretch: Range<usize>) {
        let mut at = stretch.start;
        for text in markup[stretch].split(SLOT) {
            let start = at + text.len() - text.trim_start_matches(is_space).len();
            let words = text.trim_matches(is_space);
            if !words.is_empty() {
                let set = self.set_for(&Part::Text, SetKey::Text);
                set.pieces.push(MarkupPiece::Loose(words.into()));
                set.spans.push(start..start + words.len());
            }
            at += text.len() + SLOT.len_utf8();
        }
    }

    fn set_for(&mut self, part: &Part, key: SetKey) -> &mut PieceSet {
        let merging = match self.dialect.merging(part) {
            _ if key == SetKey::Comments => Merging::Volatile,
            // Inside a node's other elements, a name does not mean what it does on the node.
            Merging::Field(_) | Merging::Lines if self.depth > 0 => Merging::Inside,
            merging => merging,
        };
        let key = if let Merging::Field(field) = merging { SetKey::Field(field) } else { key };
        let index = *self.indexes.entry(key.clone()).or_insert(self.sets.len());
        if index == self.sets.len() {
            self.sets.push(PieceSet { key, merging, pieces: Vec::new(), spans: Vec::new() });
        }
        &mut self.sets[index]
    }

    /// In the order of the markup.
    pub fn iter(&self) -> impl Iterator<Item = &PieceSet> {
        self.sets.iter()
    }

    pub fn get(&self, key: &SetKey) -> Option<&PieceSet> {
        self.indexes.get(key).map(|&index| &self.sets[index])
    }

    pub fn pieces(&self, key: &SetKey) -> &[MarkupPiece] {
        self.get(key).map_or(&[], |set| &set.pieces)
    }

    /// Those whose key `other` lacks.
    pub fn missing_from<'s>(&'s self, other: &'s Self) -> impl Iterator<Item = &'s PieceSet> {
        self.iter().filter(|set| other.get(&set.key).is_none())
    }

    /// Puts `new` in the place of one set of `target`, which must be what these were cut from.
    /// The spans of the other sets are then untrue.
    pub fn replace(&self, target: &mut Patch, key: &SetKey, new: &[MarkupPiece]) {
        let markups: Vec<_> = new.iter().filter_map(MarkupPiece::markup).collect();
        target.replace_children(self.get(key).map_or(&[], |set| &set.spans), &markups);

        let is_kept = |name: &str| {
            new.iter().any(
                |piece| matches!(piece, MarkupPiece::Attribute { name: kept, .. } if kept == name),
            )
        };
        for piece in self.pieces(key) {
            if let MarkupPiece::Attribute { name, .. } = piece
                && !is_kept(name)
            {
                target.unset(name);
            }
        }
        for piece in new {
            if let MarkupPiece::Attribute { name, value } = piece {
                target.set(name, value);
            }
        }
    }
}
