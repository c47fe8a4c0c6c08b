//! A node's short fields: attributes, icons, link, tags, tick, image and equation.

use super::command::{Command, Counting::Siblings, command};
use crate::editor::dialogs::{
    Choice, Completer, Entry, EntryPlace, FieldEdit, Picker, PromptKind, Separator, Table,
    expand_path,
};
use crate::editor::{Editor, Outcome};
use crate::outline::{CHECKED, Edit, Feature, UNCHECKED, icons};

pub const COMMANDS: &[Command] = &[
    command("edit_attributes", &["a"], "Edit the attributes", |editor| {
        editor.open_dialog(Table::attributes(editor.cursor()?))
    })
    .also(&["attributes", "add attribute"]),
    command("edit_registry", &[], "Edit the attribute names and values of the map", |editor| {
        editor.document.can_hold(Feature::AttributeRegistry)?;
        editor.open_dialog(Table::registry(editor.cursor()?))
    })
    .also(&["attribute registry", "manage attributes"]),
    command("pick_icon", &["*"], "Add or remove an icon", pick_icon)
        .also(&["icon", "emoji", "add icon", "remove icon"])
        .opening_field(),
    command("edit_link", &["L"], "Edit the link", edit_link)
        .also(&["link", "url", "add hyperlink"])
        .opening_field(),
    command("edit_tags", &["#"], "Edit the tags, with commas between", edit_tags)
        .also(&["tag", "tags"])
        .opening_field(),
    command("toggle_tick", &["x"], "Tick or untick", toggle_tick)
        .also(&["done", "check"])
        .counting(Siblings),
    command("add_tick_box", &["X"], "Give an empty tick box", |editor| set_tick(editor, UNCHECKED))
        .also(&["todo", "task", "checkbox"])
        .counting(Siblings),
    command("edit_image", &[], "Edit the path of the node's image", edit_image)
        .also(&["image", "picture", "add image"])
        .opening_field(),
    command("edit_equation", &[], "Edit the node's LaTeX equation", edit_equation)
        .also(&["equation", "latex"])
        .opening_field(),
];

/// For a format whose icons are numbers with no published table. Any other can be typed.
const OFFERED_NUMBERS: usize = 100;

fn filled(text: &str) -> Option<String> {
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// Freeplane does not know `~` for the home folder.
fn address(typed: &str) -> Option<String> {
    filled(&expand_path(typed.trim()).to_string_lossy())
}

fn edit_link(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Links)?;
    let link = editor.document.content(node).link.unwrap_or_default();
    let edit = FieldEdit::new(move |change, text| change.edit(node, Edit::Link(address(text))));
    editor.open_dialog(
        Entry::field("Link", EntryPlace::Line, &link, edit).recalling(PromptKind::Link),
    )
}

fn edit_image(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Images)?;
    let image = editor.document.content(node).image.unwrap_or_default();
    let edit = FieldEdit::new(move |change, text| change.edit(node, Edit::Image(address(text))));
    let entry = Entry::field("Image", EntryPlace::Line, &image, edit);
    editor.open_dialog(entry.completing(Completer::Paths).recalling(PromptKind::Path))
}

fn edit_equation(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Equations)?;
    let equation = editor.document.content(node).equation.unwrap_or_default();
    let edit = FieldEdit::new(move |change, text| change.edit(node, Edit::Equation(filled(text))));
    editor.open_dialog(Entry::field("Equation", EntryPlace::Line, &equation, edit))
}

fn edit_tags(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Tags)?;
    let tags = editor.document.content(node).tags;
    let separator = Separator::for_items(&tags);
    let edit = FieldEdit::new(move |change, text| {
        let tags = separator.split(text).into_iter().map(str::to_owned);
        change.edit(node, Edit::Tags(tags.collect()))
    });
    let known = Completer::List(editor.document.tags());
    let entry = Entry::field("Tags", EntryPlace::Line, &separator.join(&tags), edit);
    editor.open_dialog(entry.completing(known).recalling(PromptKind::Tags))
}

fn toggle_tick(editor: &mut Editor) -> Outcome {
    let is_ticked = |node| editor.document.content(node).tick() == Some(true);
    let are_all_ticked = editor.selection()?.into_iter().all(is_ticked);
    set_tick(editor, if are_all_ticked { UNCHECKED } else { CHECKED })
}

fn set_tick(editor: &mut Editor, icon: &str) -> Outcome {
    editor.document.can_hold(Feature::Ticks)?;
    editor.change_each(|change, node| change.set_tick(node, icon))
}

/// Adds an icon to the selection, or removes it if all of that has it.
fn toggle_icon(editor: &mut Editor, name: String) -> Outcome {
    let has_it = |node| editor.document.content(node).icons.contains(&name);
    let is_on_all = editor.selection()?.into_iter().all(has_it);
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
    let choice = |name: &str, keywords: &str| Choice {
        glyph: icons::glyph(name, editor.setting.is_ascii).into(),
        ..Choice::new(name, keywords)
    };
    let mut offered: Vec<_> = if editor.document.holds(Feature::Icons) {
        icons::all().map(|icon| choice(icon.name, icon.keywords)).collect()
    } else {
        (0..OFFERED_NUMBERS).map(|number| choice(&number.to_string(), "")).collect()
    };
    offered.retain(|choice| !own.contains(&choice.label));
    let removable = own.iter().map(|name| choice(name, "").with_aside("remove"));
    let choices = removable.chain(offered).map(|choice| (choice.clone(), choice.label));
    let picker = Picker::new("Icon", choices, toggle_icon);
    editor.open_dialog(picker.or_typed(toggle_typed_icon))
}

fn toggle_typed_icon(editor: &mut Editor, typed: String) -> Outcome {
    if !editor.document.holds(Feature::Icons) {
        return toggle_icon(editor, typed);
    }
    let name = icons::name_for(&typed);
    toggle_icon(editor, name.clone())?;
    let is_added = editor.document.content(editor.cursor()?).icons.contains(&name);
    match icons::warning(&name) {
        Some(warning) if is_added => editor.say(warning),
        _ => Ok(()),
    }
}
