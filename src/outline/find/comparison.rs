//! A term that compares numbers or dates, such as `cost>50` or `due<=fri`.

use crate::outline::find::values::{self, Number, Value};
use crate::outline::model::direction::Direction;
use crate::outline::model::time::When;
use std::cmp::Ordering;

/// Each with the orders that satisfy it. The longer come first.
const OPERATORS: [(&str, &[Ordering]); 4] = [
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
];

/// What operators are made of, here and in other languages.
pub const SIGNS: [char; 4] = ['<', '>', '=', '!'];

/// The three parts of a term that looks like a comparison.
pub struct Parts<'a> {
    pub name: &'a str,
    pub accepted: &'static [Ordering],
    pub bound: &'a str,
}

impl<'a> Parts<'a> {
    /// `None` for markup, arrows and the like: `<div>`, `List<String>`, `a->b`, `url=a>b`.
    pub fn of(term: &'a str) -> Option<Self> {
        let (name, rest) = term.split_at(term.find(['<', '>'])?);
        let &(operator, accepted) = OPERATORS.iter().find(|(sign, _)| rest.starts_with(sign))?;
        let bound = &rest[operator.len()..];
        let is_name = !name.is_empty() && !name.ends_with('-') && !name.contains('=');
        (is_name && !bound.contains(['<', '>'])).then_some(Self { name, accepted, bound })
    }
}

/// A way of writing a comparison that this language does not have.
pub enum Slip {
    /// `cost!=60`, `cost=>50`, `cost<>5`
    Operator,
    /// `>5`
    NoName,
    /// `5<cost<9`
    Chain,
}

impl Slip {
    /// `term` still has its quotes, so that `size="<5"` is told from `size=<5`.
    pub fn of(term: &str) -> Option<Self> {
        let (name, rest) = term.split_at(term.find(SIGNS)?);
        let bound = rest.trim_start_matches(SIGNS);
        let operator = rest.strip_suffix(bound)?;
        let is_value = |bound: &str| {
            let parts = Parts { name, accepted: &[], bound: bound.trim_matches('"') };
            Comparison::new(&parts).is_some()
        };
        let is_order = OPERATORS.iter().any(|&(sign, _)| sign == operator);
        let is_exclamation = operator.chars().all(|sign| sign == '!');
        if is_exclamation || name.contains('/') {
            None
        } else if name.is_empty() {
            is_value(bound).then_some(Self::NoName)
        } else if let Some((_, last)) = bound.rsplit_once(['<', '>']) {
            (is_order && is_value(last.trim_start_matches('='))).then_some(Self::Chain)
        } else {
            (!is_order && operator != "=").then_some(Self::Operator)
        }
    }
}

/// A bound such as `2h` is both a number and a date. The value decides which counts.
#[derive(Clone, Debug)]
pub struct Comparison {
    accepted: &'static [Ordering],
    number: Option<Number>,
    date: Option<When>,
}

impl Comparison {
    /// `None` if the bound is neither a number nor a date, or is no date where one is needed.
    pub fn new(parts: &Parts) -> Option<Self> {
        let name = parts.name.to_lowercase();
        let direction =
            if values::is_past(&name) { Direction::Backward } else { Direction::Forward };
        let date = When::typed(parts.bound, When::now(), direction);
        let number = if values::is_date_name(&name) { None } else { Number::parse(parts.bound) };
        (number.is_some() || date.is_some()).then_some(Self {
            accepted: parts.accepted,
            number,
            date,
        })
    }

    pub fn accepts(&self, value: &Value) -> bool {
        let order = match value {
            Value::Number(number) => self.number.map(|bound| number.cmp(&bound)),
            Value::Date(when) => self.date.map(|bound| when.compare(bound)),
            Value::Text(_) => None,
        };
        order.is_some_and(|order| self.accepted.contains(&order))
    }
}
