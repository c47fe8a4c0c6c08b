//! A topic's children in Freeplane's order, with its boundaries and summaries worked in.
//!
//! XMind gives each of those a range of children. A boundary becomes a cloud on each child in its
//! range. A summary becomes a marker before the range and a summary node after it:
//!
//! ```text
//! a, b, c with the summary "both" of (0,1)    →    (marker), a, b, (summary: both), c
//! ```

use super::topic::{items, look, string};
use crate::outline::{Attribute, Content, Report};
use crate::text::rich::Rgb;
use serde_json::Value;
use std::ops::RangeInclusive;

const DEFAULT_CLOUD: Rgb = Rgb(240, 240, 240);

/// A node still to be read.
pub struct PendingNode<'a> {
    /// Below its parent: the topic of a summary is under the summary node.
    pub levels: usize,
    pub kind: PendingKind<'a>,
}

pub enum PendingKind<'a> {
    Topic { topic: &'a Value, boundaries: Vec<&'a Value>, is_numbered: bool },
    GroupMarker,
    SummaryNode,
}

impl<'a> PendingNode<'a> {
    pub fn topic(topic: &'a Value, levels: usize) -> Self {
        Self {
            levels,
            kind: PendingKind::Topic { topic, boundaries: Vec::new(), is_numbered: false },
        }
    }
}

struct Summary<'a> {
    range: RangeInclusive<usize>,
    topic: &'a Value,
}

pub fn children<'a>(parent: &'a Value, report: &mut Report) -> Vec<PendingNode<'a>> {
    let attached = items(&parent["children"]["attached"]);
    let summaries = summaries(parent, attached.len());
    let format = string(&parent["numbering"]["numberFormat"]);
    let is_numbered = format.is_some_and(|format| !format.ends_with(".none"));

    let mut children = Vec::new();
    for (index, topic) in attached.enumerate() {
        if summaries.iter().any(|summary| *summary.range.start() == index) {
            children.push(PendingNode { levels: 1, kind: PendingKind::GroupMarker });
        }
        let is_around =
            |boundary: &&Value| range(boundary).is_some_and(|range| range.contains(&index));
        let boundaries = items(&parent["boundaries"]).filter(is_around).collect();
        children.push(PendingNode {
            levels: 1,
            kind: PendingKind::Topic { topic, boundaries, is_numbered },
        });
        if let Some(summary) = summaries.iter().find(|summary| *summary.range.end() == index) {
            children.push(PendingNode { levels: 1, kind: PendingKind::SummaryNode });
            children.push(PendingNode::topic(summary.topic, 2));
        }
    }

    let kinds = parent["children"].as_object().into_iter().flatten();
    for (kind, list) in kinds.filter(|(kind, _)| *kind != "attached") {
        let is_placed =
            |topic: &&Value| summaries.iter().any(|summary| std::ptr::eq(summary.topic, *topic));
        for topic in items(list).filter(|topic| !is_placed(topic)) {
            match kind.as_str() {
                "summary" => report.add(Report::MADE_PLAIN, "summary node", 1),
                "callout" => report.mention("attached to the tree", "callout", 1),
                _ => report.mention("attached to the tree", "floating topic", 1),
            }
            children.push(PendingNode::topic(topic, 1));
        }
    }
    children
}

/// Those that Freeplane can have, which do not overlap.
fn summaries(parent: &Value, child_count: usize) -> Vec<Summary<'_>> {
    let mut summaries: Vec<Summary> = Vec::new();
    for stated in items(&parent["summaries"]) {
        let topic =
            items(&parent["children"]["summary"]).find(|topic| topic["id"] == stated["topicId"]);
        let (Some(range), Some(topic)) = (range(stated), topic) else { continue };
        let clashes = |other: &Summary| {
            let overlaps = other.range.start() <= range.end() && range.start() <= other.range.end();
            overlaps || std::ptr::eq(other.topic, topic)
        };
        if *range.end() < child_count && !summaries.iter().any(clashes) {
            summaries.push(Summary { range, topic });
        }
    }
    summaries
}

/// It is written `(0,2)`.
fn range(stated: &Value) -> Option<RangeInclusive<usize>> {
    let (first, last) = string(&stated["range"])?.trim_matches(['(', ')']).split_once(',')?;
    let range = first.trim().parse().ok()?..=last.trim().parse().ok()?;
    (!range.is_empty()).then_some(range)
}

/// The boundaries that are around a topic itself. One whose range has no child is taken for such.
pub fn own_boundaries(topic: &Value) -> impl Iterator<Item = &Value> {
    let child_count = items(&topic["children"]["attached"]).len();
    items(&topic["boundaries"])
        .filter(move |boundary| range(boundary).is_none_or(|range| *range.start() >= child_count))
}

pub fn add_boundary(content: &mut Content, boundary: &Value) {
    // XMind draws the fill faintly, behind the topics.
    let fill = look(&boundary["style"]).background.map(|fill| fill.with_luminance(0.75, 1.0));
    content.look.cloud = Some(fill.unwrap_or(DEFAULT_CLOUD));
    content
        .attributes
        .extend(string(&boundary["title"]).map(|title| Attribute::new("boundary", title)));
}
