//! Date patterns such as `dd MMMM yyyy`, which are translated for jiff's `strtime`.

use crate::outline::model::pattern::quoting::{Symbol, symbols};
use jiff::civil::DateTime;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::Offset;

/// A date as it was written: the time on the wall, and that place's distance from UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    pub local: DateTime,
    pub offset: Offset,
}

pub fn is_pattern(pattern: &str) -> bool {
    ["yy", "H:mm", "h:mm"].iter().any(|clue| pattern.contains(clue))
}

/// `None` if the pattern has a letter that means nothing here.
pub fn format(pattern: &str, moment: Moment) -> Option<String> {
    format_strtime(&to_strtime(pattern)?, moment)
}

pub(super) fn format_strtime(directives: &str, moment: Moment) -> Option<String> {
    let mut time = BrokenDownTime::from(moment.local);
    time.set_offset(Some(moment.offset));
    time.to_string(directives).ok()
}

/// The parts of the date that the pattern lacks are those of `old`.
pub fn parse(pattern: &str, text: &str, old: DateTime) -> Option<DateTime> {
    let directives = to_strtime(pattern)?;
    let with_full_year = || BrokenDownTime::parse(directives.replace("%y", "%Y"), text);
    let parts = BrokenDownTime::parse(&directives, text).or_else(|_| with_full_year()).ok()?;
    let year = match parts.year() {
        Some(short @ 0..100) => 2000 + short,
        year => year.unwrap_or(old.year()),
    };
    let month = parts.month().unwrap_or(old.month());
    let date = jiff::civil::Date::new(year, month, parts.day().unwrap_or(old.day())).ok()?;
    Some(date.to_datetime(parts.to_time().ok()?))
}

fn to_strtime(pattern: &str) -> Option<String> {
    let mut directives = String::new();
    for run in symbols(pattern).chunk_by(|a, b| a == b) {
        match run[0] {
            Symbol::Bare(letter) if letter.is_ascii_alphabetic() => {
                directives += directive(letter, run.len())?;
            }
            Symbol::Bare('%') | Symbol::Quoted('%') => directives += &"%%".repeat(run.len()),
            Symbol::Bare(c) | Symbol::Quoted(c) => directives.extend(run.iter().map(|_| c)),
        }
    }
    Some(directives)
}

fn directive(letter: char, repeats: usize) -> Option<&'static str> {
    Some(match (letter, repeats) {
        ('y', 2) => "%y",
        ('y', _) => "%Y",
        ('Y', 2) => "%g",
        ('Y', _) => "%G",
        ('M' | 'L', 1) => "%-m",
        ('M' | 'L', 2) => "%m",
        ('M' | 'L', 3) => "%b",
        ('M' | 'L', _) => "%B",
        ('d', 1) => "%-d",
        ('d', _) => "%d",
        ('D', _) => "%-j",
        ('w', 1) => "%-V",
        ('w', _) => "%V",
        ('E', ..=3) => "%a",
        ('E', _) => "%A",
        ('u', _) => "%u",
        ('a', _) => "%p",
        ('H', 1) => "%-H",
        ('H', _) => "%H",
        ('h', 1) => "%-I",
        ('h', _) => "%I",
        ('m', 1) => "%-M",
        ('m', _) => "%M",
        ('s', 1) => "%-S",
        ('s', _) => "%S",
        ('S', _) => "%3f",
        ('Z', _) | ('X', ..=2) => "%z",
        ('X', _) => "%:z",
        ('z', _) => "GMT%:z",
        _ => return None,
    })
}
