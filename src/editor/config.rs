//! The config file: a patch on the defaults in `assets/config.toml`.

use super::commands;
use super::keymap::{Binding, Keymap, Preset};
use super::keys::key::Sequence;
use crate::outline::Position;
use crate::text;
use crate::text::rich::Rgb;
use serde::Deserialize;
use std::collections::HashMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

const DEFAULTS: &str = include_str!("../../assets/config.toml");
const VERSION: u32 = 1;
const COLOUR_NAMES: [&str; 8] =
    ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const RED: Colour = Colour::Palette(1);
const GREEN: Colour = Colour::Palette(2);
const YELLOW: Colour = Colour::Palette(3);
const CYAN: Colour = Colour::Palette(6);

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
    pub pictures: PictureSetting,
    pub folds: FoldPolicy,
    pub enter: EnterKey,
    /// In seconds.
    pub autosave: u32,
    /// In milliseconds.
    escape_wait: u16,
    escape_wait_ssh: u16,
    preset: Preset,
    #[serde(alias = "colors")]
    pub colours: Colours,
    keys: HashMap<Sequence, Binding>,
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
pub enum PictureSetting {
    Auto,
    Sixel,
    Kitty,
    Iterm2,
    Blocks,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FoldPolicy {
    Ask,
    Save,
    Drop,
    /// Keep them with the cursor's place, until a save writes them.
    Remember,
}

/// What Enter does in a node's text, outside write mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EnterKey {
    Keep,
    Write,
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

impl Default for Config {
    fn default() -> Self {
        Self {
            version: Version,
            mouse: true,
            icons: IconSet::Auto,
            pane: Placement::Auto,
            pictures: PictureSetting::Auto,
            folds: FoldPolicy::Ask,
            enter: EnterKey::Keep,
            autosave: 0,
            escape_wait: 50,
            escape_wait_ssh: 150,
            preset: Preset::Default,
            colours: Colours::default(),
            keys: HashMap::new(),
        }
    }
}

impl Default for Colours {
    fn default() -> Self {
        Self {
            accent: CYAN,
            link: CYAN,
            r#match: YELLOW,
            warning: RED,
            added: GREEN,
            faint: Colour::Default,
            map: true,
        }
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
        if name == "default" {
            return Ok(Self::Default);
        }
        for (index, known) in (0..).zip(COLOUR_NAMES) {
            if name == known {
                return Ok(Self::Palette(index));
            }
            if name.strip_prefix("bright-") == Some(known) {
                return Ok(Self::Palette(index + 8));
            }
        }
        match Rgb::parse(&name) {
            Some(exact) if name.starts_with('#') => Ok(Self::Exact(exact)),
            _ => {
                let known = COLOUR_NAMES.join(", ");
                Err(format!("no colour is called {name:?}; use default, {known}, or #rrggbb"))
            }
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
            let offset = error.span().map_or(0, |span| span.start);
            let place = Position::of(text, text.floor_char_boundary(offset));
            let cause = format!("{place}: {}", error.message().trim());
            ConfigError { path: path.to_owned(), cause }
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
        Keymap::new(self.preset, &self.keys)
    }

    /// How long an Esc waits to see whether it is the first byte of another key.
    pub fn escape_wait(&self) -> Duration {
        Duration::from_millis(self.escape_wait.into())
    }

    pub fn escape_wait_over_ssh(&self) -> Duration {
        Duration::from_millis(self.escape_wait_ssh.max(self.escape_wait).into())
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
        assert_eq!(
            with_keys.keys.len(),
            commands::all().map(|command| command.keys.len()).sum::<usize>()
        );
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
