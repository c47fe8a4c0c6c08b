//! How fields are spelled in the formats that are both imported and exported. Reader and writer
//! share these, so that what one writes the other reads.

pub mod front_matter;
pub mod markdown;
pub mod opml;
pub mod planning;
pub mod text_lines;

/// A zero-width space. It stands for an empty text where a blank line would be no node.
pub const EMPTY_TEXT: &str = "\u{200B}";

/// Tags or icons on one line: `a, b, [[c, d]]`.
pub fn join_names(names: &[impl AsRef<str>], comma: &str) -> String {
    let spell = |name: &str| {
        let is_misread = name.contains(',') || name.starts_with(['#', '[']);
        if is_misread { format!("[[{name}]]") } else { name.to_owned() }
    };
    names.iter().map(|name| spell(name.as_ref())).collect::<Vec<_>>().join(comma)
}

/// The reverse of [`join_names`]. A name may also start with `#`, as in Logseq.
pub fn split_names(line: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut rest = line;
    while !rest.is_empty() {
        rest = rest.trim_start_matches([',', ' ', '#']);
        let bracketed = rest.strip_prefix("[[").and_then(split_at_closing);
        let (name, after) = bracketed.or(rest.split_once(',')).unwrap_or((rest, ""));
        if !name.trim().is_empty() {
            names.push(name.trim().to_owned());
        }
        rest = after;
    }
    names
}

/// What is before and after `]]`. In a longer row of brackets, the first ones belong to the name.
fn split_at_closing(inside: &str) -> Option<(&str, &str)> {
    let (_, after) = inside.split_once("]]")?;
    let after = after.trim_start_matches(']');
    let name = inside.strip_suffix(after)?.strip_suffix("]]")?;
    Some((name, after))
}

/// A reminder's time in ISO 8601, which means the same in every zone.
pub fn write_time(milliseconds: i64) -> String {
    jiff::Timestamp::from_millisecond(milliseconds)
        .map_or_else(|_| milliseconds.to_string(), |time| time.to_string())
}

pub fn read_time(text: &str) -> Option<i64> {
    text.parse::<jiff::Timestamp>().ok().map(jiff::Timestamp::as_millisecond)
}
