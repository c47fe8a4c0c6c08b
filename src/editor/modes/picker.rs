//! Choosing from a list by fuzzy match. A list of all nodes is read and ranked in slices.

use crate::editor::{Code, Editor, Key, Mode, Outcome, TextInput};
use crate::outline::{Document, NodeId};
use crate::text;
use anyhow::{Context, bail};
use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Matcher, Utf32Str};
use std::cmp::Reverse;
use std::time::{Duration, Instant};

const SLICE: usize = 2000;
const MOST_RANKED: usize = 500;
const PATIENCE: Duration = Duration::from_secs(1);
const PAGE: isize = 10;
/// A match on the label beats any that needs the detail too.
const ON_LABEL: u32 = 1 << 16;

#[derive(Default)]
pub struct Item {
    pub glyph: String,
    pub label: String,
    /// Shown faintly after the label, and matched too.
    pub detail: String,
    /// Shown at the right edge.
    pub aside: String,
}

impl Item {
    pub fn new(label: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { label: label.into(), detail: detail.into(), ..Self::default() }
    }
}

enum Source {
    Items(Vec<Item>),
    /// The nodes read so far, each with its title and the index of its parent.
    Nodes {
        read: Vec<(NodeId, String, Option<usize>)>,
        next: Option<NodeId>,
    },
}

type Choose<T> = Box<dyn FnOnce(&mut Editor, T) -> Outcome>;

pub struct Picker {
    pub title: String,
    pub input: TextInput,
    /// Among the ranked items.
    pub selected: usize,
    pub matches: usize,
    source: Source,
    scored: usize,
    ranked: Vec<(Reverse<u32>, usize)>,
    matcher: Matcher,
    choose: Choose<(usize, Option<NodeId>)>,
    /// For typed text that no item matches.
    take_text: Option<Choose<String>>,
}

impl Picker {
    fn with(
        title: impl Into<String>,
        source: Source,
        choose: Choose<(usize, Option<NodeId>)>,
    ) -> Self {
        let (title, input, matcher) = (title.into(), TextInput::new(""), Matcher::default());
        Self {
            title,
            input,
            selected: 0,
            matches: 0,
            source,
            scored: 0,
            ranked: Vec::new(),
            matcher,
            choose,
            take_text: None,
        }
    }

    pub fn new<T: 'static>(
        title: impl Into<String>,
        items: impl IntoIterator<Item = (Item, T)>,
        choose: impl FnOnce(&mut Editor, T) -> Outcome + 'static,
    ) -> Self {
        let (items, mut values): (Vec<_>, Vec<_>) = items.into_iter().unzip();
        Self::with(
            title,
            Source::Items(items),
            Box::new(move |editor, (index, _)| choose(editor, values.swap_remove(index))),
        )
    }

    /// All of the document's nodes, by text and path.
    pub fn nodes(
        title: &str,
        document: &Document,
        choose: impl FnOnce(&mut Editor, NodeId) -> Outcome + 'static,
    ) -> Self {
        let source = Source::Nodes { read: Vec::new(), next: document.roots().next() };
        Self::with(
            title,
            source,
            Box::new(|editor, (_, node)| choose(editor, node.context("no such node")?)),
        )
    }

    pub fn or_typed(self, take: impl FnOnce(&mut Editor, String) -> Outcome + 'static) -> Self {
        Self { take_text: Some(Box::new(take)), ..self }
    }

    /// Skips the dialog where there is only one thing to choose.
    pub fn open_unless_single(self, editor: &mut Editor) -> Outcome {
        if self.loaded() == 1 { (self.choose)(editor, (0, None)) } else { editor.open_mode(self) }
    }

    /// How many items there are so far, matching or not.
    pub fn loaded(&self) -> usize {
        match &self.source {
            Source::Items(items) => items.len(),
            Source::Nodes { read, .. } => read.len(),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.scored < self.loaded() || matches!(self.source, Source::Nodes { next: Some(_), .. })
    }

    fn label(&self, index: usize) -> &str {
        match &self.source {
            Source::Items(items) => &items[index].label,
            Source::Nodes { read, .. } => &read[index].1,
        }
    }

    fn detail(&self, index: usize, separator: &str) -> String {
        match &self.source {
            Source::Items(items) => items[index].detail.clone(),
            Source::Nodes { read, .. } => {
                let above = std::iter::successors(read[index].2, |&parent| read[parent].2).take(12);
                let mut titles: Vec<_> =
                    above.map(|parent| text::shorten(&read[parent].1, 40)).collect();
                titles.reverse();
                titles.join(separator)
            }
        }
    }

    /// The item at a rank; `separator` goes between the steps of a node's path.
    pub fn item(&self, rank: usize, separator: &str) -> Option<Item> {
        let &(_, index) = self.ranked.get(rank)?;
        let item = Item::new(self.label(index), self.detail(index, separator));
        Some(match &self.source {
            Source::Items(items) => Item {
                glyph: items[index].glyph.clone(),
                aside: items[index].aside.clone(),
                ..item
            },
            Source::Nodes { .. } => item,
        })
    }

    fn read_nodes(&mut self, document: &Document) {
        let Source::Nodes { read, next } = &mut self.source else { return };
        while let Some(node) = next.filter(|_| read.len() < self.scored + SLICE) {
            if !document.is_hidden(node) {
                let parent = document.ancestors(node).find(|&above| !document.is_hidden(above));
                let mut earlier =
                    std::iter::successors(read.len().checked_sub(1), |&index| read[index].2);
                let parent = earlier.find(|&index| Some(read[index].0) == parent);
                let title = text::one_line(&document.content(node).text.plain());
                read.push((node, text::shorten(&title, 200).into_owned(), parent));
            }
            *next = document
                .first_child(node)
                .or_else(|| document.after_branch(node, NodeId::DOCUMENT));
        }
    }

    pub fn work(&mut self, document: &Document) {
        self.read_nodes(document);
        let typed = self.input.text().trim().replace('_', " ");
        let pattern =
            Pattern::new(&typed, CaseMatching::Smart, Normalization::Smart, AtomKind::Fuzzy);
        let (end, mut buffer) = (self.loaded().min(self.scored + SLICE), Vec::new());
        for index in self.scored..end {
            let label = self.label(index).replace('_', " ");
            let starts_so =
                label.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(&typed));
            let bonus = ON_LABEL
                * (1 + u32::from(starts_so) + u32::from(starts_so && label.len() == typed.len()));
            let score = match pattern.score(Utf32Str::new(&label, &mut buffer), &mut self.matcher) {
                _ if typed.is_empty() => Some(0),
                Some(score) => Some(bonus + score * 16 + 15 - (label.len() as u32 / 6).min(15)),
                None => pattern.score(
                    Utf32Str::new(&format!("{} {label}", self.detail(index, " ")), &mut buffer),
                    &mut self.matcher,
                ),
            };
            self.matches += usize::from(score.is_some());
            self.ranked.extend(score.map(|score| (Reverse(score), index)));
        }
        self.scored = end;
        self.ranked.sort_unstable();
        self.ranked.truncate(MOST_RANKED);
    }

    pub(super) fn paste(&mut self, pasted: &str) {
        self.input.paste(&text::one_line(&text::unix_lines(pasted)));
        self.rank_again();
    }

    fn rank_again(&mut self) {
        (self.scored, self.selected, self.matches, self.ranked) = (0, 0, 0, Vec::new());
    }

    /// Ranks the rest; in a huge document, only for a moment once something has been found.
    fn finish(&mut self, editor: &Editor) -> Outcome {
        let (_stage, start) = (editor.setting.progress.begin("searching"), Instant::now());
        while self.is_busy() && (self.ranked.is_empty() || start.elapsed() < PATIENCE) {
            editor.setting.progress.advance(self.scored, editor.document.node_count())?;
            self.work(&editor.document);
        }
        Ok(())
    }

    fn select(&mut self, editor: &Editor, by: isize) {
        self.work(&editor.document);
        self.selected =
            self.selected.saturating_add_signed(by).min(self.ranked.len().saturating_sub(1));
    }

    pub(super) fn handle_key(mut self: Box<Self>, editor: &mut Editor, key: Key) -> Outcome {
        use {Code::*, Key::*};
        match key {
            _ if key.cancels() => return Ok(()),
            Plain(Enter) => return self.choose(editor),
            Plain(Down | Tab) | Ctrl(Char('n' | 'j')) => self.select(editor, 1),
            Plain(Up | BackTab) | Ctrl(Char('p')) => self.select(editor, -1),
            Plain(PageDown) => self.select(editor, PAGE),
            Plain(PageUp) => self.select(editor, -PAGE),
            _ => {
                let before = self.input.text();
                self.input.handle(key);
                if self.input.text() != before {
                    self.rank_again();
                }
            }
        }
        editor.open_mode(Mode::Picker(self))
    }

    fn choose(mut self: Box<Self>, editor: &mut Editor) -> Outcome {
        // An item that the user has moved to is the one meant, whatever else may yet be found.
        if self.selected == 0 {
            self.finish(editor)?;
        }
        let typed = self.input.text();
        match (self.ranked.get(self.selected), &self.source, self.take_text) {
            (Some(&(_, index)), Source::Nodes { read, .. }, _) => {
                (self.choose)(editor, (index, Some(read[index].0)))
            }
            (Some(&(_, index)), Source::Items(_), _) => (self.choose)(editor, (index, None)),
            (None, _, Some(take)) => take(editor, typed.trim().to_owned()),
            (None, _, None) => bail!("nothing matches {typed}"),
        }
    }
}
