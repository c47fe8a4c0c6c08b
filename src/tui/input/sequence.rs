//! Where an escape sequence ends, and what it stands for. terminput knows the sequences; this
//! tells them from keys that were typed after Esc.

use crate::editor::{Code, Key, Modifiers};
use crate::tui::mouse::{Action, Mouse};
use ratatui::layout::Position;
use terminput::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
    ScrollDirection,
};

pub const ESC: u8 = 0x1B;
const BELL: u8 = 0x07;
/// No key or report has more, so more is text.
const MOST_PARAMETER_BYTES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// More bytes could make it a sequence.
    Incomplete,
    Sequence {
        length: usize,
    },
    /// Esc, and then ordinary keys.
    Keys,
}

pub enum Meaning {
    Key(Key),
    Mouse(Mouse),
    PasteStart,
    /// The terminal's abilities, its version, or a size.
    Report,
    /// Any other report, or a key that foldmap has no name for.
    Nothing,
}

/// For bytes that start with Esc.
pub fn frame(bytes: &[u8]) -> Framing {
    match bytes {
        [_] | [_, b'[' | b'O'] | [_, b'[', b'['] => Framing::Incomplete,
        [_, b'O', b'A'..=b'D' | b'F' | b'H' | b'P'..=b'S', ..] => Framing::Sequence { length: 3 },
        // The Linux console's F1 to F5.
        [_, b'[', b'[', b'A'..=b'E', ..] => Framing::Sequence { length: 4 },
        // A click, from a terminal that reports it in three raw bytes.
        [_, b'[', b'M', _, _, _, ..] => Framing::Sequence { length: 6 },
        [_, b'[', b'M', ..] => Framing::Incomplete,
        [_, b'[', body @ ..] => frame_control_sequence(body),
        [_, b']' | b'P' | b'_', body @ ..] => frame_string(body),
        _ => Framing::Keys,
    }
}

/// Only endings that terminals really send count, so that Esc `[` `j` is three keys.
fn frame_control_sequence(body: &[u8]) -> Framing {
    let parameters = body.iter().take_while(|byte| (b'0'..=b'?').contains(byte)).count();
    let endings: &[u8] = match parameters {
        0 => b"ABCDEFGHIOPQRSZabcd",
        1..=MOST_PARAMETER_BYTES => b"ABCDEFHMPQRS~^$@cmntu",
        _ => return Framing::Keys,
    };
    match body.get(parameters) {
        None => Framing::Incomplete,
        Some(ending) if endings.contains(ending) => Framing::Sequence { length: parameters + 3 },
        Some(_) => Framing::Keys,
    }
}

/// A terminal's answer to a question that some earlier program asked.
fn frame_string(body: &[u8]) -> Framing {
    let text = body.iter().take_while(|byte| !byte.is_ascii_control()).count();
    match body[text..] {
        [BELL, ..] if text > 0 => Framing::Sequence { length: text + 3 },
        [ESC, b'\\', ..] if text > 0 => Framing::Sequence { length: text + 4 },
        _ => Framing::Keys,
    }
}

/// For a whole sequence, or the bytes of one character.
pub fn meaning(bytes: &[u8]) -> Meaning {
    match bytes {
        b"\x1b[200~" => return Meaning::PasteStart,
        // rxvt's arrows with Shift.
        [ESC, b'[', letter @ b'a'..=b'd'] => {
            return meaning(&[ESC, b'[', b'1', b';', b'2', letter.to_ascii_uppercase()]);
        }
        [ESC, b'[', b'?' | b'>', .., b'c'] | [ESC, b'[', .., b't'] => return Meaning::Report,
        [ESC, b']' | b'P' | b'_', ..] => return Meaning::Nothing,
        _ if is_click_at_zero(bytes) => return Meaning::Nothing,
        _ => {}
    }
    let meaning = match Event::parse_from(bytes) {
        Ok(Some(Event::Key(event))) => key(event, bytes).map(Meaning::Key),
        Ok(Some(Event::Mouse(event))) => mouse_action(event.kind).map(|action| {
            Meaning::Mouse(Mouse { action, at: Position::new(event.column, event.row) })
        }),
        _ => None,
    };
    meaning.unwrap_or(Meaning::Nothing)
}

/// Positions count from 1, and terminput overflows on a 0.
fn is_click_at_zero(bytes: &[u8]) -> bool {
    let [ESC, b'[', parameters @ .., b'M' | b'm'] = bytes else { return false };
    let mut coordinates = parameters.split(|&byte| byte == b';').skip(1).take(2);
    coordinates.any(|number| number.iter().all(|&digit| digit == b'0'))
}

fn mouse_action(kind: MouseEventKind) -> Option<Action> {
    match kind {
        MouseEventKind::Down(MouseButton::Left) => Some(Action::Press),
        MouseEventKind::Drag(MouseButton::Left) => Some(Action::Drag),
        MouseEventKind::Up(MouseButton::Left) => Some(Action::Release),
        MouseEventKind::Scroll(ScrollDirection::Up) => Some(Action::WheelUp),
        MouseEventKind::Scroll(ScrollDirection::Down) => Some(Action::WheelDown),
        _ => None,
    }
}

fn key(event: KeyEvent, bytes: &[u8]) -> Option<Key> {
    let is_for_desktop = event.modifiers.intersects(KeyModifiers::SUPER | KeyModifiers::HYPER);
    if is_for_desktop || event.kind == KeyEventKind::Release {
        return None;
    }
    let modifiers = Modifiers {
        ctrl: event.modifiers.contains(KeyModifiers::CTRL),
        alt: event.modifiers.intersects(KeyModifiers::ALT | KeyModifiers::META),
        shift: event.modifiers.contains(KeyModifiers::SHIFT),
    };
    let code = match event.code {
        KeyCode::Char(c) if !c.is_ascii() && (modifiers.ctrl || modifiers.alt) => {
            Code::Char(latin_key(bytes).unwrap_or(c))
        }
        KeyCode::Char(c) => Code::Char(c),
        KeyCode::F(number) => Code::Function(number),
        KeyCode::Enter => Code::Enter,
        KeyCode::Tab => Code::Tab,
        KeyCode::Esc => Code::Esc,
        KeyCode::Backspace => Code::Backspace,
        KeyCode::Delete => Code::Delete,
        KeyCode::Insert => Code::Insert,
        KeyCode::Up => Code::Up,
        KeyCode::Down => Code::Down,
        KeyCode::Left => Code::Left,
        KeyCode::Right => Code::Right,
        KeyCode::Home => Code::Home,
        KeyCode::End => Code::End,
        KeyCode::PageUp => Code::PageUp,
        KeyCode::PageDown => Code::PageDown,
        _ => return None,
    };
    Some(Key::new(code, modifiers))
}

/// The kitty protocol also names the key by its place on a Latin keyboard, as the third number
/// in `1099::115;5u`. That keeps Ctrl-S working on a Cyrillic layout.
fn latin_key(bytes: &[u8]) -> Option<char> {
    let sequence = str::from_utf8(bytes).ok()?;
    let number = sequence.split(';').next()?.split(':').nth(2)?;
    char::from_u32(number.parse().ok()?)
}
