//! The `xml:id`s inside a node, such as a connector's. They must be unique in the whole document.

use crate::xml::{Patch, Tag, Token, Tokens, XmlAttribute};

const XML_ID: &str = "xml:id";

/// The attributes of the elements inside a node, without those of the node itself.
fn inner_attributes(node: &str) -> impl Iterator<Item = XmlAttribute<'_>> {
    let tags = Tokens::new(node).filter(Token::opens).skip(1);
    tags.flat_map(move |token| Tag::new(node, &token).attributes())
}

pub fn inner_ids(node: &str) -> Vec<String> {
    // Nearly every node has at most its own.
    let after_start_tag = node.split_once('>').map_or("", |(_, rest)| rest);
    if !after_start_tag.contains(XML_ID) {
        return Vec::new();
    }
    let ids = inner_attributes(node).filter(|attribute| attribute.name == XML_ID);
    ids.map(|id| id.value().into_owned()).collect()
}

/// Gives each element inside a copied node a new ID. A reference such as `#chart` follows.
pub fn renew_inner_ids(node: &mut Patch, new_id: impl Fn() -> String) {
    for old in inner_ids(node.text()) {
        let new = new_id();
        let mut replacements = Vec::new();
        for attribute in inner_attributes(node.text()) {
            let value = attribute.value();
            if attribute.name == XML_ID && value == old {
                replacements.push((attribute.value_span, new.clone()));
            } else if value.strip_prefix('#') == Some(&old) {
                replacements.push((attribute.value_span, format!("#{new}")));
            }
        }
        for (span, value) in replacements.into_iter().rev() {
            node.replace(span, &value);
        }
    }
}
