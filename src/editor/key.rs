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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "String")]
pub enum Key {
    Plain(Code),
    Ctrl(Code),
    Alt(Code),
}

#[derive(Debug, thiserror::Error)]
#[error("no key is called {0:?}; write one as j, J, Space, Enter, F2, PgDn, Ctrl-P or Alt-Up")]
pub struct UnknownKey(String);

impl Key {
    pub const ENTER: Self = Self::Plain(Code::Enter);
    pub const ESC: Self = Self::Plain(Code::Esc);

    pub const fn char(c: char) -> Self {
        Self::Plain(Code::Char(c))
    }

    pub const fn ctrl(c: char) -> Self {
        Self::Ctrl(Code::Char(c))
    }

    pub fn parse(name: &str) -> Result<Self, UnknownKey> {
        let after = |prefix: &str| {
            name.split_at_checked(prefix.len())
                .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
        };
        let key = match (after("ctrl-"), after("alt-")) {
            (Some((_, rest)), _) => Code::parse(&rest.to_lowercase()).map(Self::Ctrl),
            (_, Some((_, rest))) => Code::parse(rest).map(Self::Alt),
            _ => Code::parse(name).map(Self::Plain),
        };
        key.ok_or_else(|| UnknownKey(name.to_owned()))
    }

    /// Whether it leaves a dialog with nothing done.
    pub fn cancels(self) -> bool {
        self == Self::ESC || self == Self::ctrl('c')
    }
}

impl TryFrom<String> for Key {
    type Error = UnknownKey;

    fn try_from(name: String) -> Result<Self, UnknownKey> {
        Self::parse(&name)
    }
}

impl Code {
    fn parse(name: &str) -> Option<Self> {
        let named =
            NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, code)| code);
        let function = name
            .strip_prefix(['f', 'F'])
            .and_then(|number| number.parse().ok())
            .filter(|number| (1..=24).contains(number));
        named.or(function.map(Self::Function)).or(name.parse().ok().map(Self::Char))
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (NAMES.iter().find(|(_, code)| code == self), self) {
            (Some((name, _)), _) => f.write_str(name),
            (_, Self::Function(number)) => write!(f, "F{number}"),
            (_, Self::Char(c)) => write!(f, "{c}"),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Plain(code) => write!(f, "{code}"),
            Self::Ctrl(Code::Char(c)) if *c != ' ' => write!(f, "Ctrl-{}", c.to_ascii_uppercase()),
            Self::Ctrl(code) => write!(f, "Ctrl-{code}"),
            Self::Alt(code) => write!(f, "Alt-{code}"),
        }
    }
}
