//! Small edits to the markup of one element that leave the rest of its bytes alone.

use super::element::{Element, Tag};
use super::reserved::SLOT;
use super::spelling::Spelling;
use super::syntax::is_space;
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
        let tag = self.tag();
        let whole = format!(" {name}=\"{}\"", self.spelling.attribute(value));
        let Some(old) = tag.attribute(name) else {
            let end = tag.attributes_end();
            self.replace(end..end, &whole);
            return;
        };
        // Other programs match names exactly, so a wrong letter case is put right.
        if old.name != name {
            self.replace(old.span, &whole);
            return;
        }
        if old.value() == value {
            return;
        }
        let raw = self.spelling.rewrite(old.raw, value);
        let closing_quote = &self.text[old.value_span.end..old.span.end];
        match closing_quote {
            "\"" => self.replace(old.value_span, &raw),
            "'" => self.replace(old.value_span, &raw.replace('\'', "&apos;")),
            _ => self.replace(old.span, &whole),
        }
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
        let nothing: &[&str] = &[];
        self.replace_children(&[span], nothing);
    }

    fn close_if_empty(&mut self) {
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
        self.replace_children(&spans, markups);
    }

    /// Puts each markup in the place of a span. Spare markups follow the last span, and spare spans
    /// are removed. It takes one pass, however many there are.
    pub fn replace_children(&mut self, spans: &[Range<usize>], markups: &[impl AsRef<str>]) {
        let margin = self.inner_margin();
        let spare = markups.iter().skip(spans.len());
        let spare: String = spare.flat_map(|markup| [&margin, markup.as_ref()]).collect();
        if spans.is_empty() {
            if !spare.is_empty() {
                let at = self.head_end();
                self.text.insert_str(at, &spare);
            }
            return;
        }
        let mut text = String::with_capacity(self.text.len() + spare.len());
        let mut copied = 0;
        for (index, span) in spans.iter().enumerate() {
            let before = &self.text[copied..span.start];
            if let Some(markup) = markups.get(index) {
                text.extend([before, markup.as_ref()]);
            } else {
                text.push_str(before.trim_end_matches(is_space));
                text.extend(self.text[span.clone()].matches(SLOT));
            }
            copied = span.end;
        }
        text.extend([&spare, &self.text[copied..]]);
        self.text = text;
        if markups.len() < spans.len() {
            self.close_if_empty();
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

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// In `before` and `after`, `•` stands for a slot.
    struct Case {
        about: &'static str,
        before: &'static str,
        edit: fn(&mut Patch),
        after: &'static str,
    }

    fn is_icon(element: &Element) -> bool {
        element.tag.is("icon")
    }

    const CASES: &[Case] = &[
        Case {
            about: "a value keeps its place, its quotes and its references",
            before: "<n a = '&#x41;b' c='d'/>",
            edit: |patch| patch.set("a", "A'<"),
            after: "<n a = '&#x41;&apos;&lt;' c='d'/>",
        },
        Case {
            about: "a new attribute goes last",
            before: "<n a='b' />",
            edit: |patch| patch.set("c", "\"\n"),
            after: "<n a='b' c=\"&quot;&#xa;\" />",
        },
        Case {
            about: "a name in the wrong case is put right",
            before: "<n text='b'/>",
            edit: |patch| patch.set("TEXT", "b"),
            after: "<n TEXT=\"b\"/>",
        },
        Case {
            about: "an unquoted value gets quotes",
            before: "<n a=b c=d>",
            edit: |patch| patch.set("a", "e f"),
            after: "<n a=\"e f\" c=d>",
        },
        Case {
            about: "every repeat is unset, and neighbours stay apart",
            before: "<n a='1'b='2' a='3'/>",
            edit: |patch| patch.unset("a"),
            after: "<n b='2'/>",
        },
        Case {
            about: "an empty element opens for a child",
            before: "<n/>",
            edit: |patch| patch.append("<icon/>"),
            after: "<n>\n<icon/>\n</n>",
        },
        Case {
            about: "an element goes before the child nodes",
            before: "<n><font/>•\n</n>",
            edit: |patch| patch.append("<icon/>"),
            after: "<n><font/>\n<icon/>•\n</n>",
        },
        Case {
            about: "an element left with nothing closes itself",
            before: "<n a='b'>\n<icon/>\n</n>",
            edit: |patch| patch.remove_all(is_icon),
            after: "<n a='b'/>",
        },
        Case {
            about: "child nodes outlive a removed element that held them",
            before: "<n><icon>•</icon></n>",
            edit: |patch| patch.remove_all(is_icon),
            after: "<n>•</n>",
        },
        Case {
            about: "a list grows after its last member",
            before: "<n><icon/><font/></n>",
            edit: |patch| patch.set_list(is_icon, &["<a/>", "<b/>", "<c/>"].map(String::from)),
            after: "<n><a/>\n<b/>\n<c/><font/></n>",
        },
    ];

    #[test]
    fn a_patch_changes_only_what_it_must() {
        let spelling = Spelling::default();
        for case in CASES {
            let mut patch =
                Patch::new(case.before.replace('•', &SLOT.to_string()), &spelling, "\n");
            (case.edit)(&mut patch);
            assert_eq!(patch.finish().replace(SLOT, "•"), case.after, "{}", case.about);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::config(256))]

        #[test]
        fn a_value_reads_back_as_it_was_set(
            before in prop::sample::select(&["<n/>", "<n a='x &amp; y'/>", "<n a=\"& x\"/>"]),
            value in "[xy &<>'\"\n\té😀]{0,8}",
        ) {
            let spelling = Spelling::default();
            let mut patch = Patch::new(before, &spelling, "");
            patch.set("a", &value);
            prop_assert_eq!(patch.tag().string("a"), Some(value));
        }
    }
}
