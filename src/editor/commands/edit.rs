//! Editing a node's running text: its own, its note and its details.

use super::command::{Command, command};
use crate::editor::dialogs::{Caret, Choice, Entry, EntryPlace, FieldEdit, Picker, TypingMode};
use crate::editor::{Editor, Outcome};
use crate::outline::{Document, Edit, FIELD_LIMIT, Feature, NodeId, Prose, Refusal};
use crate::text::rich::{self, Body};
use anyhow::ensure;

pub const COMMANDS: &[Command] = &[
    command("write_mode", &["w"], "Write from node to node, until Esc", write)
        .also(&["outline", "insert"])
        .opening_field(),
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
        pick_source(editor, Editor::open_long_field)
    }),
    command("edit_html_externally", &[], "Edit that HTML in $VISUAL or $EDITOR", |editor| {
        pick_source(editor, Editor::open_externally)
    }),
];

fn write(editor: &mut Editor) -> Outcome {
    if editor.view.cursor.is_none() {
        return editor.make_and_edit(editor.new_node(Document::spot_below), TypingMode::Write);
    }
    editor.open_long_field(editor.prose_entry(Prose::Text)?.in_mode(TypingMode::Write))
}

fn edit(editor: &mut Editor, prose: Prose) -> Outcome {
    let mut entry = editor.prose_entry(prose)?;
    let text = entry.input.initial();
    // A match in a row is no reason to start a rename in the middle.
    let is_being_read = prose != Prose::Text || editor.reading.is_page;
    let place = || editor.offset_being_read(prose, text).or_else(|| first_match(editor, text));
    if is_being_read && let Some(offset) = place() {
        let caret = Caret::at_byte(text, offset);
        entry.input.place_cursor(caret);
    }
    editor.open_long_field(entry)
}

/// Where the text has what is being searched for.
fn first_match(editor: &Editor, text: &str) -> Option<usize> {
    let matches = editor.highlights().filter_map(|pattern| pattern.regex.find(text));
    matches.map(|found| found.start()).min()
}

fn replace_text(editor: &mut Editor) -> Outcome {
    let mut entry = editor.prose_entry(Prose::Text)?;
    entry.input.set_text("");
    editor.open_dialog(entry)
}

fn edit_externally(editor: &mut Editor, prose: Prose) -> Outcome {
    editor.open_externally(editor.prose_entry(prose)?)
}

/// Offers the fields that are HTML, or all three if none is.
fn pick_source(editor: &mut Editor, open: fn(&mut Editor, Entry) -> Outcome) -> Outcome {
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
    let choose = move |editor: &mut Editor, prose| {
        let entry = source_entry(editor, node, prose)?;
        open(editor, entry)
    };
    Picker::new("Edit the HTML of", fields.into_iter().map(choice), choose)
        .open_unless_single(editor)
}

fn source_entry(editor: &Editor, node: NodeId, prose: Prose) -> anyhow::Result<Entry> {
    let source = match editor.document.content(node).prose(prose) {
        Some(Body::Html(html)) => html.clone(),
        plain => rich::plain_to_html(plain.map_or("", Body::source), editor.document.spelling()),
    };
    ensure!(source.len() <= FIELD_LIMIT, "this HTML is too large to edit as source");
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
        let html = rich::source_document(html.trim());
        let html = spelling.respell(&html.replace('\n', spelling.line_break()));
        let body = if html.is_empty() { Body::default() } else { Body::Html(html) };
        change.edit(node, Edit::Prose(prose, body))
    });
    let label = format!("{} (HTML)", prose.title());
    Ok(Entry::field(label, EntryPlace::Pane, &rich::source_text(&source), edit))
}
