//! Namespace declarations: which a tag makes, which reach a slot, and which some markup needs.

use super::element::Tag;
use super::reserved::SLOT;
use super::token::Kind;
use super::tokenizer::Tokens;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration<'a> {
    /// The whole name of the attribute, such as `xmlns:svg`.
    pub attribute: &'a str,
    /// Empty for the default namespace.
    pub prefix: &'a str,
    /// As it is spelled.
    pub uri: &'a str,
}

pub fn declared_by<'a>(tag: &Tag<'a>) -> impl Iterator<Item = Declaration<'a>> + use<'a> {
    tag.attributes().filter_map(|found| {
        let prefix = if found.name == "xmlns" { "" } else { found.name.strip_prefix("xmlns:")? };
        Some(Declaration { attribute: found.name, prefix, uri: found.raw })
    })
}

/// The name of the attribute that declares a prefix.
pub fn declaring_attribute(prefix: &str) -> String {
    if prefix.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{prefix}") }
}

/// The declarations of the elements that are open, as a text is read from its start.
#[derive(Default)]
struct NamespaceScope<'a> {
    /// For each open element, outermost first, the prefixes that it declares.
    open: Vec<Vec<&'a str>>,
    /// For each prefix, its declarations with the innermost last.
    by_prefix: BTreeMap<&'a str, Vec<Declaration<'a>>>,
}

impl<'a> NamespaceScope<'a> {
    fn enter(&mut self, tag: &Tag<'a>) {
        for declared in declared_by(tag) {
            self.by_prefix.entry(declared.prefix).or_default().push(declared);
        }
        self.open.push(declared_by(tag).map(|declared| declared.prefix).collect());
    }

    fn leave(&mut self) {
        for prefix in self.open.pop().unwrap_or_default() {
            self.by_prefix.entry(prefix).or_default().pop();
        }
    }

    fn has(&self, prefix: &str) -> bool {
        self.by_prefix.get(prefix).is_some_and(|declarations| !declarations.is_empty())
    }
}

/// The declarations in a node's own markup that apply to its children in slot `run`.
pub fn declared_at_slot(own: &str, run: usize) -> Vec<Declaration<'_>> {
    if !own.contains("xmlns") {
        return Vec::new();
    }
    let slot = own.match_indices(SLOT).take(run + 1).last();
    let before = &own[..slot.map_or(Tag::first(own).span.end, |(at, _)| at)];
    let mut scope = NamespaceScope::default();
    for token in Tokens::new(before) {
        match token.kind {
            Kind::Start => scope.enter(&Tag::new(before, &token)),
            Kind::End => scope.leave(),
            _ => {}
        }
    }
    scope.by_prefix.into_values().filter_map(|mut declarations| declarations.pop()).collect()
}

/// The prefixes that markup uses where it has not declared them. An element with no prefix uses
/// the empty one.
pub fn free_prefixes(markup: &str) -> BTreeSet<&str> {
    let mut free = BTreeSet::new();
    let mut scope = NamespaceScope::default();
    for token in Tokens::new(markup) {
        if token.opens() {
            let tag = Tag::new(markup, &token);
            scope.enter(&tag);
            let of_element = tag.name.split_once(':').map_or("", |(prefix, _)| prefix);
            let of_attributes = tag.attributes().filter_map(|found| found.name.split_once(':'));
            let used = of_attributes.map(|(prefix, _)| prefix).chain([of_element]);
            free.extend(used.filter(|&used| !matches!(used, "xml" | "xmlns") && !scope.has(used)));
        }
        if matches!(token.kind, Kind::Empty | Kind::End) {
            scope.leave();
        }
    }
    free
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_declaration_covers_only_its_own_element() {
        let markup =
            "<a:x xml:id='1' b:y='2'><c:x xmlns:c='C'><c:y/></c:x><d:x xmlns:d='D'/><d:y/></a:x>";
        assert_eq!(Vec::from_iter(free_prefixes(markup)), ["a", "b", "d"]);
        assert_eq!(Vec::from_iter(free_prefixes("<x y='1'/>")), [""]);
    }

    #[test]
    fn the_innermost_declaration_reaches_a_slot() {
        let own = format!("<a xmlns:p='1' xmlns='0'><b xmlns:p='2'>{SLOT}</b>{SLOT}</a>");
        let uris = |run| Vec::from_iter(declared_at_slot(&own, run).iter().map(|found| found.uri));
        assert_eq!(uris(0), ["0", "2"]);
        assert_eq!(uris(1), ["0", "1"]);
    }
}
