//! Copy, cut and paste.

use super::command::Counting::{RepeatsAsOneStep, Siblings};
use super::command::{Command, command};
use crate::editor::streak::StreakState;
use crate::editor::{Editor, Effect, Outcome};
use crate::formats::export::{Export, Selection};
use crate::formats::import::{Import, Imported};
use crate::outline::{Clip, Document, NodeId, Refusal, Report, Spot, Transaction};
use crate::text;
use anyhow::bail;

pub const COMMANDS: &[Command] = &[
    command("copy", &["y"], "Copy the branch, also to the system's clipboard as text", copy)
        .also(&["y", "yank"])
        .counting(Siblings),
    command("cut", &["d", "Delete"], "Cut the branch; cuts in a row add up", cut)
        .also(&["delete", "d", "remove", "remove node", "delete node"])
        .counting(Siblings),
    command("paste_below", &["p"], "Paste below", |editor| {
        paste(editor, Document::spot_below, paste_copy)
    })
    .also(&["paste", "put"])
    .counting(RepeatsAsOneStep),
    command("paste_as_child", &["P"], "Paste as a child", |editor| {
        paste(editor, Document::spot_under, paste_copy)
    }),
    command("paste_as_clone", &[], "Paste a clone, as a child", |editor| {
        paste(editor, Document::spot_under, |change, clip, spot, _| change.paste_clones(clip, spot))
    })
    .also(&["clone", "paste clone"]),
    command("duplicate", &[], "Make a copy of the branch below it", duplicate).counting(Siblings),
];

/// Puts a clip's nodes at a spot, and returns their tops.
type PutClip = fn(&mut Transaction, &Clip, Spot, &mut Report) -> Result<Vec<NodeId>, Refusal>;

/// `None` if it is too long for the clipboard.
fn as_text(document: &Document, tops: &[NodeId]) -> Option<String> {
    let mut buffer = vec![0; Effect::MOST_COPIED_BYTES];
    let mut rest = &mut buffer[..];
    for &top in tops {
        let selection = Selection { with_notes: false, ..Selection::of(document, top) };
        Export::LISTING.write(&selection, &mut rest).ok()?;
    }
    let length = Effect::MOST_COPIED_BYTES - rest.len();
    Some(String::from_utf8_lossy(&buffer[..length]).trim_end().to_owned())
}

fn copy(editor: &mut Editor) -> Outcome {
    let nodes = editor.selected_branches()?;
    let clip = editor.document.copy(&nodes)?;
    let count = text::count(clip.node_count(), "node");
    editor.clip = Some(clip);
    editor.view.marks.clear();
    match as_text(&editor.document, &nodes) {
        Some(text) => {
            editor.request(Effect::Copy(text))?;
            editor.say(format!("copied {count}"))
        }
        None => editor.say(format!("copied {count}, too many for the system's clipboard")),
    }
}

fn cut(editor: &mut Editor) -> Outcome {
    editor.check_writable()?;
    let selected = editor.selected_branches()?;
    let mut nodes = Vec::new();
    let mut steps_before = editor.document.steps();
    if let StreakState::Cuts { nodes: earlier, steps_before: steps, edits } = editor.streak.take()
        && edits == editor.edit_count()
    {
        nodes = earlier;
        steps_before = steps;
    }
    nodes.extend(&selected);
    // Copying all from before the first cut keeps their order and nesting.
    let copied = as_it_was(&mut editor.document, steps_before, |document| {
        let tops = document.outermost(nodes.iter().copied());
        document.copy(&tops).map(|clip| (clip, document.references_into(&tops)))
    });
    let (mut clip, references) = copied?;
    editor.change_and_go(|change| change.remove(&selected))?;
    editor.streak.leave(StreakState::Cuts { nodes, steps_before, edits: editor.edit_count() });
    editor.tell(format!("cut {}", text::count(clip.node_count(), "node")));
    clip.is_move = true;
    editor.clip = Some(clip);
    warn_of_dangling(editor, references.links, references.connectors);
    Ok(())
}

/// Looks at the document as it was when it had so many undo steps.
fn as_it_was<T>(document: &mut Document, steps: usize, look: impl FnOnce(&Document) -> T) -> T {
    let later_steps = document.steps().saturating_sub(steps);
    for _ in 0..later_steps {
        document.undo_step();
    }
    let seen = look(document);
    for _ in 0..later_steps {
        document.redo_step();
    }
    seen
}

fn warn_of_dangling(editor: &mut Editor, links: usize, connectors: usize) {
    let mut kinds = Vec::new();
    for (count, noun) in [(links, "link"), (connectors, "connector")] {
        if count > 0 {
            kinds.push(text::count(count, noun));
        }
    }
    if !kinds.is_empty() {
        let verb = if links + connectors == 1 { "dangles" } else { "dangle" };
        editor.warn(format!("{} now {verb} until you paste", kinds.join(" and ")));
    }
}

fn paste_copy(
    change: &mut Transaction,
    clip: &Clip,
    spot: Spot,
    report: &mut Report,
) -> Result<Vec<NodeId>, Refusal> {
    if clip.fits(change) {
        change.paste(clip, spot)
    } else {
        change.add_branches(&clip.branches(), spot, report)
    }
}

fn paste(editor: &mut Editor, spot_by: fn(&Document, NodeId) -> Spot, put: PutClip) -> Outcome {
    let Some(mut clip) = editor.clip.take() else {
        bail!("nothing to paste; {} copies and {} cuts", editor.how("copy"), editor.how("cut"));
    };
    let spot = editor.spot(spot_by);
    let mut report = Report::default();
    let pasted =
        editor.change_and_go(|change| Ok(put(change, &clip, spot, &mut report)?.first().copied()));
    if pasted.is_ok() {
        clip.is_move = false;
        for line in report.lines() {
            editor.warn(line);
        }
    }
    editor.clip = Some(clip);
    pasted
}

fn duplicate(editor: &mut Editor) -> Outcome {
    let nodes = editor.selected_branches()?;
    let Some(&last) = nodes.last() else { return Ok(()) };
    let clip = editor.document.copy(&nodes)?;
    let spot = editor.document.spot_below(last);
    editor.view.marks.clear();
    editor.change_and_go(|change| Ok(change.paste(&clip, spot)?.first().copied()))
}

impl Editor {
    /// Makes nodes of indented text or a Markdown list, below the cursor.
    pub(in crate::editor) fn paste_outline(&mut self, pasted: &str) -> Outcome {
        let pasted = text::unix_lines(pasted);
        let Imported { branches, mut report, .. } = Import::guess_text(&pasted).read(&pasted)?;
        let spot = self.spot(Document::spot_below);
        self.change_and_go(|change| {
            Ok(change.add_branches(&branches, spot, &mut report)?.first().copied())
        })?;
        let count = branches.iter().map(|branch| branch.walk().count()).sum();
        self.tell(format!("pasted {}", text::count(count, "node")));
        for line in report.lines() {
            self.tell(line);
        }
        Ok(())
    }
}
