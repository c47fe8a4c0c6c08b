//! Carries an edit of a node's `.mm` translation into the node itself.
//!
//! The translation is translated back twice: as it was *before* the edit, and *after* it. Both
//! lack what `.mm` cannot say and both are spelled our way, so they differ only in the edit. That
//! difference is made in the *target*, attribute by attribute, and the rest keeps its bytes:
//!
//! ```text
//! target   <n:edge v:stroke-width='0.1cm' p:glow='yes'/>
//! before   <n:edge v:stroke-width="4px"/>
//! after    <n:edge v:stroke-width="4px" d:color="#ff0000"/>
//! result   <n:edge v:stroke-width='0.1cm' p:glow='yes' d:color="#ff0000"/>
//! ```

use super::names::Names;
use super::pairs::{AttributeChange, attribute_changes};
use super::restyle::Restyler;
use super::roles::{self, ElementRole};
use super::styles::Styles;
use super::xhtml;
use crate::text::Unpaired;
use crate::xml::{Element, Patch, Spelling};
use std::collections::HashSet;
use std::ops::Range;

/// One thing as it was translated before and after an edit.
#[derive(Clone, Copy)]
pub struct Edited<T> {
    pub before: T,
    pub after: T,
}

impl<T> Edited<T> {
    pub fn map<U>(&self, change: impl Fn(&T) -> U) -> Edited<U> {
        Edited { before: change(&self.before), after: change(&self.after) }
    }
}

impl Edited<Vec<Element<'_>>> {
    fn is_unchanged(&self) -> bool {
        self.before.iter().map(Element::markup).eq(self.after.iter().map(Element::markup))
    }
}

pub fn into_node(target: &mut Patch, node: Edited<&Element>, names: &Names, styles: &mut Styles) {
    let names = &*names.within(&target.element());
    let mut restyler = Restyler { names, styles };
    let children = node.map(|node| roles::children_of(node, names));
    let mut done = Vec::new();
    for role in children.before.iter().chain(&children.after).map(|child| child.role) {
        if done.contains(&role) {
            continue;
        }
        done.push(role);
        let list = children.map(|children| roles::with_role(children, role));
        if !list.is_unchanged() {
            into_children(target, role, list, &mut restyler);
        }
    }
    // This comes last because the role of a connector depends on the node's ID.
    names.apply(target, &changed_attributes(node, names));
}

fn into_children(
    node: &mut Patch,
    role: ElementRole,
    list: Edited<Vec<Element>>,
    restyler: &mut Restyler,
) {
    let names = restyler.names;
    if role == ElementRole::Font {
        let properties = list.map(|list| {
            list.iter().flat_map(|font| names.attributes(&font.tag)).collect::<Vec<_>>()
        });
        restyler.change_text(node, attribute_changes(&properties.before, &properties.after));
        return;
    }
    let mut present = spans_with_role(node, role, names);
    // These two are edited even as they come and go, since they may hold more than we read.
    let holder = match role {
        ElementRole::Edge => Some("node:edge"),
        ElementRole::AttributeTable => Some("node:attributes"),
        _ => None,
    };
    let blank = holder.map(|name| names.element(name, &[], ""));
    let or_blank = |list: &Vec<_>| match &blank {
        Some(blank) if list.is_empty() => vec![Element::root(blank)],
        _ => list.clone(),
    };
    if let Some(blank) = &blank
        && present.is_empty()
    {
        node.append(blank);
        present = spans_with_role(node, role, names);
    }
    into_list(node, &present, &list.map(or_blank), |target, element| match role {
        ElementRole::Edge => restyler.change_edge(target, changed_attributes(element, names)),
        ElementRole::Prose(_) => into_prose(target, element, names),
        _ => into_element(target, element, names),
    });
    if let Some(name) = holder {
        node.remove_all(|child| names.is(child, name) && says_nothing(child));
    }
}

fn spans_with_role(node: &Patch, role: ElementRole, names: &Names) -> Vec<Range<usize>> {
    let children = roles::with_role(&roles::children_of(&node.element(), names), role);
    children.into_iter().map(|child| child.span).collect()
}

fn says_nothing(element: &Element) -> bool {
    element.tag.attributes().next().is_none() && element.inner().trim().is_empty()
}

fn changed_attributes(element: Edited<&Element>, names: &Names) -> Vec<AttributeChange> {
    let attributes = element.map(|element| names.attributes(&element.tag));
    attribute_changes(&attributes.before, &attributes.after)
}

fn into_prose(target: &mut Patch, element: Edited<&Element>, names: &Names) {
    names.apply(target, &changed_attributes(element, names));
    let html = element.map(|element| xhtml::html_in(element, names));
    if html.before != html.after {
        xhtml::replace(target, &html.after, names);
    }
    into_named_children(target, xhtml::ORIGINAL, element, names);
}

/// For an element whose children are told apart by their names alone.
pub fn into_element(target: &mut Patch, element: Edited<&Element>, names: &Names) {
    let names = &*names.within(&target.element());
    names.apply(target, &changed_attributes(element, names));
    let mut child_names = Vec::new();
    for child in element.before.children().chain(element.after.children()) {
        let name = names.name_of(&child);
        if !child_names.contains(&name) {
            into_named_children(target, &name, element, names);
            child_names.push(name);
        }
    }
    if child_names.is_empty() && element.before.text() != element.after.text() {
        target.set_inner(&target.spelling.text(&element.after.text()));
    }
}

fn into_named_children(target: &mut Patch, name: &str, parent: Edited<&Element>, names: &Names) {
    let mut list: Edited<Vec<Element>> =
        parent.map(|parent| parent.children().filter(|child| names.is(child, name)).collect());
    if list.is_unchanged() {
        return;
    }
    let spans_named = |name| {
        let children = target.element().children().filter(|child| names.is(child, name));
        children.map(|child| child.span).collect::<Vec<_>>()
    };
    let mut present = spans_named(name);
    // A connector's description is its label if it has no title, so an empty title must stay.
    let empty_title = names.element(name, &[], "");
    if name == "svg:title" {
        let descriptions = spans_named("svg:desc");
        if present.is_empty() && !list.before.is_empty() {
            present = descriptions;
        } else if list.after.is_empty() && !descriptions.is_empty() {
            list.after = vec![Element::root(&empty_title)];
        }
    }
    into_list(target, &present, &list, |child, element| into_element(child, element, names));
}

/// `present` are the children of `parent` that `list.before` is the translation of. Those that the
/// edit left alone keep their bytes. The others are paired in order with what is new, and updated.
fn into_list(
    parent: &mut Patch,
    present: &[Range<usize>],
    list: &Edited<Vec<Element>>,
    mut update: impl FnMut(&mut Patch, Edited<&Element>),
) {
    let indexes = 0..present.len().min(list.before.len());
    let mut unpaired: Unpaired<_, _> =
        indexes.clone().map(|index| (list.before[index].markup(), index)).collect();
    let equals: Vec<_> = list.after.iter().map(|after| unpaired.take(after.markup())).collect();
    let unchanged: HashSet<_> = equals.iter().flatten().copied().collect();
    let mut unused = indexes.filter(|index| !unchanged.contains(index));
    let mut markups = Vec::new();
    for (after, equal) in list.after.iter().zip(equals) {
        let Some(index) = equal.or_else(|| unused.next()) else {
            markups.push(respell(after.markup(), parent.spelling));
            continue;
        };
        let markup = &parent.text()[present[index].clone()];
        let mut child = Patch::new(markup, parent.spelling, &parent.inner_margin());
        if equal.is_none() {
            update(&mut child, Edited { before: &list.before[index], after });
        }
        markups.push(child.finish());
    }
    parent.replace_children(present, &markups);
}

fn respell(markup: &str, spelling: &Spelling) -> String {
    spelling.respell(&markup.replace('\n', spelling.line_break()))
}
