//! How a node looks.

use super::command::{Command, command};
use crate::editor::dialogs::{Choice, Picker, Table};
use crate::editor::{Editor, Outcome};
use crate::outline::{Edit, Feature, Look, Side};
use crate::text::rich::Rgb;
use anyhow::{Context, ensure};

pub const COMMANDS: &[Command] = &[
    command("edit_properties", &[], "Edit shape, font, edge, cloud, gaps and the like", |editor| {
        editor.document.can_hold(Feature::Formatting)?;
        editor.open_dialog(Table::properties(editor.cursor()?))
    })
    .also(&["properties", "format", "shape", "font", "edge style"]),
    command("toggle_bold", &[], "Make the font bold, or not", |editor| {
        toggle(editor, |look| &mut look.bold)
    })
    .also(&["bold"]),
    command("toggle_italic", &[], "Make the font italic, or not", |editor| {
        toggle(editor, |look| &mut look.italic)
    })
    .also(&["italic"]),
    command("toggle_strike", &[], "Strike the text through, or not", |editor| {
        toggle(editor, |look| &mut look.strike)
    })
    .also(&["strikethrough"]),
    command("toggle_numbering", &[], "Number the node, or not", |editor| {
        toggle(editor, |look| &mut look.numbered)
    })
    .also(&["node numbering"]),
    command("toggle_minimised", &[], "Show only the first line of the text, or all", |editor| {
        toggle(editor, |look| &mut look.minimised)
    })
    .also(&["minimize node"]),
    command("set_colour", &[], "Set the text colour", |editor| {
        pick_colour(editor, "Text colour", |look| &mut look.colour)
    })
    .also(&["colour", "color", "node color"]),
    command("set_background", &[], "Set the background colour", |editor| {
        pick_colour(editor, "Background", |look| &mut look.background)
    })
    .also(&["highlight", "node background color"]),
    command("set_cloud", &[], "Put a cloud round the branch, or remove it", |editor| {
        pick_colour(editor, "Cloud", |look| &mut look.cloud)
    })
    .also(&["cloud"]),
    command("set_edge_colour", &[], "Set the colour of the branch's edges", |editor| {
        pick_colour(editor, "Edge colour", |look| &mut look.edge)
    })
    .also(&["edge color"]),
    command("set_style", &[], "Apply one of the map's named styles", pick_style)
        .also(&["style", "apply style"]),
    command("switch_side", &[], "Move the branch to the other side of the map", switch_side),
];

fn toggle(editor: &mut Editor, flag: fn(&mut Look) -> &mut Option<bool>) -> Outcome {
    let document = &editor.document;
    let node = editor.selection()?[0];
    let wanted = *flag(&mut document.look(node, &document.content(node))) != Some(true);
    editor.change_each(|change, node| {
        let mut content = change.content(node);
        *flag(&mut content.look) = None;
        // The node says nothing where its style already gives what is wanted.
        let inherited = *flag(&mut change.look(node, &content)) == Some(true);
        *flag(&mut content.look) = (wanted != inherited).then_some(wanted);
        change.edit(node, Edit::Look(content.look))
    })
}

fn pick_colour(
    editor: &mut Editor,
    title: &str,
    colour: fn(&mut Look) -> &mut Option<Rgb>,
) -> Outcome {
    editor.subject()?;
    editor.document.can_hold(Feature::Formatting)?;
    let set = move |editor: &mut Editor, chosen: Option<Rgb>| {
        editor.change_each(|change, node| {
            let mut look = change.content(node).look;
            *colour(&mut look) = chosen;
            change.edit(node, Edit::Look(look))
        })
    };
    let mut choices = Vec::new();
    for (name, colour) in Rgb::NAMED {
        choices.push((Choice::new(name, "").with_aside(colour.to_string()), Some(colour)));
    }
    choices.push((Choice::new("none", ""), None));
    let picker = Picker::new(format!("{title} (or type #rrggbb)"), choices, set);
    editor.open_dialog(picker.or_typed(move |editor, typed| {
        let colour = Rgb::parse(&typed).with_context(|| format!("no colour is called {typed}"))?;
        set(editor, Some(colour))
    }))
}

fn pick_style(editor: &mut Editor) -> Outcome {
    let node = editor.subject()?;
    editor.document.can_hold(Feature::Formatting)?;
    let mut choices = Vec::new();
    for style in &editor.document.info_of(node).styles {
        if let Some(title) = &style.title {
            choices.push((Choice::new(title, ""), Some(style.key.clone())));
        }
    }
    choices.push((Choice::new("none", ""), None));
    editor.open_dialog(Picker::new("Style", choices, |editor, key: Option<String>| {
        editor.change_each(|change, node| change.edit(node, Edit::Style(key.clone())))
    }))
}

fn switch_side(editor: &mut Editor) -> Outcome {
    let document = &editor.document;
    document.can_hold(Feature::Sides)?;
    let properties = editor.how("edit_properties");
    ensure!(
        document.info_of(editor.cursor()?).only_side.is_none(),
        "the root keeps all its branches on one side; {properties} on the root changes that"
    );
    let mut tops = Vec::new();
    for node in editor.selection()? {
        if let Some(top) = document.lineage(node).find(|&above| document.depth(above) == 1) {
            tops.extend(document.group_of(top).map_or(vec![top], |group| group.members));
        }
    }
    ensure!(!tops.is_empty(), "the root is in the middle; choose one of its branches");
    let side = if document.side(tops[0]) == Side::Left { Side::Right } else { Side::Left };
    editor
        .change(|change| tops.into_iter().try_for_each(|top| change.edit(top, Edit::Side(side))))?;
    editor.say(if side == Side::Left {
        "the branch is now on the left"
    } else {
        "the branch is now on the right"
    })
}
