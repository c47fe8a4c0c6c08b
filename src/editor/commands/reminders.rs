//! Setting and listing reminders.

use super::command::{Command, command};
use crate::editor::dialogs::{Choice, Entry, EntryPlace, FieldEdit, Picker, PromptKind};
use crate::editor::{Editor, Outcome};
use crate::outline::{Edit, Feature, Query, Refusal, Scan, duration, format_time, now};
use crate::text;
use anyhow::ensure;
use jiff::civil::{Date, DateTime};

pub const COMMANDS: &[Command] = &[
    command("set_reminder", &["@"], "Set a reminder", set_reminder)
        .also(&["remind", "due date", "deadline", "manage time"])
        .opening_field(),
    command("clear_reminder", &[], "Remove the reminder", |editor| {
        editor.change_each(|change, node| change.edit(node, Edit::Reminder(None)))
    })
    .also(&["remove reminder"]),
    command("list_reminders", &[], "List reminders and alarms, those due first", list_reminders)
        .also(&["due", "agenda", "manage tasks"]),
];

/// The hour of a reminder that names only a day.
const MORNING: i8 = 9;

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
    let entry = Entry::field("Remind at (2027-02-01 09:00, or 3d)", EntryPlace::Line, &time, edit);
    editor.open_dialog(entry.recalling(PromptKind::Time))
}

/// In milliseconds since 1970.
fn parse_time(typed: &str) -> Result<i64, Refusal> {
    let from_now = || now().checked_add(duration(typed.trim_start_matches('+'))?);
    match stated_time(typed).or_else(from_now) {
        Some(time) if jiff::Timestamp::from_millisecond(time).is_ok() => Ok(time),
        _ => Err(Refusal::because(
            "write a time as 2027-02-01 09:00, 2027-02-01, or 12h, 3d or 2w from now",
        )),
    }
}

fn stated_time(typed: &str) -> Option<i64> {
    let time = match typed.parse::<Date>() {
        Ok(date) if !typed.contains(':') => date.at(MORNING, 0, 0, 0),
        _ => typed.parse::<DateTime>().ok()?,
    };
    Some(jiff::tz::TimeZone::system().to_timestamp(time).ok()?.as_millisecond())
}

fn list_reminders(editor: &mut Editor) -> Outcome {
    let document = &editor.document;
    let scan = Scan::new(document, editor.view.top, Query::parse("has:reminder")?);
    let mut nodes = scan.finish(document, &editor.setting.progress)?;
    ensure!(!nodes.is_empty(), "there are no reminders");
    // An alarm has no time, and counts as due.
    let time = |node| document.content(node).reminder;
    nodes.sort_by_cached_key(|&node| time(node));
    let now = now();
    let due = nodes.iter().filter(|&&node| time(node).is_none_or(|time| time <= now)).count();
    let choice = |node| {
        let aside = match time(node) {
            None => "alarm".into(),
            Some(time) if time <= now => format!("due {}", format_time(time)),
            Some(time) => format_time(time),
        };
        (Choice::new(document.title(node), "").with_aside(aside), node)
    };
    let title = format!("{} due", text::count(due, "reminder"));
    let picker = Picker::new(title, nodes.into_iter().map(choice), Editor::jump_to);
    editor.open_dialog(picker)
}
