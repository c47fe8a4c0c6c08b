//! Finding a text's root element, which is what tells the XML formats apart.

use crate::xml::{Kind, Tag, Token, Tokens};

/// The root element, if nothing but white space, comments and the like precedes it.
pub(super) fn root_tag(text: &str) -> Option<Tag<'_>> {
    let text = text.trim_start_matches('\u{FEFF}');
    let starts_with_conflict = text.starts_with("<<<<<<< ");
    let is_preamble = |token: &Token| match token.kind {
        Kind::Text => starts_with_conflict || text[token.span.clone()].trim().is_empty(),
        kind => kind == Kind::Aside,
    };
    let first = Tokens::new(text).find(|token| !is_preamble(token))?;
    first.opens().then(|| Tag::new(text, &first))
}
