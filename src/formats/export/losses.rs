//! The one place that counts what an export does not carry.
//!
//! An export lists what it carries, and all else is counted here. So a new [`Field`] is reported as
//! left out of each export until that export says otherwise. IDs, times, folds and sides are not
//! counted: they are not what a user wrote, and every map has them.

use super::links::hidden_addresses;
use super::selection::Selection;
use crate::outline::{Content, Document, Field, FieldValue, Look, NodeId, Property, Prose, Report};
use crate::text;
use crate::text::rich::{Body, LineKind, Notation, Run, RunLine};
use crate::xml::{Kind, Tag, Token, Tokens};

/// Properties that say how a text is read or where a node is put. An alias is among the facts.
const NO_STYLE: [Property; 6] = [
    Property::Format,
    Property::Alias,
    Property::ImageSize,
    Property::HorizontalGap,
    Property::VerticalGap,
    Property::VerticalShift,
];

/// Elements that run or play something. No export keeps them as HTML.
const EMBEDDED_ELEMENTS: [&str; 7] =
    ["audio", "embed", "iframe", "object", "script", "svg", "video"];

/// What an export does with a node. Whatever it does not list is lost.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub fields: &'static [Field],
    pub extras: &'static [Extra],
    /// Fields that it keeps only as words in the node's note.
    pub fields_in_notes: &'static [Field],
}

/// What a node can have besides its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    /// Bold, italics and the like, within a text.
    Emphasis,
    /// Lists, tables and headings within a text.
    Blocks,
    /// The first number of a list within a text, if that is not 1.
    ListStart,
    /// Colours and fonts within a text.
    TextStyle,
    InlineLinks,
    InlineImages,
    /// The `alt` and `title` of links and pictures within a text.
    Descriptions,
    /// A script, frame, video or the like within a text.
    EmbeddedObjects,
    /// The node's own font, colours, cloud or named style.
    NodeStyle,
    Numbering,
    /// An alias, a script or the like.
    Facts,
    Summary,
    Clone,
    ControlCharacters,
}

impl Extra {
    const ALL: [Self; 14] = [
        Self::Emphasis,
        Self::Blocks,
        Self::ListStart,
        Self::TextStyle,
        Self::InlineLinks,
        Self::InlineImages,
        Self::Descriptions,
        Self::EmbeddedObjects,
        Self::NodeStyle,
        Self::Numbering,
        Self::Facts,
        Self::Summary,
        Self::Clone,
        Self::ControlCharacters,
    ];

    /// `texts` are the node's HTML texts. Markdown and LaTeX are written as source, and lose nothing.
    fn count(self, content: &Content, texts: &[Vec<RunLine>]) -> usize {
        let texts_with =
            |has: fn(&RunLine) -> bool| texts.iter().filter(|lines| lines.iter().any(has)).count();
        match self {
            Self::Emphasis => texts_with(|line| line.runs().any(has_emphasis)),
            Self::Blocks => texts_with(|line| line.kind != LineKind::Paragraph || line.is_quoted),
            Self::ListStart => html_tags(content).filter(has_own_start).count(),
            Self::TextStyle => texts_with(|line| line.runs().any(has_text_style)),
            Self::InlineLinks => texts.iter().map(|lines| hidden_addresses(lines).len()).sum(),
            Self::InlineImages => {
                let runs = texts.iter().flatten().flat_map(RunLine::runs);
                runs.filter(|run| run.image.is_some()).count()
            }
            Self::Descriptions => html_tags(content).map(|tag| description_count(&tag)).sum(),
            Self::EmbeddedObjects => html_tags(content).filter(is_embedded_object).count(),
            Self::NodeStyle => {
                let look = Look { numbered: None, notations: [None; 3], ..content.look };
                let has_properties =
                    content.properties.keys().any(|property| !NO_STYLE.contains(property));
                usize::from(look != Look::default() || content.style.is_some() || has_properties)
            }
            Self::Numbering => usize::from(content.look.numbered == Some(true)),
            Self::Facts => content.facts.len(),
            Self::Summary => usize::from(content.is_summary),
            Self::Clone => usize::from(content.brief.clone_of.is_some()),
            Self::ControlCharacters => {
                let items = Field::ALL.iter().flat_map(|field| field.value(content).items());
                items.map(|item| item.matches(is_control).count()).sum()
            }
        }
    }

    fn report(self, count: usize, report: &mut Report) {
        let (noun, outcome) = match self {
            Self::Emphasis => ("formatted text", Report::MADE_PLAIN),
            Self::Blocks => ("text layout", Report::MADE_PLAIN),
            Self::ListStart => ("list", "renumbered"),
            Self::TextStyle => ("text style", Report::LEFT_OUT),
            Self::InlineLinks => (Field::Link.item_name(), Report::LEFT_OUT),
            Self::InlineImages => (Field::Image.item_name(), Report::LEFT_OUT),
            Self::Descriptions => ("link or image description", Report::LEFT_OUT),
            Self::EmbeddedObjects => ("script or embedded object", Report::LEFT_OUT),
            Self::NodeStyle => ("node style", Report::LEFT_OUT),
            Self::Numbering => ("automatic number", Report::LEFT_OUT),
            Self::Facts => ("other field", Report::LEFT_OUT),
            Self::Summary => ("summary node", Report::MADE_PLAIN),
            Self::Clone => ("clone", Report::MADE_PLAIN),
            Self::ControlCharacters => ("control character", "replaced by marks"),
        };
        report.add(outcome, noun, count);
    }
}

pub fn count_losses(selection: &Selection, capacity: &Capacity, report: &mut Report) {
    let document = selection.document;
    for (node, _) in selection.stored() {
        let content = document.content(node);
        for &field in Field::ALL.iter().filter(|field| !capacity.fields.contains(field)) {
            let is_in_notes = capacity.fields_in_notes.contains(&field);
            let outcome = if is_in_notes { Report::INTO_NOTES } else { Report::LEFT_OUT };
            report.add(outcome, field.counted_name(), item_count(field.value(&content)));
        }
        let texts = html_texts(document, node, &content);
        for extra in Extra::ALL.iter().filter(|extra| !capacity.extras.contains(extra)) {
            extra.report(extra.count(&content, &texts), report);
        }
        report.add(Report::LEFT_OUT, "locked subtree", usize::from(document.is_locked(node)));
    }
    if selection.is_whole_document() {
        report.add(Report::LEFT_OUT, "bookmark", document.info().bookmarks.len());
        document.count_unread(report);
    }
}

/// For an export that renders Markdown, and so drops some of the raw HTML that the others pass on.
pub fn count_unrendered_html(html: &str, report: &mut Report) {
    let comments = Tokens::new(html).filter(|token| token.kind == Kind::Aside);
    report.add(Report::LEFT_OUT, "HTML comment", comments.count());
    let style_sheets = start_tags(html).filter(|tag| tag.is("style"));
    report.add(Report::LEFT_OUT, "style sheet", style_sheets.count());
    Extra::EmbeddedObjects.report(start_tags(html).filter(is_embedded_object).count(), report);
}

fn item_count(value: FieldValue) -> usize {
    match value {
        FieldValue::Prose(body) => body.iter().filter(|body| !body.source().is_empty()).count(),
        FieldValue::Line(line) => usize::from(line.is_some()),
        FieldValue::Names(names) => names.len(),
        FieldValue::Attributes(rows) => rows.len(),
        FieldValue::Connectors(connectors) => connectors.len(),
        FieldValue::Time(time) => usize::from(time.is_some()),
    }
}

fn html_texts(document: &Document, node: NodeId, content: &Content) -> Vec<Vec<RunLine>> {
    let mut texts = Vec::new();
    for prose in Prose::ALL {
        if let Some(body @ Body::Html(_)) = content.prose(prose)
            && document.look(node, content).notation(prose) != Notation::Markdown
        {
            texts.push(body.run_lines(Notation::Ordinary));
        }
    }
    texts
}

/// The start tags of all the node's HTML texts.
fn html_tags(content: &Content) -> impl Iterator<Item = Tag<'_>> {
    let sources = Prose::ALL.into_iter().filter_map(|prose| match content.prose(prose)? {
        Body::Html(html) => Some(html.as_str()),
        Body::Plain(_) => None,
    });
    sources.flat_map(start_tags)
}

fn start_tags(html: &str) -> impl Iterator<Item = Tag<'_>> {
    Tokens::new(html).filter(Token::opens).map(|token| Tag::new(html, &token))
}

fn description_count(tag: &Tag) -> usize {
    let descriptions = [tag.get("alt"), tag.get("title")].into_iter().flatten();
    descriptions.filter(|text| !text.trim().is_empty()).count()
}

fn is_embedded_object(tag: &Tag) -> bool {
    EMBEDDED_ELEMENTS.iter().any(|name| tag.is(name))
}

fn has_own_start(tag: &Tag) -> bool {
    tag.is("ol") && tag.get("start").is_some_and(|start| start.trim() != "1")
}

fn has_emphasis(run: &Run) -> bool {
    let style = &run.style;
    style.bold || style.italic || style.underline || style.strike || style.code
}

fn has_text_style(run: &Run) -> bool {
    run.style.unmarked || run.style.colour.is_some() || run.style.background.is_some()
}

fn is_control(c: char) -> bool {
    text::is_harmful(c) && !matches!(c, '\n' | '\r' | '\t')
}
