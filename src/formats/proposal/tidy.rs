//! Between the lax HTML of `.mm` and well-formed XHTML with a namespace prefix.

use crate::text;
use crate::text::rich::{Body, paragraphs};
use crate::xml::{
    Element, Kind, Spelling, Tag, Token, Tokens, is_illegal, is_space, local_name, spelled_chars,
    unescape_text,
};
use std::collections::HashSet;

/// Elements that have no end tag in HTML.
const VOID: [&str; 6] = ["br", "hr", "img", "meta", "link", "input"];
/// An element nested deeper than this is written empty, with its content after it.
const DEEPEST: usize = 200;

/// XHTML without its prefixes and declarations, which Freeplane would not know.
pub fn to_html(xhtml: &str) -> String {
    let mut out = String::with_capacity(xhtml.len());
    for token in Tokens::new(xhtml) {
        let raw = &xhtml[token.span.clone()];
        match token.kind {
            Kind::Start | Kind::Empty => {
                let mut bare = raw.to_owned();
                for attribute in Tag::new(xhtml, &token).attributes() {
                    if attribute.name.starts_with("xmlns") {
                        bare = bare.replacen(&xhtml[attribute.span], "", 1);
                    }
                }
                out += &bare.replacen(token.name, local_name(token.name), 1);
            }
            Kind::End => out += &raw.replacen(token.name, local_name(token.name), 1),
            Kind::CData => {
                out += &Spelling::default().text(&unescape_text(xhtml, &token).unwrap_or_default())
            }
            _ => out += raw,
        }
    }
    out
}

/// A well-formed `body`, after a `head` if that holds anything. `prefix` includes its colon.
pub fn to_xhtml(body: &Body, prefix: &str) -> String {
    let html = match body {
        Body::Html(html) => html.clone(),
        Body::Plain(plain) => paragraphs(&text::unix_lines(plain), &Spelling::default()).concat(),
    };
    let mut writer = XhtmlWriter { prefix, out: String::new(), open: Vec::new() };
    for token in Tokens::new(&html) {
        writer.write(&html, &token);
    }
    writer.finish()
}

struct XhtmlWriter<'a> {
    prefix: &'a str,
    out: String,
    /// The elements that are still to be closed, outermost first.
    open: Vec<String>,
}

impl XhtmlWriter<'_> {
    fn write(&mut self, html: &str, token: &Token) {
        let name = local_name(token.name).to_ascii_lowercase();
        let raw = &html[token.span.clone()];
        let is_blank = token.kind == Kind::Text && raw.trim_matches(is_space).is_empty();
        let is_dropped = name == "html"
            || token.kind == Kind::Aside
            || (is_blank && self.open.is_empty())
            || !name.chars().all(|c| c.is_ascii_alphanumeric());
        if is_dropped {
            return;
        }
        if token.opens() && matches!(name.as_str(), "head" | "body") {
            self.close_down_to(0);
        } else if self.open.is_empty() && token.kind != Kind::End {
            self.out += &format!("<{}body>", self.prefix);
            self.open.push("body".into());
        }
        if token.opens() {
            self.out +=
                &format!("<{}{name}{}", self.prefix, tidy_attributes(&Tag::new(html, token)));
            if token.kind == Kind::Empty
                || self.open.len() > DEEPEST
                || VOID.contains(&name.as_str())
            {
                self.out += "/>";
            } else {
                self.out += ">";
                self.open.push(name);
            }
        } else if token.kind != Kind::End {
            self.out += &tidy_text(raw);
        } else if let Some(depth) = self.open.iter().rposition(|open| *open == name) {
            self.close_down_to(depth);
        }
    }

    fn close_down_to(&mut self, depth: usize) {
        for name in self.open.drain(depth..).rev() {
            self.out += &format!("</{}{name}>", self.prefix);
        }
    }

    fn finish(mut self) -> String {
        self.close_down_to(0);
        let prefix = self.prefix;
        let body_start = self.out.find(&format!("<{prefix}body")).unwrap_or(self.out.len());
        let (head, body) = self.out.split_at(body_start);
        let head = if Element::root(head).inner().trim().is_empty() { "" } else { head };
        if body.is_empty() { format!("{head}<{prefix}body/>") } else { format!("{head}{body}") }
    }
}

/// Leaves out repeats, namespace declarations, and names that XML would refuse.
fn tidy_attributes(tag: &Tag) -> String {
    let mut seen = HashSet::from(["xmlns"]);
    let mut out = String::new();
    for attribute in tag.attributes() {
        let name = attribute.name;
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        if is_name && seen.insert(name) {
            out += &format!(" {name}=\"{}\"", tidy_text(attribute.raw).replace('"', "&quot;"));
        }
    }
    out
}

/// Keeps each spelling that XML allows, and mends the others.
fn tidy_text(raw: &str) -> String {
    let mut out = String::with_capacity(raw.len());
    for (c, span) in spelled_chars(raw) {
        match &raw[span] {
            _ if is_illegal(c) => out.push(text::picture(c)),
            spelled @ ("&quot;" | "&apos;" | "\n" | "\r" | "\t") => out.push_str(spelled),
            spelled
                if spelled.starts_with("&#") && !spelled.starts_with("&#X") && c < '\u{FFFD}' =>
            {
                out.push_str(spelled)
            }
            _ if c == '\u{A0}' => out.push_str("&#160;"),
            _ => Spelling::default().push_char(&mut out, c),
        }
    }
    out
}
