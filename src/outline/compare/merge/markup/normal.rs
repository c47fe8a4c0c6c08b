//! What markup says, without what a program may change in writing it again: the order of
//! attributes, the spelling of characters and colours, indentation, an empty HTML head, and
//! volatile attributes.

use crate::outline::compare::merge::markup::pieces::{MarkupPiece, PieceSets};
use crate::outline::model::dialect::{Dialect, Merging, Part};
use crate::xml::{Kind, SLOT, Tag, Token, Tokens, is_space, local_name, unescape_text};
use std::collections::HashMap;

/// The elements that stand within a line of text, so that a space beside one shows.
const INLINE: &[&str] = &[
    "a", "abbr", "b", "big", "cite", "code", "del", "em", "font", "i", "img", "ins", "kbd", "mark",
    "q", "s", "samp", "small", "span", "strike", "strong", "sub", "sup", "tt", "u", "var",
];

pub fn is_inline(name: &str) -> bool {
    INLINE.iter().any(|inline| inline.eq_ignore_ascii_case(local_name(name)))
}

pub fn normalized(dialect: &dyn Dialect, markup: &str) -> String {
    let mut writer =
        NormalWriter { dialect, out: String::new(), pending: PendingSpace::LineStart, verbatim: 0 };
    for token in Tokens::new(markup).filter(|token| local_name(token.name) != "head") {
        if token.opens() || token.kind == Kind::End {
            writer.tag(markup, &token);
        } else if let Some(text) = unescape_text(markup, &token) {
            writer.text(&text, token.kind);
        }
    }
    writer.out
}

/// What has been passed since the last thing written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PendingSpace {
    None,
    /// White space, which counts if more of the line follows.
    Space,
    /// The edge of a block, after which white space does not count.
    LineStart,
}

struct NormalWriter<'d> {
    dialect: &'d dyn Dialect,
    out: String,
    pending: PendingSpace,
    /// How many of the open elements keep their white space.
    verbatim: usize,
}

impl NormalWriter<'_> {
    fn continue_line(&mut self) {
        if self.pending == PendingSpace::Space {
            self.out.push(' ');
        }
        self.pending = PendingSpace::None;
    }

    fn tag(&mut self, markup: &str, token: &Token) {
        if is_inline(token.name) {
            self.continue_line();
        } else {
            self.pending = PendingSpace::LineStart;
        }
        if token.opens() {
            let mut attributes: Vec<_> = Tag::new(markup, token)
                .attributes()
                .filter(|found| {
                    self.dialect.merging(&Part::Attribute(found.name)) != Merging::Volatile
                })
                .map(|found| format!(" {}", normalized_attribute(found.name, &found.value())))
                .collect();
            attributes.sort();
            self.out += &format!("<{}{}>", token.name, attributes.concat());
        }
        if token.kind != Kind::Start {
            self.out += "</>";
        }
        let name = local_name(token.name);
        if name == "pre" || self.dialect.abilities().names.verbatim.contains(&name) {
            match token.kind {
                Kind::Start => self.verbatim += 1,
                Kind::End => self.verbatim = self.verbatim.saturating_sub(1),
                _ => {}
            }
        }
    }

    fn text(&mut self, text: &str, kind: Kind) {
        if self.verbatim > 0 || kind == Kind::CData {
            self.continue_line();
            self.out += text;
            return;
        }
        for c in text.chars() {
            if !is_space(c) && c != SLOT {
                self.continue_line();
                self.out.push(c);
            } else if self.pending == PendingSpace::None {
                self.pending = PendingSpace::Space;
            }
        }
    }
}

fn normalized_attribute(name: &str, value: &str) -> String {
    let meaning = local_name(name).to_ascii_lowercase();
    if meaning.contains("color") || matches!(&*meaning, "background" | "style") {
        format!("{name}=\"{}\"", with_lower_case_colours(value))
    } else {
        format!("{name}=\"{value}\"")
    }
}

/// Freeplane writes `#FF0000` back as `#ff0000`.
fn with_lower_case_colours(value: &str) -> String {
    let mut is_in_colour = false;
    let lower = |c: char| {
        is_in_colour = c == '#' || (is_in_colour && c.is_ascii_hexdigit());
        if is_in_colour { c.to_ascii_lowercase() } else { c }
    };
    value.chars().map(lower).collect()
}

pub fn normalized_piece(dialect: &dyn Dialect, piece: &MarkupPiece) -> String {
    match piece {
        MarkupPiece::Attribute { name, value } => normalized_attribute(name, value),
        MarkupPiece::Element(markup) => normalized(dialect, markup),
        MarkupPiece::Loose(text) => text.replace("\r\n", "\n"),
    }
}

/// What only the old markup of a node says and what only the new does. `None` if they differ in
/// nothing but spelling, IDs and what is volatile.
pub fn differing_parts(dialect: &dyn Dialect, old: &str, new: &str) -> Option<(String, String)> {
    if old == new {
        return None;
    }
    let old_pieces = lasting_pieces(dialect, old);
    let new_pieces = lasting_pieces(dialect, new);
    if old_pieces == new_pieces {
        return None;
    }
    let removed = only_in(&old_pieces, &new_pieces);
    let added = only_in(&new_pieces, &old_pieces);
    if !removed.is_empty() || !added.is_empty() {
        return Some((removed, added));
    }
    // Only the order differs. Programs shuffle most markup, but these two the user put in order.
    let old = dialect.read(old);
    let new = dialect.read(new);
    let is_reordered = old.attributes != new.attributes || old.icons != new.icons;
    is_reordered.then(|| (old_pieces.join(" "), new_pieces.join(" ")))
}

fn lasting_pieces(dialect: &dyn Dialect, markup: &str) -> Vec<String> {
    let sets = PieceSets::cut(dialect, markup, 0);
    let pieces = sets.iter().filter(|set| set.is_lasting(dialect)).flat_map(|set| &set.pieces);
    pieces.map(|piece| normalized_piece(dialect, piece)).collect()
}

/// A piece that `one` has more often than `other` counts too.
fn only_in(one: &[String], other: &[String]) -> String {
    let mut unmatched: HashMap<&str, usize> = HashMap::new();
    for piece in other {
        *unmatched.entry(piece).or_default() += 1;
    }
    let mut surplus = Vec::new();
    for piece in one {
        match unmatched.get_mut(piece.as_str()) {
            Some(count) if *count > 0 => *count -= 1,
            _ => surplus.push(piece.as_str()),
        }
    }
    surplus.join(" ")
}
