//! Adding nodes and changing their order and nesting.

use super::{Command, command};
use crate::editor::modes::Picker;
use crate::editor::{Editor, Outcome};
use crate::outline::prose;
use crate::outline::{Document, Edit, NodeId, Prose, Refusal, Spot, Transaction};
use crate::text::rich::{self, Body};
use anyhow::{Context, ensure};

pub const COMMANDS: &[Command] = &[
    command("add_below", &["Enter", "o"], "Add a sibling below", |editor| {
        add(editor, Document::spot_below)
    }),
    command("add_above", &["O"], "Add a sibling above", |editor| add(editor, Document::spot_above)),
    command("add_child", &["Tab", "Insert"], "Add a child", |editor| {
        add(editor, Document::spot_under)
    }),
    command("move_node_down", &["J"], "Move the node down", |editor| {
        each_branch(editor, true, |change, node| change.shift(node, true))
    }),
    command("move_node_up", &["K"], "Move the node up", |editor| {
        each_branch(editor, false, |change, node| change.shift(node, false))
    }),
    command("indent", &[">"], "Make it a child of the sibling above", |editor| {
        each_branch(editor, false, |change, node| change.indent(node))
    }),
    command("outdent", &["<", "Shift-Tab"], "Make it a sibling of its parent", |editor| {
        each_branch(editor, true, |change, node| change.outdent(node))
    }),
    command("toggle_mark", &["v"], "Mark or unmark, to act on several nodes", toggle_mark),
    command("move_to", &[], "Move under a parent picked by name", move_to),
    command("sort_children", &[], "Sort the children by text", |editor| {
        editor.change_each(|change, node| change.sort_children(node))
    }),
    command("new_parent", &[], "Put under a new node", new_parent),
    command("join", &[], "Join with the next sibling, or join the marked nodes", join),
    command("split_by_lines", &[], "Make a node of each line of the text", split),
];

impl Editor {
    /// Where a new node goes. The top of a zoom has no siblings in view, so it takes children.
    pub(super) fn spot(&self, by: fn(&Document, NodeId) -> Spot) -> Spot {
        match self.view.cursor {
            Some(node) if node != self.view.top => by(&self.document, node),
            _ => self.document.spot_under(self.view.top),
        }
    }

    /// Makes a node and opens its text. Both are one undo step, or none if it is left empty.
    pub(super) fn make_and_edit(
        &mut self,
        make: impl FnOnce(&mut Transaction) -> Result<NodeId, Refusal>,
    ) -> Outcome {
        let steps = self.document.steps();
        self.change(|change| make(change).map(Some))?;
        self.edit_prose(Prose::Text, Some(steps))
    }
}

fn add(editor: &mut Editor, by: fn(&Document, NodeId) -> Spot) -> Outcome {
    let (spot, beside) = (editor.spot(by), editor.view.cursor.filter(|_| editor.view.is_map));
    editor.make_and_edit(|change| {
        let node = change.add(spot)?;
        // In the map view, a sibling that appeared across the root would be lost to the eye.
        if let Some(sibling) =
            beside.filter(|&sibling| change.is_map_root(spot.parent) && sibling != spot.parent)
        {
            change.edit(node, Edit::Side(change.side(sibling)))?;
        }
        Ok(node)
    })
}

fn each_branch(
    editor: &mut Editor,
    last_first: bool,
    act: fn(&mut Transaction, NodeId) -> Result<(), Refusal>,
) -> Outcome {
    let mut nodes = editor.selected_branches()?;
    if last_first {
        nodes.reverse();
    }
    editor.change(|change| nodes.into_iter().try_for_each(|node| act(change, node)).map(|()| None))
}

fn toggle_mark(editor: &mut Editor) -> Outcome {
    let node = editor.cursor()?;
    if !editor.view.marks.remove(&node) {
        editor.view.marks.insert(node);
    }
    Ok(())
}

fn move_to(editor: &mut Editor) -> Outcome {
    editor.check_writable()?;
    let nodes = editor.selected_branches()?;
    editor.open_mode(Picker::nodes("Move under", &editor.document, move |editor, parent| {
        editor.change(|change| {
            change.move_to(&nodes, change.spot_under(parent)).map(|()| nodes.first().copied())
        })?;
        editor.view.marks.clear();
        editor.say(format!("moved under {}", editor.document.title(parent)))
    }))
}

fn new_parent(editor: &mut Editor) -> Outcome {
    let nodes = editor.selected_branches()?;
    editor.make_and_edit(|change| {
        let parent = change.add(change.spot_above(nodes[0]))?;
        if change.depth(parent) == 1 && change.abilities().is_rich {
            change.edit(parent, Edit::Side(change.side(nodes[0])))?;
        }
        change.move_to(&nodes, change.spot_under(parent)).map(|()| parent)
    })?;
    editor.view.marks.clear();
    Ok(())
}

fn join(editor: &mut Editor) -> Outcome {
    let mut nodes = editor.selected_branches()?;
    if nodes.len() == 1 {
        nodes.push(
            editor
                .rows()
                .sibling(nodes[0], true)
                .context("there is no next sibling to join with")?,
        );
    }
    let is_encrypted =
        |&node: &NodeId| editor.document.is_locked(node) || editor.document.is_unlocked(node);
    ensure!(!nodes.iter().any(is_encrypted), "an encrypted node cannot be joined");
    editor.change(|change| {
        nodes[1..]
            .iter()
            .try_for_each(|&other| absorb(change, nodes[0], other))
            .map(|()| Some(nodes[0]))
    })?;
    editor.view.marks.clear();
    Ok(())
}

/// Adds all that `other` says and holds to `node`, and removes it.
fn absorb(change: &mut Transaction, node: NodeId, other: NodeId) -> Result<(), Refusal> {
    let (own, theirs) = (change.content(node), change.content(other));
    let spare = [("link", &own.link, &theirs.link), ("image", &own.image, &theirs.image)];
    let spare = spare
        .iter()
        .filter(|(_, own, theirs)| own.is_some() && own != theirs)
        .filter_map(|(name, _, theirs)| Some(format!("{name}: {}", theirs.as_ref()?)));
    let spare: Vec<_> = spare.collect();
    for prose in Prose::ALL {
        let (first, second) =
            (prose::editable(change, node, prose), prose::editable(change, other, prose));
        let parts = [first.text.clone(), second.text]
            .into_iter()
            .chain(spare.iter().filter(|_| prose == Prose::Note).cloned());
        let joined = parts
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(if prose == Prose::Text { " " } else { "\n" });
        // Markers need HTML to be written into, so formatted text is the one that is added to.
        let takes_theirs =
            second.markers == rich::Markers::On && first.markers == rich::Markers::Off;
        if let Some(body) = theirs.prose(prose).filter(|_| takes_theirs) {
            change.edit(node, Edit::Prose(prose, body.clone()))?;
        }
        if joined != first.text {
            prose::write(
                change,
                node,
                prose,
                &joined,
                if takes_theirs { second.markers } else { first.markers },
            )?;
        }
    }
    if change.abilities().is_rich {
        fn union<T: PartialEq>(mut own: Vec<T>, theirs: Vec<T>) -> Vec<T> {
            let new: Vec<_> = theirs.into_iter().filter(|item| !own.contains(item)).collect();
            own.extend(new);
            own
        }
        let edits = [
            Edit::Icons(union(own.icons, theirs.icons)),
            Edit::Attributes(union(own.attributes, theirs.attributes)),
            Edit::Tags(union(own.tags, theirs.tags)),
            Edit::Connectors(union(own.connectors, theirs.connectors)),
            Edit::Link(own.link.or(theirs.link)),
        ];
        let lacking = [
            theirs.image.filter(|_| own.image.is_none()).map(|image| Edit::Image(Some(image))),
            theirs
                .reminder
                .filter(|_| own.reminder.is_none())
                .map(|time| Edit::Reminder(Some(time))),
        ];
        edits
            .into_iter()
            .chain(lacking.into_iter().flatten())
            .try_for_each(|edit| change.edit(node, edit))?;
    }
    change.move_to(&change.children(other).collect::<Vec<_>>(), change.spot_under(node))?;
    change.remove(&[other]).map(drop)
}

fn split(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    let (whole, body) =
        (prose::editable(&editor.document, node, Prose::Text), editor.document.content(node).text);
    let lines: Vec<_> = whole.text.lines().filter(|line| !line.trim().is_empty()).collect();
    ensure!(lines.len() > 1, "the text has only one line");
    editor.change(|change| {
        let mut last = None;
        for line in lines {
            let part = match &body {
                Body::Html(html) if body.is_formatted() => {
                    Body::Html(rich::revise(html, line, whole.markers, change.spelling()).html)
                }
                _ => Body::Plain(line.to_owned()),
            };
            let target = last.map_or(Ok(node), |last| change.add(change.spot_below(last)))?;
            change.edit(target, Edit::Prose(Prose::Text, part))?;
            last = Some(target);
        }
        Ok(None)
    })
}
