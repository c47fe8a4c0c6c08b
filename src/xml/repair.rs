//! Rewrites a damaged file so that its nodes nest, keeping every word that is still there.

use super::{Kind, Tag, Token, Tokens};

/// Both sides of a conflict are kept. With `single_root`, the first node holds all later ones.
pub fn repair(text: &str, is_node: impl Fn(&str) -> bool, single_root: bool) -> String {
    let mut text = without_conflict_markers(text);
    finish_last_token(&mut text);
    let root = Tag::first(&text);
    let mut repair = Repair { out: String::with_capacity(text.len()), open: Vec::new(), nodes: 0 };
    let mut tokens = Tokens::new(&text);
    while let Some(token) = tokens.next() {
        let (name, mut span) = (token.name, token.span);
        match token.kind {
            Kind::Start | Kind::Empty if is_node(name) => {
                if let Some(parent) = repair.open.iter().rposition(|&(_, is_node)| is_node) {
                    repair.close_down_to(parent + 1);
                }
                if token.kind == Kind::Start {
                    repair.open.push((name, true));
                    repair.nodes += 1;
                }
            }
            // A conflict over the first line leaves two of these.
            Kind::Start if root.is(name) && span != root.span => continue,
            Kind::Start => match (repair.nodes > 0).then(|| tokens.skip_element(name)).flatten() {
                Some(end) => span.end = end.end,
                None if repair.open.len() > 2 * super::MAX_DEPTH => continue,
                None => repair.open.push((name, false)),
            },
            Kind::End => {
                let opened =
                    repair.open.iter().rposition(|(open, _)| open.eq_ignore_ascii_case(name));
                let ends_only_root = single_root && is_node(name) && repair.nodes == 1;
                if let Some(index) = opened.filter(|&index| index > 0 && !ends_only_root) {
                    repair.close_down_to(index);
                }
                continue;
            }
            Kind::Unfinished => continue,
            _ => {}
        }
        repair.out.push_str(&text[span]);
    }
    repair.out.truncate(repair.out.trim_end().len());
    while let Some(inner) = repair.open.len().checked_sub(1) {
        repair.out.push('\n');
        repair.close_down_to(inner);
    }
    repair.out + "\n"
}

struct Repair<'a> {
    out: String,
    /// The open elements, and whether each is a node.
    open: Vec<(&'a str, bool)>,
    nodes: usize,
}

impl Repair<'_> {
    fn close_down_to(&mut self, depth: usize) {
        for (name, is_node) in self.open.drain(depth..).rev() {
            self.out.extend(["</", name, ">"]);
            self.nodes -= usize::from(is_node);
        }
    }
}

fn without_conflict_markers(text: &str) -> String {
    let mut in_conflict = false;
    let is_content = |line: &&str| {
        let opens = line.starts_with("<<<<<<< ");
        let closes = in_conflict && line.starts_with(">>>>>>>");
        let divides = in_conflict && (line.starts_with("|||||||") || line.trim_end() == "=======");
        in_conflict = (in_conflict || opens) && !closes;
        !(opens || closes || divides)
    };
    text.trim_end_matches('\0').split_inclusive(['\n', '\r']).filter(is_content).collect()
}

/// Completes a tag or CDATA section that the file ends in, for the text it may hold.
fn finish_last_token(text: &mut String) {
    let last = Tokens::new(text).last().map(|token| (token.kind, token.span.start));
    if let Some((Kind::Unfinished, start)) = last {
        let rest = text.split_off(start);
        let before_name =
            rest.trim_end_matches(|c: char| c.is_alphanumeric() || "_:=/".contains(c));
        let attempts = [
            format!("{before_name}/>"),
            format!("{rest}\"/>"),
            format!("{rest}'/>"),
            format!("{rest}]]>"),
        ];
        let is_whole = |token: Token| matches!(token.kind, Kind::Empty | Kind::CData);
        text.extend(attempts.into_iter().find(|tag| Tokens::new(tag).next().is_some_and(is_whole)));
    } else if let Some(at) = text.rfind('&').filter(|&at| !text[at..].contains([';', ' ', '<'])) {
        text.truncate(at);
    }
}
