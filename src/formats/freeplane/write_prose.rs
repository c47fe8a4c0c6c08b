//! Writes a node's text, note or details. A plain text goes in the `TEXT` attribute; everything
//! else goes in a `richcontent` element, which keeps the form that it already has if it can.

use super::schema::{
    LATEX_FORMAT, MARKDOWN_FORMAT, STANDARD_FORMAT, carried_prose, is_html, plain_carrier,
    rich_content_type,
};
use super::{object, read};
use crate::outline::Prose;
use crate::text::rich::{Body, Notation, plain_to_html};
use crate::xml::{Element, Patch, Raw, Spelling, is_space};

pub fn write_prose(node: &mut Patch, prose: Prose, body: &Body) {
    let old = read::content(node.text());
    if old.prose(prose).unwrap_or(&Body::default()) == body {
        return;
    }
    let is_carrier = |child: &Element| carried_prose(child) == Some(prose);
    let old_element = rich_content(node, prose);
    if prose == Prose::Text {
        node.unset("LOCALIZED_TEXT");
        let object = match (node.tag().get("OBJECT"), body) {
            (Some(object), Body::Plain(text)) => object::edited(&object, old.text.source(), text),
            _ => None,
        };
        node.set_or_unset("OBJECT", object.as_deref());
        let had_html_attribute = old_element.is_none() && matches!(old.text, Body::Html(_));
        let fits_attribute = match body {
            // Plain text that starts like HTML would be taken for it.
            Body::Plain(text) => !is_html(text),
            Body::Html(html) => had_html_attribute && is_html(html),
        };
        if fits_attribute {
            node.remove_all(is_carrier);
            node.set("TEXT", body.source());
            return;
        }
        node.unset("TEXT");
    }
    if body.source().is_empty() {
        // An empty element still says which notation the next note is in.
        let has_notation = prose != Prose::Text && old.look.notations[prose as usize].is_some();
        match old_element {
            Some(old) if has_notation => node.set_list(is_carrier, &[without_body(&old)]),
            _ => node.remove_all(is_carrier),
        }
        return;
    }
    let markup = old_element.unwrap_or_else(|| blank(prose));
    let mut element = Patch::new(markup, node.spelling, &node.inner_margin());
    fill_rich_content(&mut element, body);
    // FreeMind 0.8's hook, which Freeplane never shows, gives way to rich content here.
    node.set_list(is_carrier, &[element.finish()]);
}

/// Says which notation a text is in. `None` leaves that to the node's styles.
pub fn write_notation(node: &mut Patch, prose: Prose, notation: Option<Notation>) {
    if prose == Prose::Text {
        let format = notation.map(|notation| match notation {
            Notation::Ordinary => STANDARD_FORMAT,
            Notation::Markdown => MARKDOWN_FORMAT,
            Notation::Latex => LATEX_FORMAT,
        });
        node.set_or_unset("FORMAT", format);
        return;
    }
    let body = read::content(node.text()).prose(prose).cloned().unwrap_or_default();
    let content_type = notation.map(|notation| match notation {
        Notation::Ordinary => "xml/html",
        Notation::Markdown => "plain/markdown",
        Notation::Latex => "plain/latex",
    });
    let markup = without_body(&rich_content(node, prose).unwrap_or_else(|| blank(prose)));
    let mut element = Patch::new(markup, node.spelling, &node.inner_margin());
    element.set_or_unset("CONTENT-TYPE", content_type);
    if !body.source().is_empty() {
        fill_rich_content(&mut element, &body);
    }
    let says_something = notation.is_some() || !body.source().is_empty();
    let markup = says_something.then(|| element.finish());
    node.set_list(|child| carried_prose(child) == Some(prose), markup.as_slice());
}

/// The markup of the element that holds a text. Of several, the last counts.
fn rich_content(node: &Patch, prose: Prose) -> Option<String> {
    let elements = node.element().children_named("richcontent");
    let element = elements.filter(|element| carried_prose(element) == Some(prose)).last()?;
    Some(element.markup().to_owned())
}

fn blank(prose: Prose) -> String {
    format!("<richcontent TYPE=\"{}\"/>", rich_content_type(prose))
}

fn without_body(markup: &str) -> String {
    format!("{}/>", &markup[..Element::root(markup).tag.attributes_end()])
}

fn fill_rich_content(rich: &mut Patch, body: &Body) {
    let content_type = rich.tag().string("CONTENT-TYPE").unwrap_or_default();
    let plain_subtype = content_type.strip_prefix("plain/");
    let takes_plain = plain_subtype.is_some() || plain_carrier(&rich.element()).is_some();
    match body {
        Body::Plain(text) if takes_plain => {
            // Freeplane decodes no numeric references here, so all that the encoding has is raw.
            let raw = if rich.spelling.raw == Raw::Astral { Raw::All } else { rich.spelling.raw };
            let spelling = Spelling { raw, ..rich.spelling.clone() };
            set_body(rich, &format!("<text>{}</text>", spelling.text(text)));
        }
        Body::Plain(text) => set_body(rich, &plain_to_html(text, rich.spelling)),
        Body::Html(html) => {
            set_body(rich, html);
            if let Some(subtype) = plain_subtype {
                rich.set("CONTENT-TYPE", &format!("xml/{subtype}"));
            }
        }
    }
}

/// Replaces what an element holds, keeping the white space around it.
fn set_body(rich: &mut Patch, markup: &str) {
    let body = rich.element().body;
    let inner = rich.element().inner().to_owned();
    let trimmed = inner.trim_start_matches(is_space);
    if trimmed.is_empty() {
        rich.set_inner(&format!("{0}{markup}{0}", rich.spelling.newline));
        return;
    }
    let start = body.end - trimmed.len();
    rich.replace(start..start + trimmed.trim_end_matches(is_space).len(), markup);
}
