//! Checks and tidies HTML that a user edits as source, since it goes into the file as markup.

use super::tags::VOID_ELEMENTS;
use crate::xml::{
    Kind, Position, Spelling, Tag, Token, Tokens, entity_at, is_illegal, is_space, local_name,
    strip_reserved, unescape_text,
};
use std::collections::HashSet;

/// The named references that XML has, and that Freeplane shows as what they stand for.
const PORTABLE_REFERENCES: [&str; 4] = ["&amp;", "&lt;", "&gt;", "&quot;"];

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

/// Typed HTML in the form that every Freeplane renders: exactly `<html>` first, no doctype or
/// CDATA, and only such references and empty elements as XML has.
pub fn source_document(typed: &str) -> String {
    let mut inner = String::new();
    let mut is_page = false;
    for token in Tokens::new(typed) {
        let markup = &typed[token.span.clone()];
        is_page |= ["html", "body"].iter().any(|name| token.name.eq_ignore_ascii_case(name));
        match token.kind {
            _ if token.name.eq_ignore_ascii_case("html") => {}
            Kind::Aside if markup.starts_with("<!--") => inner += markup,
            Kind::Aside => {}
            Kind::CData => {
                inner +=
                    &Spelling::default().text(&unescape_text(typed, &token).unwrap_or_default());
            }
            Kind::Start if is_void(&token) => {
                inner += &portable_references(markup.strip_suffix('>').unwrap_or(markup));
                inner += "/>";
            }
            Kind::End if is_void(&token) => {}
            _ => inner += &portable_references(markup).replace("]]>", "]]&gt;"),
        }
    }
    if inner.trim_matches(is_space).is_empty() {
        String::new()
    } else if is_page {
        format!("<html>{inner}</html>")
    } else {
        format!("<html><head></head><body>{inner}</body></html>")
    }
}

fn is_void(token: &Token) -> bool {
    VOID_ELEMENTS.iter().any(|name| name.eq_ignore_ascii_case(token.name))
}

fn portable_references(markup: &str) -> String {
    let mut out = String::new();
    let mut rest = markup;
    while let Some(start) = rest.find('&') {
        let (c, length) = entity_at(&rest[start..]).unwrap_or(('&', 1));
        let reference = &rest[start..start + length];
        let is_numeric = reference.starts_with("&#") && !reference.starts_with("&#X");
        out += &rest[..start];
        if c > '\u{FFFF}' {
            // Freeplane cuts one reference to 16 bits, and XML forbids a pair.
            out.push(c);
        } else if is_numeric || PORTABLE_REFERENCES.contains(&reference) {
            out += reference;
        } else {
            out += &format!("&#{};", u32::from(c));
        }
        rest = &rest[start + length..];
    }
    out + rest
}

/// Whether [`source_document`] makes well-formed XML of the HTML, with none of the file's own
/// `structural` elements. A fatal fault is told first.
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
        if let Some(cause) = lexical_fault(&html[token.span.clone()], &token) {
            return Some(Flaw::at(&token, cause));
        }
        if token.opens() && !has_sound_attributes(html, &Tag::new(html, &token)) {
            return Some(Flaw::at(&token, "each attribute needs one value, in quotes"));
        }
        if is_void(&token) {
            continue;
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

fn lexical_fault(markup: &str, token: &Token) -> Option<&'static str> {
    let is_illegal_reference =
        |(at, _)| entity_at(&markup[at..]).is_some_and(|(c, _)| is_illegal(c));
    match token.kind {
        Kind::Aside => {
            let comment = markup.strip_prefix("<!--")?.strip_suffix("->")?;
            comment.contains("--").then_some("a comment cannot hold --")
        }
        Kind::CData => None,
        Kind::Start | Kind::Empty if !is_name(token.name) => Some("this is not a name for a tag"),
        Kind::End if markup.trim_end_matches('>').trim_end() != format!("</{}", token.name) => {
            Some("an end tag holds only its name")
        }
        _ => {
            let has_illegal = markup.match_indices('&').any(is_illegal_reference);
            has_illegal.then_some("XML cannot hold this control character")
        }
    }
}

fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.:".contains(c))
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

fn has_sound_attributes(html: &str, tag: &Tag) -> bool {
    let mut names = HashSet::new();
    tag.attributes().all(|attribute| {
        let is_quoted = attribute.value_span.end < attribute.span.end;
        let stands_apart = html[attribute.span.clone()].starts_with(is_space);
        is_quoted && stands_apart && is_name(attribute.name) && names.insert(attribute.name)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Case {
        typed: &'static str,
        stored: &'static str,
    }

    #[test]
    fn typed_html_is_stored_as_freeplane_needs_it() {
        for Case { typed, stored } in [
            Case { typed: "<b>x</b>", stored: "<html><head></head><body><b>x</b></body></html>" },
            Case { typed: "<body>x</body>", stored: "<html><body>x</body></html>" },
            Case {
                typed: "<?xml version='1.0'?><!DOCTYPE html><!--c--><HTML xmlns='u'>x</HTML>y",
                stored: "<html><!--c-->xy</html>",
            },
            Case { typed: "<html>a<br>b<hr></hr></html>", stored: "<html>a<br/>b<hr/></html>" },
            Case {
                typed: "<html><p title='&apos;'>&nbsp;&amp;&#X41;&#xe9;&#x1F600;</p></html>",
                stored: "<html><p title='&#39;'>&#160;&amp;&#65;&#xe9;😀</p></html>",
            },
            Case { typed: "<html><![CDATA[a<b]]>]]></html>", stored: "<html>a&lt;b]]&gt;</html>" },
            Case { typed: "<html> </html>", stored: "" },
        ] {
            assert!(check_html(typed, &[]).is_ok(), "{typed}");
            assert_eq!(source_document(typed), stored);
        }
    }

    #[test]
    fn what_cannot_be_made_well_formed_is_refused() {
        for typed in [
            "<b>x",
            "<b><i>x</b></i>",
            "a & b",
            "&#1;",
            "<!-- a -- b -->",
            "<p a='1'b='2'/>",
            "<p 1='2'/>",
            "<p>x</p y>",
        ] {
            assert!(check_html(typed, &[]).is_err(), "{typed}");
        }
    }
}
