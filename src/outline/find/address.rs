//! Naming a node from outside: `1.3.2`, `#ID` or `/Atlas/Launch`.

use crate::outline::{Document, NodeId};
use crate::text;

#[derive(Debug, thiserror::Error)]
pub enum AddressError {
    #[error("no node {0}")]
    NotFound(String),
    #[error("{0} is not a node: give a position (1.3.2), an #ID or a /path/of/texts")]
    Malformed(String),
    #[error("{address} could be any of:\n  {}", candidates.join("\n  "))]
    Ambiguous { address: String, candidates: Vec<String> },
}

pub fn resolve(document: &Document, address: &str) -> Result<NodeId, AddressError> {
    let found = if let Some(id) = address.strip_prefix('#') {
        document.nodes_with_id(id).collect()
    } else if let Some(path) = address.strip_prefix('/') {
        by_path(document, path)
    } else {
        let steps: Option<Vec<usize>> = address.split('.').map(|step| step.parse().ok()).collect();
        let steps = steps.ok_or_else(|| AddressError::Malformed(address.to_owned()))?;
        let child = |parent, step: usize| document.children(parent).nth(step.checked_sub(1)?);
        steps.into_iter().try_fold(NodeId::DOCUMENT, child).into_iter().collect()
    };
    match found[..] {
        [] => Err(AddressError::NotFound(address.to_owned())),
        [node] => Ok(node),
        _ => {
            let describe =
                |&node| format!("{}  {}", position(document, node), path(document, node));
            let candidates = found.iter().take(20).map(describe).collect();
            Err(AddressError::Ambiguous { address: address.to_owned(), candidates })
        }
    }
}

/// A text may itself hold slashes, so each child is tried against the start of what is left.
fn by_path(document: &Document, path: &str) -> Vec<NodeId> {
    let (mut found, mut pending) = (Vec::new(), vec![(NodeId::DOCUMENT, path)]);
    while let Some((parent, path)) = pending.pop() {
        for child in document.children(parent) {
            let body = document.content(child).text;
            let names = [body.title().replace('/', "\\/"), body.plain(), body.title()];
            let rests = names.iter().filter_map(|name| path.strip_prefix(name.as_str()));
            match rests
                .filter(|rest| rest.is_empty() || rest.starts_with('/'))
                .min_by_key(|rest| rest.len())
            {
                Some("" | "/") => found.push(child),
                Some(rest) => pending.push((child, &rest[1..])),
                None => {}
            }
        }
    }
    found.sort();
    found
}

pub fn position(document: &Document, node: NodeId) -> String {
    Positions::default().of(document, node)
}

/// Positions of many nodes, at a cost that stays linear if they come in document order.
#[derive(Default)]
pub struct Positions(Vec<(NodeId, usize)>);

impl Positions {
    pub fn of(&mut self, document: &Document, node: NodeId) -> String {
        let mut path: Vec<_> = document.lineage(node).collect();
        path.reverse();
        let index = |(depth, node): (usize, NodeId)| {
            let (mut at, mut steps) = (Some(node), 0);
            while let Some(sibling) = at {
                match self.0.get(depth) {
                    Some(&(known, index)) if known == sibling => return (node, index + steps),
                    _ => (at, steps) = (document.previous_sibling(sibling), steps + 1),
                }
            }
            (node, steps)
        };
        self.0 = path.into_iter().enumerate().map(index).collect();
        self.0.iter().map(|(_, index)| index.to_string()).collect::<Vec<_>>().join(".")
    }
}

pub fn path(document: &Document, node: NodeId) -> String {
    let titles: Vec<_> = document.lineage(node).map(|node| document.title(node)).collect();
    titles.iter().rev().flat_map(|title| ["/", title]).collect()
}

/// The way to a node, for people: shortened, and without the scaffolding of summaries.
pub fn trail(document: &Document, node: NodeId) -> Vec<String> {
    let shown = document.ancestors(node).filter(|&node| !document.is_hidden(node));
    let mut titles: Vec<_> =
        shown.map(|node| text::shorten(&document.title(node), 28).into_owned()).collect();
    titles.reverse();
    titles
}
