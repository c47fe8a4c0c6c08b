//! A node's text, note or details as the text that is edited, and back.

use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Edit, Prose};
use crate::outline::model::document::Document;
use crate::outline::model::limits;
use crate::outline::model::refusal::Refusal;
use crate::text::rich::{self, Body, Markers, Notation};
use crate::xml::NodeId;

pub struct Editable {
    pub text: String,
    pub markers: Markers,
    pub notation: Notation,
}

/// Only what is formatted already is edited with markers, so plain text stays as typed.
pub fn editable(document: &Document, node: NodeId, prose: Prose) -> Editable {
    let content = document.content(node);
    let body = content.prose(prose);
    let notation = document.look(node, &content).notation(prose);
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
    let content = change.content(node);
    let Some(Body::Html(html)) = content.prose(prose) else {
        change.edit(node, Edit::Prose(prose, Body::Plain(text.to_owned())))?;
        return Ok(Vec::new());
    };
    limits::check_words(text)?;
    change.check_size_of(node)?;
    let revision = rich::revise(html, text, markers, change.spelling());
    let revised = Body::Html(revision.html);
    // Without markers a picture is not in the text, so emptying the text does not remove it.
    let is_emptied = text.is_empty() && !revised.has_picture();
    let body = if is_emptied { Body::default() } else { revised };
    change.edit(node, Edit::Prose(prose, body))?;
    Ok(revision.losses)
}

/// Sets a field to exactly these words, for a script. Unchanged words keep their formatting, if the
/// result then reads as given. Returns a line for the user about each thing that was lost.
pub fn set_words(
    change: &mut Transaction,
    node: NodeId,
    prose: Prose,
    words: &str,
) -> Result<Vec<String>, Refusal> {
    let plain = Edit::Prose(prose, Body::Plain(words.into()));
    let is_html = matches!(change.content(node).prose(prose), Some(Body::Html(_)));
    let mut losses = Vec::new();
    if is_html && change.check_size_of(node).is_err() {
        // It is too large to compare with the new words, and this is the way to make it smaller.
        change.edit(node, plain)?;
        losses.push("any formatting that it had".into());
    } else if words.is_empty() && change.content(node).prose(prose).is_some_and(Body::has_picture) {
        change.edit(node, plain)?;
        losses.push("a picture".into());
    } else {
        let was_formatted = change.content(node).prose(prose).is_some_and(Body::is_formatted);
        losses = write(change, node, prose, words, Markers::Off)?;
        if change.content(node).prose(prose).is_some_and(|body| body.plain() != words) {
            change.edit(node, plain)?;
            losses.extend(was_formatted.then(|| "its formatting".into()));
        }
    }
    Ok(losses.iter().map(|loss| format!("the {} lost {loss}", prose.name())).collect())
}

/// Writes text that owes nothing to what is stored. With markers it is HTML, if it uses any.
pub fn replace(
    change: &mut Transaction,
    node: NodeId,
    prose: Prose,
    text: &str,
    markers: Markers,
) -> Result<(), Refusal> {
    if markers == Markers::On {
        let body = Body::Html(rich::light_to_html(text, change.spelling()));
        if body.is_formatted() {
            return change.edit(node, Edit::Prose(prose, body));
        }
    }
    if change.content(node).prose(prose).is_some_and(Body::is_formatted) {
        return change.edit(node, Edit::Prose(prose, Body::Plain(text.to_owned())));
    }
    write(change, node, prose, text, Markers::Off).map(drop)
}
