//! A text, note or details that both sides changed, merged line by line.
//!
//! HTML is cut where a reader sees a new line, whatever lines its source has, and those are
//! compared by what they say. So a program that indents the source anew has changed no line.
//!
//! ```text
//! base    <ul>  <li>milk</li>      <li>tea</li>                 </ul>
//! ours    <ul>  <li>oat milk</li>  <li>tea</li>                 </ul>
//! theirs  <ul>  <li>milk</li>      <li>tea</li>  <li>rice</li>  </ul>
//! ```

use crate::outline::compare::merge::markup::{is_inline, normalized};
use crate::outline::compare::merge::three_way::{LineOrigin, ThreeWay, merge_lines};
use crate::outline::model::content::{Content, Edit, Prose};
use crate::outline::model::dialect::Dialect;
use crate::text::rich::Body;
use crate::xml::{Kind, Patch, Token, Tokens, is_space, local_name};
use std::borrow::Cow;

/// Elements that have no end tag in HTML.
const VOID: [&str; 8] = ["br", "hr", "img", "meta", "link", "input", "col", "wbr"];

/// Finishes what the merge of a node's markup began. `conflicts` loses each text that merges.
pub fn merge(
    dialect: &dyn Dialect,
    markups: ThreeWay<&str>,
    merged: &mut Patch,
    conflicts: &mut Vec<String>,
) {
    let contents = markups.map(|markup| dialect.read(markup));
    for prose in Prose::ALL {
        let Some(conflict) = conflicts.iter().position(|field| field == prose.name()) else {
            keep_their_line_breaks(dialect, &contents, prose, merged);
            continue;
        };
        let Some(MergedBody { body, has_conflict }) = merge_body(dialect, &contents, prose) else {
            continue;
        };
        if dialect.write(merged, &Edit::Prose(prose, body)).is_ok() && !has_conflict {
            conflicts.remove(conflict);
        }
    }
}

/// A text that stands among a node's children reads differently once it is among other children.
fn keep_their_line_breaks(
    dialect: &dyn Dialect,
    contents: &ThreeWay<Content>,
    prose: Prose,
    merged: &mut Patch,
) {
    if let Some(theirs @ Body::Plain(_)) = contents.theirs.prose(prose)
        && contents.ours.prose(prose) == contents.base.prose(prose)
        && contents.ours.prose(prose) != Some(theirs)
        && dialect.read(merged.text()).prose(prose) != Some(theirs)
    {
        // If the format refuses, the words are there already, and only white space is at stake.
        let _ = dialect.write(merged, &Edit::Prose(prose, theirs.clone()));
    }
}

struct MergedBody {
    body: Body,
    has_conflict: bool,
}

/// `None` if the versions have no lines to compare, or the result would be broken HTML.
fn merge_body(
    dialect: &dyn Dialect,
    contents: &ThreeWay<Content>,
    prose: Prose,
) -> Option<MergedBody> {
    let ThreeWay { base, ours, theirs } = contents;
    let notation = base.look.notation(prose);
    if ours.look.notation(prose) != notation || theirs.look.notation(prose) != notation {
        return None;
    }
    match (base.prose(prose)?, ours.prose(prose)?, theirs.prose(prose)?) {
        (Body::Plain(base), Body::Plain(ours), Body::Plain(theirs)) => {
            let lines = ThreeWay { base, ours, theirs }.map(|text| text.split('\n').collect());
            let merged = merge_lines(lines.as_slices());
            let text = pick(&merged.lines, &lines.ours, &lines.theirs).join("\n");
            Some(MergedBody { body: Body::Plain(text), has_conflict: merged.has_conflict })
        }
        (Body::Html(base), Body::Html(ours), Body::Html(theirs)) => {
            merge_html(dialect, ThreeWay { base, ours, theirs })
        }
        _ => None,
    }
}

fn pick<T: Copy>(origins: &[LineOrigin], ours: &[T], theirs: &[T]) -> Vec<T> {
    let line = |origin: &LineOrigin| match *origin {
        LineOrigin::Ours(index) => ours[index],
        LineOrigin::Theirs(index) => theirs[index],
    };
    origins.iter().map(line).collect()
}

fn merge_html(dialect: &dyn Dialect, sources: ThreeWay<&str>) -> Option<MergedBody> {
    let lines = sources.map(html_lines);
    let said = lines.as_slices().map(|lines| lines.iter().map(|line| line.said(dialect)).collect());
    let said = said.as_slices().map(|said| said.iter().map(Cow::as_ref).collect());
    let merged = merge_lines(said.as_slices());
    let picked = pick(&merged.lines, &lines.ours, &lines.theirs);
    let html: String = picked.iter().map(|line| line.source).collect();
    let was_broken = !is_balanced(sources.base);
    if !was_broken && !is_balanced(&html) {
        return None;
    }
    Some(MergedBody { body: Body::Html(html), has_conflict: merged.has_conflict })
}

#[derive(Clone, Copy)]
struct HtmlLine<'a> {
    /// With the white space before it.
    source: &'a str,
    is_preformatted: bool,
}

impl<'a> HtmlLine<'a> {
    fn said(&self, dialect: &dyn Dialect) -> Cow<'a, str> {
        if self.is_preformatted {
            self.source.into()
        } else {
            normalized(dialect, self.source).into()
        }
    }
}

/// What the line that is being cut holds so far.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineState {
    Empty,
    /// The start of a block, whose end tag belongs to the line too.
    OpenBlock,
    /// Text with no block of its own, such as follows a `<br>`.
    Text,
    Finished,
}

struct LineCutter<'a> {
    html: &'a str,
    lines: Vec<HtmlLine<'a>>,
    /// Where the line that is being cut starts.
    start: usize,
    state: LineState,
    is_preformatted: bool,
}

/// Joined, the lines are `html` again. The tag of a block that holds other blocks is a line.
fn html_lines(html: &str) -> Vec<HtmlLine<'_>> {
    let mut cutter = LineCutter {
        html,
        lines: Vec::new(),
        start: 0,
        state: LineState::Empty,
        is_preformatted: false,
    };
    for token in Tokens::new(html) {
        cutter.read(&token);
    }
    cutter.end_line(html.len());
    cutter.lines
}

impl LineCutter<'_> {
    fn read(&mut self, token: &Token) {
        let name = local_name(token.name).to_ascii_lowercase();
        let start = token.span.start;
        let source = &self.html[token.span.clone()];
        let is_blank = token.kind == Kind::Aside || source.chars().all(is_space);
        if self.is_preformatted && name != "pre" {
            if token.kind == Kind::Text {
                for (at, _) in source.match_indices('\n') {
                    self.end_line(start + at + 1);
                }
            }
        } else if name == "pre" {
            self.end_line(start);
            self.is_preformatted = token.kind == Kind::Start;
            self.state = LineState::Finished;
        } else if is_blank || name == "head" {
            // These say nothing, and go with what follows.
        } else if name.is_empty() || is_inline(&name) {
            if self.state == LineState::Finished {
                self.start_line(start, LineState::Text);
            } else if self.state == LineState::Empty {
                self.state = LineState::Text;
            }
        } else if name == "br" {
            self.start_line(start, LineState::Text);
        } else if token.kind == Kind::Start {
            self.start_line(start, LineState::OpenBlock);
        } else if token.kind == Kind::End && self.state == LineState::OpenBlock {
            self.state = LineState::Finished;
        } else {
            self.start_line(start, LineState::Finished);
        }
    }

    fn start_line(&mut self, at: usize, state: LineState) {
        let before = self.html[self.start..at].trim_end_matches(is_space);
        self.end_line(self.start + before.len());
        self.state = state;
    }

    fn end_line(&mut self, end: usize) {
        if end > self.start {
            let source = &self.html[self.start..end];
            self.lines.push(HtmlLine { source, is_preformatted: self.is_preformatted });
            self.start = end;
        }
    }
}

/// Whether every element is closed, and in the right order.
fn is_balanced(html: &str) -> bool {
    let is_void = |name: &str| VOID.iter().any(|void| void.eq_ignore_ascii_case(name));
    let mut open = Vec::new();
    for token in Tokens::new(html).filter(|token| !is_void(token.name)) {
        if token.kind == Kind::Start {
            open.push(token.name);
        } else if token.kind == Kind::End
            && !open.pop().is_some_and(|name| name.eq_ignore_ascii_case(token.name))
        {
            return false;
        }
    }
    open.is_empty()
}
