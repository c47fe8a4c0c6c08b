//! Moves a map's ticked tasks under a folded "Archive" node, and notes where each came from.
//! A task that has children stays.
//!
//!     cargo run --example archive_done -- plans.mm

use foldmap::{Error, ErrorKind, Node, Outline, Position};
use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: archive_done FILE");
        return ExitCode::FAILURE;
    };
    match Outline::update(path, archive_done) {
        Ok(mut outline) => {
            for warning in outline.take_warnings() {
                eprintln!("{warning}");
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn archive_done(outline: &mut Outline) -> Result<(), Error> {
    let tasks = outline.query("is:done is:leaf")?;
    if tasks.is_empty() {
        return Ok(());
    }
    let root = outline.find("1")?;
    let archive = find_or_add(outline, &root, "Archive")?;
    for task in tasks {
        let parent = match outline.parent(&task) {
            Ok(Some(parent)) if parent != archive => parent,
            Ok(_) => continue,
            // Clones share their children, so a task leaves all of them when it leaves one.
            Err(error) if error.kind() == ErrorKind::NoSuchNode => continue,
            Err(error) => return Err(error),
        };
        outline.set_attribute(&task, "from", &outline.path_of(&parent)?)?;
        outline.move_to(&task, Position::Under, &archive)?;
    }
    outline.set_folded(&archive, true)
}

fn find_or_add(outline: &mut Outline, parent: &Node, text: &str) -> Result<Node, Error> {
    for child in outline.children(parent)? {
        if outline.text(&child)? == text {
            return Ok(child);
        }
    }
    outline.add_child(parent, text)
}
