//! Keys, and their names in the config file and on the screen.

use serde::Deserialize;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Char(char),
    Function(u8),
    Enter,
    Tab,
    BackTab,
    Esc,
    Backspace,
    Delete,
    Insert,
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
}

const NAMES: [(&str, Code); 16] = [
    ("Space", Code::Char(' ')),
    ("Enter", Code::Enter),
    ("Tab", Code::Tab),
    ("Shift-Tab", Code::BackTab),
    ("Esc", Code::Esc),
    ("Backspace", Code::Backspace),
    ("Delete", Code::Delete),
    ("Insert", Code::Insert),
    ("Up", Code::Up),
    ("Down", Code::Down),
    ("Left", Code::Left),
    ("Right", Code::Right),
    ("Home", Code::Home),
    ("End", Code::End),
    ("PgUp", Code::PageUp),
    ("PgDn", Code::PageDown),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modifiers {
    pub ctrl: bool,
    pub alt: bool,
    pub shift: bool,
}

impl Modifiers {
    pub const NONE: Self = Self { ctrl: false, alt: false, shift: false };
    pub const CTRL: Self = Self { ctrl: true, ..Self::NONE };
}

/// A key has one form: Shift-a is `A`, and Ctrl-A is Ctrl-a.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    code: Code,
    modifiers: Modifiers,
}

/// Keys pressed one after another. Most bindings have just one.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub struct Sequence(pub Vec<Key>);

#[derive(Debug, thiserror::Error)]
#[error(
    "no key is called {0:?}; write one as j, J, Space, Enter, F2, PgDn, Ctrl-P or Alt-Up, \
     and several with spaces between, as \"g g\""
)]
pub struct UnknownKey(String);

impl Key {
    pub const ENTER: Self = Self::plain(Code::Enter);
    pub const ESC: Self = Self::plain(Code::Esc);
    pub const CTRL_C: Self = Self { code: Code::Char('c'), modifiers: Modifiers::CTRL };

    pub const fn plain(code: Code) -> Self {
        Self { code, modifiers: Modifiers::NONE }
    }

    pub const fn char(c: char) -> Self {
        Self::plain(Code::Char(c))
    }

    pub fn new(code: Code, modifiers: Modifiers) -> Self {
        let code = match code {
            Code::Char(c) if modifiers.ctrl => Code::Char(with_ctrl(c)),
            Code::Char(c) if modifiers.shift => Code::Char(c.to_ascii_uppercase()),
            Code::Tab if modifiers.shift => Code::BackTab,
            code => code,
        };
        let shift = modifiers.shift && !matches!(code, Code::Char(_) | Code::BackTab);
        Self { code, modifiers: Modifiers { shift, ..modifiers } }
    }

    pub fn parse(name: &str) -> Result<Self, UnknownKey> {
        let mut modifiers = Modifiers::NONE;
        let mut rest = name;
        loop {
            if let Some(code) = Code::parse(rest) {
                return Ok(Self::new(code, modifiers));
            }
            let unknown = || UnknownKey(name.to_owned());
            let (modifier, after) = rest.split_once('-').ok_or_else(unknown)?;
            match modifier.to_ascii_lowercase().as_str() {
                "ctrl" => modifiers.ctrl = true,
                "alt" => modifiers.alt = true,
                "shift" => modifiers.shift = true,
                _ => return Err(unknown()),
            }
            rest = after;
        }
    }

    pub fn code(self) -> Code {
        self.code
    }

    pub fn modifiers(self) -> Modifiers {
        self.modifiers
    }

    /// The character that the key types, if it is one that types.
    pub fn typed(self) -> Option<char> {
        match self.code {
            Code::Char(c) if self.modifiers == Modifiers::NONE => Some(c),
            _ => None,
        }
    }

    pub fn with_alt(self) -> Self {
        Self { modifiers: Modifiers { alt: true, ..self.modifiers }, ..self }
    }

    /// What the key counts as where it has no meaning of its own: Ctrl-H is Backspace, as in a
    /// shell, and Shift-Left is Left.
    pub fn fallback(self) -> Self {
        let code = match self.code {
            Code::Char('h') if self.modifiers.ctrl => Code::Backspace,
            Code::Char('i') if self.modifiers.ctrl => Code::Tab,
            Code::Char('m') if self.modifiers.ctrl => Code::Enter,
            Code::Char('[') if self.modifiers.ctrl => Code::Esc,
            _ => return Self { modifiers: Modifiers { shift: false, ..self.modifiers }, ..self },
        };
        Self { code, modifiers: Modifiers { ctrl: false, ..self.modifiers } }
    }

    /// Whether it leaves a dialog, or a long job, with nothing done.
    pub fn cancels(self) -> bool {
        self.fallback() == Self::ESC || self == Self::CTRL_C
    }
}

/// Most terminals send the same byte for Ctrl-5 and Ctrl-], and so on.
fn with_ctrl(c: char) -> char {
    match c {
        '4' => '\\',
        '5' => ']',
        '6' => '^',
        '7' | '/' => '_',
        _ => c.to_ascii_lowercase(),
    }
}

impl Code {
    fn parse(name: &str) -> Option<Self> {
        if let Ok(c) = name.parse() {
            return Some(Self::Char(c));
        }
        if let Some(&(_, code)) = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            return Some(code);
        }
        let number = name.strip_prefix(['f', 'F'])?.parse().ok()?;
        (1..=24).contains(&number).then_some(Self::Function(number))
    }
}

impl Sequence {
    pub fn parse(names: &str) -> Result<Self, UnknownKey> {
        match Key::parse(names) {
            Ok(key) => Ok(Self(vec![key])),
            Err(unknown) if names.trim().is_empty() => Err(unknown),
            Err(_) => names.split_whitespace().map(Key::parse).collect::<Result<_, _>>().map(Self),
        }
    }
}

impl TryFrom<String> for Sequence {
    type Error = UnknownKey;

    fn try_from(names: String) -> Result<Self, UnknownKey> {
        Self::parse(&names)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some((name, _)) = NAMES.iter().find(|(_, code)| code == self) {
            return out.write_str(name);
        }
        match self {
            Self::Function(number) => write!(out, "F{number}"),
            Self::Char(c) => write!(out, "{c}"),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Modifiers { ctrl, alt, shift } = self.modifiers;
        for (is_held, prefix) in [(ctrl, "Ctrl-"), (alt, "Alt-"), (shift, "Shift-")] {
            if is_held {
                out.write_str(prefix)?;
            }
        }
        match self.code {
            Code::Char(c) if ctrl => Code::Char(c.to_ascii_uppercase()).fmt(out),
            code => code.fmt(out),
        }
    }
}

/// As Vim's users write them: `gg`, but `Space f`.
impl fmt::Display for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let names: Vec<_> = self.0.iter().map(Key::to_string).collect();
        let are_letters = names.iter().all(|name| name.chars().count() == 1);
        out.write_str(&names.join(if are_letters { "" } else { " " }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_to_write_a_key_has_one_name() {
        for (written, shown) in [
            ("ctrl-p", "Ctrl-P"),
            ("Shift-a", "A"),
            ("shift-tab", "Shift-Tab"),
            ("shift-ctrl-left", "Ctrl-Shift-Left"),
            ("Alt--", "Alt--"),
            ("Ctrl-5", "Ctrl-]"),
            ("ctrl-space", "Ctrl-Space"),
            (" ", "Space"),
            ("g g", "gg"),
            ("Space  f", "Space f"),
        ] {
            assert_eq!(Sequence::parse(written).unwrap().to_string(), shown);
        }
        for unknown in ["", "gg", "Ctrl-", "hyper-j", "F25", "g hat"] {
            assert!(Sequence::parse(unknown).is_err(), "{unknown}");
        }
    }
}
