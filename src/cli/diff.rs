//! `diff`, by itself or as git's driver.

use super::arguments::{ColourChoice, DiffArguments};
use super::driver::{self, Colouring, DiffRequest};
use super::meter::metered;
use super::output::{Status, print, warn_of_damage};
use crate::formats::Format;
use crate::outline::diff;
use crate::progress::Stage;
use crate::text::rich::{RichLine, Span};
use crate::{platform, storage, text};
use anyhow::{Result, bail};
use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub fn diff(arguments: &DiffArguments) -> Result<Status> {
    let DiffArguments { old, new, from_git, .. } = arguments;
    match new {
        Some(new) if from_git.is_empty() => compare(old, new, None, arguments),
        Some(new) if let Some(request) = DiffRequest::parse(old, new, from_git) => {
            compare(request.old.file, request.new.file, Some(&request), arguments)?;
            // Git stops at any status but 0, so a difference counts as success.
            Ok(Status::Success)
        }
        None if driver::is_diff_driver() => {
            let name = old.to_string_lossy();
            print(|out| writeln!(out, "* Unmerged path {}", text::escape_controls(&name)))?;
            Ok(Status::Success)
        }
        _ => bail!("diff takes two files"),
    }
}

fn compare(
    old: &Path,
    new: &Path,
    for_git: Option<&DiffRequest>,
    arguments: &DiffArguments,
) -> Result<Status> {
    let loaded = metered(Stage::Reading, &[old, new], |_| storage::load_both(old, new));
    let [mut old, mut new] = match (loaded, for_git) {
        (Err(_), Some(request)) => return request.diff_lines(colour(arguments.colour)),
        (loaded, _) => loaded?,
    };
    if let Some(request) = for_git {
        old.path = request.old.name;
        new.path = request.new.name;
        print(|out| request.write_heading(out))?;
    }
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
        let write_line = match colour(arguments.colour) {
            Colouring::On => write_coloured,
            Colouring::Off => write_plain,
        };
        print(|out| diff::lines(&differences).try_for_each(|line| write_line(out, &line)))?;
    }
    Ok(if differences.is_empty() { damage } else { Status::Noteworthy })
}

fn colour(choice: ColourChoice) -> Colouring {
    let is_terminal = io::stdout().is_terminal() && platform::has_escape_sequences();
    let is_shown = is_terminal || env::var_os("GIT_PAGER_IN_USE").is_some();
    let is_welcome = env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    match choice {
        ColourChoice::Always => Colouring::On,
        ColourChoice::Auto if is_shown && is_welcome => Colouring::On,
        ColourChoice::Auto | ColourChoice::Never => Colouring::Off,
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
