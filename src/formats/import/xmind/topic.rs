//! One topic's own fields, and the files that they name.

use super::markers::icon;
use crate::formats::import::importer::ImportSource;
use crate::formats::import::nodes::{add_tags, plain_note};
use crate::formats::package::attach;
use crate::outline::{Attribute, Content, Entries, Look, PackageEntry, Report, format_time};
use crate::text::rich::{Body, Rgb};
use crate::xml::{Spelling, Tag, Token, Tokens};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::Value;
use std::collections::HashSet;

/// The keys of a topic that are read.
const CARRIED: &str = "id title notes href labels markers branch image style comments extensions \
    children boundaries summaries numbering";
/// Those that say only where XMind draws it.
const LAYOUT: &str = "class structureClass position customWidth titleUnedited attributedTitle";
/// The folders of an archive that hold what a user added.
const FILE_FOLDERS: [&str; 2] = ["resources/", "attachments/"];
const ESCAPED_IN_LINKS: &AsciiSet =
    &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'?').add(b'"').add(b'<').add(b'>').add(b':');

pub struct TopicReader<'a> {
    source: &'a ImportSource<'a>,
    pub files: Entries,
    /// The names in the archive of those files.
    taken: HashSet<String>,
    pub report: Report,
}

/// Anything but an array has none.
pub fn items(list: &Value) -> std::slice::Iter<'_, Value> {
    list.as_array().map(Vec::as_slice).unwrap_or_default().iter()
}

/// `None` for an empty one.
pub fn string(value: &Value) -> Option<&str> {
    value.as_str().filter(|text| !text.is_empty())
}

impl<'a> TopicReader<'a> {
    pub fn new(source: &'a ImportSource<'a>) -> Self {
        Self { source, files: Entries::default(), taken: HashSet::new(), report: Report::default() }
    }

    pub fn content(&mut self, topic: &Value) -> Content {
        let mut content = Content::titled(string(&topic["title"]).unwrap_or_default());
        content.brief.id = string(&topic["id"]).map(Into::into);
        content.brief.folded = Some(topic["branch"] == "folded");
        content.note = self.note(&topic["notes"]);
        content.link = string(&topic["href"]).map(|href| self.address(href));
        content.image = string(&topic["image"]["src"]).map(|source| self.address(source));
        add_tags(&mut content, items(&topic["labels"]).filter_map(string));
        let markers = items(&topic["markers"]).filter_map(|marker| string(&marker["markerId"]));
        content.icons = markers.map(icon).collect();
        content.look = look(&topic["style"]);
        content.attributes.extend(items(&topic["comments"]).map(comment));
        for extension in items(&topic["extensions"]) {
            self.read_extension(extension, &mut content);
        }
        self.count_the_rest(topic);
        content
    }

    fn count_the_rest(&mut self, topic: &Value) {
        let is_known =
            |key: &&String| CARRIED.split(' ').chain(LAYOUT.split(' ')).any(|known| known == *key);
        let keys = topic.as_object().into_iter().flat_map(|fields| fields.keys());
        self.report.add(
            Report::LEFT_OUT,
            "unknown topic field",
            keys.filter(|key| !is_known(key)).count(),
        );
        let has_style = |run: &Value| run.as_object().is_some_and(|run| run.len() > 1);
        let is_formatted = items(&topic["attributedTitle"]).any(has_style);
        self.report.add(Report::MADE_PLAIN, "formatted text", usize::from(is_formatted));
        let properties = &topic["style"]["properties"];
        let has_more_style = ["shape-class", "fo:font-family", "fo:font-size"]
            .iter()
            .any(|name| !properties[name].is_null());
        self.report.add(Report::LEFT_OUT, "font or shape setting", usize::from(has_more_style));
    }

    /// Counts the archive's files that no topic named.
    pub fn count_other_files(&mut self) {
        let is_left = |name: &str| {
            FILE_FOLDERS.iter().any(|folder| name.starts_with(folder))
                && !name.ends_with('/')
                && !self.taken.contains(name)
        };
        let count = self.source.entries.iter().filter(|entry| is_left(&entry.name)).count();
        self.report.add(Report::LEFT_OUT, "embedded file", count);
    }

    /// A file in the archive gets a path in the folder where Freeplane keeps a map's files.
    fn address(&mut self, address: &str) -> String {
        let Some(name) = address.strip_prefix("xap:") else { return address.to_owned() };
        let name = name.trim_start_matches('/');
        let file_name = name.rsplit('/').next().unwrap_or_default().trim_start_matches('.');
        let is_the_file = |entry: &&PackageEntry| entry.name == name && !file_name.is_empty();
        let Some(PackageEntry { bytes, .. }) = self.source.entries.iter().find(is_the_file) else {
            self.report.add("missing from the archive", "embedded file", 1);
            return address.to_owned();
        };
        self.taken.insert(name.to_owned());
        let folder = format!("{}_files", self.source.title);
        let path = attach(&mut self.files, &folder, file_name, bytes.clone());
        utf8_percent_encode(&path, ESCAPED_IN_LINKS).to_string()
    }

    fn read_extension(&mut self, extension: &Value, content: &mut Content) {
        let provider = string(&extension["provider"]).unwrap_or_default();
        let data = &extension["content"];
        match provider.trim_start_matches("org.xmind.ui.") {
            "mathJax" => content.equation = string(&data["content"]).map(Into::into),
            "task" | "taskInfo" => content.attributes.extend(task_fields(data)),
            layout if layout.starts_with("map.") || layout.starts_with("skeleton.") => {}
            _ => self.report.add(Report::LEFT_OUT, "XMind extension", 1),
        }
    }

    /// The HTML of a note if that is more than paragraphs, and else its plain form.
    fn note(&mut self, notes: &Value) -> Option<Body> {
        let html = match string(&notes["realHTML"]["content"]) {
            Some(html) => self.with_addresses(html),
            None => items(&notes["html"]["content"]["paragraphs"])
                .map(|paragraph| format!("<p>{}</p>", self.spans_html(paragraph)))
                .collect(),
        };
        let plain = string(&notes["plain"]["content"]).and_then(plain_note);
        if html.is_empty() {
            return plain;
        }
        let body = Body::from_html(&html);
        if body.is_formatted() { Some(body) } else { plain.or_else(|| plain_note(&body.plain())) }
    }

    /// Leads the pictures and links of some HTML to the files that are taken from the archive.
    fn with_addresses(&mut self, html: &str) -> String {
        let mut out = String::with_capacity(html.len());
        let mut copied_to = 0;
        let tags = Tokens::new(html).filter(Token::opens).map(|token| Tag::new(html, &token));
        for attribute in tags.flat_map(|tag| tag.attributes()) {
            if matches!(attribute.name, "src" | "href") && attribute.raw.starts_with("xap:") {
                let address = Spelling::default().attribute(&self.address(&attribute.value()));
                out += &html[copied_to..attribute.span.start];
                out += &format!(" {}=\"{address}\"", attribute.name);
                copied_to = attribute.span.end;
            }
        }
        out + &html[copied_to..]
    }

    fn spans_html(&mut self, parent: &Value) -> String {
        items(&parent["spans"]).map(|span| self.span_html(span)).collect()
    }

    fn span_html(&mut self, span: &Value) -> String {
        let spelling = Spelling::default();
        let mut html = spelling.text(string(&span["text"]).unwrap_or_default());
        html += &self.spans_html(span);
        if let Some(source) = string(&span["image"]) {
            html += &format!("<img src=\"{}\"/>", spelling.attribute(&self.address(source)));
        }
        let look = look(&span["style"]);
        for (flag, name) in [(look.bold, "b"), (look.italic, "i"), (look.strike, "s")] {
            if flag == Some(true) {
                html = format!("<{name}>{html}</{name}>");
            }
        }
        if has_decoration(&span["style"], "underline") {
            html = format!("<u>{html}</u>");
        }
        if let Some(colour) = look.colour {
            html = format!("<font color=\"{colour}\">{html}</font>");
        }
        match string(&span["href"]) {
            Some(href) => {
                format!("<a href=\"{}\">{html}</a>", spelling.attribute(&self.address(href)))
            }
            None => html,
        }
    }
}

pub fn look(style: &Value) -> Look {
    let property = |name| string(&style["properties"][name]);
    let colour = |name| property(name).and_then(Rgb::parse);
    Look {
        bold: matches!(property("fo:font-weight"), Some("bold" | "600" | "700" | "800"))
            .then_some(true),
        italic: (property("fo:font-style") == Some("italic")).then_some(true),
        strike: has_decoration(style, "line-through").then_some(true),
        colour: colour("fo:color"),
        background: colour("svg:fill"),
        edge: colour("line-color"),
        ..Look::default()
    }
}

fn has_decoration(style: &Value, name: &str) -> bool {
    string(&style["properties"]["fo:text-decoration"]).is_some_and(|names| names.contains(name))
}

/// Such as `comment = Is this due? (ann, 2024-03-01 09:30)`.
fn comment(comment: &Value) -> Attribute {
    let mut origin: Vec<_> = string(&comment["author"]).map(str::to_owned).into_iter().collect();
    origin.extend(comment["creationTime"].as_i64().map(format_time));
    let words = string(&comment["content"]).unwrap_or_default().replace('\r', "");
    let value = if origin.is_empty() { words } else { format!("{words} ({})", origin.join(", ")) };
    Attribute::new("comment", value)
}

/// They are a list of names and contents, or in later files an object.
fn task_fields(data: &Value) -> Vec<Attribute> {
    let spell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match data.as_object() {
        Some(fields) => {
            fields.iter().map(|(name, value)| Attribute::new(name, spell(value))).collect()
        }
        None => items(data)
            .map(|field| Attribute::new(spell(&field["name"]), spell(&field["content"])))
            .collect(),
    }
}
