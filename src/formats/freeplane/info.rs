//! What a map says of all its nodes: styles, the attribute registry, tags and bookmarks.

use super::read;
use super::schema::{is_built_in, is_hook};
use crate::outline::{AttributeSet, LevelStyles, MapInfo, NamedStyle, Prose};
use crate::xml::Element;

pub fn read(document: &str, root: &str) -> MapInfo {
    let map = Element::root(document);
    let mut info = MapInfo::default();
    if let Some(registry) = map.child("attribute_registry") {
        // These flags are true by being present, even as "false".
        info.restricts_names = registry.tag.attribute("RESTRICTED").is_some();
        info.attribute_sets.extend(registry.children().map(|name| AttributeSet {
            name: name.tag.string("NAME").unwrap_or_default(),
            values: name.children().filter_map(|value| value.tag.string("VALUE")).collect(),
            is_restricted: name.tag.attribute("RESTRICTED").is_some(),
        }));
    }
    let bookmarks = map.children_named("bookmarks").flat_map(|list| list.children());
    info.bookmarks.extend(
        bookmarks.filter_map(|mark| mark.tag.string("name").zip(mark.tag.string("nodeId"))),
    );
    for hook in Element::root(root).children() {
        if is_hook(&hook, "accessories/plugins/AutomaticLayout.properties") {
            info.level_styles = if hook.tag.has("VALUE", "HEADINGS") {
                LevelStyles::NodesWithChildren
            } else {
                LevelStyles::AllNodes
            };
        } else if is_hook(&hook, "MapStyle") {
            let top = hook.children_named("map_styles").flat_map(|styles| styles.children());
            let groups = top.flat_map(|top| top.children_named("stylenode"));
            info.styles.extend(
                groups.flat_map(|group| group.children_named("stylenode")).filter_map(style),
            );
            info.tags.extend(hook.children_named("tags").flat_map(|tags| known_tags(&tags)));
        }
    }
    make_notation_default(&mut info.styles, "defaultstyle.note", Prose::Note);
    make_notation_default(&mut info.styles, "defaultstyle.details", Prose::Details);
    info
}

/// Notes and details have styles of their own, which say whether they are Markdown or LaTeX.
fn make_notation_default(styles: &mut [NamedStyle], key: &str, prose: Prose) {
    let Some(source) = styles.iter().find(|style| style.key == key) else { return };
    let notation = source.look.notations[prose as usize];
    for default in styles.iter_mut().filter(|style| style.is_default) {
        let own = &mut default.look.notations[prose as usize];
        *own = own.or(notation);
    }
}

fn style(element: Element) -> Option<NamedStyle> {
    let key = element.tag.string("LOCALIZED_TEXT").or(element.tag.string("TEXT"))?;
    let content = read::content(element.markup());
    let level = match key.strip_prefix("AutomaticLayout.level") {
        Some(".root") => Some(0),
        level => level.and_then(|level| level.strip_prefix(',')?.parse().ok()),
    };
    let title = match key.strip_prefix("styles.") {
        Some(name) => Some(name.to_owned()),
        None if is_built_in(&key) => None,
        None => Some(key.clone()),
    };
    let is_default = key == "default";
    Some(NamedStyle { title, level, is_default, look: content.look, icons: content.icons, key })
}

/// An entry is `name#colour`. Categories are a line each, indented one space for each level.
fn known_tags(tags: &Element) -> Vec<String> {
    let without_colour =
        |entry: &str| entry.rsplit_once('#').map_or(entry, |(name, _)| name).trim().to_owned();
    let separator = tags.tag.string("category_separator").unwrap_or("::".into());
    let loose = tags.tag.attributes().filter(|attribute| attribute.name.starts_with("tagcolor"));
    let mut known: Vec<_> = loose.map(|attribute| without_colour(&attribute.value())).collect();
    let mut path = Vec::new();
    for line in tags.tag.get("categories").unwrap_or_default().lines() {
        path.truncate(line.len() - line.trim_start().len());
        path.push(without_colour(line));
        known.push(path.join(&separator));
    }
    known
}
