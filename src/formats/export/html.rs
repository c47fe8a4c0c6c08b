//! One self-contained page with no script: branches are `<details>`, rich text is sanitised.

use super::escape::{SAFE_SCHEMES, escape, is_safe_link};
use super::selection::{Selection, ShownNode};
use crate::outline::{Content, Document, Look, NodeId, Prose, icons};
use crate::text::rich::{Body, Notation, markdown_to_html};
use crate::xml::{Tokens, strip_reserved};
use std::io::{self, Write};

const STYLE: &str = include_str!("../../../assets/export.css");

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let document = selection.document;
    let renderer = HtmlRenderer { document, sanitiser: sanitiser() };
    writeln!(
        out,
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<main>",
        escape(&selection.title())
    )?;
    let mut nodes = selection.shown().peekable();
    while let Some(ShownNode { node, depth, content }) = nodes.next() {
        let next_depth = nodes.peek().map_or(0, |next| next.depth);
        let id = content.brief.id.as_ref().map(|id| format!(" id=\"{}\"", escape(id)));
        let id = id.unwrap_or_default();
        let look = document.look(node, &content);
        let title = renderer.title(node, &content, &look);
        let fields = renderer.fields(&content, &look);
        if next_depth > depth {
            let open = if depth > 0 && document.stored_fold(node) { "" } else { " open" };
            writeln!(out, "<details class=\"node\"{id}{open}><summary>{title}</summary>{fields}")?;
        } else {
            writeln!(
                out,
                "<div class=\"node\"{id}><div class=\"leaf\">{title}</div>{fields}</div>"
            )?;
        }
        for _ in next_depth..depth {
            writeln!(out, "</details>")?;
        }
    }
    writeln!(out, "</main>\n</body>\n</html>")
}

fn sanitiser() -> ammonia::Builder<'static> {
    let mut sanitiser = ammonia::Builder::default();
    sanitiser
        .url_schemes(SAFE_SCHEMES.into())
        .add_clean_content_tags(["title"])
        .add_generic_attributes(["style"])
        .filter_style_properties(["font-weight", "font-style", "text-decoration"].into())
        // A picture is named rather than fetched, so that the page needs nothing else.
        .attribute_filter(|tag, name, value| (tag != "img" || name != "src").then(|| value.into()));
    sanitiser
}

struct HtmlRenderer<'a> {
    document: &'a Document,
    sanitiser: ammonia::Builder<'static>,
}

impl HtmlRenderer<'_> {
    fn body(&self, body: &Body, notation: Notation) -> String {
        let rendered = match notation {
            Notation::Markdown => &Body::Html(markdown_to_html(&body.plain())),
            _ => body,
        };
        match rendered {
            Body::Html(source) if !rendered.nests_absurdly() => {
                self.sanitiser.clean(&with_images_named(source)).to_string().trim().to_owned()
            }
            _ => format!("<span class=\"plain\">{}</span>", escape(&body.plain())),
        }
    }

    /// The line that stays in view when the node is closed: icons, text, link and tags.
    fn title(&self, node: NodeId, content: &Content, look: &Look) -> String {
        let mut html = String::new();
        for name in &content.icons {
            let glyph = escape(&icons::glyph(name, false));
            html += &format!("<span class=\"icon\" title=\"{}\">{glyph}</span>", escape(name));
        }
        let text = self.body(&content.text, look.notation(Prose::Text));
        html += &format!("<div {}>{text}</div>", text_attributes(look));
        if let Some(link) = &content.link
            && is_safe_link(link)
        {
            html += &format!(
                "<a class=\"link\" href=\"{0}\" title=\"{0}\" rel=\"noopener noreferrer\">↗</a>",
                escape(link)
            );
        }
        for tag in &content.tags {
            html += &format!("<span class=\"tag\">{}</span>", escape(tag));
        }
        if self.document.is_locked(node) {
            html += "<span class=\"tag\">locked</span>";
        }
        html
    }

    /// What follows the title: details, attributes and note.
    fn fields(&self, content: &Content, look: &Look) -> String {
        let mut html = String::new();
        if let Some(details) = &content.details {
            let details = self.body(details, look.notation(Prose::Details));
            html += &format!("<div class=\"details\">{details}</div>");
        }
        if !content.attributes.is_empty() {
            html += "<table class=\"attributes\">";
            for row in &content.attributes {
                html += &format!(
                    "<tr><th>{}</th><td>{}</td></tr>",
                    escape(&row.name),
                    escape(&row.value)
                );
            }
            html += "</table>";
        }
        if let Some(note) = &content.note {
            let note = self.body(note, look.notation(Prose::Note));
            html += &format!("<details class=\"note\"><summary>note</summary>{note}</details>");
        }
        html
    }
}

fn text_attributes(look: &Look) -> String {
    let mut classes = vec!["text"];
    for (class, flag) in [("bold", look.bold), ("italic", look.italic), ("strike", look.strike)] {
        if flag == Some(true) {
            classes.push(class);
        }
    }
    let mut attributes = format!("class=\"{}\"", classes.join(" "));
    // The page may be light or dark, so greys are left to it and other colours get a middle tone.
    if let Some(colour) = look.colour
        && !colour.is_grey()
    {
        attributes += &format!(" style=\"color:{}\"", colour.with_luminance(0.14, 0.2));
    }
    attributes
}

/// Replaces each `<img>` with the words that stand for it in the editor.
fn with_images_named(html: &str) -> String {
    let mut out = String::with_capacity(html.len());
    for token in Tokens::new(html) {
        let is_image = token.opens() && token.name.eq_ignore_ascii_case("img");
        let markup = &html[token.span];
        if is_image {
            let lines = Body::Html(markup.to_owned()).lines(Notation::Ordinary);
            let name: String = lines.iter().map(|line| line.text()).collect();
            out += &format!("<small>{}</small>", escape(&name));
        } else {
            out += &strip_reserved(markup);
        }
    }
    out
}
