//! A text, note or details as blocks of Markdown. Markdown passes through as it is.

use super::inline;
use crate::formats::export::escape::visible;
use crate::formats::notation::markdown::{EXTENSIONS, backticks_around};
use crate::text::rich::{Body, LineKind, Notation, Run, RunLine};
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

/// Two spaces at the end of a line keep the line break.
pub const HARD_BREAK: &str = "  \n";

#[derive(Clone, Copy, PartialEq)]
pub enum BlockKind {
    Blank,
    Paragraph,
    Heading,
    List,
    Code,
    Table,
}

impl BlockKind {
    pub fn of(line: &RunLine) -> Self {
        let is_blank = line.runs().all(|run| run.image.is_none() && run.text.trim().is_empty());
        match line.kind {
            LineKind::Preformatted => Self::Code,
            LineKind::Row => Self::Table,
            _ if is_blank => Self::Blank,
            LineKind::ListItem { .. } => Self::List,
            _ if line.level > 0 => Self::List,
            LineKind::Heading(_) => Self::Heading,
            LineKind::Paragraph => Self::Paragraph,
        }
    }
}

pub fn blocks(body: &Body, notation: Notation) -> Vec<String> {
    match as_source(body, notation) {
        Some(source) if source.is_empty() => Vec::new(),
        Some(source) => vec![source],
        None => blocks_of_lines(&body.run_lines(Notation::Ordinary)),
    }
}

/// The body's own source, if that can stand in a Markdown file.
pub fn as_source(body: &Body, notation: Notation) -> Option<String> {
    if notation == Notation::Ordinary {
        return None;
    }
    let source = visible(&body.plain()).trim_start_matches('\n').trim_end().to_owned();
    // Many readers show `$…$`. Other LaTeX would lose its backslashes, or be read as a tag or link.
    let is_formula = source.starts_with('$') && source.ends_with('$');
    if notation == Notation::Latex && (!is_formula || source.contains('<') || source.contains("]("))
    {
        return None;
    }
    closed(source)
}

/// A fence or comment that is never closed would swallow the rest of the file.
fn closed(source: String) -> Option<String> {
    let ends_cleanly = |markdown: &str| {
        let followed = format!("{markdown}\n\nx");
        Parser::new_ext(&followed, EXTENSIONS).last() == Some(Event::End(TagEnd::Paragraph))
    };
    if ends_cleanly(&source) {
        return Some(source);
    }
    let starts = Parser::new_ext(&source, EXTENSIONS).into_offset_iter();
    let fences = starts.filter(|(event, _)| matches!(event, Event::Start(Tag::CodeBlock(_))));
    let (_, span) = fences.last()?;
    let fence: String = source[span].chars().take_while(|c| "`~".contains(*c)).collect();
    let mended = format!("{source}\n{fence}");
    ends_cleanly(&mended).then_some(mended)
}

pub fn blocks_of_lines(lines: &[RunLine]) -> Vec<String> {
    let is_same_block = |above: &RunLine, below: &RunLine| {
        BlockKind::of(above) == BlockKind::of(below) && above.is_quoted == below.is_quoted
    };
    let mut blocks = Vec::new();
    for lines in lines.chunk_by(is_same_block) {
        let block = match BlockKind::of(&lines[0]) {
            BlockKind::Blank => continue,
            // A heading is bold. As a real one it would end the node that it is in.
            BlockKind::Paragraph | BlockKind::Heading => paragraph(lines, HARD_BREAK),
            BlockKind::List => list(lines),
            BlockKind::Code => fence(lines),
            BlockKind::Table => table(lines),
        };
        blocks.push(if lines[0].is_quoted {
            format!("> {}", block.replace('\n', "\n> "))
        } else {
            block
        });
    }
    blocks
}

pub fn paragraph(lines: &[RunLine], line_break: &str) -> String {
    let lines: Vec<&[Run]> = lines.iter().flat_map(|line| &line.cells).map(Vec::as_slice).collect();
    inline::write(&lines, line_break)
}

fn list(lines: &[RunLine]) -> String {
    // The width of the marker of each item that is still open.
    let mut marker_widths: Vec<usize> = Vec::new();
    let mut written = Vec::new();
    for line in lines {
        let marker = match line.kind {
            LineKind::ListItem { number: Some(number) } => format!("{number}. "),
            LineKind::ListItem { number: None } => "- ".to_owned(),
            _ => String::new(),
        };
        marker_widths.truncate(line.level.saturating_sub(usize::from(!marker.is_empty())));
        let indent = " ".repeat(marker_widths.iter().sum());
        written.push(format!("{indent}{marker}{}", paragraph(std::slice::from_ref(line), "")));
        if !marker.is_empty() {
            marker_widths.push(marker.len());
        }
    }
    written.join("\n")
}

fn fence(lines: &[RunLine]) -> String {
    let text = |line: &RunLine| line.runs().map(|run| run.text.as_str()).collect::<String>();
    let code = visible(&lines.iter().map(text).collect::<Vec<_>>().join("\n"));
    let ticks = backticks_around(&code, 3);
    // Code can have no links or pictures, so those follow it.
    let runs = lines.iter().flat_map(RunLine::runs);
    let others = runs.filter(|run| run.style.link.is_some() || run.image.is_some());
    let others =
        others.map(|run| format!("\n\n{}", inline::write(&[std::slice::from_ref(run)], "")));
    format!("{ticks}\n{code}\n{ticks}{}", others.collect::<String>())
}

/// The first row is the head, which Markdown cannot do without.
fn table(rows: &[RunLine]) -> String {
    let columns = rows.iter().map(|row| row.cells.len()).max().unwrap_or(1);
    let cell = |runs: &Vec<Run>| inline::write(&[runs], "").replace("\\|", "|").replace('|', "\\|");
    let mut lines = Vec::new();
    for row in rows {
        let mut cells: Vec<_> = row.cells.iter().map(cell).collect();
        if lines.is_empty() {
            cells.resize(columns, String::new());
        }
        lines.push(format!("| {} |", cells.join(" | ")));
    }
    lines.insert(1, format!("|{}", " --- |".repeat(columns)));
    lines.join("\n")
}
