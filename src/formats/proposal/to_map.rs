//! A whole document, from the proposal to `.mm`.

use super::branch::write_branch;
use super::from_map::{AFTER_MAP, BEFORE_MAP, MAP_VERSION};
use super::names::Names;
use super::pairs::push_attribute;
use super::placing::add_first;
use super::styles::Inheritance;
use super::translator::Proposal;
use super::{comments, losses, mapping, maps, meta, registry};
use crate::formats::conventions::Conventions;
use crate::formats::freeplane::{
    Freeplane, MAP_STYLE_HOOK, NEW_MAP_VERSION, is_hook, predates_utf8,
};
use crate::formats::parse::DocumentParser;
use crate::outline::{Dialect, Document, Edit, NodeId, Refusal, Report};
use crate::xml::{Element, Patch, Raw, SLOT, Spelling};
use std::sync::Arc;

/// Several maps go under a new root called `title`, with the settings of the first.
pub fn to_map(source: &Document, title: &str, report: &mut Report) -> Result<Document, Refusal> {
    let proposal = Proposal::of(source);
    losses::count_beyond_a_map(&proposal, source.stored_file(), report);
    report.add(Report::LEFT_OUT, "connector", source.connectors_from_nowhere());
    let names = &proposal.names;
    let own_markup = source.own(NodeId::DOCUMENT);
    let maps = maps::all(&Element::root(&own_markup), names);
    let settings = MapSettings::read(source, maps.first(), names);

    let mut branches = Vec::new();
    for root in source.roots() {
        branches.push(write_branch(source, root, |node| node_to_old(source, node, &proposal)));
    }
    let root = if branches.len() == 1 {
        branches.concat()
    } else {
        report.mention(Report::UNDER_NEW_ROOT, "map", branches.len());
        let views = maps.iter().map(|map| MapSettings::read(source, Some(map), names).view);
        let other_views =
            views.filter(|view| *view != settings.view && *view != MapViewSettings::default());
        report.add(Report::LEFT_OUT, "zoom or width setting", other_views.count());
        under_new_root(title, &branches)?
    };

    let text = map_markup(&maps, &settings, &settings.write_into_root(root), names, report);
    let raw = if predates_utf8(&text) { Raw::Astral } else { Raw::All };
    let text = Spelling { raw, surrogates: true, ..Spelling::default() }.respell(&text);
    let dialect = Arc::new(Freeplane::for_text(&text));
    DocumentParser { dialect, conventions: &Conventions::FREEPLANE }.parse_generated(text)
}

fn node_to_old(source: &Document, node: NodeId, proposal: &Proposal) -> String {
    let spelling = Spelling::default();
    let mut old = Patch::new(proposal.to_old(&source.own(node), Inheritance::All), &spelling, "\n");
    for connector in source.remote_connectors(node) {
        old.append(&connector.markup);
    }
    old.finish()
}

fn under_new_root(title: &str, branches: &[String]) -> Result<String, Refusal> {
    let dialect = Freeplane::default();
    let spelling = Spelling::default();
    let mut root = Patch::new(dialect.new_node(None, &spelling), &spelling, "\n");
    dialect.write(&mut root, &Edit::text(title))?;
    dialect.write(&mut root, &Edit::Folded(Some(false)))?;
    add_first(&mut root, &branches.join("\n"));
    Ok(root.finish())
}

/// The whole `.mm` document around its root node.
fn map_markup(
    maps: &[Element],
    settings: &MapSettings,
    root: &str,
    names: &Names,
    report: &mut Report,
) -> String {
    let mut attributes = settings.version_attribute();
    let Some(first) = maps.first() else { return format!("<map{attributes}>\n{root}\n</map>\n") };
    let mut others = names.attributes(&first.tag);
    others.retain(|pair| pair.name != MAP_VERSION);
    attributes += &mapping::to_old(&others, &[]);

    let spelling = Spelling::default();
    let children = |map| format!("<map>{}</map>", registry::map_children_to_old(map, names));
    let mut merged = Patch::new(children(first), &spelling, "\n");
    for later in &maps[1..] {
        merge_children(&mut merged, &Element::root(&children(later)), report);
    }
    let comments: String =
        maps.iter().map(|map| comments::comments_and_slots(map, comments::to_old)).collect();
    let (above, below) = comments.split_once(SLOT).unwrap_or((&comments, ""));
    let below = below.replace(SLOT, "");
    let outside = |name| names.child(first, name).map(|kept| kept.text()).unwrap_or_default();
    format!(
        "{}<map{attributes}>{above}{}\n{root}{below}\n</map>\n{}",
        outside(BEFORE_MAP),
        merged.element().inner(),
        outside(AFTER_MAP)
    )
}

/// Adds what a later map holds beside its root. A `.mm` map has one registry, so that gains the
/// attributes which it lacks.
fn merge_children(map: &mut Patch, later: &Element, report: &mut Report) {
    let is_registry = |child: &Element| child.tag.is("attribute_registry");
    let later_registry = later.children().find(is_registry);
    let restricts_names =
        later_registry.as_ref().is_some_and(|it| it.tag.has("RESTRICTED", "true"));
    if !restricts_names && let Some(span) = map.find(is_registry) {
        map.edit_at(span, |registry| registry.unset("RESTRICTED"));
    }
    for set in later_registry.iter().flat_map(Element::children) {
        map.edit_child(is_registry, "<attribute_registry/>", |registry| {
            match registry.find(|known| known.tag.get("NAME") == set.tag.get("NAME")) {
                None => registry.append(set.markup()),
                Some(known) if registry.text()[known.clone()] == *set.markup() => {}
                Some(_) => report.add(Report::LEFT_OUT, "attribute definition", 1),
            }
        });
    }
    for other in later.children().filter(|child| !is_registry(child)) {
        map.append(other.markup());
    }
}

/// What a document says about one map as a whole.
struct MapSettings {
    /// The version of the `.mm` map that it was converted from.
    version: Option<String>,
    view: MapViewSettings,
}

#[derive(Default, PartialEq)]
struct MapViewSettings {
    /// 1.0 is full size.
    zoom: Option<f64>,
    max_node_width: Option<f64>,
}

impl MapSettings {
    fn read(source: &Document, map: Option<&Element>, names: &Names) -> Self {
        let stated = |attribute| names.get(&map?.tag, attribute);
        let number = |attribute, setting| {
            let value =
                stated(attribute).or_else(|| meta::setting(source.stored_file(), setting))?;
            value.trim().trim_end_matches('%').parse::<f64>().ok().filter(|it| it.is_finite())
        };
        let view = MapViewSettings {
            zoom: number("map:zoom", "MapZoom").map(|percent| percent / 100.0),
            max_node_width: number("node:max-width", "NodeMaxWidth"),
        };
        Self { version: stated(MAP_VERSION), view }
    }

    /// With its leading space; empty for a map that had none.
    fn version_attribute(&self) -> String {
        let mut attribute = String::new();
        match self.version.as_deref().unwrap_or(NEW_MAP_VERSION) {
            "" => {}
            version => push_attribute(&mut attribute, "version", version),
        }
        attribute
    }

    fn write_into_root(&self, markup: String) -> String {
        let spelling = Spelling::default();
        let mut root = Patch::new(markup, &spelling, "\n");
        if let Some(zoom) = self.view.zoom {
            set_map_style(&mut root, "zoom", zoom);
        }
        if let Some(width) = self.view.max_node_width {
            set_map_style(&mut root, "max_node_width", width);
        }
        // Freeplane folds everything in a map that states no fold.
        if self.version.is_none() && root.tag().attribute("FOLDED").is_none() {
            root.set("FOLDED", "false");
        }
        root.finish()
    }
}

/// A value that differs only by rounding keeps its spelling.
fn set_map_style(root: &mut Patch, name: &str, value: f64) {
    let is_map_style = |child: &Element| is_hook(child, MAP_STYLE_HOOK);
    if root.find(is_map_style).is_none() {
        add_first(root, &format!("<hook NAME=\"{MAP_STYLE_HOOK}\"/>"));
    }
    let Some(span) = root.find(is_map_style) else { return };
    root.edit_at(span, |hook| {
        let old = hook.tag().get(name).and_then(|old| old.parse::<f64>().ok());
        let is_close = old.is_some_and(|old| (old - value).abs() < 0.01);
        if !is_close {
            hook.set(name, &value.to_string());
        }
    });
}
