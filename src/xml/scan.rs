//! Builds a [`Tree`] in one pass, and says where and why if the nodes do not nest.

use super::element::Tag;
use super::node::{Markup, NodeId};
use super::position::Position;
use super::syntax::is_space;
use super::token::Kind;
use super::tokenizer::Tokens;
use super::tree::Tree;
use crate::progress::{Cancelled, Progress};
use std::ops::Range;
use std::sync::Arc;

/// Levels of nodes in one file.
pub const MAX_DEPTH: usize = 1000;
/// Offsets are 32 bits, and the last of their four gigabytes is kept for edits.
const MAX_SOURCE_BYTES: usize = 3 << 30;
/// How many nodes are read between reports of progress.
const NODES_PER_BATCH: usize = 4096;
/// From this many bytes in one node, it is tried whether there is memory to work on it.
const LARGE_NODE_BYTES: usize = 16 << 20;
/// How many copies of a node's markup reading or editing it may hold at once.
const WORKING_COPIES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DamageCause {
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
    pub cause: DamageCause,
}

#[derive(Debug, thiserror::Error)]
pub enum ScanError {
    #[error(transparent)]
    Damaged(Damage),
    #[error("{0}: nodes nest deeper than the limit of 1,000 levels")]
    TooDeep(Position),
    #[error("not enough memory to hold it")]
    TooBig,
    #[error("{position}: not enough memory for {} MiB of markup in one element", bytes >> 20)]
    NodeTooBig { position: Position, bytes: usize },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// A node whose end tag has not come yet.
struct OpenNode {
    id: NodeId,
    /// Where its last child ended.
    filled_to: u32,
    /// The run that its last child is in.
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
        if text.len() > MAX_SOURCE_BYTES {
            return Err(ScanError::TooBig);
        }
        let damage = |offset, cause| {
            ScanError::Damaged(Damage { position: Position::of(text, offset), cause })
        };
        if let Some(offset) = conflict_marker(text) {
            return Err(damage(offset, DamageCause::ConflictMarkers));
        }
        let root = Tag::first(text);
        let mut root_closed = root.closes_itself() || is_node(root.name);
        let mut tree = Self::new(source.clone());
        let mut current = OpenNode { id: NodeId::DOCUMENT, filled_to: 0, run: 0 };
        let mut outer = Vec::new();
        let mut tokens = Tokens::new(text);
        while let Some(token) = tokens.next() {
            let Range { start, end } = token.span;
            match token.kind {
                Kind::Start | Kind::Empty if is_node(token.name) => {
                    if outer.len() >= MAX_DEPTH {
                        return Err(ScanError::TooDeep(Position::of(text, start)));
                    }
                    if tree.nodes.len().is_multiple_of(NODES_PER_BATCH) {
                        progress.advance(start, text.len())?;
                        tree.nodes.try_reserve(NODES_PER_BATCH).map_err(|_| ScanError::TooBig)?;
                    }
                    let child = tree.open_child(&mut current, text, start);
                    if token.kind == Kind::Start {
                        outer.push(std::mem::replace(&mut current, child));
                    } else {
                        tree.close(&child, end)?;
                        current.filled_to = end as u32;
                    }
                }
                Kind::End if is_node(token.name) => {
                    tree.close(&current, end)?;
                    current = outer.pop().ok_or_else(|| damage(start, DamageCause::SurplusEnd))?;
                    current.filled_to = end as u32;
                }
                Kind::Start if !outer.is_empty() => {
                    tokens.skip_element(token.name);
                }
                Kind::End if root.is(token.name) && outer.is_empty() => root_closed = true,
                Kind::End if root.is(token.name) => {
                    return Err(damage(start, DamageCause::Unclosed));
                }
                _ => {}
            }
        }
        if !outer.is_empty() || !root_closed {
            return Err(damage(text.trim_end().len(), DamageCause::Truncated));
        }
        tree.close(&current, text.len())?;
        Ok(tree)
    }

    fn open_child(&mut self, parent: &mut OpenNode, text: &str, start: usize) -> OpenNode {
        let lead = text[..start].trim_end_matches(is_space).len() as u32;
        let previous = self.last_child(parent.id);
        if previous.is_none() {
            self.node_mut(parent.id).markup.head_end = lead;
        } else if parent.filled_to < lead {
            // Other markup stands between this child and the last, so a new run starts.
            let mut markup = self.markup(parent.id);
            self.push_gap(&mut markup, parent.filled_to..lead);
            self.replace_markup(parent.id, markup);
            parent.run += 1;
        }
        let id = self.create(Markup { lead, start: start as u32, ..Markup::default() });
        let node = self.node_mut(id);
        node.parent = Some(parent.id);
        node.run = parent.run;
        self.join(parent.id, previous, Some(id));
        self.join(parent.id, Some(id), None);
        OpenNode { id, filled_to: 0, run: 0 }
    }

    fn close(&mut self, open: &OpenNode, end: usize) -> Result<(), ScanError> {
        let descendants = (self.nodes.len() - 1 - open.id.index()) as u32;
        let end = end as u32;
        let node = self.node_mut(open.id);
        node.descendants = descendants;
        node.markup.end = end;
        if descendants == 0 {
            node.markup.head_end = end;
            node.markup.tail_start = end;
        } else {
            node.markup.tail_start = open.filled_to;
        }
        self.check_room(open.id)
    }

    /// Refuses a node now that would later abort the program for lack of memory.
    fn check_room(&self, id: NodeId) -> Result<(), ScanError> {
        let bytes = self.own_length(id);
        if bytes < LARGE_NODE_BYTES {
            return Ok(());
        }
        // The compiler may drop an allocation that nothing uses.
        let room: &mut Vec<u8> = &mut Vec::new();
        if std::hint::black_box(room)
            .try_reserve_exact(bytes.saturating_mul(WORKING_COPIES))
            .is_ok()
        {
            return Ok(());
        }
        let position = Position::of(self.source(), self.source_offset(id));
        Err(ScanError::NodeTooBig { position, bytes })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::repair::repair;
    use crate::xml::testing::{any_markup, scan, written};
    use proptest::prelude::*;

    struct Damaged {
        text: &'static str,
        cause: DamageCause,
        position: Position,
    }

    #[test]
    fn damage_is_found_with_its_place() {
        for case in [
            Damaged {
                text: "<map>\r\n<node>\r\n é</map>",
                cause: DamageCause::Unclosed,
                position: Position { line: 3, column: 3 },
            },
            Damaged {
                text: "\u{FEFF}<map>\r<node/></node></map>",
                cause: DamageCause::SurplusEnd,
                position: Position { line: 2, column: 8 },
            },
            Damaged {
                text: "<map><node a='b\n",
                cause: DamageCause::Truncated,
                position: Position { line: 1, column: 16 },
            },
            Damaged {
                text: "<map><!--\n<<<<<<< quoted\n-->\n<<<<<<< ours\n</map>",
                cause: DamageCause::ConflictMarkers,
                position: Position { line: 4, column: 1 },
            },
        ] {
            let Err(ScanError::Damaged(damage)) = scan(case.text) else {
                panic!("no damage in {:?}", case.text);
            };
            assert_eq!(damage.cause, case.cause, "{:?}", case.text);
            assert_eq!(damage.position, case.position, "{:?}", case.text);
        }
    }

    #[test]
    fn a_node_inside_another_element_of_a_node_is_not_one() {
        let tree = scan("<map><node><rich><node><p></rich><node/></node></map>").unwrap();
        assert_eq!(tree.all().count(), 2);
    }

    #[test]
    fn nodes_nest_to_the_limit_and_no_deeper() {
        let nested = |depth| scan(&("<node>".repeat(depth) + &"</node>".repeat(depth)));
        assert!(nested(MAX_DEPTH).is_ok());
        assert!(matches!(nested(MAX_DEPTH + 1), Err(ScanError::TooDeep(_))));
    }

    proptest! {
        #![proptest_config(crate::testing::config(256))]

        #[test]
        fn whatever_scans_is_written_back_exactly(inside in any_markup()) {
            let text = format!("<map><node>{inside}</node></map>");
            let repaired = repair(&text, |name| name == "node", crate::xml::LaterRoots::GoUnderFirst);
            for text in [text, repaired] {
                if let Ok(tree) = scan(&text) {
                    prop_assert_eq!(written(&tree), text);
                }
            }
        }
    }
}
