//! A three-way merge of one element's markup, whether or not we know what the markup means.
//!
//! The element is cut into sets of [`pieces`], and each set is merged on its own. A set that only
//! they changed is copied into our markup. If both sides changed it, the dialect's [`Merging`]
//! decides: child elements are paired up ([`rows`]) and merged in turn, a time takes the later
//! value, and anything else is a conflict, for which ours is kept.
//!
//! ```text
//! base    <n text="milk"><icon name="a"/></n>
//! ours    <n text="oat milk"><icon name="a"/><icon name="b"/></n>
//! theirs  <n text="milk" link="shop"><icon name="c"/></n>
//! merged  <n text="oat milk" link="shop"><icon name="b"/><icon name="c"/></n>
//! ```

mod normal;
mod pieces;
mod rows;

pub use normal::{differing_parts, is_inline, normalized};

use crate::outline::compare::merge::markup::normal::normalized_piece;
use crate::outline::compare::merge::markup::pieces::{MarkupPiece, PieceSet, PieceSets, SetKey};
use crate::outline::compare::merge::markup::rows::ElementRow;
use crate::outline::compare::merge::three_way::{ThreeWay, merge_unordered};
use crate::outline::model::dialect::{Dialect, Merging};
use crate::xml::{Patch, SLOT};

/// Unknown markup nested deeper than this is one value.
const DEEPEST: usize = 16;

pub struct Merger<'a> {
    pub dialect: &'a dyn Dialect,
    /// The fields whose value in the base counts for nothing, so that any difference conflicts.
    pub disputed: &'a [String],
    /// The fields that both sides changed, for which ours was kept.
    pub conflicts: Vec<String>,
}

/// Where inside a node an element is.
#[derive(Clone, Copy)]
struct Nesting<'a> {
    depth: usize,
    /// That of the node's own child which holds it. A conflict at any depth is named after this.
    label: Option<&'a str>,
}

impl Merger<'_> {
    /// Makes in `ours` the changes that lead from `base` to `theirs`.
    pub fn merge(&mut self, base: &str, ours: &mut Patch, theirs: &str) {
        self.merge_at(base, ours, theirs, Nesting { depth: 0, label: None });
    }

    fn merge_at(&mut self, base: &str, ours: &mut Patch, theirs: &str, nesting: Nesting) {
        let dialect = self.dialect;
        let cut = |markup: &str| PieceSets::cut(dialect, markup, nesting.depth);
        let base_sets = cut(base);
        let their_sets = cut(theirs);
        let mut our_sets = cut(ours.text());
        if nesting.depth == 0 {
            self.reopen_disputes(&our_sets, &their_sets);
        }
        for set in their_sets.iter().chain(base_sets.missing_from(&their_sets)) {
            let pieces = ThreeWay {
                base: base_sets.pieces(&set.key),
                ours: our_sets.pieces(&set.key),
                theirs: their_sets.pieces(&set.key),
            };
            let label = nesting.label.map_or_else(|| set.key.label(), str::to_owned);
            if pieces.theirs == pieces.base || self.disputed.contains(&label) {
                continue;
            }
            let is_list = set.merging == Merging::Inside && matches!(set.key, SetKey::Element(_));
            // Their elements cannot simply replace ours if ours may have nodes inside.
            let merged = if is_list && (pieces.ours != pieces.base || ours.text().contains(SLOT)) {
                Some(self.merge_list(pieces, ours, nesting.depth, &label))
            } else {
                self.merge_value(set, pieces, &label)
            };
            if let Some(merged) = merged
                && merged != pieces.ours
            {
                our_sets.replace(ours, &set.key, &merged);
                our_sets = cut(ours.text());
            }
        }
    }

    fn reopen_disputes(&mut self, ours: &PieceSets, theirs: &PieceSets) {
        if self.disputed.is_empty() {
            return;
        }
        for set in ours.iter().chain(theirs.missing_from(ours)) {
            let label = set.key.label();
            if self.disputed.contains(&label)
                && self.said(ours.pieces(&set.key)) != self.said(theirs.pieces(&set.key))
            {
                self.conflict(&label);
            }
        }
    }

    fn said(&self, pieces: &[MarkupPiece]) -> Vec<String> {
        pieces.iter().map(|piece| normalized_piece(self.dialect, piece)).collect()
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
        let ThreeWay { base, ours, theirs } = pieces.map(|pieces| self.said(pieces).join(" "));
        if theirs == ours || theirs == base {
            return None;
        }
        if ours == base {
            return Some(pieces.theirs.to_vec());
        }
        match set.merging {
            Merging::Lines => Some(merge_set_of_lines(pieces)),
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
        let lists = pieces.map(|list| list.iter().filter_map(MarkupPiece::markup).collect());
        let rows = rows::line_up(self.dialect, lists.as_slices());
        let merged = rows.into_iter().filter_map(|row| self.merge_row(row, parent, depth, label));
        merged.map(MarkupPiece::Element).collect()
    }

    /// `None` if the element goes.
    fn merge_row(
        &mut self,
        row: ElementRow,
        parent: &Patch,
        depth: usize,
        label: &str,
    ) -> Option<String> {
        let dialect = self.dialect;
        let is_alike = |one: &str, other: &str| {
            one == other || normalized(dialect, one) == normalized(dialect, other)
        };
        if row.theirs == row.base || row.theirs == row.ours {
            return row.ours.map(str::to_owned);
        }
        // An element that holds nodes is removed only when they are, and is never replaced whole.
        let holds_nodes = row.ours.is_some_and(|ours| ours.contains(SLOT));
        if row.ours == row.base && !holds_nodes {
            return row.theirs.map(str::to_owned);
        }
        match (row.base, row.ours, row.theirs) {
            (_, Some(ours), None) if holds_nodes => Some(ours.to_owned()),
            (Some(base), Some(left), None) | (Some(base), None, Some(left))
                if is_alike(base, left) =>
            {
                None
            }
            (base, Some(ours), Some(theirs)) if depth < DEEPEST => {
                let mut inner = Patch::new(ours, parent.spelling, &parent.inner_margin());
                let nesting = Nesting { depth: depth + 1, label: Some(label) };
                self.merge_at(base.unwrap_or_default(), &mut inner, theirs, nesting);
                Some(inner.finish())
            }
            _ => {
                self.conflict(label);
                row.ours.map(str::to_owned)
            }
        }
    }
}

/// Merges an attribute whose value is a set of lines.
fn merge_set_of_lines(pieces: ThreeWay<&[MarkupPiece]>) -> Vec<MarkupPiece> {
    let mut attribute_name = "";
    let lines = pieces.map(|pieces| match pieces.first() {
        Some(MarkupPiece::Attribute { name, value }) => {
            attribute_name = name;
            value.lines().collect()
        }
        _ => Vec::new(),
    });
    let lines = merge_unordered(lines.as_slices());
    if lines.is_empty() {
        return Vec::new();
    }
    vec![MarkupPiece::Attribute { name: attribute_name.to_owned(), value: lines.join("\n") }]
}

/// Gives a node the values that `version` has for these fields. If neither has one of them, as
/// when a conversion has renamed it, the node takes every field of `version`.
pub fn take_fields(dialect: &dyn Dialect, node: &mut Patch, version: &str, fields: &[String]) {
    let wanted = PieceSets::cut(dialect, version, 0);
    let present = PieceSets::cut(dialect, node.text(), 0);
    let mut sets: Vec<_> = wanted.iter().chain(present.missing_from(&wanted)).collect();
    if fields.iter().all(|field| sets.iter().any(|set| set.key.label() == *field)) {
        sets.retain(|set| fields.contains(&set.key.label()));
    }
    for set in sets.into_iter().filter(|set| set.is_lasting(dialect)) {
        PieceSets::cut(dialect, node.text(), 0).replace(node, &set.key, wanted.pieces(&set.key));
    }
}
