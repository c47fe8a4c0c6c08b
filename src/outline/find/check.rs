//! Oddities that do not stop a file from opening, but that its owner would want to know of.

use crate::outline::{Document, NodeId, Roots};
use crate::xml::Position;
use std::collections::HashSet;

/// For a document as it was read, in the order of the file.
pub fn warnings(document: &Document) -> Vec<(Position, String)> {
    let mut found: Vec<(NodeId, String)> = Vec::new();
    // Hashes keep the set small enough for the cache, and the time in step with the size.
    let hash = |id: &str| xxhash_rust::xxh3::xxh3_64(id.as_bytes());
    let mut ids = HashSet::with_capacity(document.node_count());
    for node in document.all() {
        let brief = document.brief(node);
        if let Some(reference) =
            brief.clone_of.filter(|reference| !ids.contains(&hash(&reference.id)))
        {
            found.push((node, format!("clone of {}, which is not an earlier node", reference.id)));
        }
        if let Some(id) = brief.id.filter(|id| !ids.insert(hash(id))) {
            found.push((node, format!("repeated ID {id}")));
        }
        found.extend(
            document.dialect().faults(&document.own(node)).into_iter().map(|fault| (node, fault)),
        );
    }
    for node in document.pointers() {
        let content = document.dialect().read(&document.own(node));
        let link = content.link.as_deref().and_then(|link| link.strip_prefix('#'));
        let link =
            link.filter(|id| !id.is_empty() && !id.starts_with("at(")).map(|id| ("link", id));
        let connectors =
            content.connectors.iter().map(|connector| ("connector", connector.target.as_str()));
        for (kind, id) in
            link.into_iter().chain(connectors).filter(|(_, id)| !ids.contains(&hash(id)))
        {
            found.push((node, format!("dangling {kind} to {id}")));
        }
    }
    if document.abilities().roots == Roots::One {
        found.extend(
            document
                .roots()
                .skip(1)
                .map(|node| (node, "a second root, which Freeplane drops".into())),
        );
    }
    found.sort_by_key(|(node, _)| *node);
    let (mut position, mut read) = (Position::START, 0);
    let place = |(node, message)| {
        let offset = document.source_offset(node);
        (position, read) = (position.after(&document.source()[read..offset]), offset);
        (position, message)
    };
    found.into_iter().map(place).collect()
}
