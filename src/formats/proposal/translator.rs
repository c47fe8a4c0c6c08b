//! Translates the nodes of one file to `.mm` and back, with that file's prefixes and styles.

use super::carry::{self, Edited};
use super::names::Names;
use super::new_node::{self, Formatting};
use super::old_node::NodeParts;
use super::package::{self, STYLES};
use super::roles::{self, Role};
use super::styles::{Inheritance, Source, Styles};
use super::xhtml;
use crate::formats::package::entry_text;
use crate::outline::{Document, Entries, NodeId, Prose};
use crate::text::rich::Body;
use crate::xml::{Element, Patch, Spelling};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Clone)]
pub struct Proposal {
    pub(super) names: Arc<Names>,
    /// An edit can add an automatic style.
    styles: Arc<Mutex<Styles>>,
    /// Whether the text is a package's content. The files beside a single document are only files.
    pub(super) has_parts: bool,
}

impl Proposal {
    pub fn for_text(text: &str, entries: &Entries) -> Self {
        let has_parts = package::has_parts(text, entries);
        let mut styles = Styles::default();
        if has_parts && let Some(part) = entry_text(entries, STYLES) {
            styles.learn(&part, Source::OtherPart, &Names::of(&part));
        }
        Self { names: Arc::new(Names::of(text)), styles: Arc::new(Mutex::new(styles)), has_parts }
    }

    /// For a document that is in this format.
    pub(super) fn of(document: &Document) -> Self {
        let proposal = Self::for_text(document.source(), document.entries());
        proposal.learn_styles(&document.own(NodeId::DOCUMENT));
        proposal
    }

    pub(super) fn learn_styles(&self, document: &str) {
        self.styles().learn(document, Source::Document, &self.names);
    }

    pub(super) fn styles(&self) -> MutexGuard<'_, Styles> {
        self.styles.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn to_old(&self, markup: &str, inheritance: Inheritance) -> String {
        NodeParts::of(markup, &self.names, &self.styles()).to_old(inheritance)
    }

    /// With its formatting inline.
    pub(super) fn to_new(&self, markup: &str) -> String {
        new_node::translate(markup, &self.names, Formatting::Inline)
    }

    /// Edits the node's `.mm` form, and makes the same change in the node itself.
    pub(super) fn edit_as_map<T>(
        &self,
        target: &mut Patch,
        edit: impl FnOnce(&mut Patch) -> T,
    ) -> T {
        let old = self.to_old(target.text(), Inheritance::OwnOnly);
        let spelling = Spelling::default();
        let mut edited = Patch::new(&old, &spelling, "\n");
        let outcome = edit(&mut edited);
        if edited.text() != old {
            let before = self.to_new(&old);
            let after = self.to_new(edited.text());
            let node = Edited { before: &Element::root(&before), after: &Element::root(&after) };
            carry::into_node(target, node, &self.names, &mut self.styles());
        }
        outcome
    }

    /// Changes the words of a running text in its XHTML, which keeps more than a translation
    /// would. Returns whether that could be done.
    pub(super) fn revise_prose(&self, node: &mut Patch, prose: Prose, body: &Body) -> bool {
        if prose != Prose::Text && body.source().is_empty() {
            return false;
        }
        let names = self.names.within(&node.element());
        let children = roles::children_of(&node.element(), &names);
        let Some(element) = roles::with_role(&children, Role::Prose(prose)).pop() else {
            return false;
        };
        let target = Patch::new(element.markup(), node.spelling, "");
        let Some(markup) = xhtml::revised(&target, prose, body, &names) else { return false };
        node.replace(element.span, &markup);
        true
    }
}
