//! Which keys run which command: the user's own, over a preset's, over the defaults.

use super::commands::{self, Command};
use super::keys::key::{Key, Sequence};
use serde::Deserialize;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    Default,
    Vim,
}

/// What a user's key is bound to: the name of a command, or nothing.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Binding(Option<String>);

/// A default key that starts one of these gives way to it, and so do the digits, which count.
/// The commands that lose their key get another here.
pub const VIM_KEYS: &[(&str, &str)] = &[
    ("g g", "go_to_first"),
    ("d d", "cut"),
    ("y y", "copy"),
    ("c c", "replace_text"),
    ("> >", "indent"),
    ("< <", "outdent"),
    ("z a", "toggle_fold"),
    ("z o", "unfold"),
    ("z c", "fold"),
    ("z R", "show_all"),
    ("z M", "fold_all"),
    ("z O", "unfold_branch"),
    ("z C", "fold_branch"),
    ("z z", "centre"),
    ("z i", "zoom_in"),
    ("z u", "zoom_out"),
    ("z 1", "show_level_1"),
    ("z 2", "show_level_2"),
    ("z 3", "show_level_3"),
    ("z 4", "show_level_4"),
    ("z 5", "show_level_5"),
    ("z 6", "show_level_6"),
    ("z 7", "show_level_7"),
    ("z 8", "show_level_8"),
    ("z 9", "show_level_9"),
    ("Z Z", "save_and_quit"),
    ("Z Q", "quit_without_saving"),
    ("Ctrl-O", "go_back"),
    ("Ctrl-]", "follow_link"),
    ("Ctrl-F", "page_down"),
    ("Ctrl-B", "page_up"),
    ("g o", "open"),
    ("g ,", "next_change"),
    ("g ;", "previous_change"),
];

struct Bound {
    keys: Sequence,
    command: &'static Command,
}

/// Of a command's keys, the first is the one to show.
pub struct Keymap {
    bound: Vec<Bound>,
    takes_counts: bool,
}

/// A key that may follow those pressed so far.
pub struct Continuation {
    pub keys: Sequence,
    pub command: &'static Command,
}

impl TryFrom<String> for Binding {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        match commands::find(&name) {
            Some(_) => Ok(Self(Some(name))),
            None if name == "none" => Ok(Self(None)),
            None => Err(format!("no command is called {name:?}; `foldmap config` lists them")),
        }
    }
}

impl Bound {
    fn parse(keys: &str, command: &str) -> Option<Self> {
        Some(Self { keys: Sequence::parse(keys).ok()?, command: commands::find(command)? })
    }
}

fn starts_count(key: Key) -> bool {
    matches!(key.typed(), Some('1'..='9'))
}

fn default_keys() -> Vec<Bound> {
    let of_command = |command: &'static Command| {
        let sequences = command.keys.iter().filter_map(|keys| Sequence::parse(keys).ok());
        sequences.map(move |keys| Bound { keys, command })
    };
    commands::all().flat_map(of_command).collect()
}

fn vim_keys() -> Vec<Bound> {
    let mut bound: Vec<_> =
        VIM_KEYS.iter().filter_map(|(keys, command)| Bound::parse(keys, command)).collect();
    let mut defaults = default_keys();
    defaults.retain(|default| {
        let is_taken = bound.iter().any(|vim| vim.keys.0.starts_with(&default.keys.0));
        !is_taken && !default.keys.0.iter().copied().any(starts_count)
    });
    bound.extend(defaults);
    bound
}

impl Keymap {
    pub fn new(preset: Preset, own: &HashMap<Sequence, Binding>) -> Self {
        let mut bound = Vec::new();
        for (keys, Binding(name)) in own {
            if let Some(command) = name.as_deref().and_then(commands::find) {
                bound.push(Bound { keys: keys.clone(), command });
            }
        }
        bound.sort_by_key(|bound| bound.keys.to_string());
        let mut usual = match preset {
            Preset::Default => default_keys(),
            Preset::Vim => vim_keys(),
        };
        // A user who binds `d` does not want to wait and see whether it is the start of `dd`.
        usual.retain(|usual| !own.keys().any(|keys| usual.keys.0.starts_with(&keys.0)));
        bound.extend(usual);
        Self { bound, takes_counts: preset == Preset::Vim }
    }

    pub fn command(&self, keys: &[Key]) -> Option<&'static Command> {
        self.bound.iter().find(|bound| bound.keys.0 == keys).map(|bound| bound.command)
    }

    /// The longer sequences that begin with `keys`, without that beginning.
    pub fn continuations(&self, keys: &[Key]) -> Vec<Continuation> {
        let continuation = |bound: &Bound| {
            let rest = bound.keys.0.strip_prefix(keys).filter(|rest| !rest.is_empty())?;
            Some(Continuation { keys: Sequence(rest.to_vec()), command: bound.command })
        };
        self.bound.iter().filter_map(continuation).collect()
    }

    /// Whether `keys` run a command, or begin a sequence that does.
    pub fn knows(&self, keys: &[Key]) -> bool {
        self.bound.iter().any(|bound| bound.keys.0.starts_with(keys))
    }

    /// Whether the key is the first digit of a count, as the 5 of `5j` is.
    pub fn starts_count(&self, key: Key) -> bool {
        self.takes_counts && starts_count(key) && !self.knows(&[key])
    }

    pub fn keys<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Sequence> {
        self.bound.iter().filter(move |bound| bound.command.name == name).map(|bound| &bound.keys)
    }

    /// A command's keys, with spaces between.
    pub fn spell(&self, name: &str) -> String {
        self.keys(name).map(Sequence::to_string).collect::<Vec<_>>().join(" ")
    }

    /// What to press for a command: its first key, or else its name in the palette.
    pub fn how(&self, name: &str) -> String {
        match self.keys(name).next() {
            Some(keys) => keys.to_string(),
            None => format!(":{}", name.replace('_', " ")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vim_preset_leaves_every_command_that_had_a_key_with_one() {
        let vim = Keymap::new(Preset::Vim, &HashMap::new());
        for (keys, command) in VIM_KEYS {
            let keys = Sequence::parse(keys).unwrap();
            assert_eq!(vim.command(&keys.0).unwrap().name, *command);
        }
        for command in commands::all().filter(|command| !command.keys.is_empty()) {
            assert!(vim.keys(command.name).next().is_some(), "{}", command.name);
        }
    }
}
