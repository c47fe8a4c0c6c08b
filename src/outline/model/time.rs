//! Times, which are milliseconds since 1970, and dates as people write them.

use crate::outline::model::direction::Direction;
use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Time, Weekday};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};
use std::cmp::Ordering;
use std::fmt;

/// The time of day for something that names only a day, but needs a time.
const MORNING: Time = Time::constant(9, 0, 0, 0);
const WEEKDAYS: [(&str, Weekday); 7] = [
    ("monday", Weekday::Monday),
    ("tuesday", Weekday::Tuesday),
    ("wednesday", Weekday::Wednesday),
    ("thursday", Weekday::Thursday),
    ("friday", Weekday::Friday),
    ("saturday", Weekday::Saturday),
    ("sunday", Weekday::Sunday),
];
const SHORTEST_WEEKDAY: usize = 3;

pub fn now() -> i64 {
    Timestamp::now().as_millisecond()
}

/// A time in the user's zone, to the minute.
pub fn format_time(milliseconds: i64) -> String {
    When::at(milliseconds).map_or(milliseconds.to_string(), |when| when.to_string())
}

/// The milliseconds in a span of time such as `7d`.
pub fn duration(text: &str) -> Option<i64> {
    const HOUR: i64 = 3_600_000;
    const DAY: i64 = 24 * HOUR;
    let letter = text.chars().next_back()?;
    let unit = match letter {
        'h' => HOUR,
        'd' => DAY,
        'w' => 7 * DAY,
        'm' => 30 * DAY,
        'y' => 365 * DAY,
        _ => return None,
    };
    let count: i64 = text.strip_suffix(letter)?.parse().ok()?;
    count.checked_mul(unit)
}

/// A whole day, or a time of one, in the user's zone. A day sorts before the times in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct When {
    date: Date,
    time: Option<Time>,
}

impl From<Date> for When {
    fn from(date: Date) -> Self {
        Self { date, time: None }
    }
}

impl From<DateTime> for When {
    fn from(local: DateTime) -> Self {
        Self { date: local.date(), time: Some(local.time()) }
    }
}

impl When {
    pub fn now() -> Self {
        TimeZone::system().to_datetime(Timestamp::now()).into()
    }

    pub fn at(milliseconds: i64) -> Option<Self> {
        let instant = Timestamp::from_millisecond(milliseconds).ok()?;
        Some(TimeZone::system().to_datetime(instant).into())
    }

    /// A date in a file, such as `2027-02-01` or `2027-02-01T09:30+0100`.
    pub fn stored(text: &str) -> Option<Self> {
        let pieces = iso_pieces(text)?;
        let written = DateTime::from_parts(pieces.date(), pieces.time().unwrap_or_default());
        Self::written(written, pieces.to_numeric_offset())
    }

    /// Programs write a day as its midnight, and that stays the same day in every zone.
    pub fn written(time: DateTime, offset: Option<Offset>) -> Option<Self> {
        if time.time() == Time::midnight() {
            return Some(time.date().into());
        }
        Self::localised(time, offset)
    }

    /// What a user typed: a date, `3d`, or a day in words with or without a time, as in `fri 14:00`.
    /// Spans of time and weekdays count from `now` in the given direction.
    pub fn typed(text: &str, now: Self, direction: Direction) -> Option<Self> {
        if let Some(pieces) = iso_pieces(text) {
            let Some(time) = pieces.time() else { return Some(pieces.date().into()) };
            let written = DateTime::from_parts(pieces.date(), time);
            return Self::localised(written, pieces.to_numeric_offset());
        }
        let text = text.trim().to_lowercase();
        if let Some(span) = duration(&text) {
            let span = if direction == Direction::Forward { span } else { span.checked_neg()? };
            return Self::at(now.milliseconds()?.checked_add(span)?);
        }
        let day = |name| day_named(name, now.date, direction);
        match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["now"] => Some(now),
            [time] if time.contains(':') => Some(Self { time: Some(time_of_day(time)?), ..now }),
            [name] => Some(day(name)?.into()),
            [name, time] => Some(Self { date: day(name)?, time: Some(time_of_day(time)?) }),
            _ => None,
        }
    }

    fn localised(time: DateTime, offset: Option<Offset>) -> Option<Self> {
        match offset {
            Some(offset) => Self::at(offset.to_timestamp(time).ok()?.as_millisecond()),
            None => Some(time.into()),
        }
    }

    /// For a whole day, its morning.
    pub fn milliseconds(self) -> Option<i64> {
        let local = DateTime::from_parts(self.date, self.time.unwrap_or(MORNING));
        Some(TimeZone::system().to_timestamp(local).ok()?.as_millisecond())
    }

    pub fn day(self) -> Self {
        self.date.into()
    }

    /// A whole day is neither before nor after any time in it.
    pub fn compare(self, other: Self) -> Ordering {
        match (self.time, other.time) {
            (Some(_), Some(_)) => self.cmp(&other),
            _ => self.date.cmp(&other.date),
        }
    }
}

impl fmt::Display for When {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.date)?;
        self.time.map_or(Ok(()), |time| write!(out, " {}", time.strftime("%H:%M")))
    }
}

fn iso_pieces(text: &str) -> Option<Pieces<'_>> {
    Pieces::parse(text.trim()).ok()
}

/// A weekday is never today.
fn day_named(name: &str, today: Date, direction: Direction) -> Option<Date> {
    match name {
        "today" => Some(today),
        "tomorrow" => today.tomorrow().ok(),
        "yesterday" => today.yesterday().ok(),
        _ => match weekday_named(name) {
            Some(weekday) if direction == Direction::Forward => today.nth_weekday(1, weekday).ok(),
            Some(weekday) => today.nth_weekday(-1, weekday).ok(),
            None => name.parse().ok(),
        },
    }
}

fn weekday_named(start: &str) -> Option<Weekday> {
    let is_meant = |name: &str| start.len() >= SHORTEST_WEEKDAY && name.starts_with(start);
    WEEKDAYS.into_iter().find(|(name, _)| is_meant(name)).map(|(_, weekday)| weekday)
}

/// Such as `9:30`.
fn time_of_day(text: &str) -> Option<Time> {
    let (hour, minute) = text.split_once(':')?;
    Time::new(hour.parse().ok()?, minute.parse().ok()?, 0, 0).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Case {
        typed: &'static str,
        /// `None` if it is not a date.
        means: Option<&'static str>,
    }

    fn on_a_wednesday(typed: &str, direction: Direction) -> Option<String> {
        let now = When::stored("2027-01-13 10:30").unwrap();
        When::typed(typed, now, direction).map(|when| when.to_string())
    }

    #[test]
    fn a_date_may_be_typed_in_words() {
        for Case { typed, means } in [
            Case { typed: "2027-02-01", means: Some("2027-02-01") },
            Case { typed: "2027-02-01 00:00", means: Some("2027-02-01 00:00") },
            Case { typed: "2027-02-01 9:05", means: Some("2027-02-01 09:05") },
            Case { typed: "today", means: Some("2027-01-13") },
            Case { typed: " Tomorrow ", means: Some("2027-01-14") },
            Case { typed: "yesterday", means: Some("2027-01-12") },
            Case { typed: "fri", means: Some("2027-01-15") },
            Case { typed: "thurs 14:00", means: Some("2027-01-14 14:00") },
            Case { typed: "wednesday", means: Some("2027-01-20") },
            Case { typed: "17:45", means: Some("2027-01-13 17:45") },
            Case { typed: "now", means: Some("2027-01-13 10:30") },
            Case { typed: "+3d", means: Some("2027-01-16 10:30") },
            Case { typed: "fr", means: None },
            Case { typed: "fridge", means: None },
            Case { typed: "fri 25:00", means: None },
            Case { typed: "2027-02-30", means: None },
            Case { typed: "99999999y", means: None },
            Case { typed: "", means: None },
        ] {
            assert_eq!(on_a_wednesday(typed, Direction::Forward).as_deref(), means, "{typed}");
        }
        assert_eq!(on_a_wednesday("mon", Direction::Backward).unwrap(), "2027-01-11");
        assert_eq!(on_a_wednesday("2d", Direction::Backward).unwrap(), "2027-01-11 10:30");
    }

    #[test]
    fn a_stored_midnight_is_the_same_day_in_every_zone() {
        for text in ["2027-01-01T00:00+1300", "2027-01-01T00:00-1100", "2027-01-01"] {
            assert_eq!(When::stored(text).unwrap().to_string(), "2027-01-01");
        }
        assert_eq!(When::stored("1970-01-01T02:00+0100"), When::at(3_600_000));
    }

    #[test]
    fn a_duration_is_a_number_and_a_unit() {
        assert_eq!(duration("1h"), Some(3_600_000));
        assert_eq!(duration("2w"), duration("336h"));
        assert_eq!(duration("1m"), duration("30d"));
        assert_eq!(duration("1y"), duration("365d"));
        for bad in ["", "d", "7", "7é", "1.5d", "9999999999999y"] {
            assert_eq!(duration(bad), None, "{bad}");
        }
    }
}
