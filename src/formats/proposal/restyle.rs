//! Changing the formatting of a node's text or edge, which may be inline, in styles, or both.
//!
//! An element that has inline properties gets its new ones inline. Any other is given an automatic
//! style that is like the one it has, except for the change.

use super::names::Names;
use super::pairs::{AttributeChange, AttributePairs, value_in};
use super::styles::{Family, Inheritance, Styles};
use crate::xml::{Element, Patch};

pub struct Restyler<'a> {
    pub names: &'a Names,
    pub styles: &'a mut Styles,
}

impl Restyler<'_> {
    pub fn change_text(&mut self, node: &mut Patch, mut changes: Vec<AttributeChange>) {
        let names = self.names;
        if let Some(inline) = node.find(|child| names.is(child, Family::Text.properties())) {
            node.edit_at(inline, |properties| names.apply(properties, &changes));
            self.keep_removals_from_style(node, Family::Text, &mut changes);
        }
        self.change_style(node, Family::Text, &changes);
    }

    pub fn change_edge(&mut self, edge: &mut Patch, mut changes: Vec<AttributeChange>) {
        let inline = self.names.attributes(&edge.tag());
        if inline.iter().any(|pair| pair.name != Family::Graphic.reference()) {
            self.names.apply(edge, &changes);
            self.keep_removals_from_style(edge, Family::Graphic, &mut changes);
        }
        self.change_style(edge, Family::Graphic, &changes);
    }

    /// Puts the node's text under a named style, or under none. Its own formatting stays.
    pub fn choose_named_style(&mut self, node: &mut Patch, name: Option<&str>) {
        let names = self.names;
        let current = names.get(&node.tag(), Family::Text.reference());
        if self.styles.named_style_of(current.as_deref()) != name {
            self.edit_style(node, Family::Text, |style| {
                names.set(style, "style:parent-style-name", name);
            });
        }
    }

    /// An inline property overrides the style, but one that is removed would let it show.
    fn keep_removals_from_style(
        &self,
        element: &Patch,
        family: Family,
        changes: &mut Vec<AttributeChange>,
    ) {
        let style = self.names.get(&element.tag(), family.reference());
        let given = self.styles.resolve(
            family,
            style.as_deref(),
            Inheritance::OwnOnly,
            AttributePairs::new(),
        );
        changes.retain(|change| change.value.is_none() && value_in(&given, &change.name).is_some());
    }

    fn change_style(&mut self, element: &mut Patch, family: Family, changes: &[AttributeChange]) {
        if changes.is_empty() {
            return;
        }
        let names = self.names;
        let is_properties = |child: &Element| names.is(child, family.properties());
        let blank = names.element(family.properties(), &[], "");
        self.edit_style(element, family, |style| {
            style.edit_child(is_properties, &blank, |properties| names.apply(properties, changes));
        });
    }

    fn edit_style(&mut self, element: &mut Patch, family: Family, edit: impl FnOnce(&mut Patch)) {
        let base = self.names.get(&element.tag(), family.reference());
        let derived = self.styles.derive(family, base.as_deref(), self.names, edit);
        self.names.set(element, family.reference(), derived.as_deref());
    }
}
