//! Typing: into a field of the document, in answer to a prompt, or to search.

use super::{Completer, Question};
use crate::editor::hints::{Hint, hints};
use crate::editor::search::Origin;
use crate::editor::{Code, Editor, Key, Mode, Outcome, TextInput};
use crate::outline::{NodeId, Refusal, Transaction};
use crate::text;
use std::rc::Rc;

/// Writes typed text into the document, and returns what formatting that loses.
type Write = Rc<dyn Fn(&mut Transaction, &str) -> Result<Vec<String>, Refusal>>;
type Answer = Box<dyn FnOnce(&mut Editor, String) -> Outcome>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In the node's own row.
    Node(NodeId),
    /// In a text area, where Enter breaks the line.
    Pane,
    /// At the bottom of the screen.
    Line,
}

pub struct Entry {
    pub input: TextInput,
    pub label: String,
    pub place: Place,
    completer: Completer,
    /// What had been typed when Tab was first pressed, and how often it has been since.
    cycle: Option<(String, usize)>,
    purpose: Purpose,
}

enum Purpose {
    Field(Field),
    Answer(Answer),
    Live(Live, Origin),
}

pub struct Field {
    write: Write,
    /// For a node just added: how many undo steps there were before that.
    newborn: Option<usize>,
    /// Whether it is written even if nothing was typed.
    is_due: bool,
    /// What Enter leads on to, in place of writing.
    next: Option<Answer>,
}

pub enum Live {
    Search { is_regex: bool },
    Filter { before: String },
}

impl Field {
    pub fn new(write: impl Fn(&mut Transaction, &str) -> Result<(), Refusal> + 'static) -> Self {
        Self::lossy(move |change, text| write(change, text).map(|()| Vec::new()))
    }

    pub fn lossy(
        write: impl Fn(&mut Transaction, &str) -> Result<Vec<String>, Refusal> + 'static,
    ) -> Self {
        Self { write: Rc::new(write), newborn: None, is_due: false, next: None }
    }

    pub fn of_newborn(self, steps_before: Option<usize>) -> Self {
        Self { newborn: steps_before, ..self }
    }

    pub fn due(self) -> Self {
        Self { is_due: true, ..self }
    }

    pub fn leading_to(self, next: impl FnOnce(&mut Editor, String) -> Outcome + 'static) -> Self {
        Self { next: Some(Box::new(next)), ..self }
    }

    fn discard(&self, editor: &mut Editor) -> Outcome {
        if self.newborn.is_some() {
            editor.view.cursor = editor.document.retract();
        }
        Ok(())
    }
}

impl Entry {
    fn new(label: impl Into<String>, place: Place, initial: &str, purpose: Purpose) -> Self {
        Self {
            input: TextInput::new(initial),
            label: label.into(),
            place,
            completer: Completer::None,
            cycle: None,
            purpose,
        }
    }

    pub fn field(label: impl Into<String>, place: Place, initial: &str, field: Field) -> Self {
        Self::new(label, place, initial, Purpose::Field(field))
    }

    pub fn prompt(
        label: impl Into<String>,
        answer: impl FnOnce(&mut Editor, String) -> Outcome + 'static,
    ) -> Self {
        Self::new(label, Place::Line, "", Purpose::Answer(Box::new(answer)))
    }

    pub fn password(
        label: &str,
        answer: impl FnOnce(&mut Editor, String) -> Outcome + 'static,
    ) -> Self {
        let mut entry = Self::prompt(label, answer);
        entry.input.mask();
        entry
    }

    pub fn live(live: Live, origin: Origin, initial: &str) -> Self {
        Self::new(live.label(), Place::Line, initial, Purpose::Live(live, origin))
    }

    pub fn completing(self, completer: Completer) -> Self {
        Self { completer, ..self }
    }

    pub fn completions(&self) -> Vec<String> {
        self.completer
            .complete(
                &self.cycle.as_ref().map_or_else(|| self.input.text(), |(typed, _)| typed.clone()),
            )
            .1
    }

    pub(super) fn origin(&mut self) -> Option<&mut Origin> {
        if let Purpose::Live(_, origin) = &mut self.purpose { Some(origin) } else { None }
    }

    /// The change that keeping the text would make now, if any.
    pub fn draft(
        &self,
    ) -> Option<impl FnOnce(&mut Transaction) -> Result<Vec<String>, Refusal> + use<>> {
        let Purpose::Field(field) = &self.purpose else { return None };
        let (write, text) = (field.write.clone(), self.input.text());
        (field.is_due || self.input.is_changed())
            .then_some(move |change: &mut Transaction| write(change, &text))
    }

    pub fn hints(&self) -> Vec<Hint> {
        let mut shown = match (&self.purpose, self.place) {
            (Purpose::Field(_), Place::Pane) => hints([
                ("Ctrl-S", "save"),
                ("Ctrl-C", "discard"),
                ("Ctrl-_", "undo"),
                ("Esc", "keep"),
            ]),
            (Purpose::Field(_), Place::Node(_)) => {
                hints([("Ctrl-J", "new line"), ("Ctrl-C", "discard"), ("Enter", "keep")])
            }
            (Purpose::Field(_), Place::Line) => hints([("Ctrl-C", "discard"), ("Enter", "keep")]),
            (Purpose::Answer(_), _) => hints([("Enter", "go on"), ("Esc", "cancel")]),
            (Purpose::Live(Live::Search { .. }, _), _) => {
                hints([("Enter", "stay here"), ("Ctrl-R", "regex"), ("Esc", "go back")])
            }
            (Purpose::Live(Live::Filter { .. }, _), _) => hints([
                ("Enter", "keep"),
                ("", "icon:idea tag:work owner=me has:note is:todo modified:7d -word"),
                ("Esc", "cancel"),
            ]),
        };
        if !self.completions().is_empty() {
            shown.splice(..0, hints([("Tab", "complete")]));
        }
        shown
    }

    pub(super) fn paste(&mut self, editor: &mut Editor, pasted: &str) {
        match self.place {
            Place::Line => self
                .input
                .paste(&text::unix_lines(pasted).trim_end_matches('\n').replace('\n', " ")),
            Place::Node(_) | Place::Pane => self.input.paste(pasted),
        }
        self.refresh(editor);
    }

    /// Shows what a search or filter finds for the text as it now is.
    fn refresh(&mut self, editor: &mut Editor) {
        let Purpose::Live(live, origin) = &mut self.purpose else { return };
        editor.return_to(origin);
        self.label = live.label().into();
        // Half-typed queries are often wrong; Enter says why.
        let _ = live.update(editor, &self.input.text());
    }

    fn complete(&mut self) {
        let (typed, presses) = self.cycle.take().unwrap_or_else(|| (self.input.text(), 0));
        let (kept, choices) = self.completer.complete(&typed);
        if let Some(choice) = choices.get(presses % choices.len().max(1)) {
            self.input.set_text(&format!("{kept}{choice}"));
            self.cycle = (choices.len() > 1).then_some((typed, presses + 1));
        }
    }

    pub(super) fn handle_key(mut self: Box<Self>, editor: &mut Editor, key: Key) -> Outcome {
        let (is_field, before) = (matches!(self.purpose, Purpose::Field(_)), self.input.text());
        match (key, &mut self.purpose) {
            (Key::ESC, Purpose::Field(_)) => return self.keep(editor, |_| Ok(())),
            (_, Purpose::Field(_)) if key == Key::ctrl('s') => {
                return self.keep(editor, |editor| editor.run("save"));
            }
            _ if key.cancels() => return self.cancel(editor),
            (Key::ENTER, _) if self.place != Place::Pane => return self.accept(editor),
            (Key::Plain(Code::Tab), _) if self.place == Place::Line => self.complete(),
            (Key::Ctrl(Code::Char('r')), Purpose::Live(Live::Search { is_regex }, _)) => {
                *is_regex = !*is_regex;
                self.refresh(editor);
            }
            (Key::Ctrl(Code::Char('j') | Code::Enter) | Key::Alt(Code::Enter), _) if is_field => {
                self.input.handle(Key::ENTER)
            }
            _ => {
                self.cycle = None;
                self.input.handle(key);
            }
        }
        if self.input.text() != before {
            self.refresh(editor);
        }
        editor.open_mode(Mode::Entry(self))
    }

    pub fn cancel(self, editor: &mut Editor) -> Outcome {
        match self.purpose {
            Purpose::Field(field) => field.discard(editor),
            Purpose::Answer(_) => Ok(()),
            Purpose::Live(live, mut origin) => {
                live.update(editor, if let Live::Filter { before } = &live { before } else { "" })?;
                editor.finish_filter()?;
                editor.return_to(&mut origin);
                Ok(())
            }
        }
    }

    fn accept(mut self: Box<Self>, editor: &mut Editor) -> Outcome {
        let text = self.input.text();
        if let Purpose::Field(field) = &mut self.purpose {
            return match field.next.take() {
                Some(next) => next(editor, text),
                None => self.keep(editor, |_| Ok(())),
            };
        }
        match self.purpose {
            Purpose::Live(live @ Live::Search { .. }, _) if editor.search.is_none() => {
                live.update(editor, &text)
            }
            Purpose::Live(live @ Live::Filter { .. }, _) if editor.view.filter.is_none() => {
                live.update(editor, &text)
            }
            Purpose::Live(Live::Search { .. }, origin) => editor.accept_search(&origin),
            Purpose::Live(Live::Filter { .. }, mut origin) => editor.accept_filter(&mut origin),
            Purpose::Answer(answer) => answer(editor, text),
            Purpose::Field(_) => Ok(()),
        }
    }

    /// Writes the text, after asking if that loses formatting. If it is refused, the entry stays.
    pub fn keep(self: Box<Self>, editor: &mut Editor, then: fn(&mut Editor) -> Outcome) -> Outcome {
        let Purpose::Field(field) = &self.purpose else { return Ok(()) };
        let Some(draft) = self.draft() else {
            return field.discard(editor).and_then(|()| then(editor));
        };
        let mut losses = Vec::new();
        let tried = editor
            .document
            .preview(|change| draft(change).map(|lost| losses = lost).map(|()| None), |_| ());
        editor.modes.push(Mode::Entry(self));
        tried?;
        let write = move |editor: &mut Editor| {
            let Some(Mode::Entry(entry)) = editor.modes.pop() else { return Ok(()) };
            entry
                .draft()
                .map_or(Ok(()), |draft| editor.change(|change| draft(change).map(|_| None)))?;
            if let Purpose::Field(Field { newborn: Some(steps), .. }) = entry.purpose {
                editor.document.join_steps_since(steps);
            }
            then(editor)
        };
        if losses.is_empty() {
            return write(editor);
        }
        let question =
            Question::new(format!("This loses {}. Keep your edit? y/n", losses.join(", and ")));
        editor.open_mode(question.choice('y', "keep it", write).choice(
            'n',
            "go on editing",
            |_| Ok(()),
        ))
    }
}

impl Live {
    fn label(&self) -> &'static str {
        match self {
            Self::Search { is_regex: false } => "Search",
            Self::Search { is_regex: true } => "Regex",
            Self::Filter { .. } => "Filter",
        }
    }

    fn update(&self, editor: &mut Editor, text: &str) -> Outcome {
        match self {
            Self::Search { is_regex } => editor.update_search(text, *is_regex),
            Self::Filter { .. } => editor.update_filter(text),
        }
    }
}
