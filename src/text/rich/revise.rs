//! HTML as light text for the editor, and the edited text back into the same HTML.
//!
//! Lines that did not change are not touched. Changed lines go through [`LineEdit`]; this file
//! pairs them up, and adds and removes whole blocks.

use super::html::{AtomKind, Block, Line, LineKind, Page, heading_level, image_name};
use super::inline::{LineEdit, Splices, fresh, push_atom};
use crate::text::{align_lines, common_ends};
use crate::xml::{Spelling, Tag, is_space};

/// Whether formatting is shown and read as Markdown-like markers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markers {
    On,
    Off,
}

pub struct Revision {
    pub html: String,
    /// What the new HTML no longer has, in the user's words.
    pub losses: Vec<String>,
}

pub fn project(html: &str, markers: Markers) -> String {
    let page = Page::parse(html);
    let lines: Vec<_> = page.lines.iter().map(|line| line_text(&page, line, markers)).collect();
    lines.join("\n")
}

fn prefix(line: &Line, markers: Markers) -> String {
    let indent = || "  ".repeat(line.level.saturating_sub(1));
    match line.kind {
        LineKind::Item { number: Some(number) } => format!("{}{number}. ", indent()),
        LineKind::Item { number: None } => format!("{}- ", indent()),
        LineKind::Heading(level) if markers == Markers::On => "#".repeat(level) + " ",
        _ => String::new(),
    }
}

fn line_text(page: &Page, line: &Line, markers: Markers) -> String {
    let mut text = prefix(line, markers);
    line.atoms.iter().for_each(|atom| push_atom(&mut text, page, atom.kind, markers));
    text
}

/// A typed line, with its block marker read.
struct Typed<'a> {
    kind: LineKind,
    level: usize,
    text: &'a str,
}

impl<'a> Typed<'a> {
    fn read(line: &'a str, markers: Markers) -> Self {
        let unindented = line.trim_start_matches(' ');
        let level = (line.len() - unindented.len()) / 2 + 1;
        let marked = unindented.split_once(' ').filter(|_| markers == Markers::On);
        let found = marked.and_then(|(marker, text)| {
            let kind = match marker {
                "-" | "*" => LineKind::Item { number: None },
                _ if line.starts_with('#') && "######".contains(marker) => {
                    return Some(Self { kind: LineKind::Heading(marker.len()), level: 0, text });
                }
                _ => LineKind::Item {
                    number: Some(marker.strip_suffix('.')?.parse::<u8>().ok()?.into()),
                },
            };
            Some(Self { kind, level, text })
        });
        found.unwrap_or(Self { kind: LineKind::Paragraph, level: 0, text: line })
    }

    fn tag(&self) -> String {
        match self.kind {
            LineKind::Heading(level) => format!("h{level}"),
            LineKind::Item { .. } => "li".into(),
            _ => "p".into(),
        }
    }
}

pub fn revise(html: &str, text: &str, markers: Markers, spelling: &Spelling) -> Revision {
    let page = Page::parse(html);
    let old: Vec<_> = page.lines.iter().map(|line| line_text(&page, line, markers)).collect();
    if old.join("\n") == text {
        return Revision { html: html.to_owned(), losses: Vec::new() };
    }
    let survives = vec![false; old.len()];
    let splices = Splices::default();
    let mut reviser = Reviser { source: html, page: &page, markers, spelling, survives, splices };
    let new = reviser.pair(&old, text);
    let mut added: Vec<(Option<usize>, Vec<&str>)> = vec![(None, Vec::new())];
    for (origin, text) in &new {
        match origin
            .filter(|&line| old[line] == *text || reviser.revise_line(line, &old[line], text))
        {
            Some(line) => {
                reviser.survives[line] = true;
                added.push((Some(line), Vec::new()));
            }
            None => {
                added.last_mut().into_iter().for_each(|(_, lines)| lines.extend(text.split('\n')))
            }
        }
    }
    for (after, lines) in added.iter().filter(|(_, lines)| !lines.is_empty()) {
        reviser.add_lines(*after, lines);
    }
    (0..old.len()).for_each(|line| reviser.remove_if_gone(line));
    let losses = reviser.losses();
    let revised = reviser.splices.apply(html);
    // Bare paragraphs must come back exactly as typed, however odd the markup around them was.
    if markers == Markers::Off && !page.is_formatted && project(&revised, markers) != text {
        return Revision { html: super::plain_to_html(text, spelling), losses };
    }
    Revision { html: revised, losses }
}

struct Reviser<'a> {
    source: &'a str,
    page: &'a Page,
    markers: Markers,
    spelling: &'a Spelling,
    survives: Vec<bool>,
    splices: Splices,
}

impl<'a> Reviser<'a> {
    /// Each new line with the old one it comes from. A formatted line that was split in two
    /// stays one, with a break inside it.
    fn pair(&self, old: &[String], text: &str) -> Vec<(Option<usize>, String)> {
        let new: Vec<_> = text.split('\n').collect();
        let mut paired: Vec<(Option<usize>, String)> = Vec::new();
        for (origin, line) in align_lines(old, &new).into_iter().zip(new) {
            let is_split = |first: &str, whole: usize| {
                let is_styled = self.page.lines[whole].atoms.iter().any(|atom| {
                    matches!(atom.kind, AtomKind::Open(_))
                        || self.page.styles[atom.style as usize].unmarked
                });
                let shares = |part: &str, shared: usize| shared >= part.trim().len().clamp(1, 6);
                is_styled
                    && old[whole] != first
                    && old[whole] != line
                    && shares(first, common_ends(old[whole].as_bytes(), first.as_bytes()).0)
                    && shares(
                        line,
                        old[whole]
                            .bytes()
                            .rev()
                            .zip(line.bytes().rev())
                            .take_while(|(a, b)| a == b)
                            .count(),
                    )
            };
            match paired.last_mut() {
                Some((before, first))
                    if before.xor(origin).is_some_and(|whole| is_split(first, whole)) =>
                {
                    *before = before.or(origin);
                    first.extend(["\n", line]);
                }
                _ => paired.push((origin, line.to_owned())),
            }
        }
        paired
    }

    /// Returns false if the line became a kind of block that the old one cannot turn into.
    fn revise_line(&mut self, index: usize, old: &str, new: &str) -> bool {
        let line = &self.page.lines[index];
        let (was, typed) = (Typed::read(old, self.markers), Typed::read(new, self.markers));
        let old_prefix = prefix(line, self.markers);
        let is_literal = matches!(line.kind, LineKind::Preformatted | LineKind::Row)
            || (old_prefix.is_empty()
                && (typed.kind == LineKind::Paragraph || was.kind != LineKind::Paragraph));
        let block = self.page.blocks_from(line.block).next();
        let text = match (line.kind, typed.kind) {
            _ if is_literal => new,
            _ if !old_prefix.is_empty() && new.starts_with(&old_prefix) => &new[old_prefix.len()..],
            (LineKind::Item { number: Some(_) }, LineKind::Item { number: Some(_) })
                if was.level == typed.level =>
            {
                typed.text
            }
            (
                LineKind::Paragraph | LineKind::Heading(_),
                LineKind::Paragraph | LineKind::Heading(_),
            ) => {
                let Some(block) = block.filter(|block| is_renamable(block)) else { return false };
                for tag in [block.open.start + 1, block.close.start + 2] {
                    self.splices.list.push((tag..tag + block.name.len(), typed.tag()));
                }
                typed.text
            }
            _ => return false,
        };
        // Nothing after a block's last break is no line at all, so an empty one needs a block.
        let follows_break =
            index.checked_sub(1).is_some_and(|above| self.page.lines[above].line_break.is_some());
        if new.is_empty() && follows_break && line.line_break.is_none() {
            return false;
        }
        if let Some(block) = block.filter(|block| self.source[block.open.clone()].ends_with("/>")) {
            let name = Tag::first(&self.source[block.open.clone()]).name;
            let filled = format!(">{}</{name}>", self.html(text));
            self.splices.list.push((block.open.end - "/>".len()..block.open.end, filled));
            return true;
        }
        let is_preformatted = line.kind == LineKind::Preformatted;
        let edit = LineEdit {
            source: self.source,
            page: self.page,
            atoms: &line.atoms,
            start: line.start,
            is_preformatted,
            markers: self.markers,
            spelling: self.spelling,
        };
        edit.revise(text, &mut self.splices);
        true
    }

    /// The blocks around a line, from the inside out, in which no line survives on one side.
    fn blocks_at_edge(&self, line: Option<usize>, is_end: bool) -> Vec<&'a Block> {
        let Some(line) = line else { return Vec::new() };
        let is_at_edge = |block: &&Block| {
            let mut beyond =
                if is_end { line + 1..block.lines.end } else { block.lines.start..line };
            !beyond.any(|other| self.survives[other])
        };
        self.page.blocks_from(self.page.lines[line].block).take_while(is_at_edge).collect()
    }

    fn add_lines(&mut self, after: Option<usize>, lines: &[&str]) {
        let before = (after.map_or(0, |line| line + 1)..self.survives.len())
            .find(|&line| self.survives[line]);
        let (ending, starting) =
            (self.blocks_at_edge(after, true), self.blocks_at_edge(before, false));
        let in_pre = |line: Option<usize>| {
            line.is_some_and(|line| self.page.lines[line].kind == LineKind::Preformatted)
        };
        let is_preformatted = in_pre(after) && in_pre(before);
        let markers = if is_preformatted { Markers::Off } else { self.markers };
        let typed: Vec<_> = lines.iter().map(|line| Typed::read(line, markers)).collect();
        let is_whole = |block: &&&Block| {
            !matches!(block.name.as_str(), "li" | "tr" | "td" | "th" | "dt" | "dd")
        };
        // Once a line has gone past the end of a list, those after it must follow.
        let (mut floor, mut last_level) = (0, 0);
        for group in typed.chunk_by(|a, b| a.level == b.level) {
            let level = group[0].level;
            let is_peer = |block: &&&Block| block.name == "li" && block.level == level;
            let row = ending.iter().find(|block| block.name == "tr");
            let row =
                row.filter(|_| level == 0 && group.iter().all(|line| line.text.contains(" | ")));
            let (blocks, listed) = (self.blocks(group), self.in_list(group));
            let is_sublist = (1..level).contains(&std::mem::replace(&mut last_level, level));
            let choices = [
                is_sublist.then(|| (floor, listed.clone())),
                row.map(|row| (row.close.end, self.rows(group))),
                ending.iter().find(is_peer).map(|item| (item.close.end, blocks.clone())),
                starting.iter().find(is_peer).map(|item| (self.before(item), blocks)),
                ending
                    .iter()
                    .find(|block| block.name == "li" && block.level < level)
                    .map(|item| (item.close.start, listed.clone())),
                ending.iter().rfind(is_whole).map(|block| (block.close.end, listed.clone())),
                starting.iter().rfind(is_whole).map(|block| (self.before(block), listed.clone())),
            ];
            let found = choices.into_iter().flatten().find(|(at, _)| *at >= floor);
            let line_break = if is_preformatted { "\n" } else { "<br/>" };
            let (at, html) = found.unwrap_or_else(|| match (after, before) {
                (None, None) => (self.end_of_body(), listed),
                (None, Some(line)) => {
                    (self.page.lines[line].start, self.joined(group, "", line_break))
                }
                (Some(line), _) if level > 0 => (self.end_of(line), listed),
                (Some(line), _) => (self.end_of(line), self.joined(group, line_break, "")),
            });
            floor = floor.max(at);
            self.splices.insert(floor, html);
            self.splices.typed.extend(group.iter().flat_map(|line| [line.text, " "]));
        }
    }

    fn end_of_body(&self) -> usize {
        self.source[..self.page.body_end.unwrap_or(self.source.len())]
            .trim_end_matches(is_space)
            .len()
    }

    fn end_of(&self, line: usize) -> usize {
        let line = &self.page.lines[line];
        line.atoms
            .iter()
            .rfind(|atom| atom.kind != AtomKind::Blank)
            .map_or(line.start, |atom| atom.span.end)
    }

    fn before(&self, block: &Block) -> usize {
        self.source[..block.open.start].trim_end_matches(is_space).len()
    }

    /// The line end and indentation that the page's blocks have.
    fn margin(&self) -> &'a str {
        let margin = |block: &Block| {
            let space = &self.source[self.before(block)..block.open.start];
            &space[space
                .rfind('\n')
                .map_or(space.len(), |at| space[..at].trim_end_matches('\r').len())..]
        };
        self.page.blocks.first().map_or("", margin)
    }

    fn html(&self, text: &str) -> String {
        fresh(text, self.markers, self.spelling)
    }

    fn blocks(&self, lines: &[Typed]) -> String {
        let block = |line: &Typed| {
            format!("{}<{1}>{2}</{1}>", self.margin(), line.tag(), self.html(line.text))
        };
        lines.iter().map(block).collect()
    }

    fn in_list(&self, lines: &[Typed]) -> String {
        let LineKind::Item { number } = lines[0].kind else { return self.blocks(lines) };
        let list = if number.is_some() { "ol" } else { "ul" };
        format!("{0}<{list}>{1}{0}</{list}>", self.margin(), self.blocks(lines))
    }

    fn rows(&self, lines: &[Typed]) -> String {
        let cells =
            |line: &Typed| line.text.split(" | ").map(|cell| self.html(cell)).collect::<Vec<_>>();
        lines
            .iter()
            .map(|line| {
                format!("{}<tr><td>{}</td></tr>", self.margin(), cells(line).join("</td><td>"))
            })
            .collect()
    }

    fn joined(&self, lines: &[Typed], before: &str, after: &str) -> String {
        lines.iter().map(|line| format!("{before}{}{after}", self.html(line.text))).collect()
    }

    fn remove_if_gone(&mut self, index: usize) {
        if self.survives[index] {
            return;
        }
        let line = &self.page.lines[index];
        let is_gone = |block: &&Block| !block.lines.clone().any(|line| self.survives[line]);
        let gone = self.page.blocks_from(line.block).take_while(is_gone);
        let block = gone.filter(|block| !matches!(block.name.as_str(), "td" | "th")).last();
        let earlier_break = self.survives[..index].iter().rposition(|&survives| survives);
        let earlier_break = earlier_break.and_then(|line| self.page.lines[line].line_break.clone());
        let around = block.map(|block| self.before(block)..block.close.end);
        self.splices.list.extend(
            around.or(line.line_break.clone()).or(earlier_break).map(|span| (span, String::new())),
        );
        for atom in line.atoms.iter().filter(|atom| block.is_none() || atom.kind != AtomKind::Cell)
        {
            self.splices.remove(atom);
        }
        self.splices.removed.push((AtomKind::Space, 0));
    }

    fn losses(&self) -> Vec<String> {
        let (mut losses, mut styled) = (Vec::new(), String::new());
        for &(kind, style) in &self.splices.removed {
            match kind {
                AtomKind::Image(image) => {
                    losses.push(format!(
                        "the image {}",
                        image_name(&self.page.images[image as usize])
                    ));
                }
                AtomKind::Cell => losses.push("your removal of a table cell's border".into()),
                AtomKind::Char(c) if self.page.styles[style as usize].unmarked => styled.push(c),
                _ => styled.push(' '),
            }
        }
        let typed: std::collections::HashSet<_> = self.splices.typed.split_whitespace().collect();
        let moved =
            styled.split_whitespace().find(|word| word.chars().count() > 2 && typed.contains(word));
        losses.extend(moved.map(|word| format!("the colour or font of moved text (\"{word}\")")));
        losses.dedup();
        losses
    }
}

fn is_renamable(block: &Block) -> bool {
    let is_unprefixed = block.close.len() == block.name.len() + 3;
    block.lines.len() == 1
        && is_unprefixed
        && (block.name == "p" || heading_level(&block.name).is_some())
}
