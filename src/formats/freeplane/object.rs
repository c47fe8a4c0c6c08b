//! Typed values. `OBJECT` holds a Java class, a bar and the data, and overrides the text beside it.
//!
//! ```text
//! java.lang.Long|42
//! org.freeplane.features.format.FormattedNumber|3.5|#0.00
//! org.freeplane.features.format.FormattedDate|2024-03-01T09:30+0100|datetime
//! ```

use crate::outline::{Datum, Moment, TypedValue};
use crate::xml::unescape;
use jiff::civil::Time;
use jiff::fmt::strtime::BrokenDownTime;

const NUMBER: &str = "org.freeplane.features.format.FormattedNumber";
const DATE: &str = "org.freeplane.features.format.FormattedDate";
const URI: &str = "java.net.URI";
const DATE_FORM: &str = "%Y-%m-%dT%H:%M%z";
/// How the bar of a value is spelled inside a `FormattedObject`.
const INNER_BAR: &str = "&#x7c;";

struct Object<'a> {
    class: &'a str,
    data: &'a str,
    pattern: Option<&'a str>,
}

impl<'a> Object<'a> {
    fn new(object: &'a str) -> Option<Self> {
        let (class, rest) = object.split_once('|')?;
        Some(match rest.split_once('|') {
            Some((data, pattern)) => Self { class, data, pattern: Some(pattern) },
            None => Self { class, data: rest, pattern: None },
        })
    }

    /// The package of these classes has changed over the years.
    fn short_class(&self) -> &str {
        self.class.rsplit('.').next().unwrap_or(self.class)
    }

    fn spell(&self) -> String {
        let parts: Vec<_> = [self.class, self.data].into_iter().chain(self.pattern).collect();
        parts.join("|")
    }

    fn typed(&self) -> Option<TypedValue> {
        let value = match self.short_class() {
            "FormattedNumber" | "Long" | "Integer" | "Double" | "Float" | "BigDecimal" => {
                Datum::Number(self.data.to_owned())
            }
            "FormattedDate" | "FreeplaneDate" => {
                let time = BrokenDownTime::parse(DATE_FORM, self.data).ok()?;
                Datum::Date(Moment { local: time.to_datetime().ok()?, offset: time.offset()? })
            }
            "URI" => Datum::Uri(self.data.to_owned()),
            _ => return None,
        };
        let pattern = self.pattern.filter(|pattern| !["date", "datetime"].contains(pattern));
        Some(TypedValue { value, pattern: pattern.map(Into::into) })
    }
}

/// The text that Freeplane shows: the data, except where `text` is the same value formatted.
pub fn text(object: &str, text: &str) -> String {
    match Object::new(object) {
        Some(object) if object.class.contains("Formatted") && !text.is_empty() => text,
        Some(object) => object.data,
        None => object,
    }
    .to_owned()
}

pub fn read(object: &str) -> Option<TypedValue> {
    let object = Object::new(object)?;
    if object.short_class() != "FormattedObject" {
        return object.typed();
    }
    // Its pattern comes after a type and a style, as in `number:decimal:#0.00`.
    let pattern = object.pattern?.splitn(3, ':').nth(2)?;
    let inner = Object::new(&unescape(object.data))?.typed()?;
    Some(TypedValue { pattern: Some(unescape(pattern).into_owned()), ..inner })
}

/// The `OBJECT` for an edited text: of the same class and pattern, or none if the text is no
/// longer of that type.
pub fn edited(object: &str, old_text: &str, text: &str) -> Option<String> {
    let value = read(object)?.edited(old_text, text)?;
    let object = Object::new(object)?;
    if object.short_class() != "FormattedObject" {
        return Some(with_value(object, &value));
    }
    let inner = with_value(Object::new(&unescape(object.data))?, &value).replace('|', INNER_BAR);
    Some(Object { data: &inner, ..object }.spell())
}

/// The `OBJECT` for a value that comes from another node.
pub fn copied(typed: &TypedValue, text: &str) -> Option<String> {
    let value = typed.edited(text, text)?;
    let own_pattern = typed.pattern.as_deref();
    let object = match value {
        Datum::Number(_) => Object { class: NUMBER, data: "", pattern: own_pattern },
        Datum::Date(_) => Object { class: DATE, data: "", pattern: own_pattern.or(Some("date")) },
        Datum::Uri(_) => Object { class: URI, data: "", pattern: None },
    };
    Some(with_value(object, &value))
}

fn with_value(mut object: Object, value: &Datum) -> String {
    let data = match value {
        Datum::Number(digits) => {
            object.class = class_for(object.class, digits);
            digits.clone()
        }
        Datum::Date(Moment { local, offset }) => {
            // Freeplane would hide the time of day.
            if object.pattern == Some("date") && local.time() != Time::midnight() {
                object.pattern = Some("datetime");
            }
            let mut time = BrokenDownTime::from(*local);
            time.set_offset(Some(*offset));
            time.to_string(DATE_FORM).unwrap_or_default()
        }
        Datum::Uri(address) => address.clone(),
    };
    Object { data: &data, ..object }.spell()
}

/// The same class, unless it cannot hold the number.
fn class_for<'a>(class: &'a str, digits: &str) -> &'a str {
    match class {
        "java.lang.Integer" if digits.parse::<i32>().is_ok() => class,
        "java.lang.Integer" | "java.lang.Long" if digits.parse::<i64>().is_ok() => "java.lang.Long",
        "java.lang.Integer" | "java.lang.Long" => "java.lang.Double",
        _ => class,
    }
}
