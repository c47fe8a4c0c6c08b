//! Comments, which are the same in `.mm` and in the proposal, and their places among child nodes.

use super::mapping::{self, KEPT};
use super::names::Names;
use crate::xml::{Element, Kind, NodeId, SLOT, Token, Tokens, Tree, is_illegal, strip_reserved};

fn is_comment(source: &str, token: &Token) -> bool {
    token.kind == Kind::Aside && source[token.span.clone()].starts_with("<!--")
}

/// Every comment in some markup, at any depth.
pub fn comments_in(markup: &str) -> impl Iterator<Item = &str> {
    Tokens::new(markup).filter(|token| is_comment(markup, token)).map(|token| &markup[token.span])
}

/// The comments directly inside an element, each on a line, and all its slots, in their order.
pub fn comments_and_slots(element: &Element, translate: impl Fn(&str) -> String) -> String {
    let inner = element.inner();
    if !inner.contains("<!--") {
        return inner.matches(SLOT).collect();
    }
    let element = Element::root(element.markup());
    let source = element.markup();
    let mut out = String::new();
    for (token, _) in element.contents() {
        let markup = &source[token.span.clone()];
        if is_comment(source, &token) {
            out.push('\n');
            out += &translate(markup);
        } else {
            out.extend(markup.matches(SLOT));
        }
    }
    out
}

/// A comment of a `.mm` file. One that XML would refuse is kept as text.
pub fn to_new(comment: &str, names: &Names) -> String {
    let words = comment.trim_start_matches("<!--").strip_suffix("->").unwrap_or("--");
    if words.contains("--") || words.contains(is_illegal) {
        return mapping::kept(KEPT, comment, names);
    }
    to_old(comment)
}

pub fn to_old(comment: &str) -> String {
    strip_reserved(comment).replace("\r\n", "\n")
}

/// A node whose children are being written.
struct OpenNode {
    /// What follows each of its slots that is still to come, the last first.
    segments: Vec<String>,
    run: u32,
}

/// Writes a branch, with `own_markup` giving each node's markup. Each child goes in its slot.
pub fn write_branch(
    tree: &Tree,
    top: NodeId,
    mut own_markup: impl FnMut(NodeId) -> String,
) -> String {
    let rest = |node: OpenNode| node.segments.into_iter().rev();
    let mut out = String::new();
    let mut open: Vec<OpenNode> = Vec::new();
    for (node, depth) in tree.walk(top) {
        out.extend(open.drain(depth..).rev().flat_map(rest));
        if let Some(parent) = open.last_mut() {
            let run = tree.place(node).map_or(0, |place| place.run);
            while parent.run < run && parent.segments.len() > 1 {
                out.extend(parent.segments.pop());
                parent.run += 1;
            }
            out.push('\n');
        }
        let mut segments: Vec<_> = own_markup(node).rsplit(SLOT).map(str::to_owned).collect();
        out.extend(segments.pop());
        open.push(OpenNode { segments, run: 0 });
    }
    out.extend(open.into_iter().rev().flat_map(rest));
    out
}
