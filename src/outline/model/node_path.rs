//! The target of a link such as `#at(/'Plans'/~budget)`, which is a path through the map.
//!
//! | Step | Leads to |
//! |---|---|
//! | `/` at the start; `..` | the root; the parent |
//! | `'text'`, `'start...'`, `~alias`, `~2`, `*` | such children; `~2` is the second |
//! | one of those after `**/`, `..` or a leading `:` | such descendants, ancestors, or nodes anywhere |

use crate::outline::model::document::Document;
use crate::outline::model::property::Property;
use crate::outline::model::refusal::Refusal;
use crate::xml::NodeId;
use percent_encoding::percent_decode_str;

#[derive(Clone, Copy, PartialEq, Eq)]
enum PathAxis {
    Root,
    Parent,
    Children,
    Descendants,
    Ancestors,
    Anywhere,
}

#[derive(Clone, Copy)]
enum Selector<'a> {
    Any,
    Text(&'a str),
    TextStart(&'a str),
    Alias(&'a str),
    /// From 1.
    Position(usize),
}

#[derive(Clone, Copy)]
struct PathStep<'a> {
    axis: PathAxis,
    selector: Selector<'a>,
}

const PATH_START: &str = "at(";

/// Whether a link leads to a node of the same document by a path.
pub fn is_path_link(link: &str) -> bool {
    link.strip_prefix('#').is_some_and(|fragment| fragment.starts_with(PATH_START))
}

impl Document {
    /// The node that the part of a link after `#` names, by ID or by a path that starts at `from`.
    pub fn link_target(&self, from: NodeId, fragment: &str) -> Result<NodeId, Refusal> {
        let decoded = percent_decode_str(fragment).decode_utf8_lossy();
        let Some(path) = decoded.strip_prefix(PATH_START).and_then(|rest| rest.strip_suffix(')'))
        else {
            let node = self.find_id(fragment).or_else(|| self.find_id(&decoded));
            return node.ok_or_else(|| Refusal::because(format!("no node has the ID {fragment}")));
        };
        let steps = parse(path).ok_or_else(|| Refusal::because(format!("{path} is not a path")))?;
        // People also write paths from the root, and an alias by itself, as if it were global.
        let mut found = self.follow(from, &steps);
        if found.is_empty() {
            let root = PathStep { axis: PathAxis::Root, selector: Selector::Any };
            found = self.follow(from, &[&[root], &steps[..]].concat());
        }
        if found.is_empty()
            && let [first @ PathStep { selector: Selector::Alias(_), .. }, rest @ ..] = &steps[..]
        {
            let anywhere = PathStep { axis: PathAxis::Anywhere, ..*first };
            found = self.follow(from, &[&[anywhere], rest].concat());
        }
        match found[..] {
            [] => Err(Refusal::because(format!("no node is at {path}"))),
            [first, ..] if found.iter().all(|&node| self.holder(node) == self.holder(first)) => {
                Ok(first)
            }
            _ => Err(Refusal::because(format!("{} nodes are at {path}", found.len()))),
        }
    }

    fn follow(&self, from: NodeId, steps: &[PathStep]) -> Vec<NodeId> {
        let mut nodes = vec![from];
        for &PathStep { axis, selector } in steps {
            // The descendants of the others are among those of the outermost.
            if axis == PathAxis::Descendants {
                let all = nodes.clone();
                nodes
                    .retain(|&node| !self.ancestors(node).any(|up| all.binary_search(&up).is_ok()));
            }
            nodes = nodes.iter().flat_map(|&node| self.select(node, axis, selector)).collect();
            nodes.sort();
            nodes.dedup();
        }
        nodes
    }

    fn select(&self, from: NodeId, axis: PathAxis, selector: Selector) -> Vec<NodeId> {
        let root = self.lineage(from).last().unwrap_or(from);
        let mut candidates: Box<dyn Iterator<Item = NodeId>> = match axis {
            PathAxis::Root => Box::new([root].into_iter()),
            PathAxis::Parent => Box::new(self.ancestors(from).take(1)),
            PathAxis::Children => Box::new(self.children(from)),
            PathAxis::Descendants => Box::new(self.branch(from).skip(1)),
            PathAxis::Ancestors => Box::new(self.ancestors(from)),
            PathAxis::Anywhere => Box::new(self.branch(root)),
        };
        let text = |node| self.content(node).text.plain();
        let alias = |node| self.content(node).properties.remove(&Property::Alias);
        match selector {
            Selector::Any => candidates.collect(),
            Selector::Text(wanted) => candidates.filter(|&node| text(node) == wanted).collect(),
            Selector::TextStart(start) => {
                candidates.filter(|&node| text(node).starts_with(start)).collect()
            }
            Selector::Alias(wanted) => {
                candidates.filter(|&node| alias(node).as_deref() == Some(wanted)).collect()
            }
            Selector::Position(position) => Vec::from_iter(candidates.nth(position - 1)),
        }
    }
}

fn parse(path: &str) -> Option<Vec<PathStep<'_>>> {
    let any = |axis| PathStep { axis, selector: Selector::Any };
    let mut steps = Vec::new();
    let mut rest = path.trim();
    let mut axis = PathAxis::Children;
    if let Some(below) = rest.strip_prefix('/') {
        steps.push(any(PathAxis::Root));
        rest = below;
    } else if let Some(name) = rest.strip_prefix(':') {
        axis = PathAxis::Anywhere;
        rest = name;
    }
    while !rest.is_empty() {
        if let Some(after) = rest.strip_prefix("**") {
            axis = PathAxis::Descendants;
            rest = after;
        } else if let Some(after) = rest.strip_prefix("..") {
            rest = after.trim_start();
            if rest.is_empty() || rest.starts_with('/') {
                steps.push(any(PathAxis::Parent));
            } else {
                axis = PathAxis::Ancestors;
            }
        } else if let Some(after) = rest.strip_prefix(['/', ' ']) {
            rest = after;
        } else {
            let (selector, after) = parse_selector(rest)?;
            steps.push(PathStep {
                axis: std::mem::replace(&mut axis, PathAxis::Children),
                selector,
            });
            rest = after;
        }
    }
    if axis == PathAxis::Descendants {
        steps.push(any(axis));
    }
    Some(steps)
}

/// Also returns what follows it.
fn parse_selector(text: &str) -> Option<(Selector<'_>, &str)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    match first {
        '*' => Some((Selector::Any, rest)),
        '~' => {
            let (name, after) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
            let selector = match name.trim().parse() {
                Ok(0) => return None,
                Ok(position) => Selector::Position(position),
                Err(_) => Selector::Alias(name.trim()),
            };
            Some((selector, after))
        }
        '\'' | '"' => {
            let (end, _) =
                rest.match_indices(first).find(|&(at, _)| !rest[..at].ends_with('\\'))?;
            let quoted = &rest[..end];
            let selector =
                quoted.strip_suffix("...").map_or(Selector::Text(quoted), Selector::TextStart);
            Some((selector, &rest[end + 1..]))
        }
        _ => None,
    }
}
