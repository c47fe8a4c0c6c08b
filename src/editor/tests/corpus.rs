//! Editing every HTML text of the fixtures, and of the maps under `FOLDMAP_CORPUS` if that is set.

use crate::editor::TextInput;
use crate::outline::{Document, NodeId, Prose, Transaction, prose};
use crate::storage;
use crate::text::rich::{self, Body};
use crate::xml::{Kind, Tokens};
use std::path::{Path, PathBuf};

fn maps_under(folder: &Path) -> Vec<PathBuf> {
    let mut maps = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            maps.extend(maps_under(&path));
        } else if path.extension().is_some_and(|extension| extension == "mm") {
            maps.push(path);
        }
    }
    maps
}

/// One field of one node, which holds HTML.
struct HtmlText {
    node: NodeId,
    field: Prose,
    html: String,
}

fn html_texts(document: &Document) -> Vec<HtmlText> {
    let mut texts = Vec::new();
    for node in document.all() {
        let content = document.content(node);
        for field in Prose::ALL {
            if let Some(Body::Html(html)) = content.prose(field) {
                texts.push(HtmlText { node, field, html: html.clone() });
            }
        }
    }
    texts
}

/// Without their ends, as an empty `<p/>` has to be opened to take a word.
fn tags(html: &str) -> impl Iterator<Item = &str> {
    Tokens::new(html)
        .filter(|token| token.kind != Kind::Text)
        .map(|token| html[token.span].trim_end_matches(['/', '>']))
}

/// Opens the text for editing and appends a word. The error says what went wrong.
fn open_and_append(document: &mut Document, text: &HtmlText) -> Result<(), String> {
    let editable = prose::editable(document, text.node, text.field);
    let mut input = TextInput::new(&editable.text);
    let reopened = rich::revise(&text.html, &input.text(), editable.markers, document.spelling());
    if input.is_changed() || reopened.html != text.html {
        return Err(format!("opening changed it to {:.300}", reopened.html));
    }

    input.paste(" word");
    let write = |change: &mut Transaction| {
        prose::write(change, text.node, text.field, &input.text(), editable.markers).map(|_| None)
    };
    let read = |document: &Document| document.content(text.node).prose(text.field).cloned();
    let after = document.preview(write, read).unwrap().unwrap_or_default();
    let mut remaining_tags = tags(after.source());
    if !tags(&text.html).all(|tag| remaining_tags.any(|kept| kept == tag)) {
        return Err(format!("appending lost a tag: {:.300}", after.source()));
    }
    if !after.plain().ends_with("word") {
        return Err(format!("the word is not at the end: {:.300}", after.source()));
    }
    Ok(())
}

#[test]
fn opening_html_changes_nothing_and_appending_keeps_every_tag() {
    let mut maps = maps_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures"));
    if let Some(corpus) = std::env::var_os("FOLDMAP_CORPUS") {
        maps.extend(maps_under(Path::new(&corpus)));
    }
    let mut count = 0;
    let mut faults = Vec::new();
    for path in maps {
        let (mut document, _) = storage::load(&path, &Default::default()).unwrap();
        for text in html_texts(&document) {
            count += 1;
            if let Err(fault) = open_and_append(&mut document, &text) {
                faults.push(format!("{}: {:.300}\n{fault}\n", path.display(), text.html));
            }
        }
    }
    println!("{} of {count} HTML texts kept", count - faults.len());
    assert!(count > 0);
    assert!(faults.is_empty(), "{}", faults[..faults.len().min(8)].join("\n"));
}
