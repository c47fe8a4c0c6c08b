//! A three-way merge of one element's markup, whether or not we know what the markup means.
//!
//! The element is cut into *pieces*: attributes, child elements and stretches of text. Pieces of
//! one name, or that the dialect says hold one field, form a *set*, and each set is merged on its
//! own. A set that only they changed is copied into our markup. If both sides changed it, the
//! dialect's [`Merging`] decides: child elements are paired up and merged in turn, a time takes
//! the later value, and anything else is a conflict, for which ours is kept.
//!
//! ```text
//! base    <n text="milk"><icon name="a"/></n>
//! ours    <n text="oat milk"><icon name="a"/><icon name="b"/></n>
//! theirs  <n text="milk" link="shop"><icon name="c"/></n>
//! merged  <n text="oat milk" link="shop"><icon name="b"/><icon name="c"/></n>
//! ```

use crate::outline::model::dialect::{Dialect, Merging, Part};
use crate::xml::{Element, Kind, Patch, SLOT, Tag, Tokens, is_space, local_name, unescape_text};
use std::collections::HashMap;
use std::ops::Range;

/// Unknown markup nested deeper than this is one value.
const DEEPEST: usize = 16;

#[derive(Clone, PartialEq)]
enum MarkupPiece {
    Attribute {
        name: String,
        value: String,
    },
    Element(String),
    /// Text, CDATA or a comment.
    Loose(String),
}

/// What the pieces of a set have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
enum SetKey {
    Field(&'static str),
    Attribute(String),
    Element(String),
    Text,
    Comments,
}

impl SetKey {
    /// What a conflict in the set is called.
    fn label(&self) -> String {
        match self {
            Self::Field(name) => name.to_string(),
            Self::Attribute(name) | Self::Element(name) => local_name(name).to_lowercase(),
            Self::Text => "content".into(),
            Self::Comments => "comment".into(),
        }
    }
}

/// The pieces of an element that are merged as one.
struct PieceSet {
    key: SetKey,
    merging: Merging,
    pieces: Vec<MarkupPiece>,
    /// Where the pieces that are not attributes are in the markup.
    spans: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
struct ThreeWay<T> {
    base: T,
    ours: T,
    theirs: T,
}

impl<T> ThreeWay<T> {
    fn map<U>(self, mut convert: impl FnMut(T) -> U) -> ThreeWay<U> {
        ThreeWay {
            base: convert(self.base),
            ours: convert(self.ours),
            theirs: convert(self.theirs),
        }
    }
}

/// Cuts an element, which is `depth` levels inside a node, into sets in the order of the markup.
fn piece_sets(dialect: &dyn Dialect, markup: &str, depth: usize) -> Vec<PieceSet> {
    let mut sets: Vec<PieceSet> = Vec::new();
    let mut indexes = HashMap::new();
    let mut add = |part: Part, key: SetKey, piece: MarkupPiece, span: Option<Range<usize>>| {
        let merging = match dialect.merging(&part) {
            // Inside a node's other elements, a name does not mean what it does on the node.
            Merging::Field(_) | Merging::Lines if depth > 0 => Merging::Inside,
            _ if key == SetKey::Comments => Merging::Volatile,
            merging => merging,
        };
        let key = if let Merging::Field(field) = merging { SetKey::Field(field) } else { key };
        let index = *indexes.entry(key.clone()).or_insert(sets.len());
        if index == sets.len() {
            sets.push(PieceSet { key, merging, pieces: Vec::new(), spans: Vec::new() });
        }
        sets[index].pieces.push(piece);
        sets[index].spans.extend(span);
    };
    let element = Element::root(markup);
    for attribute in element.tag.attributes() {
        let name = attribute.name;
        let piece = MarkupPiece::Attribute { name: name.into(), value: attribute.value().into() };
        add(Part::Attribute(name), SetKey::Attribute(name.into()), piece, None);
    }
    for (token, child) in element.contents() {
        if let Some(child) = child {
            let key = SetKey::Element(child.tag.name.into());
            add(
                Part::Element(&child),
                key,
                MarkupPiece::Element(child.markup().into()),
                Some(token.span),
            );
            continue;
        }
        let key = if token.kind == Kind::Aside { SetKey::Comments } else { SetKey::Text };
        let mut at = token.span.start;
        for text in markup[token.span].split(SLOT) {
            let start = at + text.len() - text.trim_start_matches(is_space).len();
            let words = text.trim_matches(is_space);
            if !words.is_empty() {
                add(
                    Part::Text,
                    key.clone(),
                    MarkupPiece::Loose(words.into()),
                    Some(start..start + words.len()),
                );
            }
            at += text.len() + SLOT.len_utf8();
        }
    }
    sets
}

fn find_set<'a>(sets: &'a [PieceSet], key: &SetKey) -> Option<&'a PieceSet> {
    sets.iter().find(|set| set.key == *key)
}

fn pieces_in<'a>(sets: &'a [PieceSet], key: &SetKey) -> &'a [MarkupPiece] {
    find_set(sets, key).map_or(&[], |set| &set.pieces)
}

/// Markup without what a program may change in writing it again: the order of attributes, the
/// spelling of characters, white space, an empty HTML head, and volatile attributes.
fn normalized(dialect: &dyn Dialect, markup: &str) -> String {
    let mut out = String::new();
    let mut is_verbatim = false;
    for token in Tokens::new(markup).filter(|token| token.name != "head") {
        if token.opens() {
            let mut attributes: Vec<_> = Tag::new(markup, &token)
                .attributes()
                .filter(|found| dialect.merging(&Part::Attribute(found.name)) != Merging::Volatile)
                .map(|found| format!(" {}=\"{}\"", found.name, found.value()))
                .collect();
            attributes.sort();
            out += &format!("<{}{}>", token.name, attributes.concat());
            if token.kind == Kind::Empty {
                out += "</>";
            }
            let name = local_name(token.name);
            is_verbatim = name == "pre" || dialect.abilities().names.verbatim.contains(&name);
        } else if let Some(text) = unescape_text(markup, &token) {
            if is_verbatim || token.kind == Kind::CData {
                out += &text;
            } else {
                let words =
                    text.split(|c| is_space(c) || c == SLOT).filter(|word| !word.is_empty());
                out += &words.collect::<Vec<_>>().join(" ");
            }
        } else if token.kind == Kind::End {
            out += "</>";
            is_verbatim = false;
        }
    }
    out
}

impl MarkupPiece {
    fn normalized(&self, dialect: &dyn Dialect) -> String {
        match self {
            Self::Attribute { name, value } => format!("{name}=\"{value}\""),
            Self::Element(markup) => normalized(dialect, markup),
            Self::Loose(text) => text.replace("\r\n", "\n"),
        }
    }
}

/// What only the old markup says and what only the new does. `None` if they differ in nothing but
/// spelling, IDs and what is volatile.
pub fn differing_parts(dialect: &dyn Dialect, old: &str, new: &str) -> Option<(String, String)> {
    if old == new {
        return None;
    }
    let old = lasting_pieces(dialect, old);
    let new = lasting_pieces(dialect, new);
    let only_in = |one: &[String], other: &[String]| {
        one.iter().filter(|piece| !other.contains(piece)).cloned().collect::<Vec<_>>().join(" ")
    };
    let removed = only_in(&old, &new);
    let added = only_in(&new, &old);
    if removed.is_empty() && added.is_empty() { None } else { Some((removed, added)) }
}

fn lasting_pieces(dialect: &dyn Dialect, markup: &str) -> Vec<String> {
    let is_id = |name: &str| dialect.abilities().names.ids.contains(&local_name(name));
    let mut sets = piece_sets(dialect, markup, 0);
    sets.retain(|set| set.merging != Merging::Volatile);
    sets.retain(|set| match &set.key {
        SetKey::Attribute(name) => !is_id(name) && !name.starts_with("xmlns"),
        SetKey::Element(name) => !is_id(name),
        SetKey::Field(_) | SetKey::Text | SetKey::Comments => true,
    });
    sets.iter().flat_map(|set| &set.pieces).map(|piece| piece.normalized(dialect)).collect()
}

pub struct Merger<'a> {
    pub dialect: &'a dyn Dialect,
    /// The fields that both sides changed, for which ours was kept.
    pub conflicts: Vec<String>,
}

impl Merger<'_> {
    /// Makes in `ours` the changes that lead from `base` to `theirs`.
    pub fn merge(&mut self, base: &str, ours: &mut Patch, theirs: &str) {
        self.merge_at(base, ours, theirs, 0, None);
    }

    /// A conflict at any depth is named after the node's own child, which is `outer_label`.
    fn merge_at(
        &mut self,
        base: &str,
        ours: &mut Patch,
        theirs: &str,
        depth: usize,
        outer_label: Option<&str>,
    ) {
        let base_sets = piece_sets(self.dialect, base, depth);
        let their_sets = piece_sets(self.dialect, theirs, depth);
        let removed_sets = base_sets.iter().filter(|set| find_set(&their_sets, &set.key).is_none());
        for set in their_sets.iter().chain(removed_sets) {
            let base = pieces_in(&base_sets, &set.key);
            let theirs = pieces_in(&their_sets, &set.key);
            if base == theirs {
                continue;
            }
            // Each replacement shifts the spans, so ours is cut up afresh.
            let our_sets = piece_sets(self.dialect, ours.text(), depth);
            let pieces = ThreeWay { base, ours: pieces_in(&our_sets, &set.key), theirs };
            let label = outer_label.map_or_else(|| set.key.label(), str::to_owned);
            let is_list = set.merging == Merging::Inside && matches!(set.key, SetKey::Element(_));
            // Their elements cannot simply replace ours if ours may have nodes inside.
            let merged = if is_list && (pieces.ours != base || ours.text().contains(SLOT)) {
                Some(self.merge_list(pieces, ours, depth, &label))
            } else {
                self.merge_value(set, pieces, &label)
            };
            if let Some(merged) = merged {
                replace_set(ours, find_set(&our_sets, &set.key), &merged);
            }
        }
    }

    /// Merges a set that they changed as one value. `None` keeps ours.
    fn merge_value(
        &mut self,
        set: &PieceSet,
        pieces: ThreeWay<&[MarkupPiece]>,
        label: &str,
    ) -> Option<Vec<MarkupPiece>> {
        if pieces.ours == pieces.base {
            return Some(pieces.theirs.to_vec());
        }
        let ThreeWay { base, ours, theirs } = pieces.map(|pieces| {
            pieces.iter().map(|piece| piece.normalized(self.dialect)).collect::<Vec<_>>().join(" ")
        });
        if theirs == ours || theirs == base {
            return None;
        }
        if ours == base {
            return Some(pieces.theirs.to_vec());
        }
        match set.merging {
            Merging::Lines => Some(merge_lines(pieces)),
            Merging::Volatile if set.key == SetKey::Comments => Some(merge_unordered(pieces)),
            Merging::Volatile => {
                // The later time or the higher version: longer, or as long and sorting after.
                let theirs_is_later = (theirs.len(), &theirs) > (ours.len(), &ours);
                theirs_is_later.then(|| pieces.theirs.to_vec())
            }
            Merging::Field(_) | Merging::Inside => {
                self.conflict(label);
                None
            }
        }
    }

    fn conflict(&mut self, label: &str) {
        if self.conflicts.iter().all(|known| known != label) {
            self.conflicts.push(label.to_owned());
        }
    }

    /// Pairs up elements of one name, and merges each pair.
    fn merge_list(
        &mut self,
        pieces: ThreeWay<&[MarkupPiece]>,
        parent: &Patch,
        depth: usize,
        label: &str,
    ) -> Vec<MarkupPiece> {
        let dialect = self.dialect;
        let lists = pieces.map(|pieces| identify(dialect, pieces));
        let in_base: HashMap<_, _> = lists.base.iter().cloned().collect();
        let in_ours: HashMap<_, _> = lists.ours.iter().cloned().collect();
        let in_theirs: HashMap<_, _> = lists.theirs.iter().cloned().collect();
        let is_alike = |one: &str, other: &str| {
            one == other || normalized(dialect, one) == normalized(dialect, other)
        };
        let mut merged = Vec::new();
        for (identity, ours) in &lists.ours {
            match (in_base.get(identity), in_theirs.get(identity)) {
                (base, theirs) if base == theirs || theirs == Some(ours) => {
                    merged.push(ours.to_string())
                }
                // An element that holds nodes is removed only when they are.
                (_, None) if ours.contains(SLOT) => merged.push(ours.to_string()),
                (Some(base), None) if is_alike(base, ours) => {}
                (Some(base), Some(theirs)) if base == ours && !ours.contains(SLOT) => {
                    merged.push(theirs.to_string())
                }
                (base, Some(theirs)) if depth < DEEPEST => {
                    let mut inner = Patch::new(*ours, parent.spelling, &parent.inner_margin());
                    self.merge_at(base.unwrap_or(&""), &mut inner, theirs, depth + 1, Some(label));
                    merged.push(inner.finish());
                }
                _ => {
                    self.conflict(label);
                    merged.push(ours.to_string());
                }
            }
        }
        for (identity, theirs) in &lists.theirs {
            if in_ours.contains_key(identity) {
                continue;
            }
            match in_base.get(identity) {
                None => merged.push(theirs.to_string()),
                Some(base) if is_alike(base, theirs) => {}
                // We removed it, and they changed it.
                Some(_) => self.conflict(label),
            }
        }
        merged.into_iter().map(MarkupPiece::Element).collect()
    }
}

/// What tells an element from the others of its name.
#[derive(Clone, PartialEq, Eq, Hash)]
struct ElementIdentity {
    /// That of its best identifying attribute; empty if it has none.
    value: String,
    /// How many before it have the same value.
    repeat: usize,
}

/// Each element's markup, under its identity.
fn identify<'a>(
    dialect: &dyn Dialect,
    pieces: &'a [MarkupPiece],
) -> Vec<(ElementIdentity, &'a str)> {
    let mut seen: HashMap<String, usize> = HashMap::new();
    let mut identified = Vec::new();
    for piece in pieces {
        let MarkupPiece::Element(markup) = piece else { continue };
        let tag = Tag::first(markup);
        let find = |name: &&str| {
            tag.attributes().find(|found| local_name(found.name).eq_ignore_ascii_case(name))
        };
        let attribute = dialect.abilities().names.identifying.iter().find_map(find);
        let value = attribute.map(|found| found.value().into_owned()).unwrap_or_default();
        let count = seen.entry(value.clone()).or_default();
        identified.push((ElementIdentity { value, repeat: *count }, markup.as_str()));
        *count += 1;
    }
    identified
}

/// Ours, less what they removed, and then what they added.
fn merge_unordered<T: Clone + PartialEq>(lists: ThreeWay<&[T]>) -> Vec<T> {
    let ThreeWay { base, ours, theirs } = lists;
    let kept = ours.iter().filter(|item| theirs.contains(item) || !base.contains(item));
    let added = theirs.iter().filter(|item| !base.contains(item) && !ours.contains(item));
    kept.chain(added).cloned().collect()
}

/// Merges an attribute whose value is a set of lines.
fn merge_lines(pieces: ThreeWay<&[MarkupPiece]>) -> Vec<MarkupPiece> {
    let mut attribute_name = "";
    let ThreeWay { base, ours, theirs } = pieces.map(|pieces| match pieces.first() {
        Some(MarkupPiece::Attribute { name, value }) => {
            attribute_name = name;
            value.lines().collect()
        }
        _ => Vec::new(),
    });
    let lines = merge_unordered(ThreeWay { base: &base[..], ours: &ours, theirs: &theirs });
    if lines.is_empty() {
        return Vec::new();
    }
    vec![MarkupPiece::Attribute { name: attribute_name.to_owned(), value: lines.join("\n") }]
}

/// Puts `new` where the pieces of `old` are.
fn replace_set(target: &mut Patch, old: Option<&PieceSet>, new: &[MarkupPiece]) {
    let markups: Vec<_> = new
        .iter()
        .filter_map(|piece| match piece {
            MarkupPiece::Element(markup) | MarkupPiece::Loose(markup) => Some(markup.as_str()),
            MarkupPiece::Attribute { .. } => None,
        })
        .collect();
    replace_contents(target, old.map_or(&[], |set| &set.spans), &markups);

    let is_kept = |name: &str| {
        new.iter()
            .any(|piece| matches!(piece, MarkupPiece::Attribute { name: kept, .. } if kept == name))
    };
    for piece in old.into_iter().flat_map(|set| &set.pieces).chain(new) {
        let MarkupPiece::Attribute { name, value } = piece else { continue };
        if !is_kept(name) {
            target.unset(name);
        } else if new.contains(piece) {
            target.set(name, value);
        }
    }
}

/// Works from the end backwards, so that the spans yet to be used stay true.
fn replace_contents(target: &mut Patch, spans: &[Range<usize>], markups: &[&str]) {
    let Some(last) = spans.last() else {
        for markup in markups {
            target.append(markup);
        }
        return;
    };
    for markup in markups.iter().skip(spans.len()).rev() {
        target.insert_at(last.end, markup);
    }
    for (index, span) in spans.iter().cloned().enumerate().rev() {
        match markups.get(index) {
            Some(markup) => target.replace(span, markup),
            None => target.remove(span),
        }
    }
}
