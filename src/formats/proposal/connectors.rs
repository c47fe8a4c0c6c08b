//! One connector, from `.mm` to the proposal and back.

use super::mapping;
use super::names::Names;
use super::pairs::{pair, push_attribute};
use crate::xml::{Element, Spelling, Tag, is_illegal};

pub fn to_new(arrowlink: &Tag, start_id: Option<String>, names: &Names) -> String {
    let label = |name: &str| {
        arrowlink.get(name).filter(|label| !label.is_empty() && !label.contains(is_illegal))
    };
    let becomes_element =
        |name: &str| mapping::LABELS.iter().any(|(old, _)| *old == name) && label(name).is_some();
    let mut pairs = mapping::to_new(arrowlink, mapping::CONNECTOR, becomes_element);
    let start_id = start_id.filter(|id| !id.contains(is_illegal));
    pairs.extend(start_id.map(|id| pair("draw:start-shape", id)));
    let mut labels = String::new();
    for (old_name, new_name) in mapping::LABELS {
        if let Some(label) = label(old_name) {
            labels += &names.element(new_name, &[], &Spelling::default().text(&label));
        }
    }
    names.element("draw:connector", &pairs, &labels)
}

pub fn to_old(connector: &Element, names: &Names) -> String {
    let names = names.within(connector);
    let mut attributes = mapping::to_old(&names.attributes(&connector.tag), mapping::CONNECTOR);
    for (old_name, new_name) in mapping::LABELS {
        let mut label = names.child(connector, new_name);
        // The proposal leaves open which of the two holds the middle label.
        if label.is_none() && new_name == "svg:title" {
            label = names.child(connector, "svg:desc");
        }
        if let Some(text) = label.map(|label| label.text()).filter(|text| !text.is_empty()) {
            push_attribute(&mut attributes, old_name, &text);
        }
    }
    format!("<arrowlink{attributes}/>")
}
