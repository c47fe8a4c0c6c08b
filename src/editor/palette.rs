//! The palette: running a command by its name, an alias, or words of its description.

use super::commands::{self, Command};
use super::dialogs::{Choice, Choices, Picked, Picker, PromptKind};
use super::{Editor, Outcome};
use anyhow::Context;

/// How typed text matches a command, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum CommandMatch {
    Name,
    Alias,
    /// As in `e plans.mm`.
    AliasWithPath,
    StartOfName,
    WordsOfName,
    WordsOfAlias,
    /// As in `open plans.mm`. It comes late, since `open ver` means `open version`.
    NameWithPath,
    WordsOfDescription,
    /// As `srt` in "sort children". Enter does not take this on trust.
    LettersOfName,
}

struct Found {
    /// An index into the palette's rows.
    row: usize,
    kind: CommandMatch,
    alias: Option<&'static str>,
    path: Option<String>,
}

struct PaletteRow {
    command: &'static Command,
    keys: String,
}

struct Palette {
    rows: Vec<PaletteRow>,
    found: Vec<Found>,
}

/// Whether each typed word starts a word of `text`.
fn starts_words(typed: &str, text: &str) -> bool {
    let text = text.to_lowercase();
    let words = || text.split(|c: char| !c.is_alphanumeric() && c != '!');
    typed.split(' ').all(|start| words().any(|word| word.starts_with(start)))
}

/// Whether the typed letters come in `name` in order, from the start of one of its words.
fn has_letters(typed: &str, name: &str) -> bool {
    let starts_word = |&at: &usize| at == 0 || name[..at].ends_with(' ');
    let first = typed.chars().next().unwrap_or_default();
    let Some(start) = name.match_indices(first).map(|(at, _)| at).find(starts_word) else {
        return false;
    };
    let mut letters = name[start..].chars();
    typed.chars().filter(|&c| c != ' ').all(|wanted| letters.any(|letter| letter == wanted))
}

/// What follows `name` and a space.
fn path_after(typed: &str, name: &str) -> Option<String> {
    let (start, rest) = typed.trim().split_at_checked(name.len())?;
    let is_call = start.replace('_', " ").eq_ignore_ascii_case(name) && rest.starts_with(' ');
    is_call.then(|| rest.trim().to_owned())
}

fn find(row: usize, command: &Command, typed: &str) -> Option<Found> {
    let words = typed.to_lowercase().replace('_', " ");
    let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
    let name = command.title();
    let aliases = || command.aliases.iter().copied();
    let path_after = |name: &str| command.run_with_path.and_then(|_| path_after(typed, name));
    let found = |kind| Some(Found { row, kind, alias: None, path: None });

    if words.is_empty() || words == name {
        found(CommandMatch::Name)
    } else if let Some(alias) = aliases().find(|&alias| alias == words) {
        Some(Found { row, kind: CommandMatch::Alias, alias: Some(alias), path: None })
    } else if let Some(path) = aliases().find_map(path_after) {
        Some(Found { row, kind: CommandMatch::AliasWithPath, alias: None, path: Some(path) })
    } else if name.starts_with(&words) {
        found(CommandMatch::StartOfName)
    } else if starts_words(&words, &name) {
        found(CommandMatch::WordsOfName)
    } else if let Some(alias) = aliases().find(|alias| starts_words(&words, alias)) {
        Some(Found { row, kind: CommandMatch::WordsOfAlias, alias: Some(alias), path: None })
    } else if let Some(path) = path_after(&name) {
        Some(Found { row, kind: CommandMatch::NameWithPath, alias: None, path: Some(path) })
    } else if starts_words(&words, &format!("{name} {}", command.description)) {
        found(CommandMatch::WordsOfDescription)
    } else if has_letters(&words, &name) {
        found(CommandMatch::LettersOfName)
    } else {
        None
    }
}

impl Choices for Palette {
    fn search(&mut self, typed: &str) {
        let rows = self.rows.iter().enumerate();
        self.found = rows.filter_map(|(index, row)| find(index, row.command, typed)).collect();
        if !typed.trim().is_empty() {
            // With two that take a path, `save as x` is not `save` with the path "as x".
            self.found.sort_by_key(|found| {
                let rest = found.path.as_ref().map(String::len);
                (found.kind, rest, self.rows[found.row].command.name.len())
            });
        }
    }

    fn loaded(&self) -> usize {
        self.rows.len()
    }

    fn matches(&self) -> usize {
        self.found.len()
    }

    fn choice(&self, rank: usize, _: &str) -> Option<Choice> {
        let found = self.found.get(rank)?;
        let PaletteRow { command, keys } = &self.rows[found.row];
        let detail = match (&found.path, found.alias) {
            (Some(path), _) => format!("the file {path}"),
            (None, Some(alias)) => format!("({alias}) {}", command.description),
            (None, None) => command.description.into(),
        };
        Some(Choice::new(command.title(), detail).with_aside(keys))
    }

    fn choose(self: Box<Self>, editor: &mut Editor, rank: usize, picked: Picked) -> Outcome {
        let found = self.found.get(rank).context("nothing is chosen")?;
        let command = self.rows[found.row].command;
        let name = command.title();
        if found.kind == CommandMatch::LettersOfName && picked == Picked::AsBestMatch {
            editor.show_palette(&name)?;
            return editor.say(format!("no command has that name; Enter runs {name}"));
        }
        if let (Some(path), Some(run)) = (&found.path, command.run_with_path) {
            editor.prompt_history.add(PromptKind::Command, &format!("{name} {path}"));
            return run(editor, path);
        }
        editor.prompt_history.add(PromptKind::Command, &name);
        editor.run_command(command, None)
    }
}

impl Editor {
    pub(super) fn open_palette(&mut self) -> Outcome {
        self.streak.carry_over();
        self.show_palette("")
    }

    fn show_palette(&mut self, typed: &str) -> Outcome {
        let row = |command: &'static Command| PaletteRow {
            command,
            keys: self.keymap.spell(command.name),
        };
        let palette = Palette { rows: commands::all().map(row).collect(), found: Vec::new() };
        self.open_dialog(Picker::of("Command", palette, typed).recalling(PromptKind::Command))
    }
}
