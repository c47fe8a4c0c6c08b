//! Adding nodes and changing their order and nesting.

use super::command::Counting::{RepeatsAsOneStep, Siblings};
use super::command::{Command, command};
use crate::editor::dialogs::{MakeNode, Picker, TypingMode};
use crate::editor::{Editor, Outcome};
use crate::outline::Direction::{self, Backward, Forward};
use crate::outline::{Document, Edit, Feature, NodeId, Prose, Refusal, Spot, Transaction, prose};
use crate::text::rich::{self, Body};
use anyhow::{Context, ensure};
use std::rc::Rc;

pub const COMMANDS: &[Command] = &[
    command("add_below", &["Enter", "o"], "Add a sibling below", |editor| {
        add(editor, Document::spot_below)
    })
    .also(&["add", "new node", "new sibling node"])
    .opening_field(),
    command("add_above", &["O"], "Add a sibling above", |editor| add(editor, Document::spot_above))
        .also(&["new previous sibling node"])
        .opening_field(),
    command("add_child", &["Tab", "Insert"], "Add a child", |editor| {
        add(editor, Document::spot_under)
    })
    .also(&["new child node"])
    .opening_field(),
    command("move_node_down", &["J"], "Move the node down", |editor| shift(editor, Forward))
        .counting(RepeatsAsOneStep),
    command("move_node_up", &["K"], "Move the node up", |editor| shift(editor, Backward))
        .counting(RepeatsAsOneStep),
    command("indent", &[">"], "Make it a child of the sibling above", |editor| {
        each_branch(editor, Forward, |change, node| change.indent(node))
    })
    .also(&["demote"])
    .counting(Siblings),
    command("outdent", &["<", "Shift-Tab"], "Make it a sibling of its parent", |editor| {
        each_branch(editor, Backward, |change, node| change.outdent(node))
    })
    .also(&["promote", "unindent"])
    .counting(Siblings),
    command("move_to", &["M"], "Move under a parent picked by name", move_to)
        .also(&["move", "refile"])
        .opening_field(),
    command("sort_children", &[], "Sort the children by text", |editor| {
        editor.change_each(|change, node| change.sort_children(node))
    })
    .also(&["sort"]),
    command("new_parent", &[], "Put under a new node", new_parent)
        .also(&["new parent node", "group"])
        .opening_field(),
    command("join", &[], "Join with the next sibling, or join the marked nodes", join)
        .also(&["join nodes"])
        .counting(Siblings),
    command("split_by_lines", &[], "Make a node of each line of the text", split)
        .also(&["split node"]),
];

impl Editor {
    /// Where a new node goes. The top of a zoom has no siblings in view, so it takes children.
    pub(super) fn spot(&self, spot_by: fn(&Document, NodeId) -> Spot) -> Spot {
        match self.view.cursor {
            Some(node) if node != self.view.top => spot_by(&self.document, node),
            _ => self.document.spot_under(self.view.top),
        }
    }

    /// The change that adds a blank node beside or under the cursor's.
    pub(in crate::editor) fn new_node(&self, spot_by: fn(&Document, NodeId) -> Spot) -> MakeNode {
        let spot = self.spot(spot_by);
        // A sibling of a branch goes on that branch's side of the root.
        let is_on_side = self.document.is_map_root(spot.parent);
        let sibling = self.view.cursor.filter(|&cursor| is_on_side && cursor != spot.parent);
        Rc::new(move |change| {
            let node = change.add(spot)?;
            if let Some(sibling) = sibling {
                change.edit(node, Edit::Side(change.side(sibling)))?;
            }
            Ok(node)
        })
    }
}

fn add(editor: &mut Editor, spot_by: fn(&Document, NodeId) -> Spot) -> Outcome {
    editor.make_and_edit(editor.new_node(spot_by), TypingMode::OneField)
}

fn shift(editor: &mut Editor, direction: Direction) -> Outcome {
    // The foremost goes first, to make room for the others.
    let order = if direction == Forward { Backward } else { Forward };
    each_branch(editor, order, |change, node| change.shift(node, direction))
}

/// Changes each selected branch in turn, as one undo step.
fn each_branch(
    editor: &mut Editor,
    order: Direction,
    act: impl Fn(&mut Transaction, NodeId) -> Result<(), Refusal>,
) -> Outcome {
    let mut nodes = editor.selected_branches()?;
    if order == Backward {
        nodes.reverse();
    }
    editor.change(|change| nodes.into_iter().try_for_each(|node| act(change, node)))
}

fn move_to(editor: &mut Editor) -> Outcome {
    editor.check_writable()?;
    let nodes = editor.selected_branches()?;
    editor.open_dialog(Picker::nodes("Move under", &editor.document, move |editor, parent| {
        editor.change_and_go(|change| {
            change.move_to(&nodes, change.spot_under(parent))?;
            Ok(nodes.first().copied())
        })?;
        editor.view.marks.clear();
        editor.say(format!("moved under {}", editor.document.title(parent)))
    }))
}

fn new_parent(editor: &mut Editor) -> Outcome {
    let nodes = editor.selected_branches()?;
    let make: MakeNode = Rc::new(move |change| {
        let parent = change.add(change.spot_above(nodes[0]))?;
        if change.depth(parent) == 1 && change.holds(Feature::Sides) {
            change.edit(parent, Edit::Side(change.side(nodes[0])))?;
        }
        change.move_to(&nodes, change.spot_under(parent))?;
        Ok(parent)
    });
    editor.make_and_edit(make, TypingMode::OneField)?;
    editor.view.marks.clear();
    Ok(())
}

fn join(editor: &mut Editor) -> Outcome {
    let mut nodes = editor.selected_branches()?;
    if let [node] = nodes[..] {
        let next = editor.rows().next_sibling(node);
        nodes.push(next.context("there is no next sibling to join with")?);
    }
    editor.change_and_go(|change| {
        for &other in &nodes[1..] {
            change.absorb(nodes[0], other)?;
        }
        Ok(Some(nodes[0]))
    })?;
    editor.view.marks.clear();
    Ok(())
}

fn split(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    let whole = prose::editable(&editor.document, node, Prose::Text);
    let body = editor.document.content(node).text;
    let lines: Vec<_> = whole.text.lines().filter(|line| !line.trim().is_empty()).collect();
    ensure!(lines.len() > 1, "the text has only one line");
    editor.change(|change| {
        let mut target = node;
        for (index, line) in lines.into_iter().enumerate() {
            if index > 0 {
                target = change.add(change.spot_below(target))?;
            }
            let part = match &body {
                Body::Html(html) if body.is_formatted() => {
                    Body::Html(rich::revise(html, line, whole.markers, change.spelling()).html)
                }
                _ => Body::Plain(line.to_owned()),
            };
            change.edit(target, Edit::Prose(Prose::Text, part))?;
        }
        Ok(())
    })
}
