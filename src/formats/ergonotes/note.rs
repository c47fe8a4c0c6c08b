//! A node's note. It is the `text` attribute if there is one. Otherwise it is the text and CDATA
//! inside the element, which child nodes may cut into several *sections*.
//!
//! CDATA is taken as it is. Text is trimmed, and loses the indentation that its lines share:
//!
//! ```text
//! <node name="A">
//!     first line          first line
//!       deeper              deeper
//! </node>
//! ```

use crate::text::unix_lines;
use crate::xml::{Element, Kind, Patch, SLOT, Tag, Tokens, is_space, unescape, unescape_text};
use std::ops::Range;

pub fn read(markup: &str) -> String {
    Tag::first(markup).string("text").unwrap_or_else(|| read_sections(markup))
}

pub fn read_sections(markup: &str) -> String {
    let mut parts: Vec<_> = sections(markup).iter().map(|section| section.read(markup)).collect();
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

struct NoteSection {
    /// Without the white space around it.
    span: Range<usize>,
    /// What all its lines start with.
    indentation: String,
}

impl NoteSection {
    /// `None` if there is only white space in `stretch`.
    fn within(markup: &str, stretch: Range<usize>) -> Option<Self> {
        let text = markup[stretch.clone()].trim_end_matches(is_space);
        let words = text.trim_start_matches(is_space);
        let (before, _) = text.split_at(text.len() - words.len());
        let first_margin = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let indentation = later_margins(words).fold(first_margin, common_start).to_owned();
        let span = stretch.start + before.len()..stretch.start + text.len();
        (!span.is_empty()).then_some(Self { span, indentation })
    }

    fn read(&self, markup: &str) -> String {
        let source = &markup[self.span.clone()];
        let mut out = String::new();
        for token in Tokens::new(source) {
            if token.kind != Kind::Text {
                out.extend(unescape_text(source, &token));
                continue;
            }
            for (index, line) in unix_lines(&source[token.span]).split('\n').enumerate() {
                if index > 0 {
                    out.push('\n');
                }
                // Only a blank line can have less than the indentation.
                let margin = if index > 0 { common_start(line, &self.indentation) } else { "" };
                out += &unescape(&line[margin.len()..]);
            }
        }
        out
    }

    /// How a note is spelled here: as CDATA if this is CDATA and that can hold it, or else as text
    /// with this indentation. `None` if that would be trimmed.
    fn spell(&self, node: &Patch, note: &str) -> Option<String> {
        let line_break = node.spelling.line_break();
        let was_cdata = node.text()[self.span.clone()].starts_with("<![CDATA[");
        let fits_cdata =
            !note.contains("]]>") && note.chars().all(|c| c != '\r' && node.spelling.holds_raw(c));
        if was_cdata && fits_cdata {
            return Some(format!("<![CDATA[{}]]>", note.replace('\n', line_break)));
        }
        if note.trim_matches(is_space) != note {
            return None;
        }
        let mut markup = String::new();
        for (index, line) in note.split('\n').enumerate() {
            if index > 0 {
                markup.extend([line_break, if line.is_empty() { "" } else { &self.indentation }]);
            }
            markup += &node.spelling.text(line);
        }
        Some(markup)
    }
}

/// The white space before each line after the first, except blank lines and those inside CDATA.
fn later_margins(section: &str) -> impl Iterator<Item = &str> {
    let texts = Tokens::new(section).filter(|token| token.kind == Kind::Text);
    let line_starts = texts.flat_map(move |text| {
        let breaks = section[text.span.clone()].match_indices(['\n', '\r']);
        breaks.map(move |(at, _)| &section[text.span.start + at + 1..])
    });
    line_starts.filter_map(|line| {
        let words = line.trim_start_matches([' ', '\t']);
        (!words.starts_with(['\n', '\r'])).then(|| &line[..line.len() - words.len()])
    })
}

/// `margin` is ASCII, so the result ends between two characters.
fn common_start<'a>(text: &'a str, margin: &str) -> &'a str {
    &text[..text.bytes().zip(margin.bytes()).take_while(|(a, b)| a == b).count()]
}

/// The sections that hold anything.
fn sections(markup: &str) -> Vec<NoteSection> {
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for (token, _) in Element::root(markup).contents() {
        if !matches!(token.kind, Kind::Text | Kind::CData) {
            continue;
        }
        let mut start = token.span.start;
        for part in markup[token.span].split(SLOT) {
            let end = start + part.len();
            match stretches.last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => stretches.push(start..end),
            }
            start = end + SLOT.len_utf8();
        }
    }
    stretches.into_iter().filter_map(|stretch| NoteSection::within(markup, stretch)).collect()
}

pub fn write(node: &mut Patch, note: &str) {
    if read(node.text()) != note {
        rewrite(node, note);
    }
}

/// The note goes where it was, as one section. White space at its edges is kept only by CDATA and
/// by `text`.
pub fn rewrite(node: &mut Patch, note: &str) {
    let sections = sections(node.text());
    if sections.is_empty() || node.tag().attribute("text").is_some() {
        // An empty attribute stays while it hides sections that would become the note.
        let is_needed = !note.is_empty() || !sections.is_empty();
        node.set_or_unset("text", is_needed.then_some(note));
        return;
    }
    let markup = if note.is_empty() { None } else { sections[0].spell(node, note) };
    for (index, section) in sections.iter().enumerate().rev() {
        match &markup {
            Some(markup) if index == 0 => node.replace(section.span.clone(), markup),
            _ => {
                let start = node.text()[..section.span.start].trim_end_matches(is_space).len();
                node.replace(start..section.span.end, "");
            }
        }
    }
    if markup.is_none() && !note.is_empty() {
        node.set("text", note);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;
    use crate::xml::Spelling;
    use proptest::prelude::*;

    struct Case {
        about: &'static str,
        /// What is inside the node. `•` stands for child nodes.
        inner: &'static str,
        note: &'static str,
    }

    const CASES: &[Case] = &[
        Case {
            about: "CDATA is taken as it is",
            inner: "\n  <![CDATA[    one\n    two\n]]>\n",
            note: "    one\n    two\n",
        },
        Case {
            about: "text loses the indentation that its lines share",
            inner: "\n      first line\n      second line\n\n        deeper\n    ",
            note: "first line\nsecond line\n\n  deeper",
        },
        Case {
            about: "so does text with tabs and Windows line ends",
            inner: "\r\n\t\ta\r\n\t\r\n\t\t\tb\r\n\t",
            note: "a\n\n\tb",
        },
        Case { about: "a first line at the tag shares none", inner: "a\n  b", note: "a\n  b" },
        Case { about: "a reference is no indentation", inner: "\n a\n &#32;b", note: "a\n b" },
        Case {
            about: "each section has its own indentation",
            inner: "\n  b one\n  b two•\n    b tail\n    b end\n",
            note: "b one\nb two\nb tail\nb end",
        },
        Case {
            about: "lines inside CDATA do not count for the text around it",
            inner: "\n  a <![CDATA[<b>\nc]]>\n  d\n",
            note: "a <b>\nc\nd",
        },
    ];

    fn node_with(inner: &str) -> String {
        format!("<node>{}</node>", inner.replace('•', &SLOT.to_string()))
    }

    #[test]
    fn a_note_reads_without_the_layout_of_the_file() {
        for case in CASES {
            assert_eq!(read(&node_with(case.inner)), case.note, "{}", case.about);
        }
    }

    #[test]
    fn an_edited_note_keeps_the_layout_of_the_file() {
        let spelling = Spelling::default();
        let mut node = Patch::new(node_with(CASES[1].inner), &spelling, "\n");
        write(&mut node, &CASES[1].note.replace("second", "next"));
        assert_eq!(node.finish(), node_with(&CASES[1].inner.replace("second", "next")));
    }

    #[test]
    fn any_note_reads_back_as_it_was_written() {
        check(256, (0..CASES.len(), "[a<&\\] \t\n\r]{0,10}"), |(case, note)| {
            let spelling = Spelling::default();
            let mut node = Patch::new(node_with(CASES[case].inner), &spelling, "\n");
            write(&mut node, &note);
            prop_assert_eq!(read(node.text()), note, "{}", node.text());
            Ok(())
        });
    }
}
