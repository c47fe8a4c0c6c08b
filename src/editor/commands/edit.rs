//! Editing a node's running text: its own, its note and its details.

use super::command::{Command, command};
use crate::editor::dialogs::{Choice, Entry, EntryPlace, FieldEdit, Picker, Question};
use crate::editor::{Dialog, Editor, Effect, Outcome};
use crate::outline::prose::{self, Editable};
use crate::outline::{Edit, Feature, NodeId, Prose, Refusal};
use crate::text;
use crate::text::rich::{self, Body, Markers, Notation};
use anyhow::ensure;

pub const COMMANDS: &[Command] = &[
    command("edit_text", &["e", "F2", "A"], "Edit the node's text", |editor| {
        edit(editor, Prose::Text)
    })
    .also(&["rename", "edit", "edit node core"])
    .opening_field(),
    command("replace_text", &[], "Type a new text in place of the node's", replace_text)
        .also(&["retype"])
        .opening_field(),
    command("edit_note", &["i"], "Edit the note", |editor| edit(editor, Prose::Note))
        .also(&["note", "edit note in dialog"])
        .opening_field(),
    command("edit_note_externally", &["I"], "Edit the note in $VISUAL or $EDITOR", |editor| {
        edit_externally(editor, Prose::Note)
    }),
    command("edit_details", &["D", "F3"], "Edit the details", |editor| {
        edit(editor, Prose::Details)
    })
    .also(&["details", "edit node details"])
    .opening_field(),
    command("edit_details_externally", &[], "Edit the details in $VISUAL or $EDITOR", |editor| {
        edit_externally(editor, Prose::Details)
    }),
    command("edit_html_source", &[], "Edit the HTML of the text, note or details", |editor| {
        pick_source(editor, edit_source)
    }),
    command("edit_html_externally", &[], "Edit that HTML in $VISUAL or $EDITOR", |editor| {
        pick_source(editor, |editor, node, prose| {
            hand_over(editor, "html", move |editor| edit_source(editor, node, prose))
        })
    }),
];

const LARGEST_SOURCE: usize = 1 << 22;

impl Editor {
    /// An entry for a field of the cursor's node.
    pub(super) fn prose_entry(&self, prose: Prose) -> anyhow::Result<Entry> {
        let node = self.subject()?;
        match prose {
            Prose::Details => self.document.can_hold(Feature::Details)?,
            Prose::Note if self.document.is_note_locked(node) => return Err(Refusal::Locked.into()),
            Prose::Note | Prose::Text => {}
        }
        let Editable { text, markers, notation } = prose::editable(&self.document, node, prose);
        let kind = match (notation, markers) {
            (Notation::Markdown, _) => " (Markdown)",
            (Notation::Latex, _) => " (LaTeX)",
            (_, Markers::On) => " (**bold** *italic* [link](url))",
            (_, Markers::Off) => "",
        };
        let place = if prose == Prose::Text { EntryPlace::Node(node) } else { EntryPlace::Pane };
        let edit =
            FieldEdit::lossy(move |change, text| prose::write(change, node, prose, text, markers));
        Ok(Entry::field(format!("{}{kind}", title(prose)), place, &text, edit))
    }

    /// The text of the entry that an outside editor is to work on.
    pub fn external_text(&self) -> String {
        match self.dialogs.last() {
            Some(Dialog::Entry(entry)) => entry.input.text(),
            _ => String::new(),
        }
    }

    /// Takes what the outside editor has written so far, so that recovery has it.
    pub fn set_external_text(&mut self, text: &str) {
        if let Some(Dialog::Entry(entry)) = self.dialogs.last_mut()
            && text::unix_lines(&entry.input.text()) != text::unix_lines(text)
        {
            entry.input.set_text(text);
        }
    }

    /// If the outside editor failed, what it did write stays open here.
    pub fn finish_external(&mut self, ended: Outcome) {
        self.respond(|editor| {
            let Some(Dialog::Entry(entry)) = editor.dialogs.pop() else { return ended };
            if ended.is_ok() {
                return entry.keep(editor, |_| Ok(()));
            }
            if entry.input.is_changed() {
                editor.open_dialog(*entry)?;
            }
            ended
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

fn edit(editor: &mut Editor, prose: Prose) -> Outcome {
    editor.open_dialog(editor.prose_entry(prose)?)
}

fn replace_text(editor: &mut Editor) -> Outcome {
    let mut entry = editor.prose_entry(Prose::Text)?;
    entry.input.set_text("");
    editor.open_dialog(entry)
}

/// Opens an entry and hands it to the outside editor, which needs a file.
fn hand_over(
    editor: &mut Editor,
    extension: &'static str,
    open: impl FnOnce(&mut Editor) -> Outcome + 'static,
) -> Outcome {
    let go = move |editor: &mut Editor| {
        open(editor)?;
        editor.request(Effect::External(extension))
    };
    if editor.document.is_secret(editor.subject()?) {
        let text =
            "This text is encrypted. Your editor needs it in clear in a temporary file. Go on?";
        editor.open_dialog(Question::confirm(text, go))
    } else {
        go(editor)
    }
}

fn edit_externally(editor: &mut Editor, prose: Prose) -> Outcome {
    let extension = match prose::editable(&editor.document, editor.subject()?, prose) {
        Editable { notation: Notation::Latex, .. } => "tex",
        Editable { notation: Notation::Ordinary, markers: Markers::Off, .. } => "txt",
        _ => "md",
    };
    hand_over(editor, extension, move |editor| edit(editor, prose))
}

/// Offers the fields that are HTML, or all three if none is.
fn pick_source(editor: &mut Editor, open: fn(&mut Editor, NodeId, Prose) -> Outcome) -> Outcome {
    editor.document.can_hold(Feature::Formatting)?;
    let node = editor.subject()?;
    let content = editor.document.content(node);
    let is_html = |prose: &Prose| matches!(content.prose(*prose), Some(Body::Html(_)));
    let mut fields = Prose::ALL.to_vec();
    if fields.iter().any(is_html) {
        fields.retain(is_html);
    }
    let choice = |prose: Prose| {
        let start = content.prose(prose).map(Body::title).unwrap_or_default();
        (Choice::new(prose.name(), start), prose)
    };
    let choose = move |editor: &mut Editor, prose| open(editor, node, prose);
    Picker::new("Edit the HTML of", fields.into_iter().map(choice), choose)
        .open_unless_single(editor)
}

fn edit_source(editor: &mut Editor, node: NodeId, prose: Prose) -> Outcome {
    let source = match editor.document.content(node).prose(prose) {
        Some(Body::Html(html)) => html.clone(),
        plain => rich::plain_to_html(plain.map_or("", Body::source), editor.document.spelling()),
    };
    ensure!(source.len() <= LARGEST_SOURCE, "this HTML is too large to edit as source");
    let structural = editor.document.abilities().names.structural;
    let was_sound = rich::check_html(&source, structural).is_ok();
    let edit = FieldEdit::new(move |change, html| {
        // HTML that was ill-formed already may stay so, as long as the map is not harmed.
        if let Err(fault) = rich::check_html(html, structural)
            && (was_sound || fault.is_fatal)
        {
            return Err(Refusal::because(fault.message));
        }
        let spelling = change.spelling();
        let html = spelling.respell(&html.trim().replace('\n', spelling.line_break()));
        let body = if html.is_empty() { Body::default() } else { Body::Html(html) };
        change.edit(node, Edit::Prose(prose, body))
    });
    let label = format!("{} (HTML)", title(prose));
    editor.open_dialog(Entry::field(label, EntryPlace::Pane, &rich::source_text(&source), edit))
}
