//! The attributes of OPML that hold a node's own fields, and how HTML is told from plain text.

use crate::text::rich::{is_text_element, literal_tags};
use crate::xml::{Tokens, entity_at};

pub const NOTE: &str = "_note";
pub const TICK: &str = "_complete";
pub const FOLD: &str = "collapsed";
pub const TAGS: &str = "category";
pub const ICONS: &str = "_icons";
pub const IMAGE: &str = "_image";
pub const EQUATION: &str = "_equation";
pub const REMINDER: &str = "_reminder";

/// A node's attribute cannot be written under one of these.
pub const OWN_NAMES: [&str; 9] = ["text", NOTE, TICK, FOLD, TAGS, ICONS, IMAGE, EQUATION, REMINDER];

/// Before the name of a field of the head, as an attribute of the root: `opml:ownerName`.
pub const HEAD_PREFIX: &str = "opml:";

/// Whether an attribute of this name can give a node its link.
pub fn is_link(name: &str) -> bool {
    ["url", "htmlUrl", "xmlUrl"].iter().any(|link| link.eq_ignore_ascii_case(name))
}

/// OPML does not say whether a text is HTML, so this goes by signs. In "use the <b> tag" and in
/// "close with </div>" the tag is a word.
pub fn is_html(text: &str) -> bool {
    let has_reference = text.match_indices('&').any(|(at, _)| entity_at(&text[at..]).is_some());
    let literal = literal_tags(text);
    let mut tags = Tokens::new(text).filter(|token| is_text_element(token.name));
    has_reference || tags.any(|token| !literal.contains(&token.span.start))
}
