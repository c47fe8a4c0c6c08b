//! Mends attributes that hold raw quotation marks or HTML, as feed readers write them:
//! `description="by <a href="x">A</a>"`.
//!
//! A quotation mark ends a value only if another attribute or the end of the tag follows it, and it
//! is not inside a whole HTML tag. Every other one is escaped. Lines stay where they were.

use regex::Regex;
use std::sync::LazyLock;

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is sound")
}

static OUTLINE: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)<outline\s"));
static VALUE_START: LazyLock<Regex> = LazyLock::new(|| pattern(r#"^\s*[\w:.-]+\s*=\s*["']"#));
static HTML_TAG: LazyLock<Regex> =
    LazyLock::new(|| pattern(r#"^<[a-zA-Z]\w*(\s+[\w-]+(=("[^"<>]*"|'[^'<>]*'))?)*\s*/?>"#));

pub struct Mended {
    pub text: String,
    /// The offset in the source of the first tag that could not be mended.
    pub first_fault: Option<usize>,
}

pub fn mend(source: &str) -> Mended {
    let mut mended = Mended { text: String::with_capacity(source.len()), first_fault: None };
    let mut starts = OUTLINE.find_iter(source).peekable();
    mended.text += &source[..starts.peek().map_or(source.len(), |first| first.start())];
    while let Some(start) = starts.next() {
        let end = starts.peek().map_or(source.len(), |next| next.start());
        let rest = &source[start.end()..end];
        mended.text += start.as_str();
        match mend_attributes(rest) {
            Some(attributes) => mended.text += &attributes,
            None => {
                mended.text += rest;
                mended.first_fault.get_or_insert(start.start());
            }
        }
    }
    mended
}

/// `rest` runs from a tag's first attribute to the next outline.
fn mend_attributes(mut rest: &str) -> Option<String> {
    let mut out = String::with_capacity(rest.len());
    while let Some(start) = VALUE_START.find(rest) {
        let quote = if start.as_str().ends_with('"') { '"' } else { '\'' };
        let value = &rest[start.end()..];
        let length = value_length(value, quote)?;
        let reference = if quote == '"' { "&quot;" } else { "&apos;" };
        out += start.as_str();
        out += &value[..length].replace(quote, reference);
        out.push(quote);
        rest = &value[length + 1..];
    }
    Some(out + rest)
}

fn value_length(value: &str, quote: char) -> Option<usize> {
    let mut at = 0;
    loop {
        at += value[at..].find([quote, '<'])?;
        if value[at..].starts_with('<') {
            at += HTML_TAG.find(&value[at..]).map_or(1, |tag| tag.end());
            continue;
        }
        let after = value[at + 1..].trim_start();
        if after.starts_with('>') || after.starts_with("/>") || VALUE_START.is_match(after) {
            return Some(at);
        }
        at += 1;
    }
}
