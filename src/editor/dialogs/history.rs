//! What was typed at earlier prompts, for Up and Down to bring back. It is never written to disk.

use super::text_input::TextInput;
use crate::outline::Direction;
use std::collections::HashMap;

const MOST_KEPT: usize = 100;

/// Prompts of one kind share a history.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PromptKind {
    Command,
    Search,
    Filter,
    Replacement,
    Path,
    Link,
    Tags,
    Time,
    Label,
    AttributeName,
    AttributeValue,
}

/// For each kind, the latest last.
#[derive(Default)]
pub struct PromptHistory(HashMap<PromptKind, Vec<String>>);

/// One prompt's place in its history.
pub struct Recall {
    kind: PromptKind,
    /// How many answers back the text is from; 0 for what the user typed.
    back: usize,
    typed: String,
}

impl PromptHistory {
    pub fn add(&mut self, kind: PromptKind, answer: &str) {
        if answer.trim().is_empty() {
            return;
        }
        let answers = self.0.entry(kind).or_default();
        answers.retain(|earlier| earlier != answer);
        answers.push(answer.to_owned());
        if answers.len() > MOST_KEPT {
            answers.remove(0);
        }
    }

    fn answers(&self, kind: PromptKind) -> &[String] {
        self.0.get(&kind).map_or(&[], Vec::as_slice)
    }
}

impl Recall {
    pub fn new(kind: PromptKind) -> Self {
        Self { kind, back: 0, typed: String::new() }
    }

    pub fn kind(&self) -> PromptKind {
        self.kind
    }

    pub fn is_in_history(&self) -> bool {
        self.back > 0
    }

    /// Puts an earlier or later answer in `input`. After the latest comes what was being typed.
    pub fn step(&mut self, history: &PromptHistory, direction: Direction, input: &mut TextInput) {
        let answers = history.answers(self.kind);
        let back = match direction {
            Direction::Backward => (self.back + 1).min(answers.len()),
            Direction::Forward => self.back.saturating_sub(1),
        };
        if back == self.back {
            return;
        }
        if self.back == 0 {
            self.typed = input.text();
        }
        self.back = back;
        input.set_text(answers.get(answers.len() - back).unwrap_or(&self.typed));
    }
}
