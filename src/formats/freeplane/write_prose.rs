//! Writes a node's text, note or details. A plain text goes in the `TEXT` attribute; everything
//! else goes in a `richcontent` element, which keeps the form that it already has if it can.

use super::read;
use super::schema::{carried_prose, is_html, plain_carrier, rich_content_type};
use crate::outline::Prose;
use crate::text::rich::{Body, plain_to_html};
use crate::xml::{Element, Patch, Raw, Spelling, is_space};

pub fn write_prose(node: &mut Patch, prose: Prose, body: &Body) {
    let old = read::content(node.text());
    if old.prose(prose).unwrap_or(&Body::default()) == body {
        return;
    }
    let is_carrier = |child: &Element| carried_prose(child) == Some(prose);
    let old_element = node.element().children_named("richcontent").filter(is_carrier).last();
    let old_element = old_element.map(|element| element.markup().to_owned());
    if prose == Prose::Text {
        node.unset("LOCALIZED_TEXT");
        node.unset("OBJECT");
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
        node.remove_all(is_carrier);
        return;
    }
    let blank = || format!("<richcontent TYPE=\"{}\"/>", rich_content_type(prose));
    let mut element =
        Patch::new(old_element.unwrap_or_else(blank), node.spelling, &node.inner_margin());
    fill_rich_content(&mut element, body);
    // FreeMind 0.8's hook, which Freeplane never shows, gives way to rich content here.
    node.set_list(is_carrier, &[element.finish()]);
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
        return rich.set_inner(&format!("{0}{markup}{0}", rich.spelling.newline));
    }
    let start = body.end - trimmed.len();
    rich.replace(start..start + trimmed.trim_end_matches(is_space).len(), markup);
}
