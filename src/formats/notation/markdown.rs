//! What Obsidian and Logseq add to Markdown: task words, `#tags` and `name:: value` properties.

use crate::outline::Attribute;
use pulldown_cmark::Options;

/// The extensions that are read, and so must be escaped where they are not meant.
pub const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_MATH);

/// The attribute that keeps a task's word, since a tick cannot tell `TODO` from `DOING`.
pub const TASK: &str = "task";

/// The label of a link that cannot have the node's words for its label.
pub const LINK_SIGN: &str = "↗";

/// The properties that are a node's own fields rather than attributes.
pub const FOLD: &str = "collapsed";
pub const TAGS: &str = "tags";
pub const ICONS: &str = "icons";
pub const REMINDER: &str = "reminder";

/// In bytes. More than this before `::` is likely prose, and not a name.
const LONGEST_NAME: usize = 60;

/// Whether the task is over, if this is one of Logseq's task words.
pub fn task_is_over(word: &str) -> Option<bool> {
    match word {
        "TODO" | "DOING" | "LATER" | "NOW" | "WAIT" | "WAITING" | "IN-PROGRESS" => Some(false),
        "DONE" | "CANCELED" | "CANCELLED" => Some(true),
        _ => None,
    }
}

/// Whether `#name` is a tag. One that starts with a digit is a number, as in "issue #12".
pub fn is_tag_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.ends_with(char::is_alphanumeric)
        && name.chars().all(|c| c.is_alphanumeric() || "_-/".contains(c))
}

/// The tags among the words of a text.
pub fn tags_within(text: &str) -> impl Iterator<Item = &str> {
    let names = text.split_whitespace().filter_map(|word| word.strip_prefix('#'));
    names
        .map(|name| name.trim_end_matches(['.', ',', ';', ':', '!', '?']))
        .filter(|name| is_tag_name(name))
}

/// A text without the tag that it ends in, and that tag. A text that is only a tag stays.
pub fn split_last_tag(text: &str) -> Option<(&str, &str)> {
    let (before, name) = text.rsplit_once(" #")?;
    (is_tag_name(name) && !before.trim().is_empty()).then(|| (before.trim_end(), name))
}

/// A line such as `due:: Friday`. The value is Markdown still.
pub fn read_property(line: &str) -> Option<Attribute> {
    let line = line.trim();
    let (name, value) =
        line.split_once(":: ").or(line.strip_suffix("::").map(|name| (name, "")))?;
    is_property_name(name).then(|| Attribute::new(name, value.trim()))
}

pub fn is_property_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.ends_with(char::is_alphanumeric)
        && name.len() <= LONGEST_NAME
        && name.chars().all(|c| c.is_alphanumeric() || " _-./".contains(c))
}

/// More backticks in a row than `code` has, and at least `fewest`.
pub fn backticks_around(code: &str, fewest: usize) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(fewest.max(longest + 1))
}
