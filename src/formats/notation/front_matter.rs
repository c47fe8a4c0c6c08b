//! The front matter of a Markdown file, as attributes. A list or a table is one value, spelled as
//! YAML spells it on one line, so that it can be written back: `aliases = [a, b]`.

use super::{join_names, split_names};
use crate::outline::Attribute;
use yaml_rust2::Yaml;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

/// Anything nested more deeply is taken as unreadable.
const DEEPEST: usize = 32;

/// The attribute that names the settings which are strings, though they look like something else.
const STRINGS: &str = "yaml:strings";

pub struct PageSetting {
    pub name: String,
    pub value: SettingValue,
}

pub enum SettingValue {
    Scalar {
        text: String,
        /// Whether it needs no quotes inside a list.
        is_bare: bool,
        /// Whether the file says that it is a string, as quotes do.
        is_string: bool,
    },
    List(Vec<SettingValue>),
    Table(Vec<PageSetting>),
}

impl SettingValue {
    fn text(text: String) -> Self {
        let is_bare =
            !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c));
        Self::Scalar { text, is_bare, is_string: false }
    }

    fn string(text: String) -> Self {
        if looks_typed(&text) {
            Self::Scalar { text, is_bare: false, is_string: true }
        } else {
            Self::text(text)
        }
    }

    /// As the value of an attribute.
    pub fn spell(&self) -> String {
        match self {
            Self::Scalar { text, .. } => text.clone(),
            Self::List(_) | Self::Table(_) => self.spell_nested(),
        }
    }

    fn spell_nested(&self) -> String {
        match self {
            Self::Scalar { text, is_bare: true, .. } => text.clone(),
            Self::Scalar { text, is_bare: false, .. } => quote(text),
            Self::List(items) => {
                format!("[{}]", items.iter().map(Self::spell_nested).collect::<Vec<_>>().join(", "))
            }
            Self::Table(settings) => {
                let spell = |setting: &PageSetting| {
                    let name = Self::text(setting.name.clone()).spell_nested();
                    format!("{name}: {}", setting.value.spell_nested())
                };
                format!("{{{}}}", settings.iter().map(spell).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

/// `None` unless it is a sound mapping with no aliases. It is read as events, since a loader would
/// respell `007` as `7`, and would expand aliases without bound.
pub fn read_yaml(source: &str) -> Option<Vec<PageSetting>> {
    let mut parser = Parser::new_from_str(source);
    let mut settings = Vec::new();
    loop {
        match next_event(&mut parser)? {
            Event::StreamStart | Event::DocumentStart | Event::DocumentEnd => {}
            Event::StreamEnd => return Some(settings),
            Event::MappingStart(..) => settings.extend(yaml_table(&mut parser, 0)?),
            _ => return None,
        }
    }
}

type YamlParser<'a> = Parser<std::str::Chars<'a>>;

fn next_event(parser: &mut YamlParser) -> Option<Event> {
    parser.next_token().ok().map(|(event, _)| event)
}

fn yaml_table(parser: &mut YamlParser, depth: usize) -> Option<Vec<PageSetting>> {
    let mut settings = Vec::new();
    loop {
        match next_event(parser)? {
            Event::MappingEnd => return Some(settings),
            Event::Scalar(name, ..) => {
                let value = yaml_value(next_event(parser)?, parser, depth + 1)?;
                settings.push(PageSetting { name, value });
            }
            _ => return None,
        }
    }
}

fn yaml_value(first: Event, parser: &mut YamlParser, depth: usize) -> Option<SettingValue> {
    match first {
        _ if depth > DEEPEST => None,
        Event::Scalar(text, style, ..) => {
            let is_bare =
                style == TScalarStyle::Plain && !text.contains([',', '[', ']', '{', '}', '\n']);
            let text = text.trim_end_matches('\n').to_owned();
            Some(SettingValue::Scalar { text, is_bare, is_string: style != TScalarStyle::Plain })
        }
        Event::MappingStart(..) => yaml_table(parser, depth).map(SettingValue::Table),
        Event::SequenceStart(..) => {
            let mut items = Vec::new();
            loop {
                match next_event(parser)? {
                    Event::SequenceEnd => return Some(SettingValue::List(items)),
                    event => items.push(yaml_value(event, parser, depth + 1)?),
                }
            }
        }
        _ => None,
    }
}

pub fn read_toml(source: &str) -> Option<Vec<PageSetting>> {
    let mut settings = toml_table(source.parse().ok()?);
    // The table is sorted by name.
    settings.sort_by_cached_key(|setting| {
        source.lines().position(|line| line.starts_with(&setting.name)).unwrap_or(usize::MAX)
    });
    Some(settings)
}

fn toml_table(table: toml::Table) -> Vec<PageSetting> {
    table.into_iter().map(|(name, value)| PageSetting { name, value: toml_value(value) }).collect()
}

fn toml_value(value: toml::Value) -> SettingValue {
    match value {
        toml::Value::String(text) => SettingValue::string(text),
        toml::Value::Integer(number) => SettingValue::text(number.to_string()),
        // `Display` would write `1.0` as `1`, which is an integer.
        toml::Value::Float(number) => SettingValue::text(format!("{number:?}")),
        toml::Value::Boolean(flag) => SettingValue::text(flag.to_string()),
        toml::Value::Datetime(time) => SettingValue::text(time.to_string()),
        toml::Value::Array(items) => {
            SettingValue::List(items.into_iter().map(toml_value).collect())
        }
        toml::Value::Table(table) => SettingValue::Table(toml_table(table)),
    }
}

/// How many comments `source` has, given the settings that were read from it. Neither parser tells,
/// so this goes by the `#` signs that are in no setting. A line has one comment at most.
pub fn comment_count(source: &str, settings: &[PageSetting]) -> usize {
    let sign_count = |text: &str| text.matches('#').count();
    let in_setting =
        |setting: &PageSetting| sign_count(&setting.name) + sign_count(&setting.value.spell());
    let kept_signs: usize = settings.iter().map(in_setting).sum();
    let lost_signs = sign_count(source).saturating_sub(kept_signs);
    let lines_with_signs = source.lines().filter(|line| line.contains('#')).count();
    lost_signs.min(lines_with_signs)
}

/// The row by which [`write`] knows to put back the quotes of `zip: "007"`, if any needs them.
pub fn strings_row(settings: &[PageSetting]) -> Option<Attribute> {
    let needs_quotes = |setting: &&PageSetting| match &setting.value {
        SettingValue::Scalar { text, is_string: true, .. } => {
            looks_typed(text) && can_be_bare(text)
        }
        _ => false,
    };
    let names: Vec<_> = settings.iter().filter(needs_quotes).map(|it| &it.name).collect();
    (!names.is_empty()).then(|| Attribute::new(STRINGS, join_names(&names, ", ")))
}

/// Whether some version of YAML would read it, without quotes, as anything but a string.
fn looks_typed(text: &str) -> bool {
    let words = ["", "null", "true", "false", "yes", "no", "on", "off"];
    let is_number_or_time = text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || "-+:._TZ ".contains(c));
    is_number_or_time
        || text.starts_with(['[', '{'])
        || words.iter().any(|word| word.eq_ignore_ascii_case(text))
        || !matches!(Yaml::from_str(text), Yaml::String(_))
}

/// YAML between its two rules.
pub fn write(rows: &[Attribute], tags: &[String]) -> String {
    let mut yaml = "---\n".to_owned();
    let strings = rows.iter().find(|row| row.name == STRINGS);
    let strings = strings.map(|row| split_names(&row.value)).unwrap_or_default();
    for row in rows.iter().filter(|row| row.name != STRINGS) {
        let name = SettingValue::text(row.name.clone()).spell_nested();
        let is_bare = can_be_bare(&row.value) && !strings.contains(&row.name);
        let value = if is_bare { row.value.clone() } else { quote(&row.value) };
        yaml += format!("{name}: {value}").trim_end();
        yaml += "\n";
    }
    if !tags.is_empty() {
        yaml += "tags:\n";
        for tag in tags {
            yaml += &format!("  - {}\n", SettingValue::string(tag.clone()).spell_nested());
        }
    }
    yaml + "---"
}

fn can_be_bare(value: &str) -> bool {
    // `[[Page]]` is a link in Obsidian, and not a list within a list.
    if value.starts_with("[[")
        || value.contains('<')
        || value.contains("](")
        || value.contains(char::is_control)
    {
        return false;
    }
    let settings = read_yaml(&format!("name: {value}")).unwrap_or_default();
    matches!(&settings[..], [only] if only.value.spell() == value)
}

/// A reader that knows no front matter takes it for Markdown, so it must hold no tag, and no link
/// but to the web.
fn quote(text: &str) -> String {
    let json = crate::text::escape_json_controls(serde_json::Value::from(text).to_string());
    json.replace('<', "\\u003c").replace("](", "]\\u0028").replace("]\\u0028http", "](http")
}
