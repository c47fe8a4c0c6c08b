//! Translates the nodes of one file to `.mm` and back, with that file's prefixes and styles.

use super::mapping::{self, Pairs};
use super::names::Names;
use super::node;
use super::package::STYLES;
use super::styles::Styles;
use crate::formats::package::entry_text;
use crate::outline::Entries;
use crate::xml::{Element, Patch, Spelling};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Clone)]
pub struct Proposal {
    pub(super) names: Arc<Names>,
    /// Translating a node can add an automatic style.
    styles: Arc<Mutex<Styles>>,
}

impl Proposal {
    pub fn for_text(text: &str, entries: &Entries) -> Self {
        let mut styles = Styles::default();
        if let Some(part) = entry_text(entries, STYLES) {
            styles.learn(&part, &Names::of(&part));
        }
        Self { names: Arc::new(Names::of(text)), styles: Arc::new(Mutex::new(styles)) }
    }

    pub(super) fn styles(&self) -> MutexGuard<'_, Styles> {
        self.styles.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn to_old(&self, markup: &str) -> String {
        node::OldNode::of(markup, &self.names, &self.styles()).markup
    }

    pub(super) fn to_new(&self, markup: &str) -> String {
        node::to_new(markup, &self.names, &mut self.styles(), Pairs::new())
    }

    /// Edits the node's `.mm` form, and makes the same change in the node itself.
    pub(super) fn edit_as_map<T>(
        &self,
        target: &mut Patch,
        edit: impl FnOnce(&mut Patch) -> T,
    ) -> T {
        let old = self.to_old(target.text());
        let spelling = Spelling::default();
        let mut edited = Patch::new(&old, &spelling, "\n");
        let outcome = edit(&mut edited);

        let extra_font = self.font_unknown_to_mm(&target.element());
        let translate =
            |markup| node::to_new(markup, &self.names, &mut self.styles(), extra_font.clone());
        let before = translate(&old);
        let after = translate(edited.text());
        let before = Element::root(&before);
        let after = Element::root(&after);
        let style_of = |node: &Element| self.names.get(&node.tag, "text:style-name");
        if style_of(&before) != style_of(&after) {
            // The new style has these properties, and inline ones would override it.
            target.remove_all(|child| self.names.is(child, "style:text-properties"));
        }
        self.carry_over(target, &before, &after);
        outcome
    }

    /// The standard text properties of a node that its `.mm` form leaves out.
    fn font_unknown_to_mm(&self, node: &Element) -> Pairs {
        let mut font = node::font_of(node, &self.names, &self.styles());
        font.retain(|(name, _)| {
            let is_standard = !name.starts_with('?') && !name.starts_with("foldmap:");
            is_standard && mapping::FONT.iter().all(|rule| rule.new != name)
        });
        font
    }

    /// Elements of one kind form one list. Text and an equation are both `node:content`.
    pub(super) fn kind(&self, element: &Element) -> String {
        let is_equation = self.names.child(element, "latex:equation").is_some();
        if is_equation { "equation".into() } else { self.names.name_of(&element.tag) }
    }

    /// Changes in `target` what differs from `before` to `after`. `before` means the same as
    /// `target`, but is spelled as our translation would spell it.
    fn carry_over(&self, target: &mut Patch, before: &Element, after: &Element) {
        for attribute in before.tag.attributes().chain(after.tag.attributes()) {
            let value = after.tag.get(attribute.name);
            if before.tag.get(attribute.name) != value {
                let name = self.spelling_in(target, attribute.name);
                target.set_or_unset(&name, value.as_deref());
            }
        }
        let kinds: BTreeSet<_> =
            before.children().chain(after.children()).map(|child| self.kind(&child)).collect();
        for kind in kinds {
            let old = self.children_of_kind(before, &kind);
            let new = self.children_of_kind(after, &kind);
            if old != new {
                self.carry_over_list(target, &kind, &old, &new);
            }
        }
    }

    /// The name under which `target` has an attribute, which may have another prefix there.
    fn spelling_in(&self, target: &Patch, name: &str) -> String {
        let meaning = self.names.read(name);
        let mut present = target.tag().attributes().map(|attribute| attribute.name);
        present.find(|found| self.names.read(found) == meaning).unwrap_or(name).to_owned()
    }

    fn children_of_kind<'a>(&self, parent: &Element<'a>, kind: &str) -> Vec<&'a str> {
        parent
            .children()
            .filter(|child| self.kind(child) == kind)
            .map(|child| child.markup())
            .collect()
    }

    fn carry_over_list(&self, target: &mut Patch, kind: &str, old: &[&str], new: &[&str]) {
        let is_kind = |child: &Element| self.kind(child) == kind;
        if kind == "node:attributes"
            && let ([old], [new]) = (old, new)
            && let Some(span) = target.find(is_kind)
        {
            target.edit_at(span, |table| {
                self.carry_over(table, &Element::root(old), &Element::root(new))
            });
            return;
        }
        let present = self.children_of_kind(&target.element(), kind);
        let markup_for = |markup: &&str| match old.iter().position(|old| old == markup) {
            // An element that the edit left alone keeps its bytes.
            Some(index) if present.len() == old.len() => present[index].to_owned(),
            _ => target.spelling.respell(&markup.replace('\n', target.spelling.line_break())),
        };
        let markups: Vec<_> = new.iter().map(markup_for).collect();
        target.set_list(is_kind, &markups);
    }

    /// The element that holds the maps.
    pub(super) fn maps_list<'a>(&self, document: &Element<'a>) -> Option<Element<'a>> {
        let body = self.names.child(document, "office:body")?;
        self.names.child(&body, "x-office:map").or(self.names.child(&body, "map:map"))
    }

    pub(super) fn maps<'a>(&self, document: &Element<'a>) -> Vec<Element<'a>> {
        let children = self.maps_list(document).into_iter().flat_map(|list| list.children());
        children.filter(|child| self.names.is(child, "map:map")).collect()
    }
}
