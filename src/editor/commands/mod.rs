//! The command table, which feeds the keymap, the help, the palette and the manual's key reference.

mod arrange;
mod backlinks;
mod carry;
mod changes;
mod clipboard;
mod command;
mod edit;
mod encrypt;
mod fields;
mod file;
mod find;
mod fold;
mod format;
mod links;
mod marks;
mod motion;
mod package;
mod reminders;
mod replace;
mod screen;
mod sort;
mod undo;

pub use command::{Command, Counting};

/// A heading of the help.
pub struct Topic {
    pub title: &'static str,
    lists: &'static [&'static [Command]],
}

pub const TOPICS: &[Topic] = &[
    Topic { title: "Move", lists: &[motion::COMMANDS] },
    Topic { title: "Fold", lists: &[fold::COMMANDS] },
    Topic { title: "Edit", lists: &[edit::COMMANDS, fields::COMMANDS, reminders::COMMANDS] },
    Topic {
        title: "Add and arrange",
        lists: &[
            arrange::COMMANDS,
            sort::COMMANDS,
            carry::COMMANDS,
            marks::COMMANDS,
            clipboard::COMMANDS,
        ],
    },
    Topic { title: "Undo and repeat", lists: &[undo::COMMANDS] },
    Topic { title: "Find", lists: &[find::COMMANDS, replace::COMMANDS] },
    Topic { title: "Links", lists: &[links::COMMANDS, backlinks::COMMANDS] },
    Topic { title: "View", lists: &[screen::COMMANDS] },
    Topic { title: "File", lists: &[file::COMMANDS] },
    Topic { title: "Changes and conflicts", lists: &[changes::COMMANDS] },
    Topic { title: "Format", lists: &[format::COMMANDS] },
    Topic { title: "Encryption", lists: &[encrypt::COMMANDS] },
    Topic { title: "Packages", lists: &[package::COMMANDS] },
];

impl Topic {
    pub fn commands(&self) -> impl Iterator<Item = &'static Command> + use<> {
        self.lists.iter().copied().flatten()
    }
}

pub fn all() -> impl Iterator<Item = &'static Command> {
    TOPICS.iter().flat_map(Topic::commands)
}

pub fn find(name: &str) -> Option<&'static Command> {
    all().find(|command| command.name == name)
}
