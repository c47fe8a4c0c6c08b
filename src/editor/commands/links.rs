//! Choosing a link or connector to follow, and making them.

use super::command::{Command, Counting::Repeats, command};
use crate::editor::dialogs::{Choice, Entry, EntryPlace, FieldEdit, Picker, PromptKind, Table};
use crate::editor::{Editor, Outcome};
use crate::outline::{
    Connector, ConnectorAt, Document, Edit, Feature, NodeId, Prose, Refusal, Transaction, address,
};
use anyhow::ensure;

pub const COMMANDS: &[Command] = &[
    command("follow_link", &["]"], "Follow a link or connector", follow).also(&["open link"]),
    command("go_back", &["["], "Go back to where the last jump began", Editor::go_back)
        .also(&["back"])
        .counting(Repeats),
    command("link_to_node", &[], "Link to a node picked by name", link_to_node)
        .also(&["add local hyperlink"])
        .opening_field(),
    command("add_connector", &[], "Draw a connector to a node picked by name", add_connector)
        .also(&["connect", "arrow"])
        .opening_field(),
    command("label_connector", &[], "Label a connector", |editor| {
        pick_connector(editor, "Label the connector", label_connector)
    })
    .opening_field(),
    command("edit_connector", &[], "Edit a connector's labels, arrows and colour", |editor| {
        pick_connector(editor, "Edit the connector", |editor, connector| {
            editor.open_dialog(Table::connector(connector))
        })
    })
    .also(&["connector properties"]),
    command("remove_connector", &[], "Remove a connector", |editor| {
        pick_connector(editor, "Remove the connector", remove_connector)
    }),
];

/// Indexes into [`Connector::labels`]: the middle one, the source's and the target's.
const LABELS_BY_PREFERENCE: [usize; 3] = [1, 0, 2];

enum Destination {
    Node(NodeId),
    Link(String),
}

/// Everywhere that a node leads.
fn destinations(document: &Document, node: NodeId) -> Vec<(Choice, Destination)> {
    let to_link = |link: &str, label: &str, kind: &str| {
        let target = link.strip_prefix('#').and_then(|id| document.find_id(id));
        let title = target.map_or(link.to_owned(), |target| document.title(target));
        (Choice::new(title, label).with_aside(kind), Destination::Link(link.to_owned()))
    };
    let to_node = |other, label: &str, kind: &str| {
        (Choice::new(document.title(other), label).with_aside(kind), Destination::Node(other))
    };
    let content = document.content(node);
    let mut found = Vec::new();
    if let Some(link) = &content.link {
        found.push(to_link(link, "", "link"));
    }
    for connector in &content.connectors {
        found.push(to_link(&format!("#{}", connector.target), &connector.label(), "connector to"));
    }
    for (source, connector) in document.incoming(node) {
        found.push(to_node(source, &connector.label(), "connector from"));
    }
    let look = document.look(node, &content);
    for prose in Prose::ALL {
        let Some(body) = content.prose(prose) else { continue };
        for link in body.links(look.notation(prose)) {
            if content.link.as_ref() != Some(&link.target) {
                found.push(to_link(&link.target, &link.label, &format!("in the {}", prose.name())));
            }
        }
    }
    if let Some(image) = &content.image {
        found.push(to_link(image, "", "image"));
    }
    for copy in document.copies(node) {
        found.push(to_node(copy, &address::path(document, copy), "clone"));
    }
    found
}

fn follow(editor: &mut Editor) -> Outcome {
    let choices = destinations(&editor.document, editor.cursor()?);
    let edit_link = editor.how("edit_link");
    ensure!(!choices.is_empty(), "this node has no link or connector; {edit_link} gives it a link");
    let go = |editor: &mut Editor, destination| match destination {
        Destination::Node(node) => editor.jump_to(node),
        Destination::Link(link) => editor.open_link(link.trim()),
    };
    Picker::new("Follow", choices, go).open_unless_single(editor)
}

/// Picks a node, and makes the cursor's node point to its ID, which it is given if need be.
fn pick_target(
    editor: &mut Editor,
    title: &str,
    point: fn(&mut Transaction, NodeId, String) -> Result<(), Refusal>,
    then: fn(&mut Editor) -> Outcome,
) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Connectors)?;
    editor.open_dialog(Picker::nodes(title, &editor.document, move |editor, target| {
        editor.change(|change| {
            let id = change.ensure_id(target)?;
            point(change, node, id)
        })?;
        then(editor)
    }))
}

fn link_to_node(editor: &mut Editor) -> Outcome {
    let link = |change: &mut Transaction, node, id: String| {
        change.edit(node, Edit::Link(Some(format!("#{id}"))))
    };
    pick_target(editor, "Link to", link, |_| Ok(()))
}

fn add_connector(editor: &mut Editor) -> Outcome {
    let connect = |change: &mut Transaction, node, target| {
        let mut connectors = change.content(node).connectors;
        connectors.push(Connector { target, ..Connector::default() });
        change.edit(node, Edit::Connectors(connectors))
    };
    pick_target(editor, "Connect to", connect, |editor| {
        editor.say(format!("connected; {} labels it", editor.how("label_connector")))
    })
}

/// Picks a connector at either end of which the cursor is.
fn pick_connector(
    editor: &mut Editor,
    title: &str,
    then: fn(&mut Editor, ConnectorAt) -> Outcome,
) -> Outcome {
    let node = editor.subject()?;
    let document = &editor.document;
    let mut choices = Vec::new();
    for (index, connector) in document.content(node).connectors.iter().enumerate() {
        let target = document.find_id(&connector.target);
        let title = target.map_or(connector.target.clone(), |target| document.title(target));
        let choice = Choice::new(format!("to {title}"), connector.label());
        choices.push((choice, ConnectorAt { source: node, index }));
    }
    for (source, connector) in document.incoming(node) {
        let index = document.content(source).connectors.iter().position(|own| *own == connector);
        if source != node
            && let Some(index) = index
        {
            let choice = Choice::new(format!("from {}", document.title(source)), connector.label());
            choices.push((choice, ConnectorAt { source, index }));
        }
    }
    ensure!(!choices.is_empty(), "this node has no connector");
    Picker::new(title, choices, then).open_unless_single(editor)
}

fn label_connector(editor: &mut Editor, ConnectorAt { source, index }: ConnectorAt) -> Outcome {
    let connectors = editor.document.content(source).connectors;
    let labels = &connectors[index].labels;
    let in_use = LABELS_BY_PREFERENCE.into_iter().find(|&which| !labels[which].is_empty());
    let which = in_use.unwrap_or(LABELS_BY_PREFERENCE[0]);
    let initial = labels[which].clone();
    let edit = FieldEdit::new(move |change, label| {
        let mut connectors = connectors.clone();
        connectors[index].labels[which] = label.to_owned();
        change.edit(source, Edit::Connectors(connectors))
    });
    editor.open_dialog(
        Entry::field("Label", EntryPlace::Line, &initial, edit).recalling(PromptKind::Label),
    )
}

fn remove_connector(editor: &mut Editor, ConnectorAt { source, index }: ConnectorAt) -> Outcome {
    let mut connectors = editor.document.content(source).connectors;
    connectors.remove(index);
    editor.change(|change| change.edit(source, Edit::Connectors(connectors)))
}
