//! `diff` and `merge`.

use super::arguments::{Diff, Merge, When};
use super::{Outcome, Status, git, load, note_damage, print, tell};
use crate::formats::Format;
use crate::outline::rich::{RichLine, Span};
use crate::outline::{Document, Report, diff, text};
use crate::storage::{self, At, Fault, Lock, OpenFile, Overwrite, State};
use anyhow::{bail, ensure};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

type Loaded = (Document, OpenFile);

/// Loads two files at once.
fn load_both(first: &Path, second: &Path) -> Result<[Loaded; 2], storage::Error> {
    std::thread::scope(|scope| {
        let other = scope.spawn(|| load(second));
        Ok([load(first)?, other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?])
    })
}

/// An empty file, such as git gives for one that is new, holds no nodes.
fn or_nothing((document, file): Loaded, format: Format) -> anyhow::Result<Document> {
    Ok(if file.is_blank { format.empty()? } else { document })
}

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
    let [old, new] = load_both(old_path, new_path)?;
    let damage = note_damage(old_path, &old.1).max(note_damage(new_path, &new.1));
    let (old_format, new_format) = (Format::of(&old.0), Format::of(&new.0));
    let (old, new) = (or_nothing(old, new_format)?, or_nothing(new, old_format)?);
    let differences =
        diff::diff(&old, &new, diff::Options { folds: arguments.folds, times: arguments.times });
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

pub fn merge(merge: &Merge) -> Outcome {
    match merge_maps(merge) {
        Err(error)
            if merge.git
                && error.downcast_ref().is_some_and(|error: &storage::Error| {
                    matches!(error.fault, Fault::Unknown(_))
                }) =>
        {
            git::merge_lines(&merge.base, &merge.ours, &merge.theirs)
        }
        outcome => outcome,
    }
}

fn merge_maps(merge: &Merge) -> Outcome {
    let output = merge.output.as_ref().unwrap_or(&merge.ours);
    let (lock, state) = (Lock::acquire(output)?, State::of_user().filter(|_| !merge.git));
    let ([base, theirs], (mut document, mut file)) =
        (load_both(&merge.base, &merge.theirs)?, load(&merge.ours)?);
    for (path, version) in
        [(&merge.base, &base.1), (&merge.ours, &file), (&merge.theirs, &theirs.1)]
    {
        version.check_editable().at(path)?;
        ensure!(
            !version.is_blank || base.1.is_blank,
            "{}: the file is empty, which is more likely a fault than a change",
            path.display()
        );
    }
    let (flavour, mut conflicts) = (file.flavour(), 0);
    if file.has_same_bytes(&base.1) && (file.is_blank || theirs.1.flavour() == flavour) {
        (document, file) = (theirs.0, file.repacked_like(&theirs.1));
    } else if !theirs.1.has_same_bytes(&base.1) && !theirs.1.has_same_bytes(&file) {
        let like_ours = |(version, source): Loaded, path: &Path| {
            ensure!(
                source.is_blank || source.flavour().format() == flavour.format(),
                "{}: not in the format of {}; convert it first",
                path.display(),
                merge.ours.display()
            );
            let repackaged = (!source.is_blank).then(|| {
                storage::repackage(&version, &source, flavour, false, &mut Report::default())
                    .at(path)
            });
            or_nothing(
                (repackaged.transpose()?.flatten().unwrap_or(version), source),
                flavour.format(),
            )
        };
        let (base, theirs) = (like_ours(base, &merge.base)?, like_ours(theirs, &merge.theirs)?);
        conflicts = document.merge(&base, &theirs, None).at(&merge.ours)?.conflicts;
    }
    match file.is_same_file(output) {
        true => file.save(&document, None, Overwrite::IfUnchanged, &lock, state.as_ref())?,
        false => file.moved_to(output, file.flavour()).save(
            &document,
            None,
            Overwrite::Always,
            &lock,
            state.as_ref(),
        )?,
    }
    if conflicts == 0 {
        return Ok(Status::Fine);
    }
    tell(&format!(
        "{}: both versions are kept, beside nodes that start with CONFLICT; in the editor, ! goes to each",
        text::count(conflicts, "conflict")
    ));
    Ok(Status::Found)
}
