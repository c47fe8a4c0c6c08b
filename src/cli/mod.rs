//! The subcommands.

mod arguments;
mod change;
mod compare;
mod convert;
mod driver;
mod generated;
mod git;
mod grep;
mod input;
mod meter;
mod output;
mod passwords;
mod read;

use crate::editor::Opening;
use crate::{platform, tui};
use anyhow::{Context, Result};
use arguments::{Arguments, CatArguments, CliCommand};
use clap::Parser;
use output::{Status, is_closed_pipe, print_error};
use std::io::{self, IsTerminal};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    platform::survive_size_limit();
    let arguments = Arguments::parse();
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
        CliCommand::Diff(arguments) => compare::diff(&arguments),
        CliCommand::Merge(arguments) => compare::merge(&arguments),
        CliCommand::GitSetup => git::setup(),
        CliCommand::Config { path: false } => generated::default_config(),
        CliCommand::Config { path: true } => generated::config_path(),
        CliCommand::Completions { shell } => generated::completions(shell),
        CliCommand::Man => generated::man_page(),
    }
}

/// With no terminal to draw on, the file is printed instead.
fn edit(Arguments { file, read_only, ascii, node, .. }: Arguments) -> Result<Status> {
    if !io::stdout().is_terminal() {
        let file = file.context("the editor needs a terminal; `foldmap cat FILE` prints a map")?;
        return read::cat(&CatArguments { file, node, ..CatArguments::default() });
    }
    let opening = file.map_or(Opening::Choice, |path| Opening::File { path, node });
    tui::run(opening, &tui::Options { is_read_only: read_only, is_ascii: ascii })?;
    Ok(Status::Success)
}
