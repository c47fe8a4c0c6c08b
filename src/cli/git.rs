//! `git-setup`, and handing back to git the files that turn out not to be maps.

use super::{Outcome, Status, print};
use crate::storage;
use anyhow::{Context, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;

const PATTERNS: [&str; 7] = [
    "*.mm",
    "*.ergonotes",
    "*.freeplane",
    "*.freeplanez",
    "*.freeplane.zip",
    "*.freeplane.jar",
    "**/*.freeplane.d/content.xml",
];
const ATTRIBUTES: &str = "diff=foldmap merge=foldmap";

/// What git prints, or `None` if it fails.
fn git(arguments: &[&str]) -> anyhow::Result<Option<String>> {
    let output = Command::new("git").args(arguments).output().context("cannot run git")?;
    Ok(output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).trim_end_matches('\n').to_owned()))
}

/// The bare name if that finds this very program, as it then survives an upgrade or a move.
fn own_command() -> anyhow::Result<String> {
    let own = std::env::current_exe()?.canonicalize()?;
    let folders: Vec<_> = std::env::var_os("PATH").iter().flat_map(std::env::split_paths).collect();
    let found = folders.iter().find_map(|folder| folder.join("foldmap").canonicalize().ok());
    Ok(if found.as_ref() == Some(&own) {
        "foldmap".into()
    } else {
        shell_words::quote(&own.to_string_lossy()).into()
    })
}

pub fn setup() -> Outcome {
    let top = PathBuf::from(
        git(&["rev-parse", "--show-toplevel"])?.context("this is not inside a git repository")?,
    );
    let (program, mut changes) = (own_command()?, Vec::new());
    let settings = [
        ("diff.foldmap.command", format!("{program} diff --")),
        ("merge.foldmap.name", "merge mind maps by node".into()),
        ("merge.foldmap.driver", format!("{} merge --git %O %A %B", program.replace('%', "%%"))),
    ];
    for (key, value) in settings {
        if git(&["config", "--local", "--get", key])?.as_ref() != Some(&value) {
            ensure!(git(&["config", "--local", key, &value])?.is_some(), "git could not set {key}");
            changes.push(format!("set in .git/config: {key} = {value}"));
        }
    }
    let path = top.join(".gitattributes");
    let mut bytes = if path.exists() {
        std::fs::read(&path).with_context(|| path.display().to_string())?
    } else {
        Vec::new()
    };
    let present = String::from_utf8_lossy(&bytes).into_owned();
    let lines = PATTERNS.map(|pattern| format!("{pattern} {ATTRIBUTES}"));
    for line in lines.iter().filter(|line| present.lines().all(|old| old.trim() != *line)) {
        bytes.extend(bytes.last().is_some_and(|&last| last != b'\n').then_some(b'\n'));
        bytes.extend(line.bytes().chain([b'\n']));
        changes.push(format!("added to .gitattributes: {line}"));
    }
    if bytes.len() > present.len() {
        storage::write_file(&path, &bytes)?;
    }
    changes.push(
        if changes.is_empty() {
            "nothing changed: git already uses foldmap here"
        } else {
            "Commit .gitattributes. Each clone needs `foldmap git-setup` once."
        }
        .into(),
    );
    print(|out| writeln!(out, "{}", changes.join("\n")))
}

pub fn diff_lines(old: &Path, new: &Path) -> Outcome {
    Command::new("git")
        .args(["--no-pager", "diff", "--no-ext-diff", "--no-index", "--"])
        .args([old, new])
        .status()
        .context("cannot run git")?;
    Ok(Status::Fine)
}

pub fn merge_lines(base: &Path, ours: &Path, theirs: &Path) -> Outcome {
    let labels = ["-L", "ours", "-L", "base", "-L", "theirs", "--"];
    let status = Command::new("git")
        .arg("merge-file")
        .args(labels)
        .args([ours, base, theirs])
        .status()
        .context("cannot run git")?;
    Ok(if status.success() { Status::Fine } else { Status::Found })
}
