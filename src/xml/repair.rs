//! Rewrites a damaged file so that its nodes nest, keeping every word that is still there.

use super::element::Tag;
use super::scan::MAX_DEPTH;
use super::token::{Kind, Token};
use super::tokenizer::Tokens;

/// What becomes of nodes that follow the end of the first top-level node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LaterRoots {
    Stay,
    GoUnderFirst,
}

/// Both sides of a conflict are kept.
pub fn repair(text: &str, is_node: impl Fn(&str) -> bool, later_roots: LaterRoots) -> String {
    let mut text = without_conflict_markers(text);
    close_comments(&mut text);
    finish_last_token(&mut text);
    let root = Tag::first(&text);
    let mut repair =
        Repair { out: String::with_capacity(text.len()), open: Vec::new(), open_nodes: 0 };
    let mut tokens = Tokens::new(&text);
    while let Some(Token { kind, name, mut span }) = tokens.next() {
        match kind {
            Kind::Start | Kind::Empty if is_node(name) => {
                repair.close_down_to_node();
                if kind == Kind::Start {
                    repair.open.push(OpenElement { name, is_node: true });
                    repair.open_nodes += 1;
                }
            }
            // A conflict over the first line leaves two of these.
            Kind::Start if root.is(name) && span != root.span => continue,
            Kind::Start => {
                let end_tag = if repair.open_nodes > 0 { tokens.skip_element(name) } else { None };
                match end_tag {
                    Some(end_tag) => span.end = end_tag.end,
                    None if repair.open.len() > 2 * MAX_DEPTH => continue,
                    None => repair.open.push(OpenElement { name, is_node: false }),
                }
            }
            Kind::End => {
                let ends_root = is_node(name) && repair.open_nodes == 1;
                if !ends_root || later_roots == LaterRoots::Stay {
                    repair.close_named(name);
                }
                continue;
            }
            Kind::Unfinished => continue,
            _ => {}
        }
        repair.out.push_str(&text[span]);
    }
    repair.finish()
}

struct OpenElement<'a> {
    name: &'a str,
    is_node: bool,
}

struct Repair<'a> {
    out: String,
    open: Vec<OpenElement<'a>>,
    /// How many of the open elements are nodes.
    open_nodes: usize,
}

impl Repair<'_> {
    fn close_down_to(&mut self, depth: usize) {
        for element in self.open.drain(depth..).rev() {
            self.out.extend(["</", element.name, ">"]);
            self.open_nodes -= usize::from(element.is_node);
        }
    }

    /// Closes whatever is open inside the innermost node.
    fn close_down_to_node(&mut self) {
        if let Some(node) = self.open.iter().rposition(|element| element.is_node) {
            self.close_down_to(node + 1);
        }
    }

    /// Closes the innermost element of this name. The root element stays open to the end.
    fn close_named(&mut self, name: &str) {
        let depth = self.open.iter().rposition(|element| element.name.eq_ignore_ascii_case(name));
        if let Some(depth @ 1..) = depth {
            self.close_down_to(depth);
        }
    }

    fn finish(mut self) -> String {
        self.out.truncate(self.out.trim_end().len());
        for depth in (0..self.open.len()).rev() {
            self.out.push('\n');
            self.close_down_to(depth);
        }
        self.out + "\n"
    }
}

fn without_conflict_markers(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut in_conflict = false;
    for line in text.trim_end_matches('\0').split_inclusive(['\n', '\r']) {
        let is_divider = line.starts_with("|||||||") || line.trim_end() == "=======";
        if line.starts_with("<<<<<<< ") {
            in_conflict = true;
        } else if in_conflict && line.starts_with(">>>>>>>") {
            in_conflict = false;
        } else if !(in_conflict && is_divider) {
            out.push_str(line);
        }
    }
    out
}

/// A comment with no end would hide the rest of the file, so it ends before the next tag.
fn close_comments(text: &mut String) {
    let Some(Token { kind, span, .. }) = Tokens::new(text).last() else { return };
    if kind != Kind::Unfinished || !text[span.start..].starts_with("<!--") {
        return;
    }
    let hidden = text.split_off(span.start);
    for piece in hidden.split("<!--").skip(1) {
        let (comment, markup) = piece.split_at(piece.find('<').unwrap_or(piece.len()));
        text.extend(["<!--", comment, " -->", markup]);
    }
}

/// Completes a tag or CDATA section that the file ends in, for the text it may hold.
fn finish_last_token(text: &mut String) {
    let Some(Token { kind, span, .. }) = Tokens::new(text).last() else { return };
    if !text[span.start..].starts_with("<![CDATA[") {
        drop_half_reference(text);
    }
    if kind != Kind::Unfinished {
        return;
    }
    let rest = text.split_off(span.start);
    let before_name = rest.trim_end_matches(|c: char| c.is_alphanumeric() || "_:=/".contains(c));
    let attempts = [
        format!("{before_name}/>"),
        format!("{rest}\"/>"),
        format!("{rest}'/>"),
        format!("{rest}]]>"),
    ];
    let is_whole = |token: Token| matches!(token.kind, Kind::Empty | Kind::CData);
    text.extend(attempts.into_iter().find(|tag| Tokens::new(tag).next().is_some_and(is_whole)));
}

/// Removes a reference that the text ends in the middle of, such as `&am`.
fn drop_half_reference(text: &mut String) {
    let Some(ampersand) = text.rfind('&') else { return };
    let name = text[ampersand + 1..].trim_end_matches(['\r', '\n']);
    if name.chars().all(|c| c.is_ascii_alphanumeric() || c == '#') {
        text.truncate(ampersand);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Case {
        cut_short: &'static str,
        repaired: &'static str,
    }

    #[test]
    fn a_file_that_is_cut_short_loses_only_half_a_reference() {
        for Case { cut_short, repaired } in [
            Case { cut_short: "<node a='R&D'/>", repaired: "<node a='R&D'/>" },
            Case { cut_short: "<node a='b &#x", repaired: "<node a='b '/>" },
            Case { cut_short: "<node a='b &amp;", repaired: "<node a='b &amp;'/>" },
            Case { cut_short: "<node>b&am\n", repaired: "<node>b\n</node>" },
            Case { cut_short: "<node><![CDATA[R&D", repaired: "<node><![CDATA[R&D]]>\n</node>" },
            Case { cut_short: "<!--a<node b='c", repaired: "<!--a --><node b='c'/>" },
            Case { cut_short: "<!--<node/><!--a", repaired: "<!-- --><node/><!--a -->" },
        ] {
            let text = format!("<map>{cut_short}");
            let found = repair(&text, |name| name == "node", LaterRoots::Stay);
            assert_eq!(found, format!("<map>{repaired}\n</map>\n"));
        }
    }
}
