//! A node's text, note or details while it is typed: where it goes, and how it is read.

use crate::outline::prose::{self, Editable};
use crate::outline::{CHECKED, Document, Feature, NodeId, Prose, Refusal, Transaction, UNCHECKED};
use crate::text::rich::{Markers, Notation};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypingMode {
    /// Enter ends the entry.
    OneField,
    /// Typing goes on from node to node until Esc.
    Write,
}

#[derive(Clone, Copy)]
pub struct ProseField {
    pub node: NodeId,
    pub prose: Prose,
    pub notation: Notation,
    pub markers: Markers,
    pub mode: TypingMode,
    /// Whether the user may switch between plain and formatted.
    pub can_switch: bool,
    basis: Basis,
    /// A text that began with `[x]` before it was edited keeps that as text.
    began_with_box: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Basis {
    /// The text is an edit of what is stored, whose hidden formatting stays.
    Stored,
    /// The user switched between plain and formatted, so the text is all that there is.
    Switched,
}

/// A text that starts with `[ ]` or `[x]`.
struct TickBox<'a> {
    icon: &'static str,
    rest: &'a str,
}

impl<'a> TickBox<'a> {
    fn read(text: &'a str) -> Option<Self> {
        let (start, rest) = text.split_at_checked("[ ]".len())?;
        let icon = match start {
            "[ ]" => UNCHECKED,
            "[x]" | "[X]" => CHECKED,
            _ => return None,
        };
        let rest = if rest.is_empty() { rest } else { rest.strip_prefix(' ')? };
        Some(Self { icon, rest })
    }
}

impl ProseField {
    pub fn new(document: &Document, node: NodeId, prose: Prose, editable: &Editable) -> Self {
        Self {
            node,
            prose,
            notation: editable.notation,
            markers: editable.markers,
            mode: TypingMode::OneField,
            can_switch: document.holds(Feature::Formatting)
                && editable.notation == Notation::Ordinary,
            basis: Basis::Stored,
            began_with_box: TickBox::read(&editable.text).is_some(),
        }
    }

    pub fn switched_to(self, markers: Markers) -> Self {
        Self { markers, basis: Basis::Switched, ..self }
    }

    pub fn is_switched(self) -> bool {
        self.basis == Basis::Switched
    }

    /// Whether `**` and `- ` mean something in it.
    pub fn has_markup(self) -> bool {
        self.markers == Markers::On || self.notation == Notation::Markdown
    }

    pub fn label(self) -> String {
        let kind = match (self.notation, self.markers) {
            (Notation::Markdown, _) => " (Markdown)",
            (Notation::Latex, _) => " (LaTeX)",
            (_, Markers::On) => " (**bold** *italic* [link](url))",
            (_, Markers::Off) => "",
        };
        format!("{}{kind}", self.prose.title())
    }

    /// For the file that an outside editor is given.
    pub fn extension(self) -> &'static str {
        match self.notation {
            Notation::Latex => "tex",
            _ if self.has_markup() => "md",
            _ => "txt",
        }
    }

    /// Returns what formatting that loses.
    pub fn write(self, change: &mut Transaction, mut text: &str) -> Result<Vec<String>, Refusal> {
        let reads_boxes =
            self.mode == TypingMode::Write && !self.began_with_box && change.holds(Feature::Ticks);
        if reads_boxes && let Some(tick_box) = TickBox::read(text) {
            change.set_tick(self.node, tick_box.icon)?;
            text = tick_box.rest;
        }
        match self.basis {
            Basis::Stored => prose::write(change, self.node, self.prose, text, self.markers),
            Basis::Switched => {
                prose::replace(change, self.node, self.prose, text, self.markers)?;
                Ok(Vec::new())
            }
        }
    }
}
