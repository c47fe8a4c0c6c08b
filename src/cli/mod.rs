//! The subcommands.

mod arguments;
mod change;
mod compare;
mod convert;
mod git;
mod grep;
mod meter;
mod read;

use crate::editor::{Config, Opening};
use crate::outline::{Document, NodeId, Refusal, address};
use crate::progress::Progress;
use crate::storage::{self, Fault, OpenFile};
use crate::text;
use crate::{platform, tui};
use anyhow::{Context, bail, ensure};
use arguments::{Arguments, Cat, Command, Passwords};
use clap::{CommandFactory, Parser};
use meter::metered;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    /// Damage, a difference or a conflict; for `grep`, nothing.
    Found = 1,
    Failed = 2,
}

type Outcome = anyhow::Result<Status>;

pub fn main() -> ExitCode {
    platform::survive_size_limit();
    let arguments = Arguments::parse();
    let status = match std::panic::catch_unwind(|| run(arguments)) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) if is_closed_pipe(&error) => Status::Fine,
        Ok(Err(error)) => complain(&error),
        Err(_) => Status::Failed,
    };
    ExitCode::from(status as u8)
}

fn run(arguments: Arguments) -> Outcome {
    let Some(command) = arguments.command else { return edit(arguments) };
    match command {
        Command::Cat(cat) => read::cat(&cat),
        Command::Set(set) => change::set(set),
        Command::Add(add) => change::add(add),
        Command::Rm(remove) => change::remove(&remove),
        Command::Grep(grep) => grep::grep(&grep),
        Command::Check(check) => read::check(&check),
        Command::Convert(convert) => convert::convert(&convert),
        Command::Diff(diff) => compare::diff(&diff),
        Command::Merge(merge) => compare::merge(&merge),
        Command::GitSetup => git::setup(),
        Command::Config { path: false } => {
            print(|out| out.write_all(Config::commented_defaults().as_bytes()))
        }
        Command::Config { path: true } => {
            let path = Config::path().context("there is no home folder")?;
            print(|out| writeln!(out, "{}", path.display()))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "foldmap", &mut script);
            print(|out| out.write_all(&script))
        }
        Command::Man => print(man_page),
    }
}

fn edit(Arguments { file, read_only, ascii, node, .. }: Arguments) -> Outcome {
    if !io::stdout().is_terminal() {
        let file = file.context("the editor needs a terminal; `foldmap cat FILE` prints a map")?;
        return read::cat(&Cat { file, node, ..Cat::default() });
    }
    let opening = file.map_or(Opening::Choice, |path| Opening::File { path, node });
    tui::run(opening, &tui::Options { is_read_only: read_only, is_ascii: ascii })
        .map(|()| Status::Fine)
}

/// One page, with a section for each subcommand.
fn man_page(out: &mut dyn Write) -> io::Result<()> {
    let mut program = Arguments::command().disable_help_subcommand(true);
    program.build();
    let page = clap_mangen::Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    for command in program.get_subcommands() {
        let (section, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
        section.render_synopsis_section(&mut text)?;
        section.render_description_section(&mut text)?;
        section.render_options_section(&mut text)?;
        writeln!(out, ".SH \"FOLDMAP {}\"", command.get_name().to_uppercase())?;
        out.write_all(String::from_utf8_lossy(&text).replace("\n.SH ", "\n.SS ").as_bytes())?;
    }
    page.render_extra_section(out)
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let stored = error.downcast_ref().and_then(|error: &storage::Error| {
        if let Fault::Io(error) = &error.fault { Some(error) } else { None }
    });
    stored
        .or(error.downcast_ref::<io::Error>())
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out).and_then(|()| out.flush())?;
    Ok(Status::Fine)
}

/// Writes to standard error. File names and texts may hold escape sequences, which stay text.
fn tell(message: &str) {
    let _ = writeln!(
        io::stderr(),
        "foldmap: {}",
        message.split("\n  ").map(text::harmless).collect::<Vec<_>>().join("\n  ")
    );
}

fn complain(error: &anyhow::Error) -> Status {
    tell(&format!("{error:#}"));
    Status::Failed
}

fn load(path: &Path) -> Result<(Document, OpenFile), storage::Error> {
    metered("reading", &[path], |progress| storage::load(path, progress))
}

/// Says if what follows is only what could be saved from a damaged file.
fn note_damage(path: &Path, file: &OpenFile) -> Status {
    file.damage
        .inspect(|damage| tell(&format!("{}: {damage}", path.display())))
        .map_or(Status::Fine, |_| Status::Found)
}

fn find(document: &Document, address: &str, path: &Path) -> anyhow::Result<NodeId> {
    address::resolve(document, address).with_context(|| path.display().to_string())
}

/// The text of a file or of standard input, in whatever encoding it has.
fn read_text(path: &Path) -> anyhow::Result<String> {
    Ok(text::decode(storage::read_limited(path, &Progress::default())?))
}

/// The passwords to try on locked branches.
struct Keyring(Vec<String>);

impl Keyring {
    fn read(passwords: &Passwords) -> anyhow::Result<Self> {
        let Some(path) = &passwords.password_file else { return Ok(Self(Vec::new())) };
        // Space at the ends of a line may be part of the password, or a slip.
        let text = read_text(path)?;
        let mut passwords: Vec<_> = text
            .lines()
            .flat_map(|line| [line, line.trim()])
            .filter(|line| !line.is_empty())
            .map(String::from)
            .collect();
        passwords.dedup();
        ensure!(!passwords.is_empty(), "{}: it holds no password", path.display());
        Ok(Self(passwords))
    }

    /// Unlocks all that it can, inner branches too. It is an error if that is none of several.
    fn unlock(&self, document: &mut Document, path: &Path) -> anyhow::Result<()> {
        let (mut next, mut opened, mut refusal) =
            (document.roots().next().filter(|_| !self.0.is_empty()), 0, None::<Refusal>);
        while let Some(node) = next {
            for password in &self.0 {
                if document.is_locked(node) {
                    document
                        .unlock(node, password)
                        .map_or_else(|why| refusal = Some(why), |()| opened += 1);
                }
            }
            next = document
                .first_child(node)
                .or_else(|| document.after_branch(node, NodeId::DOCUMENT));
        }
        match refusal.filter(|_| opened == 0) {
            Some(refusal) => bail!("{}: {refusal}", path.display()),
            None => Ok(()),
        }
    }
}
