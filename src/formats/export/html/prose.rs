//! A text, note or details as HTML that is safe in a page, with its pictures inside it.

use crate::formats::export::escape::escape;
use crate::formats::export::links::{SAFE_SCHEMES, as_url, is_safe_link};
use crate::formats::export::losses::count_unrendered_html;
use crate::formats::export::pictures::{embed, picture_name};
use crate::formats::export::selection::Selection;
use crate::outline::Report;
use crate::text::rich::{Body, Notation, balance, markdown_to_html};
use crate::xml::{Kind, Tag, Tokens};
use std::sync::LazyLock;

static SANITISER: LazyLock<ammonia::Builder> = LazyLock::new(|| {
    let properties =
        ["font-weight", "font-style", "text-decoration", "text-align", "color", "background-color"];
    let mut sanitiser = ammonia::Builder::default();
    sanitiser
        .url_schemes(SAFE_SCHEMES.into())
        .add_url_schemes(["data"])
        .add_tags(["font"])
        .add_tag_attributes("font", ["color"])
        .add_generic_attributes(["style"])
        .filter_style_properties(properties.into())
        .attribute_filter(|_, name, value| {
            let is_allowed = match name {
                "href" | "cite" => is_safe_link(value),
                "src" => value.starts_with("data:image/"),
                _ => true,
            };
            is_allowed.then(|| value.into())
        });
    sanitiser
});

pub fn prose(
    selection: &Selection,
    body: &Body,
    notation: Notation,
    report: &mut Report,
) -> String {
    let xhtml = match (body, notation) {
        (_, Notation::Markdown) => {
            let html = markdown_to_html(&body.plain());
            count_unrendered_html(&html, report);
            balance(&html)
        }
        (Body::Html(html), _) => balance(html),
        (Body::Plain(text), _) => return format!("<span class=\"plain\">{}</span>", escape(text)),
    };
    SANITISER.clean(&self_contained(selection, &xhtml, report)).to_string().trim().to_owned()
}

/// Embeds each picture, and spells out after its words each link that is not safe to follow.
fn self_contained(selection: &Selection, xhtml: &str, report: &mut Report) -> String {
    let mut out = String::with_capacity(xhtml.len());
    let mut link_end = String::new();
    for token in Tokens::new(xhtml) {
        let tag = Tag::new(xhtml, &token);
        match token.name {
            "img" => out += &picture(selection, &tag, report),
            "a" if token.kind == Kind::End => out += &std::mem::take(&mut link_end),
            "a" => match tag.get("href") {
                Some(link) if is_safe_link(&link) => {
                    out += &format!(
                        "<a href=\"{}\"{}>",
                        escape(&as_url(&link)),
                        kept(&tag, &["title"])
                    );
                    link_end = "</a>".to_owned();
                }
                Some(link) => {
                    link_end = format!(" <small>{}</small>{}", escape(&link), descriptions(&tag))
                }
                None => link_end = descriptions(&tag),
            },
            _ => out += &xhtml[token.span],
        }
    }
    out
}

fn picture(selection: &Selection, tag: &Tag, report: &mut Report) -> String {
    let source = tag.string("src").unwrap_or_default();
    let Some(picture) = embed(selection, &source, report) else {
        return named_picture(&source) + &descriptions(tag);
    };
    let attributes = kept(tag, &["alt", "title", "width", "height"]);
    format!("<img src=\"{}\"{attributes}>", picture.address)
}

/// Those of a tag's attributes that have these names.
fn kept(tag: &Tag, names: &[&str]) -> String {
    let spell = |name: &&str| Some(format!(" {name}=\"{}\"", escape(&tag.get(name)?)));
    names.iter().filter_map(spell).collect()
}

/// What an element that is not written says of itself, as words.
fn descriptions(tag: &Tag) -> String {
    let texts = ["alt", "title"].into_iter().filter_map(|name| tag.get(name));
    let texts = texts.filter(|text| !text.is_empty());
    texts.map(|text| format!(" <small>{}</small>", escape(&text))).collect::<Vec<_>>().concat()
}

/// A picture on the web is not fetched, so that the page needs nothing else and tells no one.
pub fn named_picture(source: &str) -> String {
    let name = format!("<small>{}</small>", escape(&picture_name(source)));
    if !is_safe_link(source) {
        return name;
    }
    format!("<a href=\"{}\" rel=\"noopener noreferrer\">{name}</a>", escape(&as_url(source)))
}
