//! Read-only views of one tag or element, decoded on demand. Names match in any letter case.

use super::{Kind, Token, Tokens, is_space, unescape, unescape_text};
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Tag<'a> {
    source: &'a str,
    pub name: &'a str,
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Attribute<'a> {
    pub name: &'a str,
    /// The value as spelled in the source, without its quotes.
    pub raw: &'a str,
    /// From the white space before the name to the closing quote.
    pub span: Range<usize>,
    pub value_span: Range<usize>,
}

impl<'a> Attribute<'a> {
    pub fn value(&self) -> Cow<'a, str> {
        // XML, and Freeplane with it, reads a raw line break or tab in a value as one space.
        if self.raw.bytes().any(|b| matches!(b, b'\t' | b'\r' | b'\n')) {
            let spaced = self.raw.replace("\r\n", " ").replace(['\t', '\r', '\n'], " ");
            return unescape(&spaced).into_owned().into();
        }
        unescape(self.raw)
    }
}

impl<'a> Tag<'a> {
    pub fn new(source: &'a str, token: &Token<'a>) -> Self {
        Self { source, name: token.name, span: token.span.clone() }
    }

    /// The first start tag in `source`; a nameless tag with no attributes if there is none.
    pub fn first(source: &'a str) -> Self {
        match Tokens::new(source).find(Token::opens) {
            Some(token) => Self::new(source, &token),
            None => Self { source, name: "", span: 0..0 },
        }
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn closes_itself(&self) -> bool {
        self.source[self.span.clone()].ends_with("/>")
    }

    /// Where a further attribute would go.
    pub fn attributes_end(&self) -> usize {
        let tag = &self.source[self.span.clone()];
        let inner = tag.strip_suffix("/>").or(tag.strip_suffix('>')).unwrap_or(tag);
        self.span.start + inner.trim_end_matches(is_space).len()
    }

    pub fn attributes(&self) -> impl Iterator<Item = Attribute<'a>> + use<'a> {
        let source = &self.source[..self.attributes_end()];
        let mut at = self.span.start + 1 + self.name.len();
        let skip = move |from: usize, wanted: fn(u8) -> bool| {
            from + source.as_bytes()[from..].iter().take_while(|&&b| wanted(b)).count()
        };
        std::iter::from_fn(move || {
            let start = at;
            if start >= source.len() {
                return None;
            }
            let name_start = skip(start, |b| b.is_ascii_whitespace());
            let name_end = skip(name_start, |b| b != b'=' && !b.is_ascii_whitespace());
            let equals = skip(name_end, |b| b.is_ascii_whitespace());
            let value_span = if source.as_bytes().get(equals) == Some(&b'=') {
                let open = skip(equals + 1, |b| b.is_ascii_whitespace());
                if let Some(&quote @ (b'"' | b'\'')) = source.as_bytes().get(open) {
                    let length = memchr::memchr(quote, &source.as_bytes()[open + 1..]);
                    let close = length.map_or(source.len(), |length| open + 1 + length);
                    at = source.len().min(close + 1);
                    open + 1..close
                } else {
                    at = skip(open, |b| !b.is_ascii_whitespace());
                    open..at
                }
            } else {
                at = name_end;
                at..at
            };
            let (name, raw) = (&source[name_start..name_end], &source[value_span.clone()]);
            Some(Attribute { name, raw, span: start..at, value_span })
        })
    }

    pub fn attribute(&self, name: &str) -> Option<Attribute<'a>> {
        self.attributes().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    pub fn get(&self, name: &str) -> Option<Cow<'a, str>> {
        self.attribute(name).map(|attribute| attribute.value())
    }

    pub fn string(&self, name: &str) -> Option<String> {
        self.get(name).map(Cow::into_owned)
    }

    pub fn has(&self, name: &str, value: &str) -> bool {
        self.get(name).is_some_and(|found| found.trim().eq_ignore_ascii_case(value))
    }
}

#[derive(Clone, Debug)]
pub struct Element<'a> {
    pub tag: Tag<'a>,
    pub span: Range<usize>,
    pub body: Range<usize>,
}

impl<'a> Element<'a> {
    /// The outermost element of `source`, which runs to the last end tag of its name.
    pub fn root(source: &'a str) -> Self {
        let tag = Tag::first(source);
        let close = source.rmatch_indices("</").map(|(at, _)| at).find_map(|at| {
            let token = Tokens::starting_at(source, at).next()?;
            (at >= tag.span.end && token.kind == Kind::End && tag.is(token.name))
                .then_some(token.span)
        });
        let close = close.filter(|_| !tag.closes_itself());
        Self::new(tag, close)
    }

    fn new(tag: Tag<'a>, close: Option<Range<usize>>) -> Self {
        let close = close.unwrap_or(tag.span.end..tag.span.end);
        Self { span: tag.span.start..close.end, body: tag.span.end..close.start, tag }
    }

    pub fn markup(&self) -> &'a str {
        &self.tag.source[self.span.clone()]
    }

    pub fn inner(&self) -> &'a str {
        &self.tag.source[self.body.clone()]
    }

    /// Everything directly inside, in order. The token of an element spans all of it.
    pub fn contents(&self) -> impl Iterator<Item = (Token<'a>, Option<Self>)> + use<'a> {
        let source = self.tag.source;
        let mut tokens = Tokens::starting_at(&source[..self.body.end], self.body.start);
        std::iter::from_fn(move || {
            let mut token = tokens.next()?;
            let element = token.opens().then(|| {
                let close = (token.kind == Kind::Start).then(|| tokens.skip_element(token.name));
                Self::new(Tag::new(source, &token), close.flatten())
            });
            if let Some(element) = &element {
                token.span = element.span.clone();
            }
            Some((token, element))
        })
    }

    pub fn children(&self) -> impl Iterator<Item = Self> + use<'a> {
        self.contents().filter_map(|(_, element)| element)
    }

    pub fn child(&self, name: &str) -> Option<Self> {
        self.children().find(|child| child.tag.is(name))
    }

    pub fn children_named<'n>(&self, name: &'n str) -> impl Iterator<Item = Self> + use<'a, 'n> {
        self.children().filter(move |child| child.tag.is(name))
    }

    /// The element's own text and CDATA, decoded.
    pub fn text(&self) -> String {
        self.contents().filter_map(|(token, _)| unescape_text(self.tag.source, &token)).collect()
    }
}
