//! Reads and writes a node's attribute rows. A row that is edited keeps its element, and with it
//! its type.

use super::object;
use crate::outline::Attribute;
use crate::xml::{Element, Patch, Spelling, Tag};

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

/// The ways in which a row can be an old one, best first: as it was, with a new value, renamed.
const LIKENESSES: [fn(&Attribute, &Attribute) -> bool; 3] = [
    |old, new| old.name == new.name && old.value == new.value,
    |old, new| old.name == new.name,
    |old, new| old.value == new.value,
];

pub fn write(node: &mut Patch, rows: &[Attribute]) {
    let is_row = |child: &Element| child.tag.is("attribute") && read(&child.tag).is_some();
    let elements = node.element().children_named("attribute");
    let mut unused: Vec<_> = elements
        .filter_map(|element| Some(OldRow { row: read(&element.tag)?, markup: element.markup() }))
        .collect();
    let mut old_rows: Vec<Option<OldRow>> = rows.iter().map(|_| None).collect();
    for is_like in LIKENESSES {
        for (row, old_row) in rows.iter().zip(&mut old_rows).filter(|(_, old)| old.is_none()) {
            let index = unused.iter().position(|old| is_like(&old.row, row));
            *old_row = index.map(|index| unused.remove(index));
        }
    }
    let markup = |(row, old): (&Attribute, Option<OldRow>)| match old {
        Some(old) => edited(&old, row, node.spelling),
        None => fresh(row, node.spelling),
    };
    let markups: Vec<_> = rows.iter().zip(old_rows).map(markup).collect();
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
