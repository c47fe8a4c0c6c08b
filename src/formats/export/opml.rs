//! OPML 2.0, with Workflowy's attributes for notes and ticks, and its inline HTML for formatting.

use super::escape::escape;
use super::exporter::Export;
use super::links::runs_code;
use super::losses::{Capacity, Extra};
use super::selection::{Selection, ShownNode, other_icons};
use crate::formats::notation::opml::{self as names, is_html};
use crate::formats::notation::{join_names, write_time};
use crate::outline::{Attribute, Content, Field, NodeId, Report};
use crate::text::rich::{Body, LineKind, Notation, Run, RunLine};
use std::io::{self, Write};

impl Export {
    pub const OPML: Self = Self {
        key: "opml",
        about: "for other outliners",
        options: &[],
        capacity: Capacity {
            fields: &[
                Field::Text,
                Field::Note,
                Field::Attributes,
                Field::Icons,
                Field::Link,
                Field::Tags,
                Field::Image,
                Field::Equation,
                Field::Reminder,
            ],
            extras: &[Extra::Emphasis, Extra::InlineLinks, Extra::InlineImages],
            fields_in_notes: &[Field::Details, Field::Connectors],
        },
        writer: write,
    };
}

fn write(selection: &Selection, out: &mut dyn Write, report: &mut Report) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opml version=\"2.0\">")?;
    let mut nodes = selection.unguarded().peekable();
    let mut head = nodes.peek_mut().map(|root| take_head(&mut root.content)).unwrap_or_default();
    if !head.iter().any(|field| field.name == "title") {
        head.insert(0, Attribute::new("title", selection.title()));
    }
    head.extend(expansion_state(selection).map(|lines| Attribute::new("expansionState", lines)));
    let field =
        |Attribute { name, value, .. }: &Attribute| format!("<{name}>{}</{name}>", escape(value));
    writeln!(out, "<head>{}</head>\n<body>", head.iter().map(field).collect::<String>())?;
    while let Some(shown) = nodes.next() {
        let depth = shown.depth;
        let next_depth = nodes.peek().map_or(0, |next| next.depth);
        write!(out, "{}<outline", "  ".repeat(depth))?;
        for Attribute { name, value, .. } in
            OutlineElement::of(selection, &shown, report).attributes
        {
            write!(out, " {name}=\"{}\"", escape(&value))?;
        }
        writeln!(out, "{}", if next_depth > depth { ">" } else { "/>" })?;
        for level in (next_depth..depth).rev() {
            writeln!(out, "{}</outline>", "  ".repeat(level))?;
        }
    }
    writeln!(out, "</body>\n</opml>")
}

/// Takes from the root the attributes that came from the head of an imported file.
fn take_head(root: &mut Content) -> Vec<Attribute> {
    let mut head = Vec::new();
    root.attributes.retain(|row| {
        let name = row.name.strip_prefix(names::HEAD_PREFIX).filter(|name| is_xml_name(name));
        head.extend(name.map(|name| Attribute::new(name, &row.value)));
        name.is_none()
    });
    head
}

fn is_folded(selection: &Selection, node: NodeId) -> bool {
    selection.document.has_children(node) && selection.document.stored_fold(node)
}

/// The numbers of the expanded lines among those in view. `None` if nothing is folded.
fn expansion_state(selection: &Selection) -> Option<String> {
    if !selection.stored().any(|(node, _)| is_folded(selection, node)) {
        return None;
    }
    let mut expanded = Vec::new();
    let mut fold_depth = None;
    let mut line = 0;
    for ShownNode { node, depth, .. } in selection.shown() {
        if fold_depth.is_some_and(|fold_depth| depth > fold_depth) {
            continue;
        }
        line += 1;
        fold_depth = is_folded(selection, node).then_some(depth);
        if fold_depth.is_none() && selection.document.has_children(node) {
            expanded.push(line.to_string());
        }
    }
    Some(expanded.join(","))
}

/// One `outline` element.
#[derive(Default)]
struct OutlineElement {
    attributes: Vec<Attribute>,
    /// The paragraphs of its note.
    note: Vec<Body>,
}

impl OutlineElement {
    fn of(selection: &Selection, shown: &ShownNode, report: &mut Report) -> Self {
        let ShownNode { node, content, .. } = shown;
        let note = content.details.iter().chain(&content.note).cloned().collect();
        let mut outline = Self { attributes: Vec::new(), note };
        outline.set("text", attribute_text(std::slice::from_ref(&content.text)));
        outline.add_rows(content, report);
        // Some feed readers know a feed only by its title.
        if outline.has("xmlUrl") && !outline.has("title") {
            outline.set("title", content.text.plain());
        }
        if let Some(link) = &content.link {
            outline.add_link(selection, link, report);
        }
        for connector in &content.connectors {
            outline.note.push(Body::Plain(selection.describe(connector)));
        }
        outline.set_unless_empty(names::TAGS, join_names(&content.tags, ","));
        outline.set_unless_empty(names::NOTE, attribute_text(&outline.note));
        if let Some(is_ticked) = content.tick() {
            outline.set(names::TICK, is_ticked.to_string());
        }
        if is_folded(selection, *node) {
            outline.set(names::FOLD, "true");
        }
        outline.set_unless_empty(names::ICONS, join_names(&other_icons(content), ","));
        outline.set_unless_empty(names::IMAGE, content.image.clone().unwrap_or_default());
        outline.set_unless_empty(names::EQUATION, content.equation.clone().unwrap_or_default());
        outline.set_unless_empty(
            names::REMINDER,
            content.reminder.map(write_time).unwrap_or_default(),
        );
        outline
    }

    fn has(&self, name: &str) -> bool {
        self.attributes.iter().any(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    fn set(&mut self, name: &str, value: impl Into<String>) {
        self.attributes.push(Attribute::new(name, value));
    }

    fn set_unless_empty(&mut self, name: &str, value: String) {
        if !value.is_empty() {
            self.set(name, value);
        }
    }

    /// A row whose name XML does not allow, or that is taken, goes into the note.
    fn add_rows(&mut self, content: &Content, report: &mut Report) {
        for row in &content.attributes {
            let is_ours = names::OWN_NAMES.iter().any(|own| own.eq_ignore_ascii_case(&row.name));
            if is_xml_name(&row.name) && !is_ours && !self.has(&row.name) {
                self.set(&row.name, &row.value);
            } else {
                report.add(Report::INTO_NOTES, Field::Attributes.item_name(), 1);
                self.note.push(Body::Plain(format!("{}: {}", row.name, row.value)));
            }
        }
    }

    fn add_link(&mut self, selection: &Selection, link: &str, report: &mut Report) {
        // A feed's link is one of its attributes already.
        let is_stated = self
            .attributes
            .iter()
            .any(|attribute| attribute.value == link && names::is_link(&attribute.name));
        if is_stated {
            return;
        }
        // An outline has no ID, so a link to a node can only name it.
        let target = link.strip_prefix('#').and_then(|id| selection.document.find_id(id));
        if target.is_some() || runs_code(link) || self.has("url") {
            let words = target.map_or(link.to_owned(), |target| selection.document.title(target));
            report.add(Report::INTO_NOTES, Field::Link.item_name(), 1);
            self.note.push(Body::Plain(format!("link: {words}")));
            return;
        }
        if !self.has("type") {
            self.set("type", "link");
        }
        self.set("url", link);
    }
}

fn is_xml_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && !name.eq_ignore_ascii_case("xmlns")
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
}

/// Plain text, unless a paragraph is formatted or a reader would take the words for HTML.
fn attribute_text(paragraphs: &[Body]) -> String {
    let plain = paragraphs.iter().map(Body::plain).collect::<Vec<_>>().join("\n\n");
    if !paragraphs.iter().any(Body::is_formatted) && !is_html(&plain) {
        return plain;
    }
    let html = paragraphs.iter().map(inline_html).collect::<Vec<_>>().join("\n\n");
    if is_html(&html) { html } else { plain }
}

fn inline_html(body: &Body) -> String {
    body.run_lines(Notation::Ordinary).iter().map(line_html).collect::<Vec<_>>().join("\n")
}

fn line_html(line: &RunLine) -> String {
    let indent = "  ".repeat(line.level.saturating_sub(1));
    let bullet = match line.kind {
        LineKind::ListItem { number: Some(number) } => format!("{indent}{number}. "),
        LineKind::ListItem { number: None } => format!("{indent}- "),
        _ => String::new(),
    };
    let cells = line.cells.iter().map(|cell| cell.iter().map(run_html).collect::<String>());
    bullet + &cells.collect::<Vec<_>>().join(" | ")
}

fn run_html(run: &Run) -> String {
    let style = &run.style;
    let mut html = match &run.image {
        Some(source) => format!("<img src=\"{}\">", escape(source)),
        None => run.text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"),
    };
    let marks = [
        ("code", style.code),
        ("s", style.strike),
        ("u", style.underline),
        ("i", style.italic),
        ("b", style.bold),
    ];
    for (name, is_set) in marks {
        if is_set {
            html = format!("<{name}>{html}</{name}>");
        }
    }
    match &style.link {
        Some(link) if runs_code(link) => format!("{html} ({})", escape(link)),
        Some(link) => format!("<a href=\"{}\">{html}</a>", escape(link)),
        None => html,
    }
}
