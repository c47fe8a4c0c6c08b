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
fn as_text(decoded: &Decoded) -> Option<char> {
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
        let is_typing = matches!(editor.dialogs.last(), Some(Dialog::Entry(_)));
        let pasted = if is_typing { self.unmarked_paste() } else { None };
        self.is_begun = true;
        let Some(pasted) = pasted else { return self.decoded.pop_front() };
        self.decoded.drain(..pasted.chars().count());
        Some(Decoded::Input(Input::Paste(pasted)))
    }

    fn unmarked_paste(&self) -> Option<String> {
        let characters = || self.decoded.iter().map_while(as_text);
        // Line breaks are text only if the field was open before the burst began. A burst that
        // opens the field itself was typed, or scripted, and its Enter ends the field.
        if !self.is_begun {
            let text: String = characters().collect();
            let is_prose = |line: &str| line.len() >= SHORTEST_PROSE && line.contains(' ');
            if text.len() >= LONG_RUN && text.split(['\r', '\n']).skip(1).any(is_prose) {
                return Some(text);
            }
        }
        let line: String = characters().take_while(|c| !c.is_control()).collect();
        (line.len() >= LONG_RUN).then_some(line)
    }
}
