//! The lines of indented text. A node is a title, and under it a line for each further field:
//!
//! ```text
//! [x] Buy tea
//!   | green, if they have it
//!   | price = 4
//!   | tags: shop, weekly
//! ```
//!
//! A title or a line of a note that would be read as something else starts with a backslash.

use crate::outline::Attribute;

const ESCAPE: char = '\\';
const BULLETS: [&str; 4] = ["-", "*", "+", "•"];

/// In bytes. More than this before ` = ` is likely prose, and not a name.
const LONGEST_NAME: usize = 60;

#[derive(Debug, PartialEq)]
pub struct TitleLine<'a> {
    pub tick: Option<bool>,
    pub text: &'a str,
}

impl<'a> TitleLine<'a> {
    /// `line` has no white space at its ends. A bullet is dropped.
    pub fn read(line: &'a str) -> Self {
        let line = after_bullet(line).unwrap_or(line);
        let (tick, text) = split_tick(line);
        let escaped = text.strip_prefix(ESCAPE).filter(|rest| needs_escape(rest));
        Self { tick, text: escaped.unwrap_or(text) }
    }

    pub fn write(&self) -> String {
        let escape = if needs_escape(self.text) { "\\" } else { "" };
        match (self.tick, self.text) {
            (None, "") => "-".to_owned(),
            (tick, text) => format!("{}{escape}{text}", tick_box(tick)).trim_end().to_owned(),
        }
    }
}

/// With the space that follows it.
pub fn tick_box(tick: Option<bool>) -> &'static str {
    match tick {
        Some(true) => "[x] ",
        Some(false) => "[ ] ",
        None => "",
    }
}

/// The tick box that a line starts with, and the rest of the line.
pub fn split_tick(line: &str) -> (Option<bool>, &str) {
    for (tick_box, is_ticked) in [("[ ]", false), ("[x]", true), ("[X]", true)] {
        if let Some(rest) = line.strip_prefix(tick_box)
            && (rest.is_empty() || rest.starts_with([' ', '\u{A0}', '\n']))
        {
            return (Some(is_ticked), rest.trim_start_matches([' ', '\u{A0}']));
        }
    }
    (None, line)
}

/// The rest of a line that starts with a bullet or a number.
pub fn after_bullet(line: &str) -> Option<&str> {
    let (first_word, rest) = line.split_once([' ', '\u{A0}']).unwrap_or((line, ""));
    // A number above 255 is more likely a year than a place in a list.
    let is_number = first_word.strip_suffix('.').is_some_and(|digits| digits.parse::<u8>().is_ok());
    let is_bullet =
        if rest.is_empty() { line == "-" } else { is_number || BULLETS.contains(&first_word) };
    is_bullet.then(|| rest.trim_start())
}

/// What follows the bar of a field's line.
pub fn after_bar(line: &str) -> Option<&str> {
    if line == "|" { Some("") } else { line.strip_prefix("| ") }
}

fn needs_escape(text: &str) -> bool {
    let text = text.trim_start_matches(ESCAPE);
    after_bullet(text).is_some() || split_tick(text).0.is_some() || after_bar(text).is_some()
}

#[derive(Debug, PartialEq)]
pub enum FieldLine {
    /// A later line of the node's text.
    MoreText(String),
    Details(String),
    Note(String),
    Attribute(Attribute),
    Link(String),
    Image(String),
    Equation(String),
    Tags(String),
    Icons(String),
    Reminder(String),
}

impl FieldLine {
    pub fn read(line: &str) -> Self {
        if let Some(rest) = line.strip_prefix(ESCAPE)
            && Self::read_marked(rest.trim_start_matches(ESCAPE)).is_some()
        {
            return Self::Note(rest.to_owned());
        }
        Self::read_marked(line).unwrap_or_else(|| Self::Note(line.to_owned()))
    }

    /// `None` for a line of a note.
    fn read_marked(line: &str) -> Option<Self> {
        if line.starts_with(ESCAPE) {
            return None;
        }
        let labelled = line.split_once(": ").or(line.strip_suffix(':').map(|label| (label, "")));
        if let Some((label, value)) = labelled {
            let value = value.to_owned();
            match label {
                "text" => return Some(Self::MoreText(value)),
                "details" => return Some(Self::Details(value)),
                "link" => return Some(Self::Link(value)),
                "image" => return Some(Self::Image(value)),
                "equation" => return Some(Self::Equation(value)),
                "tags" => return Some(Self::Tags(value)),
                "icons" => return Some(Self::Icons(value)),
                "reminder" => return Some(Self::Reminder(value)),
                _ => {}
            }
        }
        if is_address(line) {
            return Some(Self::Link(line.to_owned()));
        }
        let (name, value) =
            line.split_once(" = ").or(line.strip_suffix(" =").map(|name| (name, "")))?;
        let is_name = name.starts_with(|c: char| !c.is_whitespace()) && name.len() <= LONGEST_NAME;
        is_name.then(|| Self::Attribute(Attribute::new(name, value)))
    }

    pub fn write(&self) -> String {
        match self {
            Self::MoreText(line) => format!("text: {line}"),
            Self::Details(line) => format!("details: {line}"),
            Self::Note(line) => match Self::read_marked(line.trim_end().trim_start_matches(ESCAPE))
            {
                Some(_) => format!("{ESCAPE}{line}"),
                None => line.clone(),
            },
            Self::Attribute(row) => format!("{} = {}", row.name, row.value),
            Self::Link(link) if is_address(link) => link.clone(),
            Self::Link(link) => format!("link: {link}"),
            Self::Image(address) => format!("image: {address}"),
            Self::Equation(line) => format!("equation: {line}"),
            Self::Tags(names) => format!("tags: {names}"),
            Self::Icons(names) => format!("icons: {names}"),
            Self::Reminder(time) => format!("reminder: {time}"),
        }
    }
}

/// One word with a scheme.
fn is_address(line: &str) -> bool {
    let has_scheme = line.split_once("://").is_some_and(|(scheme, _)| {
        !scheme.is_empty() && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    });
    (has_scheme || line.starts_with("mailto:")) && !line.contains(char::is_whitespace)
}
