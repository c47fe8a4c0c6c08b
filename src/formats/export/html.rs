//! One self-contained page with no script: branches are `<details>`, rich text is sanitised.

use super::{SAFE_SCHEMES, Selection, escape, is_safe_link};
use crate::outline::{Content, NodeId, Prose, icons};
use crate::text::rich::{Body, Notation, markdown_to_html};
use std::fmt::Write as _;
use std::io::{self, Write};

const STYLE: &str = include_str!("../../../assets/export.css");

struct Page<'a> {
    selection: &'a Selection<'a>,
    sanitiser: ammonia::Builder<'static>,
}

pub fn write(selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let mut sanitiser = ammonia::Builder::default();
    sanitiser
        .url_schemes(SAFE_SCHEMES.into())
        .add_clean_content_tags(["title"])
        .add_generic_attributes(["style"])
        .filter_style_properties(["font-weight", "font-style", "text-decoration"].into())
        // A picture is named rather than fetched, so that the page needs nothing else.
        .attribute_filter(|tag, name, value| (tag != "img" || name != "src").then(|| value.into()));
    let page = Page { selection, sanitiser };
    writeln!(
        out,
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<main>",
        escape(&selection.title())
    )?;
    let mut nodes = selection.shown().peekable();
    while let Some((node, depth, content)) = nodes.next() {
        let next = nodes.peek().map_or(0, |&(_, next, _)| next);
        let id =
            content.brief.id.as_ref().map_or(String::new(), |id| format!(" id=\"{}\"", escape(id)));
        let (title, fields) = (page.title(node, &content), page.fields(node, &content));
        if next > depth {
            let open = if depth > 0 && selection.document.stored_fold(node) { "" } else { " open" };
            writeln!(out, "<details class=\"node\"{id}{open}><summary>{title}</summary>{fields}")?;
        } else {
            writeln!(
                out,
                "<div class=\"node\"{id}><div class=\"leaf\">{title}</div>{fields}</div>"
            )?;
        }
        write!(out, "{}", "</details>\n".repeat(depth.saturating_sub(next)))?;
    }
    writeln!(out, "</main>\n</body>\n</html>")
}

impl Page<'_> {
    fn body(&self, body: &Body, notation: Notation) -> String {
        let html = match (body, notation) {
            (_, Notation::Markdown) => Body::Html(markdown_to_html(&body.plain())),
            _ => body.clone(),
        };
        match &html {
            Body::Html(source) if !html.nests_absurdly() => {
                self.sanitiser.clean(&named_images(source)).to_string().trim().to_owned()
            }
            _ => format!("<span class=\"plain\">{}</span>", escape(&body.plain())),
        }
    }

    fn title(&self, node: NodeId, content: &Content) -> String {
        let look = self.selection.document.look(node, content);
        let flags = [(look.bold, " bold"), (look.italic, " italic"), (look.strike, " strike")];
        let classes: String =
            flags.iter().filter(|(flag, _)| *flag == Some(true)).map(|(_, class)| *class).collect();
        let colour = look
            .colour
            .filter(|colour| !colour.is_grey())
            .map(|colour| format!(" style=\"color:{}\"", colour.with_luminance(0.14, 0.2)));
        let mut out = String::new();
        for name in &content.icons {
            let _ = write!(
                out,
                "<span class=\"icon\" title=\"{}\">{}</span>",
                escape(name),
                escape(&icons::glyph(name, false))
            );
        }
        let _ = write!(
            out,
            "<div class=\"text{classes}\"{}>{}</div>",
            colour.unwrap_or_default(),
            self.body(&content.text, look.notation(Prose::Text))
        );
        if let Some(link) = content.link.as_ref().filter(|link| is_safe_link(link)) {
            let _ = write!(
                out,
                "<a class=\"link\" href=\"{0}\" title=\"{0}\" rel=\"noopener noreferrer\">↗</a>",
                escape(link)
            );
        }
        content
            .tags
            .iter()
            .for_each(|tag| out.extend(["<span class=\"tag\">", &escape(tag), "</span>"]));
        out.extend(
            self.selection.document.is_locked(node).then_some("<span class=\"tag\">locked</span>"),
        );
        out
    }

    fn fields(&self, node: NodeId, content: &Content) -> String {
        let look = self.selection.document.look(node, content);
        let mut out = String::new();
        if let Some(details) = &content.details {
            let _ = write!(
                out,
                "<div class=\"details\">{}</div>",
                self.body(details, look.notation(Prose::Details))
            );
        }
        if !content.attributes.is_empty() {
            let rows = content.attributes.iter().map(|row| {
                format!("<tr><th>{}</th><td>{}</td></tr>", escape(&row.name), escape(&row.value))
            });
            let _ = write!(out, "<table class=\"attributes\">{}</table>", rows.collect::<String>());
        }
        if let Some(note) = &content.note {
            let _ = write!(
                out,
                "<details class=\"note\"><summary>note</summary>{}</details>",
                self.body(note, look.notation(Prose::Note))
            );
        }
        out
    }
}

fn named_images(html: &str) -> String {
    let token =
        |token: crate::xml::Token| match token.opens() && token.name.eq_ignore_ascii_case("img") {
            true => format!(
                "<small>{}</small>",
                escape(
                    &Body::Html(html[token.span].to_owned())
                        .lines(Notation::Ordinary)
                        .iter()
                        .map(|line| line.text())
                        .collect::<String>()
                )
            ),
            false => crate::xml::strip_reserved(&html[token.span]).into_owned(),
        };
    crate::xml::Tokens::new(html).map(token).collect()
}
