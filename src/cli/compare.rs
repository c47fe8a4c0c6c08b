//! `diff` and `merge`.

use super::arguments::{Diff, Merge, When};
use super::{Outcome, Status, git, metered, note_damage, print, tell};
use crate::formats::Format;
use crate::outline::diff;
use crate::storage::{self, Fault, State, load_both, or_nothing};
use crate::text;
use crate::text::rich::{RichLine, Span};
use anyhow::bail;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub fn diff(arguments: &Diff) -> Outcome {
    let Diff { old, new, from_git, .. } = arguments;
    match &from_git[..] {
        [] => compare(old, new, arguments),
        // Git passes the path, and then file, hash and mode of each side. It stops at any status but 0.
        [_, _, newer, _, _, ..] => {
            print(|out| {
                writeln!(out, "diff --foldmap {}", text::harmless(&old.to_string_lossy()))
            })?;
            match compare(new, newer, arguments) {
                Err(error) if error.is::<storage::Error>() => git::diff_lines(new, newer),
                compared => compared.map(|_| Status::Fine),
            }
        }
        _ => bail!("diff takes two files"),
    }
}

fn compare(old_path: &Path, new_path: &Path, arguments: &Diff) -> Outcome {
    let [old, new] = metered("reading", &[old_path, new_path], |_| load_both(old_path, new_path))?;
    let damage = note_damage(old_path, &old.1).max(note_damage(new_path, &new.1));
    let (old_format, new_format) = (Format::of(&old.0), Format::of(&new.0));
    let (old, new) = (or_nothing(old, new_format)?, or_nothing(new, old_format)?);
    let options = diff::Options { folds: arguments.folds, times: arguments.times };
    let differences = metered("comparing", &[], |_| diff::diff(&old, &new, options));
    let is_shown = io::stdout().is_terminal() || std::env::var_os("GIT_PAGER_IN_USE").is_some();
    let allows_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let has_colour = arguments.colour == When::Always
        || (arguments.colour == When::Auto && is_shown && allows_colour);
    print(|out| match arguments.json {
        true => writeln!(
            out,
            "{{\"changes\":{}}}",
            text::harmless_json(serde_json::to_string(&differences)?)
        ),
        false => diff::lines(&differences).try_for_each(|line| write_line(out, &line, has_colour)),
    })?;
    Ok(if differences.is_empty() { damage } else { Status::Found })
}

fn write_line(out: &mut dyn Write, line: &RichLine, has_colour: bool) -> io::Result<()> {
    for Span { text, style } in &line.spans {
        let code = match style.colour {
            Some(diff::REMOVED) => "31",
            Some(diff::ADDED) => "32",
            _ if style.bold => "1",
            _ => "",
        };
        match has_colour && !code.is_empty() {
            true => write!(out, "\x1b[{code}m{}\x1b[m", text::harmless(text))?,
            false => write!(out, "{}", text::harmless(text))?,
        }
    }
    writeln!(out)
}

pub fn merge(Merge { base, ours, theirs, output, git }: &Merge) -> Outcome {
    let state = State::of_user().filter(|_| !git);
    let output = output.as_ref().unwrap_or(ours);
    let merged = metered("merging", &[base, ours, theirs, output], |_| {
        storage::merge_files([base, ours, theirs], output, state.as_ref())
    });
    match merged {
        Ok(0) => Ok(Status::Fine),
        Ok(conflicts) => {
            tell(&format!(
                "{}: both versions are kept, beside nodes that start with CONFLICT; in the editor, ! goes to each",
                text::count(conflicts, "conflict")
            ));
            Ok(Status::Found)
        }
        Err(storage::Error { fault: Fault::Unknown(_), .. }) if *git => {
            git::merge_lines(base, ours, theirs)
        }
        Err(error) => Err(error.into()),
    }
}
