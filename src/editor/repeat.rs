//! Running a command: once, by a count, or again with what was typed into its dialogs.

use super::commands::{Command, Counting};
use super::dialogs::Dialog;
use super::keys::key::Key;
use super::{Editor, Outcome};
use crate::outline::Direction;
use anyhow::Context;

#[derive(Clone)]
enum Typed {
    Key(Key),
    Paste(String),
}

/// A command, and all that the user typed until its dialogs had closed.
#[derive(Clone)]
struct Recording {
    command: &'static Command,
    count: Option<usize>,
    typed: Vec<Typed>,
    steps_before: usize,
    has_edited: bool,
}

#[derive(Default)]
pub(super) struct Recorder {
    current: Option<Recording>,
    last_change: Option<Recording>,
}

impl Recorder {
    pub fn note_key(&mut self, key: Key) {
        self.note(Typed::Key(key));
    }

    pub fn note_paste(&mut self, text: &str) {
        self.note(Typed::Paste(text.to_owned()));
    }

    fn note(&mut self, typed: Typed) {
        if let Some(recording) = &mut self.current {
            recording.typed.push(typed);
        }
    }

    pub fn note_edit(&mut self) {
        if let Some(recording) = &mut self.current {
            recording.has_edited = true;
        }
    }

    /// For a command that keys alone would not repeat, or that takes a password.
    pub fn stop(&mut self) {
        self.current = None;
    }

    pub fn forget(&mut self) {
        *self = Self::default();
    }

    /// Ends the recording, and keeps it if it left a change to undo.
    pub fn finish(&mut self, steps: usize) {
        let Some(recording) = self.current.take() else { return };
        if recording.has_edited && steps > recording.steps_before {
            self.last_change = Some(recording);
        }
    }
}

impl Editor {
    pub(super) fn run_command(
        &mut self,
        command: &'static Command,
        count: Option<usize>,
    ) -> Outcome {
        let steps_before = self.document.steps();
        self.recorder.current =
            Some(Recording { command, count, typed: Vec::new(), steps_before, has_edited: false });
        self.streak.next_command();
        let outcome = match (count, command.counting) {
            (Some(times), Counting::Repeats) => self.run_times(command, times),
            (Some(times), Counting::RepeatsAsOneStep) => {
                let outcome = self.run_times(command, times);
                self.document.join_steps_since(steps_before);
                outcome
            }
            (Some(siblings), Counting::Siblings) => self.run_on_siblings(command, siblings),
            (Some(row), Counting::Row) => self.go_to_row(row),
            (None, _) | (_, Counting::Ignored) => (command.run)(self),
        };
        if outcome.is_err() && command.opens_field {
            self.mute_typing();
        }
        outcome
    }

    fn run_times(&mut self, command: &Command, times: usize) -> Outcome {
        for time in 0..times {
            if time > 0 {
                self.streak.next_command();
            }
            self.message = None;
            (command.run)(self)?;
            self.view.settle(&mut self.document);
            if !self.dialogs.is_empty() {
                break;
            }
        }
        Ok(())
    }

    fn run_on_siblings(&mut self, command: &Command, count: usize) -> Outcome {
        if !self.view.marks.is_empty() {
            return (command.run)(self);
        }
        self.view.marks =
            self.rows().siblings_towards(self.cursor()?, Direction::Forward).take(count).collect();
        let outcome = (command.run)(self);
        self.view.marks.clear();
        outcome
    }

    fn go_to_row(&mut self, row: usize) -> Outcome {
        let Some(first) = self.rows().first() else { return Ok(()) };
        self.jump_to(
            self.rows().rows_towards(first, Direction::Forward).take(row).last().unwrap_or(first),
        )
    }

    pub(super) fn repeat_last_change(&mut self) -> Outcome {
        let last = self.recorder.last_change.clone().context("there is no change to repeat yet")?;
        self.streak.carry_over();
        self.run_command(last.command, last.count)?;
        self.recorder.stop();
        for typed in last.typed {
            self.view.settle(&mut self.document);
            // This time the dialog may have closed early, or a question may have come up.
            let Some(dialog) = self.dialogs.pop_if(|dialog| !matches!(dialog, Dialog::Question(_)))
            else {
                break;
            };
            match typed {
                Typed::Key(key) => dialog.handle_key(self, key)?,
                Typed::Paste(text) => dialog.handle_paste(self, &text)?,
            }
        }
        Ok(())
    }
}
