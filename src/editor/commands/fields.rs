//! A node's short fields: attributes, icons, link, tags, tick, image and reminder.

use super::{Command, command};
use crate::editor::modes::{Completer, Entry, Field, Item, Picker, Place, Table};
use crate::editor::{Editor, Outcome};
use crate::outline::{
    CHECKED, Content, Edit, Feature, Query, Refusal, Scan, UNCHECKED, duration, format_time, icons,
    now,
};
use crate::text;
use anyhow::ensure;
use jiff::civil::{Date, DateTime};
use unicode_segmentation::UnicodeSegmentation;

pub const COMMANDS: &[Command] = &[
    command("edit_attributes", &["a"], "Edit the attributes", |editor| {
        editor.open_mode(Table::attributes(editor.cursor()?))
    }),
    command("pick_icon", &["*"], "Add or remove an icon", pick_icon),
    command("edit_link", &["L"], "Edit the link", |editor| {
        edit_line(
            editor,
            "Link",
            Feature::Links,
            |content| content.link,
            Completer::None,
            |text| Ok(Edit::Link(filled(text))),
        )
    }),
    command("edit_tags", &["#"], "Edit the tags, with commas between", edit_tags),
    command("toggle_tick", &["x"], "Tick or untick", |editor| {
        tick(editor, |tick| tick != Some(true))
    }),
    command("add_tick_box", &[], "Give an empty tick box", |editor| tick(editor, |_| false)),
    command("edit_image", &[], "Edit the path of the node's image", |editor| {
        edit_line(
            editor,
            "Image",
            Feature::Images,
            |content| content.image,
            Completer::Paths,
            |text| Ok(Edit::Image(filled(text))),
        )
    }),
    command("set_reminder", &[], "Set a reminder", |editor| {
        let read = |content: Content| content.reminder.map(format_time);
        edit_line(
            editor,
            "Remind at (2027-02-01 09:00, or 3d)",
            Feature::Reminders,
            read,
            Completer::None,
            |text| parse_time(text).map(Edit::Reminder),
        )
    }),
    command("clear_reminder", &[], "Remove the reminder", |editor| {
        editor.change_each(|change, node| change.edit(node, Edit::Reminder(None)))
    }),
    command("list_reminders", &[], "List reminders and alarms, those due first", list_reminders),
];

/// ErgoNotes publishes no table of pictures; these numbers are offered, and any other is taken.
const OFFERED_NUMBERS: usize = 100;

fn filled(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn edit_line(
    editor: &mut Editor,
    label: &str,
    feature: Feature,
    read: fn(Content) -> Option<String>,
    completer: Completer,
    edit: fn(&str) -> Result<Edit, Refusal>,
) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(feature)?;
    let (initial, field) = (
        read(editor.document.content(node)),
        Field::new(move |change, text| change.edit(node, edit(text)?)),
    );
    editor.open_mode(
        Entry::field(label, Place::Line, &initial.unwrap_or_default(), field).completing(completer),
    )
}

fn edit_tags(editor: &mut Editor) -> Outcome {
    let (node, known) = (editor.subject()?, Completer::List(editor.document.tags()));
    editor.document.can_hold(Feature::Tags)?;
    let tags = editor.document.content(node).tags;
    // A tag may itself hold a comma, and then they go one to a line.
    let separator = if tags.iter().any(|tag| tag.contains(',')) { "\n" } else { ", " };
    let field = Field::new(move |change, text| {
        let mut tags: Vec<_> =
            text.split(|c| c == '\n' || separator.starts_with(c)).filter_map(filled).collect();
        tags.dedup();
        change.edit(node, Edit::Tags(tags))
    });
    editor.open_mode(
        Entry::field("Tags", Place::Line, &tags.join(separator), field).completing(known),
    )
}

fn parse_time(typed: &str) -> Result<Option<i64>, Refusal> {
    let Some(typed) = filled(typed) else { return Ok(None) };
    let morning = || {
        typed.parse::<Date>().ok().filter(|_| !typed.contains(':')).map(|date| date.at(9, 0, 0, 0))
    };
    let stated = morning()
        .or(typed.parse::<DateTime>().ok())
        .and_then(|time| jiff::tz::TimeZone::system().to_timestamp(time).ok());
    let time = stated
        .map(|time| time.as_millisecond())
        .or_else(|| now().checked_add(duration(typed.trim_start_matches('+'))?));
    let time = time.filter(|&time| jiff::Timestamp::from_millisecond(time).is_ok());
    time.map(Some).ok_or_else(|| {
        Refusal::because("write a time as 2027-02-01 09:00, 2027-02-01, or 12h, 3d or 2w from now")
    })
}

fn tick(editor: &mut Editor, is_ticked: fn(Option<bool>) -> bool) -> Outcome {
    editor.document.can_hold(Feature::Ticks)?;
    let all_ticked = editor
        .selection()?
        .into_iter()
        .map(|node| editor.document.content(node).tick())
        .min()
        .flatten();
    let icon = if is_ticked(all_ticked) { CHECKED } else { UNCHECKED };
    editor.change_each(|change, node| {
        let mut icons = change.content(node).icons;
        match icons.iter_mut().find(|name| [CHECKED, UNCHECKED].contains(&name.as_str())) {
            Some(name) => *name = icon.into(),
            None => icons.push(icon.into()),
        }
        change.edit(node, Edit::Icons(icons))
    })
}

/// Adds an icon to the selection, or removes it if all of that has it.
fn toggle_icon(editor: &mut Editor, name: String) -> Outcome {
    let is_on_all = editor
        .selection()?
        .into_iter()
        .all(|node| editor.document.content(node).icons.contains(&name));
    editor.change_each(|change, node| {
        let mut icons = change.content(node).icons;
        match icons.iter().rposition(|icon| *icon == name) {
            Some(index) if is_on_all => drop(icons.remove(index)),
            Some(_) => {}
            None => icons.push(name.clone()),
        }
        change.edit(node, Edit::Icons(icons))
    })
}

fn pick_icon(editor: &mut Editor) -> Outcome {
    let own = editor.document.content(editor.subject()?).icons;
    let offered: Vec<_> = match editor.document.abilities().numbered_icon {
        true => (0..OFFERED_NUMBERS).map(|number| (number.to_string(), "")).collect(),
        false => icons::all().map(|icon| (icon.name.to_owned(), icon.keywords)).collect(),
    };
    let others = offered.into_iter().filter(|(name, _)| !own.contains(name));
    let item = |(name, keywords): (String, &str)| {
        let (glyph, aside) = (
            icons::glyph(&name, editor.setting.is_ascii).into(),
            if own.contains(&name) { "remove" } else { "" },
        );
        (Item { glyph, aside: aside.into(), ..Item::new(&name, keywords) }, name)
    };
    let picker = Picker::new(
        "Icon",
        own.iter().map(|name| (name.clone(), "")).chain(others).map(item),
        toggle_icon,
    );
    editor.open_mode(picker.or_typed(|editor, typed| {
        let is_emoji =
            typed.graphemes(true).count() == 1 && !typed.chars().any(char::is_alphabetic);
        ensure!(
            is_emoji || typed.starts_with("emoji-") || editor.document.abilities().numbered_icon,
            "no icon is called {typed}; an emoji can be typed too"
        );
        toggle_icon(
            editor,
            if is_emoji && !typed.is_ascii() { icons::emoji_name(&typed) } else { typed },
        )
    }))
}

fn list_reminders(editor: &mut Editor) -> Outcome {
    let (document, now) = (&editor.document, now());
    let nodes = Scan::new(document, editor.view.top, Query::parse("has:reminder")?)
        .finish(document, &editor.setting.progress)?;
    ensure!(!nodes.is_empty(), "there are no reminders");
    let mut found: Vec<_> =
        nodes.into_iter().map(|node| (document.content(node).reminder, node)).collect();
    found.sort_by_key(|&(time, _)| time);
    let due = found.iter().filter(|(time, _)| time.is_none_or(|time| time <= now)).count();
    let item = |(time, node): (Option<i64>, _)| {
        let aside = time.map_or("alarm".into(), |time| {
            format!("{}{}", if time <= now { "due " } else { "" }, format_time(time))
        });
        (Item { aside, ..Item::new(document.title(node), "") }, node)
    };
    let picker = Picker::new(
        format!("{} due", text::count(due, "reminder")),
        found.into_iter().map(item),
        Editor::jump_to,
    );
    editor.open_mode(picker)
}
