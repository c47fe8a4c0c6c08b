//! All that arrived at one time. Some terminals do not mark a paste, and then it is only a burst of
//! more text than anyone could have typed.

use super::decoder::Decoded;
use crate::editor::{Code, Dialog, Editor, Input, Key, Modifiers};
use std::collections::VecDeque;
use std::time::Instant;

/// From this many characters on, a run of them is inserted at once, which is much quicker.
const LONG_RUN: usize = 100;
/// A line this long with a space in it is text, and not a string of commands.
const SHORTEST_PROSE: usize = 16;

pub struct Burst {
    pub arrival: Instant,
    decoded: VecDeque<Decoded>,
    is_begun: bool,
}

/// What the key would be in pasted text.
pub(super) fn as_text(decoded: &Decoded) -> Option<char> {
    let Decoded::Input(Input::Key(key)) = decoded else { return None };
    if *key == Key::ENTER {
        Some('\r')
    } else if *key == Key::new(Code::Char('j'), Modifiers::CTRL) {
        Some('\n')
    } else if *key == Key::plain(Code::Tab) {
        Some('\t')
    } else {
        key.typed()
    }
}

impl Burst {
    pub fn new(decoded: Vec<Decoded>, arrival: Instant) -> Self {
        Self { arrival, decoded: decoded.into(), is_begun: false }
    }

    /// Removes the first key that cancels, and says whether there was one.
    pub fn take_cancelling_key(&mut self) -> bool {
        let cancels =
            |decoded: &Decoded| matches!(decoded, Decoded::Input(Input::Key(key)) if key.cancels());
        let index = self.decoded.iter().position(cancels);
        index.and_then(|index| self.decoded.remove(index)).is_some()
    }

    /// The next thing for the editor, in the state that it is now in.
    pub fn next(&mut self, editor: &Editor) -> Option<Decoded> {
        let pasted = match editor.dialogs.last() {
            // In write mode Enter leads on to more text, so no line of a paste can run as keys.
            Some(Dialog::Entry(entry)) if entry.is_in_write_mode() => self.long_line(),
            Some(Dialog::Entry(_)) => self.unmarked_lines().or_else(|| self.long_line()),
            _ => None,
        };
        self.is_begun = true;
        let Some(pasted) = pasted else { return self.decoded.pop_front() };
        self.decoded.drain(..pasted.chars().count());
        Some(Decoded::Input(Input::Paste(pasted)))
    }

    fn characters(&self) -> impl Iterator<Item = char> {
        self.decoded.iter().map_while(as_text)
    }

    /// Line breaks are text only if the field was open before the burst began. A burst that opens
    /// the field itself was typed, or scripted, and its Enter ends the field.
    fn unmarked_lines(&self) -> Option<String> {
        if self.is_begun {
            return None;
        }
        let text: String = self.characters().collect();
        let is_prose = |line: &str| line.len() >= SHORTEST_PROSE && line.contains(' ');
        let has_more_prose = text.split(['\r', '\n']).skip(1).any(is_prose);
        (text.len() >= LONG_RUN && has_more_prose).then_some(text)
    }

    fn long_line(&self) -> Option<String> {
        let line: String = self.characters().take_while(|c| !c.is_control()).collect();
        (line.len() >= LONG_RUN).then_some(line)
    }
}
