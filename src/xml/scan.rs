//! Builds a [`Tree`] in one pass, and says where and why if the nodes do not nest.

use super::{Kind, Markup, NodeId, Tag, Tokens, Tree, is_space};
use crate::progress::{Cancelled, Progress};
use std::fmt;
use std::sync::Arc;

/// Levels of nodes in one file.
pub const MAX_DEPTH: usize = 1000;

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    pub fn of(text: &str, offset: usize) -> Self {
        Self::START.after(&text[..offset])
    }

    /// The position reached by reading `text` from this one.
    pub fn after(self, text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(ends_line);
        let (count, start) = breaks.fold((0, 0), |(count, _), at| (count + 1, at + 1));
        let column = if count == 0 { self.column } else { 1 };
        Self { line: self.line + count, column: column + text[start..].chars().count() }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    #[error("git conflict markers")]
    ConflictMarkers,
    #[error("the file is cut short")]
    Truncated,
    #[error("a node opened before here is never closed")]
    Unclosed,
    #[error("this closes a node that is not open")]
    SurplusEnd,
}

/// A fault in the nesting of nodes. Any other oddity is not damage.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("{position}: {cause}")]
pub struct Damage {
    pub position: Position,
    pub cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub enum ScanError {
    #[error(transparent)]
    Damaged(Damage),
    #[error("{0}: nodes nest deeper than the limit of 1,000 levels")]
    TooDeep(Position),
    #[error("not enough memory to hold it")]
    TooBig,
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// A node whose end tag has not come yet.
struct Open {
    id: NodeId,
    /// Where its last child ended.
    filled_to: u32,
    run: u32,
}

impl Tree {
    /// Reads the elements whose names `is_node` accepts. Other elements inside them are opaque.
    pub fn scan(
        source: Arc<String>,
        is_node: impl Fn(&str) -> bool,
        progress: &Progress,
    ) -> Result<Self, ScanError> {
        let text = &**source;
        if text.len() > 3 << 30 {
            return Err(ScanError::TooBig);
        }
        let damage = |offset, cause| {
            ScanError::Damaged(Damage { position: Position::of(text, offset), cause })
        };
        if let Some(offset) = conflict_marker(text) {
            return Err(damage(offset, Cause::ConflictMarkers));
        }
        let root = Tag::first(text);
        let mut root_closed = root.closes_itself() || is_node(root.name);
        let mut tree = Self::new(source.clone());
        let mut current = Open { id: NodeId::DOCUMENT, filled_to: 0, run: 0 };
        let mut outer = Vec::new();
        let mut tokens = Tokens::new(text);
        while let Some(token) = tokens.next() {
            let (start, end) = (token.span.start, token.span.end);
            match token.kind {
                Kind::Start | Kind::Empty if is_node(token.name) => {
                    if outer.len() >= MAX_DEPTH {
                        return Err(ScanError::TooDeep(Position::of(text, start)));
                    }
                    if tree.nodes.len().is_multiple_of(4096) {
                        progress.advance(start, text.len())?;
                        tree.nodes.try_reserve(4096).map_err(|_| ScanError::TooBig)?;
                    }
                    let child = tree.open_child(&mut current, text, start);
                    if token.kind == Kind::Start {
                        outer.push(std::mem::replace(&mut current, child));
                    } else {
                        tree.close(&child, end);
                        current.filled_to = end as u32;
                    }
                }
                Kind::End if is_node(token.name) => {
                    tree.close(&current, end);
                    current = outer.pop().ok_or_else(|| damage(start, Cause::SurplusEnd))?;
                    current.filled_to = end as u32;
                }
                Kind::Start if !outer.is_empty() => drop(tokens.skip_element(token.name)),
                Kind::End if root.is(token.name) && outer.is_empty() => root_closed = true,
                Kind::End if root.is(token.name) => return Err(damage(start, Cause::Unclosed)),
                _ => {}
            }
        }
        if !outer.is_empty() || !root_closed {
            return Err(damage(text.trim_end().len(), Cause::Truncated));
        }
        tree.close(&current, text.len());
        Ok(tree)
    }

    fn open_child(&mut self, parent: &mut Open, text: &str, start: usize) -> Open {
        let lead = text[..start].trim_end_matches(is_space).len() as u32;
        let previous = self.last_child(parent.id);
        if previous.is_none() {
            self.node_mut(parent.id).markup.head_end = lead;
        } else if parent.filled_to < lead {
            let mut markup = self.markup(parent.id);
            self.push_gap(&mut markup, parent.filled_to..lead);
            self.replace_markup(parent.id, markup);
            parent.run += 1;
        }
        let id = self.create(Markup { lead, start: start as u32, ..Markup::default() });
        let node = self.node_mut(id);
        (node.parent, node.run) = (Some(parent.id), parent.run);
        self.join(parent.id, previous, Some(id));
        self.join(parent.id, Some(id), None);
        Open { id, filled_to: 0, run: 0 }
    }

    fn close(&mut self, open: &Open, end: usize) {
        let descendants = (self.nodes.len() - 1 - open.id.index()) as u32;
        let (node, end) = (self.node_mut(open.id), end as u32);
        node.descendants = descendants;
        node.markup.end = end;
        if descendants == 0 {
            (node.markup.head_end, node.markup.tail_start) = (end, end);
        } else {
            node.markup.tail_start = open.filled_to;
        }
    }
}

/// The first line that opens a git conflict, other than one quoted in CDATA or a comment.
fn conflict_marker(text: &str) -> Option<usize> {
    let mut tokens = Tokens::new(text).peekable();
    memchr::memmem::find_iter(text.as_bytes(), "<<<<<<< ")
        .filter(|&at| at == 0 || text[..at].ends_with(['\n', '\r']))
        .find(|&at| {
            while tokens.next_if(|token| token.span.end <= at).is_some() {}
            tokens.peek().is_none_or(|token| !matches!(token.kind, Kind::CData | Kind::Aside))
        })
}
