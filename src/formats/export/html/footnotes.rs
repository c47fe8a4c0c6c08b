//! Links a footnote's mark, such as `[^1]`, to the other node that has the footnote.

use crate::formats::export::anchors::Anchors;
use crate::formats::export::escape::escape;
use crate::formats::export::selection::{Selection, ShownNode};
use crate::outline::Prose;
use crate::text::rich::Notation;
use crate::xml::{Kind, Tokens};
use std::collections::HashMap;

pub struct Footnotes {
    /// By label. Both are escaped.
    links: HashMap<String, String>,
}

impl Footnotes {
    pub fn of(selection: &Selection, anchors: &mut Anchors) -> Self {
        let document = selection.document;
        let mut links = HashMap::new();
        for ShownNode { node, content, .. } in selection.shown() {
            for prose in Prose::ALL {
                let Some(body) = content.prose(prose) else { continue };
                for label in body.source().lines().filter_map(defined_label) {
                    if document.look(node, &content).notation(prose) == Notation::Markdown {
                        let link = || escape(&anchors.link_to(document, node));
                        links.entry(escape(label)).or_insert_with(link);
                    }
                }
            }
        }
        Self { links }
    }

    pub fn link_marks(&self, html: String) -> String {
        if self.links.is_empty() {
            return html;
        }
        let mut out = String::with_capacity(html.len());
        // Within these, a mark stays as it is.
        let mut open_elements: usize = 0;
        for token in Tokens::new(&html) {
            match (token.kind, token.name) {
                (Kind::Start, "a" | "code" | "pre") => open_elements += 1,
                (Kind::End, "a" | "code" | "pre") => {
                    open_elements = open_elements.saturating_sub(1)
                }
                _ => {}
            }
            if token.kind == Kind::Text && open_elements == 0 {
                out += &self.link_within(&html[token.span]);
            } else {
                out += &html[token.span];
            }
        }
        out
    }

    fn link_within(&self, text: &str) -> String {
        let mut pieces = text.split("[^");
        let mut out = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            if let Some((label, rest)) = piece.split_once(']')
                && let Some(link) = self.links.get(label)
            {
                out += &format!("<sup><a href=\"{link}\">{label}</a></sup>{rest}");
            } else {
                out.extend(["[^", piece]);
            }
        }
        out
    }
}

fn defined_label(line: &str) -> Option<&str> {
    let (label, _) = line.strip_prefix("[^")?.split_once("]:")?;
    Some(label)
}
