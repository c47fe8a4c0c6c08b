//! Moves every ticked task of a map under a folded "Archive" node, and notes where each came from.
//!
//!     cargo run --example archive_done -- plans.mm

use foldmap::{Error, Node, Outline, Position};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("give the map's file")?;
    let mut outline = Outline::update(path, archive_done)?;
    for warning in outline.take_warnings() {
        eprintln!("{warning}");
    }
    Ok(())
}

fn archive_done(outline: &mut Outline) -> Result<(), Error> {
    let Some(root) = outline.roots().into_iter().next() else { return Ok(()) };
    let archive = find_or_add(outline, &root, "Archive")?;
    for task in outline.query("is:done is:leaf")? {
        let Some(parent) = outline.parent(&task)?.filter(|parent| *parent != archive) else {
            continue;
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
