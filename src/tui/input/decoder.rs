//! The terminal's bytes as keys, pastes and clicks, however a link cuts, joins and delays them.
//!
//! The Esc key is one byte, and that byte also begins Left (`Esc [ D`), a click and a paste. So an
//! Esc waits briefly for more. If nothing comes it is passed on as the key, but not forgotten: when
//! `[D` turns up later, the editor is told that the Esc was false, and then gets Left.
//!
//! ```text
//! Esc, 10 ms, "[D"           Left
//! Esc, 2 s, "[D"             Esc, FalseEsc, Left
//! Esc, 2 s, "[", 2 s, "D"    Esc, [, D            (nobody but a person sends them one by one)
//! ```

use super::sequence::{self, ESC, Framing, Meaning};
use crate::editor::{Input, Key};
use crate::tui::mouse::Mouse;
use std::time::{Duration, Instant};

/// For bytes that are almost surely the start of a sequence, or the middle of a paste.
const LONG_WAIT: Duration = Duration::from_secs(1);
/// Two bytes that come later than this after an Esc were typed, whatever they spell.
const LATEST_SHORT_TAIL: Duration = Duration::from_secs(10);
const PASTE_END: &[u8] = b"\x1b[201~";
const KITTY_ESC: &[u8] = b"\x1b[27u";
const CTRL_C: u8 = 0x03;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decoded {
    Input(Input),
    Mouse(Mouse),
    /// What the terminal says about itself, as it came.
    Report(Vec<u8>),
}

/// How this terminal has been seen to send the arrows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arrows {
    Unknown,
    /// As `Esc [ A`, so that `Esc O A` must have been typed.
    Bracket,
    /// As `Esc O A`.
    Letter,
}

/// The first waiting bytes, which were passed on as keys when no more came in time.
struct PassedOn {
    length: usize,
    since: Instant,
    /// Whether each waiting byte came by itself, after the one before had been passed on.
    came_singly: bool,
}

#[derive(Default)]
struct Paste {
    bytes: Vec<u8>,
    is_stalled: bool,
}

pub struct Decoder {
    escape_wait: Duration,
    /// Bytes whose meaning depends on what follows.
    waiting: Vec<u8>,
    passed_on: Option<PassedOn>,
    paste: Option<Paste>,
    last_arrival: Instant,
    arrows: Arrows,
    /// Whether the Esc key has come as a sequence of its own, as in the kitty protocol.
    has_unambiguous_esc: bool,
    decoded: Vec<Decoded>,
}

impl Decoder {
    pub fn new(escape_wait: Duration) -> Self {
        Self {
            escape_wait,
            waiting: Vec::new(),
            passed_on: None,
            paste: None,
            last_arrival: Instant::now(),
            arrows: Arrows::Unknown,
            has_unambiguous_esc: false,
            decoded: Vec::new(),
        }
    }

    /// Takes bytes that arrived together.
    pub fn feed(&mut self, piece: &[u8], now: Instant) -> Vec<Decoded> {
        if let Some(passed) = &mut self.passed_on {
            passed.came_singly &= piece.len() == 1 && passed.length == self.waiting.len();
        }
        self.last_arrival = now;
        if piece == [CTRL_C] && self.paste.as_ref().is_some_and(|paste| paste.is_stalled) {
            return self.finish();
        }
        let mut bytes = std::mem::take(&mut self.waiting);
        bytes.extend(piece);
        let mut rest = bytes.as_slice();
        while let Some(length) = self.decode_next(rest) {
            rest = &rest[length..];
        }
        self.waiting = rest.to_vec();
        std::mem::take(&mut self.decoded)
    }

    /// When [`Self::expire`] is due, unless more bytes come first.
    pub fn deadline(&self) -> Option<Instant> {
        Some(self.last_arrival + self.wait()?)
    }

    /// How long after the last bytes it is worth waiting for more.
    fn wait(&self) -> Option<Duration> {
        if let Some(paste) = &self.paste {
            return (!paste.is_stalled).then_some(LONG_WAIT);
        }
        if let Some(passed) = &self.passed_on {
            if passed.length == self.waiting.len() {
                return None;
            }
            if passed.came_singly {
                return Some(self.escape_wait);
            }
        }
        match self.waiting[..] {
            [ESC] if self.has_unambiguous_esc => Some(LONG_WAIT),
            [ESC] | [ESC, ESC] | [ESC, b'O', ..] => Some(self.escape_wait),
            // The start of a paste, a click or a report: as keys, it would change folds or outdent.
            [ESC, b'[', b'0'..=b'9' | b'<', ..] | [ESC, b'[', b'?' | b'>', b'0'..=b'9', ..] => None,
            [ESC, b'[' | ESC, ..] => Some(LONG_WAIT),
            _ => None,
        }
    }

    /// Passes on the bytes that have waited long enough.
    pub fn expire(&mut self, now: Instant) -> Vec<Decoded> {
        while self.deadline().is_some_and(|deadline| deadline <= now) {
            if let Some(paste) = &mut self.paste {
                paste.is_stalled = true;
                self.emit(Input::StalledPaste);
                continue;
            }
            match self.waiting[..] {
                [ESC, ESC, ..] => {
                    self.emit(Input::Key(Key::ESC));
                    self.waiting.remove(0);
                }
                [ESC, b'O'] => {
                    self.emit(Input::EscThen(Key::char('O')));
                    self.waiting.clear();
                }
                [ESC, b'O', _] => {
                    let sequence = std::mem::take(&mut self.waiting);
                    self.emit_sequence(&sequence);
                }
                _ => self.pass_on(now),
            }
        }
        std::mem::take(&mut self.decoded)
    }

    /// For when no more bytes will come: a paste that was cut short is still text.
    pub fn finish(&mut self) -> Vec<Decoded> {
        self.waiting.clear();
        self.passed_on = None;
        self.end_paste();
        std::mem::take(&mut self.decoded)
    }

    fn pass_on(&mut self, now: Instant) {
        let length = self.waiting.len();
        let sent = if let Some(passed) = &mut self.passed_on {
            std::mem::replace(&mut passed.length, length)
        } else {
            self.passed_on = Some(PassedOn { length, since: now, came_singly: length == 1 });
            match self.waiting.get(1) {
                Some(&after_esc) => self.emit(Input::EscThen(Key::char(after_esc.into()))),
                None => self.emit(Input::Key(Key::ESC)),
            }
            length.min(2)
        };
        for &byte in &self.waiting[sent..] {
            self.decoded.push(Decoded::Input(Input::Key(Key::char(byte.into()))));
        }
    }

    fn emit(&mut self, input: Input) {
        self.decoded.push(Decoded::Input(input));
    }

    /// Decodes what `bytes` start with, and returns its length; or `None` if it must wait.
    fn decode_next(&mut self, bytes: &[u8]) -> Option<usize> {
        if self.paste.is_some() {
            return self.continue_paste(bytes);
        }
        if *bytes.first()? != ESC {
            return self.decode_character(bytes, Input::Key);
        }
        match self.frame(bytes) {
            Framing::Incomplete => None,
            Framing::Sequence { length: 3 } if bytes[1] == b'O' => self.decode_key_or_word(bytes),
            Framing::Sequence { length } => {
                self.emit_sequence(&bytes[..length]);
                Some(length)
            }
            Framing::Keys => match self.passed_on.take() {
                Some(passed) => Some(passed.length),
                None => self.decode_esc_and_key(bytes),
            },
        }
    }

    /// As [`sequence::frame`], with what timing and this terminal's habits add.
    fn frame(&self, bytes: &[u8]) -> Framing {
        let framing = sequence::frame(bytes);
        if matches!(bytes, [_, b'O', b'A'..=b'D', ..]) && self.arrows == Arrows::Bracket {
            return Framing::Keys;
        }
        let Some(passed) = &self.passed_on else { return framing };
        let is_stale = self.last_arrival > passed.since + LATEST_SHORT_TAIL;
        match (framing, bytes) {
            // After a real Esc, `O` adds a node, and must not wait.
            (_, [_, b'O']) | (_, [_, b']' | b'P' | b'_', ..]) => Framing::Keys,
            (Framing::Sequence { length: 3 }, _) if passed.came_singly || is_stale => Framing::Keys,
            _ => framing,
        }
    }

    fn decode_character(&mut self, bytes: &[u8], as_input: fn(Key) -> Input) -> Option<usize> {
        let start = &bytes[..bytes.len().min(4)];
        let chunk = start.utf8_chunks().next()?;
        let Some(c) = chunk.valid().chars().next() else {
            // A character that was cut short waits for its rest. Other bytes are dropped.
            return str::from_utf8(start).err()?.error_len();
        };
        if let Meaning::Key(key) = sequence::meaning(&bytes[..c.len_utf8()]) {
            self.emit(as_input(key));
        }
        Some(c.len_utf8())
    }

    fn decode_esc_and_key(&mut self, bytes: &[u8]) -> Option<usize> {
        let after_esc = &bytes[1..];
        if after_esc[0] != ESC {
            return Some(1 + self.decode_character(after_esc, Input::EscThen)?);
        }
        match sequence::frame(after_esc) {
            Framing::Incomplete => return None,
            Framing::Sequence { length } if after_esc[1] == b'[' => {
                if let Meaning::Key(key) = sequence::meaning(&after_esc[..length]) {
                    self.emit(Input::EscThen(key));
                    return Some(1 + length);
                }
            }
            Framing::Sequence { .. } | Framing::Keys => {}
        }
        self.emit(Input::Key(Key::ESC));
        Some(1)
    }

    /// `Esc O B` is Down on some terminals, and also Esc, `O` and the start of "Buy seeds".
    fn decode_key_or_word(&mut self, bytes: &[u8]) -> Option<usize> {
        let is_known_arrow = self.arrows == Arrows::Letter && matches!(bytes[2], b'A'..=b'D');
        if is_known_arrow || !matches!(bytes.get(3)?, b'a'..=b'z' | b' ' | 0x80..) {
            self.emit_sequence(&bytes[..3]);
        } else if let Some(passed) = self.passed_on.take() {
            return Some(passed.length);
        } else if let Meaning::Key(key) = sequence::meaning(&bytes[..3]) {
            self.emit(Input::KeyOrWord { key, letter: bytes[2].into() });
        }
        Some(3)
    }

    fn emit_sequence(&mut self, sequence: &[u8]) {
        if self.passed_on.take().is_some() {
            self.emit(Input::FalseEsc);
        }
        match sequence {
            [_, b'[', b'A'..=b'D'] => self.arrows = Arrows::Bracket,
            [_, b'O', b'A'..=b'D'] => self.arrows = Arrows::Letter,
            KITTY_ESC => self.has_unambiguous_esc = true,
            _ => {}
        }
        match sequence::meaning(sequence) {
            Meaning::Key(key) => self.emit(Input::Key(key)),
            Meaning::Mouse(mouse) => self.decoded.push(Decoded::Mouse(mouse)),
            Meaning::PasteStart => self.paste = Some(Paste::default()),
            Meaning::Report => self.decoded.push(Decoded::Report(sequence.to_vec())),
            Meaning::Nothing => {}
        }
    }

    fn continue_paste(&mut self, bytes: &[u8]) -> Option<usize> {
        let paste = self.paste.as_mut()?;
        if let Some(end) = memchr::memmem::find(bytes, PASTE_END) {
            paste.bytes.extend(&bytes[..end]);
            self.end_paste();
            return Some(end + PASTE_END.len());
        }
        let last_esc = memchr::memrchr(ESC, bytes);
        let text = match last_esc {
            Some(esc) if PASTE_END.starts_with(&bytes[esc..]) => &bytes[..esc],
            _ => bytes,
        };
        paste.bytes.extend(text);
        (!text.is_empty()).then_some(text.len())
    }

    fn end_paste(&mut self) {
        if let Some(paste) = self.paste.take() {
            self.emit(Input::Paste(String::from_utf8_lossy(&paste.bytes).into_owned()));
        }
    }
}
