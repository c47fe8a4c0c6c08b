//! Making the links in a text lead somewhere else.

use super::body::{Body, Notation};
use super::splices::Splices;
use crate::xml::{Patch, Spelling, Tag, Token, Tokens};

/// The text with each link to `old` leading to `new`.
pub fn retarget(
    body: &Body,
    notation: Notation,
    old: &str,
    new: &str,
    spelling: &Spelling,
) -> Body {
    let in_markdown = |source: &str| source.replace(&format!("]({old})"), &format!("]({new})"));
    match (body, notation) {
        (Body::Plain(text), Notation::Markdown) => Body::Plain(in_markdown(text)),
        (Body::Html(html), Notation::Markdown) => Body::Html(in_markdown(html)),
        (Body::Html(html), _) => Body::Html(in_html(html, old, new, spelling)),
        (Body::Plain(_), _) => body.clone(),
    }
}

fn in_html(html: &str, old: &str, new: &str, spelling: &Spelling) -> String {
    let mut splices = Splices::default();
    for token in Tokens::new(html).filter(Token::opens) {
        if Tag::new(html, &token).has("href", old) {
            let mut start_tag = Patch::new(&html[token.span.clone()], spelling, "");
            start_tag.set("href", new);
            splices.replace(token.span, start_tag.finish());
        }
    }
    splices.apply(html)
}
