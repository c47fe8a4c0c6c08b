//! Running text between `.mm`, which holds plain text or lax HTML, and the proposal's XHTML.

use super::mapping::{self, Pairs, pair};
use super::names::Names;
use crate::formats::freeplane::{Freeplane, carried_prose, carries_text};
use crate::outline::{Dialect, Prose};
use crate::text;
use crate::text::rich::{Body, paragraphs};
use crate::xml::{
    Element, Kind, Spelling, Tag, Tokens, is_illegal, is_space, local_name, spelled_chars,
    unescape_text,
};

/// Marks node text that is HTML although it has no formatting.
const IS_HTML: &str = "foldmap:is-html";
/// Holds the `.mm` markup where the XHTML alone would not give it back.
const ORIGINAL: &str = "foldmap:original";

pub const ELEMENTS: [(Prose, &str); 3] = [
    (Prose::Text, "node:content"),
    (Prose::Note, "office:annotation"),
    (Prose::Details, "foldmap:details"),
];

/// The attributes and elements of a `.mm` node that carry one running text.
#[derive(Default)]
pub struct Carriers {
    pub attributes: String,
    pub elements: String,
}

impl Carriers {
    fn of(node: &Element, prose: Prose) -> Self {
        let attributes =
            node.tag.attributes().filter(|found| prose == Prose::Text && carries_text(found.name));
        let spell = |found: crate::xml::Attribute| {
            format!(" {}=\"{}\"", found.name, Spelling::default().attribute(&found.value()))
        };
        let elements = node.children().filter(|child| carried_prose(child) == Some(prose));
        Self {
            attributes: attributes.map(spell).collect(),
            elements: elements.map(|child| child.markup()).collect(),
        }
    }

    fn as_node(&self) -> String {
        format!("<node{}>{}</node>", self.attributes, self.elements)
    }

    fn body(&self, prose: Prose) -> Body {
        Freeplane::default().read(&self.as_node()).prose(prose).cloned().unwrap_or_default()
    }

    /// Equal for carriers that differ only in spelling.
    fn essence(&self, prose: Prose) -> (String, Vec<String>, String) {
        let mut attributes: Vec<_> = Tag::first(&self.elements)
            .attributes()
            .map(|found| format!("{}={}", found.name, found.raw))
            .collect();
        attributes.sort();
        let body = self
            .body(prose)
            .source()
            .replace(is_space, "")
            .replace("<head></head>", "")
            .replace("<head/>", "");
        (self.attributes.clone(), attributes, body)
    }
}

/// The proposal's element for one running text of a `.mm` node, if it has that text.
pub fn to_new(node: &Element, prose: Prose, name: &str, names: &Names) -> Option<String> {
    let carriers = Carriers::of(node, prose);
    if carriers.attributes.is_empty() && carriers.elements.is_empty() {
        return None;
    }
    let body = carriers.body(prose);
    let mut pairs = mapping::to_new(&Tag::first(&carriers.elements), &[], |name| {
        name == "TYPE" || name == "NAME"
    });
    if prose == Prose::Text && matches!(body, Body::Html(_)) && !body.is_formatted() {
        pairs.push(pair(IS_HTML, "true"));
    }
    let xhtml = tidy(&body, &names.write("xhtml:"));
    let element = names.element(name, &pairs, &xhtml);
    if to_old(&Element::root(&element), prose, names).essence(prose) == carriers.essence(prose) {
        return Some(element);
    }
    Some(names.element(name, &pairs, &(xhtml + &names.kept(ORIGINAL, &carriers.as_node()))))
}

pub fn to_old(element: &Element, prose: Prose, names: &Names) -> Carriers {
    let original = names.child(element, ORIGINAL);
    let ours = original.as_ref().map_or("", Element::markup);
    let html = rename(&if ours.is_empty() {
        element.inner().into()
    } else {
        element.inner().replace(ours, "")
    });
    if let Some(original) = original.map(|original| original.text()) {
        let carriers = Carriers::of(&Element::root(&original), prose);
        // It counts only until someone edits the XHTML.
        if Body::Html(tidy(&carriers.body(prose), "")).plain() == Body::Html(html.clone()).plain() {
            return carriers;
        }
    }
    let (marks, pairs): (Pairs, Pairs) =
        names.attributes(&element.tag).into_iter().partition(|(name, _)| name == IS_HTML);
    let body = Body::Html(format!("<html>{}</html>", html.trim_matches(is_space)));
    if prose == Prose::Text && marks.is_empty() && !body.is_formatted() {
        let attributes = format!(" TEXT=\"{}\"", Spelling::default().attribute(&body.plain()));
        return Carriers { attributes, elements: String::new() };
    }
    let kind = if prose == Prose::Text { "NODE".into() } else { prose.name().to_ascii_uppercase() };
    let elements = format!(
        "<richcontent TYPE=\"{kind}\"{}>{}</richcontent>",
        mapping::to_old(&pairs, &[]),
        body.source()
    );
    Carriers { attributes: String::new(), elements }
}

/// XHTML without its prefixes and declarations, which Freeplane would not know.
fn rename(xhtml: &str) -> String {
    let mut out = String::with_capacity(xhtml.len());
    for token in Tokens::new(xhtml) {
        let raw = &xhtml[token.span.clone()];
        match token.kind {
            Kind::Start | Kind::Empty | Kind::End => {
                let tag = Tag::new(xhtml, &token);
                let declarations = tag
                    .attributes()
                    .filter(|found| token.opens() && found.name.starts_with("xmlns"));
                let bare = declarations
                    .fold(raw.to_owned(), |raw, found| raw.replacen(&xhtml[found.span], "", 1));
                out.push_str(&bare.replacen(token.name, local_name(token.name), 1));
            }
            Kind::CData => out.push_str(
                &Spelling::default().text(&unescape_text(xhtml, &token).unwrap_or_default()),
            ),
            _ => out.push_str(raw),
        }
    }
    out
}

/// A well-formed `body`, after a `head` if that holds anything.
fn tidy(body: &Body, prefix: &str) -> String {
    let html = match body {
        Body::Html(html) => html.clone(),
        Body::Plain(plain) => paragraphs(&text::unix_lines(plain), &Spelling::default()).concat(),
    };
    let (mut out, mut open) = (String::new(), Vec::<String>::new());
    let close = |out: &mut String, open: &mut Vec<String>, depth: usize| {
        open.drain(depth..).rev().for_each(|name| out.extend(["</", prefix, &name, ">"]));
    };
    for token in Tokens::new(&html) {
        let (name, raw) = (local_name(token.name).to_ascii_lowercase(), &html[token.span.clone()]);
        let is_blank = token.kind == Kind::Text && raw.trim_matches(is_space).is_empty();
        if name == "html"
            || token.kind == Kind::Aside
            || (open.is_empty() && is_blank)
            || !name.chars().all(|c| c.is_ascii_alphanumeric())
        {
            continue;
        }
        let is_section = matches!(name.as_str(), "head" | "body");
        if token.opens() && is_section {
            close(&mut out, &mut open, 0);
        } else if open.is_empty() && token.kind != Kind::End {
            out.extend(["<", prefix, "body>"]);
            open.push("body".into());
        }
        match token.kind {
            Kind::End => open
                .iter()
                .rposition(|found| *found == name)
                .into_iter()
                .for_each(|depth| close(&mut out, &mut open, depth)),
            Kind::Start | Kind::Empty => {
                let is_empty = token.kind == Kind::Empty
                    || open.len() > 200
                    || ["br", "hr", "img", "meta", "link", "input"].contains(&name.as_str());
                out.extend([
                    "<",
                    prefix,
                    &name,
                    &tidy_attributes(&Tag::new(&html, &token)),
                    if is_empty { "/>" } else { ">" },
                ]);
                open.extend((!is_empty).then_some(name));
            }
            _ => out.push_str(&tidy_text(raw)),
        }
    }
    close(&mut out, &mut open, 0);
    let start = out.find(&format!("<{prefix}body")).unwrap_or(out.len());
    let head = Some(&out[..start]).filter(|head| !Element::root(head).inner().trim().is_empty());
    let body = Some(out[start..].to_owned()).filter(|body| !body.is_empty());
    head.unwrap_or_default().to_owned() + &body.unwrap_or(format!("<{prefix}body/>"))
}

fn tidy_attributes(tag: &Tag) -> String {
    let mut seen = std::collections::HashSet::from(["xmlns"]);
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
    };
    let sound = tag.attributes().filter(|found| is_name(found.name) && seen.insert(found.name));
    sound
        .map(|found| format!(" {}=\"{}\"", found.name, tidy_text(found.raw).replace('"', "&quot;")))
        .collect()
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
