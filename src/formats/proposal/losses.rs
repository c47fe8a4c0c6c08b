//! Counts what a document in this format has that no other format has a place for.

use super::names::{FOREIGN, Names, split_name};
use super::old_node::NodeParts;
use super::roles::ElementRole;
use super::styles::Inheritance;
use super::translator::Proposal;
use super::{comments, mapping, maps, meta};
use crate::outline::{NodeId, Report, StoredFile};
use crate::xml::{Element, Kind, Tag, Token, Tokens};

pub fn count_beyond_a_map(proposal: &Proposal, source: StoredFile, report: &mut Report) {
    let names = &proposal.names;
    let mut leave_out = |noun, count| report.add(Report::LEFT_OUT, noun, count);
    leave_out("document information field", meta::field_count(source));

    let own_markup = source.own(NodeId::DOCUMENT);
    let document = Element::root(&own_markup);
    let scripts = names.child(&document, "office:scripts");
    leave_out("script", scripts.map_or(0, |list| list.children().count()));
    let maps = maps::all(&document, names);
    let in_maps: usize = maps.iter().map(|map| comments::comments_in(map.markup()).count()).sum();
    leave_out("comment", comments::comments_in(&own_markup).count() - in_maps);
    leave_out("foreign XML part", foreign_markup(&document, names));

    let styles = proposal.styles();
    for node in source.all() {
        let own = source.own(node);
        let parts = NodeParts::of(&own, names, &styles);
        report.add(Report::LEFT_OUT, "foreign XML part", foreign_parts(&parts, names));
        report.add(Report::LEFT_OUT, "font setting", unmapped_formatting(&parts));
        report.add(Report::MADE_PLAIN, "named style", parts.named_style().iter().count());
    }
}

/// How many of a node's elements and attributes `.mm` has no place for.
pub fn foreign_parts(node: &NodeParts, names: &Names) -> usize {
    let names = names.within(&node.element);
    let mut count = foreign_attributes(&node.element.tag, &names);
    for child in &node.children {
        count += match child.role {
            ElementRole::Foreign => 1,
            _ => foreign_markup(&child.element, &names),
        };
    }
    count
}

/// How many of a node's text properties `.mm` has no place for.
pub fn unmapped_formatting(node: &NodeParts) -> usize {
    let font = node.font(Inheritance::All);
    font.iter().filter(|property| !mapping::is_mapped(property, mapping::FONT)).count()
}

/// The attributes and outermost elements, in and on an element, whose namespace we do not know.
fn foreign_markup(element: &Element, names: &Names) -> usize {
    let names = names.within(element);
    let markup = element.markup();
    let mut tokens = Tokens::new(markup);
    let mut count = 0;
    while let Some(token) = tokens.find(Token::opens) {
        if !is_foreign(token.name, &names) {
            count += foreign_attributes(&Tag::new(markup, &token), &names);
            continue;
        }
        count += 1;
        if token.kind == Kind::Start {
            tokens.skip_element(token.name);
        }
    }
    count
}

fn foreign_attributes(tag: &Tag, names: &Names) -> usize {
    let prefixed = tag.attributes().filter(|attribute| attribute.name.contains(':'));
    prefixed.filter(|attribute| is_foreign(attribute.name, names)).count()
}

fn is_foreign(name: &str, names: &Names) -> bool {
    split_name(&names.read(name)).0 == FOREIGN
}
