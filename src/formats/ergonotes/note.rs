//! A node's note. It is the `text` attribute if there is one. Otherwise it is the text and CDATA
//! inside the element, which child nodes may cut into several *sections*.

use crate::xml::{Element, Kind, Patch, SLOT, Tag, Tokens, is_space, unescape_text};
use std::ops::Range;

pub fn read(markup: &str) -> String {
    Tag::first(markup).string("text").unwrap_or_else(|| read_sections(markup))
}

pub fn read_sections(markup: &str) -> String {
    let decode = |span: Range<usize>| {
        let text = &markup[span];
        Tokens::new(text).filter_map(|token| unescape_text(text, &token)).collect::<String>()
    };
    let parts: Vec<_> = sections(markup).into_iter().map(decode).collect();
    parts.join("\n").trim_matches(is_space).to_owned()
}

/// The sections that hold anything, without the white space around them.
fn sections(markup: &str) -> Vec<Range<usize>> {
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for (token, _) in Element::root(markup).contents() {
        if !matches!(token.kind, Kind::Text | Kind::CData) {
            continue;
        }
        let mut start = token.span.start;
        for part in markup[token.span].split(SLOT) {
            let end = start + part.len();
            match stretches.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => stretches.push(start..end),
            }
            start = end + SLOT.len_utf8();
        }
    }
    let trim = |span: Range<usize>| {
        let text = markup[span.clone()].trim_start_matches(is_space);
        let start = span.end - text.len();
        start..start + text.trim_end_matches(is_space).len()
    };
    stretches.into_iter().map(trim).filter(|span| !span.is_empty()).collect()
}

/// The note goes where it was, unless it starts or ends in white space, which only `text` keeps.
pub fn write(node: &mut Patch, note: &str) {
    if read(node.text()) == note {
        return;
    }
    let sections = sections(node.text());
    if node.tag().attribute("text").is_some() || sections.is_empty() {
        // An empty attribute stays while it hides sections that would become the note.
        if note.is_empty() && sections.is_empty() {
            node.unset("text");
        } else {
            node.set("text", note);
        }
        return;
    }
    let fits_section = !note.is_empty() && note.trim_matches(is_space) == note;
    for (index, span) in sections.into_iter().enumerate().rev() {
        if index == 0 && fits_section {
            replace_section(node, span, note);
        } else {
            let start = node.text()[..span.start].trim_end_matches(is_space).len();
            node.replace(start..span.end, "");
        }
    }
    if !fits_section && !note.is_empty() {
        node.set("text", note);
    }
}

/// CDATA stays CDATA if it can hold the note.
fn replace_section(node: &mut Patch, span: Range<usize>, note: &str) {
    let was_cdata = node.text()[span.clone()].starts_with("<![CDATA[");
    let fits_cdata =
        !note.contains("]]>") && note.chars().all(|c| c != '\r' && node.spelling.holds_raw(c));
    let markup = if was_cdata && fits_cdata {
        format!("<![CDATA[{}]]>", note.replace('\n', node.spelling.line_break()))
    } else {
        node.spelling.text(note)
    };
    node.replace(span, &markup);
}
