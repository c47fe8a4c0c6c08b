//! Listing what links to a node.

use super::command::{Command, command};
use crate::editor::dialogs::{Choice, Picker};
use crate::editor::{Editor, Outcome};
use crate::outline::{NodeId, Prose, address};
use crate::progress::Stage;
use anyhow::ensure;

pub const COMMANDS: &[Command] =
    &[command("list_backlinks", &["b"], "List what links to this node", list_backlinks).also(&[
        "backlinks",
        "what links here",
        "references",
    ])];

/// One way in which a node leads to another.
struct Backlink {
    source: NodeId,
    kind: String,
}

fn list_backlinks(editor: &mut Editor) -> Outcome {
    let node = editor.cursor()?;
    let document = &editor.document;
    let mut backlinks = links_to(editor, node)?;
    for (source, connector) in document.incoming(node) {
        let kind = format!("connector {}", connector.label()).trim_end().to_owned();
        backlinks.push(Backlink { source, kind });
    }
    ensure!(!backlinks.is_empty(), "nothing in this document links to this node");
    backlinks.sort_by_cached_key(|backlink| document.ordinal(backlink.source));
    let choices = backlinks.into_iter().map(|Backlink { source, kind }| {
        let trail = address::trail(document, source).join(" / ");
        (Choice::new(document.title(source), trail).with_aside(kind), source)
    });
    let picker = Picker::new("Links to this node", choices, Editor::jump_to);
    editor.open_dialog(picker)
}

/// Nodes' own links, and those in their text, details and notes.
fn links_to(editor: &Editor, node: NodeId) -> anyhow::Result<Vec<Backlink>> {
    let document = &editor.document;
    let id = document.brief(node).id;
    let progress = &editor.setting.progress;
    let _stage = progress.begin(Stage::Searching);

    let mut backlinks = Vec::new();
    for (done, source) in document.all().enumerate() {
        progress.advance(done, document.node_count())?;
        if !document.own_contains(document.holder(source), "#") {
            continue;
        }
        let leads_here = |link: &str| match editor.own_fragment(link) {
            // Looking up every ID of a large map would take far longer than comparing them.
            Some(fragment) if is_plain_id(fragment) => id.as_deref() == Some(fragment),
            Some(fragment) => document.link_target(source, fragment).is_ok_and(|end| end == node),
            None => false,
        };
        let content = document.content(source);
        if content.link.as_deref().is_some_and(leads_here) {
            backlinks.push(Backlink { source, kind: "link".into() });
        }
        let look = document.look(source, &content);
        for prose in Prose::ALL {
            let Some(body) = content.prose(prose).filter(|body| body.source().contains('#')) else {
                continue;
            };
            let links = body.links(look.notation(prose));
            if links.iter().any(|link| leads_here(&link.target)) {
                backlinks.push(Backlink { source, kind: format!("in the {}", prose.name()) });
            }
        }
    }
    Ok(backlinks)
}

/// Neither a path nor percent-encoded.
fn is_plain_id(fragment: &str) -> bool {
    fragment.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}
