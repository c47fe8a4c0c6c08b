//! `cat` and `check`.

use super::arguments::{CatArguments, CheckArguments};
use super::input::{find_branch, load, load_quietly};
use super::meter::metered;
use super::output::{Status, is_closed_pipe, print, print_error, warn_of_damage};
use super::passwords::Passwords;
use crate::formats::export::{Export, Selection};
use crate::outline::{Position, check};
use crate::progress::Stage;
use crate::text;
use anyhow::Result;
use std::io::{self, Write};
use std::path::Path;

pub fn cat(arguments: &CatArguments) -> Result<Status> {
    let path = &arguments.file;
    let (mut document, file) = load(path)?;
    Passwords::read(&arguments.passwords)?.unlock(&mut document, path)?;
    let top = find_branch(&document, arguments.node.as_deref(), path)?;
    let selection = Selection {
        depth: arguments.depth.unwrap_or(usize::MAX),
        with_notes: arguments.notes,
        format: file.format_key(&document),
        ..Selection::of(&document, top)
    };
    let export = if arguments.json { Export::JSON } else { Export::LISTING };
    print(|out| export.write(&selection, out))?;
    Ok(warn_of_damage(path, &file))
}

pub fn check(arguments: &CheckArguments) -> Result<Status> {
    let on_warning = if arguments.strict { Status::Noteworthy } else { Status::Success };
    let mut worst = Status::Success;
    for path in &arguments.files {
        match check_file(path, on_warning) {
            Ok(status) => worst = worst.max(status),
            Err(error) if is_closed_pipe(&error) => return Err(error),
            Err(error) => {
                print_error(&error);
                worst = Status::Failed;
            }
        }
    }
    Ok(worst)
}

fn check_file(path: &Path, on_warning: Status) -> Result<Status> {
    let (document, file) = load_quietly(path)?;
    // A repaired or imported document gets no warnings: its lines are not those of the file.
    if let Some(damage) = file.damage {
        let message = format!("damaged: {}", damage.cause);
        print(|out| write_finding(out, path, damage.position, &message))?;
        return Ok(Status::Noteworthy);
    }
    if file.import.is_some() || file.is_blank {
        return Ok(Status::Success);
    }
    let warnings = metered(Stage::Checking, &[], |_| check::find_warnings(&document));
    print(|out| {
        for warning in &warnings {
            write_finding(out, path, warning.position, &format!("warning: {}", warning.oddity))?;
        }
        Ok(())
    })?;
    Ok(if warnings.is_empty() { Status::Success } else { on_warning })
}

fn write_finding(out: &mut dyn Write, path: &Path, at: Position, message: &str) -> io::Result<()> {
    let line = format!("{}:{}:{}: {message}", path.display(), at.line, at.column);
    writeln!(out, "{}", text::escape_controls(&line))
}
