//! The lines with which Logseq plans and times a task. Each is an attribute of the node.
//!
//! ```text
//! SCHEDULED: <2024-01-01 Mon>
//! :LOGBOOK:
//! CLOCK: [2024-01-01 Mon 10:00]
//! :END:
//! ```

use crate::outline::Attribute;

pub const LOG_START: &str = ":LOGBOOK:";
pub const LOG_END: &str = ":END:";
const LOG: &str = "LOGBOOK";
const DATES: [&str; 2] = ["SCHEDULED", "DEADLINE"];

pub fn read_date(line: &str) -> Option<Attribute> {
    let (name, value) = line.trim().split_once(": ")?;
    Some(Attribute::new(name, value)).filter(is_date)
}

/// The entries of the logbook that starts at the first line, if one does.
pub fn read_log(lines: &[&str]) -> Option<Vec<Attribute>> {
    let (_, later) = lines.split_first().filter(|(first, _)| first.trim() == LOG_START)?;
    let rows = later.iter().map(|line| Attribute::new(LOG, line.trim()));
    let entries: Vec<_> = rows.take_while(is_log_entry).collect();
    (later.get(entries.len())?.trim() == LOG_END).then_some(entries)
}

pub fn is_date(row: &Attribute) -> bool {
    let date = row.value.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    DATES.contains(&row.name.as_str())
        && date.is_some_and(|date| date.starts_with(|c: char| c.is_ascii_digit()) && is_inert(date))
}

pub fn is_log_entry(row: &Attribute) -> bool {
    row.name == LOG
        && ["CLOCK: ", "* State "].iter().any(|start| row.value.starts_with(start))
        && is_inert(&row.value)
}

pub fn is_planning(row: &Attribute) -> bool {
    is_date(row) || is_log_entry(row)
}

/// These values are written unescaped, so they must hold no tag or link.
fn is_inert(value: &str) -> bool {
    !value.contains(|c: char| c == '<' || c.is_control()) && !value.contains("](")
}
