//! Which styles apply to a node.
//!
//! Strongest first, they are: its named style, those that its own rules give, those that the map's
//! rules give, its level's, and the default. A style may have rules too, whose styles come right
//! after it. So a node of style `task`, which gives `late` to what is overdue, may have
//! `task, late, default`.
//!
//! A condition is true, false or unknown (`None`), and only a true one gives a style. A script is
//! unknown, and so is its negation. A condition may ask about the node's styles, which are then
//! worked out without the list of rules that is asking.
//!
//! Styles are worked out for the rows on the screen, when they are drawn. A condition on other
//! nodes is unknown once it has looked at [`MOST_STEPS`] of them.

use crate::outline::model::condition::{Facet, Operand, Relation, StyleCondition, StyleRule, Test};
use crate::outline::model::content::{Attribute, Content};
use crate::outline::model::document::Document;
use crate::outline::model::formula;
use crate::outline::model::map_info::{LevelStyles, MapInfo, NamedStyle};
use crate::outline::model::property::Property;
use crate::outline::model::time::now;
use crate::outline::model::typed::Datum;
use crate::text::rich::Body;
use crate::xml::NodeId;

const MOST_STEPS: usize = 2000;
/// A node's styles are kept until the next edit if they took more steps than this.
const FEW_STEPS: usize = 16;
/// How many lists of rules may wait for one another.
const MOST_NESTED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum RuleList {
    Node(NodeId),
    Style(usize),
    Map,
}

/// A node that is being judged.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    node: NodeId,
    content: &'a Content,
}

struct Styling<'a> {
    document: &'a Document,
    info: &'a MapInfo,
    steps: usize,
    /// The lists whose conditions are being evaluated.
    open_lists: Vec<RuleList>,
}

impl Document {
    /// Strongest first.
    pub(super) fn styles_of(&self, node: NodeId, content: &Content) -> Vec<&NamedStyle> {
        let info = self.info_of(node);
        let indexes = self.remembered_styles(node).unwrap_or_else(|| {
            let mut styling = Styling { document: self, info, steps: 0, open_lists: Vec::new() };
            let indexes = styling.styles(Candidate { node, content });
            if styling.steps > FEW_STEPS {
                self.costly_styles.borrow_mut().by_node.insert(node, indexes.clone());
            }
            indexes
        });
        indexes.into_iter().filter_map(|index| info.styles.get(index)).collect()
    }

    fn remembered_styles(&self, node: NodeId) -> Option<Vec<usize>> {
        let mut remembered = self.costly_styles.borrow_mut();
        if remembered.generation != self.history.generation() {
            remembered.generation = self.history.generation();
            remembered.by_node.clear();
        }
        remembered.by_node.get(&node).cloned()
    }
}

impl Styling<'_> {
    fn styles(&mut self, candidate: Candidate) -> Vec<usize> {
        let info = self.info;
        let Candidate { node, content } = candidate;
        let mut pending = Vec::from_iter(content.style.as_ref().and_then(|key| self.index(key)));
        pending.extend(self.apply(RuleList::Node(node), &content.style_rules, candidate));
        pending.extend(self.apply(RuleList::Map, &info.style_rules, candidate));
        pending.extend(self.level_style(node));
        pending.extend(info.styles.iter().position(|style| style.is_default));
        pending.reverse();
        let mut styles = Vec::new();
        while let Some(style) = pending.pop() {
            if !styles.contains(&style) {
                styles.push(style);
                let given =
                    self.apply(RuleList::Style(style), &info.styles[style].rules, candidate);
                pending.extend(given.into_iter().rev());
            }
        }
        styles
    }

    fn index(&self, key: &str) -> Option<usize> {
        self.info.styles.iter().position(|style| style.key == key)
    }

    fn level_style(&self, node: NodeId) -> Option<usize> {
        match self.info.level_styles {
            LevelStyles::Off => return None,
            LevelStyles::NodesWithChildren if !self.document.has_children(node) => return None,
            LevelStyles::NodesWithChildren | LevelStyles::AllNodes => {}
        }
        let level = Some(self.document.depth(node));
        self.info.styles.iter().position(|style| style.level == level)
    }

    /// The styles that a list of rules gives.
    fn apply(&mut self, list: RuleList, rules: &[StyleRule], candidate: Candidate) -> Vec<usize> {
        let mut styles = Vec::new();
        if rules.is_empty() || self.open_lists.contains(&list) {
            return styles;
        }
        self.open_lists.push(list);
        for rule in rules {
            if self.holds(&rule.condition, candidate) == Some(true) {
                styles.extend(self.index(&rule.style));
                if rule.is_last {
                    break;
                }
            }
        }
        self.open_lists.pop();
        styles
    }

    /// `None` if there are no steps left.
    fn take_step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps <= MOST_STEPS && self.open_lists.len() <= MOST_NESTED).then_some(())
    }

    fn holds(&mut self, condition: &StyleCondition, candidate: Candidate) -> Option<bool> {
        let negate = |answer: Option<bool>| answer.map(|holds| !holds);
        match condition {
            StyleCondition::Always => Some(true),
            StyleCondition::Unknown => None,
            StyleCondition::Not(inner) => negate(self.holds(inner, candidate)),
            StyleCondition::Any(parts) => any(parts.iter().map(|part| self.holds(part, candidate))),
            StyleCondition::All(parts) => {
                negate(any(parts.iter().map(|part| negate(self.holds(part, candidate)))))
            }
            StyleCondition::Relative(relation, inner) => {
                self.any_relative(*relation, inner, candidate)
            }
            StyleCondition::Has(facet, test) => {
                let operands = self.operands(facet, candidate)?;
                any(operands.into_iter().map(|operand| passes(test, facet, operand)))
            }
            StyleCondition::PeriodicLevel { period, remainder } => {
                let level = self.document.depth(candidate.node);
                Some(level > 0 && level.checked_rem(*period)? == *remainder)
            }
        }
    }

    fn any_relative(
        &mut self,
        relation: Relation,
        condition: &StyleCondition,
        Candidate { node, .. }: Candidate,
    ) -> Option<bool> {
        let document = self.document;
        let relatives: Box<dyn Iterator<Item = NodeId>> = match relation {
            Relation::Parent => Box::new(document.ancestors(node).take(1)),
            Relation::Ancestor => Box::new(document.ancestors(node)),
            Relation::Child => Box::new(document.children(node)),
            Relation::Descendant => Box::new(document.branch(node).skip(1)),
        };
        let mut answer = Some(false);
        for node in relatives {
            self.take_step()?;
            match self.holds(condition, Candidate { node, content: &document.content(node) }) {
                Some(true) => return Some(true),
                Some(false) => {}
                None => answer = None,
            }
        }
        answer
    }

    fn operands(&mut self, facet: &Facet, candidate: Candidate) -> Option<Vec<Operand>> {
        let Candidate { node, content } = candidate;
        let value = |row: &Attribute| Operand { text: row.value.clone(), typed: row.typed.clone() };
        let rows = content.attributes.iter();
        Some(match facet {
            Facet::Text => {
                vec![Operand { text: content.text.plain(), typed: content.typed_text.clone() }]
            }
            Facet::Details => plain(content.details.as_ref().map(Body::plain)),
            Facet::Note => plain(content.note.as_ref().map(Body::plain)),
            Facet::Attribute(name) => rows.filter(|row| row.name == *name).map(value).collect(),
            Facet::AnyAttribute => {
                rows.flat_map(|row| [Operand::plain(&row.name), value(row)]).collect()
            }
            Facet::Icon => plain(self.icons(candidate)?),
            Facet::Priority => {
                plain(self.icons(candidate)?.iter().find_map(|icon| icon.strip_prefix("full-")))
            }
            Facet::Tag => plain(&content.tags),
            Facet::TagOrCategory => plain(
                content
                    .tags
                    .iter()
                    .flat_map(|tag| tag.split(self.info.tag_separator()).chain([tag.as_str()])),
            ),
            Facet::Link => {
                let addresses = rows.filter_map(|row| match &row.typed.as_ref()?.value {
                    Datum::Uri(address) => Some(address),
                    Datum::Number(_) | Datum::Date(_) => None,
                });
                plain(content.link.iter().chain(addresses))
            }
            Facet::ConnectorLabel => {
                let incoming = self.document.incoming(node);
                let incoming = incoming.iter().map(|(_, connector)| connector);
                plain(content.connectors.iter().chain(incoming).flat_map(|found| &found.labels))
            }
            Facet::Alias => plain(content.properties.get(&Property::Alias)),
            Facet::Style => plain(self.other_styles(candidate)?.iter().map(|style| &style.key)),
            Facet::StrongestStyle => {
                plain(self.other_styles(candidate)?.first().map(|style| &style.key))
            }
            Facet::Level => plain([self.document.depth(node)]),
            // Freeplane gives a node without times that of loading.
            Facet::Created => plain([content.created.unwrap_or_else(now)]),
            Facet::Modified => plain([content.modified.unwrap_or_else(now)]),
            Facet::Reminder => plain(content.reminder),
        })
    }

    /// The styles that the node has from elsewhere than the open lists.
    fn other_styles(&mut self, candidate: Candidate) -> Option<Vec<&NamedStyle>> {
        self.take_step()?;
        let indexes = self.styles(candidate);
        Some(indexes.into_iter().map(|index| &self.info.styles[index]).collect())
    }

    fn icons(&mut self, candidate: Candidate) -> Option<Vec<String>> {
        let given = self.other_styles(candidate)?.into_iter().flat_map(|style| &style.icons);
        Some(candidate.content.icons.iter().chain(given).cloned().collect())
    }
}

/// What a formula comes to is unknown.
fn passes(test: &Test, facet: &Facet, mut operand: Operand) -> Option<bool> {
    let may_be_formula = matches!(facet, Facet::Text | Facet::Attribute(_) | Facet::AnyAttribute);
    if may_be_formula && *test != Test::Exists {
        if formula::is_formula(&operand.text) {
            return None;
        }
        operand.text = formula::without_guard(&operand.text).to_owned();
    }
    test.passes(&operand)
}

fn plain(values: impl IntoIterator<Item = impl ToString>) -> Vec<Operand> {
    values.into_iter().map(Operand::plain).collect()
}

/// True if one is true; otherwise unknown if one is unknown.
fn any(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(false);
    for answer in answers {
        match answer {
            Some(true) => return Some(true),
            Some(false) => {}
            None => result = None,
        }
    }
    result
}
