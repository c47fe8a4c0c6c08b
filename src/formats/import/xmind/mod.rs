//! XMind's `content.json`, or the `content.xml` of older files: every sheet's topics, and what is
//! drawn between them.

mod children;
mod legacy;
mod markers;
mod topic;

use super::error::ImportError;
use super::importer::{Import, ImportSource};
use super::nodes::{FlatOutline, ImportedNode};
use crate::outline::{Attribute, Connector, Content, Field, Report};
use crate::xml::MAX_DEPTH;
use children::{PendingKind, PendingNode, add_boundary, own_boundaries};
use serde::Deserialize;
use serde_json::Value;
use std::collections::HashMap;
use topic::{TopicReader, items, string};

/// The entries to try, best first.
pub const ENTRIES: [&str; 2] = ["content.json", "content.xml"];
/// Each level of topics takes three levels of JSON. The sheets and a topic's fields take a few more.
const MOST_JSON_LEVELS: usize = 3 * MAX_DEPTH + 8;

impl Import {
    pub const XMIND: Self = Self { key: "xmind", reader: read };
}

fn read(source: &ImportSource) -> Result<FlatOutline, ImportError> {
    let text = source.text.trim_start_matches('\u{FEFF}').trim_start();
    let sheets = if text.starts_with('<') { legacy::sheets(source)? } else { json_sheets(text)? };
    let mut reader = WorkbookReader {
        topics: TopicReader::new(source),
        nodes: Vec::new(),
        by_id: HashMap::new(),
    };
    for sheet in &sheets {
        reader.read_sheet(sheet);
    }
    for relationship in sheets.iter().flat_map(|sheet| items(&sheet["relationships"])) {
        reader.add_connector(relationship);
    }
    reader.resolve_links();
    reader.topics.count_other_files();
    let TopicReader { files, report, .. } = reader.topics;
    Ok(FlatOutline { title: None, nodes: reader.nodes, files, report })
}

fn json_sheets(text: &str) -> Result<Vec<Value>, ImportError> {
    if is_too_deep(text) {
        return Err(ImportError::TooDeep);
    }
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    Ok(Vec::deserialize(&mut reader)?)
}

/// The JSON reader recurses, and its own limit is too low, so the depth is checked beforehand.
fn is_too_deep(json: &str) -> bool {
    let mut depth: usize = 0;
    let mut in_string = false;
    let mut is_escaped = false;
    for byte in json.bytes() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MOST_JSON_LEVELS {
            return true;
        }
    }
    false
}

struct WorkbookReader<'a> {
    topics: TopicReader<'a>,
    nodes: Vec<ImportedNode>,
    /// The index of the node that stands for each topic, sheet and boundary.
    by_id: HashMap<&'a str, usize>,
}

impl<'a> WorkbookReader<'a> {
    fn read_sheet(&mut self, sheet: &'a Value) {
        let Some(root) = sheet.get("rootTopic") else { return };
        let root_index = self.nodes.len();
        self.note_id(sheet);
        // A stack of nodes with their parents' depths, so each list goes on backwards.
        let mut pending = vec![(0, PendingNode::topic(root, 0))];
        while let Some((parent_depth, child)) = pending.pop() {
            let depth = parent_depth + child.levels;
            let content = match child.kind {
                PendingKind::GroupMarker => Content { starts_group: true, ..Content::default() },
                PendingKind::SummaryNode => Content { is_summary: true, ..Content::default() },
                PendingKind::Topic { topic, boundaries, is_numbered } => {
                    let children = children::children(topic, &mut self.topics.report);
                    pending.extend(children.into_iter().rev().map(|child| (depth, child)));
                    let mut content = self.read_topic(topic, boundaries);
                    content.look.numbered = is_numbered.then_some(true);
                    content
                }
            };
            self.nodes.push(ImportedNode { depth, content });
        }
        let title = string(&sheet["title"]).map(|title| Attribute::new("sheet", title));
        self.nodes[root_index].content.attributes.extend(title);
    }

    fn read_topic(&mut self, topic: &'a Value, boundaries: Vec<&'a Value>) -> Content {
        self.note_id(topic);
        let mut content = self.topics.content(topic);
        for boundary in boundaries.into_iter().chain(own_boundaries(topic)) {
            self.note_id(boundary);
            add_boundary(&mut content, boundary);
        }
        content
    }

    /// Lets links and connectors to the object's ID lead to the node that is added next.
    fn note_id(&mut self, object: &'a Value) {
        if let Some(id) = string(&object["id"]) {
            self.by_id.entry(id).or_insert(self.nodes.len());
        }
    }

    /// The ID of the node that stands for an object.
    fn target(&mut self, id: &str) -> Option<String> {
        let index = *self.by_id.get(id)?;
        Some(self.nodes[index].content.brief.id.get_or_insert_with(|| id.to_owned()).clone())
    }

    fn add_connector(&mut self, relationship: &Value) {
        let source = string(&relationship["end1Id"]).and_then(|id| self.by_id.get(id).copied());
        let target = string(&relationship["end2Id"]).and_then(|id| self.target(id));
        let (Some(source), Some(target)) = (source, target) else {
            self.topics.report.add(Report::LEFT_OUT, Field::Connectors.item_name(), 1);
            return;
        };
        let label = string(&relationship["title"]).unwrap_or_default().to_owned();
        let labels = [String::new(), label, String::new()];
        self.nodes[source].content.connectors.push(Connector {
            target,
            labels,
            ..Connector::default()
        });
    }

    /// A link to a topic is `xmind:#ID`, or in some files `xmind:content.xml#ID`.
    fn resolve_links(&mut self) {
        for index in 0..self.nodes.len() {
            let link =
                self.nodes[index].content.link.as_ref().filter(|link| link.starts_with("xmind:"));
            let Some((_, id)) = link.and_then(|link| link.split_once('#')) else { continue };
            let id = id.to_owned();
            match self.target(&id) {
                Some(target) => self.nodes[index].content.link = Some(format!("#{target}")),
                None => self.topics.report.mention("already dead", Field::Link.item_name(), 1),
            }
        }
    }
}
