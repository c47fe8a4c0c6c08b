//! The attributes of a tag, read by quick-xml, each with the bytes that spell it.

use super::escape::unescape;
use super::syntax::is_plain_name;
use quick_xml::events::attributes::Attributes;
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct XmlAttribute<'a> {
    pub name: &'a str,
    /// The value as spelled in the source, without its quotes.
    pub raw: &'a str,
    /// From the white space before the name to the closing quote.
    pub span: Range<usize>,
    pub value_span: Range<usize>,
}

impl<'a> XmlAttribute<'a> {
    /// The attribute at `start`, in a `source` that ends where the tag's attributes do.
    pub(super) fn read(source: &'a str, start: usize) -> Option<Self> {
        if start >= source.len() {
            return None;
        }
        Self::read_well_formed(source, start).or_else(|| Some(Self::read_ill_formed(source, start)))
    }

    fn read_well_formed(source: &'a str, start: usize) -> Option<Self> {
        // The check is for repeated names, which real maps have.
        let attribute = Attributes::new(source, start).with_checks(false).next()?.ok()?;
        let name = attribute.key.0;
        let Cow::Borrowed(raw) = attribute.value else { return None };
        if !is_plain_name(name) {
            return None;
        }
        // The value is a slice of the source, so its address tells where it is.
        let value_start = raw.as_ptr().addr() - source.as_ptr().addr();
        let value_end = value_start + raw.len();
        Some(Self { name, raw, span: start..value_end + 1, value_span: value_start..value_end })
    }

    /// What is left of an attribute that lacks its name, its value or a quote. quick-xml's errors
    /// give no spans, and an edit must be able to replace exactly this much.
    fn read_ill_formed(source: &'a str, start: usize) -> Self {
        let offset_of = |rest: &str| source.len() - rest.len();
        let is_blank = |c: char| c.is_ascii_whitespace();
        let from_name = source[start..].trim_ascii_start();
        let after_name = from_name.trim_start_matches(|c| c != '=' && !is_blank(c));
        let name = &source[offset_of(from_name)..offset_of(after_name)];
        let Some(after_equals) = after_name.trim_ascii_start().strip_prefix('=') else {
            let end = offset_of(after_name);
            return Self { name, raw: "", span: start..end, value_span: end..end };
        };
        let value = after_equals.trim_ascii_start();
        let (value_span, end) = match value.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                let quoted = &value[1..];
                let close = offset_of(quoted.trim_start_matches(|c| c != quote));
                (offset_of(quoted)..close, source.len().min(close + 1))
            }
            _ => {
                let end = offset_of(value.trim_start_matches(|c| !is_blank(c)));
                (offset_of(value)..end, end)
            }
        };
        Self { name, raw: &source[value_span.clone()], span: start..end, value_span }
    }

    pub fn value(&self) -> Cow<'a, str> {
        // XML, and Freeplane with it, reads a raw line break or tab in a value as one space.
        if self.raw.bytes().any(|byte| matches!(byte, b'\t' | b'\r' | b'\n')) {
            let spaced = self.raw.replace("\r\n", " ").replace(['\t', '\r', '\n'], " ");
            return unescape(&spaced).into_owned().into();
        }
        unescape(self.raw)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Case {
        /// The attribute, with the white space before it.
        spelled: &'static str,
        followed_by: &'static str,
        name: &'static str,
        value: &'static str,
    }

    #[test]
    fn reads_one_attribute_and_no_more() {
        for case in [
            Case { spelled: " a=\"b &amp; c\"", followed_by: " d='e'", name: "a", value: "b & c" },
            Case { spelled: "\n x:a = '\"'", followed_by: "d='e'", name: "x:a", value: "\"" },
            Case { spelled: " a=''", followed_by: " a='again'", name: "a", value: "" },
            Case { spelled: " a='b\r\nc&#xa;'", followed_by: "", name: "a", value: "b c\n" },
            Case { spelled: " size=2", followed_by: " d='e'", name: "size", value: "2" },
            Case { spelled: " nowrap", followed_by: " d='e'", name: "nowrap", value: "" },
            Case { spelled: " ='b c'", followed_by: " d='e'", name: "", value: "b c" },
            Case { spelled: " a='b c", followed_by: "", name: "a", value: "b c" },
            Case { spelled: " a=", followed_by: "", name: "a", value: "" },
        ] {
            let source = format!("<t{}{}", case.spelled, case.followed_by);
            let found = XmlAttribute::read(&source, "<t".len()).unwrap();
            assert_eq!(found.name, case.name, "{source}");
            assert_eq!(found.value(), case.value, "{source}");
            assert_eq!(&source[found.span], case.spelled);
            assert_eq!(&source[found.value_span], found.raw);
        }
    }
}
