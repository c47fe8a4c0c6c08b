//! `office:meta` and `office:settings`, in a single document or in a package's parts.

use super::names::Names;
use super::package::{self, META, SETTINGS};
use crate::outline::{Document, NodeId, Refusal, Transaction};
use crate::xml::{Element, Patch, Spelling, is_illegal};

/// The fields of the document-information dialog: label and element.
const FIELDS: [(&str, &str); 8] = [
    ("title", "dc:title"),
    ("subject", "dc:subject"),
    ("description", "dc:description"),
    ("keywords", "meta:keyword"),
    ("author", "meta:initial-creator"),
    ("last editor", "dc:creator"),
    ("language", "dc:language"),
    ("created", "meta:creation-date"),
];

fn holder(document: &Document, part: &str) -> String {
    package::part_text(document.entries(), part)
        .unwrap_or_else(|| document.own(NodeId::DOCUMENT).into_owned())
}

/// Each field's label and value.
pub fn read(document: &Document) -> Vec<(&'static str, String)> {
    let text = holder(document, META);
    let names = Names::of(&text);
    let meta = names.child(&Element::root(&text), "office:meta");
    let value = |element| {
        let found =
            meta.iter().flat_map(Element::children).filter(|child| names.is(child, element));
        found.map(|child| child.text().trim().to_owned()).collect::<Vec<_>>().join(", ")
    };
    FIELDS.iter().map(|&(label, element)| (label, value(element))).collect()
}

pub fn write(change: &mut Transaction, label: &str, value: &str) -> Result<(), Refusal> {
    if let Some(c) = value.chars().find(|&c| is_illegal(c)) {
        return Err(Refusal::IllegalCharacter(c));
    }
    let unchanged = read(change).iter().any(|field| field.0 == label && field.1 == value);
    let Some(&(_, element)) = FIELDS.iter().find(|field| field.0 == label).filter(|_| !unchanged)
    else {
        return Ok(());
    };
    let (text, is_part) = (holder(change, META), change.entry(META).is_some());
    let (names, spelling) =
        (Names::of(&text), if is_part { Spelling::default() } else { change.spelling().clone() });
    let values = value
        .split(|c| c == ',' && label == "keywords")
        .map(str::trim)
        .filter(|value| !value.is_empty());
    let markups: Vec<_> =
        values.map(|value| names.element(element, &[], &spelling.text(value))).collect();
    let mut root = Patch::new(text, &spelling, spelling.newline);
    root.edit_child(
        |child| names.is(child, "office:meta"),
        &names.element("office:meta", &[], ""),
        |meta| {
            meta.set_list(|child| names.is(child, element), &markups);
        },
    );
    for (name, uri) in names.missing(&root.tag(), &markups.concat()) {
        root.set(&name, uri);
    }
    if !is_part {
        return change.rewrite(NodeId::DOCUMENT, &root.finish());
    }
    change.set_entries(package::with_entry(change.entries(), META, root.text().as_bytes().into()));
    Ok(())
}

pub(super) fn setting(document: &Document, name: &str) -> Option<String> {
    let text = holder(document, SETTINGS);
    let names = Names::of(&text);
    let sets = names.child(&Element::root(&text), "office:settings")?.children();
    let mut items = sets.flat_map(|set| set.children().chain([set]));
    items
        .find(|item| names.get(&item.tag, "config:name").as_deref() == Some(name))
        .map(|item| item.text())
}
