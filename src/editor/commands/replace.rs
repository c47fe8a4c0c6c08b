//! Find and replace, one by one or all at once, as one undo step.

use super::command::{Command, command};
use crate::editor::dialogs::{Entry, PromptKind, Question};
use crate::editor::{Editor, Outcome};
use crate::outline::{
    Content, Document, Edit, NodeId, NodeSet, Pattern, Prose, Refusal, Scan, Transaction, prose,
};
use crate::text;
use crate::text::rich::{Body, Markers};
use anyhow::ensure;
use std::ops::Range;

pub const COMMANDS: &[Command] = &[
    command("replace", &["R"], "Find and replace", |editor| {
        ask(editor, |wanted| Ok(Pattern::from_text(wanted)?))
    })
    .also(&["find and replace", "substitute"]),
    command(
        "replace_regex",
        &[],
        "Find and replace by regular expression; $1 is its first group",
        |editor| ask(editor, |wanted| Ok(Pattern::from_regex(wanted)?)),
    ),
];

/// How many bytes are shown on each side of a match.
const CONTEXT: usize = 24;

/// A text of a node that words are replaced in.
#[derive(Clone, Copy)]
enum Slot {
    Prose(Prose),
    AttributeValue(usize),
    Tag(usize),
    Link,
}

impl Slot {
    /// Each that a node has, with its text.
    fn all(content: Content) -> Vec<(Self, String)> {
        let mut slots = Vec::new();
        for prose in Prose::ALL {
            let text = content.prose(prose).map(Body::plain).unwrap_or_default();
            slots.push((Self::Prose(prose), text));
        }
        for (index, row) in content.attributes.into_iter().enumerate() {
            slots.push((Self::AttributeValue(index), row.value));
        }
        for (index, tag) in content.tags.into_iter().enumerate() {
            slots.push((Self::Tag(index), tag));
        }
        slots.extend(content.link.map(|link| (Self::Link, link)));
        slots
    }

    fn write(self, change: &mut Transaction, node: NodeId, text: String) -> Result<(), Refusal> {
        let Content { mut attributes, mut tags, .. } = change.content(node);
        match self {
            Self::Prose(prose) => prose::write(change, node, prose, &text, Markers::Off).map(drop),
            Self::AttributeValue(index) => {
                attributes[index].value = text;
                change.check_attribute(node, &attributes[index])?;
                change.edit(node, Edit::Attributes(attributes))
            }
            Self::Tag(index) => {
                tags[index] = text;
                change.edit(node, Edit::Tags(tags))
            }
            Self::Link => change.edit(node, Edit::Link(Some(text).filter(|link| !link.is_empty()))),
        }
    }
}

struct Replacing {
    pattern: Pattern,
    replacement: String,
    /// The nodes still to look at, the next last.
    nodes: Vec<NodeId>,
    /// How many of the next node's slots are done.
    slots_done: usize,
    /// How many bytes of its next slot are.
    bytes_done: usize,
    steps_before: usize,
    replaced: usize,
}

struct Occurrence {
    node: NodeId,
    slot: Slot,
    text: String,
    span: Range<usize>,
    replacement: String,
}

fn ask(editor: &mut Editor, compile: fn(&str) -> anyhow::Result<Pattern>) -> Outcome {
    editor.check_writable()?;
    editor.open_dialog(Entry::prompt("Find", PromptKind::Search, move |editor, wanted| {
        // The replacement is typed next.
        ask_for_replacement(editor, &wanted, compile).inspect_err(|_| editor.mute_typing())
    }))
}

fn ask_for_replacement(
    editor: &mut Editor,
    wanted: &str,
    compile: fn(&str) -> anyhow::Result<Pattern>,
) -> Outcome {
    ensure!(!wanted.is_empty(), "nothing to find");
    let pattern = compile(wanted)?;
    let document = &editor.document;
    let scan = Scan::new(document, editor.view.top, pattern.clone().into());
    let mut nodes = scan.finish(document, &editor.setting.progress)?;
    ensure!(!nodes.is_empty(), "no match for {wanted}");
    // Clones share their text, which must be replaced in only once.
    let mut seen = NodeSet::default();
    nodes.retain(|&node| seen.insert(document.holder(node)));
    nodes.reverse();
    let begin = |editor: &mut Editor, replacement| {
        let steps_before = editor.document.steps();
        let replacing = Replacing {
            pattern,
            replacement,
            nodes,
            slots_done: 0,
            bytes_done: 0,
            steps_before,
            replaced: 0,
        };
        replacing.offer(editor)
    };
    editor.open_dialog(Entry::prompt("Replace with", PromptKind::Replacement, begin))
}

impl Occurrence {
    /// As "the [-old-]{+new+} words".
    fn describe(&self) -> String {
        let Self { text, span, replacement, .. } = self;
        let before = &text[text.ceil_char_boundary(span.start.saturating_sub(CONTEXT))..span.start];
        let after = &text[span.end..text.floor_char_boundary(span.end + CONTEXT)];
        text::one_line(&format!("{before}[-{}-]{{+{replacement}+}}{after}", &text[span.clone()]))
    }
}

impl Replacing {
    fn next(&mut self, document: &Document) -> Option<Occurrence> {
        while let Some(&node) = self.nodes.last() {
            for (slot, text) in Slot::all(document.content(node)).into_iter().skip(self.slots_done)
            {
                if let Some(occurrence) = self.next_in(node, slot, text) {
                    self.bytes_done = occurrence.span.end;
                    return Some(occurrence);
                }
                self.slots_done += 1;
                self.bytes_done = 0;
            }
            self.nodes.pop();
            self.slots_done = 0;
        }
        None
    }

    fn next_in(&self, node: NodeId, slot: Slot, text: String) -> Option<Occurrence> {
        let found = self.pattern.regex.captures_iter(&text).find(|found| {
            found.get_match().start() >= self.bytes_done && !found.get_match().is_empty()
        })?;
        let span = found.get_match().range();
        let mut replacement = String::new();
        match self.pattern.literal {
            Some(_) => replacement.clone_from(&self.replacement),
            None => found.expand(&self.replacement, &mut replacement),
        }
        Some(Occurrence { node, slot, text, span, replacement })
    }

    fn replace(&mut self, change: &mut Transaction, occurrence: Occurrence) -> Result<(), Refusal> {
        let Occurrence { node, slot, mut text, span, replacement } = occurrence;
        self.bytes_done = span.start + replacement.len();
        self.replaced += 1;
        text.replace_range(span, &replacement);
        slot.write(change, node, text)
    }

    fn replace_all(&mut self, change: &mut Transaction, first: Occurrence) -> Result<(), Refusal> {
        self.replace(change, first)?;
        while let Some(occurrence) = self.next(change) {
            self.replace(change, occurrence)?;
        }
        Ok(())
    }

    fn offer(mut self, editor: &mut Editor) -> Outcome {
        let Some(occurrence) = self.next(&editor.document) else { return self.finish(editor) };
        editor.view.cursor = Some(occurrence.node);
        let text = format!("Replace? {}", occurrence.describe());
        let answers = [('y', "replace"), ('n', "skip"), ('a', "replace all"), ('q', "stop")];
        editor.open_dialog(Question::branching(text, &answers, move |editor, answer| {
            match answer {
                'y' => editor.change(|change| self.replace(change, occurrence))?,
                'a' => editor.change(|change| self.replace_all(change, occurrence))?,
                'q' => return self.finish(editor),
                _ => {}
            }
            editor.document.join_steps_since(self.steps_before);
            self.offer(editor)
        }))
    }

    fn finish(self, editor: &mut Editor) -> Outcome {
        editor.say(format!("made {}", text::count(self.replaced, "replacement")))
    }
}
