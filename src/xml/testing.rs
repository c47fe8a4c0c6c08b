//! What the tests of this folder share.

use super::{Codec, NodeId, ScanError, Tree};
use crate::progress::Progress;
use proptest::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "<node>", "</node>", "<node a='b'/>", "<node", "<rich>", "</RICH>", "<map>", "</map>",
    "<", ">", "/>", "</", "=", "\"", "'", " ", "\n", "a", "é", "&", "&amp;", "\u{FEFF}",
    "<!--", "-->", "<![CDATA[", "]]>", "<![if a]>", "<?", "?>", "<!DOCTYPE ", "\n<<<<<<< a\n",
];

/// Pieces of markup in any order, which is seldom well-formed.
pub fn any_markup() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(FRAGMENTS), 0..24).prop_map(|parts| parts.concat())
}

/// The tree of the `<node>` elements in `text`.
pub fn scan(text: &str) -> Result<Tree, ScanError> {
    Tree::scan(Arc::new(text.to_owned()), |name| name == "node", &Progress::default())
}

/// What a save would write.
pub fn written(tree: &Tree) -> String {
    tree.snapshot(NodeId::DOCUMENT, &HashMap::new(), Codec::UTF_8).texts().collect()
}
