//! Find and replace, one by one or all at once, as one undo step.

use super::{Command, command};
use crate::editor::modes::{Entry, Question};
use crate::editor::{Editor, Outcome};
use crate::outline::prose;
use crate::outline::{Content, Edit, NodeId, NodeSet, Pattern, Prose, Refusal, Scan, Transaction};
use crate::text;
use crate::text::rich::{Body, Markers};
use anyhow::ensure;
use std::ops::Range;

pub const COMMANDS: &[Command] = &[
    command("replace", &["R"], "Find and replace", |editor| ask(editor, false)),
    command(
        "replace_regex",
        &[],
        "Find and replace by regular expression; $1 is its first group",
        |editor| ask(editor, true),
    ),
];

const CONTEXT: usize = 24;

#[derive(Clone, Copy)]
enum Slot {
    Prose(Prose),
    Value(usize),
    Tag(usize),
    Link,
}

impl Slot {
    /// Each field of a node that words are replaced in, with its text.
    fn all(content: Content) -> Vec<(Self, String)> {
        let mut slots: Vec<_> = Prose::ALL
            .map(|prose| {
                (Self::Prose(prose), content.prose(prose).map(Body::plain).unwrap_or_default())
            })
            .into();
        slots.extend(
            content
                .attributes
                .into_iter()
                .enumerate()
                .map(|(index, row)| (Self::Value(index), row.value)),
        );
        slots.extend(
            content.tags.into_iter().enumerate().map(|(index, tag)| (Self::Tag(index), tag)),
        );
        slots.extend(content.link.map(|link| (Self::Link, link)));
        slots
    }

    fn write(self, change: &mut Transaction, node: NodeId, text: String) -> Result<(), Refusal> {
        let Content { mut attributes, mut tags, .. } = change.content(node);
        match self {
            Self::Prose(prose) => prose::write(change, node, prose, &text, Markers::Off).map(drop),
            Self::Value(index) => {
                attributes[index].value = text;
                change.check_attribute(&attributes[index])?;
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
    /// Where in the next node: which slot, and how far into its text.
    at: (usize, usize),
    steps_before: usize,
    replaced: usize,
}

struct Hit {
    node: NodeId,
    slot: Slot,
    text: String,
    span: Range<usize>,
    replacement: String,
}

fn ask(editor: &mut Editor, is_regex: bool) -> Outcome {
    editor.check_writable()?;
    editor.open_mode(Entry::prompt("Find", move |editor, wanted| {
        ensure!(!wanted.is_empty(), "nothing to find");
        let (pattern, document, mut seen) =
            (Pattern::new(&wanted, is_regex)?, &editor.document, NodeSet::default());
        let mut nodes = Scan::new(document, editor.view.top, pattern.clone().into())
            .finish(document, &editor.setting.progress)?;
        ensure!(!nodes.is_empty(), "no match for {wanted}");
        nodes.retain(|&node| seen.insert(document.holder(node)));
        nodes.reverse();
        editor.open_mode(Entry::prompt("Replace with", move |editor, replacement| {
            Replacing {
                pattern,
                replacement,
                nodes,
                at: (0, 0),
                steps_before: editor.document.steps(),
                replaced: 0,
            }
            .offer(editor)
        }))
    }))
}

impl Replacing {
    fn next(&mut self, content: impl Fn(NodeId) -> Content) -> Option<Hit> {
        loop {
            let node = *self.nodes.last()?;
            for (index, (slot, text)) in
                Slot::all(content(node)).into_iter().enumerate().skip(self.at.0)
            {
                let from = if index == self.at.0 { self.at.1 } else { 0 };
                let found = self.pattern.regex.captures_iter(&text).find(|found| {
                    found.get_match().start() >= from && !found.get_match().is_empty()
                });
                let Some(found) = found else { continue };
                let (span, mut replacement) = (found.get_match().range(), String::new());
                match self.pattern.literal {
                    Some(_) => replacement.clone_from(&self.replacement),
                    None => found.expand(&self.replacement, &mut replacement),
                }
                self.at = (index, span.end);
                return Some(Hit { node, slot, text, span, replacement });
            }
            self.nodes.pop();
            self.at = (0, 0);
        }
    }

    fn apply(
        &mut self,
        change: &mut Transaction,
        Hit { node, slot, mut text, span, replacement }: Hit,
    ) -> Result<(), Refusal> {
        (self.at.1, self.replaced) = (span.start + replacement.len(), self.replaced + 1);
        text.replace_range(span, &replacement);
        slot.write(change, node, text)
    }

    fn offer(mut self, editor: &mut Editor) -> Outcome {
        let Some(hit) = self.next(|node| editor.document.content(node)) else {
            return self.finish(editor);
        };
        editor.view.cursor = Some(hit.node);
        let before = &hit.text
            [hit.text.ceil_char_boundary(hit.span.start.saturating_sub(CONTEXT))..hit.span.start];
        let after = &hit.text[hit.span.end..hit.text.floor_char_boundary(hit.span.end + CONTEXT)];
        let change =
            format!("{before}[-{}-]{{+{}+}}{after}", &hit.text[hit.span.clone()], hit.replacement);
        let choices = [('y', "replace"), ('n', "skip"), ('a', "replace all"), ('q', "stop")];
        editor.open_mode(Question::branching(
            format!("Replace? {}", text::one_line(&change)),
            &choices,
            move |editor, answer| {
                let mut next = Some(hit).filter(|_| answer == 'y' || answer == 'a');
                editor.change(|change| {
                    while let Some(hit) = next {
                        self.apply(change, hit)?;
                        next = (answer == 'a')
                            .then(|| self.next(|node| change.content(node)))
                            .flatten();
                    }
                    Ok(None)
                })?;
                editor.document.join_steps_since(self.steps_before);
                if answer == 'q' { self.finish(editor) } else { self.offer(editor) }
            },
        ))
    }

    fn finish(self, editor: &mut Editor) -> Outcome {
        editor.say(format!("made {}", text::count(self.replaced, "replacement")))
    }
}
