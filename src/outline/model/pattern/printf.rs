//! Patterns with one conversion in the manner of `printf`, such as `Name: %s` or `%,.2f km`.

use crate::outline::model::pattern::date::{self, Moment};
use crate::outline::model::pattern::number::grouped;
use regex::Regex;
use std::sync::LazyLock;

/// The flags, width, precision and conversion. Two digits keep a hostile width in bounds.
static CONVERSION: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let pattern =
        r"%([-#+ 0,(]*)([0-9]{0,2})(?:\.([0-9]{1,2}))?([sSdxXof]|[tT][HIMSBbAaYyjmdeRTDF])";
    Regex::new(pattern).ok()
});

/// One value in each of the ways that it can be read.
pub struct Argument<'a> {
    pub text: &'a str,
    pub number: Option<f64>,
    pub date: Option<Moment>,
}

pub fn is_pattern(pattern: &str) -> bool {
    pattern.contains('%') && CONVERSION.as_ref().is_some_and(|regex| regex.is_match(pattern))
}

/// `None` if the conversion does not suit the value.
pub fn format(pattern: &str, argument: &Argument) -> Option<String> {
    let found = CONVERSION.as_ref()?.captures(pattern)?;
    let flags = &found[1];
    let width = found[2].parse().unwrap_or(0);
    let precision = found.get(3).and_then(|digits| digits.as_str().parse().ok());
    let conversion = &found[4];
    let whole = argument.number.filter(|number| number.fract() == 0.0).map(|number| number as i64);
    let mut value = match conversion {
        "s" | "S" => argument.text.chars().take(precision.unwrap_or(usize::MAX)).collect(),
        "d" => decimal(whole? as f64, 0, flags, width),
        "f" => decimal(argument.number?, precision.unwrap_or(6), flags, width),
        "x" | "X" => format!("{:x}", whole?),
        "o" => format!("{:o}", whole?),
        _ => date::format_strtime(&format!("%{}", &conversion[1..]), argument.date?)?,
    };
    if conversion.starts_with(['S', 'X', 'T']) {
        value = value.to_uppercase();
    }
    let padded = if flags.contains('-') {
        format!("{value:<width$}")
    } else if flags.contains('0') {
        format!("{value:0>width$}")
    } else {
        format!("{value:>width$}")
    };
    let span = found.get(0)?.range();
    let literal = |text: &str| text.replace("%%", "%").replace("%n", "\n");
    Some(literal(&pattern[..span.start]) + &padded + &literal(&pattern[span.end..]))
}

fn decimal(number: f64, precision: usize, flags: &str, width: usize) -> String {
    let rounded = format!("{:.precision$}", number.abs());
    let (whole, decimals) = rounded.split_at(rounded.find('.').unwrap_or(rounded.len()));
    let digits = grouped(whole, if flags.contains(',') { 3 } else { 0 }) + decimals;
    let sign = if number < 0.0 {
        "-"
    } else if flags.contains('+') {
        "+"
    } else {
        ""
    };
    // Zeros go between the sign and the digits.
    let width = if flags.contains('0') { width.saturating_sub(sign.len()) } else { 0 };
    format!("{sign}{digits:0>width$}")
}
