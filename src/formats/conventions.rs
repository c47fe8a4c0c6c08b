//! How new markup is spelled: learnt from the file, and from its format where the file is silent.

use super::freeplane;
use crate::xml::{Codec, NodeId, Raw, Spelling, Tag, Tree};

/// How many nodes are looked at to learn a file's line ends and indentation.
const SAMPLE_SIZE: usize = 200;

/// The habits of the programs that write a format.
pub struct Conventions {
    /// How many elements enclose a top-level node.
    top_level_depth: usize,
    /// Whether a character above U+FFFF is escaped as two surrogates, as Java programs do.
    escapes_as_surrogates: bool,
    /// Whether the program that wrote this text may read it in the platform's code page.
    may_ignore_encoding: fn(&str) -> bool,
}

impl Conventions {
    /// Ordinary XML, with the nodes in a list inside the root element.
    pub const STANDARD: Self =
        Self { top_level_depth: 2, escapes_as_surrogates: false, may_ignore_encoding: |_| false };

    pub const FREEPLANE: Self = Self {
        top_level_depth: 1,
        escapes_as_surrogates: true,
        may_ignore_encoding: freeplane::predates_utf8,
    };

    pub fn spelling(&self, tree: &Tree, codec: Codec) -> Spelling {
        let text = tree.source().as_str();
        let raw = match codec.raw_range(text) {
            Raw::All if (self.may_ignore_encoding)(text) && text.is_ascii() => Raw::Astral,
            raw => raw,
        };
        Spelling {
            newline: line_end(tree),
            indent: self.indent(tree).to_owned(),
            raw,
            surrogates: self.escapes_as_surrogates,
        }
    }

    /// One level of indentation: what a child has more than its parent.
    fn indent<'a>(&self, tree: &'a Tree) -> &'a str {
        let step = |node| margin(tree, node)?.strip_prefix(margin(tree, tree.parent(node)?)?);
        if let Some(indent) = tree.all().take(SAMPLE_SIZE).find_map(step) {
            return indent;
        }
        // With no nesting to learn from, the first node's margin is shared among its levels.
        let first = tree.all().next().and_then(|node| margin(tree, node)).unwrap_or_default();
        first.get(..first.len() / self.top_level_depth).unwrap_or_default()
    }
}

/// What stands before a node on its line, if the node starts a line.
fn margin(tree: &Tree, node: NodeId) -> Option<&str> {
    tree.lead(node).rsplit_once(['\n', '\r']).map(|(_, last_line)| last_line)
}

/// Empty for a document that is all on one line.
fn line_end(tree: &Tree) -> &'static str {
    let text = tree.source().as_str();
    let inside_root = text.get(Tag::first(text).span.end..text.trim_end().len());
    let leads = tree.all().take(SAMPLE_SIZE).map(|node| tree.lead(node));
    leads.chain(inside_root).find_map(first_line_end).unwrap_or("")
}

fn first_line_end(text: &str) -> Option<&'static str> {
    let rest = &text[text.find(['\n', '\r'])?..];
    ["\r\n", "\r", "\n"].into_iter().find(|line_end| rest.starts_with(line_end))
}
