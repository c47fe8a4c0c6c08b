//! What git passes to its diff driver, and handing back to git the files that are not maps.

use super::output::{Status, print};
use crate::text;
use anyhow::{Context, Result};
use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const NO_GIT: &str = "cannot run git";
/// Git's mode for the side on which a file does not exist.
const NO_MODE: &str = ".";

/// Whether git started this process as its diff driver.
pub fn is_diff_driver() -> bool {
    env::var_os("GIT_DIFF_PATH_COUNTER").is_some()
}

pub struct DiffSide<'a> {
    /// In the repository.
    pub name: &'a Path,
    /// Most often a temporary copy.
    pub file: &'a Path,
    mode: String,
}

impl DiffSide<'_> {
    fn shown_name(&self) -> String {
        text::escape_controls(&self.name.to_string_lossy()).into_owned()
    }

    /// As a patch names it, after `prefix`.
    fn patch_name(&self, prefix: &str) -> String {
        if self.mode == NO_MODE {
            "/dev/null".into()
        } else {
            format!("{prefix}{}", self.shown_name())
        }
    }
}

/// One file that git wants the diff of.
pub struct DiffRequest<'a> {
    pub old: DiffSide<'a>,
    pub new: DiffSide<'a>,
    /// Git's own lines about a rename or a copy.
    remarks: String,
}

impl<'a> DiffRequest<'a> {
    /// Git passes the name, and then the file, hash and mode of each side. For a rename it adds the
    /// new name and its remarks.
    pub fn parse(name: &'a Path, old_file: &'a Path, rest: &'a [PathBuf]) -> Option<Self> {
        let [_old_hash, old_mode, new_file, _new_hash, new_mode, rename @ ..] = rest else {
            return None;
        };
        let words = |argument: &PathBuf| argument.to_string_lossy().into_owned();
        let new_name = rename.first().map_or(name, PathBuf::as_path);
        Some(Self {
            old: DiffSide { name, file: old_file, mode: words(old_mode) },
            new: DiffSide { name: new_name, file: new_file, mode: words(new_mode) },
            remarks: rename.get(1).map(words).unwrap_or_default(),
        })
    }

    pub fn write_heading(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "diff --foldmap {}", self.old.shown_name())?;
        if self.new.name != self.old.name {
            write!(out, " {}", self.new.shown_name())?;
        }
        writeln!(out)?;
        self.write_remarks(out)
    }

    fn write_remarks(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut remarks = self.remarks.lines().filter(|line| !line.starts_with("index "));
        remarks.try_for_each(|line| writeln!(out, "{}", text::escape_controls(line)))
    }

    /// Prints git's diff by lines. Its heading would name the temporary copies, so it gets ours.
    pub fn diff_lines(&self, colour: Colouring) -> Result<Status> {
        let colour = match colour {
            Colouring::On => "--color=always",
            Colouring::Off => "--color=never",
        };
        let output = Command::new("git")
            .args(["--no-pager", "diff", "--no-ext-diff", "--no-index", colour, "--"])
            .args([self.old.file, self.new.file])
            .stderr(Stdio::inherit())
            .output()
            .context(NO_GIT)?;
        let lines: Vec<_> = output.stdout.split_inclusive(|&byte| byte == b'\n').collect();
        let has = |line: &[u8], words: &str| memchr::memmem::find(line, words.as_bytes()).is_some();
        let first_hunk = lines.iter().position(|line| has(line, "@@ -"));
        let old = self.old.patch_name("a/");
        let new = self.new.patch_name("b/");
        print(|out| {
            writeln!(out, "diff --git a/{} b/{}", self.old.shown_name(), self.new.shown_name())?;
            self.write_modes(out)?;
            self.write_remarks(out)?;
            if let Some(first_hunk) = first_hunk {
                writeln!(out, "--- {old}\n+++ {new}")?;
                lines[first_hunk..].iter().try_for_each(|line| out.write_all(line))?;
            } else if lines.iter().any(|line| line.starts_with(b"Binary files ")) {
                writeln!(out, "Binary files {old} and {new} differ")?;
            }
            Ok(())
        })?;
        Ok(Status::Success)
    }

    fn write_modes(&self, out: &mut dyn Write) -> io::Result<()> {
        match (&*self.old.mode, &*self.new.mode) {
            (NO_MODE, new) => writeln!(out, "new file mode {new}"),
            (old, NO_MODE) => writeln!(out, "deleted file mode {old}"),
            (old, new) if old != new => writeln!(out, "old mode {old}\nnew mode {new}"),
            _ => Ok(()),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colouring {
    On,
    Off,
}

pub fn merge_lines(base: &Path, ours: &Path, theirs: &Path) -> Result<Status> {
    let status = Command::new("git")
        .args(["merge-file", "-L", "ours", "-L", "base", "-L", "theirs", "--"])
        .args([ours, base, theirs])
        .status()
        .context(NO_GIT)?;
    Ok(if status.success() { Status::Success } else { Status::Noteworthy })
}
