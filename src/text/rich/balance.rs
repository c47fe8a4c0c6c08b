//! Any HTML as balanced XHTML, which is all that Freeplane before 1.11.5 can load.
//!
//! html5ever builds the tree as a browser does, so `<b>a<i>b</b>c` becomes
//! `<b>a<i>b</i></b><i>c</i>`. It is reached through ammonia, which here must not judge attributes:
//! a link of any scheme stays. So each attribute goes in under a prefix that ammonia lets pass, and
//! loses it on the way out.

use super::body::Body;
use super::paragraphs::paragraphs;
use super::tags::{TEXT_ELEMENTS, UNSEEN_ELEMENTS, VOID_ELEMENTS, is_text_element};
use crate::text::controls::picture;
use crate::xml::{Kind, Spelling, Tag, Tokens, is_illegal, local_name, unescape_text};
use std::sync::LazyLock;

const PREFIX: &str = "data-";

static TREE_BUILDER: LazyLock<ammonia::Builder> = LazyLock::new(|| {
    let mut builder = ammonia::Builder::empty();
    builder
        .add_tags(TEXT_ELEMENTS.split(' '))
        .add_generic_attribute_prefixes([PREFIX])
        .link_rel(None);
    builder
});

/// What the body of `html` holds, as XHTML.
pub fn balance(html: &str) -> String {
    let body = Body::Html(html.to_owned());
    if body.nests_absurdly() {
        return paragraphs(&legal(&body.plain()), &Spelling::default()).concat();
    }
    to_xhtml(&TREE_BUILDER.clean(&with_prefixes(html)).to_string())
}

impl Body {
    /// HTML from outside, as a whole page of XHTML.
    pub fn from_html(html: &str) -> Self {
        Self::Html(format!("<html><head></head><body>{}</body></html>", balance(html)))
    }
}

fn with_prefixes(html: &str) -> String {
    let mut out = String::with_capacity(html.len());
    let mut tokens = Tokens::new(html);
    while let Some(token) = tokens.next() {
        let name = local_name(token.name).to_ascii_lowercase();
        match token.kind {
            Kind::Text | Kind::CData => {
                out += &escape_text(&unescape_text(html, &token).unwrap_or_default());
            }
            Kind::Unfinished => out += &escape_text(&html[token.span]),
            Kind::Start if UNSEEN_ELEMENTS.contains(&name.as_str()) => {
                tokens.skip_element(token.name);
            }
            Kind::Aside => {}
            _ if !is_text_element(&name) => {}
            Kind::End => out += &format!("</{name}>"),
            Kind::Start | Kind::Empty => {
                let tag = Tag::new(html, &token);
                out += &format!("<{name}{}>", attributes(&tag, |name| PREFIX.to_owned() + name));
                // HTML ignores the slash of `<b/>`, but whoever wrote it did not.
                if token.kind == Kind::Empty && !VOID_ELEMENTS.contains(&name.as_str()) {
                    out += &format!("</{name}>");
                }
            }
        }
    }
    out
}

/// `html` is what html5ever wrote, so its tags pair up.
fn to_xhtml(html: &str) -> String {
    let mut out = String::with_capacity(html.len());
    for token in Tokens::new(html) {
        if token.opens() {
            let tag = Tag::new(html, &token);
            let attributes = attributes(&tag, |name| name.replacen(PREFIX, "", 1));
            let slash = if VOID_ELEMENTS.contains(&token.name) { "/" } else { "" };
            out += &format!("<{}{attributes}{slash}>", token.name);
        } else if let Some(text) = unescape_text(html, &token) {
            out += &escape_text(&text);
        } else {
            out += &html[token.span];
        }
    }
    out
}

/// Leaves out those whose names XML would refuse, or take for a namespace's.
fn attributes(tag: &Tag, rename: impl Fn(&str) -> String) -> String {
    let mut out = String::new();
    for attribute in tag.attributes() {
        let name = attribute.name;
        let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        if is_plain && !name.eq_ignore_ascii_case("xmlns") {
            let value = Spelling::default().attribute(&legal(&attribute.value()));
            out += &format!(" {}=\"{value}\"", rename(name));
        }
    }
    out
}

fn escape_text(text: &str) -> String {
    Spelling::default().text(&legal(text))
}

fn legal(text: &str) -> String {
    text.chars()
        .map(|c| if is_illegal(c) { picture(c) } else { c })
        .filter(|&c| !is_illegal(c))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;
    use crate::text::rich::check_html;
    use proptest::prelude::*;

    struct Case {
        html: &'static str,
        xhtml: &'static str,
    }

    #[test]
    fn html_is_closed_as_a_browser_would() {
        for Case { html, xhtml } in [
            Case { html: "ends here</b>", xhtml: "ends here" },
            Case { html: "<B>starts here", xhtml: "<b>starts here</b>" },
            Case { html: "<b>a<i>b</b>c", xhtml: "<b>a<i>b</i></b><i>c</i>" },
            Case { html: "<p>a<br>b<p/>c", xhtml: "<p>a<br/>b</p><p></p>c" },
            Case { html: "1 < 2 &&nbsp;&#1;", xhtml: "1 &lt; 2 &amp;\u{A0}␁" },
            Case {
                html: "<a href=zotero://x?a=1&copy=2 x:y=1>z",
                xhtml: "<a href=\"zotero://x?a=1&amp;copy=2\">z</a>",
            },
            Case { html: "<node><script>x()</script>a</richcontent>", xhtml: "a" },
        ] {
            assert_eq!(balance(html), xhtml);
        }
    }

    #[test]
    fn any_tag_soup_becomes_well_formed() {
        let piece = "</?(b|p|a|td|tr|table|li|br|pre|node|svg)( (a|a|b:c|1)=[\"']?[<&x]?[\"']?)*/?>?|[&<>\"x\u{1}]|<!--|]]>";
        let soup = prop::collection::vec(proptest::string::string_regex(piece).unwrap(), 0..12);
        check(300, soup, |pieces| {
            let xhtml = balance(&pieces.concat());
            prop_assert!(check_html(&xhtml, &["node"]).is_ok(), "{xhtml}");
            Ok(())
        });
    }
}
