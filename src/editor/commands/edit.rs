//! Editing a node's running text: its own, its note and its details.

use super::{Command, command};
use crate::editor::modes::{Entry, Field, Item, Picker, Place, Question};
use crate::editor::{Editor, Effect, Mode, Outcome};
use crate::outline::prose::{self, Editable};
use crate::outline::{Edit, Feature, NodeId, Prose, Refusal};
use crate::text;
use crate::text::rich::{self, Body, Markers, Notation};
use anyhow::bail;

pub const COMMANDS: &[Command] = &[
    command("edit_text", &["e", "F2"], "Edit the node's text", |editor| {
        editor.edit_prose(Prose::Text, None)
    }),
    command("edit_note", &["i"], "Edit the note", |editor| editor.edit_prose(Prose::Note, None)),
    command("edit_note_externally", &["I"], "Edit the note in $VISUAL or $EDITOR", |editor| {
        externally(editor, Prose::Note)
    }),
    command("edit_details", &["D", "F3"], "Edit the details", |editor| {
        editor.edit_prose(Prose::Details, None)
    }),
    command("edit_details_externally", &[], "Edit the details in $VISUAL or $EDITOR", |editor| {
        externally(editor, Prose::Details)
    }),
    command("edit_html_source", &[], "Edit the HTML of the text, note or details", |editor| {
        pick_source(editor, false)
    }),
    command("edit_html_externally", &[], "Edit that HTML in $VISUAL or $EDITOR", |editor| {
        pick_source(editor, true)
    }),
];

impl Editor {
    /// `steps_before` is given for a node that has just been added.
    pub(super) fn edit_prose(&mut self, prose: Prose, steps_before: Option<usize>) -> Outcome {
        let node = self.subject()?;
        match prose {
            Prose::Details => self.document.can_hold(Feature::Details)?,
            Prose::Note if !self.document.abilities().is_rich && self.document.is_locked(node) => {
                return Err(Refusal::Locked.into());
            }
            _ => {}
        }
        let Editable { text, markers, notation } = prose::editable(&self.document, node, prose);
        let kind = match (notation, markers) {
            (Notation::Markdown, _) => " (Markdown)",
            (Notation::Latex, _) => " (LaTeX)",
            (_, Markers::On) => " (**bold** *italic* [link](url))",
            (_, Markers::Off) => "",
        };
        let place = if prose == Prose::Text { Place::Node(node) } else { Place::Pane };
        let field =
            Field::lossy(move |change, text| prose::write(change, node, prose, text, markers))
                .of_newborn(steps_before);
        self.open_mode(Entry::field(format!("{}{kind}", title(prose)), place, &text, field))
    }

    /// The text of the entry that an outside editor is to work on.
    pub fn external_text(&self) -> String {
        if let Some(Mode::Entry(entry)) = self.modes.last() {
            entry.input.text()
        } else {
            String::new()
        }
    }

    /// Takes what the outside editor has written so far, so that recovery has it.
    pub fn set_external_text(&mut self, text: &str) {
        if let Some(Mode::Entry(entry)) = self.modes.last_mut()
            && text::unix_lines(&entry.input.text()) != text::unix_lines(text)
        {
            entry.input.set_text(text);
        }
    }

    /// If the outside editor failed, what it did write stays open here.
    pub fn finish_external(&mut self, ended: Outcome) {
        self.respond(|editor| match (editor.modes.pop(), ended) {
            (Some(Mode::Entry(entry)), Ok(())) => entry.keep(editor, |_| Ok(())),
            (Some(Mode::Entry(entry)), Err(error)) if entry.input.is_changed() => {
                editor.open_mode(Mode::Entry(entry)).and(Err(error))
            }
            (_, ended) => ended,
        });
    }
}

fn title(prose: Prose) -> &'static str {
    match prose {
        Prose::Text => "Text",
        Prose::Note => "Note",
        Prose::Details => "Details",
    }
}

/// Opens an entry and hands it to the outside editor, which needs a file.
fn hand_over(
    editor: &mut Editor,
    extension: &'static str,
    open: impl FnOnce(&mut Editor) -> Outcome + 'static,
) -> Outcome {
    let go = move |editor: &mut Editor| {
        open(editor).map(|()| editor.effects.push(Effect::External(extension)))
    };
    match editor.document.is_secret(editor.subject()?) {
        true => editor.open_mode(Question::confirm(
            "This text is encrypted. Your editor needs it in clear in a temporary file. Go on?",
            go,
        )),
        false => go(editor),
    }
}

fn externally(editor: &mut Editor, prose: Prose) -> Outcome {
    let extension = match prose::editable(&editor.document, editor.subject()?, prose) {
        Editable { notation: Notation::Latex, .. } => "tex",
        Editable { notation: Notation::Ordinary, markers: Markers::Off, .. } => "txt",
        _ => "md",
    };
    hand_over(editor, extension, move |editor| editor.edit_prose(prose, None))
}

fn pick_source(editor: &mut Editor, is_external: bool) -> Outcome {
    editor.document.can_hold(Feature::Formatting)?;
    let (node, content) = (editor.subject()?, editor.document.content(editor.subject()?));
    let mut fields = Prose::ALL.to_vec();
    let is_html = |prose: &Prose| matches!(content.prose(*prose), Some(Body::Html(_)));
    if fields.iter().any(is_html) {
        fields.retain(is_html);
    }
    let items = fields.into_iter().map(|prose| {
        (Item::new(prose.name(), content.prose(prose).map(Body::title).unwrap_or_default()), prose)
    });
    let edit = move |editor: &mut Editor, prose| match is_external {
        true => hand_over(editor, "html", move |editor| edit_source(editor, node, prose)),
        false => edit_source(editor, node, prose),
    };
    Picker::new("Edit the HTML of", items, edit).open_unless_single(editor)
}

fn edit_source(editor: &mut Editor, node: NodeId, prose: Prose) -> Outcome {
    let source = match editor.document.content(node).prose(prose) {
        Some(Body::Html(html)) => html.clone(),
        plain => rich::plain_to_html(plain.map_or("", Body::source), editor.document.spelling()),
    };
    if source.len() > 1 << 22 {
        bail!("this HTML is too large to edit as source");
    }
    let was_sound = rich::check_source(&source).is_ok();
    let field = Field::new(move |change, html| {
        rich::check_source(html).or_else(|fault| {
            if was_sound || fault.is_fatal { Err(Refusal::because(fault.message)) } else { Ok(()) }
        })?;
        let html =
            change.spelling().respell(&html.trim().replace('\n', change.spelling().line_break()));
        change.edit(
            node,
            Edit::Prose(prose, if html.is_empty() { Body::default() } else { Body::Html(html) }),
        )
    });
    editor.open_mode(Entry::field(
        format!("{} (HTML)", title(prose)),
        Place::Pane,
        &rich::source_text(&source),
        field,
    ))
}
