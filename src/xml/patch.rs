//! Small edits to the markup of one element that leave the rest of its bytes alone.

use super::{Element, SLOT, Spelling, Tag, is_space};
use std::ops::Range;

pub struct Patch<'s> {
    text: String,
    pub spelling: &'s Spelling,
    /// The line end and indentation before the element.
    pub margin: String,
}

impl<'s> Patch<'s> {
    pub fn new(text: impl Into<String>, spelling: &'s Spelling, margin: &str) -> Self {
        Self { text: text.into(), spelling, margin: margin.to_owned() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn tag(&self) -> Tag<'_> {
        Tag::first(&self.text)
    }

    pub fn element(&self) -> Element<'_> {
        Element::root(&self.text)
    }

    /// The line end and indentation before the element's children.
    pub fn inner_margin(&self) -> String {
        format!("{}{}", self.margin, self.spelling.indent)
    }

    pub fn replace(&mut self, span: Range<usize>, markup: &str) {
        self.text.replace_range(span, markup);
    }

    /// Sets an attribute where it stands and in its own quotes, or adds it last.
    pub fn set(&mut self, name: &str, value: &str) {
        let (tag, raw) = (self.tag(), self.spelling.attribute(value));
        let (span, markup) = match tag.attribute(name) {
            None => (tag.attributes_end()..tag.attributes_end(), format!(" {name}=\"{raw}\"")),
            Some(old) if old.name == name && old.value() == value => return,
            Some(old) => match &self.text[old.value_span.end..old.span.end] {
                "\"" if old.name == name => (old.value_span, self.spelling.rewrite(old.raw, value)),
                "'" if old.name == name => {
                    (old.value_span, self.spelling.rewrite(old.raw, value).replace('\'', "&apos;"))
                }
                // Other programs match names exactly, so a wrong letter case is put right.
                _ => (old.span, format!(" {name}=\"{raw}\"")),
            },
        };
        self.replace(span, &markup);
    }

    pub fn unset(&mut self, name: &str) {
        while let Some(span) = self.tag().attribute(name).map(|attribute| attribute.span) {
            let runs_into_next =
                !self.text[span.end..].starts_with([' ', '\t', '\r', '\n', '/', '>']);
            self.replace(span, if runs_into_next { " " } else { "" });
        }
    }

    pub fn set_or_unset(&mut self, name: &str, value: Option<&str>) {
        match value {
            Some(value) => self.set(name, value),
            None => self.unset(name),
        }
    }

    /// Gives the element an end tag if it has none.
    pub fn open(&mut self) {
        let element = self.element();
        if element.span == element.tag.span {
            let tag = element.tag;
            let markup = format!(">{}</{}>", self.margin, tag.name);
            self.replace(tag.attributes_end()..tag.span.end, &markup);
        }
    }

    /// The end of what precedes the first child node.
    fn head_end(&mut self) -> usize {
        self.open();
        let body = self.element().body;
        let end = self.text[body.clone()].find(SLOT).map_or(body.end, |at| body.start + at);
        self.text[..end].trim_end_matches(is_space).len()
    }

    /// Makes room for child nodes.
    pub fn add_slot(&mut self) {
        if !self.text.contains(SLOT) {
            let at = self.head_end();
            self.text.insert(at, SLOT);
        }
    }

    /// Adds an element after the others, and before the child nodes.
    pub fn append(&mut self, markup: &str) {
        let at = self.head_end();
        self.insert_at(at, markup);
    }

    pub fn insert_at(&mut self, at: usize, markup: &str) {
        self.text.insert_str(at, &(self.inner_margin() + markup));
    }

    /// Removes a child element with the white space before it.
    pub fn remove(&mut self, span: Range<usize>) {
        let start = self.text[..span.start].trim_end_matches(is_space).len();
        let slots: String = self.text[span.clone()].matches(SLOT).collect();
        self.replace(start..span.end, &slots);
        let element = self.element();
        if element.inner().chars().all(is_space) {
            self.replace(element.tag.attributes_end()..element.span.end, "/>");
        }
    }

    pub fn find(&self, wanted: impl Fn(&Element) -> bool) -> Option<Range<usize>> {
        self.element().children().find(wanted).map(|child| child.span)
    }

    pub fn remove_all(&mut self, wanted: impl Fn(&Element) -> bool) {
        self.set_list(wanted, &[]);
    }

    /// Makes the wanted children be exactly `markups`, in the places that they have now.
    pub fn set_list(&mut self, wanted: impl Fn(&Element) -> bool, markups: &[String]) {
        let spans: Vec<_> = self.element().children().filter(wanted).map(|e| e.span).collect();
        for (index, markup) in markups.iter().enumerate().skip(spans.len()).rev() {
            match spans.last() {
                Some(last) => self.insert_at(last.end, markup),
                None => self.append(&markups[markups.len() - 1 - index]),
            }
        }
        for (index, span) in spans.into_iter().enumerate().rev() {
            match markups.get(index) {
                Some(markup) => self.replace(span, markup),
                None => self.remove(span),
            }
        }
    }

    /// Edits the element at `span`, at any depth.
    pub fn edit_at(&mut self, span: Range<usize>, edit: impl FnOnce(&mut Patch)) {
        let mut child = Patch::new(&self.text[span.clone()], self.spelling, &self.inner_margin());
        edit(&mut child);
        self.replace(span, &child.text);
    }

    /// Edits the first wanted child, which starts as `blank` if there is none.
    pub fn edit_child(
        &mut self,
        wanted: impl Fn(&Element) -> bool,
        blank: &str,
        edit: impl FnOnce(&mut Patch),
    ) {
        if self.find(&wanted).is_none() {
            self.append(blank);
        }
        if let Some(span) = self.find(&wanted) {
            self.edit_at(span, edit);
        }
    }

    /// Replaces everything between the tags.
    pub fn set_inner(&mut self, markup: &str) {
        self.open();
        self.replace(self.element().body, markup);
    }
}
