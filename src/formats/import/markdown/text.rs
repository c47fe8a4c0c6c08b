//! A node's text and note from Markdown, each in the simplest form that holds it.
//!
//! Bare words are plain text. Emphasis and links in a node's text become HTML, which every
//! Freeplane shows. Anything else, such as a footnote or a formula, stays Markdown.

use super::blocks::{SourceBlock, SourceBlockKind};
use crate::formats::import::nodes::{add_tags, set_tick};
use crate::formats::notation::EMPTY_TEXT;
use crate::formats::notation::markdown::{
    EXTENSIONS, LINK_SIGN, TASK, split_last_tag, tags_within, task_is_over,
};
use crate::formats::notation::text_lines::split_tick;
use crate::outline::{Attribute, Content, Prose};
use crate::text::rich::{Body, Notation, shield_formulas};
use crate::xml::Spelling;
use pulldown_cmark::{Event, LinkType, Parser, Tag, TagEnd};

/// `block` is the first of a list item, or a heading or a block that makes a node by itself.
pub fn read_text(block: &SourceBlock, content: &mut Content) {
    let heading_level = match block.kind {
        SourceBlockKind::Paragraph => None,
        SourceBlockKind::Heading(level) => Some(level),
        SourceBlockKind::Verbatim | SourceBlockKind::Rule | SourceBlockKind::Other => {
            content.text = markdown(block.source.clone(), Prose::Text, content);
            return;
        }
    };
    let words = take_task(&block.source, content);
    let words = take_endings(words, content);
    let words = as_paragraph(words);
    if heading_level.is_none()
        && let Some(text) = plain_words(&words).or_else(|| take_whole_link(&words, content))
    {
        content.text = Body::Plain(if text == EMPTY_TEXT { String::new() } else { text });
    } else {
        let element = heading_level.map_or("p".to_owned(), |level| format!("h{level}"));
        content.text = match simple_html(&words) {
            Some(html) => Body::from_html(&format!("<{element}>{html}</{element}>")),
            None => markdown(
                SourceBlock { kind: block.kind, source: words.clone() }.to_markdown(),
                Prose::Text,
                content,
            ),
        };
        if content.link.is_none() {
            content.link = first_link(content);
        }
    }
    // In code, `#include` is no tag.
    if !words.contains('`') {
        add_tags(content, tags_within(&words));
    }
}

/// The first link in the node's text that has words for its label, and leads out of the file.
fn first_link(content: &Content) -> Option<String> {
    let links = content.text.links(content.look.notation(Prose::Text));
    let first = links.into_iter().find(|link| {
        let has_words = !link.label.is_empty() && !link.label.starts_with("[image: ");
        has_words && !link.target.starts_with('#')
    });
    first.map(|link| link.target)
}

pub fn read_note(blocks: &[SourceBlock], content: &mut Content) {
    if blocks.is_empty() {
        return;
    }
    let note = match blocks.iter().map(plain_paragraph).collect::<Option<Vec<_>>>() {
        Some(paragraphs) => Body::Plain(paragraphs.join("\n\n")),
        None => {
            let source =
                blocks.iter().map(SourceBlock::to_markdown).collect::<Vec<_>>().join("\n\n");
            markdown(source, Prose::Note, content)
        }
    };
    content.note = Some(note);
}

/// The words of a block that plain text shows as Markdown would.
fn plain_paragraph(block: &SourceBlock) -> Option<String> {
    let source = &block.source;
    // Markdown joins a line to the next unless it ends in two spaces, and plain text never does.
    let has_soft_break = source.lines().rev().skip(1).any(|line| !line.ends_with("  "));
    let has_tag_or_page_link = tags_within(source).next().is_some() || source.contains("[[");
    if block.kind != SourceBlockKind::Paragraph || has_soft_break || has_tag_or_page_link {
        return None;
    }
    plain_words(source)
}

fn markdown(source: String, prose: Prose, content: &mut Content) -> Body {
    content.look.notations[prose as usize] = Some(Notation::Markdown);
    Body::Plain(source)
}

/// The words after a tick box or a task word.
fn take_task<'a>(source: &'a str, content: &mut Content) -> &'a str {
    if let Some((word, rest)) = source.split_once([' ', '\u{A0}'])
        && let Some(is_over) = task_is_over(word)
    {
        set_tick(content, Some(is_over));
        content.attributes.insert(0, Attribute::new(TASK, word));
        return rest.trim_start();
    }
    let (tick, rest) = split_tick(source);
    set_tick(content, tick);
    rest
}

/// The words before the link, picture, tags and anchor that an export puts after them.
fn take_endings<'a>(mut words: &'a str, content: &mut Content) -> &'a str {
    if let Some((before, id)) =
        words.strip_suffix("\"></a>").and_then(|rest| rest.rsplit_once("<a id=\""))
    {
        content.brief.id = Some(crate::xml::unescape(id).into_owned());
        words = before.trim_end();
    }
    let mut tags = Vec::new();
    while let Some((before, tag)) = split_last_tag(words) {
        tags.push(tag);
        words = before;
    }
    add_tags(content, tags.into_iter().rev());
    if let Some((before, image)) = words.rfind("![").map(|start| words.split_at(start))
        && let Some(InlineTarget { label, address }) = sole_target(image)
        && (label.is_empty() || before.is_empty())
        && (before.is_empty() || before.ends_with(' '))
        // A node's image is a path, in which a fragment would be part of the name.
        && !address.contains('#')
    {
        content.image = Some(address);
        words = if before.is_empty() {
            &image[2..image.rfind("](").unwrap_or(2)]
        } else {
            before.trim_end()
        };
    }
    if let Some((before, link)) =
        words.rfind(&format!("[{LINK_SIGN}](")).map(|start| words.split_at(start))
        && let Some(InlineTarget { address, .. }) = sole_target(link)
    {
        content.link = Some(address);
        words = before.trim_end();
    }
    words
}

/// Words such as "1. Plan" come from a heading. On their own they would start a list.
fn as_paragraph(words: &str) -> String {
    let shielded = shield_formulas(words);
    let first = Parser::new_ext(&shielded, EXTENSIONS).next();
    let is_sound = matches!(first, Some(Event::Start(Tag::Paragraph | Tag::HtmlBlock)));
    match words.find(|c: char| c.is_ascii_punctuation()) {
        Some(at) if !is_sound => format!("{}\\{}", &words[..at], &words[at..]),
        _ => words.to_owned(),
    }
}

/// The events of a paragraph, with every kind of line break as one.
fn inline_events(source: &str) -> impl Iterator<Item = Event<'_>> {
    Parser::new_ext(source, EXTENSIONS).filter_map(|event| match event {
        Event::Start(Tag::Paragraph) | Event::End(TagEnd::Paragraph) => None,
        Event::InlineHtml(tag) if ["<br>", "<br/>", "<br />"].contains(&&*tag) => {
            Some(Event::HardBreak)
        }
        Event::SoftBreak => Some(Event::HardBreak),
        other => Some(other),
    })
}

fn words_of<'a>(events: impl Iterator<Item = Event<'a>>) -> Option<String> {
    let mut words = String::new();
    for event in events {
        match event {
            // An export spells an indent with these.
            Event::Text(text) if &*text == "\u{A0}" => words.push(' '),
            Event::Text(text) => words += &text,
            Event::HardBreak => words.push('\n'),
            _ => return None,
        }
    }
    Some(words)
}

/// What the source says, if it has no markup but escapes and line breaks.
pub fn plain_words(source: &str) -> Option<String> {
    // A footnote's mark is plain text to the parser, as its definition is in another block.
    if source.contains("[^") && !source.contains("\\[^") {
        return None;
    }
    words_of(inline_events(&as_paragraph(source)))
}

/// A link or a picture.
struct InlineTarget {
    label: String,
    address: String,
}

/// The link or picture that is all of `source`, if it has a plain label and no title.
fn sole_target(source: &str) -> Option<InlineTarget> {
    let mut events: Vec<_> = inline_events(source).collect();
    let Some(Event::End(TagEnd::Link | TagEnd::Image)) = events.pop() else { return None };
    let mut events = events.into_iter();
    let Some(Event::Start(tag)) = events.next() else { return None };
    Some(InlineTarget { address: address(&tag)?, label: words_of(events)? })
}

/// `None` also for one with a title, which only Markdown keeps.
fn address(tag: &Tag) -> Option<String> {
    match tag {
        Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
            Some(format!("mailto:{dest_url}"))
        }
        Tag::Link { dest_url, title, .. } | Tag::Image { dest_url, title, .. } => {
            (title.is_empty() && !dest_url.is_empty()).then(|| dest_url.to_string())
        }
        _ => None,
    }
}

/// A text that is one link is its label, and the node has the link.
fn take_whole_link(words: &str, content: &mut Content) -> Option<String> {
    if content.link.is_some() || words.starts_with('!') {
        return None;
    }
    let InlineTarget { label, address } = sole_target(words)?;
    content.link = Some(address);
    Some(label)
}

/// `None` if the source has more than emphasis, code and links.
fn simple_html(source: &str) -> Option<String> {
    if source.contains("[^") || source.contains("[[") || has_star_within_a_word(source) {
        return None;
    }
    let spelling = Spelling::default();
    let mut html = String::new();
    for event in inline_events(source) {
        html += &match event {
            Event::Text(text) => spelling.text(&text),
            Event::Code(code) => format!("<code>{}</code>", spelling.text(&code)),
            Event::HardBreak => "<br/>".to_owned(),
            Event::Start(tag @ Tag::Link { .. }) => {
                format!("<a href=\"{}\">", spelling.attribute(&address(&tag)?))
            }
            Event::Start(tag) => format!("<{}>", element(tag.to_end())?),
            Event::End(end) => format!("</{}>", element(end)?),
            _ => return None,
        };
    }
    Some(html)
}

fn element(end: TagEnd) -> Option<&'static str> {
    match end {
        TagEnd::Strong => Some("b"),
        TagEnd::Emphasis => Some("i"),
        TagEnd::Strikethrough => Some("s"),
        TagEnd::Link => Some("a"),
        _ => None,
    }
}

/// In `2*w*h` the stars may not be meant as emphasis, so they must not be dropped.
fn has_star_within_a_word(source: &str) -> bool {
    let is_star_between_words = |bytes: &[u8]| {
        bytes[0].is_ascii_alphanumeric() && bytes[1] == b'*' && bytes[2].is_ascii_alphanumeric()
    };
    source.as_bytes().windows(3).any(is_star_between_words)
}
