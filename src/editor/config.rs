//! The config file: a patch on the defaults in `assets/config.toml`.

use super::commands::{self, Command};
use super::key::Key;
use crate::outline::Position;
use crate::text;
use crate::text::rich::Rgb;
use serde::Deserialize;
use std::collections::HashMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

const DEFAULTS: &str = include_str!("../../assets/config.toml");
const VERSION: u32 = 1;
const COLOUR_NAMES: [&str; 8] =
    ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct ConfigError {
    path: PathBuf,
    cause: String,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    version: Version,
    pub mouse: bool,
    pub icons: IconSet,
    pub pane: Placement,
    pub folds: FoldPolicy,
    /// In seconds.
    pub autosave: u32,
    #[serde(alias = "colors")]
    pub colours: Colours,
    keys: HashMap<Key, Binding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum IconSet {
    Auto,
    Unicode,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Placement {
    Auto,
    Right,
    Below,
    Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FoldPolicy {
    Ask,
    Save,
    Drop,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Colours {
    pub accent: Colour,
    pub link: Colour,
    pub r#match: Colour,
    pub warning: Colour,
    pub added: Colour,
    pub faint: Colour,
    pub map: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum Colour {
    Default,
    /// One of the terminal's sixteen.
    Palette(u8),
    Exact(Rgb),
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "u32")]
struct Version;

/// The name of a command, or nothing.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
struct Binding(Option<String>);

impl Default for Config {
    fn default() -> Self {
        Self {
            version: Version,
            mouse: true,
            icons: IconSet::Auto,
            pane: Placement::Auto,
            folds: FoldPolicy::Ask,
            autosave: 0,
            colours: Colours::default(),
            keys: HashMap::new(),
        }
    }
}

impl Default for Colours {
    fn default() -> Self {
        let [warning, added, r#match, accent] = [1, 2, 3, 6].map(Colour::Palette);
        Self { accent, link: accent, r#match, warning, added, faint: Colour::Default, map: true }
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        if version == VERSION {
            Ok(Self)
        } else {
            Err(format!("this foldmap reads only version {VERSION}"))
        }
    }
}

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let (plain, offset) =
            name.strip_prefix("bright-").map_or((name.as_str(), 0), |plain| (plain, 8));
        let named = COLOUR_NAMES
            .iter()
            .position(|&known| known == plain)
            .map(|index| Self::Palette(index as u8 + offset));
        let exact = Rgb::parse(&name).filter(|_| name.starts_with('#')).map(Self::Exact);
        let colour = named.or(exact).or((name == "default").then_some(Self::Default));
        colour.ok_or_else(|| {
            format!(
                "no colour is called {name:?}; use default, {}, or #rrggbb",
                COLOUR_NAMES.join(", ")
            )
        })
    }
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

impl Config {
    pub fn path() -> Option<PathBuf> {
        Some(directories::ProjectDirs::from("", "", "foldmap")?.config_dir().join("config.toml"))
    }

    /// The user's config, or the defaults if there is none.
    pub fn of_user() -> Result<Self, ConfigError> {
        let Some(path) = Self::path().filter(|path| path.exists()) else {
            return Ok(Self::default());
        };
        match std::fs::read(&path) {
            Ok(bytes) => Self::parse(&text::decode(bytes), &path),
            Err(error) => Err(ConfigError { path, cause: error.to_string() }),
        }
    }

    pub fn parse(text: &str, path: &Path) -> Result<Self, ConfigError> {
        toml::from_str(text).map_err(|error| {
            let place = Position::of(
                text,
                text.floor_char_boundary(error.span().map_or(0, |span| span.start)),
            );
            ConfigError {
                path: path.to_owned(),
                cause: format!("{place}: {}", error.message().trim()),
            }
        })
    }

    /// The defaults as a config file, with every command in it.
    pub fn commented_defaults() -> String {
        let mut text = DEFAULTS.to_owned();
        for command in commands::all() {
            for key in command.keys {
                let _ = writeln!(text, "# {key:?} = {:?}", command.name);
            }
        }
        text.push_str("\n# These commands have no key by default:\n");
        for command in commands::all().filter(|command| command.keys.is_empty()) {
            let _ = writeln!(text, "#   {:<22} {}", command.name, command.description);
        }
        text
    }

    pub fn keymap(&self) -> Keymap {
        let defaults = commands::all().flat_map(|command| {
            command.keys.iter().filter_map(move |key| Some((Key::parse(key).ok()?, command)))
        });
        let mut own: Vec<_> = self
            .keys
            .iter()
            .filter_map(|(&key, Binding(name))| Some((key, commands::find(name.as_deref()?)?)))
            .collect();
        own.sort_by_key(|(key, _)| key.to_string());
        Keymap(
            own.into_iter()
                .chain(defaults.filter(|(key, _)| !self.keys.contains_key(key)))
                .collect(),
        )
    }
}

/// Each key with its command. Of a command's keys, the first is the one to show.
pub struct Keymap(Vec<(Key, &'static Command)>);

impl Keymap {
    pub fn command(&self, key: Key) -> Option<&'static Command> {
        self.0.iter().find(|(bound, _)| *bound == key).map(|&(_, command)| command)
    }

    pub fn keys<'a>(&'a self, name: &'a str) -> impl Iterator<Item = Key> + 'a {
        self.0.iter().filter(move |(_, command)| command.name == name).map(|&(key, _)| key)
    }

    /// A command's keys, with spaces between.
    pub fn spell(&self, name: &str) -> String {
        self.keys(name).map(|key| key.to_string()).collect::<Vec<_>>().join(" ")
    }

    /// What to press for a command: its first key, or else its name in the palette.
    pub fn how(&self, name: &str) -> String {
        self.keys(name)
            .next()
            .map_or_else(|| format!(":{}", name.replace('_', " ")), |key| key.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Config, String> {
        Config::parse(text, Path::new("config.toml")).map_err(|error| error.to_string())
    }

    #[test]
    fn the_printed_defaults_are_the_defaults() {
        let printed = Config::commented_defaults();
        assert_eq!(parse(&printed), Ok(Config::default()));
        let with_keys =
            parse(&printed.replace("\n# \"", "\n\"").replace("\n\"unicode", "\n#")).unwrap();
        assert_eq!(with_keys.keys.len(), Config::default().keymap().0.len());
    }

    #[test]
    fn keys_patch_the_defaults() {
        let keymap =
            parse("[keys]\nctrl-f = 'search'\nq = 'none'\nj = 'move_up'").unwrap().keymap();
        assert_eq!(
            [keymap.spell("search"), keymap.spell("quit"), keymap.spell("move_down")],
            ["Ctrl-F /", "", "Down"]
        );
    }

    #[test]
    fn an_error_names_file_line_and_cause() {
        for (text, expected) in [
            ("\nmouse = 3", "config.toml: line 2, column 9: invalid type"),
            ("moose = true", "config.toml: line 1, column 1: unknown field `moose`"),
            ("[keys]\n\nj = 'fly'", "config.toml: line 3, column 5: no command is called \"fly\""),
            ("[keys]\nhyper-j = 'quit'", "config.toml: line 2, column 1: no key is called"),
            ("[colours]\nlink = 'puce'", "config.toml: line 2, column 8: no colour"),
            ("version = 2", "config.toml: line 1, column 11: this foldmap reads only version 1"),
        ] {
            let error = parse(text).unwrap_err();
            assert!(error.starts_with(expected), "{error}");
        }
    }
}
