//! A three-way merge of one element's markup, part by part, whether or not we know what it means.

use crate::outline::{Dialect, Merging, Part};
use crate::xml::{Element, Kind, Patch, SLOT, Tag, Tokens, is_space, local_name, unescape_text};
use std::collections::HashMap;
use std::ops::Range;

/// Unknown markup nested deeper than this is one value.
const DEEPEST: usize = 16;
/// Attributes that tell one element from its namesakes, best first.
const IDENTIFYING: [&str; 10] = [
    "name",
    "builtin",
    "icon-name",
    "destination",
    "end-shape",
    "localized_text",
    "text",
    "full-path",
    "href",
    "value",
];
const COMMENTS: &str = "comment";

#[derive(Clone, PartialEq)]
enum Piece {
    Attribute(String, String),
    Element(String),
    /// Text, CDATA or a comment.
    Loose(String),
}

/// The parts of an element that are merged as one.
#[derive(Clone)]
struct Group {
    key: String,
    merging: Merging,
    pieces: Vec<(Piece, Range<usize>)>,
}

fn groups(dialect: &dyn Dialect, markup: &str, depth: usize) -> Vec<Group> {
    let (element, mut groups, mut places) =
        (Element::root(markup), Vec::<Group>::new(), HashMap::new());
    let mut add = |part: Part, name: String, piece: Piece, span: Range<usize>| {
        // Inside a node's other elements, a name does not mean what it does on the node.
        let merging = match dialect.merging(&part) {
            Merging::Field(_) | Merging::Lines if depth > 0 => Merging::Inside,
            _ if name == COMMENTS => Merging::Volatile,
            merging => merging,
        };
        let key = if let Merging::Field(field) = merging { field.to_owned() } else { name };
        let place = *places.entry(key.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| Group { key, merging, pieces: Vec::new() }));
        groups[place].pieces.push((piece, span));
    };
    for attribute in element.tag.attributes() {
        let piece = Piece::Attribute(attribute.name.into(), attribute.value().into());
        add(Part::Attribute(attribute.name), format!("@{}", attribute.name), piece, attribute.span);
    }
    for (token, child) in element.contents() {
        if let Some(child) = child {
            add(
                Part::Element(&child),
                format!("<{}", child.tag.name),
                Piece::Element(child.markup().into()),
                token.span,
            );
            continue;
        }
        let mut at = token.span.start;
        for text in markup[token.span].split(SLOT) {
            let start = at + text.len() - text.trim_start_matches(is_space).len();
            let (words, name) = (
                text.trim_matches(is_space),
                if token.kind == Kind::Aside { COMMENTS } else { "content" },
            );
            if !words.is_empty() {
                add(
                    Part::Text,
                    name.into(),
                    Piece::Loose(words.into()),
                    start..start + words.len(),
                );
            }
            at += text.len() + SLOT.len_utf8();
        }
    }
    groups
}

fn pieces(group: Option<&Group>) -> Vec<Piece> {
    group.into_iter().flat_map(|group| &group.pieces).map(|(piece, _)| piece.clone()).collect()
}

/// Markup without what a program may change in writing it again: order of attributes, spelling
/// of characters, white space, an empty head, and whatever is volatile.
fn meaning(dialect: &dyn Dialect, markup: &str) -> String {
    let (mut out, mut is_exact) = (String::new(), false);
    for token in Tokens::new(markup).filter(|token| token.name != "head") {
        if token.opens() {
            let attributes = Tag::new(markup, &token).attributes();
            let lasting = attributes
                .filter(|found| dialect.merging(&Part::Attribute(found.name)) != Merging::Volatile);
            let mut attributes: Vec<_> =
                lasting.map(|found| format!(" {}=\"{}\"", found.name, found.value())).collect();
            attributes.sort();
            out.extend([
                "<",
                token.name,
                &attributes.concat(),
                if token.kind == Kind::Empty { "></>" } else { ">" },
            ]);
            is_exact = matches!(local_name(token.name), "text" | "pre");
        } else if let Some(text) = unescape_text(markup, &token) {
            let words = text.split(|c| is_space(c) || c == SLOT).filter(|word| !word.is_empty());
            out += &if is_exact || token.kind == Kind::CData {
                text.clone()
            } else {
                words.collect::<Vec<_>>().join(" ")
            };
        } else if token.kind == Kind::End {
            out += "</>";
            is_exact = false;
        }
    }
    out
}

fn meaning_of(dialect: &dyn Dialect, pieces: &[Piece]) -> String {
    let one = |piece: &Piece| match piece {
        Piece::Attribute(name, value) => format!("{name}=\"{value}\""),
        Piece::Element(markup) => meaning(dialect, markup),
        Piece::Loose(text) => text.replace("\r\n", "\n"),
    };
    pieces.iter().map(one).collect::<Vec<_>>().join(" ")
}

/// What only the old markup says and what only the new does, if they differ in what lasts.
pub fn differing_parts(dialect: &dyn Dialect, old: &str, new: &str) -> Option<(String, String)> {
    if old == new {
        return None;
    }
    let said = |markup| {
        let lasting = groups(dialect, markup, 0)
            .into_iter()
            .filter(|group| group.merging != Merging::Volatile);
        let is_identity = |group: &Group| {
            matches!(local_name(&group.key[1..]), "ID" | "id" | "guid")
                || group.key.starts_with("@xmlns")
        };
        lasting
            .filter(|group| !is_identity(group))
            .flat_map(|group| group.pieces)
            .map(|(piece, _)| meaning_of(dialect, &[piece]))
            .collect::<Vec<_>>()
    };
    let (old, new) = (said(old), said(new));
    let only = |one: &[String], other: &[String]| {
        one.iter().filter(|part| !other.contains(part)).cloned().collect::<Vec<_>>().join(" ")
    };
    Some((only(&old, &new), only(&new, &old))).filter(|(old, new)| old.len() + new.len() > 0)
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

    fn merge_at(
        &mut self,
        base: &str,
        ours: &mut Patch,
        theirs: &str,
        depth: usize,
        within: Option<&str>,
    ) {
        let (base, theirs) =
            (groups(self.dialect, base, depth), groups(self.dialect, theirs, depth));
        let only_in_base =
            base.iter().filter(|group| theirs.iter().all(|other| other.key != group.key));
        for Group { key, merging, .. } in theirs.iter().chain(only_in_base) {
            let [before, there] = [&base, &theirs]
                .map(|groups| pieces(groups.iter().find(|group| group.key == *key)));
            if before == there {
                continue;
            }
            let own = groups(self.dialect, ours.text(), depth)
                .into_iter()
                .find(|group| group.key == *key);
            let here = pieces(own.as_ref());
            let name = within.map_or_else(
                || local_name(key.trim_start_matches(['@', '<'])).to_lowercase(),
                str::to_owned,
            );
            let [meant_before, meant_here, meant_there] =
                [&before, &here, &there].map(|pieces| meaning_of(self.dialect, pieces));
            let merged = match merging {
                Merging::Inside
                    if key.starts_with('<') && (here != before || ours.text().contains(SLOT)) =>
                {
                    self.merge_list([&before, &here, &there], ours, depth, &name)
                }
                _ if here == before => there,
                _ if meant_there == meant_here || meant_there == meant_before => continue,
                _ if meant_here == meant_before => there,
                Merging::Lines => merge_lines([&before, &here, &there]),
                Merging::Volatile if key == COMMENTS => merge_sets(&before, &here, &there),
                // The later time, or the higher version.
                Merging::Volatile
                    if (meant_there.len(), &meant_there) > (meant_here.len(), &meant_here) =>
                {
                    there
                }
                Merging::Volatile => continue,
                Merging::Field(_) | Merging::Inside => {
                    self.conflict(&name);
                    continue;
                }
            };
            replace(ours, own.as_ref(), &merged);
        }
    }

    fn conflict(&mut self, name: &str) {
        if self.conflicts.iter().all(|known| known != name) {
            self.conflicts.push(name.to_owned());
        }
    }

    /// Elements of one name are told apart by an identifying attribute, and then by their order.
    fn merge_list(
        &mut self,
        lists: [&[Piece]; 3],
        host: &Patch,
        depth: usize,
        name: &str,
    ) -> Vec<Piece> {
        let [base, ours, theirs] = lists.map(identify);
        let [in_base, in_ours, in_theirs] =
            [&base, &ours, &theirs].map(|list| list.iter().cloned().collect::<HashMap<_, _>>());
        let dialect = self.dialect;
        let is_alike = |one: &str, other: &str| {
            one == other || meaning(dialect, one) == meaning(dialect, other)
        };
        let mut merged = Vec::new();
        for (identity, here) in &ours {
            match (in_base.get(identity), in_theirs.get(identity)) {
                (before, there) if before == there || there == Some(here) => {
                    merged.push(here.to_string())
                }
                // What holds nodes goes when they do.
                (_, None) if here.contains(SLOT) => merged.push(here.to_string()),
                (Some(before), None) if is_alike(before, here) => {}
                (Some(before), Some(there)) if before == here && !here.contains(SLOT) => {
                    merged.push(there.to_string())
                }
                (before, Some(there)) if depth < DEEPEST => {
                    let mut inner = Patch::new(*here, host.spelling, &host.inner_margin());
                    self.merge_at(before.unwrap_or(&""), &mut inner, there, depth + 1, Some(name));
                    merged.push(inner.finish());
                }
                _ => {
                    self.conflict(name);
                    merged.push(here.to_string());
                }
            }
        }
        for (identity, there) in
            theirs.iter().filter(|(identity, _)| !in_ours.contains_key(identity))
        {
            match in_base.get(identity) {
                None => merged.push(there.to_string()),
                Some(before) if is_alike(before, there) => {}
                Some(_) => self.conflict(name),
            }
        }
        merged.into_iter().map(Piece::Element).collect()
    }
}

fn identify(pieces: &[Piece]) -> Vec<((String, usize), &str)> {
    let mut seen: HashMap<String, usize> = HashMap::new();
    let mut identified = Vec::new();
    for piece in pieces {
        let Piece::Element(markup) = piece else { continue };
        let tag = Tag::first(markup);
        let value = |name: &&str| {
            tag.attributes().find(|found| local_name(found.name).eq_ignore_ascii_case(name))
        };
        let identity = IDENTIFYING
            .iter()
            .find_map(value)
            .map(|found| found.value().into_owned())
            .unwrap_or_default();
        let count = seen.entry(identity.clone()).or_default();
        *count += 1;
        identified.push(((identity, *count), markup.as_str()));
    }
    identified
}

fn merge_sets<T: Clone + PartialEq>(base: &[T], ours: &[T], theirs: &[T]) -> Vec<T> {
    let kept = ours.iter().filter(|item| theirs.contains(item) || !base.contains(item));
    kept.chain(theirs.iter().filter(|item| !base.contains(item) && !ours.contains(item)))
        .cloned()
        .collect()
}

fn merge_lines(values: [&[Piece]; 3]) -> Vec<Piece> {
    let mut name = "";
    let [base, ours, theirs] = values.map(|pieces| match pieces {
        [Piece::Attribute(found, value), ..] => {
            name = found;
            value.lines().collect()
        }
        _ => Vec::new(),
    });
    let lines = merge_sets(&base, &ours, &theirs);
    (!lines.is_empty())
        .then(|| Piece::Attribute(name.to_owned(), lines.join("\n")))
        .into_iter()
        .collect()
}

/// Puts `pieces` where the group is.
fn replace(target: &mut Patch, group: Option<&Group>, pieces: &[Piece]) {
    let old = group.map_or(&[][..], |group| &group.pieces);
    let is_attribute = |piece: &Piece| matches!(piece, Piece::Attribute(..));
    let spans: Vec<_> = old
        .iter()
        .filter(|(piece, _)| !is_attribute(piece))
        .map(|(_, span)| span.clone())
        .collect();
    let markups = pieces.iter().filter_map(|piece| match piece {
        Piece::Element(markup) | Piece::Loose(markup) => Some(markup),
        Piece::Attribute(..) => None,
    });
    let markups: Vec<_> = markups.collect();
    match spans.last() {
        Some(last) => markups
            .iter()
            .skip(spans.len())
            .rev()
            .for_each(|markup| target.insert_at(last.end, markup)),
        None => markups.iter().for_each(|markup| target.append(markup)),
    }
    for (index, span) in spans.into_iter().enumerate().rev() {
        match markups.get(index) {
            Some(markup) => target.replace(span, markup),
            None => target.remove(span),
        }
    }
    let is_kept = |name: &str| {
        pieces.iter().any(|piece| matches!(piece, Piece::Attribute(kept, _) if kept == name))
    };
    for piece in old.iter().map(|(piece, _)| piece).chain(pieces) {
        match piece {
            Piece::Attribute(name, _) if !is_kept(name) => target.unset(name),
            Piece::Attribute(name, value) if pieces.contains(piece) => target.set(name, value),
            _ => {}
        }
    }
}
