//! The inline HTML that Workflowy and others put in an outline's text and note.

use crate::formats::notation::opml::is_html;
use crate::outline::Report;
use crate::text::rich::{Body, Rgb, is_text_element, literal_tags};
use crate::xml::{Kind, Spelling, Tag, Tokens, unescape};
use std::collections::BTreeSet;

const HIGHLIGHT: Rgb = Rgb(255, 255, 153);

pub fn body(value: &str, report: &mut Report) -> Body {
    if !is_html(value) {
        return Body::Plain(value.to_owned());
    }
    let literal = literal_tags(value);
    let tags = Tokens::new(value).filter(|token| !literal.contains(&token.span.start));
    let names: Vec<_> = tags.map(|token| token.name).filter(|name| is_text_element(name)).collect();
    if names.is_empty() {
        return Body::Plain(unescape(value).into_owned());
    }
    let html = for_freeplane(value, &literal, report);
    let has_blocks = names.iter().any(|name| ["p", "div", "li", "tr", "pre"].contains(name));
    let html = if has_blocks { html } else { format!("<p>{}</p>", html.replace('\n', "</p><p>")) };
    let body = Body::from_html(&html);
    if body.is_formatted() { body } else { Body::Plain(body.plain()) }
}

/// Respells the elements that Freeplane would not show. What only looks like a tag, as in
/// `List<String>`, stays as words.
fn for_freeplane(value: &str, literal: &BTreeSet<usize>, report: &mut Report) -> String {
    let mut html = String::with_capacity(value.len());
    for token in Tokens::new(value) {
        let markup = &value[token.span.clone()];
        match (token.kind, token.name) {
            (Kind::Text, _) => html += markup,
            (_, name) if !is_text_element(name) || literal.contains(&token.span.start) => {
                html += &Spelling::default().text(&unescape(markup))
            }
            (Kind::End, "mark" | "time") => html += "</span>",
            (Kind::Start, "time") => {
                let count = Tag::new(value, &token).attributes().count();
                report.add(Report::MADE_PLAIN, "date", usize::from(count > 0));
                html += "<span>";
            }
            (Kind::Start, "mark" | "span") => match colour_style(&Tag::new(value, &token)) {
                Some(style) => html += &format!("<span style=\"{style}\">"),
                None => html += markup,
            },
            _ => html += markup,
        }
    }
    html
}

/// Workflowy names a colour in a class: `c-red` for the words, `bc-red` behind them.
fn colour_style(tag: &Tag) -> Option<String> {
    let classes = tag.get("class").unwrap_or_default();
    let colour =
        |prefix| classes.split(' ').find_map(|class| Rgb::parse(class.strip_prefix(prefix)?));
    if let Some(ink) = colour("c-") {
        return Some(format!("color: {ink}"));
    }
    let ground = colour("bc-").map(|ground| ground.with_luminance(0.6, 1.0));
    let ground = ground.or(tag.is("mark").then_some(HIGHLIGHT))?;
    Some(format!("background-color: {ground}"))
}
