//! One row of the command table.

use crate::editor::{Editor, Outcome};

pub type RunCommand = fn(&mut Editor) -> Outcome;
pub type RunWithPath = fn(&mut Editor, &str) -> Outcome;

/// What a count before a command means, as in `5j`.
#[derive(Clone, Copy)]
pub enum Counting {
    Ignored,
    Repeats,
    RepeatsAsOneStep,
    /// It acts on that many siblings, from the cursor on.
    Siblings,
    /// It goes to the row with that number.
    Row,
}

pub struct Command {
    /// Config files name it, so it never changes.
    pub name: &'static str,
    pub keys: &'static [&'static str],
    pub description: &'static str,
    /// Other names for the palette: Vim's, Freeplane's, and the words that people try first.
    pub aliases: &'static [&'static str],
    pub counting: Counting,
    /// Whether the user goes on to type text, which must not run as commands if this one fails.
    pub opens_field: bool,
    pub works_in_dialogs: bool,
    pub run: RunCommand,
    /// For a path typed after its name in the palette.
    pub run_with_path: Option<RunWithPath>,
}

pub const fn command(
    name: &'static str,
    keys: &'static [&'static str],
    description: &'static str,
    run: RunCommand,
) -> Command {
    Command {
        name,
        keys,
        description,
        aliases: &[],
        counting: Counting::Ignored,
        opens_field: false,
        works_in_dialogs: false,
        run,
        run_with_path: None,
    }
}

impl Command {
    pub const fn also(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn counting(self, counting: Counting) -> Self {
        Self { counting, ..self }
    }

    pub const fn opening_field(self) -> Self {
        Self { opens_field: true, ..self }
    }

    pub const fn working_in_dialogs(self) -> Self {
        Self { works_in_dialogs: true, ..self }
    }

    pub const fn or_with_path(self, run: RunWithPath) -> Self {
        Self { run_with_path: Some(run), ..self }
    }

    /// The name as the palette shows it.
    pub fn title(&self) -> String {
        self.name.replace('_', " ")
    }
}
