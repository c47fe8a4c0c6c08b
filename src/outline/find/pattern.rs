//! Text to look for, given as it is or as a regular expression.

use crate::outline::find::accents;
use regex::{Regex, RegexBuilder};
use regex_syntax::ast::{self, Ast};
use std::convert::Infallible;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Debug, thiserror::Error)]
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
    has_capital: bool,
    /// Whether it also finds letters that are spelled otherwise than in its own text.
    pub(super) is_loose: bool,
}

impl Pattern {
    pub fn from_text(text: &str) -> Result<Self, PatternError> {
        let has_capital = text.chars().any(char::is_uppercase);
        let regex = builder(&regex::escape(text)).case_insensitive(!has_capital).build()?;
        Ok(Self { regex, literal: Some(text.to_owned()), has_capital, is_loose: false })
    }

    pub fn from_regex(source: &str) -> Result<Self, PatternError> {
        // The capital in an escape such as `\W` is not a letter to find.
        let has_capital =
            source.char_indices().any(|(at, c)| c.is_uppercase() && !source[..at].ends_with('\\'));
        let regex = builder(source).case_insensitive(!has_capital).build()?;
        Ok(Self { regex, literal: None, has_capital, is_loose: false })
    }

    /// Makes `cafe` find `café`. A pattern that has an accent needs its accents, in either of
    /// Unicode's spellings. One that would grow too large stays as it is.
    pub fn ignoring_accents(self) -> Self {
        let source = self.regex.as_str();
        let loose = if !accents::has_any(source) {
            with_any_accents(source)
        } else if self.literal.is_some() {
            Some(format!("{source}|{}|{}", source.nfc(), source.nfd()))
        } else {
            None
        };
        match loose.map(|loose| builder(&loose).case_insensitive(!self.has_capital).build()) {
            Some(Ok(regex)) => Self { regex, is_loose: true, ..self },
            Some(Err(_)) | None => self,
        }
    }
}

fn builder(source: &str) -> RegexBuilder {
    let mut builder = RegexBuilder::new(source);
    builder.multi_line(true);
    builder
}

/// Rewrites each letter that stands for itself, outside square brackets.
fn with_any_accents(source: &str) -> Option<String> {
    let syntax = ast::parse::Parser::new().parse(source).ok()?;
    let Ok(letters) = ast::visit(&syntax, Letters(Vec::new()));
    let mut loose = String::new();
    let mut copied_to = 0;
    for letter in letters {
        loose += &source[copied_to..letter.span.start.offset];
        loose += &accents::any_form_of(letter.c);
        copied_to = letter.span.end.offset;
    }
    Some(loose + &source[copied_to..])
}

/// Collects those letters, in order.
struct Letters(Vec<ast::Literal>);

impl ast::Visitor for Letters {
    type Output = Vec<ast::Literal>;
    type Err = Infallible;

    fn visit_pre(&mut self, part: &Ast) -> Result<(), Infallible> {
        if let Ast::Literal(literal) = part
            && literal.c.is_alphabetic()
        {
            self.0.push((**literal).clone());
        }
        Ok(())
    }

    fn finish(self) -> Result<Self::Output, Infallible> {
        Ok(self.0)
    }
}
