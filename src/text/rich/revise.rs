//! Carries an edit of light text back into the HTML that it was projected from.
//!
//! The HTML is never rebuilt from the text, which would drop every font, colour and comment.
//! Instead each typed line is paired with the old line that it most resembles. A line that did
//! not change is not touched, and a changed one is patched by `inline`. A typed line with no
//! partner becomes a new block (`add_lines`), and an old line with no partner is cut out:
//!
//! ```text
//! HTML                      shown     typed       result
//! <p class="a">Shop</p>     Shop      Shop        <p class="a">Shop</p>
//! <p>soon</p>               soon
//! <ul><li>milk</li></ul>    - milk    - oat milk  <ul><li>oat milk</li>
//!                                     - tea       <li>tea</li></ul>
//! ```

use super::add_lines::{Addition, LineAdder};
use super::inline::{LineEdit, line_to_html};
use super::page::{AtomKind, HtmlBlock, HtmlPage, LineKind};
use super::paragraphs::plain_to_html;
use super::project::{Markers, line_texts, prefix, project};
use super::splices::Splices;
use super::tags::{heading_level, is_cell};
use super::typed_line::TypedLine;
use crate::text::align::{align_lines, common_prefix, common_suffix};
use crate::xml::{Spelling, Tag};
use std::ops::Range;

/// How many bytes a line must share with an end of an old one, to be a half of it.
const SHARED_BYTES_OF_A_HALF: usize = 6;

pub struct Revision {
    pub html: String,
    /// What the new HTML no longer has, each worded to follow "This loses".
    pub losses: Vec<String>,
}

pub fn revise(html: &str, text: &str, markers: Markers, spelling: &Spelling) -> Revision {
    let page = &HtmlPage::parse(html);
    let old = &line_texts(page, markers);
    if old.join("\n") == text {
        return Revision { html: html.to_owned(), losses: Vec::new() };
    }
    let mut reviser = Reviser {
        source: html,
        page,
        old,
        markers,
        spelling,
        survives: vec![false; old.len()],
        splices: Splices::default(),
    };
    let additions = reviser.revise_paired_lines(text);
    let adder = LineAdder { source: html, page, survives: &reviser.survives, markers, spelling };
    for addition in &additions {
        adder.add(addition, &mut reviser.splices);
    }
    for line in 0..old.len() {
        if !reviser.survives[line] {
            reviser.remove_line(line);
        }
    }
    let losses = reviser.splices.losses(page);
    let revised = reviser.splices.apply(html);
    // Bare paragraphs must come back exactly as typed, however odd the markup around them was.
    if markers == Markers::Off && !page.is_formatted && project(&revised, markers) != text {
        return Revision { html: plain_to_html(text, spelling), losses };
    }
    Revision { html: revised, losses }
}

/// A line of the edited text.
struct PairedLine {
    /// The old line that it comes from.
    origin: Option<usize>,
    text: String,
}

#[derive(PartialEq, Eq)]
enum LineOutcome {
    Kept,
    /// It became a kind of block that the old one cannot turn into.
    NeedsNewBlock,
}

struct Reviser<'a> {
    source: &'a str,
    page: &'a HtmlPage,
    /// The text of each line of the page.
    old: &'a [String],
    markers: Markers,
    spelling: &'a Spelling,
    /// For each line of the page, whether it is still there.
    survives: Vec<bool>,
    splices: Splices,
}

impl Reviser<'_> {
    /// Patches the lines that come from old ones, and returns the others.
    fn revise_paired_lines(&mut self, text: &str) -> Vec<Addition> {
        let mut additions: Vec<Addition> = Vec::new();
        let mut after = None;
        for PairedLine { origin, text } in self.pair(text) {
            if let Some(line) = origin
                && self.revise_line(line, &text) == LineOutcome::Kept
            {
                self.survives[line] = true;
                after = Some(line);
                continue;
            }
            let lines = text.split('\n').map(str::to_owned);
            match additions.last_mut() {
                Some(last) if last.after == after => last.lines.extend(lines),
                _ => additions.push(Addition { after, lines: lines.collect() }),
            }
        }
        additions
    }

    /// A formatted line that was split in two stays one, with a break inside it, so that both
    /// halves keep their formatting.
    fn pair(&self, text: &str) -> Vec<PairedLine> {
        let new: Vec<_> = text.split('\n').collect();
        let mut paired: Vec<PairedLine> = Vec::new();
        for (origin, line) in align_lines(self.old, &new).into_iter().zip(new) {
            if let Some(above) = paired.last_mut()
                && let Some(whole) = above.origin.xor(origin)
                && self.is_formatted(whole)
                && is_split(&self.old[whole], &above.text, line)
            {
                above.origin = Some(whole);
                above.text.extend(["\n", line]);
            } else {
                paired.push(PairedLine { origin, text: line.to_owned() });
            }
        }
        paired
    }

    fn is_formatted(&self, line: usize) -> bool {
        self.page.lines[line].atoms.iter().any(|atom| {
            matches!(atom.kind, AtomKind::Open(_)) || self.page.styles[atom.style as usize].unmarked
        })
    }

    fn revise_line(&mut self, index: usize, new: &str) -> LineOutcome {
        if self.old[index] == new {
            return LineOutcome::Kept;
        }
        let Some(text) = self.revise_block_marker(index, new) else {
            return LineOutcome::NeedsNewBlock;
        };
        let line = &self.page.lines[index];
        // Nothing after a block's last break is no line at all, so an empty one needs a block.
        let follows_break =
            self.page.lines[..index].last().is_some_and(|above| above.line_break.is_some());
        if new.is_empty() && follows_break && line.line_break.is_none() {
            return LineOutcome::NeedsNewBlock;
        }
        if let Some(block) = self.page.blocks_from(line.block).next()
            && self.source[block.open.clone()].ends_with("/>")
        {
            let name = Tag::first(&self.source[block.open.clone()]).name;
            let content = line_to_html(text, self.markers, self.spelling);
            let slash = block.open.end - "/>".len();
            self.splices.replace(slash..block.open.end, format!(">{content}</{name}>"));
            return LineOutcome::Kept;
        }
        let edit = LineEdit {
            source: self.source,
            page: self.page,
            line,
            markers: self.markers,
            spelling: self.spelling,
        };
        edit.revise(text, &mut self.splices);
        LineOutcome::Kept
    }

    /// Makes the line's block what the typed marker asks for, and returns the text after the
    /// marker. `None` if the block cannot become that.
    fn revise_block_marker<'t>(&mut self, index: usize, new: &'t str) -> Option<&'t str> {
        use LineKind::{Heading, ListItem, Paragraph, Preformatted, Row};
        let line = &self.page.lines[index];
        let was = TypedLine::read(&self.old[index], self.markers);
        let typed = TypedLine::read(new, self.markers);
        let old_prefix = prefix(line, self.markers);
        if matches!(line.kind, Preformatted | Row) {
            return Some(new);
        }
        if old_prefix.is_empty() {
            // What only looked like a marker before the edit is still text after it.
            if typed.kind == Paragraph || was.kind != Paragraph {
                return Some(new);
            }
        } else if let Some(text) = new.strip_prefix(&old_prefix) {
            return Some(text);
        }
        match (line.kind, typed.kind) {
            (ListItem { number: Some(_) }, ListItem { number: Some(_) })
                if was.level == typed.level =>
            {
                Some(typed.text)
            }
            (Paragraph | Heading(_), Paragraph | Heading(_)) => {
                let block = self.page.blocks_from(line.block).next()?;
                if !is_renamable(block, self.source) {
                    return None;
                }
                for name in [block.open.start + "<".len(), block.close.start + "</".len()] {
                    self.splices.replace(name..name + block.name.len(), typed.tag());
                }
                Some(typed.text)
            }
            _ => None,
        }
    }

    /// Removes a line with the outermost block that it leaves empty, or else with a line break.
    fn remove_line(&mut self, index: usize) {
        let line = &self.page.lines[index];
        let emptied_block = self
            .page
            .blocks_from(line.block)
            .take_while(|block| !block.lines.clone().any(|line| self.survives[line]))
            .filter(|block| !is_cell(&block.name))
            .last();
        if let Some(block) = emptied_block {
            self.splices.replace(block.margin_start(self.source)..block.close.end, "");
        } else if let Some(line_break) = line.line_break.clone().or_else(|| self.break_above(index))
        {
            self.splices.replace(line_break, "");
        }
        for atom in &line.atoms {
            // The cells of a row that goes as a whole are not being joined.
            if emptied_block.is_none() || atom.kind != AtomKind::Cell {
                self.splices.remove(atom);
            }
        }
        self.splices.end_removed_line();
    }

    /// The break that ends the nearest surviving line above.
    fn break_above(&self, index: usize) -> Option<Range<usize>> {
        let above = self.survives[..index].iter().rposition(|&survives| survives)?;
        self.page.lines[above].line_break.clone()
    }
}

/// Whether `first` and `second` look like the two halves of `whole`.
fn is_split(whole: &str, first: &str, second: &str) -> bool {
    let enough_for = |half: &str| half.trim().len().clamp(1, SHARED_BYTES_OF_A_HALF);
    whole != first
        && whole != second
        && common_prefix(whole.as_bytes(), first.as_bytes()) >= enough_for(first)
        && common_suffix(whole.as_bytes(), second.as_bytes()) >= enough_for(second)
}

/// Whether a paragraph or heading can become another just by changing the name in its two tags.
fn is_renamable(block: &HtmlBlock, source: &str) -> bool {
    let has_prefix = !Tag::first(&source[block.open.clone()]).is(&block.name);
    let has_bare_end_tag = block.close.len() == block.name.len() + "</>".len();
    block.lines.len() == 1
        && !has_prefix
        && has_bare_end_tag
        && (block.name == "p" || heading_level(&block.name).is_some())
}
