//! Tells markup from words in angle brackets, in texts where people type both.
//!
//! A tag is markup if HTML has its name and it is used as markup is: it has a partner, or an
//! attribute with a value. In `<b>Vec<String></b> ends in </div>`, only the two `b` tags are.

use super::tags::is_text_element;
use crate::xml::{Kind, Tag, Token, Tokens};
use std::collections::{BTreeSet, HashMap};

/// HTML's elements besides those that a map's text keeps.
const OTHER_ELEMENTS: &str = "address area article aside audio base bdi bdo body button canvas \
    col colgroup data details dfn dialog embed fieldset figcaption figure footer form head header \
    html iframe input label legend link main map menu meta nav noscript object option picture \
    progress rp rt ruby script section select source style summary svg textarea title track video \
    wbr";
/// A range of these may start in one text of an outline and end in another.
const EMPHASIS: &str = "b em i s strong u";
/// These need no end tag inside a list or a table.
const PARTS: &str = "dd dt li p tbody td th thead tr";
const WHOLES: &str = "dl ol table ul";

/// Where each tag starts that is only words.
pub fn literal_tags(html: &str) -> BTreeSet<usize> {
    let mut literal = BTreeSet::new();
    // By name, where the tags start that wait for their end.
    let mut open: HashMap<String, Vec<usize>> = HashMap::new();
    for token in Tokens::new(html).filter(|token| token.opens() || token.kind == Kind::End) {
        let name = token.name.to_ascii_lowercase();
        if !is_text_element(&name) && !is_among(OTHER_ELEMENTS, &name) {
            literal.insert(token.span.start);
            continue;
        }
        if token.kind == Kind::End
            && let Some(start) = open.get_mut(&name).and_then(Vec::pop)
        {
            literal.remove(&start);
            continue;
        }
        let is_open = |name: &str| open.get(name).is_some_and(|starts| !starts.is_empty());
        let is_part = is_among(PARTS, &name) && WHOLES.split(' ').any(is_open);
        if !is_part && !is_markup_alone(html, &token, &name) {
            literal.insert(token.span.start);
        }
        if token.kind == Kind::Start {
            open.entry(name).or_default().push(token.span.start);
        }
    }
    literal
}

fn is_markup_alone(html: &str, token: &Token, name: &str) -> bool {
    let before = &html[..token.span.start];
    let after = &html[token.span.end..];
    if token.kind == Kind::End {
        let ends_words = before.ends_with(|c: char| c.is_alphanumeric() || ".!?>".contains(c));
        return ends_words && is_among(EMPHASIS, name);
    }
    let starts_words = before.is_empty() && after.starts_with(|c: char| !c.is_whitespace());
    let has_value = Tag::new(html, token).attributes().any(|found| !found.raw.is_empty());
    has_value
        || matches!(name, "br" | "hr" | "wbr")
        || (starts_words && (is_among(EMPHASIS, name) || name == "p"))
}

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}
