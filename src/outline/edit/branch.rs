//! A subtree that is in no format. Importing, converting and pasting between formats all read
//! into it, and write from it.

use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Content, Edit, Look};
use crate::outline::model::dialect::Dialect;
use crate::outline::model::document::Document;
use crate::outline::model::field::Field;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::report::Report;
use crate::text;
use crate::text::rich::{Body, check_html};
use crate::xml::{MAX_DEPTH, NodeId, Patch, is_illegal};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// The order in which fields go into a new node's markup.
const WRITING_ORDER: &[Field] = &[
    Field::Text,
    Field::Details,
    Field::Note,
    Field::Link,
    Field::Icons,
    Field::Attributes,
    Field::Tags,
    Field::Reminder,
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Branch {
    pub content: Content,
    pub children: Vec<Branch>,
}

/// One node of a branch, with all that it takes to write it.
pub struct BranchNode<'a> {
    /// 0 for the top of a branch.
    pub depth: usize,
    pub content: Cow<'a, Content>,
    pub has_children: bool,
}

impl Branch {
    /// Builds branches from nodes in document order, each with its depth.
    pub fn nest(nodes: impl IntoIterator<Item = (usize, Content)>) -> Vec<Self> {
        // The branches that may still get children, under one that stands for the document.
        let mut open = vec![Self::default()];
        for (depth, content) in nodes {
            Self::close_down_to(&mut open, depth.min(MAX_DEPTH) + 1);
            open.push(Self { content, children: Vec::new() });
        }
        Self::close_down_to(&mut open, 1);
        open.pop().unwrap_or_default().children
    }

    fn close_down_to(open: &mut Vec<Self>, length: usize) {
        while open.len() > length {
            if let Some(finished) = open.pop()
                && let Some(parent) = open.last_mut()
            {
                parent.children.push(finished);
            }
        }
    }

    /// This branch's nodes in document order, each with its depth.
    pub fn walk(&self) -> impl Iterator<Item = (usize, &Self)> {
        let mut pending = vec![(0, self)];
        std::iter::from_fn(move || {
            let (depth, branch) = pending.pop()?;
            pending.extend(branch.children.iter().rev().map(|child| (depth + 1, child)));
            Some((depth, branch))
        })
    }
}

fn nodes_of(branches: &[Branch]) -> impl Iterator<Item = BranchNode<'_>> {
    branches.iter().flat_map(Branch::walk).map(|(depth, branch)| BranchNode {
        depth,
        content: Cow::Borrowed(&branch.content),
        has_children: !branch.children.is_empty(),
    })
}

impl Document {
    /// The nodes of a branch in document order, each decoded only when it is reached.
    pub fn branch_nodes(&self, top: NodeId) -> impl Iterator<Item = BranchNode<'_>> {
        self.walk(top).map(|(node, depth)| {
            let mut content = self.content(node);
            content.brief.folded = Some(self.stored_fold(node));
            BranchNode {
                depth,
                content: Cow::Owned(content),
                has_children: self.has_children(node),
            }
        })
    }
}

impl Transaction<'_> {
    /// Adds branches, and returns their tops. What the format cannot hold goes in `report`.
    pub fn add_branches(
        &mut self,
        branches: &[Branch],
        spot: Spot,
        report: &mut Report,
    ) -> Result<Vec<NodeId>, Refusal> {
        let mut ids = NewIds::of(branches, self.dialect.as_ref());
        self.add_with_ids(nodes_of(branches), spot, &mut ids, report)
    }

    /// As [`Self::add_branches`], one node at a time. It cannot look ahead for the target of a link
    /// or connector, so it is for a format that has neither.
    pub fn add_unlinked_nodes<'a>(
        &mut self,
        nodes: impl Iterator<Item = BranchNode<'a>>,
        spot: Spot,
        report: &mut Report,
    ) -> Result<Vec<NodeId>, Refusal> {
        self.add_with_ids(nodes, spot, &mut NewIds::default(), report)
    }

    /// Adds a map to an empty document. The root goes in first, so that its children are dealt to
    /// both sides.
    pub fn add_root(&mut self, map: Branch, report: &mut Report) -> Result<(), Refusal> {
        let mut ids = NewIds::of(std::slice::from_ref(&map), self.dialect.as_ref());
        let root_alone = [Branch { content: map.content, children: Vec::new() }];
        for root in self.add_with_ids(
            nodes_of(&root_alone),
            self.spot_under(NodeId::DOCUMENT),
            &mut ids,
            report,
        )? {
            self.edit(root, Edit::Folded(Some(false)))?;
            self.add_with_ids(nodes_of(&map.children), self.spot_under(root), &mut ids, report)?;
        }
        Ok(())
    }

    fn add_with_ids<'a>(
        &mut self,
        nodes: impl Iterator<Item = BranchNode<'a>>,
        spot: Spot,
        ids: &mut NewIds,
        report: &mut Report,
    ) -> Result<Vec<NodeId>, Refusal> {
        let margin = self.child_margin(spot.parent, spot.after);
        let is_parent_nested = self.depth(spot.parent) > 0;
        let neighbour = spot.after.or(is_parent_nested.then_some(spot.parent));
        let neighbour = neighbour.map(|node| self.head(node).to_owned());
        let mut tops = Vec::new();
        let mut path: Vec<NodeId> = Vec::new();
        for source in nodes {
            let margin = margin.clone() + &self.spelling().indent.repeat(source.depth);
            let blank = self.dialect.new_node(neighbour.as_deref(), self.spelling());
            let mut patch = Patch::new(blank, self.spelling(), &margin);
            self.fill(&mut patch, &source, ids, report)?;
            let node = self.create(&margin, &patch.finish())?;
            path.truncate(source.depth);
            match path.last() {
                Some(&parent) => self.document.append_fresh(parent, node, 0),
                None => tops.push(node),
            }
            path.push(node);
        }
        self.put(&tops, spot)?;
        Ok(tops)
    }

    /// Writes `source` into blank markup.
    fn fill(
        &self,
        node: &mut Patch,
        source: &BranchNode,
        ids: &mut NewIds,
        report: &mut Report,
    ) -> Result<(), Refusal> {
        report.add(
            Report::LEFT_OUT,
            "locked subtree",
            usize::from(source.content.ciphertext.is_some()),
        );
        let content = self.dialect.adapt(&source.content, report);
        let mut edits: Vec<_> = ids.give(&source.content).map(Edit::Id).into_iter().collect();
        // The look goes first, since its notations decide the form that a note is stored in.
        if content.look != Look::default() {
            edits.push(Edit::Look(content.look));
        }
        edits.extend(
            Field::all_starting_with(WRITING_ORDER).filter_map(|field| field.copy(&content)),
        );
        if content.starts_group {
            edits.push(Edit::StartsGroup(true));
        }
        if content.is_summary {
            edits.push(Edit::Summary);
        }
        for (&property, value) in &content.properties {
            edits.push(Edit::Property(property, Some(value.clone())));
        }
        if source.has_children {
            node.add_slot();
            let is_folded = source.content.brief.folded == Some(true);
            edits.push(self.shortest_fold_edit(is_folded));
        }
        for mut edit in edits {
            ids.redirect(&mut edit, report);
            self.make_writable(&mut edit, report);
            self.dialect.write(node, &edit)?;
        }
        Ok(())
    }

    /// Leaves in the edit only what keeps the file well-formed.
    fn make_writable(&self, edit: &mut Edit, report: &mut Report) {
        let words: Vec<&mut String> = match edit {
            Edit::Prose(_, body @ Body::Html(_)) => {
                if check_html(body.source(), self.abilities().names.structural).is_err() {
                    *body = Body::from_html(body.source());
                }
                *body = Body::Html(self.spelling().respell(body.source()));
                return;
            }
            Edit::Prose(_, Body::Plain(text)) => vec![text],
            Edit::Link(line)
            | Edit::Image(line)
            | Edit::Equation(line)
            | Edit::Property(_, line) => line.iter_mut().collect(),
            Edit::Icons(names) | Edit::Tags(names) => names.iter_mut().collect(),
            Edit::Attributes(rows) => {
                rows.iter_mut().flat_map(|row| [&mut row.name, &mut row.value]).collect()
            }
            Edit::Connectors(list) => {
                list.iter_mut().flat_map(|connector| &mut connector.labels).collect()
            }
            Edit::Reminder(_)
            | Edit::Look(_)
            | Edit::Style(_)
            | Edit::Side(_)
            | Edit::StartsGroup(_)
            | Edit::Summary
            | Edit::Free(_)
            | Edit::ColouredBranches(_)
            | Edit::Ciphertext(_)
            | Edit::Folded(_)
            | Edit::Selected(_)
            | Edit::Id(_)
            | Edit::CloneOf(_)
            | Edit::Touch(_) => return,
        };
        for word in words.into_iter().filter(|word| word.contains(is_illegal)) {
            report.add("replaced by marks", "control character", word.matches(is_illegal).count());
            let mark = |c| if is_illegal(c) { text::picture(c) } else { c };
            *word = word.chars().map(mark).filter(|&c| !is_illegal(c)).collect();
        }
    }
}

/// Fresh IDs for those nodes of some branches that links and connectors among them lead to.
#[derive(Default)]
struct NewIds {
    by_old_id: HashMap<String, String>,
    /// The old IDs whose nodes have been written. Of several nodes with one ID, the first counts.
    given: HashSet<String>,
}

impl NewIds {
    fn of(branches: &[Branch], dialect: &dyn Dialect) -> Self {
        let contents = || branches.iter().flat_map(Branch::walk).map(|(_, branch)| &branch.content);
        let mut targets = HashSet::new();
        for content in contents() {
            targets.extend(content.link.as_deref().and_then(|link| link.strip_prefix('#')));
            targets.extend(content.connectors.iter().map(|connector| connector.target.as_str()));
        }
        let ids = contents().filter_map(|content| content.brief.id.as_deref());
        let by_old_id =
            ids.filter(|id| targets.contains(id)).map(|id| (id.to_owned(), dialect.new_id()));
        Self { by_old_id: by_old_id.collect(), given: HashSet::new() }
    }

    fn give(&mut self, content: &Content) -> Option<String> {
        let (old, new) = self.by_old_id.get_key_value(content.brief.id.as_ref()?)?;
        self.given.insert(old.clone()).then(|| new.clone())
    }

    /// A connector to a node that is not among the branches would lead nowhere, and is counted.
    fn redirect(&self, edit: &mut Edit, report: &mut Report) {
        match edit {
            Edit::Link(Some(link)) => {
                if let Some(new) = link.strip_prefix('#').and_then(|old| self.by_old_id.get(old)) {
                    *link = format!("#{new}");
                }
            }
            Edit::Connectors(connectors) => connectors.retain_mut(|connector| {
                let new = self.by_old_id.get(&connector.target);
                match new {
                    Some(new) => connector.target.clone_from(new),
                    None => report.add(Report::LEFT_OUT, Field::Connectors.counted_name(), 1),
                }
                new.is_some()
            }),
            _ => {}
        }
    }
}
