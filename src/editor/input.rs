//! Where each key goes: to the open dialog, into a sequence or a count, or to a command.

use super::commands::Command;
use super::keys::key::{Code, Key, Sequence};
use super::{Editor, Outcome};
use std::time::{Duration, Instant};

/// A gap this long between keys means that the user has stopped typing.
const PAUSE: Duration = Duration::from_millis(500);
/// How long a key that has a command waits, if it also begins a longer sequence.
const SEQUENCE_WAIT: Duration = Duration::from_secs(1);
const LARGEST_COUNT: usize = 99_999;

/// What the terminal sent. Where its bytes could mean two things, the editor chooses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Key),
    /// Esc and a key together, which is also how most terminals send that key with Alt.
    EscThen(Key),
    /// Esc, `O` and the first letter of a word, which is also how terminals send `key`.
    KeyOrWord {
        key: Key,
        letter: char,
    },
    Paste(String),
    /// A paste has begun, and its end is slow to come.
    StalledPaste,
    /// The last Esc was only the first byte of what comes next.
    FalseEsc,
}

/// What is remembered between keys.
#[derive(Default)]
pub(super) struct Keyboard {
    last_input: Option<Instant>,
    /// Whether the present key came after a pause.
    follows_pause: bool,
    /// The start of a sequence.
    pressed: Vec<Key>,
    count: Option<usize>,
    /// Whether text is being typed for a field that could not be opened.
    is_muted: bool,
    escaped: Option<Escaped>,
}

/// How to take back what the last Esc did, and the state in which that is still right.
struct Escaped {
    take_back: Box<dyn FnOnce(&mut Editor) -> Outcome>,
    edits: u64,
    dialogs: usize,
}

impl Keyboard {
    pub fn has_paused(&self, now: Instant) -> bool {
        self.last_input.is_none_or(|last| now.saturating_duration_since(last) >= PAUSE)
    }

    pub fn follows_pause(&self) -> bool {
        self.follows_pause
    }

    pub fn pressed(&self) -> &[Key] {
        &self.pressed
    }

    /// The count and keys of a command that is not complete yet, as typed.
    pub fn unfinished(&self) -> Option<String> {
        let count = self.count.map(|count| count.to_string()).unwrap_or_default();
        let typed = format!("{count}{}", Sequence(self.pressed.clone()));
        (!typed.is_empty()).then_some(typed)
    }

    pub fn forget_unfinished(&mut self) {
        self.pressed.clear();
        self.count = None;
    }

    pub fn forget_escape(&mut self) {
        self.escaped = None;
    }
}

impl Editor {
    /// `at` is when the input arrived, which may be well before the editor gets to it.
    pub fn handle_input(&mut self, input: Input, at: Instant) {
        self.keyboard.follows_pause = self.keyboard.has_paused(at);
        self.keyboard.last_input = Some(at);
        self.postpone_unread_question(at);
        self.view.map.pan = None;
        match input {
            Input::Key(key) => self.handle_key(key),
            Input::EscThen(key) if self.takes_as_alt(key) => self.handle_key(key.with_alt()),
            Input::EscThen(key) => self.handle_keys(&[Key::ESC, key]),
            Input::KeyOrWord { key, .. } if self.opens_field(key) => self.handle_key(key),
            Input::KeyOrWord { letter, .. } => {
                self.handle_keys(&[Key::ESC, Key::char('O'), Key::char(letter)]);
            }
            Input::Paste(text) => self.handle_paste(&text),
            Input::StalledPaste => self.react(|editor| {
                editor.say("waiting for the rest of a paste; Ctrl-C takes what has come")
            }),
            Input::FalseEsc => self.react(Self::take_back_escape),
        }
    }

    fn handle_keys(&mut self, keys: &[Key]) {
        for &key in keys {
            self.handle_key(key);
            self.keyboard.follows_pause = false;
        }
    }

    fn takes_as_alt(&self, key: Key) -> bool {
        if let Some(dialog) = self.dialogs.last() {
            return dialog.has_use_for(key.with_alt());
        }
        // Alt with an arrow has a sequence of its own, so Esc and Up together never move a node.
        let is_one_byte =
            matches!(key.code(), Code::Char(_) | Code::Enter | Code::Tab | Code::Backspace);
        let mut keys = self.keyboard.pressed.clone();
        keys.push(key.with_alt());
        is_one_byte && self.keymap.knows(&keys)
    }

    fn opens_field(&self, key: Key) -> bool {
        let command = self.keymap.command(&[key]);
        self.dialogs.is_empty() && command.is_some_and(|command| command.opens_field)
    }

    fn handle_key(&mut self, key: Key) {
        if self.swallows(key) {
            return;
        }
        if key.cancels() {
            self.keyboard.escaped = None;
        }
        self.react(|editor| editor.route(key));
    }

    fn route(&mut self, key: Key) -> Outcome {
        if !self.dialogs.is_empty() {
            self.press_in_dialog(key)
        } else if self.reading.is_page {
            self.press_on_page(key)
        } else {
            self.press(key)
        }
    }

    fn press_in_dialog(&mut self, key: Key) -> Outcome {
        if let Some(command) = self.command_over_dialogs(key) {
            return (command.run)(self);
        }
        self.recorder.note_key(key);
        self.dialogs.pop().map_or(Ok(()), |dialog| dialog.handle_key(self, key))
    }

    fn command_over_dialogs(&self, key: Key) -> Option<&'static Command> {
        let is_chord = key.modifiers().ctrl || key.modifiers().alt;
        self.keymap.command(&[key]).filter(|command| is_chord && command.works_in_dialogs)
    }

    /// Pasted text is never run as keys.
    fn handle_paste(&mut self, text: &str) {
        if self.keyboard.is_muted && !self.keyboard.follows_pause {
            return;
        }
        match self.dialogs.pop() {
            Some(dialog) => self.react(|editor| {
                editor.recorder.note_paste(text);
                dialog.handle_paste(editor, text)
            }),
            None if self.reading.is_page => {
                self.react(|editor| editor.say("nothing can be pasted on a page"));
            }
            None => self.respond(|editor| editor.paste_outline(text)),
        }
    }

    /// Drops the words that follow a key whose field did not open, until typing pauses or ends.
    pub(super) fn mute_typing(&mut self) {
        // Where nothing can be changed, stray commands do no harm.
        self.keyboard.is_muted = !self.is_read_only();
    }

    fn swallows(&mut self, key: Key) -> bool {
        if !std::mem::take(&mut self.keyboard.is_muted) || self.keyboard.follows_pause {
            return false;
        }
        let is_text = key.typed().is_some() || key.fallback().code() == Code::Backspace;
        self.keyboard.is_muted = is_text;
        is_text || key == Key::ENTER || key.cancels()
    }

    /// Takes a key outside any dialog.
    fn press(&mut self, key: Key) -> Outcome {
        if self.extend_count(key) {
            return Ok(());
        }
        if key.cancels() && self.keyboard.unfinished().is_some() {
            self.keyboard.forget_unfinished();
            return Ok(());
        }
        let after_pressed = |key| [self.keyboard.pressed.as_slice(), &[key]].concat();
        let mut candidates = [key, key.fallback()].map(after_pressed).into_iter();
        if let Some(keys) = candidates.find(|keys| self.keymap.knows(keys)) {
            let may_go_on = !self.keymap.continuations(&keys).is_empty();
            self.keyboard.pressed = keys;
            return if may_go_on { Ok(()) } else { self.run_pressed() };
        }
        if self.keymap.command(&self.keyboard.pressed).is_some() {
            // The keys before this one were a whole command after all.
            self.run_pressed()?;
            self.view.settle(&mut self.document);
            return self.route(key);
        }
        let keys = Sequence(after_pressed(key));
        self.keyboard.forget_unfinished();
        self.say(format!("{keys} does nothing; {} lists the keys", self.how("help")))
    }

    /// Takes the key as a digit of a count, if it is one.
    fn extend_count(&mut self, key: Key) -> bool {
        let is_counting = self.keyboard.count.is_some() || self.keymap.starts_count(key);
        if !is_counting || !self.keyboard.pressed.is_empty() {
            return false;
        }
        let Some(digit) = key.typed().and_then(|c| c.to_digit(10)) else { return false };
        let count = self.keyboard.count.unwrap_or(0) * 10 + digit as usize;
        self.keyboard.count = Some(count.min(LARGEST_COUNT));
        true
    }

    fn run_pressed(&mut self) -> Outcome {
        let command = self.keymap.command(&self.keyboard.pressed);
        let count = self.keyboard.count;
        self.keyboard.forget_unfinished();
        command.map_or(Ok(()), |command| self.run_command(command, count))
    }

    /// When the keys pressed so far are to be taken as a whole command.
    pub(super) fn sequence_deadline(&self) -> Option<Instant> {
        self.keymap.command(&self.keyboard.pressed)?;
        Some(self.keyboard.last_input? + SEQUENCE_WAIT)
    }

    /// Returns whether a command ran.
    pub(super) fn end_sequence_if_due(&mut self, now: Instant) -> bool {
        let is_due = self.sequence_deadline().is_some_and(|deadline| deadline <= now);
        if is_due {
            self.react(Self::run_pressed);
        }
        is_due
    }

    /// For whatever has just acted on Esc. On a slow link the first byte of Left, or of a paste,
    /// can come so long before the rest that it was taken for Esc.
    pub(super) fn on_false_escape(
        &mut self,
        take_back: impl FnOnce(&mut Self) -> Outcome + 'static,
    ) {
        self.keyboard.escaped = Some(Escaped {
            take_back: Box::new(take_back),
            edits: self.edit_count(),
            dialogs: self.dialogs.len(),
        });
    }

    fn take_back_escape(&mut self) -> Outcome {
        self.keyboard.forget_unfinished();
        let Some(escaped) = self.keyboard.escaped.take() else { return Ok(()) };
        if escaped.edits != self.edit_count() || escaped.dialogs != self.dialogs.len() {
            self.mute_typing();
            return Ok(());
        }
        self.recorder.forget();
        (escaped.take_back)(self)
    }
}
