//! What a map says of all its nodes: styles, edge colours, the attribute registry, tags and
//! bookmarks.

use super::schema::{EDGE_COLOUR_HOOK, LEVEL_STYLES_HOOK, MAP_STYLE_HOOK, is_built_in, is_hook};
use super::{conditions, read, registry};
use crate::outline::{BranchColours, LevelStyles, MapInfo, NamedStyle, Sides};
use crate::text::rich::Rgb;
use crate::xml::Element;

const GREY: Rgb = Rgb(128, 128, 128);
/// Those of Freeplane's standard template, after the root's.
const STANDARD_EDGE_COLOURS: &str =
    "#ff0000,#0000ff,#00ff00,#ff00ff,#00ffff,#7c0000,#00007c,#007c00,#7c007c,#007c7c,#7c7c00";

pub fn read(document: &str, root: &str) -> MapInfo {
    let map = Element::root(document);
    let mut info = MapInfo { registry: registry::read(&map), ..MapInfo::default() };
    let bookmarks = map.children_named("bookmarks").flat_map(|list| list.children());
    info.bookmarks.extend(
        bookmarks.filter_map(|mark| mark.tag.string("name").zip(mark.tag.string("nodeId"))),
    );
    let hooks: Vec<_> = Element::root(root).children_named("hook").collect();
    let hook = |name| hooks.iter().find(|hook| is_hook(hook, name));
    info.level_styles = match hook(LEVEL_STYLES_HOOK) {
        Some(layout) if layout.tag.has("VALUE", "HEADINGS") => LevelStyles::NodesWithChildren,
        Some(_) => LevelStyles::AllNodes,
        None => LevelStyles::Off,
    };
    if let Some(map_style) = hook(MAP_STYLE_HOOK) {
        read_map_style(map_style, &mut info);
    }
    // The other rules colour the edges as they are drawn, and store nothing.
    if let Some(Element { tag, .. }) = hook(EDGE_COLOUR_HOOK)
        && !tag.get("RULE").is_some_and(|rule| rule.starts_with("FOR_"))
    {
        info.branch_colours = Some(BranchColours {
            palette: edge_colours(hook(MAP_STYLE_HOOK), &info.styles),
            given: tag.get("COUNTER").and_then(|count| count.parse().ok()).unwrap_or(0),
        });
    }
    let root = read::content(root);
    let named = info.styles.iter().filter(|style| root.style.as_ref() == Some(&style.key));
    let mut styles = named.chain(info.styles.iter().filter(|style| style.is_default));
    let styled_sides = styles.find_map(|style| style.look.children_sides);
    if let Some(Sides::Only(side)) = root.look.children_sides.or(styled_sides) {
        info.only_side = Some(side);
    }
    info
}

fn read_map_style(hook: &Element, info: &mut MapInfo) {
    let top = hook.children_named("map_styles").flat_map(|styles| styles.children());
    let groups = top.flat_map(|top| top.children_named("stylenode"));
    info.styles
        .extend(groups.flat_map(|group| group.children_named("stylenode")).filter_map(style));
    if let Some(rules) = hook.child("conditional_styles") {
        info.style_rules = conditions::read_rules(&rules);
    }
    if let Some(tags) = hook.child("tags") {
        let separator = tags.tag.string("category_separator");
        info.own_tag_separator = separator.filter(|separator| !separator.is_empty());
        info.tags = known_tags(&tags, info.tag_separator());
    }
}

/// The map's own list, or else the colours of its level styles. The first is the root's.
fn edge_colours(map_style: Option<&Element>, styles: &[NamedStyle]) -> Vec<Rgb> {
    let parse = |list: &str| -> Vec<_> {
        list.split(',').map(|colour| Rgb::parse(colour).unwrap_or(GREY)).collect()
    };
    let properties = map_style.and_then(|hook| hook.child("properties"));
    if let Some(list) = properties.and_then(|found| found.tag.get("edgeColorConfiguration")) {
        return parse(&list).split_off(1);
    }
    let of_level = |level| styles.iter().find(|style| style.level == Some(level));
    let colours: Vec<_> = (1..).map_while(of_level).map(|style| style.look.edge).collect();
    if colours.iter().all(Option::is_none) {
        return parse(STANDARD_EDGE_COLOURS);
    }
    colours.into_iter().map(|colour| colour.unwrap_or(GREY)).collect()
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
    Some(NamedStyle {
        title,
        level,
        is_default: key == "default",
        look: content.look,
        properties: content.properties,
        icons: content.icons,
        rules: content.style_rules,
        key,
    })
}

/// An entry is `name#colour`. Categories are a line each, indented one space for each level.
fn known_tags(tags: &Element, separator: &str) -> Vec<String> {
    let without_colour =
        |entry: &str| entry.rsplit_once('#').map_or(entry, |(name, _)| name).trim().to_owned();
    let loose = tags.tag.attributes().filter(|attribute| attribute.name.starts_with("tagcolor"));
    let mut known: Vec<_> = loose.map(|attribute| without_colour(&attribute.value())).collect();
    let mut path = Vec::new();
    for line in tags.tag.get("categories").unwrap_or_default().lines() {
        path.truncate(line.len() - line.trim_start().len());
        path.push(without_colour(line));
        known.push(path.join(separator));
    }
    known
}
