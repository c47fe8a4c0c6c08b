//! Following links and connectors, and making them. Nothing that a map names is ever run.

use super::{Command, command};
use crate::editor::modes::{Entry, Field, Item, Picker, Place, Question};
use crate::editor::{Editor, Effect, Outcome};
use crate::outline::{Connector, Edit, Feature, NodeId, Prose};
use crate::storage::{Target, attachments};
use anyhow::{Context, bail, ensure};
use percent_encoding::percent_decode_str;
use std::path::Path;

pub const COMMANDS: &[Command] = &[
    command("follow_link", &["]"], "Follow a link or connector", follow),
    command("go_back", &["["], "Go back to where the last jump began", Editor::go_back),
    command("link_to_node", &[], "Link to a node picked by name", |editor| {
        pick_target(editor, "Link to", |editor, node, id| {
            editor.change(|change| {
                change.edit(node, Edit::Link(Some(format!("#{id}")))).map(|()| None)
            })
        })
    }),
    command("add_connector", &[], "Draw a connector to a node picked by name", |editor| {
        pick_target(editor, "Connect to", add_connector)
    }),
    command("label_connector", &[], "Label a connector", |editor| {
        pick_connector(editor, "Label the connector", label_connector)
    }),
    command("remove_connector", &[], "Remove a connector", |editor| {
        pick_connector(editor, "Remove the connector", remove_connector)
    }),
];

const WEB_SCHEMES: [&str; 5] = ["http", "https", "mailto", "ftp", "tel"];
const RUNNING_SCHEMES: [&str; 6] =
    ["execute", "menuitem", "javascript", "vbscript", "data", "groovy"];
/// Files that an opener may run rather than show.
const PROGRAMS: &str = "app appimage bat bash cmd com command desktop exe groovy hta jar js jnlp lnk msi pl ps1 py rb run scr sh terminal url vbs workflow";

enum Destination {
    Node(NodeId),
    Link(String),
}

fn follow(editor: &mut Editor) -> Outcome {
    let (document, node) = (&editor.document, editor.cursor()?);
    let content = document.content(node);
    let look = document.look(node, &content);
    let link = |target: String, label: String, kind: &str| {
        let title = target
            .strip_prefix('#')
            .and_then(|id| document.find_id(id))
            .map(|node| document.title(node));
        (
            Item {
                aside: kind.into(),
                ..Item::new(title.unwrap_or_else(|| target.clone()), label)
            },
            Destination::Link(target),
        )
    };
    let other = |node, label: String, kind: &str| {
        (
            Item { aside: kind.into(), ..Item::new(document.title(node), label) },
            Destination::Node(node),
        )
    };
    let mut items: Vec<_> =
        content.link.iter().map(|target| link(target.clone(), String::new(), "link")).collect();
    items.extend(
        content
            .connectors
            .iter()
            .map(|found| link(format!("#{}", found.target), found.label(), "connector to")),
    );
    items.extend(
        document
            .incoming(node)
            .into_iter()
            .map(|(source, found)| other(source, found.label(), "connector from")),
    );
    for prose in Prose::ALL {
        let within =
            content.prose(prose).into_iter().flat_map(|body| body.links(look.notation(prose)));
        let within = within.filter(|(target, _)| content.link.as_ref() != Some(target));
        items.extend(
            within.map(|(target, label)| link(target, label, &format!("in the {}", prose.name()))),
        );
    }
    items.extend(content.image.iter().map(|target| link(target.clone(), String::new(), "image")));
    items.extend(
        document
            .copies(node)
            .into_iter()
            .map(|copy| other(copy, crate::outline::address::path(document, copy), "clone")),
    );
    ensure!(
        !items.is_empty(),
        "this node has no link or connector; {} gives it a link",
        editor.how("edit_link")
    );
    let go = |editor: &mut Editor, destination| match destination {
        Destination::Node(node) => editor.jump_to(node),
        Destination::Link(link) => open_link(editor, link.trim()),
    };
    Picker::new("Follow", items, go).open_unless_single(editor)
}

fn open_link(editor: &mut Editor, link: &str) -> Outcome {
    if let Some(id) = link.strip_prefix('#') {
        let found = editor
            .document
            .find_id(id)
            .or_else(|| editor.document.find_id(&percent_decode_str(id).decode_utf8_lossy()));
        return editor.jump_to(found.with_context(|| format!("no node has the ID {id}"))?);
    }
    let scheme = attachments::scheme(link).filter(|scheme| scheme != "file");
    let hand_over =
        |link: String| move |editor: &mut Editor| launch(editor, link.clone().into(), link);
    match scheme.as_deref() {
        Some(scheme) if RUNNING_SCHEMES.contains(&scheme) => {
            bail!("foldmap never runs what a map names: {link}")
        }
        Some(scheme) if WEB_SCHEMES.contains(&scheme) || editor.setting.is_remote => {
            hand_over(link.into())(editor)
        }
        Some(_) => editor.open_mode(Question::confirm(
            format!("Hand {link} to the program for such links?"),
            hand_over(link.into()),
        )),
        None => open_file(editor, link),
    }
}

fn open_file(editor: &mut Editor, link: &str) -> Outcome {
    let (target, id) =
        link.split_once('#').map_or((link, None), |(target, id)| (target, Some(format!("#{id}"))));
    let mut path =
        editor.file.folder().join(attachments::local_path(target).context("not a path")?);
    if let Some((name, bytes)) = attachments::entry_for(&editor.document, target) {
        refuse_program(Path::new(&name))?;
        ensure!(
            !editor.setting.is_remote,
            "{name} is inside the package; :extract file writes it out"
        );
        let folder = editor
            .setting
            .state
            .as_ref()
            .context("there is no state folder to unpack into")?
            .scratch_folder("opened")?;
        path = attachments::extract(&name, bytes, &folder)?;
    } else if matches!(Target::of_path(&path), Some(Target::Editable(_))) {
        ensure!(path.exists(), "{}: no such file", path.display());
        return match id {
            Some(id) if editor.file.is_same_file(&path) => open_link(editor, &id),
            id => editor.open_path(path, id, true),
        };
    }
    // An absolute path cannot be taken for an option.
    let path = std::path::absolute(path)?;
    if !editor.setting.is_remote {
        refuse_program(&path.canonicalize().with_context(|| path.display().to_string())?)?;
    }
    launch(editor, path.clone().into(), path.display().to_string())
}

fn refuse_program(path: &Path) -> Outcome {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let is_program = PROGRAMS.split(' ').any(|known| known == extension)
        || (extension.is_empty() && crate::platform::is_executable(path));
    ensure!(!is_program, "foldmap never runs what a map names: {}", path.display());
    Ok(())
}

fn launch(editor: &mut Editor, argument: std::ffi::OsString, shown: String) -> Outcome {
    let is_remote = editor.setting.is_remote;
    editor.say(format!("{} {shown}", if is_remote { "copied" } else { "opening" }))?;
    editor.effects.push(if is_remote { Effect::Copy(shown) } else { Effect::Open(argument) });
    Ok(())
}

/// Picks a node, gives it an ID if need be, and calls `then` with the cursor's node and that ID.
fn pick_target(
    editor: &mut Editor,
    title: &str,
    then: fn(&mut Editor, NodeId, String) -> Outcome,
) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Connectors)?;
    editor.open_mode(Picker::nodes(title, &editor.document, move |editor, target| {
        let (steps, mut id) = (editor.document.steps(), String::new());
        editor.change(|change| change.ensure_id(target).map(|given| id = given).map(|()| None))?;
        then(editor, node, id).inspect(|()| editor.document.join_steps_since(steps))
    }))
}

fn add_connector(editor: &mut Editor, node: NodeId, target: String) -> Outcome {
    let connectors = [
        editor.document.content(node).connectors,
        vec![Connector { target, ..Connector::default() }],
    ]
    .concat();
    editor.change(|change| change.edit(node, Edit::Connectors(connectors)).map(|()| None))?;
    editor.say(format!("connected; {} labels it", editor.how("label_connector")))
}

/// Picks a connector at either end of which the cursor is: the node that has it, and its index.
fn pick_connector(
    editor: &mut Editor,
    title: &str,
    then: fn(&mut Editor, NodeId, usize) -> Outcome,
) -> Outcome {
    let (document, node) = (&editor.document, editor.subject()?);
    let outgoing =
        document.content(node).connectors.into_iter().enumerate().map(|(index, found)| {
            let title = document
                .find_id(&found.target)
                .map_or_else(|| found.target.clone(), |target| document.title(target));
            (Item::new(format!("to {title}"), found.label()), (node, index))
        });
    let incoming =
        document.incoming(node).into_iter().filter(|&(source, _)| source != node).filter_map(
            |(source, found)| {
                let index =
                    document.content(source).connectors.iter().position(|other| *other == found)?;
                Some((
                    Item::new(format!("from {}", document.title(source)), found.label()),
                    (source, index),
                ))
            },
        );
    let items: Vec<_> = outgoing.chain(incoming).collect();
    ensure!(!items.is_empty(), "this node has no connector");
    Picker::new(title, items, move |editor, (source, index)| then(editor, source, index))
        .open_unless_single(editor)
}

fn label_connector(editor: &mut Editor, source: NodeId, index: usize) -> Outcome {
    let connectors = editor.document.content(source).connectors;
    // The middle label, unless only one at an end is in use.
    let which = [1, 0, 2]
        .into_iter()
        .find(|&which| !connectors[index].labels[which].is_empty())
        .unwrap_or(1);
    let initial = connectors[index].labels[which].clone();
    let field = Field::new(move |change, label| {
        let mut connectors = connectors.clone();
        connectors[index].labels[which] = label.to_owned();
        change.edit(source, Edit::Connectors(connectors))
    });
    editor.open_mode(Entry::field("Label", Place::Line, &initial, field))
}

fn remove_connector(editor: &mut Editor, source: NodeId, index: usize) -> Outcome {
    let mut connectors = editor.document.content(source).connectors;
    connectors.remove(index);
    editor.change(|change| change.edit(source, Edit::Connectors(connectors)).map(|()| None))
}
