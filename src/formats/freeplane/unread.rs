//! Counts what a map holds that no field has, and that another format is therefore not given.

use super::read;
use super::schema::{
    EDGE_COLOUR_HOOK, LEVEL_STYLES_HOOK, MAP_STYLE_HOOK, QUANTITY, carried_prose, is_hook,
};
use crate::outline::Report;
use crate::xml::Element;

/// They say how the whole map looks, and nearly every map has some.
const LOOK_HOOKS: [&str; 3] = [MAP_STYLE_HOOK, EDGE_COLOUR_HOOK, LEVEL_STYLES_HOOK];

const READ_ATTRIBUTES: &str = "ALIAS CONTENT_ID CREATED ENCRYPTED_CONTENT FOLDED FORMAT ID LINK \
    LOCALIZED_STYLE_REF LOCALIZED_TEXT MODIFIED NUMBERED OBJECT POSITION REFERENCE_ID STYLE \
    STYLE_REF TAGS TEXT TREE_ID";
/// How the names start of the attributes that say only how a node is drawn.
const LOOK_PREFIXES: &str = "ALPHA BACKGROUND_ BORDER_ CHILD_NODES_ COLOR COMMON_HGAP FORMAT_AS_ \
    GLOBALLY_VISIBLE HGAP ICON_SIZE MAX_WIDTH MIN_WIDTH NODEVISIBILITY SHAPE_ SHIFT_Y TEXT_ \
    UNIFORM_SHAPE VERTICAL_ALIGNMENT VGAP VSHIFT";

/// FreeMind's `linktarget` only repeats a connector at its other end.
const KNOWN_ELEMENTS: [&str; 8] =
    ["icon", "attribute", "attribute_layout", "font", "edge", "cloud", "arrowlink", "linktarget"];

pub fn count_in_node(markup: &str, report: &mut Report) {
    let node = Element::root(markup);
    let attributes = node.tag.attributes().filter(|attribute| !attribute.raw.is_empty());
    let foreign = attributes.filter(|attribute| !is_known_attribute(attribute.name));
    report.add(Report::LEFT_OUT, "foreign XML part", foreign.count());
    for child in node.children() {
        if child.tag.is("hook") {
            let is_look = LOOK_HOOKS.iter().any(|name| is_hook(&child, name));
            let is_read = read::content(&format!("<node>{}</node>", child.markup()))
                != read::content("<node/>");
            report.add(Report::LEFT_OUT, "hook", usize::from(!is_look && !is_read));
        } else if !is_known_element(&child) {
            report.add(Report::LEFT_OUT, "foreign XML part", 1);
        }
    }
}

fn is_known_element(element: &Element) -> bool {
    carried_prose(element).is_some() || KNOWN_ELEMENTS.iter().any(|name| element.tag.is(name))
}

fn is_known_attribute(name: &str) -> bool {
    let name = name.to_ascii_uppercase();
    let name = name.trim_end_matches(QUANTITY);
    READ_ATTRIBUTES.split(' ').any(|known| known == name)
        || LOOK_PREFIXES.split(' ').any(|prefix| name.starts_with(prefix))
        || name.starts_with("XMLNS")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rich_content_of_an_unknown_type_is_counted() {
        let mut report = Report::default();
        let markup = "<node><richcontent TYPE='NOTE'>a</richcontent>\
                      <richcontent TYPE='COMMENT'>b</richcontent></node>";
        count_in_node(markup, &mut report);
        assert_eq!(report.lines(), ["1 foreign XML part was left out"]);
    }
}
