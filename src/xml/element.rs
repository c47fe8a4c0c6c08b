//! Read-only views of one tag or element, decoded on demand. Names match in any letter case.

use super::attribute::XmlAttribute;
use super::escape::unescape_text;
use super::syntax::is_space;
use super::token::{Kind, Token};
use super::tokenizer::Tokens;
use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Tag<'a> {
    source: &'a str,
    pub name: &'a str,
    pub span: Range<usize>,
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

    pub fn attributes(&self) -> impl Iterator<Item = XmlAttribute<'a>> + use<'a> {
        let source = &self.source[..self.attributes_end()];
        let mut at = self.span.start + "<".len() + self.name.len();
        std::iter::from_fn(move || {
            let attribute = XmlAttribute::read(source, at)?;
            at = attribute.span.end;
            Some(attribute)
        })
    }

    pub fn attribute(&self, name: &str) -> Option<XmlAttribute<'a>> {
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
        if tag.closes_itself() {
            return Self::new(tag, None);
        }
        let end_tag = source
            .rmatch_indices("</")
            .take_while(|&(at, _)| at >= tag.span.end)
            .filter_map(|(at, _)| Tokens::starting_at(source, at).next())
            .find(|token| token.kind == Kind::End && tag.is(token.name));
        Self::new(tag, end_tag.map(|token| token.span))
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
            let end_tag = match token.kind {
                Kind::Start => tokens.skip_element(token.name),
                Kind::Empty => None,
                _ => return Some((token, None)),
            };
            let element = Self::new(Tag::new(source, &token), end_tag);
            token.span = element.span.clone();
            Some((token, Some(element)))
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
