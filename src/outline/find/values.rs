//! The numbers and dates that a node has under a name, for comparing and sorting, and what is due.

use crate::outline::edit::arrange::natural_key;
use crate::outline::model::content::{Attribute, Content};
use crate::outline::model::direction::Direction;
use crate::outline::model::time::When;
use crate::outline::model::typed::Datum;
use std::cmp::Ordering;

/// The attribute that gives a task its date.
const DUE: &str = "due";
const REMINDER: &str = "reminder";
const CREATED: &str = "created";
const MODIFIED: &str = "modified";
/// The dates that a node can have without an attribute of that name.
pub const DATE_NAMES: [&str; 4] = [DUE, REMINDER, CREATED, MODIFIED];

/// Of several under one name, the least counts: a date before a number, and a number before text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Date(When),
    Number(Number),
    Text(String),
}

/// Always finite, and so in a total order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number(f64);

impl Eq for Number {}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Number {
    /// Reads `-7.5`, `1,200.50`, `7,5`, `$40` and `12 kg`. A currency sign or a unit is passed over.
    pub fn parse(text: &str) -> Option<Self> {
        let is_sign = |c: char| c.is_whitespace() || "$€£¥₹%".contains(c);
        let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || is_sign(c));
        let digits = digits.replace(is_sign, "");
        let plain = match (digits.rfind(','), digits.rfind('.')) {
            (None, _) => digits,
            (Some(comma), Some(point)) if point < comma => {
                digits.replace('.', "").replace(',', ".")
            }
            (Some(_), _) if has_thousands(&digits) => digits.replace(',', ""),
            (Some(_), _) => digits.replace(',', "."),
        };
        plain.parse().ok().filter(|number: &f64| number.is_finite()).map(Self)
    }
}

/// Whether the commas separate thousands, as they cannot in `7,5`, `0,500` or `1234,567`.
fn has_thousands(digits: &str) -> bool {
    let whole = digits.split('.').next().unwrap_or(digits);
    let mut groups = whole.trim_start_matches(['-', '+']).split(',');
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len()) && first != "0" && groups.all(|group| group.len() == 3)
}

impl Value {
    pub(super) fn of(attribute: &Attribute) -> Self {
        match attribute.typed.as_ref().map(|typed| &typed.value) {
            Some(Datum::Number(digits)) => Self::of_text(digits),
            Some(Datum::Date(moment)) => match When::written(moment.local, Some(moment.offset)) {
                Some(when) => Self::Date(when),
                None => Self::of_text(&attribute.value),
            },
            Some(Datum::Uri(_)) | None => Self::of_text(&attribute.value),
        }
    }

    fn of_text(text: &str) -> Self {
        // Eight digits are a date to ISO, but a number to most people.
        if let Some(number) = Number::parse(text) {
            Self::Number(number)
        } else if let Some(when) = When::stored(text) {
            Self::Date(when)
        } else {
            Self::Text(text.to_owned())
        }
    }
}

/// Orders nodes by what they have under one name. Those that have nothing come last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum SortKey {
    Date(When),
    Number(Number),
    Text(String),
    Missing,
}

impl SortKey {
    pub fn of(content: &Content, name: &str) -> Self {
        match content.values(name).into_iter().min() {
            Some(Value::Date(when)) => Self::Date(when),
            Some(Value::Number(number)) => Self::Number(number),
            Some(Value::Text(text)) => Self::Text(natural_key(&text)),
            None => Self::Missing,
        }
    }
}

/// The row with a date in place of words such as "tomorrow", if it gives a task its date.
pub fn with_date_spelled_out(row: &Attribute) -> Option<Attribute> {
    if !row.name.eq_ignore_ascii_case(DUE) || When::stored(&row.value).is_some() {
        return None;
    }
    let when = When::typed(&row.value, When::now(), Direction::Forward)?;
    let names_a_time = row.value.contains(':') || row.value.trim_end().ends_with('h');
    Some(Attribute::new(&row.name, if names_a_time { when } else { when.day() }.to_string()))
}

pub fn is_date_name(name: &str) -> bool {
    DATE_NAMES.contains(&name.to_lowercase().as_str())
}

/// Whether a date under this name lies in the past, so that "mon" means last Monday.
pub(super) fn is_past(name: &str) -> bool {
    [CREATED, MODIFIED].contains(&name)
}

impl Content {
    /// The node's own date that has this name, which is in lower case. A reminder counts as due.
    pub(super) fn own_date(&self, name: &str) -> Option<When> {
        When::at(match name {
            DUE | REMINDER => self.reminder?,
            CREATED => self.created?,
            MODIFIED => self.modified?,
            _ => return None,
        })
    }

    /// What the node has under a name, in its attributes or as a date of its own.
    pub fn values(&self, name: &str) -> Vec<Value> {
        let name = name.to_lowercase();
        let rows = self.attributes.iter();
        let rows = rows.filter(|row| row.name.to_lowercase() == name && !row.value.is_empty());
        rows.map(Value::of).chain(self.own_date(&name).map(Value::Date)).collect()
    }

    /// The earlier of the reminder and the `due` attribute.
    pub fn due_date(&self) -> Option<When> {
        match self.values(DUE).into_iter().min()? {
            Value::Date(when) => Some(when),
            Value::Number(_) | Value::Text(_) => None,
        }
    }

    /// An alarm has no time, and is always due. A ticked task never is.
    pub fn is_due(&self) -> bool {
        let has_come = |when: When| when.compare(When::now()).is_le();
        self.tick() != Some(true) && (self.is_alarm || self.due_date().is_some_and(has_come))
    }
}
