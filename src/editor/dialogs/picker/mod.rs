//! Choosing from a list that typing narrows.

mod list;
mod nodes;
mod ranking;

use super::history::{PromptKind, Recall};
use super::text_input::TextInput;
use crate::editor::keys::key::Key;
use crate::editor::keys::table::{Hint, KeyTable, row};
use crate::editor::{Editor, Outcome};
use crate::outline::{Direction, Document, NodeId};
use crate::progress::Stage;
use crate::text;
use anyhow::bail;
use std::time::{Duration, Instant};

/// How long Enter waits for a better match, in a huge list where one has been found.
const LONGEST_SEARCH: Duration = Duration::from_secs(1);
const PAGE: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum PickerAction {
    Choose,
    Move(Direction),
    Page(Direction),
    Close,
}

pub const KEYS: KeyTable<PickerAction> = {
    use {Direction::*, PickerAction::*};
    KeyTable {
        title: "In a list, which typing narrows",
        rows: &[
            row(Choose, &["Enter"], "Choose"),
            row(Move(Forward), &["Down", "Tab", "Ctrl-N", "Ctrl-J"], "Go down"),
            row(
                Move(Backward),
                &["Up", "Shift-Tab", "Ctrl-P"],
                "Go up; at the top of the palette, bring back an earlier command",
            ),
            row(Page(Forward), &["PgDn"], "Go down a page"),
            row(Page(Backward), &["PgUp"], "Go up a page"),
            row(Close, &["Esc", "Ctrl-C"], "Close"),
        ],
    }
};

#[derive(Clone, Default)]
pub struct Choice {
    pub glyph: String,
    pub label: String,
    /// Shown faintly after the label, and matched too.
    pub detail: String,
    /// Shown at the right edge.
    pub aside: String,
}

impl Choice {
    pub fn new(label: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { label: label.into(), detail: detail.into(), ..Self::default() }
    }

    pub fn with_aside(self, aside: impl Into<String>) -> Self {
        Self { aside: aside.into(), ..self }
    }
}

/// How the user came to a choice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Picked {
    /// It was the best match for what they typed.
    AsBestMatch,
    /// They moved to it, or clicked it.
    ByHand,
}

/// What a picker lists. A choice is known by its rank, which is 0 for the best match.
pub trait Choices {
    /// Starts to rank the choices for new text.
    fn search(&mut self, typed: &str);
    /// Goes on with that for a few milliseconds.
    fn work(&mut self, _document: &Document) {}
    fn is_busy(&self) -> bool {
        false
    }
    /// How many choices there are so far, matching or not.
    fn loaded(&self) -> usize;
    fn matches(&self) -> usize;
    /// `separator` goes between the steps of a path.
    fn choice(&self, rank: usize, separator: &str) -> Option<Choice>;
    fn choose(self: Box<Self>, editor: &mut Editor, rank: usize, picked: Picked) -> Outcome;
}

type TakeText = Box<dyn FnOnce(&mut Editor, String) -> Outcome>;

pub struct Picker {
    pub title: String,
    pub input: TextInput,
    /// A rank.
    pub selected: usize,
    pub matches: usize,
    choices: Box<dyn Choices>,
    recall: Option<Recall>,
    /// For typed text that nothing matches.
    take_text: Option<TakeText>,
}

impl Picker {
    pub fn of(title: impl Into<String>, choices: impl Choices + 'static, typed: &str) -> Self {
        let mut picker = Self {
            title: title.into(),
            input: TextInput::new(typed),
            selected: 0,
            matches: 0,
            choices: Box::new(choices),
            recall: None,
            take_text: None,
        };
        picker.search();
        picker
    }

    /// Each choice comes with the value that `choose` is given for it.
    pub fn new<T: 'static>(
        title: impl Into<String>,
        choices: impl IntoIterator<Item = (Choice, T)>,
        choose: impl FnOnce(&mut Editor, T) -> Outcome + 'static,
    ) -> Self {
        Self::of(title, list::FixedList::new(choices, choose), "")
    }

    /// All of the document's nodes, by text and path.
    pub fn nodes(
        title: &str,
        document: &Document,
        choose: impl FnOnce(&mut Editor, NodeId) -> Outcome + 'static,
    ) -> Self {
        Self::of(title, nodes::Nodes::new(document, choose), "")
    }

    pub fn or_typed(self, take: impl FnOnce(&mut Editor, String) -> Outcome + 'static) -> Self {
        Self { take_text: Some(Box::new(take)), ..self }
    }

    pub fn recalling(self, kind: PromptKind) -> Self {
        Self { recall: Some(Recall::new(kind)), ..self }
    }

    /// Skips the dialog where there is only one thing to choose.
    pub fn open_unless_single(self, editor: &mut Editor) -> Outcome {
        if self.loaded() == 1 {
            self.choose(editor, Picked::AsBestMatch)
        } else {
            editor.open_dialog(self)
        }
    }

    pub fn loaded(&self) -> usize {
        self.choices.loaded()
    }

    pub fn is_busy(&self) -> bool {
        self.choices.is_busy()
    }

    pub fn choice(&self, rank: usize, separator: &str) -> Option<Choice> {
        self.choices.choice(rank, separator)
    }

    pub fn work(&mut self, document: &Document) {
        self.choices.work(document);
        self.matches = self.choices.matches();
    }

    fn search(&mut self) {
        self.choices.search(&self.input.text());
        self.matches = self.choices.matches();
        self.selected = 0;
    }

    pub(super) fn hints(&self) -> Vec<Hint> {
        use {Direction::*, PickerAction::*};
        vec![
            KEYS.hint(&[Choose], "choose"),
            KEYS.hint(&[Move(Backward), Move(Forward)], "move"),
            Hint::new("type", "to filter"),
            KEYS.hint(&[Close], "close"),
        ]
    }

    pub(super) fn paste(&mut self, pasted: &str) {
        self.input.paste(&text::one_line(&text::unix_lines(pasted)));
        self.search();
    }

    pub(super) fn select(&mut self, document: &Document, direction: Direction, rows: usize) {
        self.work(document);
        let last = self.matches.min(ranking::MOST_RANKED).saturating_sub(1);
        self.selected = match direction {
            Direction::Forward => (self.selected + rows).min(last),
            Direction::Backward => self.selected.saturating_sub(rows),
        };
    }

    /// Above the first choice lies the history, if the list has one.
    fn step(&mut self, editor: &Editor, direction: Direction) {
        let is_at_top = self.selected == 0;
        match &mut self.recall {
            Some(recall)
                if is_at_top && (direction == Direction::Backward || recall.is_in_history()) =>
            {
                recall.step(&editor.prompt_history, direction, &mut self.input);
                self.search();
            }
            _ => self.select(&editor.document, direction, 1),
        }
    }

    pub(super) fn handle_key(mut self, editor: &mut Editor, key: Key) -> Outcome {
        match KEYS.action(key) {
            Some(PickerAction::Close) => return editor.close_dialog(self),
            Some(PickerAction::Choose) => {
                let picked = if self.selected == 0 { Picked::AsBestMatch } else { Picked::ByHand };
                return self.choose(editor, picked);
            }
            Some(PickerAction::Move(direction)) => self.step(editor, direction),
            Some(PickerAction::Page(direction)) => self.select(&editor.document, direction, PAGE),
            None => {
                let before = self.input.text();
                self.input.handle(key);
                if self.input.text() != before {
                    self.recall = self.recall.map(|recall| Recall::new(recall.kind()));
                    self.search();
                }
            }
        }
        editor.open_dialog(self)
    }

    /// Ranks the rest; in a huge document, only for a moment once something has been found.
    fn finish_search(&mut self, editor: &Editor) -> Outcome {
        let _stage = editor.setting.progress.begin(Stage::Searching);
        let start = Instant::now();
        while self.is_busy() && (self.matches == 0 || start.elapsed() < LONGEST_SEARCH) {
            editor.setting.progress.advance(self.loaded(), editor.document.node_count())?;
            self.work(&editor.document);
        }
        Ok(())
    }

    pub fn choose(mut self, editor: &mut Editor, picked: Picked) -> Outcome {
        if picked == Picked::AsBestMatch {
            self.finish_search(editor)?;
        }
        if self.selected < self.matches {
            return self.choices.choose(editor, self.selected, picked);
        }
        let typed = self.input.text();
        match self.take_text {
            Some(take) => take(editor, typed.trim().to_owned()),
            None => bail!("nothing matches {typed}"),
        }
    }
}
