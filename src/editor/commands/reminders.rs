//! Setting and listing reminders.

use super::command::{Command, command};
use crate::editor::dialogs::{Choice, Entry, EntryPlace, FieldEdit, Picker, PromptKind};
use crate::editor::{Editor, Outcome};
use crate::outline::{Direction, Edit, Feature, Query, Refusal, Scan, When, format_time};
use crate::text;
use anyhow::ensure;

pub const COMMANDS: &[Command] = &[
    command("set_reminder", &["@"], "Set a reminder", set_reminder)
        .also(&["remind", "due date", "deadline", "manage time"])
        .opening_field(),
    command("clear_reminder", &[], "Remove the reminder", |editor| {
        editor.change_each(|change, node| change.edit(node, Edit::Reminder(None)))
    })
    .also(&["remove reminder"]),
    command(
        "list_reminders",
        &[],
        "List reminders, due dates and alarms, those due first",
        list_reminders,
    )
    .also(&["due", "agenda", "manage tasks"]),
];

fn set_reminder(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Reminders)?;
    let time = editor.document.content(node).reminder.map(format_time).unwrap_or_default();
    let edit = FieldEdit::new(move |change, typed| {
        let time = match typed.trim() {
            "" => None,
            typed => Some(parse_time(typed)?),
        };
        change.edit(node, Edit::Reminder(time))
    });
    let entry =
        Entry::field("Remind at (2027-02-01 09:00, fri, or 3d)", EntryPlace::Line, &time, edit);
    editor.open_dialog(entry.recalling(PromptKind::Time))
}

/// In milliseconds since 1970.
fn parse_time(typed: &str) -> Result<i64, Refusal> {
    let when = When::typed(typed, When::now(), Direction::Forward);
    when.and_then(When::milliseconds).ok_or_else(|| {
        Refusal::because(
            "write a time as 2027-02-01 09:00, 2027-02-01, tomorrow, fri 14:00, or 12h, 3d or 2w \
             from now",
        )
    })
}

fn list_reminders(editor: &mut Editor) -> Outcome {
    let document = &editor.document;
    let scan = Scan::new(document, editor.view.top, Query::parse("has:reminder OR due=")?);
    let nodes = scan.finish(document, &editor.setting.progress)?;
    let mut tasks: Vec<_> = nodes.into_iter().map(|node| (node, document.content(node))).collect();
    tasks.retain(|(_, content)| content.is_alarm || content.due_date().is_some());
    ensure!(!tasks.is_empty(), "there are no reminders or due dates");
    tasks.sort_by_cached_key(|(_, content)| (content.tick() == Some(true), content.due_date()));
    let due = tasks.iter().filter(|(_, content)| content.is_due()).count();
    let choices = tasks.iter().map(|(node, content)| {
        let aside = match content.due_date() {
            None => "alarm".into(),
            Some(when) if content.is_due() => format!("due {when}"),
            Some(when) => when.to_string(),
        };
        (Choice::new(document.title(*node), "").with_aside(aside), *node)
    });
    let title = format!("{} due", text::count(due, "reminder"));
    let picker = Picker::new(title, choices, Editor::jump_to);
    editor.open_dialog(picker)
}
