//! `office:meta` and `office:settings`, in a single document or in a package's parts.

use super::names::Names;
use super::package::{META, SETTINGS};
use crate::formats::package::{entry_text, with_entry};
use crate::outline::{Document, NodeId, Refusal, Transaction};
use crate::xml::{Element, Patch, Spelling, is_illegal};

/// A field of the document information.
struct MetaField {
    label: &'static str,
    element: &'static str,
}

/// The one element that is repeated: once for each of the values between commas.
const KEYWORD: &str = "meta:keyword";

const FIELDS: [MetaField; 8] = [
    MetaField { label: "title", element: "dc:title" },
    MetaField { label: "subject", element: "dc:subject" },
    MetaField { label: "description", element: "dc:description" },
    MetaField { label: "keywords", element: KEYWORD },
    MetaField { label: "author", element: "meta:initial-creator" },
    MetaField { label: "last editor", element: "dc:creator" },
    MetaField { label: "language", element: "dc:language" },
    MetaField { label: "created", element: "meta:creation-date" },
];

/// The text of a package's part, or if there is no such part the document's own markup.
fn part_or_document(document: &Document, part: &str) -> String {
    entry_text(document.entries(), part)
        .unwrap_or_else(|| document.own(NodeId::DOCUMENT).into_owned())
}

/// Each field's label and value.
pub fn read(document: &Document) -> Vec<(&'static str, String)> {
    let text = part_or_document(document, META);
    let names = Names::of(&text);
    let meta = names.child(&Element::root(&text), "office:meta");
    let value_of = |field: &MetaField| {
        let children = meta.iter().flat_map(Element::children);
        let found = children.filter(|child| names.is(child, field.element));
        found.map(|child| child.text().trim().to_owned()).collect::<Vec<_>>().join(", ")
    };
    FIELDS.iter().map(|field| (field.label, value_of(field))).collect()
}

/// Sets the field that [`read`] gives this label. An empty value removes it.
pub fn write(change: &mut Transaction, label: &str, value: &str) -> Result<(), Refusal> {
    if let Some(character) = value.chars().find(|&c| is_illegal(c)) {
        return Err(Refusal::IllegalCharacter(character));
    }
    let Some(field) = FIELDS.iter().find(|field| field.label == label) else { return Ok(()) };
    if read(change).iter().any(|(found, old)| *found == label && old == value) {
        return Ok(());
    }
    let text = part_or_document(change, META);
    if change.entry(META).is_some() {
        let part = field.set_in(text, value, &Spelling::default());
        change.set_entries(with_entry(change.entries(), META, part.as_bytes().into()));
        Ok(())
    } else {
        let markup = field.set_in(text, value, change.spelling());
        change.rewrite(NodeId::DOCUMENT, &markup)
    }
}

impl MetaField {
    fn set_in(&self, text: String, value: &str, spelling: &Spelling) -> String {
        let names = Names::of(&text);
        let values = if self.element == KEYWORD { value.split(',').collect() } else { vec![value] };
        let values = values.into_iter().map(str::trim).filter(|value| !value.is_empty());
        let elements: Vec<_> =
            values.map(|value| names.element(self.element, &[], &spelling.text(value))).collect();
        let mut root = Patch::new(text, spelling, spelling.newline);
        root.edit_child(
            |child| names.is(child, "office:meta"),
            &names.element("office:meta", &[], ""),
            |meta| meta.set_list(|child| names.is(child, self.element), &elements),
        );
        for (name, uri) in names.missing(&root.tag(), &elements.concat()) {
            root.set(&name, uri);
        }
        root.finish()
    }
}

/// The value of a `config:name` item in the settings.
pub(super) fn setting(document: &Document, name: &str) -> Option<String> {
    let text = part_or_document(document, SETTINGS);
    let names = Names::of(&text);
    let sets = names.child(&Element::root(&text), "office:settings")?.children();
    let mut items = sets.flat_map(|set| set.children().chain([set]));
    let item = items.find(|item| names.get(&item.tag, "config:name").as_deref() == Some(name))?;
    Some(item.text())
}
