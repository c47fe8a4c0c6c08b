//! Copy, cut and paste.

use super::{Command, command};
use crate::editor::{Editor, Effect, Outcome};
use crate::formats::export::{Export, Selection};
use crate::formats::import::Import;
use crate::outline::{Document, NodeId, Report, Spot};
use crate::text;
use anyhow::Context;

pub const COMMANDS: &[Command] = &[
    command("copy", &["y"], "Copy the branch, also to the system's clipboard as text", copy),
    command("cut", &["d", "Delete"], "Cut the branch", cut),
    command("paste_below", &["p"], "Paste below", |editor| {
        paste(editor, Document::spot_below, false)
    }),
    command("paste_as_child", &["P"], "Paste as a child", |editor| {
        paste(editor, Document::spot_under, false)
    }),
    command("paste_as_clone", &[], "Paste a clone, as a child", |editor| {
        paste(editor, Document::spot_under, true)
    }),
    command("duplicate", &[], "Make a copy of the branch below it", duplicate),
];

/// Terminals drop a longer OSC 52 sequence, or choke on it.
const MOST_CLIPBOARD_BYTES: usize = 70_000;

fn as_text(document: &Document, tops: &[NodeId]) -> Option<String> {
    let mut buffer = vec![0; MOST_CLIPBOARD_BYTES];
    let mut rest = &mut buffer[..];
    for &top in tops {
        Export::Text
            .write(&Selection { with_notes: false, ..Selection::of(document, top) }, &mut rest)
            .ok()?;
    }
    let length = MOST_CLIPBOARD_BYTES - rest.len();
    Some(String::from_utf8_lossy(&buffer[..length]).trim_end().to_owned())
}

fn copy(editor: &mut Editor) -> Outcome {
    let nodes = editor.selected_branches()?;
    let count = editor.clip.insert(editor.document.copy(&nodes)?).node_count();
    let text = as_text(&editor.document, &nodes);
    let aside = if text.is_none() { ", too many for the system's clipboard" } else { "" };
    editor.effects.extend(text.map(Effect::Copy));
    editor.view.marks.clear();
    editor.say(format!("copied {}{aside}", text::count(count, "node")))
}

fn cut(editor: &mut Editor) -> Outcome {
    let nodes = editor.selected_branches()?;
    let (mut clip, (links, connectors)) =
        (editor.document.copy(&nodes)?, editor.document.pointing_into(&nodes));
    editor.change(|change| change.remove(&nodes))?;
    editor.say(format!("cut {}", text::count(clip.node_count(), "node")))?;
    clip.is_move = true;
    editor.clip = Some(clip);
    let dangling =
        [(links, "link"), (connectors, "connector")].into_iter().filter(|&(count, _)| count > 0);
    let dangling: Vec<_> = dangling.map(|(count, noun)| text::count(count, noun)).collect();
    if !dangling.is_empty() {
        editor.warn(format!(
            "{} now {} until you paste",
            dangling.join(" and "),
            if links + connectors == 1 { "dangles" } else { "dangle" }
        ));
    }
    Ok(())
}

fn paste(editor: &mut Editor, by: fn(&Document, NodeId) -> Spot, as_clone: bool) -> Outcome {
    let (spot, mut report) = (editor.spot(by), Report::default());
    let mut clip = editor.clip.take().with_context(|| {
        format!("nothing to paste; {} copies and {} cuts", editor.how("copy"), editor.how("cut"))
    })?;
    let pasted = editor.change(|change| {
        let tops = match as_clone {
            true => change.paste_clones(&clip, spot)?,
            false if clip.fits(change) => change.paste(&clip, spot)?,
            false => change.add_branches(&clip.branches(), spot, &mut report)?,
        };
        Ok(tops.first().copied())
    });
    clip.is_move &= pasted.is_err();
    editor.clip = Some(clip);
    pasted.map(|()| report.lines().into_iter().for_each(|line| editor.warn(line)))
}

fn duplicate(editor: &mut Editor) -> Outcome {
    let nodes = editor.selected_branches()?;
    let (clip, spot) =
        (editor.document.copy(&nodes)?, editor.document.spot_below(nodes[nodes.len() - 1]));
    editor.view.marks.clear();
    editor.change(|change| change.paste(&clip, spot).map(|tops| tops.first().copied()))
}

/// Makes nodes of indented text or a Markdown list from the terminal.
pub fn paste_outline(editor: &mut Editor, pasted: &str) -> Outcome {
    let pasted = text::unix_lines(pasted);
    let (branches, spot) =
        (Import::guess_text(&pasted).read(&pasted)?.branches, editor.spot(Document::spot_below));
    let (count, mut report) =
        (branches.iter().map(|branch| branch.walk().count()).sum(), Report::default());
    editor.change(|change| {
        change.add_branches(&branches, spot, &mut report).map(|tops| tops.first().copied())
    })?;
    editor.say(
        [vec![format!("pasted {}", text::count(count, "node"))], report.lines()]
            .concat()
            .join("; "),
    )
}
