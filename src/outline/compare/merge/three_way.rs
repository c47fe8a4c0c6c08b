//! The three versions of anything, and the ways to merge three lists.

use crate::text;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default)]
pub struct ThreeWay<T> {
    pub base: T,
    pub ours: T,
    pub theirs: T,
}

impl<T> ThreeWay<T> {
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> ThreeWay<U> {
        ThreeWay {
            base: convert(self.base),
            ours: convert(self.ours),
            theirs: convert(self.theirs),
        }
    }

    /// As the other side sees it.
    pub fn swapped(self) -> Self {
        Self { base: self.base, ours: self.theirs, theirs: self.ours }
    }
}

impl ThreeWay<String> {
    pub fn as_strs(&self) -> ThreeWay<&str> {
        ThreeWay { base: &self.base, ours: &self.ours, theirs: &self.theirs }
    }
}

impl<T> ThreeWay<Vec<T>> {
    pub fn as_slices(&self) -> ThreeWay<&[T]> {
        ThreeWay { base: &self.base, ours: &self.ours, theirs: &self.theirs }
    }
}

/// Ours, less what they removed, and then what they added.
pub fn merge_unordered<T: Clone + Eq + Hash>(lists: ThreeWay<&[T]>) -> Vec<T> {
    let ThreeWay { base, ours, theirs } = lists.map(|list| list.iter().collect::<HashSet<_>>());
    let kept = lists.ours.iter().filter(|item| theirs.contains(item) || !base.contains(item));
    let added = lists.theirs.iter().filter(|item| !base.contains(item) && !ours.contains(item));
    kept.chain(added).cloned().collect()
}

/// Every item that either side has, once. No list may repeat an item.
///
/// The items that both sides have are in their order if only they changed it, and otherwise in
/// ours. Any other item follows the shared one that it followed on its own side, ours first.
pub fn merge_order<T: Copy + Eq + Hash>(lists: ThreeWay<&[T]>) -> Vec<T> {
    let sets = lists.map(|list| list.iter().copied().collect::<HashSet<_>>());
    let is_shared = |item: &T| sets.ours.contains(item) && sets.theirs.contains(item);
    let is_in_all = |item: &&T| is_shared(item) && sets.base.contains(item);
    let we_kept_order = lists.ours.iter().filter(is_in_all).eq(lists.base.iter().filter(is_in_all));
    let they_kept_order =
        lists.theirs.iter().filter(is_in_all).eq(lists.base.iter().filter(is_in_all));
    let leader = if we_kept_order && !they_kept_order { lists.theirs } else { lists.ours };

    let mut followers: HashMap<Option<T>, Vec<T>> = HashMap::new();
    for list in [lists.ours, lists.theirs] {
        let mut last_shared = None;
        for &item in list {
            if is_shared(&item) {
                last_shared = Some(item);
            } else {
                followers.entry(last_shared).or_default().push(item);
            }
        }
    }
    let mut merged = followers.remove(&None).unwrap_or_default();
    for item in leader.iter().copied().filter(is_shared) {
        merged.push(item);
        merged.extend(followers.remove(&Some(item)).unwrap_or_default());
    }
    merged
}

/// A line of a merged text, by its index in the version that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineOrigin {
    Ours(usize),
    Theirs(usize),
}

pub struct MergedLines {
    pub lines: Vec<LineOrigin>,
    /// Whether both sides changed some lines, for which ours were kept.
    pub has_conflict: bool,
}

/// Some lines of the base, and those that one side has in their place.
struct LineChange {
    base: Range<usize>,
    side: Range<usize>,
}

impl LineChange {
    fn all(base: &[&str], side: &[&str]) -> Vec<Self> {
        let mut changes: Vec<Self> = Vec::new();
        for hunk in text::diff_hunks(base, side).into_iter().filter(|hunk| !hunk.is_equal) {
            // The position of an empty range is worked out here, as a diff need not give it.
            let (base_end, side_end) =
                changes.last().map_or((0, 0), |last| (last.base.end, last.side.end));
            let unchanged = if hunk.old.is_empty() {
                hunk.new.start - side_end
            } else {
                hunk.old.start - base_end
            };
            let base = base_end + unchanged..base_end + unchanged + hunk.old.len();
            let side = side_end + unchanged..side_end + unchanged + hunk.new.len();
            changes.push(Self { base, side });
        }
        changes
    }

    /// Whether both take a line of the base, or one adds lines amid or just where the other does.
    fn collides_with(&self, other: &Self) -> bool {
        let overlaps = self.base.start < other.base.end && other.base.start < self.base.end;
        overlaps || self.base == other.base
    }

    fn is_before(&self, other: &Self) -> bool {
        self.base.end <= other.base.start && !self.collides_with(other)
    }
}

/// Makes in our lines each change of theirs that collides with none of ours.
///
/// Changes to neighbouring lines both come in. Git, and `similar::TextMerge` after it, call those a
/// conflict, which suits code. In a note each line is a paragraph or an item of its own.
pub fn merge_lines(versions: ThreeWay<&[&str]>) -> MergedLines {
    let ThreeWay { base, ours, theirs } = versions;
    let mut our_changes = LineChange::all(base, ours).into_iter().peekable();
    let mut merged = MergedLines { lines: Vec::new(), has_conflict: false };
    // Our last change before this point: the lines after it are the base's, shifted.
    let mut passed = LineChange { base: 0..0, side: 0..0 };
    let mut ours_copied = 0;
    for theirs_made in LineChange::all(base, theirs) {
        while let Some(change) = our_changes.next_if(|change| change.is_before(&theirs_made)) {
            passed = change;
        }
        if let Some(ours_made) = our_changes.peek()
            && ours_made.collides_with(&theirs_made)
        {
            let is_same = ours_made.base == theirs_made.base
                && ours[ours_made.side.clone()] == theirs[theirs_made.side];
            merged.has_conflict |= !is_same;
            continue;
        }
        let start = passed.side.end + (theirs_made.base.start - passed.base.end);
        merged.lines.extend((ours_copied..start).map(LineOrigin::Ours));
        merged.lines.extend(theirs_made.side.map(LineOrigin::Theirs));
        ours_copied = start + theirs_made.base.len();
    }
    merged.lines.extend((ours_copied..ours.len()).map(LineOrigin::Ours));
    merged
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;
    use proptest::prelude::*;

    struct Merged {
        text: String,
        has_conflict: bool,
    }

    /// Each character is a line.
    fn merge(versions: ThreeWay<&str>) -> Merged {
        let lines = versions.map(|text| text.matches(|_| true).collect::<Vec<_>>());
        let merged = merge_lines(lines.as_slices());
        let line = |origin: &LineOrigin| match *origin {
            LineOrigin::Ours(index) => lines.ours[index],
            LineOrigin::Theirs(index) => lines.theirs[index],
        };
        Merged { text: merged.lines.iter().map(line).collect(), has_conflict: merged.has_conflict }
    }

    #[test]
    fn lines_merge_unless_their_changes_collide() {
        struct Case {
            ours: &'static str,
            theirs: &'static str,
            merged: &'static str,
            has_conflict: bool,
        }
        for case in [
            Case { ours: "Abcd", theirs: "abcD", merged: "AbcD", has_conflict: false },
            Case { ours: "aBcd", theirs: "abCd", merged: "aBCd", has_conflict: false },
            Case { ours: "abcD", theirs: "abcdx", merged: "abcDx", has_conflict: false },
            Case { ours: "xabcd", theirs: "Abd", merged: "xAbd", has_conflict: false },
            Case { ours: "aBcd", theirs: "aBcD", merged: "aBcD", has_conflict: false },
            Case { ours: "aXcd", theirs: "aYcD", merged: "aXcD", has_conflict: true },
            Case { ours: "abcdx", theirs: "abcdy", merged: "abcdx", has_conflict: true },
            Case { ours: "ad", theirs: "abxcd", merged: "ad", has_conflict: true },
            Case { ours: "acd", theirs: "aBcd", merged: "acd", has_conflict: true },
        ] {
            let merged = merge(ThreeWay { base: "abcd", ours: case.ours, theirs: case.theirs });
            assert_eq!(merged.text, case.merged, "{} and {}", case.ours, case.theirs);
            assert_eq!(merged.has_conflict, case.has_conflict, "{} and {}", case.ours, case.theirs);
        }
    }

    #[test]
    fn no_new_line_is_lost() {
        check(500, ("[abc]{0,7}", "[abcXY]{0,7}", "[abc12]{0,7}"), |(base, ours, theirs)| {
            let versions = ThreeWay { base: &*base, ours: &ours, theirs: &theirs };
            let merged = merge(versions);
            let count = |text: &str, lines: [char; 2]| text.matches(lines).count();
            prop_assert_eq!(count(&merged.text, ['X', 'Y']), count(&ours, ['X', 'Y']));
            prop_assert_eq!(merged.has_conflict, merge(versions.swapped()).has_conflict);
            if !merged.has_conflict {
                prop_assert_eq!(count(&merged.text, ['1', '2']), count(&theirs, ['1', '2']));
            }
            prop_assert_eq!(&merge(ThreeWay { ours: &base, ..versions }).text, &theirs);
            Ok(())
        });
    }
}
