//! Text to look for, given as it is or as a regular expression.

use regex::{Regex, RegexBuilder};

#[derive(Debug, thiserror::Error)]
#[error("not a regular expression: {}", cause(.0))]
pub struct PatternError(#[from] regex::Error);

/// The full message draws the expression over several lines, and ends with the cause.
fn cause(error: &regex::Error) -> String {
    let message = error.to_string();
    message.lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned()
}

/// It ignores case unless it has a capital letter.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub regex: Regex,
    /// The text itself, unless it is a regular expression.
    pub literal: Option<String>,
}

impl Pattern {
    pub fn from_text(text: &str) -> Result<Self, PatternError> {
        let has_capital = text.chars().any(char::is_uppercase);
        let regex =
            RegexBuilder::new(&regex::escape(text)).case_insensitive(!has_capital).build()?;
        Ok(Self { regex, literal: Some(text.to_owned()) })
    }

    pub fn from_regex(source: &str) -> Result<Self, PatternError> {
        // The capital in an escape such as `\W` is not a letter to find.
        let has_capital =
            source.char_indices().any(|(at, c)| c.is_uppercase() && !source[..at].ends_with('\\'));
        let regex =
            RegexBuilder::new(source).case_insensitive(!has_capital).multi_line(true).build()?;
        Ok(Self { regex, literal: None })
    }
}
