//! Running text between `.mm`, which holds plain text or lax HTML, and the proposal's XHTML.

use super::names::{Names, UNDECLARED, split_name};
use super::pairs::{pair, push_attribute, value_in};
use super::{mapping, tidy};
use crate::formats::freeplane::{Freeplane, carried_prose, carries_text, rich_content_type};
use crate::outline::{Dialect, Prose};
use crate::text::rich::{self, Body, Markers};
use crate::xml::{Element, Kind, Patch, Tag, is_space, local_name};
use std::ops::Range;

/// Marks node text that is HTML although it has no formatting.
const IS_HTML: &str = "foldmap:is-html";
/// Holds the `.mm` markup where the XHTML alone would not give it back.
pub const ORIGINAL: &str = "foldmap:original";

/// The element that holds a running text.
fn element_name(prose: Prose) -> &'static str {
    match prose {
        Prose::Text => "node:content",
        Prose::Note => "office:annotation",
        Prose::Details => "foldmap:details",
    }
}

/// The running text that an element of this name holds, if any.
pub fn prose_in(name: &str) -> Option<Prose> {
    Prose::ALL.into_iter().find(|&prose| element_name(prose) == name)
}

/// The attributes and elements of a `.mm` node that carry one thing, such as its note.
pub struct Carriers {
    pub attributes: String,
    pub elements: String,
}

impl Carriers {
    fn of(node: &Element, prose: Prose) -> Self {
        let mut attributes = String::new();
        if prose == Prose::Text {
            for attribute in node.tag.attributes().filter(|found| carries_text(found.name)) {
                push_attribute(&mut attributes, attribute.name, &attribute.value());
            }
        }
        let elements = node.children().filter(|child| carried_prose(child) == Some(prose));
        Self { attributes, elements: elements.map(|child| child.markup()).collect() }
    }

    pub fn as_node(&self) -> String {
        format!("<node{}>{}</node>", self.attributes, self.elements)
    }

    fn body(&self, prose: Prose) -> Body {
        Freeplane::default().read(&self.as_node()).prose(prose).cloned().unwrap_or_default()
    }

    /// Whether the two differ at most in white space, an empty head and the order of attributes.
    fn means_the_same(&self, other: &Self, prose: Prose) -> bool {
        let element_attributes = |carriers: &Self| {
            let attributes = Tag::first(&carriers.elements).attributes();
            let mut spelled: Vec<_> =
                attributes.map(|found| format!("{}={}", found.name, found.raw)).collect();
            spelled.sort();
            spelled
        };
        let body = |carriers: &Self| {
            let squeezed = carriers.body(prose).source().replace(is_space, "");
            squeezed.replace("<head></head>", "").replace("<head/>", "")
        };
        self.attributes == other.attributes
            && element_attributes(self) == element_attributes(other)
            && body(self) == body(other)
    }
}

/// The proposal's element for one running text of a `.mm` node, if it has that text.
pub fn to_new(node: &Element, prose: Prose, names: &Names) -> Option<String> {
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
    let name = element_name(prose);
    let xhtml = tidy::to_xhtml(&body, &names.write("xhtml:"), "");
    let element = names.element(name, &pairs, &xhtml);
    if to_old(&Element::root(&element), prose, names).means_the_same(&carriers, prose) {
        return Some(element);
    }
    let original = mapping::kept(ORIGINAL, &carriers.as_node(), names);
    Some(names.element(name, &pairs, &(xhtml + &original)))
}

pub fn to_old(element: &Element, prose: Prose, names: &Names) -> Carriers {
    if let Some(original) = original_in(element, prose, names) {
        return original;
    }
    let mut pairs = names.attributes(&element.tag);
    let may_be_plain = prose == Prose::Text && value_in(&pairs, IS_HTML).is_none();
    let as_attribute = |text: &str| {
        let mut attributes = String::new();
        push_attribute(&mut attributes, "TEXT", text);
        Carriers { attributes, elements: String::new() }
    };
    if may_be_plain && let Some(line) = tidy::bare_line(element.inner()) {
        return as_attribute(line);
    }
    let body = Body::Html(html_in(element, names));
    if may_be_plain && !body.is_formatted() {
        let text = body.plain();
        // In the attribute, these words would be taken for markup.
        if !text.trim_start().to_ascii_lowercase().starts_with("<html") {
            return as_attribute(&text);
        }
    }
    pairs.retain(|pair| pair.name != IS_HTML);
    let elements = format!(
        "<richcontent TYPE=\"{}\"{}>{}</richcontent>",
        rich_content_type(prose),
        mapping::to_old(&pairs, &[]),
        body.source()
    );
    Carriers { attributes: String::new(), elements }
}

/// The `.mm` markup that an element keeps. It counts only until someone edits the XHTML.
fn original_in(element: &Element, prose: Prose, names: &Names) -> Option<Carriers> {
    if !element.inner().contains(local_name(ORIGINAL)) {
        return None;
    }
    let carriers = Carriers::of(&Element::root(&names.child(element, ORIGINAL)?.text()), prose);
    let original_words = Body::Html(tidy::to_xhtml(&carriers.body(prose), "", "")).plain();
    (original_words == Body::Html(html_in(element, names)).plain()).then_some(carriers)
}

/// Where an element's running text is, among its other children: a plug-in's, or a note's author.
/// `None` if it has only those.
pub fn span_in(element: &Element, names: &Names) -> Option<Range<usize>> {
    let names = names.within(element);
    let inner = element.inner();
    let mut span: Option<Range<usize>> = None;
    let mut has_others = false;
    for (token, child) in element.contents() {
        let is_text = match child {
            Some(child) => {
                let name = names.name_of(&child);
                let is_text = matches!(split_name(&name).0, "xhtml" | "text" | UNDECLARED);
                has_others |= !is_text;
                is_text
            }
            None => {
                let at = token.span.start - element.body.start;
                let is_blank = inner[at..at + token.span.len()].trim_matches(is_space).is_empty();
                token.kind != Kind::Aside && !is_blank
            }
        };
        if is_text {
            span = Some(span.map_or(token.span.start, |span| span.start)..token.span.end);
        }
    }
    if has_others { span } else { span.or(Some(element.body.start..element.body.start)) }
}

fn xhtml_in<'a>(element: &Element<'a>, names: &Names) -> &'a str {
    let Some(span) = span_in(element, names) else { return "" };
    &element.inner()[span.start - element.body.start..span.end - element.body.start]
}

/// An element's running text as Freeplane's HTML.
pub fn html_in(element: &Element, names: &Names) -> String {
    format!("<html>{}</html>", tidy::to_html(xhtml_in(element, names)).trim_matches(is_space))
}

/// Makes an element's running text say what `html` does. The tags and words that it has already
/// keep their bytes.
pub fn replace(target: &mut Patch, html: &str, names: &Names) {
    target.open();
    let element = target.element();
    let Some(span) = span_in(&element, names) else { return };
    let old = xhtml_in(&element, names);
    let body = Element::root(old);
    let prefix = match body.tag.name.strip_suffix(local_name(body.tag.name)) {
        Some(prefix) if matches!(local_name(body.tag.name), "html" | "head" | "body") => prefix,
        _ => &names.write("xhtml:"),
    };
    let xhtml = tidy::to_xhtml(&Body::Html(html.to_owned()), prefix, old);
    target.replace(span, &target.spelling.respell(&xhtml));
}

/// The markup of an element once its running text is `body`, with only the words that differ
/// changed. `None` if the XHTML alone cannot hold that text.
pub fn revised(target: &Patch, prose: Prose, body: &Body, names: &Names) -> Option<String> {
    let element = target.element();
    let old = to_old(&element, prose, names).body(prose);
    if old == *body {
        return Some(target.text().to_owned());
    }
    let becomes_plain = old.is_formatted() && matches!(body, Body::Plain(_));
    if becomes_plain || names.child(&element, ORIGINAL).is_some() {
        return None;
    }
    let mut revised = Patch::new(target.text(), target.spelling, &target.margin);
    match body {
        Body::Html(html) => {
            replace(&mut revised, html, names);
            if matches!(old, Body::Plain(_)) && !body.is_formatted() {
                names.set(&mut revised, IS_HTML, Some("true"));
            }
        }
        Body::Plain(text) => {
            let html = html_in(&element, names);
            let revision = rich::revise(&html, text, Markers::Off, target.spelling);
            replace(&mut revised, &revision.html, names);
            names.set(&mut revised, IS_HTML, None);
        }
    }
    let read_back = to_old(&revised.element(), prose, names).body(prose);
    (read_back.plain() == body.plain()).then(|| revised.finish())
}
