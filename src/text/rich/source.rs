//! HTML that a user edits as source, which goes into the file as markup.

use crate::xml::{Kind, Position, Tag, Tokens, entity_at, local_name, strip_reserved};
use std::collections::HashSet;

pub struct SourceFault {
    pub message: String,
    /// Whether it would reach outside the text and damage the map, and not just be ill-formed.
    pub is_fatal: bool,
}

pub fn source_text(html: &str) -> String {
    crate::text::unix_lines(&strip_reserved(html))
}

/// Whether the HTML is well-formed XML, as Freeplane wants it. A fatal fault is told first.
pub fn check_source(html: &str) -> Result<(), SourceFault> {
    let fault = |at: usize, cause: &str, is_fatal| SourceFault {
        message: format!("{}: {cause}", Position::of(html, at)),
        is_fatal,
    };
    let is_structure = |name| {
        ["node", "richcontent", "content", "annotation", "details", "map"]
            .contains(&&*local_name(name).to_ascii_lowercase())
    };
    if let Some(token) =
        Tokens::new(html).find(|token| token.kind == Kind::Unfinished || is_structure(token.name))
    {
        let cause = if token.kind == Kind::Unfinished {
            "this is never finished"
        } else {
            "this element belongs to the map, not in a text"
        };
        return Err(fault(token.span.start, cause, true));
    }
    let mut open = Vec::new();
    for token in Tokens::new(html) {
        let (at, markup) = (token.span.start, &html[token.span.clone()]);
        let is_reference = |(at, _): (usize, &str)| entity_at(&markup[at..]).is_some();
        if token.kind != Kind::CData
            && token.kind != Kind::Aside
            && (!markup.match_indices('&').all(is_reference)
                || markup.rfind('<') > Some(0)
                || markup.starts_with('<') && token.kind == Kind::Text)
        {
            return Err(fault(at, "write & as &amp; and < as &lt;", false));
        }
        let mut names = HashSet::new();
        if token.opens()
            && !Tag::new(html, &token)
                .attributes()
                .all(|found| names.insert(found.name) && found.value_span.end < found.span.end)
        {
            return Err(fault(at, "each attribute needs one value, in quotes", false));
        }
        match token.kind {
            Kind::Start => open.push((token.name, at)),
            Kind::End if open.pop_if(|(name, _)| *name == token.name).is_none() => {
                return Err(fault(
                    at,
                    &format!("</{}> does not close the element that is open", token.name),
                    false,
                ));
            }
            _ => {}
        }
    }
    open.last()
        .map_or(Ok(()), |(name, at)| Err(fault(*at, &format!("<{name}> is never closed"), false)))
}
