//! Naming a node from outside: by position (`1.3.2`), by ID (`#ID_12`) or by path (`/Atlas/Launch`).

use crate::outline::model::document::Document;
use crate::outline::model::node_path::is_path_link;
use crate::text;
use crate::xml::NodeId;

const MOST_CANDIDATES: usize = 20;
/// The columns that one title may take in a trail.
const TRAIL_TITLE_WIDTH: usize = 28;

#[derive(Debug, thiserror::Error)]
pub enum AddressError {
    #[error("no node {0}")]
    NotFound(String),
    #[error("{0} is not a node: give a position (1.3.2), an #ID or a /path/of/texts")]
    Malformed(String),
    #[error("{address} could be any of:\n  {}", candidates.join("\n  "))]
    Ambiguous { address: String, candidates: Vec<String> },
}

/// The one node that has this address.
pub fn resolve(document: &Document, address: &str) -> Result<NodeId, AddressError> {
    let found = if is_path_link(address) {
        let target = |root| document.link_target(root, &address[1..]).ok();
        document.roots().filter_map(target).collect()
    } else if let Some(id) = address.strip_prefix('#') {
        document.nodes_with_id(id).collect()
    } else if let Some(path) = address.strip_prefix('/') {
        nodes_at_path(document, path)
    } else {
        let numbers: Result<Vec<usize>, _> = address.split('.').map(str::parse).collect();
        let numbers = numbers.map_err(|_| AddressError::Malformed(address.to_owned()))?;
        Vec::from_iter(node_at_position(document, &numbers))
    };
    match found[..] {
        [] => Err(AddressError::NotFound(address.to_owned())),
        [node] => Ok(node),
        _ => {
            let describe =
                |&node| format!("{}  {}", position(document, node), path(document, node));
            let candidates = found.iter().take(MOST_CANDIDATES).map(describe).collect();
            Err(AddressError::Ambiguous { address: address.to_owned(), candidates })
        }
    }
}

fn node_at_position(document: &Document, numbers: &[usize]) -> Option<NodeId> {
    let mut node = NodeId::DOCUMENT;
    for number in numbers {
        node = document.children(node).nth(number.checked_sub(1)?)?;
    }
    Some(node)
}

fn nodes_at_path(document: &Document, path: &str) -> Vec<NodeId> {
    let mut found = Vec::new();
    let mut pending = vec![(NodeId::DOCUMENT, path)];
    while let Some((parent, path)) = pending.pop() {
        for child in document.children(parent) {
            match path_below(document, child, path) {
                Some("") => found.push(child),
                Some(below) => pending.push((child, below)),
                None => {}
            }
        }
    }
    found.sort();
    found
}

/// The rest of `path`, if it starts with this node. A text may itself hold slashes, so the path
/// cannot be split beforehand.
fn path_below<'a>(document: &Document, node: NodeId, path: &'a str) -> Option<&'a str> {
    let text = document.content(node).text;
    let names = [text.title().replace('/', "\\/"), text.plain(), text.title()];
    let rest = names
        .iter()
        .filter_map(|name| path.strip_prefix(name.as_str()))
        .filter(|rest| rest.is_empty() || rest.starts_with('/'))
        .min_by_key(|rest| rest.len())?;
    Some(rest.strip_prefix('/').unwrap_or(rest))
}

/// Such as `1.3.2`: the second child of the third child of the first top-level node.
pub fn position(document: &Document, node: NodeId) -> String {
    Positions::default().of(document, node)
}

/// Positions of many nodes, at a cost that stays linear if they come in document order.
#[derive(Default)]
pub struct Positions {
    /// The last node asked about and its ancestors, from the top down.
    last_lineage: Vec<Numbered>,
}

#[derive(Clone, Copy)]
struct Numbered {
    node: NodeId,
    /// Among its siblings, from 1.
    number: usize,
}

impl Positions {
    pub fn of(&mut self, document: &Document, node: NodeId) -> String {
        let bottom_up: Vec<_> = document.lineage(node).collect();
        let mut lineage = Vec::with_capacity(bottom_up.len());
        for (depth, &node) in bottom_up.iter().rev().enumerate() {
            let number = sibling_number(document, node, self.last_lineage.get(depth));
            lineage.push(Numbered { node, number });
        }
        let numbers: Vec<_> = lineage.iter().map(|step| step.number.to_string()).collect();
        self.last_lineage = lineage;
        numbers.join(".")
    }
}

/// Counts back to the first sibling, or only as far as `known` if that is on the way.
fn sibling_number(document: &Document, node: NodeId, known: Option<&Numbered>) -> usize {
    let mut passed = 0;
    for sibling in std::iter::successors(Some(node), |&node| document.previous_sibling(node)) {
        if let Some(known) = known
            && known.node == sibling
        {
            return known.number + passed;
        }
        passed += 1;
    }
    passed
}

/// Such as `/Atlas/Launch`.
pub fn path(document: &Document, node: NodeId) -> String {
    let titles: Vec<_> = document.lineage(node).map(|node| document.title(node)).collect();
    titles.iter().rev().flat_map(|title| ["/", title]).collect()
}

/// The shortened titles of the ancestors that a reader sees, from the top down.
pub fn trail(document: &Document, node: NodeId) -> Vec<String> {
    let mut titles: Vec<_> = document
        .ancestors(node)
        .filter(|&ancestor| !document.is_hidden(ancestor))
        .map(|ancestor| text::shorten(&document.title(ancestor), TRAIL_TITLE_WIDTH).into_owned())
        .collect();
    titles.reverse();
    titles
}
