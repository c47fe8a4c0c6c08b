//! Which element of a list, such as a node's attribute rows, is which in the other versions.
//!
//! An element is known by its *name*: the value of its best identifying attribute. Several may
//! share a name, and those are told apart by what they say and then by their neighbours. So in
//! this example each side removed one row and added one, and none was edited:
//!
//! ```text
//! base    tag=x  tag=y  tag=z
//! ours           tag=y  tag=z  tag=v
//! theirs  tag=w  tag=x  tag=y
//! merged  tag=w         tag=y  tag=v
//! ```

use crate::outline::compare::merge::markup::normal::normalized;
use crate::outline::compare::merge::three_way::{ThreeWay, merge_order};
use crate::outline::model::dialect::Dialect;
use crate::text::{self, Unpaired};
use crate::xml::{SLOT, Tag, local_name};
use std::borrow::Cow;
use std::collections::HashMap;

/// One element, in each version that has it.
pub type ElementRow<'a> = ThreeWay<Option<&'a str>>;

/// The first version that has an element, and its index there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum RowId {
    Base(usize),
    Ours(usize),
    Theirs(usize),
}

/// The indexes of the elements of one name.
type Namesakes = ThreeWay<Vec<usize>>;

/// Every element that either side has, in the order that the merged list takes.
pub fn line_up<'a>(dialect: &dyn Dialect, lists: ThreeWay<&[&'a str]>) -> Vec<ElementRow<'a>> {
    let mut pairing = RowPairing {
        dialect,
        lists,
        holds_nodes: lists.ours.iter().chain(lists.theirs).any(|markup| markup.contains(SLOT)),
        ids: ThreeWay {
            base: (0..lists.base.len()).map(RowId::Base).collect(),
            ours: (0..lists.ours.len()).map(RowId::Ours).collect(),
            theirs: (0..lists.theirs.len()).map(RowId::Theirs).collect(),
        },
    };
    for namesakes in by_name(dialect, lists).values() {
        pairing.pair(namesakes);
    }
    let RowPairing { ids, holds_nodes, .. } = pairing;
    let ours: HashMap<_, _> = ids.ours.iter().copied().zip(lists.ours.iter().copied()).collect();
    let theirs: HashMap<_, _> =
        ids.theirs.iter().copied().zip(lists.theirs.iter().copied()).collect();
    let order = if holds_nodes {
        // Each of these stands around a run of our nodes, so it must stay where it is.
        let only_theirs = ids.theirs.iter().filter(|id| !ours.contains_key(id));
        ids.ours.iter().chain(only_theirs).copied().collect()
    } else {
        merge_order(ids.as_slices())
    };
    let row = |id: RowId| ElementRow {
        base: if let RowId::Base(index) = id { Some(lists.base[index]) } else { None },
        ours: ours.get(&id).copied(),
        theirs: theirs.get(&id).copied(),
    };
    order.into_iter().map(row).collect()
}

fn by_name<'a>(
    dialect: &dyn Dialect,
    lists: ThreeWay<&[&'a str]>,
) -> HashMap<Cow<'a, str>, Namesakes> {
    let mut groups: HashMap<_, Namesakes> = HashMap::new();
    for (index, markup) in lists.base.iter().enumerate() {
        groups.entry(name_of(dialect, markup)).or_default().base.push(index);
    }
    for (index, markup) in lists.ours.iter().enumerate() {
        groups.entry(name_of(dialect, markup)).or_default().ours.push(index);
    }
    for (index, markup) in lists.theirs.iter().enumerate() {
        groups.entry(name_of(dialect, markup)).or_default().theirs.push(index);
    }
    groups
}

/// Empty for an element with no identifying attribute.
fn name_of<'a>(dialect: &dyn Dialect, markup: &'a str) -> Cow<'a, str> {
    let attributes: Vec<_> = Tag::first(markup).attributes().collect();
    let find = |name: &&str| {
        attributes.iter().find(|found| local_name(found.name).eq_ignore_ascii_case(name))
    };
    let identifying = dialect.abilities().names.identifying.iter().find_map(find);
    identifying.map(|found| found.value()).unwrap_or_default()
}

struct RowPairing<'p> {
    dialect: &'p dyn Dialect,
    lists: ThreeWay<&'p [&'p str]>,
    holds_nodes: bool,
    /// For each element of each list.
    ids: ThreeWay<Vec<RowId>>,
}

impl RowPairing<'_> {
    fn pair(&mut self, namesakes: &Namesakes) {
        let ThreeWay { base, ours, theirs } = namesakes;
        if self.holds_nodes || [base, ours, theirs].iter().all(|indexes| indexes.len() <= 1) {
            self.pair_in_order(namesakes);
            return;
        }
        let said = |list: &[&str], indexes: &[usize]| -> Vec<String> {
            indexes.iter().map(|&index| normalized(self.dialect, list[index])).collect()
        };
        let base_said = said(self.lists.base, base);
        let we_said = said(self.lists.ours, ours);
        let they_said = said(self.lists.theirs, theirs);

        let mut our_additions = Vec::new();
        for (at, origin) in origins(&base_said, &we_said).into_iter().enumerate() {
            match origin {
                Some(origin) => self.ids.ours[ours[at]] = RowId::Base(base[origin]),
                None => our_additions.push((&we_said[at], ours[at])),
            }
        }
        let mut our_additions = Unpaired::from_iter(our_additions);
        for (at, origin) in origins(&base_said, &they_said).into_iter().enumerate() {
            if let Some(origin) = origin {
                self.ids.theirs[theirs[at]] = RowId::Base(base[origin]);
            } else if let Some(ours) = our_additions.take(&they_said[at]) {
                self.ids.theirs[theirs[at]] = RowId::Ours(ours);
            }
        }
    }

    /// The first of the name is the first in each version, and so on.
    fn pair_in_order(&mut self, namesakes: &Namesakes) {
        for (&ours, &base) in namesakes.ours.iter().zip(&namesakes.base) {
            self.ids.ours[ours] = RowId::Base(base);
        }
        for (at, &theirs) in namesakes.theirs.iter().enumerate() {
            if let Some(&base) = namesakes.base.get(at) {
                self.ids.theirs[theirs] = RowId::Base(base);
            } else if let Some(&ours) = namesakes.ours.get(at) {
                self.ids.theirs[theirs] = RowId::Ours(ours);
            }
        }
    }
}

/// For each new element, the old one that it is: unchanged, moved, or edited where it stood.
fn origins(old: &[String], new: &[String]) -> Vec<Option<usize>> {
    let mut origins = vec![None; new.len()];
    let (unchanged, changed): (Vec<_>, Vec<_>) =
        text::diff_hunks(old, new).into_iter().partition(|hunk| hunk.is_equal);
    for (origin, at) in unchanged.into_iter().flat_map(|hunk| hunk.old.zip(hunk.new)) {
        origins[at] = Some(origin);
    }

    let gone = changed.iter().flat_map(|hunk| hunk.old.clone());
    let mut gone: Unpaired<_, _> = gone.map(|origin| (&old[origin], origin)).collect();
    let mut has_moved = vec![false; old.len()];
    for at in changed.iter().flat_map(|hunk| hunk.new.clone()) {
        if let Some(origin) = gone.take(&new[at]) {
            origins[at] = Some(origin);
            has_moved[origin] = true;
        }
    }

    for hunk in changed {
        let old_left: Vec<_> = hunk.old.filter(|&origin| !has_moved[origin]).collect();
        let new_left: Vec<_> = hunk.new.filter(|&at| origins[at].is_none()).collect();
        let old_said: Vec<_> = old_left.iter().map(|&origin| old[origin].clone()).collect();
        let new_said: Vec<_> = new_left.iter().map(|&at| new[at].as_str()).collect();
        for (at, edited) in new_left.into_iter().zip(text::align_lines(&old_said, &new_said)) {
            origins[at] = edited.map(|edited| old_left[edited]);
        }
    }
    origins
}
