//! `merge`, by itself or as git's driver.

use super::arguments::MergeArguments;
use super::driver;
use super::meter::metered;
use super::output::{Status, print_message, warn_of_freeplane};
use crate::progress::Stage;
use crate::storage::{self, Fault, OpenFile, State};
use crate::text;
use anyhow::Result;

pub fn merge(arguments: &MergeArguments) -> Result<Status> {
    let MergeArguments { base, ours, theirs, output, git: is_git_driver, .. } = arguments;
    // Git gives its driver temporary copies, of which no versions are worth keeping.
    let state = if *is_git_driver { None } else { State::of_user() };
    let output = output.as_ref().unwrap_or(ours);
    warn_of_freeplane(output);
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
        Err(error) if *is_git_driver => leave_conflict_for_git(arguments, &error),
        Err(error) => Err(error.into()),
    }
}

/// Git takes whatever is in OURS for the result, so that must show that something is missing.
fn leave_conflict_for_git(arguments: &MergeArguments, error: &storage::Error) -> Result<Status> {
    let MergeArguments { base, ours, theirs, name, .. } = arguments;
    let version = match &error.path {
        path if path == base => "the common ancestor",
        path if path == theirs => "their version",
        _ => "our version",
    };
    let cause = match &error.fault {
        Fault::Damaged(damage) => format!("{version} is damaged: {damage}"),
        fault => format!("{version} could not be merged: {fault}"),
    };
    let file = name.as_ref().map(|name| format!("{}: ", name.display())).unwrap_or_default();
    if let Ok(Some(salvaged)) = OpenFile::salvage(ours, theirs, &cause) {
        print_message(&format!("{file}{cause}. {}", salvaged.explanation()));
        return Ok(Status::Noteworthy);
    }
    if !matches!(error.fault, Fault::Unknown(_)) {
        print_message(&format!("{file}{cause}; git merges it by lines instead"));
    }
    driver::merge_lines(base, ours, theirs)
}
