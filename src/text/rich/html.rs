//! Reads any HTML as lines of atoms, each of which knows the bytes that spell it.
//!
//! Whatever lies between atoms (fonts, comments, block tags) is invisible here, and so an edit
//! made through atoms cannot disturb it.

use super::{Rgb, Style};
use crate::xml::{Kind, Tag, Token, Tokens, is_space, local_name, spelled_chars};
use std::ops::Range;

/// Elements nested more deeply are read as if they were not there.
const DEEPEST: usize = 200;

#[derive(Default)]
pub struct Page {
    pub lines: Vec<Line>,
    pub blocks: Vec<Block>,
    pub marks: Vec<Mark>,
    pub styles: Vec<Style>,
    pub images: Vec<String>,
    pub is_formatted: bool,
    pub overflowed: bool,
    /// Where text goes in a page that has none.
    pub body_end: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineKind {
    #[default]
    Paragraph,
    Heading(usize),
    Item {
        number: Option<usize>,
    },
    Preformatted,
    Row,
}

#[derive(Default)]
pub struct Line {
    pub kind: LineKind,
    /// How many lists it is in.
    pub level: usize,
    pub is_quoted: bool,
    pub atoms: Vec<Atom>,
    /// The innermost block around it.
    pub block: Option<usize>,
    /// Where its text starts, or would.
    pub start: usize,
    /// The `<br>` or preformatted line end that ends it.
    pub line_break: Option<Range<usize>>,
}

pub struct Atom {
    pub kind: AtomKind,
    pub span: Range<usize>,
    pub style: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomKind {
    Char(char),
    /// White space that shows as one space.
    Space,
    /// White space that does not show.
    Blank,
    Open(u32),
    Close(u32),
    Image(u32),
    /// The border between two table cells.
    Cell,
}

impl AtomKind {
    pub fn is_visible(self) -> bool {
        !matches!(self, Self::Blank | Self::Open(_) | Self::Close(_))
    }
}

pub struct Block {
    pub name: String,
    pub parent: Option<usize>,
    pub open: Range<usize>,
    /// Empty if the end tag is missing.
    pub close: Range<usize>,
    pub lines: Range<usize>,
    /// How many lists it is in, itself included.
    pub level: usize,
    items: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    Bold,
    Italic,
    Strike,
    Underline,
    Code,
    Link,
}

/// An inline element that the editor shows as a pair of markers.
pub struct Mark {
    pub kind: MarkKind,
    pub target: String,
    /// Where its atom is, and how many visible atoms came before.
    opened: (usize, usize),
    is_shown: bool,
}

struct Frame {
    name: String,
    style: u32,
    block: Option<usize>,
    mark: Option<u32>,
}

struct Parser<'a> {
    source: &'a str,
    page: Page,
    frames: Vec<Frame>,
    block: Option<usize>,
    line: Line,
    /// The last visible atom of the line.
    last_visible: Option<usize>,
    visible: usize,
    /// A block ended in a table cell, which breaks the line only if more of the cell follows.
    break_is_due: bool,
}

impl Page {
    pub fn parse(source: &str) -> Self {
        let page = Self { styles: vec![Style::default()], ..Self::default() };
        let mut parser = Parser {
            source,
            page,
            frames: Vec::new(),
            block: None,
            line: Line::default(),
            last_visible: None,
            visible: 0,
            break_is_due: false,
        };
        let mut tokens = Tokens::new(source);
        while let Some(token) = tokens.next() {
            let name = local_name(token.name).to_ascii_lowercase();
            match (token.kind, name.as_str()) {
                (Kind::Start, "head" | "style" | "script" | "title") => {
                    tokens.skip_element(token.name);
                }
                (Kind::End, "body" | "html") => {
                    parser.close_down_to(0, token.span.start..token.span.start);
                    parser.page.body_end.get_or_insert(token.span.start);
                }
                (_, "body" | "html" | "head") | (Kind::Aside, _) => {}
                (Kind::Start | Kind::Empty, _) => parser.open(name, &token),
                (Kind::End, _) => parser.close(&name, token.span),
                (Kind::CData, _) => parser.text(token.span.start + 9..token.span.end - 3),
                (Kind::Text | Kind::Unfinished, _) => parser.text(token.span),
            }
        }
        parser.close_down_to(0, source.len()..source.len());
        parser.end_line();
        parser.page
    }

    /// A block and those around it.
    pub fn blocks_from(&self, block: Option<usize>) -> impl Iterator<Item = &Block> {
        let at = |index: Option<usize>| index.map(|index| &self.blocks[index]);
        std::iter::successors(at(block), move |block| at(block.parent))
    }
}

pub fn image_name(source: &str) -> &str {
    match source.starts_with("data:") {
        true => "embedded",
        false => source.rsplit(['/', '\\']).next().unwrap_or(source),
    }
}

pub fn heading_level(name: &str) -> Option<usize> {
    name.strip_prefix('h')?.parse().ok().filter(|level| (1..=6).contains(level))
}

fn is_block(name: &str) -> bool {
    let others = ["p", "div", "ul", "ol", "li", "dl", "dt", "dd", "pre", "blockquote", "center"];
    others.contains(&name)
        || matches!(name, "table" | "caption" | "tr" | "td" | "th")
        || heading_level(name).is_some()
}

impl Parser<'_> {
    fn style(&self) -> u32 {
        self.frames.last().map_or(0, |frame| frame.style)
    }

    fn is_inside(&self, names: &[&str]) -> bool {
        self.page.blocks_from(self.block).any(|block| names.contains(&block.name.as_str()))
    }

    fn push(&mut self, kind: AtomKind, span: Range<usize>) {
        self.line.atoms.push(Atom { kind, span, style: self.style() });
    }

    fn push_visible(&mut self, kind: AtomKind, span: Range<usize>) {
        if std::mem::take(&mut self.break_is_due) && kind != AtomKind::Cell && !self.at_cell_start()
        {
            self.end_line();
        }
        if self.last_visible.is_none() {
            self.begin_line(span.start);
        }
        self.last_visible = Some(self.line.atoms.len());
        self.visible += 1;
        self.push(kind, span);
    }

    fn last_visible_kind(&self) -> Option<AtomKind> {
        self.last_visible.map(|index| self.line.atoms[index].kind)
    }

    fn at_cell_start(&self) -> bool {
        matches!(self.last_visible_kind(), None | Some(AtomKind::Cell))
    }

    fn text(&mut self, span: Range<usize>) {
        let (source, is_preformatted) = (self.source, self.is_inside(&["pre"]));
        for (c, at) in spelled_chars(&source[span.clone()]) {
            let at = span.start + at.start..span.start + at.end;
            // A tab is kept only as a reference, which is how a typed one is written.
            let collapses = is_space(c) && (c != '\t' || at.len() == 1);
            match c {
                '\r' if is_preformatted && self.source[at.end..].starts_with('\n') => {}
                '\r' | '\n' if is_preformatted => self.break_line(at),
                '\u{A0}' => self.push_visible(AtomKind::Char(' '), at),
                _ if collapses && !is_preformatted => self.space(at),
                _ => self.push_visible(AtomKind::Char(c), at),
            }
        }
    }

    fn space(&mut self, span: Range<usize>) {
        let shows = !self.break_is_due
            && matches!(self.last_visible_kind(), Some(AtomKind::Char(_) | AtomKind::Image(_)));
        match self.line.atoms.last_mut() {
            Some(Atom { kind: AtomKind::Space | AtomKind::Blank, span: last, .. })
                if last.end == span.start =>
            {
                last.end = span.end;
            }
            _ if shows => self.push_visible(AtomKind::Space, span),
            _ => self.push(AtomKind::Blank, span),
        }
    }

    fn hide_trailing_space(&mut self) {
        if let (Some(index), Some(AtomKind::Space)) = (self.last_visible, self.last_visible_kind())
        {
            self.line.atoms[index].kind = AtomKind::Blank;
        }
    }

    fn begin_line(&mut self, start: usize) {
        let (line, count) = (&mut self.line, self.page.lines.len());
        (line.start, line.block) = (start, self.block);
        line.level = self.block.map_or(0, |block| self.page.blocks[block].level);
        for block in self.page.blocks_from(self.block) {
            let kind = match block.name.as_str() {
                "blockquote" => {
                    line.is_quoted = true;
                    continue;
                }
                "pre" => LineKind::Preformatted,
                "tr" => LineKind::Row,
                "li" if block.lines.start == count => {
                    let list = block.parent.map(|list| &self.page.blocks[list]);
                    let ordered = list.filter(|list| list.name == "ol");
                    LineKind::Item { number: ordered.map(|list| list.items) }
                }
                name => heading_level(name).map_or(LineKind::Paragraph, LineKind::Heading),
            };
            if line.kind == LineKind::Paragraph || kind == LineKind::Row {
                line.kind = kind;
            }
        }
    }

    fn break_line(&mut self, span: Range<usize>) {
        let opens_pre = self.page.blocks_from(self.block).next().is_some_and(|block| {
            let between = self.source.get(block.open.end..span.end);
            block.name == "pre" && matches!(between, Some("\n" | "\r\n"))
        });
        if !opens_pre {
            let start = span.start;
            self.line.line_break = Some(span);
            self.force_line(start);
        }
    }

    fn end_line(&mut self) {
        match self.last_visible {
            Some(_) => self.force_line(0),
            None => self.line.atoms.clear(),
        }
    }

    fn force_line(&mut self, start: usize) {
        if self.last_visible.is_none() {
            self.begin_line(start);
        }
        self.hide_trailing_space();
        let (mut line, marks) = (std::mem::take(&mut self.line), &self.page.marks);
        line.atoms.retain(|atom| match atom.kind {
            AtomKind::Open(mark) => marks[mark as usize].is_shown,
            _ => true,
        });
        self.page.lines.push(line);
        self.last_visible = None;
    }

    fn block_edge(&mut self) {
        if self.is_inside(&["td", "th"]) {
            self.break_is_due = true;
        } else {
            self.end_line();
        }
    }

    fn open(&mut self, name: String, token: &Token) {
        let (tag, span) = (Tag::new(self.source, token), token.span.clone());
        self.page.is_formatted |= !matches!(name.as_str(), "p" | "br" | "div");
        match name.as_str() {
            "br" => return self.break_line(span),
            "hr" => return self.block_edge(),
            "img" => {
                self.page.images.push(tag.string("src").unwrap_or_default());
                return self.push_visible(AtomKind::Image(self.page.images.len() as u32 - 1), span);
            }
            "meta" | "link" | "input" | "col" | "wbr" => return,
            _ if self.frames.len() >= DEEPEST => return self.page.overflowed = true,
            _ => {}
        }
        let block = is_block(&name).then(|| self.open_block(&name, span.clone()));
        let mut style = self.page.styles[self.style() as usize].clone();
        let kind = apply_tag(&mut style, &name, &tag);
        let mark = kind.map(|kind| {
            let target = style.link.clone().unwrap_or_default();
            let opened = (self.line.atoms.len(), self.visible);
            self.page.marks.push(Mark { kind, target, opened, is_shown: false });
            let mark = self.page.marks.len() as u32 - 1;
            self.push(AtomKind::Open(mark), span.clone());
            mark
        });
        self.page.styles.push(style);
        self.frames.push(Frame { name, style: self.page.styles.len() as u32 - 1, block, mark });
        if token.kind == Kind::Empty {
            self.close_down_to(self.frames.len() - 1, span.end..span.end);
        }
    }

    fn open_block(&mut self, name: &str, open: Range<usize>) -> usize {
        let is_cell = |name: &str| matches!(name, "td" | "th");
        while let Some(index) = self.frames.iter().rposition(|frame| frame.block.is_some()) {
            let ends_here = match self.frames[index].name.as_str() {
                "p" => true,
                open @ ("li" | "tr") => open == name,
                open => is_cell(open) && (is_cell(name) || name == "tr"),
            };
            if !ends_here {
                break;
            }
            self.close_down_to(index, open.start..open.start);
        }
        let (mut level, mut earlier_items) = (usize::from(matches!(name, "ul" | "ol")), 0);
        if let Some(parent) = self.block.map(|parent| &mut self.page.blocks[parent]) {
            (level, earlier_items) = (level + parent.level, parent.items);
            parent.items += usize::from(name == "li" || is_cell(name));
        }
        if !is_cell(name) {
            self.block_edge();
        } else if earlier_items > 0 {
            self.hide_trailing_space();
            self.push_visible(AtomKind::Cell, open.end..open.end);
        }
        let (lines, close) = (self.page.lines.len()..self.page.lines.len(), open.end..open.end);
        let (name, parent) = (name.to_owned(), self.block);
        self.page.blocks.push(Block { name, parent, open, close, lines, level, items: 0 });
        *self.block.insert(self.page.blocks.len() - 1)
    }

    fn close(&mut self, name: &str, span: Range<usize>) {
        let Some(index) = self.frames.iter().rposition(|frame| frame.name == name) else { return };
        if self.frames[index].block.is_some() {
            self.close_down_to(index, span);
        } else if let Some(mark) = self.frames.remove(index).mark {
            let (atom, visible) = self.page.marks[mark as usize].opened;
            let in_this_line =
                self.line.atoms.get(atom).is_some_and(|a| a.kind == AtomKind::Open(mark));
            if in_this_line && self.visible > visible {
                self.page.marks[mark as usize].is_shown = true;
                self.push(AtomKind::Close(mark), span);
            }
        }
    }

    /// Closes the frame at `depth` with the tag at `span`, and those inside it just before that.
    fn close_down_to(&mut self, depth: usize, span: Range<usize>) {
        while self.frames.len() > depth {
            let Some(index) = self.frames.pop().and_then(|frame| frame.block) else { continue };
            let block = &self.page.blocks[index];
            let is_empty =
                block.lines.start == self.page.lines.len() && self.last_visible.is_none();
            if is_empty
                && matches!(block.name.as_str(), "p" | "li")
                && !self.is_inside(&["td", "th"])
            {
                self.force_line(block.open.end);
            } else {
                self.block_edge();
            }
            let block = &mut self.page.blocks[index];
            block.close =
                if self.frames.len() == depth { span.clone() } else { span.start..span.start };
            block.lines.end = self.page.lines.len() + usize::from(self.last_visible.is_some());
            self.block = block.parent;
        }
    }
}

/// Adds what a tag says about appearance to `style`; returns the marker that it stands for.
fn apply_tag(style: &mut Style, name: &str, tag: &Tag) -> Option<MarkKind> {
    let kind = match name {
        "b" | "strong" => Some(MarkKind::Bold),
        "i" | "em" => Some(MarkKind::Italic),
        "s" | "strike" | "del" => Some(MarkKind::Strike),
        "u" => Some(MarkKind::Underline),
        "code" | "tt" | "kbd" => Some(MarkKind::Code),
        "a" => tag.string("href").map(|target| style.link = Some(target)).map(|()| MarkKind::Link),
        _ => None,
    };
    style.bold |= kind == Some(MarkKind::Bold) || name == "th" || heading_level(name).is_some();
    style.italic |= kind == Some(MarkKind::Italic);
    style.strike |= kind == Some(MarkKind::Strike);
    style.underline |= kind == Some(MarkKind::Underline) || name == "h1";
    style.code |= kind == Some(MarkKind::Code) || name == "pre";
    style.unmarked |= kind.is_none() && !is_block(name) && !matches!(name, "tbody" | "thead");
    let (colour, css) = (tag.get("color"), tag.get("style").unwrap_or_default());
    let declarations = css.split(';').filter_map(|declaration| declaration.split_once(':'));
    for (property, value) in declarations.chain(colour.as_deref().map(|value| ("color", value))) {
        match (property.trim(), value.trim()) {
            ("color", value) => style.colour = Rgb::parse(value),
            ("background" | "background-color", value) => style.background = Rgb::parse(value),
            ("font-weight", value) => style.bold = matches!(value, "bold" | "600" | "700" | "800"),
            ("font-style", value) => style.italic = value == "italic",
            ("text-decoration", value) => {
                style.underline |= value.contains("underline");
                style.strike |= value.contains("line-through");
            }
            _ => {}
        }
    }
    kind
}
