//! Counts what a map holds that no field has, and that another format is therefore not given.

use super::read;
use super::schema::{EDGE_COLOUR_HOOK, is_hook};
use crate::outline::{Document, Report};
use crate::xml::Element;

/// They say how the whole map looks, and nearly every map has some.
const LOOK_HOOKS: [&str; 3] =
    ["MapStyle", EDGE_COLOUR_HOOK, "accessories/plugins/AutomaticLayout.properties"];

pub fn count_in_document(document: &Document, report: &mut Report) {
    count_registries(document, report);
    for node in document.all() {
        count_in_node(&document.own(node), report);
    }
}

pub fn count_registries(document: &Document, report: &mut Report) {
    let sets = document.roots().map(|root| document.info_of(root).registry.sets.len());
    report.add(Report::LEFT_OUT, "attribute definition", sets.sum());
}

pub fn count_in_node(markup: &str, report: &mut Report) {
    for child in Element::root(markup).children() {
        if child.tag.is("hook") {
            let is_look = LOOK_HOOKS.iter().any(|name| is_hook(&child, name));
            let is_read = read::content(&format!("<node>{}</node>", child.markup()))
                != read::content("<node/>");
            report.add(Report::LEFT_OUT, "hook", usize::from(!is_look && !is_read));
        } else if !KNOWN_ELEMENTS.iter().any(|name| child.tag.is(name)) {
            report.add(Report::LEFT_OUT, "foreign XML part", 1);
        }
    }
}

/// FreeMind's `linktarget` only repeats a connector at its other end.
const KNOWN_ELEMENTS: [&str; 9] = [
    "richcontent",
    "icon",
    "attribute",
    "attribute_layout",
    "font",
    "edge",
    "cloud",
    "arrowlink",
    "linktarget",
];
