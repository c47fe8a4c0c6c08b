//! Reads and writes a node's attribute rows. A row that is edited keeps its element, and with it
//! its type.

use super::object;
use crate::outline::Attribute;
use crate::text::Unpaired;
use crate::xml::{Element, Patch, Spelling, Tag};
use std::collections::HashSet;

/// `None` for a row that Freeplane drops.
pub fn read(tag: &Tag) -> Option<Attribute> {
    let mut row = Attribute::new(tag.get("NAME")?, tag.get("VALUE")?);
    if let Some(object) = tag.get("OBJECT") {
        row.value = object::text(&object, &row.value);
        row.typed = object::read(&object);
    }
    Some(row)
}

struct OldRow<'a> {
    row: Attribute,
    markup: &'a str,
}

/// What two rows must share to be one.
#[derive(PartialEq, Eq, Hash)]
enum RowKey<'a> {
    Whole { name: &'a str, value: &'a str },
    Name(&'a str),
    Value(&'a str),
}

/// The ways in which a row can be an old one, best first: as it was, with a new value, renamed.
const LIKENESSES: [fn(&Attribute) -> RowKey; 3] = [
    |row| RowKey::Whole { name: &row.name, value: &row.value },
    |row| RowKey::Name(&row.name),
    |row| RowKey::Value(&row.value),
];

pub fn write(node: &mut Patch, rows: &[Attribute]) {
    let is_row = |child: &Element| child.tag.is("attribute") && read(&child.tag).is_some();
    let elements = node.element().children_named("attribute");
    let present: Vec<_> = elements
        .filter_map(|element| Some(OldRow { row: read(&element.tag)?, markup: element.markup() }))
        .collect();
    // For each row, the index of the present one that it is.
    let mut origins: Vec<Option<usize>> = vec![None; rows.len()];
    for key_of in LIKENESSES {
        let used: HashSet<_> = origins.iter().flatten().copied().collect();
        let unused = present.iter().enumerate().filter(|(index, _)| !used.contains(index));
        let mut unused: Unpaired<_, _> =
            unused.map(|(index, old)| (key_of(&old.row), index)).collect();
        for (row, origin) in rows.iter().zip(&mut origins).filter(|(_, origin)| origin.is_none()) {
            *origin = unused.take(&key_of(row));
        }
    }
    let markup = |(row, origin): (&Attribute, Option<usize>)| match origin {
        Some(index) => edited(&present[index], row, node.spelling),
        None => fresh(row, node.spelling),
    };
    let markups: Vec<_> = rows.iter().zip(origins).map(markup).collect();
    node.set_list(is_row, &markups);
}

fn edited(old: &OldRow, row: &Attribute, spelling: &Spelling) -> String {
    let mut element = Patch::new(old.markup, spelling, "");
    if row.name != old.row.name {
        element.set("NAME", &row.name);
    }
    if row.value != old.row.value {
        let object = element.tag().get("OBJECT");
        let object = object.and_then(|object| object::edited(&object, &old.row.value, &row.value));
        element.set("VALUE", &row.value);
        element.set_or_unset("OBJECT", object.as_deref());
    }
    element.finish()
}

fn fresh(row: &Attribute, spelling: &Spelling) -> String {
    let object = row.typed.as_ref().and_then(|typed| object::copied(typed, &row.value));
    let mut attributes = vec![("NAME", &*row.name), ("VALUE", &*row.value)];
    attributes.extend(object.as_deref().map(|object| ("OBJECT", object)));
    spelling.empty_element("attribute", &attributes)
}
