//! A subtree that is in no format. Importing, converting and pasting between formats all read
//! into it, and write from it.

use crate::outline::edit::spot::Spot;
use crate::outline::edit::transaction::Transaction;
use crate::outline::model::content::{Content, Edit, Look};
use crate::outline::model::document::Document;
use crate::outline::model::field::Field;
use crate::outline::model::refusal::Refusal;
use crate::outline::model::report::Report;
use crate::text;
use crate::text::rich::Body;
use crate::xml::{MAX_DEPTH, NodeId, Patch, is_illegal};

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

impl Document {
    pub fn to_branch(&self, top: NodeId) -> Branch {
        let node = |(node, depth)| {
            let mut content = self.content(node);
            content.brief.folded = Some(self.stored_fold(node));
            (depth, content)
        };
        Branch::nest(self.walk(top).map(node)).pop().unwrap_or_default()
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
        let margin = self.child_margin(spot.parent, spot.after);
        let neighbour = spot.after.or(self.ancestors(spot.parent).next().map(|_| spot.parent));
        let neighbour = neighbour.map(|node| self.head(node).to_owned());
        let mut tops = Vec::new();
        for branch in branches {
            let mut path: Vec<NodeId> = Vec::new();
            for (depth, branch) in branch.walk() {
                let margin = margin.clone() + &self.spelling().indent.repeat(depth);
                let blank = self.dialect.new_node(neighbour.as_deref(), self.spelling());
                let mut patch = Patch::new(blank, self.spelling(), &margin);
                self.fill(&mut patch, branch, report)?;
                let node = self.create(&margin, &patch.finish())?;
                path.truncate(depth);
                match path.last() {
                    Some(&parent) => self.document.append_fresh(parent, node, 0),
                    None => tops.push(node),
                }
                path.push(node);
            }
        }
        self.put(&tops, spot)?;
        Ok(tops)
    }

    /// Writes the top node of `branch` into blank markup.
    fn fill(&self, node: &mut Patch, branch: &Branch, report: &mut Report) -> Result<(), Refusal> {
        report.add(
            Report::LEFT_OUT,
            "locked subtree",
            usize::from(branch.content.ciphertext.is_some()),
        );
        let content = self.dialect.adapt(&branch.content, report);
        let mut edits = Vec::new();
        // The look goes first, since its notations decide the form that a note is stored in.
        if content.look != Look::default() {
            edits.push(Edit::Look(content.look));
        }
        for field in Field::all_starting_with(WRITING_ORDER) {
            if field == Field::Connectors {
                // The new nodes get new IDs, so a connector would lead nowhere.
                report.add(Report::LEFT_OUT, field.item_name(), content.connectors.len());
            } else {
                edits.extend(field.copy(&content));
            }
        }
        for (&property, value) in &content.properties {
            edits.push(Edit::Property(property, Some(value.clone())));
        }
        if !branch.children.is_empty() {
            node.add_slot();
            let is_folded = branch.content.brief.folded == Some(true);
            edits.push(if is_folded { Edit::Folded(Some(true)) } else { self.unfolding() });
        }
        for mut edit in edits {
            if let Edit::Prose(_, body) = &mut edit {
                *body = self.writable(body, report);
            }
            self.dialect.write(node, &edit)?;
        }
        Ok(())
    }

    /// Running text in the characters that this document can hold.
    fn writable(&self, body: &Body, report: &mut Report) -> Body {
        match body {
            Body::Html(html) => Body::Html(self.spelling().respell(html)),
            Body::Plain(plain) => {
                report.add(
                    "replaced by marks",
                    "control character",
                    plain.matches(is_illegal).count(),
                );
                let legal = |c| if is_illegal(c) { text::picture(c) } else { c };
                Body::Plain(plain.chars().map(legal).collect())
            }
        }
    }
}
