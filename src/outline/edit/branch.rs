//! A subtree with no format: the currency of import, conversion and pasting between formats.

use crate::outline::*;
use crate::text;
use crate::text::rich::Body;
use crate::xml::{MAX_DEPTH, Patch, is_illegal};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Branch {
    pub content: Content,
    pub children: Vec<Branch>,
}

impl Branch {
    /// Builds branches from nodes in document order, each with its depth.
    pub fn nest(nodes: impl IntoIterator<Item = (usize, Content)>) -> Vec<Self> {
        let mut path = vec![Self::default()];
        let close_down_to = |path: &mut Vec<Self>, length: usize| {
            while path.len() > length {
                let done = path.pop();
                path.last_mut()
                    .into_iter()
                    .zip(done)
                    .for_each(|(parent, done)| parent.children.push(done));
            }
        };
        for (depth, content) in nodes {
            close_down_to(&mut path, depth.min(MAX_DEPTH) + 1);
            path.push(Self { content, children: Vec::new() });
        }
        close_down_to(&mut path, 1);
        path.pop().unwrap_or_default().children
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

/// What a format could not hold as it was: what became of it, and how many of each thing.
#[derive(Debug, Default)]
pub struct Report(BTreeMap<&'static str, BTreeMap<&'static str, usize>>);

impl Report {
    pub const INTO_NOTES: &'static str = "moved into notes";
    pub const LEFT_OUT: &'static str = "left out";

    pub fn add(&mut self, fate: &'static str, noun: &'static str, count: usize) {
        if count > 0 {
            *self.0.entry(fate).or_default().entry(noun).or_default() += count;
        }
    }

    /// One line a fate, as in "12 attributes and 3 links were moved into notes".
    pub fn lines(&self) -> Vec<String> {
        let line = |(fate, counts): (&&str, &BTreeMap<&str, usize>)| {
            let mut things: Vec<_> =
                counts.iter().map(|(noun, &count)| text::count(count, noun)).collect();
            let last = things.pop().unwrap_or_default();
            let list =
                if things.is_empty() { last } else { format!("{} and {last}", things.join(", ")) };
            format!(
                "{list} {} {fate}",
                if counts.values().sum::<usize>() == 1 { "was" } else { "were" }
            )
        };
        self.0.iter().rev().map(line).collect()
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
        let (margin, mut tops) = (self.child_margin(spot.parent, spot.after), Vec::new());
        let neighbour = spot.after.or(self.ancestors(spot.parent).next().map(|_| spot.parent));
        let neighbour = neighbour.map(|node| self.head(node).to_owned());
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

    fn fill(&self, node: &mut Patch, branch: &Branch, report: &mut Report) -> Result<(), Refusal> {
        let content = &branch.content;
        report.add(Report::LEFT_OUT, "locked subtree", usize::from(content.ciphertext.is_some()));
        let mut edits = if self.abilities().is_rich {
            self.rich_edits(content, report)
        } else {
            bare_edits(content, report)
        };
        if !branch.children.is_empty() {
            node.add_slot();
            let is_folded = content.brief.folded == Some(true);
            edits.push(if is_folded { Edit::Folded(Some(true)) } else { self.unfolding() });
        }
        edits.iter().try_for_each(|edit| self.dialect.write(node, edit))
    }

    fn rich_edits(&self, content: &Content, report: &mut Report) -> Vec<Edit> {
        let mut body = |body: &Body| match body {
            Body::Plain(text) => Body::Plain(legal(text, report)),
            Body::Html(html) => Body::Html(self.spelling().respell(html)),
        };
        let prose = |&prose: &Prose| Some(Edit::Prose(prose, body(content.prose(prose)?)));
        let mut edits: Vec<_> = Prose::ALL.iter().filter_map(prose).collect();
        let filled = [
            content.link.is_some().then(|| Edit::Link(content.link.clone())),
            (!content.icons.is_empty()).then(|| Edit::Icons(content.icons.clone())),
            (!content.attributes.is_empty()).then(|| Edit::Attributes(content.attributes.clone())),
            (!content.tags.is_empty()).then(|| Edit::Tags(content.tags.clone())),
            content.reminder.is_some().then_some(Edit::Reminder(content.reminder)),
            content.image.is_some().then(|| Edit::Image(content.image.clone())),
            (content.look != Look::default()).then_some(Edit::Look(content.look)),
        ];
        edits.extend(filled.into_iter().flatten());
        report.add(Report::LEFT_OUT, "connector", content.connectors.len());
        edits
    }
}

fn legal(words: &str, report: &mut Report) -> String {
    report.add("replaced by marks", "control character", words.matches(is_illegal).count());
    words.chars().map(|c| if is_illegal(c) { text::picture(c) } else { c }).collect()
}

/// For a format with only a text, a note, one numbered icon and two settings.
fn bare_edits(content: &Content, report: &mut Report) -> Vec<Edit> {
    let mut lines = Vec::new();
    let mut spill = |noun: &'static str, entries: Vec<String>| {
        report.add(Report::INTO_NOTES, noun, entries.len());
        lines.extend(entries);
    };
    let is_setting = |row: &&Attribute| {
        matches!(
            (&*row.name, &*row.value),
            ("type", "alarm" | "normal") | ("addtext", "true" | "false")
        )
    };
    let number = content.icons.iter().position(|icon| icon.parse::<i32>().is_ok());
    let named = content.icons.iter().enumerate().filter(|&(index, _)| Some(index) != number);
    let labelled = |label: &str, values: &mut dyn Iterator<Item = String>| {
        values.map(|value| format!("{label}: {value}")).collect()
    };
    spill("details text", content.details.iter().map(Body::plain).collect());
    spill(
        "attribute",
        content
            .attributes
            .iter()
            .filter(|row| !is_setting(row))
            .map(|row| format!("{}: {}", row.name, row.value))
            .collect(),
    );
    spill("link", labelled("link", &mut content.link.iter().cloned()));
    spill("icon", labelled("icon", &mut named.map(|(_, icon)| icon.clone())));
    spill("tag", labelled("tag", &mut content.tags.iter().cloned()));
    spill("image", labelled("image", &mut content.image.iter().cloned()));
    spill("reminder", labelled("reminder", &mut content.reminder.into_iter().map(format_time)));
    spill(
        "connector",
        labelled(
            "connector",
            &mut content.connectors.iter().map(|c| format!("{} {}", c.target, c.label())),
        ),
    );
    spill(
        "other field",
        content.facts.iter().map(|(label, value)| format!("{label}: {value}")).collect(),
    );
    let formatted: Vec<_> = Prose::ALL
        .iter()
        .filter_map(|&prose| content.prose(prose))
        .filter(|body| body.is_formatted())
        .collect();
    let inner_links = formatted
        .iter()
        .flat_map(|body| body.links(Default::default()))
        .filter(|(_, label)| !label.is_empty());
    spill("link", labelled("link", &mut inner_links.map(|(target, _)| target)));
    report.add("made plain", "formatted text", formatted.len());
    report.add("made plain", "clone", usize::from(content.brief.clone_of.is_some()));
    report.add("made plain", "summary node", usize::from(content.is_summary));
    report.add(
        Report::LEFT_OUT,
        "node style",
        usize::from(content.look != Look::default() || content.style.is_some()),
    );
    report.add(
        Report::LEFT_OUT,
        "time stamp",
        content.created.iter().chain(&content.modified).count(),
    );

    let spilled = Some(lines.join("\n")).filter(|lines| !lines.is_empty());
    let note: Vec<_> = content.note.iter().map(Body::plain).chain(spilled).collect();
    let mut edits = vec![
        Edit::text(legal(&content.text.plain(), report)),
        Edit::Prose(Prose::Note, Body::Plain(legal(&note.join("\n\n"), report))),
        Edit::Attributes(content.attributes.iter().filter(is_setting).cloned().collect()),
    ];
    edits.extend(number.map(|index| Edit::Icons(vec![content.icons[index].clone()])));
    edits
}
