//! The subcommands.

mod arguments;
mod change;
mod convert;
mod diff;
mod driver;
mod generated;
mod git;
mod grep;
mod input;
mod man;
mod merge;
mod meter;
mod output;
mod passwords;
mod read;
mod suggest;

use crate::editor::Opening;
use crate::{platform, tui};
use anyhow::{Context, Result};
use arguments::{Arguments, CatArguments, CliCommand};
use clap::Parser;
use output::{Status, is_closed_pipe, print_error, print_message};
use std::io::{self, IsTerminal};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    platform::survive_size_limit();
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return refuse(&error),
    };
    let status = match std::panic::catch_unwind(|| run(arguments)) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) if is_closed_pipe(&error) => Status::Success,
        Ok(Err(error)) => {
            print_error(&error);
            Status::Failed
        }
        // The panic hook has already printed its message.
        Err(_) => Status::Failed,
    };
    ExitCode::from(status as u8)
}

/// For arguments that cannot be parsed, or that ask for help.
fn refuse(error: &clap::Error) -> ExitCode {
    let first_word = std::env::args_os().nth(1).unwrap_or_default();
    match suggest::subcommand_for(first_word.as_ref()) {
        Some(suggestion) if error.use_stderr() => print_message(&suggestion),
        _ => error.exit(),
    }
    ExitCode::from(Status::Failed as u8)
}

fn run(arguments: Arguments) -> Result<Status> {
    let Some(command) = arguments.command else { return edit(arguments) };
    match command {
        CliCommand::Cat(arguments) => read::cat(&arguments),
        CliCommand::Set(arguments) => change::set(arguments),
        CliCommand::Add(arguments) => change::add(arguments),
        CliCommand::Rm(arguments) => change::remove(&arguments),
        CliCommand::Grep(arguments) => grep::grep(&arguments),
        CliCommand::Check(arguments) => read::check(&arguments),
        CliCommand::Convert(arguments) => convert::convert(&arguments),
        CliCommand::Diff(arguments) => diff::diff(&arguments),
        CliCommand::Merge(arguments) => merge::merge(&arguments),
        CliCommand::GitSetup => git::setup(),
        CliCommand::Config { path: false } => generated::default_config(),
        CliCommand::Config { path: true } => generated::config_path(),
        CliCommand::Completions { shell } => generated::completions(shell),
        CliCommand::Man => man::man_page(),
    }
}

/// With no terminal to draw on, the file is printed instead.
fn edit(Arguments { file, read_only, ascii, node, .. }: Arguments) -> Result<Status> {
    // One word alone may well be the name of a new document, so this only warns.
    if let Some(suggestion) = file.as_deref().and_then(suggest::subcommand_for) {
        print_message(&suggestion);
    }
    if !io::stdout().is_terminal() {
        let file = file.context("the editor needs a terminal; `foldmap cat FILE` prints a map")?;
        return read::cat(&CatArguments { file, node, ..CatArguments::default() });
    }
    let opening = file.map_or(Opening::Choice, |path| Opening::File { path, node });
    tui::run(opening, &tui::Options { is_read_only: read_only, is_ascii: ascii })?;
    Ok(Status::Success)
}
