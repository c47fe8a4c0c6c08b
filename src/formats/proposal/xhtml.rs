//! Running text between `.mm`, which holds plain text or lax HTML, and the proposal's XHTML.

use super::mapping::{self, Pairs, attribute_markup, pair};
use super::names::Names;
use super::tidy;
use crate::formats::freeplane::{Freeplane, carried_prose, carries_text, rich_content_type};
use crate::outline::{Dialect, Prose};
use crate::text::rich::Body;
use crate::xml::{Element, Tag, is_space};

/// Marks node text that is HTML although it has no formatting.
const IS_HTML: &str = "foldmap:is-html";
/// Holds the `.mm` markup where the XHTML alone would not give it back.
const ORIGINAL: &str = "foldmap:original";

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

/// The attributes and elements of a `.mm` node that carry one running text.
#[derive(Default)]
pub struct Carriers {
    pub attributes: String,
    pub elements: String,
}

impl Carriers {
    fn of(node: &Element, prose: Prose) -> Self {
        let mut attributes = String::new();
        if prose == Prose::Text {
            for attribute in node.tag.attributes().filter(|found| carries_text(found.name)) {
                attributes += &attribute_markup(attribute.name, &attribute.value());
            }
        }
        let elements = node.children().filter(|child| carried_prose(child) == Some(prose));
        Self { attributes, elements: elements.map(|child| child.markup()).collect() }
    }

    fn as_node(&self) -> String {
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
    let xhtml = tidy::to_xhtml(&body, &names.write("xhtml:"));
    let element = names.element(name, &pairs, &xhtml);
    if to_old(&Element::root(&element), prose, names).means_the_same(&carriers, prose) {
        return Some(element);
    }
    Some(names.element(name, &pairs, &(xhtml + &names.kept(ORIGINAL, &carriers.as_node()))))
}

pub fn to_old(element: &Element, prose: Prose, names: &Names) -> Carriers {
    let original = names.child(element, ORIGINAL);
    let html = match &original {
        Some(original) => tidy::to_html(&element.inner().replace(original.markup(), "")),
        None => tidy::to_html(element.inner()),
    };
    if let Some(original) = original {
        let carriers = Carriers::of(&Element::root(&original.text()), prose);
        // The original counts only until someone edits the XHTML.
        let original_words = Body::Html(tidy::to_xhtml(&carriers.body(prose), "")).plain();
        if original_words == Body::Html(html.clone()).plain() {
            return carriers;
        }
    }
    let (html_marks, pairs): (Pairs, Pairs) =
        names.attributes(&element.tag).into_iter().partition(|(name, _)| name == IS_HTML);
    let body = Body::Html(format!("<html>{}</html>", html.trim_matches(is_space)));
    if prose == Prose::Text && html_marks.is_empty() && !body.is_formatted() {
        return Carriers {
            attributes: attribute_markup("TEXT", &body.plain()),
            elements: String::new(),
        };
    }
    let elements = format!(
        "<richcontent TYPE=\"{}\"{}>{}</richcontent>",
        rich_content_type(prose),
        mapping::to_old(&pairs, &[]),
        body.source()
    );
    Carriers { attributes: String::new(), elements }
}
