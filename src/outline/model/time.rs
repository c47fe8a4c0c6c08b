//! Times, which are milliseconds since 1970.

pub fn now() -> i64 {
    jiff::Timestamp::now().as_millisecond()
}

/// A time in the user's zone, to the minute.
pub fn format_time(milliseconds: i64) -> String {
    match jiff::Timestamp::from_millisecond(milliseconds) {
        Ok(time) => time
            .to_zoned_datetime(jiff::tz::TimeZone::system())
            .strftime("%Y-%m-%d %H:%M")
            .to_string(),
        Err(_) => milliseconds.to_string(),
    }
}
