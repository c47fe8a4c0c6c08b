//! The command table, which feeds the keymap, the help, the palette and the manual's key reference.

mod arrange;
mod changes;
mod clipboard;
mod edit;
mod encrypt;
mod fields;
mod file;
mod find;
mod fold;
mod format;
mod links;
mod motion;
mod package;
mod replace;
mod screen;

pub use clipboard::paste_outline;

use super::{Editor, Outcome};

pub struct Command {
    /// Config files name it, so it never changes.
    pub name: &'static str,
    pub keys: &'static [&'static str],
    pub description: &'static str,
    pub(super) run: fn(&mut Editor) -> Outcome,
}

const fn command(
    name: &'static str,
    keys: &'static [&'static str],
    description: &'static str,
    run: fn(&mut Editor) -> Outcome,
) -> Command {
    Command { name, keys, description, run }
}

pub const TOPICS: [(&str, &[&[Command]]); 12] = [
    ("Move", &[motion::COMMANDS]),
    ("Fold", &[fold::COMMANDS]),
    ("Edit", &[edit::COMMANDS, fields::COMMANDS]),
    ("Add and arrange", &[arrange::COMMANDS, clipboard::COMMANDS]),
    ("Find", &[find::COMMANDS, replace::COMMANDS]),
    ("Links", &[links::COMMANDS]),
    ("View", &[screen::COMMANDS]),
    ("File", &[file::COMMANDS]),
    ("Changes and conflicts", &[changes::COMMANDS]),
    ("Format", &[format::COMMANDS]),
    ("Encryption", &[encrypt::COMMANDS]),
    ("Packages", &[package::COMMANDS]),
];

/// The keys of dialogs, which are fixed: for each, the keys and what they do.
pub const DIALOG_KEYS: [(&str, &[(&str, &str)]); 3] = [
    (
        "While typing",
        &[
            ("Esc", "Keep what was typed, as one undo step"),
            ("Enter", "Keep it; in a note or details, break the line"),
            ("Ctrl-C", "Discard it"),
            ("Ctrl-S", "Keep it and save"),
            ("Ctrl-J Alt-Enter", "Break the line"),
            ("Tab", "Complete a name, value, tag or path"),
            ("Ctrl-A Ctrl-E", "Go to the start or end of the line"),
            ("Ctrl-Left Ctrl-Right", "Go by words"),
            ("Ctrl-W", "Delete the word before the cursor"),
            ("Ctrl-U Ctrl-K", "Delete to the start or end of the line"),
            ("Ctrl-Y", "Put back what was deleted"),
            ("Ctrl-_ Ctrl-R", "Undo or redo typing; in a search, Ctrl-R switches regex on and off"),
        ],
    ),
    (
        "In the attribute table",
        &[
            ("o", "Add a row: name, Enter, value, Enter"),
            ("e Enter", "Edit the value"),
            ("r", "Rename"),
            ("d", "Delete the row"),
            ("J K", "Move the row down or up"),
            ("Esc", "Close"),
        ],
    ),
    (
        "In a list",
        &[("Up Down Tab", "Move; typing filters the list"), ("Enter", "Choose"), ("Esc", "Close")],
    ),
];

pub fn all() -> impl Iterator<Item = &'static Command> {
    TOPICS.iter().flat_map(|(_, lists)| lists.iter().copied().flatten())
}

pub fn find(name: &str) -> Option<&'static Command> {
    all().find(|command| command.name == name)
}
