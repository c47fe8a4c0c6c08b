//! Find and replace, one by one or all at once, as one undo step.

use super::command::{Command, command};
use crate::editor::dialogs::{Entry, PromptKind, Question};
use crate::editor::{Editor, Outcome};
use crate::outline::{
    Content, Document, Edit, NodeId, NodeSet, Pattern, Prose, Refusal, Scan, Transaction, prose,
    uri,
};
use crate::text;
use crate::text::rich::{Body, Markers};
use anyhow::{Context, ensure};
use std::collections::{BTreeSet, VecDeque};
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

struct SlotText {
    slot: Slot,
    text: String,
}

/// A match, and what is to take its place.
struct Occurrence {
    /// An index into the node's texts.
    text_index: usize,
    length: usize,
    /// Its place is counted from the end, which replacing earlier matches does not move.
    bytes_after: usize,
    replacement: String,
}

/// All of one node's matches. They are found before any is replaced, so that replacing `^a` with
/// nothing takes one `a` from `aab`, and not both.
struct NodeMatches {
    node: NodeId,
    /// As it was found, with attributes and tags brought up to date. An emptied tag keeps its index.
    content: Content,
    /// With the replacements made so far.
    texts: Vec<SlotText>,
    /// Those not yet offered.
    occurrences: VecDeque<Occurrence>,
}

struct Replacing {
    pattern: Pattern,
    replacement: String,
    present: NodeMatches,
    later_nodes: VecDeque<NodeId>,
    steps_before: usize,
    replaced: usize,
    losses: BTreeSet<String>,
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
    let mut nodes = VecDeque::from(scan.finish(document, &editor.setting.progress)?);
    // Clones share their text, which must be replaced in only once.
    let mut seen = NodeSet::default();
    nodes.retain(|&node| seen.insert(document.holder(node)));
    let first = nodes.pop_front().with_context(|| format!("no match for {wanted}"))?;
    let begin = move |editor: &mut Editor, replacement: String| {
        let replacing = Replacing {
            present: NodeMatches::find(&editor.document, first, &pattern, &replacement),
            pattern,
            replacement,
            later_nodes: nodes,
            steps_before: editor.document.steps(),
            replaced: 0,
            losses: BTreeSet::new(),
        };
        replacing.offer(editor)
    };
    editor.open_dialog(Entry::prompt("Replace with", PromptKind::Replacement, begin))
}

fn texts_of(content: &Content) -> Vec<SlotText> {
    let mut texts = Vec::new();
    for prose in Prose::ALL {
        let text = content.prose(prose).map(Body::plain).unwrap_or_default();
        texts.push(SlotText { slot: Slot::Prose(prose), text });
    }
    for (index, row) in content.attributes.iter().enumerate() {
        texts.push(SlotText { slot: Slot::AttributeValue(index), text: row.value.clone() });
    }
    for (index, tag) in content.tags.iter().enumerate() {
        texts.push(SlotText { slot: Slot::Tag(index), text: tag.clone() });
    }
    // A link to a node holds its ID, which the user does not see.
    if let Some(link) = content.link.as_ref().filter(|link| !link.starts_with('#')) {
        texts.push(SlotText { slot: Slot::Link, text: link.clone() });
    }
    texts
}

/// `$1st` as `${1}st`. The regex crate would look for a group named `1st`, and put in nothing.
fn with_braces(replacement: &str) -> String {
    let mut braced = String::new();
    let mut rest = replacement;
    while let Some((before, after)) = rest.split_once('$') {
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        let (number, after_number) = after.split_at(digits);
        braced += before;
        if let Some(after_escape) = after.strip_prefix('$') {
            braced += "$$";
            rest = after_escape;
        } else if number.is_empty() {
            braced += "$";
            rest = after;
        } else {
            braced += &format!("${{{number}}}");
            rest = after_number;
        }
    }
    braced + rest
}

impl Occurrence {
    fn span_in(&self, text: &str) -> Range<usize> {
        let end = text.len() - self.bytes_after;
        end - self.length..end
    }
}

impl NodeMatches {
    fn find(document: &Document, node: NodeId, pattern: &Pattern, typed_replacement: &str) -> Self {
        let content = document.content(node);
        let texts = texts_of(&content);
        let mut occurrences = VecDeque::new();
        for (text_index, SlotText { text, .. }) in texts.iter().enumerate() {
            for groups in pattern.regex.captures_iter(text) {
                let found = groups.get_match();
                if found.is_empty() || uri::is_within_node_id(text, found.start()) {
                    continue;
                }
                let mut replacement = String::new();
                match pattern.literal {
                    Some(_) => replacement.push_str(typed_replacement),
                    None => groups.expand(&with_braces(typed_replacement), &mut replacement),
                }
                occurrences.push_back(Occurrence {
                    text_index,
                    length: found.len(),
                    bytes_after: text.len() - found.end(),
                    replacement,
                });
            }
        }
        Self { node, content, texts, occurrences }
    }

    /// As "the [-old-]{+new+} words".
    fn describe(&self, occurrence: &Occurrence) -> String {
        let text = &self.texts[occurrence.text_index].text;
        let span = occurrence.span_in(text);
        let before = &text[text.ceil_char_boundary(span.start.saturating_sub(CONTEXT))..span.start];
        let after = &text[span.end..text.floor_char_boundary(span.end + CONTEXT)];
        let old = &text[span];
        let new = &occurrence.replacement;
        text::one_line(&format!("{before}[-{old}-]{{+{new}+}}{after}"))
    }

    /// Returns what formatting that loses.
    fn replace(
        &mut self,
        change: &mut Transaction,
        occurrence: Occurrence,
    ) -> Result<Vec<String>, Refusal> {
        let SlotText { slot, text } = &mut self.texts[occurrence.text_index];
        let span = occurrence.span_in(text);
        text.replace_range(span, &occurrence.replacement);
        let node = self.node;
        let edit = match *slot {
            Slot::Prose(prose) => return prose::write(change, node, prose, text, Markers::Off),
            Slot::AttributeValue(index) => {
                let attributes = &mut self.content.attributes;
                attributes[index].value.clone_from(text);
                change.check_attribute(node, &attributes[index])?;
                Edit::Attributes(attributes.clone())
            }
            Slot::Tag(index) => {
                self.content.tags[index].clone_from(text);
                let tags = self.content.tags.iter().filter(|tag| !tag.is_empty());
                Edit::Tags(tags.cloned().collect())
            }
            Slot::Link if text.is_empty() => Edit::Link(None),
            Slot::Link => Edit::Link(Some(text.clone())),
        };
        change.edit(node, edit)?;
        Ok(Vec::new())
    }
}

impl Replacing {
    fn next(&mut self, document: &Document) -> Option<Occurrence> {
        while self.present.occurrences.is_empty() {
            let node = self.later_nodes.pop_front()?;
            self.present = NodeMatches::find(document, node, &self.pattern, &self.replacement);
        }
        self.present.occurrences.pop_front()
    }

    fn replace(&mut self, change: &mut Transaction, occurrence: Occurrence) -> Result<(), Refusal> {
        self.replaced += 1;
        self.losses.extend(self.present.replace(change, occurrence)?);
        Ok(())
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
        editor.view.cursor = Some(self.present.node);
        let text = format!("Replace? {}", self.present.describe(&occurrence));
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
        editor.tell(format!("made {}", text::count(self.replaced, "replacement")));
        if !self.losses.is_empty() {
            let losses = Vec::from_iter(self.losses).join(" and ");
            editor.warn(format!("this lost {losses}; {} takes it back", editor.how("undo")));
        }
        Ok(())
    }
}
