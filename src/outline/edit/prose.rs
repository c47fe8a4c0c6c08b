//! A node's text, note or details as the text that is edited, and back.

use crate::outline::{Document, Edit, NodeId, Prose, Refusal, Transaction};
use crate::text::rich::{self, Body, Markers, Notation};

pub struct Editable {
    pub text: String,
    pub markers: Markers,
    pub notation: Notation,
}

/// Only what is formatted already is edited with markers, so plain text stays as typed.
pub fn editable(document: &Document, node: NodeId, prose: Prose) -> Editable {
    let content = document.content(node);
    let (body, notation) = (content.prose(prose), document.look(node, &content).notation(prose));
    let markers = if notation == Notation::Ordinary && body.is_some_and(Body::is_formatted) {
        Markers::On
    } else {
        Markers::Off
    };
    let text = match body {
        Some(Body::Html(html)) => rich::project(html, markers),
        Some(Body::Plain(text)) => text.clone(),
        None => String::new(),
    };
    Editable { text, markers, notation }
}

/// Writes edited text, and returns what formatting that loses.
pub fn write(
    change: &mut Transaction,
    node: NodeId,
    prose: Prose,
    text: &str,
    markers: Markers,
) -> Result<Vec<String>, Refusal> {
    let (body, losses) = match change.content(node).prose(prose) {
        Some(Body::Html(html)) if !text.is_empty() => {
            let revision = rich::revise(html, text, markers, change.spelling());
            (Body::Html(revision.html), revision.losses)
        }
        Some(Body::Html(html)) => {
            (Body::default(), rich::revise(html, text, markers, change.spelling()).losses)
        }
        _ => (Body::Plain(text.to_owned()), Vec::new()),
    };
    change.edit(node, Edit::Prose(prose, body)).map(|()| losses)
}
