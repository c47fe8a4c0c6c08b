//! Styled runs as inline Markdown, with no more backslashes than they need.
//!
//! Whether a character is markup depends on all that is around it, so the parser is asked. The
//! runs are spelled in the plainest way first, and that is kept if it reads back as the same words:
//! `snake_case` and `[[Page]]` do, but `*a*` does not and becomes `\*a\*`.

use crate::formats::export::escape::visible;
use crate::formats::export::links::{as_url, runs_code};
use crate::formats::notation::markdown::{
    EXTENSIONS, backticks_around, read_property, split_last_tag,
};
use crate::formats::notation::text_lines::split_tick;
use crate::text::rich::Run;
use crate::xml::entity_at;
use pulldown_cmark::{Event, Parser, Tag};

#[derive(Clone, Copy, PartialEq)]
enum Caution {
    None,
    Backslashes,
    /// Emphasis is HTML too, for where its markers would not count, as in `a**"b"**`.
    HtmlTags,
}

/// One paragraph, with `line_break` between its lines.
pub fn write(lines: &[&[Run]], line_break: &str) -> String {
    let lines: Vec<_> = lines.iter().map(|runs| tidy(runs)).collect();
    let words: Vec<String> =
        lines.iter().map(|runs| runs.iter().map(|run| run.text.as_str()).collect()).collect();
    let spell = |caution| {
        lines.iter().map(|runs| spell_line(runs, caution)).collect::<Vec<_>>().join(line_break)
    };
    let is_risky = words.iter().any(|line| is_risky(line));
    for caution in [Caution::None, Caution::Backslashes] {
        let markdown = spell(caution);
        if !(is_risky && caution == Caution::None) && reads_as(&markdown, &words.concat()) {
            return markdown;
        }
    }
    spell(Caution::HtmlTags)
}

/// Plain text on one line.
pub fn write_plain(text: &str) -> String {
    let lines: Vec<_> = text.trim().lines().map(|line| [Run::plain(line)]).collect();
    write(&lines.iter().map(|runs| &runs[..]).collect::<Vec<_>>(), "<br>")
}

/// Plain text that is to stand between a link's brackets.
pub fn write_label(text: &str) -> String {
    if text.contains(['[', ']']) { escape(text) } else { write_plain(text) }
}

/// Whether it could join up with the words around it, or would be imported as a field.
fn is_risky(line: &str) -> bool {
    line.contains(['<', '`', '\\'])
        || line.contains("](")
        || line.trim_end().ends_with(" #")
        || split_tick(line).0.is_some()
        || split_last_tag(line).is_some()
        || read_property(line).is_some()
}

/// Joins neighbours that Markdown cannot tell apart, and spells out a link that would run code.
fn tidy(runs: &[Run]) -> Vec<Run> {
    let mut tidied: Vec<Run> = Vec::new();
    for run in runs {
        let mut run = Run { text: visible(&run.text).replace('\n', " "), ..run.clone() };
        if let Some(link) = run.style.link.take_if(|link| runs_code(link)) {
            run.text += &format!(" ({})", visible(&link).replace('\n', " "));
        }
        run.style.underline &= run.style.link.is_none();
        match tidied.last_mut() {
            Some(last) if is_alike(last, &run) => last.text += &run.text,
            _ => tidied.push(run),
        }
    }
    tidied
}

fn is_alike(left: &Run, right: &Run) -> bool {
    let marks = |Run { style, .. }: &Run| {
        [style.bold, style.italic, style.strike, style.underline, style.code]
    };
    left.image.is_none()
        && right.image.is_none()
        && left.style.link == right.style.link
        && marks(left) == marks(right)
}

fn reads_as(markdown: &str, words: &str) -> bool {
    if !markdown.contains(|c: char| c.is_ascii_punctuation()) {
        return true;
    }
    let mut read = String::new();
    for event in Parser::new_ext(markdown, EXTENSIONS) {
        match event {
            Event::Text(text) | Event::Code(text) => read += &text,
            Event::Start(
                Tag::Paragraph
                | Tag::Emphasis
                | Tag::Strong
                | Tag::Strikethrough
                | Tag::Link { .. }
                | Tag::Image { .. },
            )
            | Event::End(_)
            | Event::InlineHtml(_)
            | Event::SoftBreak
            | Event::HardBreak => {}
            _ => return false,
        }
    }
    let is_ink = |c: &char| !c.is_whitespace();
    read.chars().filter(is_ink).eq(words.chars().filter(is_ink))
}

fn spell_line(runs: &[Run], caution: Caution) -> String {
    let mut line = String::new();
    for group in runs.chunk_by(|left, right| left.style.link == right.style.link) {
        let label: String = group.iter().map(|run| spell_run(run, caution)).collect();
        match &group[0].style.link {
            Some(target) => {
                // An exclamation mark would make the link a picture.
                if line.ends_with('!') {
                    line.insert(line.len() - 1, '\\');
                }
                line += &link(&label, target);
            }
            None => line += &label,
        }
    }
    // Markdown drops an indent, or takes it for code.
    let words = line.trim_start_matches([' ', '\t']);
    let indent = line[..line.len() - words.len()].replace('\t', "    ").replace(' ', "&nbsp;");
    if words.trim().is_empty() { String::new() } else { indent + words.trim_end() }
}

fn spell_run(run: &Run, caution: Caution) -> String {
    if let Some(source) = &run.image {
        return image(source);
    }
    let Run { text, style, .. } = run;
    let words = text.trim();
    if words.is_empty() {
        return text.clone();
    }
    let mut markdown = match caution {
        _ if style.code => code_span(words),
        Caution::None => words.to_owned(),
        Caution::Backslashes | Caution::HtmlTags => escape(words),
    };
    let marks = [(style.italic, "*", "i"), (style.bold, "**", "b"), (style.strike, "~~", "s")];
    for (is_set, marker, tag) in marks {
        if is_set && caution == Caution::HtmlTags {
            markdown = format!("<{tag}>{markdown}</{tag}>");
        } else if is_set {
            markdown = format!("{marker}{markdown}{marker}");
        }
    }
    if style.underline {
        markdown = format!("<u>{markdown}</u>");
    }
    // A marker counts only if it touches its words.
    let before = &text[..text.len() - text.trim_start().len()];
    format!("{before}{markdown}{}", &text[text.trim_end().len()..])
}

fn code_span(code: &str) -> String {
    let ticks = backticks_around(code, 1);
    let space = if code.contains('`') { " " } else { "" };
    format!("{ticks}{space}{code}{space}{ticks}")
}

fn escape(words: &str) -> String {
    let digits = words.bytes().take_while(u8::is_ascii_digit).count();
    let mut out = String::with_capacity(words.len());
    for (at, c) in words.char_indices() {
        let starts_block =
            (at == 0 && "-+=:".contains(c)) || (at == digits && digits > 0 && ".)".contains(c));
        let starts_property = c == ':' && out.ends_with(':');
        match c {
            '<' => out.push_str("&lt;"),
            _ if starts_block || starts_property || "\\`*_[]>#|~&$".contains(c) => {
                out.extend(['\\', c]);
            }
            _ => out.push(c),
        }
    }
    out
}

/// `label` is Markdown already.
pub fn link(label: &str, target: &str) -> String {
    format!("[{label}]({})", destination(target))
}

pub fn image(source: &str) -> String {
    if runs_code(source) && !source.starts_with("data:image/") {
        return write_plain(source);
    }
    format!("![]({})", destination(source))
}

fn destination(target: &str) -> String {
    let url = as_url(target);
    let mut out = String::with_capacity(url.len());
    for (at, c) in url.char_indices() {
        match c {
            '(' | ')' => out.extend(['\\', c]),
            '&' if entity_at(&url[at..]).is_some() => out.push_str("&amp;"),
            _ if c.is_control() || " <>\\`".contains(c) => {
                out.extend(c.to_string().bytes().map(percent_encoding::percent_encode_byte));
            }
            _ => out.push(c),
        }
    }
    out
}
