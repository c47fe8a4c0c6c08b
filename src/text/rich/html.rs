//! Reads any HTML into a [`HtmlPage`]. As in a browser, white space collapses, and a missing end tag
//! is implied. An HTML-to-text crate would not give the source span of every character.

use super::page::{Atom, AtomKind, HtmlBlock, HtmlPage, InlineMark, LineKind, PageLine};
use super::style::Style;
use super::tags::{UNSEEN_ELEMENTS, VOID_ELEMENTS, apply_tag, heading_level, is_block, is_cell};
use crate::xml::{Kind, Tag, Token, Tokens, is_space, local_name, spelled_chars};
use std::ops::Range;

/// Elements nested more deeply are read as if they were not there.
const DEEPEST: usize = 200;

struct OpenTag {
    name: String,
    style: u32,
    block: Option<usize>,
    mark: Option<u32>,
}

struct PageParser<'a> {
    source: &'a str,
    page: HtmlPage,
    open_tags: Vec<OpenTag>,
    block: Option<usize>,
    line: PageLine,
    /// The last visible atom of the line.
    last_visible: Option<usize>,
    /// How many visible atoms the page has so far.
    visible: usize,
    /// A block ended in a table cell, which breaks the line only if more of the cell follows.
    break_is_due: bool,
}

impl HtmlPage {
    pub fn parse(source: &str) -> Self {
        let page = Self { styles: vec![Style::default()], ..Self::default() };
        let mut parser = PageParser {
            source,
            page,
            open_tags: Vec::new(),
            block: None,
            line: PageLine::default(),
            last_visible: None,
            visible: 0,
            break_is_due: false,
        };
        let mut tokens = Tokens::new(source);
        while let Some(token) = tokens.next() {
            let name = local_name(token.name).to_ascii_lowercase();
            match (token.kind, name.as_str()) {
                (Kind::Start, _) if UNSEEN_ELEMENTS.contains(&name.as_str()) => {
                    tokens.skip_element(token.name);
                }
                (Kind::End, "body" | "html") => {
                    parser.close_down_to(0, token.span.start..token.span.start);
                    parser.page.body_end.get_or_insert(token.span.start);
                }
                (_, "body" | "html" | "head") | (Kind::Aside, _) => {}
                (Kind::Start | Kind::Empty, _) => parser.open(name, &token),
                (Kind::End, _) => parser.close(&name, token.span),
                (Kind::CData, _) => {
                    parser.text(token.span.start + "<![CDATA[".len()..token.span.end - "]]>".len());
                }
                (Kind::Text | Kind::Unfinished, _) => parser.text(token.span),
            }
        }
        parser.close_down_to(0, source.len()..source.len());
        parser.end_line();
        parser.page
    }
}

impl PageParser<'_> {
    fn style(&self) -> u32 {
        self.open_tags.last().map_or(0, |tag| tag.style)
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
        let source = self.source;
        let is_preformatted = self.is_inside(&["pre"]);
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
        let line = &mut self.line;
        line.start = start;
        line.block = self.block;
        line.level = self.block.map_or(0, |block| self.page.blocks[block].level);
        for block in self.page.blocks_from(self.block) {
            let kind = match block.name.as_str() {
                "blockquote" => {
                    line.is_quoted = true;
                    continue;
                }
                "pre" => LineKind::Preformatted,
                "tr" => LineKind::Row,
                "li" if block.lines.start == self.page.lines.len() => {
                    let list = block.parent.map(|list| &self.page.blocks[list]);
                    let ordered = list.filter(|list| list.name == "ol");
                    LineKind::ListItem { number: ordered.map(|list| list.items) }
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

    /// Ends the line if it shows anything.
    fn end_line(&mut self) {
        match self.last_visible {
            Some(_) => self.force_line(0),
            None => self.line.atoms.clear(),
        }
    }

    /// Ends the line even if it is empty, in which case its text would go at `start`.
    fn force_line(&mut self, start: usize) {
        if self.last_visible.is_none() {
            self.begin_line(start);
        }
        self.hide_trailing_space();
        let mut line = std::mem::take(&mut self.line);
        line.atoms.retain(|atom| match atom.kind {
            AtomKind::Open(mark) => self.page.marks[mark as usize].is_shown,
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
        let span = token.span.clone();
        self.page.is_formatted |= !matches!(name.as_str(), "p" | "br" | "div");
        match name.as_str() {
            "br" => self.break_line(span),
            "hr" => self.block_edge(),
            "img" => {
                let image = self.page.images.len() as u32;
                let source = Tag::new(self.source, token).string("src");
                self.page.images.push(source.unwrap_or_default());
                self.push_visible(AtomKind::Image(image), span);
            }
            _ if VOID_ELEMENTS.contains(&name.as_str()) => {}
            _ if self.open_tags.len() >= DEEPEST => self.page.overflowed = true,
            _ => self.open_element(name, token),
        }
    }

    /// Opens an element that can hold text.
    fn open_element(&mut self, name: String, token: &Token) {
        let span = token.span.clone();
        let block = if is_block(&name) { Some(self.open_block(&name, span.clone())) } else { None };
        let mut style = self.page.styles[self.style() as usize].clone();
        let mut mark = None;
        if let Some(kind) = apply_tag(&mut style, &name, &Tag::new(self.source, token)) {
            let index = self.page.marks.len() as u32;
            self.page.marks.push(InlineMark {
                kind,
                target: style.link.clone().unwrap_or_default(),
                opening_atom: self.line.atoms.len(),
                visible_before: self.visible,
                is_shown: false,
            });
            self.push(AtomKind::Open(index), span.clone());
            mark = Some(index);
        }
        self.open_tags.push(OpenTag { name, style: self.page.styles.len() as u32, block, mark });
        self.page.styles.push(style);
        if token.kind == Kind::Empty {
            self.close_down_to(self.open_tags.len() - 1, span.end..span.end);
        }
    }

    /// Closes the blocks whose end is implied by the start of a block called `name`.
    fn close_implied(&mut self, name: &str, at: usize) {
        while let Some(index) = self.open_tags.iter().rposition(|tag| tag.block.is_some()) {
            let ends_here = match self.open_tags[index].name.as_str() {
                "p" => true,
                open @ ("li" | "tr") => open == name,
                open => is_cell(open) && (is_cell(name) || name == "tr"),
            };
            if !ends_here {
                break;
            }
            self.close_down_to(index, at..at);
        }
    }

    fn open_block(&mut self, name: &str, open: Range<usize>) -> usize {
        self.close_implied(name, open.start);
        let mut level = usize::from(matches!(name, "ul" | "ol"));
        let mut earlier_items = 0;
        if let Some(parent) = self.block.map(|parent| &mut self.page.blocks[parent]) {
            level += parent.level;
            earlier_items = parent.items;
            parent.items += usize::from(name == "li" || is_cell(name));
        }
        if !is_cell(name) {
            self.block_edge();
        } else if earlier_items > 0 {
            self.hide_trailing_space();
            self.push_visible(AtomKind::Cell, open.end..open.end);
        }
        let index = self.page.blocks.len();
        let first_line = self.page.lines.len();
        self.page.blocks.push(HtmlBlock {
            name: name.to_owned(),
            parent: self.block,
            close: open.end..open.end,
            open,
            lines: first_line..first_line,
            level,
            items: 0,
        });
        self.block = Some(index);
        index
    }

    fn close(&mut self, name: &str, span: Range<usize>) {
        let Some(index) = self.open_tags.iter().rposition(|tag| tag.name == name) else { return };
        if self.open_tags[index].block.is_some() {
            self.close_down_to(index, span);
        } else if let Some(mark) = self.open_tags.remove(index).mark {
            self.close_mark(mark, span);
        }
    }

    fn close_mark(&mut self, index: u32, span: Range<usize>) {
        let mark = &mut self.page.marks[index as usize];
        let opening = self.line.atoms.get(mark.opening_atom);
        let opened_in_this_line = opening.is_some_and(|atom| atom.kind == AtomKind::Open(index));
        if opened_in_this_line && self.visible > mark.visible_before {
            mark.is_shown = true;
            self.push(AtomKind::Close(index), span);
        }
    }

    /// Closes the element at `depth` with the tag at `span`, and those inside it just before that.
    fn close_down_to(&mut self, depth: usize, span: Range<usize>) {
        while self.open_tags.len() > depth {
            let Some(index) = self.open_tags.pop().and_then(|tag| tag.block) else { continue };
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
                if self.open_tags.len() == depth { span.clone() } else { span.start..span.start };
            block.lines.end = self.page.lines.len() + usize::from(self.last_visible.is_some());
            self.block = block.parent;
        }
    }
}
