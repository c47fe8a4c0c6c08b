//! Checks HTML that a user edits as source, since it goes into the file as markup.

use crate::xml::{Kind, Position, Tag, Token, Tokens, entity_at, local_name, strip_reserved};
use std::collections::HashSet;

pub struct SourceFault {
    pub message: String,
    /// Whether it would reach outside the text and damage the map, and not just be ill-formed.
    pub is_fatal: bool,
}

/// What is wrong, and at which byte.
struct Flaw {
    offset: usize,
    cause: String,
}

impl Flaw {
    fn at(token: &Token, cause: impl Into<String>) -> Self {
        Self { offset: token.span.start, cause: cause.into() }
    }

    fn message(&self, html: &str) -> String {
        format!("{}: {}", Position::of(html, self.offset), self.cause)
    }
}

pub fn source_text(html: &str) -> String {
    crate::text::unix_lines(&strip_reserved(html))
}

/// Whether the HTML is well-formed XML with none of the file's own `structural` elements. A fatal
/// fault is told first.
pub fn check_html(html: &str, structural: &[&str]) -> Result<(), SourceFault> {
    if let Some(flaw) = find_danger(html, structural) {
        return Err(SourceFault { message: flaw.message(html), is_fatal: true });
    }
    match find_ill_formed(html) {
        Some(flaw) => Err(SourceFault { message: flaw.message(html), is_fatal: false }),
        None => Ok(()),
    }
}

fn find_danger(html: &str, structural: &[&str]) -> Option<Flaw> {
    for token in Tokens::new(html) {
        if token.kind == Kind::Unfinished {
            return Some(Flaw::at(&token, "this is never finished"));
        }
        if structural.iter().any(|name| name.eq_ignore_ascii_case(local_name(token.name))) {
            let cause = format!(
                "<{}> is part of the map's own structure, and cannot be used in a text",
                token.name
            );
            return Some(Flaw::at(&token, cause));
        }
    }
    None
}

fn find_ill_formed(html: &str) -> Option<Flaw> {
    let mut open = Vec::new();
    for token in Tokens::new(html) {
        if needs_escaping(&html[token.span.clone()], token.kind) {
            return Some(Flaw::at(&token, "write & as &amp; and < as &lt;"));
        }
        if token.opens() && !has_sound_attributes(&Tag::new(html, &token)) {
            return Some(Flaw::at(&token, "each attribute needs one value, in quotes"));
        }
        if token.kind == Kind::Start {
            open.push(token);
        } else if token.kind == Kind::End && open.pop().is_none_or(|start| start.name != token.name)
        {
            let cause = format!("</{}> does not close the element that is open", token.name);
            return Some(Flaw::at(&token, cause));
        }
    }
    open.last().map(|start| Flaw::at(start, format!("<{}> is never closed", start.name)))
}

fn needs_escaping(markup: &str, kind: Kind) -> bool {
    if matches!(kind, Kind::CData | Kind::Aside) {
        return false;
    }
    let has_bare_ampersand =
        markup.match_indices('&').any(|(at, _)| entity_at(&markup[at..]).is_none());
    let has_bare_bracket = markup.rfind('<').is_some_and(|at| at > 0 || kind == Kind::Text);
    has_bare_ampersand || has_bare_bracket
}

fn has_sound_attributes(tag: &Tag) -> bool {
    let mut names = HashSet::new();
    tag.attributes().all(|attribute| {
        let is_quoted = attribute.value_span.end < attribute.span.end;
        is_quoted && names.insert(attribute.name)
    })
}
