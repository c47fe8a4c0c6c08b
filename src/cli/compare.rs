//! `diff` and `merge`.

use super::arguments::{ColourChoice, DiffArguments, MergeArguments};
use super::git;
use super::meter::metered;
use super::output::{Status, print, print_message, warn_of_damage};
use crate::formats::Format;
use crate::outline::diff;
use crate::progress::Stage;
use crate::storage::{self, Fault, State};
use crate::text;
use crate::text::rich::{RichLine, Span};
use anyhow::{Result, bail};
use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub fn diff(arguments: &DiffArguments) -> Result<Status> {
    match &arguments.from_git[..] {
        [] => compare(&arguments.old, &arguments.new, arguments),
        // Git passes the path, and then the file, hash and mode of each side.
        [_old_hash, _old_mode, new_file, _new_hash, _new_mode, ..] => {
            diff_for_git(&arguments.old, &arguments.new, new_file, arguments)
        }
        _ => bail!("diff takes two files"),
    }
}

/// Git stops at any status but 0, so a difference counts as success.
fn diff_for_git(name: &Path, old: &Path, new: &Path, arguments: &DiffArguments) -> Result<Status> {
    print(|out| {
        writeln!(out, "diff --foldmap {}", text::escape_controls(&name.to_string_lossy()))
    })?;
    match compare(old, new, arguments) {
        Ok(_) => Ok(Status::Success),
        Err(error) if error.is::<storage::Error>() => git::diff_lines(old, new),
        Err(error) => Err(error),
    }
}

fn compare(old: &Path, new: &Path, arguments: &DiffArguments) -> Result<Status> {
    let [old, new] = metered(Stage::Reading, &[old, new], |_| storage::load_both(old, new))?;
    let damage = warn_of_damage(old.path, &old.file).max(warn_of_damage(new.path, &new.file));
    let old_format = Format::of(&old.document);
    let new_format = Format::of(&new.document);
    let old = old.document_or_empty(new_format)?;
    let new = new.document_or_empty(old_format)?;
    let options = diff::Options { folds: arguments.folds, times: arguments.times };
    let differences = metered(Stage::Comparing, &[], |_| diff::diff(&old, &new, options));
    if arguments.json {
        let json = text::escape_json_controls(serde_json::to_string(&differences)?);
        print(|out| writeln!(out, "{{\"changes\":{json}}}"))?;
    } else {
        let write_line = if wants_colour(arguments.colour) { write_coloured } else { write_plain };
        print(|out| diff::lines(&differences).try_for_each(|line| write_line(out, &line)))?;
    }
    Ok(if differences.is_empty() { damage } else { Status::Noteworthy })
}

fn wants_colour(choice: ColourChoice) -> bool {
    match choice {
        ColourChoice::Always => true,
        ColourChoice::Never => false,
        ColourChoice::Auto => {
            let is_shown = io::stdout().is_terminal() || env::var_os("GIT_PAGER_IN_USE").is_some();
            is_shown && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        }
    }
}

fn write_plain(out: &mut dyn Write, line: &RichLine) -> io::Result<()> {
    for span in &line.spans {
        write!(out, "{}", text::escape_controls(&span.text))?;
    }
    writeln!(out)
}

fn write_coloured(out: &mut dyn Write, line: &RichLine) -> io::Result<()> {
    const RED: &str = "\x1b[31m";
    const GREEN: &str = "\x1b[32m";
    const BOLD: &str = "\x1b[1m";
    const RESET: &str = "\x1b[m";
    for Span { text, style } in &line.spans {
        let text = text::escape_controls(text);
        match style.colour {
            Some(diff::REMOVED) => write!(out, "{RED}{text}{RESET}")?,
            Some(diff::ADDED) => write!(out, "{GREEN}{text}{RESET}")?,
            _ if style.bold => write!(out, "{BOLD}{text}{RESET}")?,
            _ => write!(out, "{text}")?,
        }
    }
    writeln!(out)
}

pub fn merge(arguments: &MergeArguments) -> Result<Status> {
    let MergeArguments { base, ours, theirs, output, git: is_git_driver } = arguments;
    // Git gives its driver temporary copies, of which no versions are worth keeping.
    let state = if *is_git_driver { None } else { State::of_user() };
    let output = output.as_ref().unwrap_or(ours);
    let merged = metered(Stage::Merging, &[base, ours, theirs, output], |_| {
        storage::merge_files([base, ours, theirs], output, state.as_ref())
    });
    match merged {
        Ok(0) => Ok(Status::Success),
        Ok(conflicts) => {
            print_message(&format!(
                "{}: both versions are kept, and a node that starts with CONFLICT marks each \
                 place; in the editor, press ! to go to the next one",
                text::count(conflicts, "conflict")
            ));
            Ok(Status::Noteworthy)
        }
        Err(storage::Error { fault: Fault::Unknown(_), .. }) if *is_git_driver => {
            git::merge_lines(base, ours, theirs)
        }
        Err(error) => Err(error.into()),
    }
}
