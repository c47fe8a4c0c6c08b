//! Front matter, `name:: value` lines and a task's dates, as a node's attributes, tags and fold.

use super::blocks::{SourceBlock, SourceBlockKind};
use super::text::plain_words;
use crate::formats::import::nodes::add_tags;
use crate::formats::notation::front_matter::{PageSetting, SettingValue, read_toml, read_yaml};
use crate::formats::notation::markdown::{self as names, read_property};
use crate::formats::notation::planning::{is_planning, read_date, read_log};
use crate::formats::notation::{read_time, split_names};
use crate::outline::{Attribute, Content};

pub struct FrontMatter<'a> {
    pub language: Language,
    pub source: &'a str,
    /// The Markdown that follows it.
    pub rest: &'a str,
}

#[derive(Clone, Copy)]
pub enum Language {
    Yaml,
    Toml,
}

impl<'a> FrontMatter<'a> {
    /// Rules may also stand around prose, so what is between them must start like a setting.
    pub fn of(text: &'a str) -> Option<Self> {
        let (opening, inside) = text.trim_start().split_once('\n')?;
        let (language, closings, separator) = match opening.trim_end() {
            "---" => (Language::Yaml, ["---", "..."], ':'),
            "+++" => (Language::Toml, ["+++", "+++"], '='),
            _ => return None,
        };
        let is_closing = |line: &&str| closings.contains(&line.trim_end());
        let length =
            inside.split_inclusive('\n').take_while(|line| !is_closing(line)).map(str::len).sum();
        let (source, from_closing) = inside.split_at(length);
        let closing = from_closing.split_inclusive('\n').next()?;
        let first = source.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#'));
        let starts_like_a_setting = match first {
            Some(line) => {
                line.starts_with('[') || (line.contains(separator) && !line.starts_with("- "))
            }
            None => source.trim().is_empty(),
        };
        starts_like_a_setting.then(|| Self {
            language,
            source,
            rest: &from_closing[closing.len()..],
        })
    }

    pub fn settings(&self) -> Option<Vec<PageSetting>> {
        match self.language {
            Language::Yaml => read_yaml(self.source),
            Language::Toml => read_toml(self.source),
        }
    }

    /// For when it cannot be read.
    pub fn as_code(&self) -> SourceBlock {
        let language = match self.language {
            Language::Yaml => "yaml",
            Language::Toml => "toml",
        };
        let fence = names::backticks_around(self.source, 3);
        SourceBlock {
            kind: SourceBlockKind::Verbatim,
            source: format!("{fence}{language}\n{}{fence}", self.source),
        }
    }
}

pub fn add_setting(content: &mut Content, setting: &PageSetting) {
    let is_tags = [names::TAGS, "tag"].iter().any(|name| name.eq_ignore_ascii_case(&setting.name));
    match &setting.value {
        SettingValue::List(items) if is_tags => {
            add_tags(
                content,
                items.iter().map(|item| item.spell().trim_start_matches('#').to_owned()),
            );
        }
        SettingValue::Scalar { text, .. } if is_tags && text.contains([',', '[']) => {
            add_tags(content, split_names(text));
        }
        SettingValue::Scalar { text, .. } if is_tags => {
            add_tags(content, text.split_whitespace().map(|tag| tag.trim_start_matches('#')));
        }
        value => content.attributes.push(Attribute::new(&setting.name, value.spell())),
    }
}

/// Removes the lines that are properties from a block, and returns them.
pub fn take_properties(block: &mut SourceBlock) -> Vec<Attribute> {
    let can_have_them = matches!(block.kind, SourceBlockKind::Paragraph | SourceBlockKind::Other);
    if !can_have_them || !block.source.contains(':') {
        return Vec::new();
    }
    let lines: Vec<_> = block.source.lines().collect();
    let mut rest = &lines[..];
    let mut properties = Vec::new();
    let mut others = Vec::new();
    while let [line, later @ ..] = rest {
        if let Some(entries) = read_log(rest) {
            // The line after the entries closes the logbook.
            rest = &later[entries.len() + 1..];
            properties.extend(entries);
            continue;
        }
        match read_property(line).or_else(|| read_date(line)) {
            Some(property) => properties.push(property),
            None => others.push(*line),
        }
        rest = later;
    }
    block.source = others.join("\n").trim_end().to_owned();
    properties
}

pub fn add_property(content: &mut Content, property: &Attribute) {
    if is_planning(property) {
        content.attributes.push(property.clone());
        return;
    }
    let source = &property.value;
    let value = plain_words(source).unwrap_or_else(|| source.clone());
    match (property.name.as_str(), value.as_str()) {
        (names::FOLD, "true" | "false") => content.brief.folded = Some(value == "true"),
        (names::TAGS, tags) => add_tags(content, split_names(tags)),
        (names::ICONS, icons) => content.icons.extend(split_names(icons)),
        (names::REMINDER, time) if content.reminder.is_none() && read_time(time).is_some() => {
            content.reminder = read_time(time)
        }
        (name, _) => content.attributes.push(Attribute::new(name, value)),
    }
}
