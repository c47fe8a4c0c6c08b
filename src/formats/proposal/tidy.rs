//! Between the lax HTML of `.mm` and well-formed XHTML with a namespace prefix.

use crate::text;
use crate::text::rich::{Body, paragraphs};
use crate::xml::{
    Element, Kind, Spelling, Tag, Token, Tokens, is_illegal, is_space, local_name, spelled_chars,
    unescape_text,
};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet, VecDeque};

/// Elements that have no end tag in HTML.
const VOID: [&str; 6] = ["br", "hr", "img", "meta", "link", "input"];
/// An element nested deeper than this is written empty, with its content after it.
const DEEPEST: usize = 200;

/// XHTML without its prefixes and declarations, which Freeplane would not know.
pub fn to_html(xhtml: &str) -> String {
    Tokens::new(xhtml).map(|token| token_to_html(xhtml, &token)).collect()
}

fn token_to_html<'a>(xhtml: &'a str, token: &Token) -> Cow<'a, str> {
    let raw = &xhtml[token.span.clone()];
    match token.kind {
        Kind::Start | Kind::Empty | Kind::End => {
            let mut bare = raw.replacen(token.name, local_name(token.name), 1);
            if token.opens() && raw.contains("xmlns") {
                let attributes = Tag::new(xhtml, token).attributes();
                for declaration in attributes.filter(|found| found.name.starts_with("xmlns")) {
                    bare = bare.replacen(&xhtml[declaration.span], "", 1);
                }
            }
            bare.into()
        }
        Kind::CData => {
            Spelling::default().text(&unescape_text(xhtml, token).unwrap_or_default()).into()
        }
        _ => raw.into(),
    }
}

/// The text of XHTML that is one line of words and no more, as most nodes' is. Finding that out
/// is far quicker than laying the XHTML out.
pub fn bare_line(xhtml: &str) -> Option<&str> {
    let mut rest = xhtml.trim_matches(is_space);
    for wrapper in ["body", "p"] {
        let Some((name, after)) = rest.strip_prefix('<').and_then(|tag| tag.split_once('>')) else {
            break;
        };
        if local_name(name) != wrapper {
            return None;
        }
        rest = after.strip_suffix('>')?.strip_suffix(name)?.strip_suffix("</")?;
    }
    // Any of these could be white space that collapses, or could hide some.
    let is_odd = |c: char| matches!(c, '<' | '&') || (c.is_whitespace() && c != ' ');
    let is_tidy = rest.trim_matches(' ') == rest && !rest.contains("  ") && !rest.contains(is_odd);
    is_tidy.then_some(rest)
}

/// A well-formed `body`, after a `head` if that holds anything. `prefix` includes its colon. What
/// the `earlier` XHTML of this text had is spelled as it was there.
pub fn to_xhtml(body: &Body, prefix: &str, earlier: &str) -> String {
    let html = match body {
        Body::Html(html) => html.clone(),
        Body::Plain(plain) => paragraphs(&text::unix_lines(plain), &Spelling::default()).concat(),
    };
    let mut known: HashMap<_, VecDeque<_>> = HashMap::new();
    for token in Tokens::new(earlier).filter(|token| token.kind != Kind::End) {
        known.entry(token_to_html(earlier, &token)).or_default().push_back(&earlier[token.span]);
    }
    let mut writer = XhtmlWriter { prefix, known, out: String::new(), open: Vec::new() };
    // The outermost element stands for the whole text, whether or not the XHTML has one too.
    let mut tokens = Tokens::new(&html).peekable();
    tokens.next_if(|token| token.opens() && token.name == "html");
    for token in tokens {
        writer.write(&html, &token);
    }
    writer.finish()
}

struct XhtmlWriter<'a> {
    prefix: &'a str,
    /// For each token of the earlier XHTML, as HTML, its spellings in their order.
    known: HashMap<Cow<'a, str>, VecDeque<&'a str>>,
    out: String,
    /// The elements that are still to be closed, outermost first, by their names as written.
    open: Vec<String>,
}

impl XhtmlWriter<'_> {
    fn write(&mut self, html: &str, token: &Token) {
        let name = local_name(token.name).to_ascii_lowercase();
        let raw = &html[token.span.clone()];
        if token.kind == Kind::End {
            let ends = |open: &String| local_name(open).eq_ignore_ascii_case(&name);
            self.close_down_to(self.open.iter().rposition(ends).unwrap_or(self.open.len()));
            return;
        }
        let is_blank = token.kind == Kind::Text && raw.trim_matches(is_space).is_empty();
        let is_outside_body = self.open.iter().all(|open| local_name(open) == "html");
        let earlier = self.earlier_spelling(raw);
        let is_dropped = name == "html"
            || token.kind == Kind::Aside
            || (is_blank && is_outside_body)
            || !name.chars().all(|c| c.is_ascii_alphanumeric());
        if is_dropped && earlier.is_none() {
            return;
        }
        if token.opens() && matches!(name.as_str(), "head" | "body") {
            let in_html = self.open.first().is_some_and(|open| local_name(open) == "html");
            self.close_down_to(usize::from(in_html));
        } else if is_outside_body && !is_blank && token.kind != Kind::Aside && name != "html" {
            self.start(&format!("<{}body>", self.prefix));
        }
        match earlier {
            Some(tag) if token.kind == Kind::Start => self.start(&tag),
            Some(markup) => self.out += &markup,
            None if token.opens() => self.start_new(&name, &Tag::new(html, token)),
            None => self.out += &tidy_text(raw),
        }
    }

    /// The last spelling serves for any further tokens that are alike.
    fn earlier_spelling(&mut self, raw: &str) -> Option<String> {
        let spellings = self.known.get_mut(raw)?;
        if spellings.len() > 1 {
            return spellings.pop_front().map(str::to_owned);
        }
        spellings.front().map(|spelling| spelling.to_string())
    }

    fn start(&mut self, tag: &str) {
        self.out += tag;
        self.open.push(Tag::first(tag).name.to_owned());
    }

    fn start_new(&mut self, name: &str, tag: &Tag) {
        let opening = format!("<{}{name}{}", self.prefix, tidy_attributes(tag));
        if tag.closes_itself() || self.open.len() > DEEPEST || VOID.contains(&name) {
            self.out += &(opening + "/>");
        } else {
            self.start(&(opening + ">"));
        }
    }

    fn close_down_to(&mut self, depth: usize) {
        for name in self.open.drain(depth..).rev() {
            self.out += &format!("</{name}>");
        }
    }

    fn finish(mut self) -> String {
        self.close_down_to(0);
        let head = Tokens::new(&self.out).next().filter(|first| local_name(first.name) == "head");
        if let Some(start) = head
            && !self.known.contains_key(&token_to_html(&self.out, &start))
        {
            let head = Element::root(&self.out);
            if head.inner().trim().is_empty() {
                self.out.drain(head.span);
            }
        }
        if !Tokens::new(&self.out).any(|token| local_name(token.name) == "body") {
            self.out += &format!("<{}body/>", self.prefix);
        }
        self.out
    }
}

/// Leaves out repeats, namespace declarations, and names that XML would refuse.
fn tidy_attributes(tag: &Tag) -> String {
    let mut seen = HashSet::from(["xmlns"]);
    let mut out = String::new();
    for attribute in tag.attributes() {
        let name = attribute.name;
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        if is_name && seen.insert(name) {
            out += &format!(" {name}=\"{}\"", tidy_text(attribute.raw).replace('"', "&quot;"));
        }
    }
    out
}

/// Keeps each spelling that XML allows, and mends the others.
fn tidy_text(raw: &str) -> String {
    let mut out = String::with_capacity(raw.len());
    for (c, span) in spelled_chars(raw) {
        match &raw[span] {
            _ if is_illegal(c) => out.push(text::picture(c)),
            spelled @ ("&quot;" | "&apos;" | "\n" | "\r" | "\t") => out.push_str(spelled),
            spelled
                if spelled.starts_with("&#") && !spelled.starts_with("&#X") && c < '\u{FFFD}' =>
            {
                out.push_str(spelled)
            }
            _ if c == '\u{A0}' => out.push_str("&#160;"),
            _ => Spelling::default().push_char(&mut out, c),
        }
    }
    out
}
