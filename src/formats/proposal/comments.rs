//! Comments, which are the same in `.mm` and in the proposal, and their places among child nodes.

use super::mapping::{self, KEPT};
use super::names::Names;
use crate::xml::{Element, Kind, SLOT, Token, Tokens, is_illegal, strip_reserved};

fn is_comment(source: &str, token: &Token) -> bool {
    token.kind == Kind::Aside && source[token.span.clone()].starts_with("<!--")
}

/// Every comment in some markup, at any depth.
pub fn comments_in(markup: &str) -> impl Iterator<Item = &str> {
    Tokens::new(markup).filter(|token| is_comment(markup, token)).map(|token| &markup[token.span])
}

/// The comments directly inside an element, each on a line, and all its slots, in their order.
pub fn comments_and_slots(element: &Element, translate: impl Fn(&str) -> String) -> String {
    let inner = element.inner();
    if !inner.contains("<!--") {
        return inner.matches(SLOT).collect();
    }
    let element = Element::root(element.markup());
    let source = element.markup();
    let mut out = String::new();
    for (token, _) in element.contents() {
        let markup = &source[token.span.clone()];
        if is_comment(source, &token) {
            out.push('\n');
            out += &translate(markup);
        } else {
            out.extend(markup.matches(SLOT));
        }
    }
    out
}

/// A comment of a `.mm` file. One that XML would refuse is kept as text.
pub fn to_new(comment: &str, names: &Names) -> String {
    if is_well_formed(comment) { to_old(comment) } else { mapping::kept(KEPT, comment, names) }
}

fn is_well_formed(comment: &str) -> bool {
    let words = comment.strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->"));
    words.is_some_and(|words| {
        !words.contains("--") && !words.ends_with('-') && !words.contains(is_illegal)
    })
}

pub fn to_old(comment: &str) -> String {
    strip_reserved(comment).replace("\r\n", "\n")
}
