//! Number patterns such as `#,##0.00 €`: a prefix, digits and a suffix, and after a semicolon the
//! same for negative numbers. `0` is a digit that is always shown, and `#` one that may be left out.

use crate::outline::model::pattern::quoting::{Symbol, symbols};

/// More digits than any pattern has use for.
const MOST_DIGITS: usize = 340;

#[derive(Default)]
struct NumberPattern {
    prefix: String,
    suffix: String,
    least_whole_digits: usize,
    /// How many digits stand between two commas; 0 for no commas.
    group: usize,
    least_decimals: usize,
    most_decimals: usize,
    /// In a pattern such as `0.00E0`.
    exponent_digits: Option<usize>,
    /// The power of ten that a percentage or the like is multiplied by.
    scale: i32,
}

pub fn is_pattern(pattern: &str) -> bool {
    pattern.contains(['#', '0'])
}

/// A number as a program writes it. `inf` and `NaN` are words.
pub fn parse_plain(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn format(pattern: &str, number: f64) -> String {
    let symbols = symbols(pattern);
    let mut halves = symbols.split(|&symbol| symbol == Symbol::Bare(';')).map(NumberPattern::new);
    let positive = halves.next().unwrap_or_default();
    let digits = positive.digits(number.abs());
    if number >= 0.0 {
        return format!("{}{digits}{}", positive.prefix, positive.suffix);
    }
    match halves.next() {
        Some(negative) => format!("{}{digits}{}", negative.prefix, negative.suffix),
        None => format!("-{}{digits}{}", positive.prefix, positive.suffix),
    }
}

/// The plain form of a number that was typed plainly, or as the pattern shows it.
pub fn parse(pattern: &str, text: &str) -> Option<String> {
    let symbols = symbols(pattern);
    let pattern = NumberPattern::new(symbols.split(|&symbol| symbol == Symbol::Bare(';')).next()?);
    let text = text.trim();
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let sign = &text[..text.len() - unsigned.len()];
    let rest = unsigned.strip_prefix(pattern.prefix.trim()).unwrap_or(unsigned);
    let digits = rest.strip_suffix(pattern.suffix.trim()).unwrap_or(rest);
    let has_affixes = digits.len() < unsigned.len();
    let digits = with_decimal_point(digits.trim(), pattern.group)?;
    // The zeros of `007` would be lost, unless the pattern puts them back.
    let whole = digits.split('.').next()?;
    if whole.starts_with('0') && whole.len() > pattern.least_whole_digits.max(1) {
        return None;
    }
    let plain = format!("{sign}{digits}");
    if has_affixes && pattern.scale > 0 {
        return Some(parse_plain(&format!("{plain}e-{}", pattern.scale))?.to_string());
    }
    parse_plain(&plain).map(|_| plain)
}

/// Takes `1,200.5` and `1.200,5` alike. `1,200` is a thousand only if the pattern has commas.
fn with_decimal_point(digits: &str, group: usize) -> Option<String> {
    let Some((before, after)) = digits.rsplit_once(',') else { return Some(digits.to_owned()) };
    let is_group = after.len() == group && !before.contains('.');
    if after.contains('.') || is_group {
        Some(digits.replace(',', ""))
    } else if after.len() == 3 && !before.contains('.') {
        // It could be either, and a wrong guess is off by a thousand times.
        None
    } else {
        Some(format!("{}.{after}", before.replace('.', "")))
    }
}

impl NumberPattern {
    fn new(symbols: &[Symbol]) -> Self {
        let is_numeric = |symbol: &Symbol| matches!(symbol, Symbol::Bare('#' | '0' | ',' | '.'));
        let start = symbols.iter().position(is_numeric).unwrap_or(symbols.len());
        let (prefix, rest) = symbols.split_at(start);
        let (digits, mut suffix) = rest.split_at(rest.iter().take_while(|s| is_numeric(s)).count());
        let mut pattern = Self::default();
        if let [Symbol::Bare('E'), exponent @ ..] = suffix
            && exponent.first() == Some(&Symbol::Bare('0'))
        {
            let count = exponent.iter().take_while(|&&symbol| symbol == Symbol::Bare('0')).count();
            pattern.exponent_digits = Some(count.min(MOST_DIGITS));
            suffix = &exponent[count..];
        }
        pattern.prefix = pattern.read_affix(prefix);
        pattern.suffix = pattern.read_affix(suffix);
        let digits = pattern.read_affix(digits);
        let (whole, decimals) = digits.split_once('.').unwrap_or((&digits, ""));
        pattern.least_whole_digits = whole.matches('0').count().min(MOST_DIGITS);
        pattern.group = whole.rsplit_once(',').map_or(0, |(_, last)| last.len());
        pattern.least_decimals = decimals.matches('0').count();
        pattern.most_decimals = decimals.len().min(MOST_DIGITS);
        pattern
    }

    fn read_affix(&mut self, symbols: &[Symbol]) -> String {
        let mut text = String::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Bare('%') => self.scale = 2,
                Symbol::Bare('‰') => self.scale = 3,
                _ => {}
            }
            let (Symbol::Bare(c) | Symbol::Quoted(c)) = symbol;
            text.push(c);
        }
        text
    }

    fn digits(&self, magnitude: f64) -> String {
        let magnitude = magnitude * 10_f64.powi(self.scale);
        let decimals = self.most_decimals;
        let Some(width) = self.exponent_digits else {
            return self.arrange(&format!("{magnitude:.decimals$}"));
        };
        let scientific = format!("{magnitude:.decimals$e}");
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
        let sign = if exponent.starts_with('-') { "-" } else { "" };
        format!("{}E{sign}{:0>width$}", self.arrange(mantissa), exponent.trim_start_matches('-'))
    }

    /// Adds and removes zeros in a number that is already rounded, and adds commas.
    fn arrange(&self, rounded: &str) -> String {
        let (whole, decimals) = rounded.split_once('.').unwrap_or((rounded, ""));
        let significant = decimals.trim_end_matches('0').len();
        let decimals = &decimals[..significant.max(self.least_decimals).min(decimals.len())];
        // `#.00` shows a half as `.50`, but `#.##` shows it as `0.5`.
        let least = if self.least_decimals > 0 { 0 } else { 1 };
        let width = self.least_whole_digits.max(least);
        let whole = grouped(&format!("{:0>width$}", whole.trim_start_matches('0')), self.group);
        if decimals.is_empty() { whole } else { format!("{whole}.{decimals}") }
    }
}

pub(super) fn grouped(digits: &str, group: usize) -> String {
    let mut out = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && group > 0 && (digits.len() - index).is_multiple_of(group) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}
