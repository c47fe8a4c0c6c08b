//! Carries an edit of one line back into its HTML.
//!
//! A character that the edit leaves alone keeps its meaning: a `*` that was text stays text. Only
//! typed characters and the markers already there can be markers.

use super::Markers;
use super::html::{Atom, AtomKind, MarkKind, Page, image_name};
use crate::text::align_chars;
use crate::xml::{Patch, Spelling, Tag};
use std::ops::Range;

const MARKERS: [(MarkKind, &str, &str); 6] = [
    (MarkKind::Bold, "**", "b"),
    (MarkKind::Strike, "~~", "strike"),
    (MarkKind::Underline, "__", "u"),
    (MarkKind::Italic, "*", "i"),
    (MarkKind::Code, "`", "code"),
    (MarkKind::Link, "[", "a"),
];

fn spelling_of(kind: MarkKind) -> (&'static str, &'static str) {
    MARKERS.iter().find(|entry| entry.0 == kind).map_or(("", ""), |&(_, marker, tag)| (marker, tag))
}

/// Appends what the editor shows for an atom.
pub fn push_atom(out: &mut String, page: &Page, kind: AtomKind, markers: Markers) {
    match (kind, markers) {
        (AtomKind::Char(c), _) => out.push(c),
        (AtomKind::Space, _) => out.push(' '),
        (AtomKind::Cell, _) => out.push_str(" | "),
        (AtomKind::Blank, _) | (_, Markers::Off) => {}
        (AtomKind::Image(index), _) => {
            out.extend(["![", image_name(&page.images[index as usize]), "]"])
        }
        (AtomKind::Open(index) | AtomKind::Close(index), _) => {
            let mark = &page.marks[index as usize];
            match (kind, mark.kind) {
                (AtomKind::Close(_), MarkKind::Link) => out.extend(["](", &mark.target, ")"]),
                _ => out.push_str(spelling_of(mark.kind).0),
            }
        }
    }
}

/// One step of the edited line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    /// An atom of the old line that is still there, whole.
    Kept(usize),
    Typed(char),
    /// A marker, now accounted for.
    Spent,
}

/// Formatting that the old HTML does not have in this extent.
struct NewMark {
    items: Range<usize>,
    open: String,
    close: String,
}

pub struct LineEdit<'a> {
    pub source: &'a str,
    pub page: &'a Page,
    pub atoms: &'a [Atom],
    /// Where text goes if there are no atoms.
    pub start: usize,
    pub is_preformatted: bool,
    pub markers: Markers,
    pub spelling: &'a Spelling,
}

#[derive(Default)]
pub struct Splices {
    pub list: Vec<(Range<usize>, String)>,
    /// What the removed atoms were, with their styles.
    pub removed: Vec<(AtomKind, u32)>,
    pub typed: String,
}

impl Splices {
    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.list.push((at..at, text.into()));
    }

    pub fn remove(&mut self, atom: &Atom) {
        self.list.push((atom.span.clone(), String::new()));
        self.removed.push((atom.kind, atom.style));
    }

    pub fn apply(mut self, source: &str) -> String {
        // Insertions first, and a removal before those that lie inside it.
        self.list.sort_by_key(|(span, _)| (span.start, !span.is_empty(), usize::MAX - span.end));
        let (mut out, mut at) = (String::with_capacity(source.len()), 0);
        for (span, text) in self.list {
            out.extend([&source[at..span.start.max(at)], &text]);
            at = at.max(span.end);
        }
        out + &source[at..]
    }
}

/// The HTML for a line typed from nothing.
pub fn fresh(text: &str, markers: Markers, spelling: &Spelling) -> String {
    let (page, mut splices) = (&Page::default(), Splices::default());
    LineEdit { source: "", page, atoms: &[], start: 0, is_preformatted: false, markers, spelling }
        .revise(text, &mut splices);
    splices.apply("")
}

impl LineEdit<'_> {
    pub fn revise(&self, text: &str, splices: &mut Splices) {
        let (mut items, mut is_removed) = self.items(text);
        let marks = match self.markers == Markers::On {
            true => self.pair_markers(&mut items, &mut is_removed),
            false => Vec::new(),
        };
        let is_shown = |atom: &Atom| atom.kind != AtomKind::Blank;
        let first = self.atoms.iter().position(is_shown).unwrap_or(0);
        let last = self.atoms.iter().rposition(is_shown).unwrap_or(0);
        for (index, atom) in self.atoms.iter().enumerate() {
            // White space that was hidden behind other white space might now show.
            let could_show = atom.kind == AtomKind::Blank && first < index && index < last;
            if is_removed[index] || could_show {
                splices.remove(atom);
            }
        }
        self.emit(&items, &is_removed, &marks, splices);
    }

    /// The edited line, and which old atoms are not in it.
    fn items(&self, text: &str) -> (Vec<Item>, Vec<bool>) {
        let (mut old, mut owners, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
        for (index, atom) in self.atoms.iter().enumerate() {
            let mut shown = String::new();
            push_atom(&mut shown, self.page, atom.kind, self.markers);
            old.extend(shown.chars());
            lengths.push(old.len() - owners.len());
            owners.resize(old.len(), index);
        }
        let new: Vec<char> = text.chars().collect();
        let origins = align_chars(&old, &new);
        let owner = |at: usize| origins.get(at).copied().flatten().map(|old| owners[old]);
        let mut is_removed: Vec<_> = lengths.iter().map(|&length| length > 0).collect();
        let (mut items, mut at) = (Vec::new(), 0);
        while at < new.len() {
            let whole = owner(at)
                .filter(|&atom| (at..at + lengths[atom]).all(|at| owner(at) == Some(atom)));
            items.push(whole.map_or(Item::Typed(new[at]), Item::Kept));
            at += whole.map_or(1, |atom| lengths[atom]);
            whole.inspect(|&atom| is_removed[atom] = false);
        }
        (items, is_removed)
    }

    fn char_of(&self, item: Option<&Item>) -> Option<char> {
        match *item? {
            Item::Typed(c) => Some(c),
            Item::Spent => Some('*'),
            Item::Kept(atom) => Some(match self.atoms[atom].kind {
                AtomKind::Char(c) => c,
                AtomKind::Space | AtomKind::Cell => ' ',
                _ => '*',
            }),
        }
    }

    /// Finds the pairs of markers. An old pair found again stays as it is in the source.
    fn pair_markers(&self, items: &mut [Item], is_removed: &mut [bool]) -> Vec<NewMark> {
        let mut open: Vec<(MarkKind, Range<usize>)> = Vec::new();
        let (mut marks, mut at) = (Vec::new(), 0);
        let mut spend = |items: &mut [Item]| {
            for item in items {
                if let Item::Kept(atom) = std::mem::replace(item, Item::Spent) {
                    is_removed[atom] = true;
                }
            }
        };
        while at < items.len() {
            if let [Item::Typed('\\'), Item::Typed('*' | '_' | '~' | '`' | '[' | '\\'), ..] =
                items[at..]
            {
                items[at] = Item::Spent;
                at += 2;
                continue;
            }
            let is_open = |kind| open.iter().any(|(open, _)| *open == kind);
            let Some((kind, length, target)) = self.marker_at(items, at, is_open) else {
                at += 1;
                continue;
            };
            let span = at..at + length;
            at = span.end;
            let Some(target) = target else {
                open.push((kind, span));
                continue;
            };
            let Some(index) = open.iter().rposition(|(open, _)| *open == kind) else {
                spend(&mut items[span]);
                continue;
            };
            let opener = open.remove(index).1;
            let old = |at: usize| match items[at] {
                Item::Kept(atom) => Some(&self.atoms[atom]),
                _ => None,
            };
            match (old(opener.start).map(|atom| atom.kind), old(span.start).map(|atom| atom.kind)) {
                (Some(AtomKind::Open(a)), Some(AtomKind::Close(b))) if a == b => continue,
                _ => marks.push(self.new_mark(
                    kind,
                    old(opener.start),
                    &target,
                    opener.end..span.start,
                )),
            }
            spend(&mut items[opener]);
            spend(&mut items[span]);
        }
        for (_, opener) in open {
            if matches!(items[opener.start], Item::Kept(_)) {
                spend(&mut items[opener]);
            }
        }
        marks.sort_by_key(|mark| (mark.items.start, usize::MAX - mark.items.end));
        marks
    }

    /// A marker's kind and length, and for one that closes, the link target (if it has one).
    fn marker_at(
        &self,
        items: &[Item],
        at: usize,
        is_open: impl Fn(MarkKind) -> bool,
    ) -> Option<(MarkKind, usize, Option<String>)> {
        if let Item::Kept(atom) = items[at] {
            let kind = self.atoms[atom].kind;
            let (AtomKind::Open(index) | AtomKind::Close(index)) = kind else { return None };
            let mark = &self.page.marks[index as usize];
            return Some((
                mark.kind,
                1,
                (kind == AtomKind::Close(index)).then(|| mark.target.clone()),
            ));
        }
        let typed = || {
            items[at..]
                .iter()
                .map_while(|item| if let Item::Typed(c) = item { Some(*c) } else { None })
        };
        if typed().take(2).eq("](".chars()) && is_open(MarkKind::Link) {
            let length = typed().position(|c| c == ')')? + 1;
            return Some((
                MarkKind::Link,
                length,
                Some(typed().take(length - 1).skip(2).collect()),
            ));
        }
        let &(kind, marker, _) =
            MARKERS.iter().find(|(_, marker, _)| typed().take(marker.len()).eq(marker.chars()))?;
        let before = self.char_of(at.checked_sub(1).and_then(|at| items.get(at))).unwrap_or(' ');
        let after = self.char_of(items.get(at + marker.len())).unwrap_or(' ');
        if kind != MarkKind::Link && is_open(kind) && !before.is_whitespace() {
            return Some((kind, marker.len(), Some(String::new())));
        }
        let is_inside_word = kind == MarkKind::Underline && before.is_alphanumeric();
        (!after.is_whitespace() && !is_inside_word).then_some((kind, marker.len(), None))
    }

    fn new_mark(
        &self,
        kind: MarkKind,
        old: Option<&Atom>,
        target: &str,
        items: Range<usize>,
    ) -> NewMark {
        let open = old.map_or(format!("<{}>", spelling_of(kind).1), |atom| {
            self.source[atom.span.clone()].into()
        });
        let close = format!("</{}>", Tag::first(&open).name);
        let mut open = Patch::new(open, self.spelling, "");
        if kind == MarkKind::Link {
            open.set("href", target);
        }
        NewMark { items, open: open.finish(), close }
    }

    /// Where text typed after the atom `previous` goes: in place of what it replaces, if anything.
    fn typing_position(&self, previous: Option<usize>, is_removed: &[bool]) -> usize {
        let next = (previous.map_or(0, |atom| atom + 1)..self.atoms.len())
            .find(|&atom| self.atoms[atom].kind != AtomKind::Blank);
        let next = next.map(|atom| (&self.atoms[atom], is_removed[atom]));
        match (previous.map(|atom| &self.atoms[atom]), next) {
            (_, Some((next, false))) if next.kind == AtomKind::Cell && previous.is_none() => {
                next.span.start
            }
            (Some(previous), Some((next, _))) if next.kind == AtomKind::Cell => previous.span.end,
            (Some(previous), Some((next, _))) if previous.kind == AtomKind::Cell => next.span.start,
            (None, Some((next, _))) | (_, Some((next, true))) => next.span.start,
            (Some(previous), _) => previous.span.end,
            (None, None) => self.start,
        }
    }

    fn emit(&self, items: &[Item], is_removed: &[bool], marks: &[NewMark], splices: &mut Splices) {
        let is_visible = |item: &&Item| match item {
            Item::Kept(atom) => self.atoms[*atom].kind.is_visible(),
            other => **other != Item::Spent,
        };
        let (mut previous, mut end, mut open) = (None, 0, Vec::<&NewMark>::new());
        let mut space_would_vanish = true;
        for (index, &item) in items.iter().enumerate() {
            let (span, kind) = match item {
                Item::Spent => continue,
                Item::Kept(atom) => {
                    (self.atoms[*previous.insert(atom)].span.clone(), self.atoms[atom].kind)
                }
                Item::Typed(c) => {
                    let at = self.typing_position(previous, is_removed);
                    splices.typed.push(c);
                    (at..at, if c == ' ' { AtomKind::Space } else { AtomKind::Char(c) })
                }
            };
            // New tags never reach across old ones, so the result nests as well as the source.
            let takes_marks = kind.is_visible() && kind != AtomKind::Cell;
            let wanted: Vec<_> =
                marks.iter().filter(|mark| takes_marks && mark.items.contains(&index)).collect();
            let shared =
                open.iter().zip(&wanted).take_while(|(a, b)| std::ptr::eq(**a, **b)).count();
            let shared = if span.start == end { shared } else { 0 };
            open.drain(shared..).rev().for_each(|mark| splices.insert(end, &mark.close));
            wanted[shared..].iter().for_each(|mark| splices.insert(span.start, &mark.open));
            (open, end) = (wanted, span.end);

            let ends_line = || {
                matches!(items[index + 1..].iter().find(is_visible), None | Some(Item::Typed('\n')))
            };
            let must_hold = kind == AtomKind::Space
                && !self.is_preformatted
                && (space_would_vanish || ends_line());
            match item {
                _ if must_hold => splices.list.push((span, "&#160;".into())),
                Item::Typed('\n') => {
                    splices.insert(end, if self.is_preformatted { "\n" } else { "<br/>" })
                }
                Item::Typed(c) => {
                    let mut escaped = String::new();
                    self.spelling.push_char(&mut escaped, c);
                    splices.insert(end, escaped);
                }
                _ => {}
            }
            if kind.is_visible() {
                let breaks = matches!(kind, AtomKind::Cell | AtomKind::Char('\n'));
                let is_leading =
                    must_hold && items[..index].iter().all(|item| *item == Item::Typed(' '));
                space_would_vanish =
                    breaks || is_leading || (kind == AtomKind::Space && !must_hold);
            }
        }
        open.iter().rev().for_each(|mark| splices.insert(end, &mark.close));
        splices.typed.push(' ');
    }
}
