//! `git-setup`: makes foldmap git's diff and merge driver for maps.

use super::driver::NO_GIT;
use super::output::{Status, print};
use crate::formats::{Container, FileKind};
use crate::platform;
use crate::storage;
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const MERGE_ARGUMENTS: &str = "merge --git %O %A %B --name=%P";
const ATTRIBUTES: &str = "diff=foldmap merge=foldmap";

pub fn setup() -> Result<Status> {
    let top = git(&["rev-parse", "--show-toplevel"])?;
    let top = top.context("this is not inside a git repository")?;
    let mut changes = configure_drivers()?;
    changes.extend(add_attributes(&Path::new(&top).join(".gitattributes"))?);
    print(|out| {
        if changes.is_empty() {
            return writeln!(out, "nothing changed: git already uses foldmap here");
        }
        writeln!(out, "{}", changes.join("\n"))?;
        writeln!(out, "Commit .gitattributes. Each clone needs `foldmap git-setup` once.")
    })?;
    Ok(Status::Success)
}

/// Returns a line for each setting that it changed.
fn configure_drivers() -> Result<Vec<String>> {
    let program = own_command()?;
    let settings = [
        ("diff.foldmap.command", format!("{program} diff --")),
        ("merge.foldmap.name", "merge mind maps by node".into()),
        ("merge.foldmap.driver", format!("{} {MERGE_ARGUMENTS}", program.replace('%', "%%"))),
    ];
    let mut changes = Vec::new();
    for (key, value) in settings {
        if git(&["config", "--local", "--get", key])?.as_ref() != Some(&value) {
            ensure!(git(&["config", "--local", key, &value])?.is_some(), "git could not set {key}");
            changes.push(format!("set in .git/config: {key} = {value}"));
        }
    }
    Ok(changes)
}

/// Returns a line for each pattern that it added.
fn add_attributes(path: &Path) -> Result<Vec<String>> {
    let mut bytes = Vec::new();
    if path.exists() {
        bytes = fs::read(path).with_context(|| path.display().to_string())?;
    }
    let present = String::from_utf8_lossy(&bytes).into_owned();
    let mut changes = Vec::new();
    for pattern in patterns() {
        let line = format!("{pattern} {ATTRIBUTES}");
        if present.lines().any(|old| old.trim() == line) {
            continue;
        }
        if !bytes.is_empty() && !bytes.ends_with(b"\n") {
            bytes.push(b'\n');
        }
        bytes.extend(format!("{line}\n").bytes());
        changes.push(format!("added to .gitattributes: {line}"));
    }
    if !changes.is_empty() {
        storage::write_file(path, &bytes)?;
    }
    Ok(changes)
}

/// A pattern for each extension of an editable format, the simplest first.
fn patterns() -> Vec<String> {
    let mut patterns = Vec::new();
    for kind in FileKind::all() {
        for extension in kind.extensions() {
            patterns.push(match (kind.container(), kind.parts_layout()) {
                (Container::FolderOfParts, Some(layout)) => {
                    format!("**/*.{extension}/{}", layout.content_entry())
                }
                _ => format!("*.{extension}"),
            });
        }
    }
    patterns.sort_by_key(|pattern| pattern.matches('.').count());
    patterns
}

/// What git prints, or `None` if it fails.
fn git(arguments: &[&str]) -> Result<Option<String>> {
    let output = Command::new("git").args(arguments).output().context(NO_GIT)?;
    if !output.status.success() {
        return Ok(None);
    }
    Ok(Some(String::from_utf8_lossy(&output.stdout).trim_end_matches('\n').to_owned()))
}

/// The bare name if that finds this very program, as it then survives an upgrade or a move.
fn own_command() -> Result<String> {
    let own = env::current_exe()?.canonicalize()?;
    let folders: Vec<_> = env::var_os("PATH").iter().flat_map(env::split_paths).collect();
    let name = format!("foldmap{}", env::consts::EXE_SUFFIX);
    let found = folders.iter().find_map(|folder| folder.join(&name).canonicalize().ok());
    if found.as_ref() == Some(&own) {
        return Ok("foldmap".into());
    }
    Ok(shell_words::quote(&platform::path_for_shell(&own)).into())
}
