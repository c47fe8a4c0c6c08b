//! Markdown: the first levels are headings, and the rest nested lists. Notes follow their nodes as
//! blocks. Other fields are written as Obsidian and Logseq have them.

mod blocks;
mod inline;
mod title;

use super::anchors::Anchors;
use super::escape::escape;
use super::exporter::{Export, ExportOption};
use super::links::runs_code;
use super::losses::{Capacity, Extra};
use super::selection::{Selection, ShownNode, in_brackets, other_icons};
use crate::formats::notation::markdown::{self as names, is_property_name};
use crate::formats::notation::planning::{LOG_END, LOG_START, is_date, is_log_entry, is_planning};
use crate::formats::notation::{front_matter, join_names, write_time};
use crate::outline::{Attribute, Content, Field, Look, NodeId, Prose, Report};
use crate::text::rich::{Body, Notation};
use blocks::{HARD_BREAK, blocks};
use std::collections::HashSet;
use std::io::{self, Write};
use title::{Title, UnwrittenTags, is_task_row};

/// A bare dash under a line of text would make that line a heading.
const EMPTY_ITEM: &str = "&#8203;";
const DEEPEST_HEADING: usize = 6;

impl Export {
    pub const MARKDOWN: Self = Self {
        key: "markdown",
        about: "headings and lists",
        options: &[ExportOption::Headings],
        capacity: Capacity {
            fields: &[
                Field::Text,
                Field::Details,
                Field::Note,
                Field::Attributes,
                Field::Icons,
                Field::Link,
                Field::Tags,
                Field::Connectors,
                Field::Image,
                Field::Equation,
                Field::Reminder,
            ],
            extras: &[
                Extra::Emphasis,
                Extra::Blocks,
                Extra::InlineLinks,
                Extra::InlineImages,
                Extra::Numbering,
            ],
            fields_in_notes: &[],
        },
        writer: write,
    };
}

fn write(selection: &Selection, out: &mut dyn Write, _: &mut Report) -> io::Result<()> {
    let anchors = Anchors::of(selection);
    let mut writer = MarkdownWriter {
        selection,
        out,
        link_targets: link_targets(selection, &anchors),
        is_from_markdown: selection.format == Export::MARKDOWN.key,
        lists: vec![ChildList::default()],
        is_after_blank: true,
    };
    let has_one_top = selection.top != NodeId::DOCUMENT || selection.document.roots().count() == 1;
    for (index, mut shown) in selection.unguarded().map(|shown| anchors.apply(shown)).enumerate() {
        if index == 0 && has_one_top {
            writer.write_front_matter(&mut shown.content)?;
        }
        writer.write_node(&shown)?;
    }
    Ok(())
}

/// The IDs that links and connectors lead to.
fn link_targets(selection: &Selection, anchors: &Anchors) -> HashSet<String> {
    let mut ids = HashSet::new();
    for ShownNode { content, .. } in selection.shown().map(|shown| anchors.apply(shown)) {
        ids.extend(
            content.link.as_deref().and_then(|link| link.strip_prefix('#')).map(str::to_owned),
        );
        ids.extend(content.connectors.into_iter().map(|connector| connector.target));
    }
    ids
}

/// The children of one node.
#[derive(Default)]
struct ChildList {
    indent: String,
    numbered_items: usize,
}

struct MarkdownWriter<'a> {
    selection: &'a Selection<'a>,
    out: &'a mut dyn Write,
    link_targets: HashSet<String>,
    /// If so, its folds are written and its lines are left to flow, as they were.
    is_from_markdown: bool,
    /// By depth.
    lists: Vec<ChildList>,
    is_after_blank: bool,
}

impl MarkdownWriter<'_> {
    /// Takes from `content` what it writes. YAML cannot have a name twice.
    fn write_front_matter(&mut self, content: &mut Content) -> io::Result<()> {
        let mut seen = HashSet::from([names::TAGS.to_owned()]);
        let (rows, others): (Vec<_>, Vec<_>) = content
            .attributes
            .iter()
            .cloned()
            .partition(|row| !is_task_row(content, row) && seen.insert(row.name.clone()));
        content.attributes = others;
        let tags = std::mem::take(&mut content.tags);
        if rows.is_empty() && tags.is_empty() {
            return Ok(());
        }
        self.write_block(&front_matter::write(&rows, &tags), "")
    }

    fn write_node(&mut self, shown: &ShownNode) -> io::Result<()> {
        let ShownNode { node, depth, content } = shown;
        let document = self.selection.document;
        let look = document.look(*node, content);
        let is_heading = *depth < self.selection.headings.min(DEEPEST_HEADING);
        let is_numbered = look.numbered == Some(true);

        let tags = UnwrittenTags::of(content);
        let line_break = if self.is_from_markdown && !is_heading { "\n" } else { "<br>" };
        let mut title = Title::of(content, look.notation(Prose::Text), &tags.words, line_break);
        if let Some(id) = content.brief.id.as_ref().filter(|id| self.link_targets.contains(*id)) {
            title.line += &format!(" <a id=\"{}\"></a>", escape(id));
            title.line = title.line.trim_start().to_owned();
        }
        let properties = self.properties(shown, &tags.others);

        self.lists.truncate(depth + 1);
        let is_only_blocks =
            title.line.is_empty() && !title.rest.is_empty() && !document.has_children(*node);
        let is_footnote = is_only_blocks && title.rest[0].starts_with("[^");
        let indent = if is_footnote || (is_heading && is_only_blocks) {
            self.lists[*depth].indent.clone()
        } else if is_heading {
            let number = if is_numbered { document.number(*node) } else { String::new() };
            let words = format!("{number} {}", title.line.replace('\n', "<br>"));
            self.write_block(&format!("{} {}", "#".repeat(depth + 1), words.trim()), "")?;
            String::new()
        } else {
            let marker = self.lists[*depth].next_marker(is_numbered);
            self.write_item(&marker, *depth, &mut title)?
        };

        let follows_title = !is_heading && !title.line.is_empty() && title.rest.is_empty();
        for block in &title.rest {
            self.write_block(block, &indent)?;
        }
        let is_for_logseq = self.is_from_markdown || content.attributes.iter().any(is_planning);
        let lines = properties.join(if is_for_logseq { "\n" } else { HARD_BREAK });
        if follows_title && is_for_logseq {
            self.write_lines(&lines, &indent, &indent)?;
        } else {
            self.write_block(&lines, &indent)?;
        }
        self.write_later_fields(content, &look, &indent)?;
        self.lists.push(ChildList { indent, numbered_items: 0 });
        Ok(())
    }

    /// The blocks that follow a node's properties.
    fn write_later_fields(
        &mut self,
        content: &Content,
        look: &Look,
        indent: &str,
    ) -> io::Result<()> {
        if let Some(equation) = &content.equation {
            let formula = Body::Plain(format!("$${}$$", equation.trim()));
            self.write_block(&blocks(&formula, Notation::Latex).join("\n\n"), indent)?;
        }
        for prose in [Prose::Details, Prose::Note] {
            for block in
                content.prose(prose).iter().flat_map(|body| blocks(body, look.notation(prose)))
            {
                self.write_block(&block, indent)?;
            }
        }
        self.write_block(&self.loose_lines(content).join(HARD_BREAK), indent)
    }

    /// Returns the indent of what follows in the item.
    fn write_item(&mut self, marker: &str, depth: usize, title: &mut Title) -> io::Result<String> {
        // A dash before a rule of dashes would be part of the rule.
        let starts_with_block = title.rest.first().is_some_and(|block| !block.starts_with("--"));
        let first = match title.heading_level {
            Some(level) => format!("{} {}", "#".repeat(level), title.line),
            None if !title.line.is_empty() => title.line.clone(),
            None if starts_with_block => title.rest.remove(0),
            None => EMPTY_ITEM.to_owned(),
        };
        let outer = &self.lists[depth].indent;
        let bullet = format!("{outer}{marker}");
        let indent = " ".repeat(bullet.len());
        self.write_lines(&first, &bullet, &indent)?;
        Ok(indent)
    }

    /// Lines of `name:: value`, and a task's dates and logbook.
    fn properties(&self, shown: &ShownNode, tags: &[&str]) -> Vec<String> {
        let ShownNode { node, content, .. } = shown;
        let is_property =
            |row: &&Attribute| is_property_name(&row.name) && !is_task_row(content, row);
        let mut rows: Vec<_> = content.attributes.iter().filter(is_property).cloned().collect();
        for (name, list) in [(names::TAGS, tags), (names::ICONS, &other_icons(content))] {
            if !list.is_empty() {
                rows.push(Attribute::new(name, join_names(list, ", ")));
            }
        }
        rows.extend(content.reminder.map(|time| Attribute::new(names::REMINDER, write_time(time))));
        // Only Logseq reads a fold, and to anyone else it is clutter.
        let is_from_logseq =
            content.attributes.iter().any(|row| row.name == "id" || is_task_row(content, row));
        if (self.is_from_markdown || is_from_logseq) && self.selection.document.stored_fold(*node) {
            rows.push(Attribute::new(names::FOLD, "true"));
        }
        let line = |row: &Attribute| {
            if is_date(row) {
                return format!("{}: {}", row.name, row.value);
            }
            // An import keeps a value with a link as the Markdown that it was.
            let is_source = self.is_from_markdown
                && row.value.contains("](")
                && !row.value.contains(char::is_control);
            let value = if is_source { row.value.clone() } else { inline::write_plain(&row.value) };
            format!("{}:: {value}", row.name)
        };
        let mut lines = Vec::new();
        for group in rows.chunk_by(|above, below| is_log_entry(above) == is_log_entry(below)) {
            if is_log_entry(&group[0]) {
                lines.push(LOG_START.to_owned());
                lines.extend(group.iter().map(|row| row.value.clone()));
                lines.push(LOG_END.to_owned());
            } else {
                lines.extend(group.iter().map(line));
            }
        }
        lines
    }

    /// What Markdown has no form for, as words: connectors, odd attributes and a link to code.
    fn loose_lines(&self, content: &Content) -> Vec<String> {
        let mut lines = Vec::new();
        for row in content.attributes.iter().filter(|row| !is_property_name(&row.name)) {
            lines.push(inline::write_plain(&format!("{}: {}", row.name, row.value)));
        }
        if let Some(link) = content.link.as_ref().filter(|link| runs_code(link)) {
            lines.push(inline::write_plain(&format!("link: {link}")));
        }
        for connector in &content.connectors {
            let title = inline::write_label(&self.selection.target_title(connector));
            let link = inline::link(&title, &format!("#{}", connector.target));
            lines
                .push(format!("→ {link}{}", in_brackets(&inline::write_plain(&connector.label()))));
        }
        lines
    }

    /// With a blank line before and after it. An empty block is not written.
    fn write_block(&mut self, block: &str, indent: &str) -> io::Result<()> {
        if block.is_empty() {
            return Ok(());
        }
        if !self.is_after_blank {
            writeln!(self.out)?;
        }
        self.write_lines(block.trim_end(), indent, indent)?;
        self.is_after_blank = true;
        writeln!(self.out)
    }

    fn write_lines(&mut self, lines: &str, first_indent: &str, indent: &str) -> io::Result<()> {
        for (index, line) in lines.lines().enumerate() {
            match index {
                0 => writeln!(self.out, "{first_indent}{line}")?,
                _ if line.is_empty() => writeln!(self.out)?,
                _ => writeln!(self.out, "{indent}{line}")?,
            }
            self.is_after_blank = false;
        }
        Ok(())
    }
}

impl ChildList {
    fn next_marker(&mut self, is_numbered: bool) -> String {
        if !is_numbered {
            return "- ".to_owned();
        }
        self.numbered_items += 1;
        format!("{}. ", self.numbered_items)
    }
}
