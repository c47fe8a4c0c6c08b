//! The keys of a dialog, as a table that its behaviour, its hints and the help all read.

use super::key::Key;

pub struct KeyTable<Action: 'static> {
    pub title: &'static str,
    pub rows: &'static [KeyRow<Action>],
}

pub struct KeyRow<Action> {
    action: Action,
    keys: &'static [&'static str],
    description: &'static str,
}

pub const fn row<Action>(
    action: Action,
    keys: &'static [&'static str],
    description: &'static str,
) -> KeyRow<Action> {
    KeyRow { action, keys, description }
}

/// A key and a word or two about it, for the bottom line.
pub struct Hint {
    pub key: String,
    pub label: String,
    /// Whether it comes and goes as the cursor moves.
    pub is_passing: bool,
}

impl Hint {
    pub fn new(key: impl Into<String>, label: impl Into<String>) -> Self {
        Self { key: key.into(), label: label.into(), is_passing: false }
    }
}

/// A table as the help and the manual show it.
pub struct KeySection {
    pub title: &'static str,
    pub rows: Vec<KeyHelp>,
}

pub struct KeyHelp {
    pub keys: &'static [&'static str],
    pub description: &'static str,
}

impl<Action: Copy + PartialEq> KeyTable<Action> {
    pub fn action(&self, key: Key) -> Option<Action> {
        self.exact_action(key).or_else(|| self.exact_action(key.fallback()))
    }

    fn exact_action(&self, key: Key) -> Option<Action> {
        let is_key = |name: &&str| Key::parse(name).is_ok_and(|bound| bound == key);
        self.rows.iter().find(|row| row.keys.iter().any(is_key)).map(|row| row.action)
    }

    /// The first key of an action.
    pub fn how(&self, action: Action) -> &'static str {
        let row = self.rows.iter().find(|row| row.action == action);
        row.and_then(|row| row.keys.first()).copied().unwrap_or_default()
    }

    pub fn hint(&self, actions: &[Action], label: &str) -> Hint {
        let keys: Vec<_> = actions.iter().map(|&action| self.how(action)).collect();
        Hint::new(keys.join(" "), label)
    }

    pub fn section(&self) -> KeySection {
        let help = |row: &KeyRow<Action>| KeyHelp { keys: row.keys, description: row.description };
        KeySection { title: self.title, rows: self.rows.iter().map(help).collect() }
    }
}
