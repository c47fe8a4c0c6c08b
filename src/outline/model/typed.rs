//! Numbers, dates and addresses that a map stores beside their text, so that they compare and are
//! formatted as what they are.

use crate::outline::model::pattern::date::{self, Moment};
use crate::outline::model::pattern::{number, printf};
use crate::outline::model::uri;
use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};

/// The short forms of common locales. A date with no pattern of its own was written in one.
const LOCAL_DATES: [&str; 13] = [
    "M/d/yy",
    "dd/MM/yyyy",
    "dd/MM/yy",
    "d/M/yy",
    "M/d/yyyy",
    "dd.MM.yy",
    "dd.MM.yyyy",
    "d.M.yyyy",
    "dd-MM-yyyy",
    "d-M-yy",
    "yyyy/MM/dd",
    "yyyy/M/d",
    "yy-M-d",
];
const LOCAL_TIMES: [&str; 6] = ["", " HH:mm", ", HH:mm", " H:mm", " h:mm a", ", h:mm a"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypedValue {
    pub value: Datum,
    /// `None` for the default of whoever opens the map.
    pub pattern: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Datum {
    /// In plain digits, of which there may be more than an `f64` holds.
    Number(String),
    Date(Moment),
    Uri(String),
}

impl TypedValue {
    pub fn number(&self) -> Option<f64> {
        match &self.value {
            Datum::Number(digits) => number::parse_plain(digits),
            Datum::Date(_) | Datum::Uri(_) => None,
        }
    }

    pub fn date(&self) -> Option<Moment> {
        match self.value {
            Datum::Date(moment) => Some(moment),
            Datum::Number(_) | Datum::Uri(_) => None,
        }
    }

    /// The value once its text has been edited, if the new text is of the same type.
    pub fn edited(&self, old_text: &str, text: &str) -> Option<Datum> {
        let pattern = self.pattern.as_deref();
        match self.value {
            Datum::Number(_) => number::parse(pattern.unwrap_or_default(), text).map(Datum::Number),
            Datum::Date(old) => {
                let by_pattern = || {
                    let pattern = self.pattern.clone().or_else(|| local_pattern(old, old_text))?;
                    date::parse(&pattern, &with_plain_spaces(text), old.local)
                };
                let local = text.trim().parse().ok().or_else(by_pattern)?;
                Some(Datum::Date(Moment { local, offset: offset_at(local, old.offset) }))
            }
            Datum::Uri(_) => uri::is_address(text).then(|| Datum::Uri(uri::link(text))),
        }
    }

    /// The text in the value's own pattern. `None` if it has none, or if the text has been
    /// formatted already, which was then done in the user's language.
    pub fn shown(&self, text: &str) -> Option<String> {
        let is_bare = number::parse_plain(text).is_some() || text.parse::<DateTime>().is_ok();
        if is_bare { format(self.pattern.as_deref()?, text, Some(self)) } else { None }
    }
}

/// A text in a pattern. One with no type is read as a plain number or an ISO date if need be.
/// `None` if the pattern does not suit it.
pub fn format(pattern: &str, text: &str, typed: Option<&TypedValue>) -> Option<String> {
    let argument = match typed {
        Some(typed) => printf::Argument { text, number: typed.number(), date: typed.date() },
        None => {
            let in_local_zone = |local| Moment { local, offset: offset_at(local, Offset::UTC) };
            let date = text.trim().parse().ok().map(in_local_zone);
            printf::Argument { text, number: number::parse_plain(text), date }
        }
    };
    if printf::is_pattern(pattern) {
        printf::format(pattern, &argument)
    } else if date::is_pattern(pattern) {
        date::format(pattern, argument.date?)
    } else if number::is_pattern(pattern) {
        Some(number::format(pattern, argument.number?))
    } else {
        None
    }
}

/// The pattern in which this date reads as this text.
fn local_pattern(moment: Moment, text: &str) -> Option<String> {
    let text = with_plain_spaces(text);
    let mut patterns =
        LOCAL_DATES.iter().flat_map(|date| LOCAL_TIMES.map(|time| format!("{date}{time}")));
    patterns.find(|pattern| date::format(pattern, moment).as_ref() == Some(&text))
}

/// Java puts a narrow no-break space before AM and PM.
fn with_plain_spaces(text: &str) -> String {
    text.trim().replace(char::is_whitespace, " ")
}

/// The offset of the user's zone. A machine on UTC is often a server, far from the user, and
/// there the offset that the date had is the better guess.
fn offset_at(local: DateTime, old: Offset) -> Offset {
    let zone = TimeZone::system();
    match zone.to_timestamp(local).map(|instant| zone.to_offset(instant)) {
        Ok(offset) if offset != Offset::UTC => offset,
        _ => old,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Shown {
        pattern: &'static str,
        text: &'static str,
        /// `None` if the pattern does not suit the text.
        shown: Option<&'static str>,
    }

    #[test]
    fn a_pattern_shows_a_value_as_java_does() {
        for Shown { pattern, text, shown } in [
            Shown { pattern: "#0%", text: "0.256", shown: Some("26%") },
            Shown { pattern: "#.##%", text: "0.00256", shown: Some("0.26%") },
            Shown { pattern: "#.00", text: "0.5", shown: Some(".50") },
            Shown { pattern: "#0.####", text: "3", shown: Some("3") },
            Shown { pattern: "000", text: "7", shown: Some("007") },
            Shown {
                pattern: "#,##0.00 €", text: "-1234567.891", shown: Some("-1,234,567.89 €")
            },
            Shown { pattern: "$#0;($#0)", text: "-2.5", shown: Some("($2)") },
            Shown { pattern: "'#'0", text: "12", shown: Some("#12") },
            Shown { pattern: "0.00E00", text: "0.01234", shown: Some("1.23E-02") },
            Shown { pattern: "#0.00", text: "soon", shown: None },
            Shown { pattern: "#0.00", text: "inf", shown: None },
            Shown { pattern: "dd MMMM yyyy", text: "2024-03-01", shown: Some("01 March 2024") },
            Shown { pattern: "EEE d.M.yy", text: "2024-03-01", shown: Some("Fri 1.3.24") },
            Shown { pattern: "'at' h:mm a", text: "2024-03-01 15:04", shown: Some("at 3:04 PM") },
            Shown { pattern: "yyyy Q", text: "2024-03-01", shown: None },
            Shown { pattern: "Name: %s", text: "Bob", shown: Some("Name: Bob") },
            Shown { pattern: "%S!", text: "Bob", shown: Some("BOB!") },
            Shown { pattern: "%,.1f%%", text: "1234.56", shown: Some("1,234.6%") },
            Shown { pattern: "%05d", text: "-42", shown: Some("-0042") },
            Shown { pattern: "%d", text: "Bob", shown: None },
            Shown { pattern: "in %tY", text: "2024-03-01", shown: Some("in 2024") },
            Shown { pattern: "markdown", text: "12", shown: None },
        ] {
            assert_eq!(format(pattern, text, None).as_deref(), shown, "{text} as {pattern}");
        }
    }

    struct Edited {
        pattern: Option<&'static str>,
        old_text: &'static str,
        text: &'static str,
        /// `None` if it is no longer of the type.
        value: Option<&'static str>,
    }

    fn check(old: Datum, cases: &[Edited]) {
        for &Edited { pattern, old_text, text, value } in cases {
            let typed = TypedValue { value: old.clone(), pattern: pattern.map(Into::into) };
            let found = typed.edited(old_text, text).map(|value| match value {
                Datum::Number(plain) | Datum::Uri(plain) => plain,
                Datum::Date(moment) => moment.local.strftime("%F %R").to_string(),
            });
            assert_eq!(found.as_deref(), value, "{old_text} to {text}");
        }
    }

    #[test]
    fn a_number_is_read_plainly_or_as_it_is_shown() {
        let edit = |pattern, text, value| Edited { pattern, old_text: "1", text, value };
        check(
            Datum::Number("1".into()),
            &[
                edit(None, "-7.5", Some("-7.5")),
                edit(None, "7,5", Some("7.5")),
                edit(None, "1,200", None),
                edit(None, "007", None),
                edit(None, "seven", None),
                edit(None, "", None),
                edit(Some("000"), "007", Some("007")),
                edit(Some("#0%"), "30%", Some("0.3")),
                edit(Some("#0%"), "0.3", Some("0.3")),
                edit(Some("#,##0.00 €"), "1,200 €", Some("1200")),
                edit(Some("#,##0.00 €"), "1.200,50 €", Some("1200.50")),
            ],
        );
    }

    #[test]
    fn a_date_is_read_as_iso_or_as_it_is_shown() {
        let old = Moment { local: jiff::civil::date(2024, 3, 1).into(), offset: Offset::UTC };
        let second = Some("2024-03-02 00:00");
        check(
            Datum::Date(old),
            &[
                Edited { pattern: None, old_text: "3/1/24", text: "2024-03-02", value: second },
                Edited { pattern: None, old_text: "3/1/24", text: "3/2/24", value: second },
                Edited { pattern: None, old_text: "3/1/24", text: "3/2/2024", value: second },
                Edited { pattern: None, old_text: "1/3/24", text: "2/3/24", value: second },
                Edited { pattern: None, old_text: "01.03.24", text: "2.3.24", value: second },
                Edited { pattern: None, old_text: "3/1/24", text: "2024-02-30", value: None },
                Edited { pattern: None, old_text: "3/1/24", text: "soon", value: None },
                Edited {
                    pattern: Some("d MMM yyyy"),
                    old_text: "",
                    text: "2 Mar 2024",
                    value: second,
                },
                Edited {
                    pattern: None,
                    old_text: "3/1/24, 12:00\u{202F}AM",
                    text: "3/2/24, 1:30\u{202F}PM",
                    value: Some("2024-03-02 13:30"),
                },
            ],
        );
    }
}
