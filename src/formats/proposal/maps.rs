//! Finding the maps in a document's own markup, and making room for another.

use super::names::Names;
use super::placing::add_last;
use crate::xml::{Element, Patch, SLOT};

/// Every map, in order, with or without a root node.
pub fn all<'a>(document: &Element<'a>, names: &Names) -> Vec<Element<'a>> {
    let mut maps = Vec::new();
    for outer in lists(document, names) {
        let names = names.within(&outer);
        let inner: Vec<_> = outer.children().filter(|child| names.is(child, "map:map")).collect();
        // With one namespace the list and a map have one name, and a file may leave the list out.
        if inner.is_empty() && outer.inner().contains(SLOT) {
            maps.push(outer);
        }
        maps.extend(inner);
    }
    maps
}

/// The elements of the body that hold maps.
fn lists<'a>(document: &Element<'a>, names: &Names) -> Vec<Element<'a>> {
    let Some(body) = names.child(document, "office:body") else { return Vec::new() };
    let names = names.within(&body);
    body.children().filter(|child| names.is(child, "x-office:map")).collect()
}

/// The map whose root node is in slot `run`.
pub fn at_slot<'a>(document: &'a str, run: usize, names: &Names) -> Option<Element<'a>> {
    let (slot, _) = document.match_indices(SLOT).nth(run)?;
    all(&Element::root(document), names).into_iter().find(|map| map.span.contains(&slot))
}

/// Adds a slot after all others: in a map that has no root node, or else in a new one.
pub fn add_slot(document: &mut Patch, names: &Names) {
    let maps = all(&document.element(), names);
    if !document.text().contains(SLOT)
        && let Some(span) = maps.first().map(|map| map.span.clone())
    {
        document.edit_at(span, |map| map.add_slot());
        return;
    }
    let last_list = lists(&document.element(), names).pop();
    let last_list = last_list.filter(|list| maps.iter().all(|map| map.span != list.span));
    if let Some(span) = last_list.map(|list| list.span) {
        document.edit_at(span, |list| add_map(list, names));
    } else {
        let is_body = |child: &Element| names.is(child, "office:body");
        document.edit_child(is_body, &names.element("office:body", &[], ""), |body| {
            let blank = names.element("x-office:map", &[], "");
            let mut list = Patch::new(blank, body.spelling, &body.inner_margin());
            add_map(&mut list, names);
            add_last(body, list.text());
        });
    }
    let own = document.text().to_owned();
    names.declare(document, &own);
}

/// Removes the map that has slot `run`. The slot stays while a later map needs its number.
pub fn remove(document: &mut Patch, run: usize, names: &Names) {
    let Some(span) = at_slot(document.text(), run, names).map(|map| map.span) else { return };
    document.remove(span);
    let maps_end = all(&document.element(), names).last().map_or(0, |map| map.span.end);
    let rest = document.text()[maps_end..].replace(SLOT, "");
    document.replace(maps_end..document.text().len(), &rest);
}

fn add_map(list: &mut Patch, names: &Names) {
    let inner = format!("{SLOT}{}", list.inner_margin());
    add_last(list, &names.element("map:map", &[], &inner));
}
