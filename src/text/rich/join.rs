//! Putting one text after another. The HTML of both is copied, so that no formatting is lost.

use super::body::Body;
use super::page::{HtmlPage, LineKind};
use super::paragraphs::plain_to_html;
use crate::xml::{Kind, Spelling, Tokens, is_space, local_name};

/// What stands between two texts that are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seam {
    Nothing,
    Space,
    LineBreak,
}

impl Seam {
    pub fn as_text(self) -> &'static str {
        match self {
            Self::Nothing => "",
            Self::Space => " ",
            Self::LineBreak => "\n",
        }
    }
}

/// A list or a table cannot go on in another text's line, so there the seam is a line break.
pub fn join_as_html(first: &Body, second: &Body, seam: Seam, spelling: &Spelling) -> String {
    let mut html = html_of(first, spelling);
    let page = HtmlPage::parse(&html);
    let body_end = page.body_end.unwrap_or(html.len());
    let second = html_of(second, spelling);
    let added = body_content(&second);

    let line_end = end_of_last_line(&page, body_end).filter(|_| seam != Seam::LineBreak);
    match line_end.zip(Opening::of(added)) {
        Some((line_end, Opening { words, rest })) => {
            html.insert_str(body_end, rest);
            let words_end = html[..line_end].trim_end_matches(is_space).len();
            html.insert_str(words_end, &format!("{}{words}", seam.as_text()));
        }
        None => html.insert_str(body_end, &as_blocks(added)),
    }
    html
}

fn html_of(body: &Body, spelling: &Spelling) -> String {
    match body {
        Body::Html(html) => html.clone(),
        Body::Plain(text) => plain_to_html(text, spelling),
    }
}

/// What lies in the body, whose tags may be left out.
fn body_content(html: &str) -> &str {
    let end = HtmlPage::parse(html).body_end.unwrap_or(html.len());
    let mut start = 0;
    for token in Tokens::new(&html[..end]) {
        let name = local_name(token.name).to_ascii_lowercase();
        match (token.kind, name.as_str()) {
            (Kind::Start, "body") => return html[token.span.end..end].trim_matches(is_space),
            (Kind::Start, "html") | (Kind::End | Kind::Empty, "head") => start = token.span.end,
            _ => {}
        }
    }
    html[start..end].trim_matches(is_space)
}

/// `None` if the page ends in a table or in preformatted text.
fn end_of_last_line(page: &HtmlPage, body_end: usize) -> Option<usize> {
    let line = page.lines.last()?;
    if matches!(line.kind, LineKind::Row | LineKind::Preformatted) {
        return None;
    }
    let block_end = line.block.map(|block| page.blocks[block].close.start);
    Some(block_end.map_or(body_end, |end| end.min(body_end)))
}

/// HTML that starts with a paragraph, or has no blocks at all.
struct Opening<'a> {
    words: &'a str,
    rest: &'a str,
}

impl<'a> Opening<'a> {
    fn of(html: &'a str) -> Option<Self> {
        let page = HtmlPage::parse(html);
        let Some(block) = page.blocks.first() else { return Some(Self { words: html, rest: "" }) };
        if block.name != "p" || block.open.start > 0 {
            return None;
        }
        let words = html[block.open.end..block.close.start].trim_matches(is_space);
        Some(Self { words, rest: &html[block.close.end..] })
    }
}

/// Bare words would run on from any bare words before them.
fn as_blocks(html: &str) -> String {
    let page = HtmlPage::parse(html);
    match page.lines.first() {
        Some(line) if line.block.is_none() => format!("<div>{html}</div>"),
        _ => html.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Case {
        first: &'static str,
        seam: Seam,
        second: &'static str,
        joined: &'static str,
    }

    const CASES: &[Case] = &[
        Case {
            first: "<html><body><p>\n <b>a</b>\n</p></body></html>",
            seam: Seam::Nothing,
            second: "<html><head></head><body>\n<p>\n x<sup>2</sup>\n</p><p>y</p></body></html>",
            joined: "<html><body><p>\n <b>a</b>x<sup>2</sup>\n</p><p>y</p></body></html>",
        },
        Case {
            first: "<ul><li>a</li></ul>",
            seam: Seam::Space,
            second: "<html><head><style>p{}</style></head>b <img src='p.png'/></html>",
            joined: "<ul><li>a b <img src='p.png'/></li></ul>",
        },
        Case {
            first: "<p>a</p>",
            seam: Seam::Space,
            second: "<table><tr><td>b</td></tr></table>",
            joined: "<p>a</p><table><tr><td>b</td></tr></table>",
        },
        Case {
            first: "<table><tr><td>a</td><td>b</td></tr></table>",
            seam: Seam::Space,
            second: "<p>c</p>",
            joined: "<table><tr><td>a</td><td>b</td></tr></table><p>c</p>",
        },
        Case {
            first: "<i>a</i>",
            seam: Seam::LineBreak,
            second: "b",
            joined: "<i>a</i><div>b</div>",
        },
        Case { first: "<p>a", seam: Seam::Space, second: "<p>b<p>c", joined: "<p>a b<p>c" },
    ];

    #[test]
    fn the_markup_of_both_texts_is_kept() {
        for case in CASES {
            let [first, second] = [case.first, case.second].map(|html| Body::Html(html.into()));
            assert_eq!(join_as_html(&first, &second, case.seam, &Spelling::default()), case.joined);
        }
    }
}
