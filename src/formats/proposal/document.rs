//! Whole documents, from `.mm` to the proposal and back.

use super::mapping::{self as map, Pairs, pair};
use super::names::{Names, declarations};
use super::{MIME_TYPE, Proposal, meta, node, package};
use crate::formats::Format;
use crate::formats::freeplane::{Freeplane, is_hook};
use crate::outline::{Dialect, Document, Edit, NodeId, Refusal, Report};
use crate::xml::{Element, Patch, SLOT, Spelling, Tree};
use std::collections::HashSet;

pub const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" ?>"#;
pub const VERSION: &str = "1.2-fp-1.0";

fn single_document(styles: &str, map: &str) -> String {
    format!(
        "{DECLARATION}\n<?opendocument cursor-position=\"\" ?>\n\
         <office:document office:mimetype=\"{MIME_TYPE}\" office:version=\"{VERSION}\"{}>\n\
         <office:automatic-styles>{styles}\n</office:automatic-styles>\n\
         <office:body>\n<x-office:map>\n{map}\n</x-office:map>\n</office:body>\n</office:document>\n",
        declarations()
    )
}

pub fn empty() -> String {
    single_document("", "<map:map>\n</map:map>")
}

/// Writes a branch, with `own` giving each node's markup.
pub fn write_branch(tree: &Tree, top: NodeId, mut own: impl FnMut(NodeId) -> String) -> String {
    let (mut out, mut tails) = (String::new(), Vec::<String>::new());
    for (node, depth) in tree.walk(top) {
        out.extend(tails.drain(depth..).rev());
        let own = own(node);
        let (head, tail) = own.split_once(SLOT).unwrap_or((&own, ""));
        out.extend([if depth == 0 { "" } else { "\n" }, head]);
        tails.push(tail.to_owned());
    }
    out.extend(tails.into_iter().rev());
    out
}

pub fn from_map(source: &Document) -> Result<Document, Refusal> {
    let proposal = Proposal::for_text(&empty(), &Default::default());
    let (names, spelling, mut ids) = (&proposal.names, Spelling::default(), HashSet::new());
    let mut translate = |node| {
        let mut new = Patch::new(proposal.to_new(&source.own(node)), &spelling, "");
        // An xml:id must be unique, which IDs in real maps are not.
        let tagged = new
            .text()
            .match_indices(" xml:id=\"")
            .filter_map(|(at, _)| Some((at, new.text()[at..].split('"').nth(1)?)));
        let repeats: Vec<_> =
            tagged.filter(|(_, id)| !ids.insert(id.to_string())).map(|(at, _)| at).collect();
        repeats.into_iter().rev().for_each(|at| new.replace(at + 1..at + 4, "foldmap"));
        new.finish()
    };
    let own = source.own(NodeId::DOCUMENT);
    let old = Element::root(&own);
    let mut maps = Vec::new();
    for root in source.roots() {
        let mut pairs: Pairs =
            vec![pair("foldmap:version", old.tag.string("version").unwrap_or_default())];
        pairs.extend(view_to_new(&source.own(root)));
        let child = |child: Element| match child.tag.is("attribute_registry") {
            true => registry_to_new(&child, names),
            false => names.kept(node::KEPT, child.markup()),
        };
        let children: String =
            old.children().filter(|_| maps.is_empty()).map(|found| child(found) + "\n").collect();
        maps.push(names.element(
            "map:map",
            &pairs,
            &format!("\n{children}{}\n", write_branch(source, root, &mut translate)),
        ));
    }
    let styles: String =
        proposal.styles().ours(names).map(|(_, element)| format!("\n{}", element())).collect();
    Format::Proposal.parse_own(if maps.is_empty() {
        empty()
    } else {
        single_document(&styles, &maps.join("\n"))
    })
}

fn view_to_new(root: &str) -> Pairs {
    let hook = Element::root(root).children().find(|child| is_hook(child, "MapStyle"));
    let number = |name| hook.as_ref()?.tag.get(name)?.parse::<f64>().ok();
    let zoom = number("zoom").map(|zoom| pair("map:zoom", format!("{}%", (zoom * 100.0).round())));
    zoom.into_iter()
        .chain(number("max_node_width").map(|width| pair("node:max-width", width.to_string())))
        .collect()
}

fn registry_to_new(registry: &Element, names: &Names) -> String {
    let set = |name: Element| {
        let values = name.children().filter_map(|value| value.tag.get("VALUE"));
        let values: String = values.map(|value| names.kept("attribute:value", &value)).collect();
        format!(
            "\n{}",
            names.element(
                "attribute:attribute",
                &map::to_new(&name.tag, map::ATTRIBUTE, |_| false),
                &values
            )
        )
    };
    let pairs = map::to_new(&registry.tag, map::ATTRIBUTE, |_| false);
    names.element("map:attributes", &pairs, &registry.children().map(set).collect::<String>())
}

/// What a `.mm` map element holds before its root.
pub fn map_children_to_old(map: &Element, names: &Names) -> String {
    // In `.mm` these flags are true by being there.
    let flags = |element: &Element| {
        let mut pairs = names.attributes(&element.tag);
        pairs.retain(|(name, value)| !name.starts_with("attribute:") || value == "true");
        map::to_old(&pairs, map::ATTRIBUTE)
    };
    let set = |set: Element| {
        let value = |value: Element| {
            Spelling::default().empty_element("attribute_value", &[("VALUE", &value.text())])
        };
        format!(
            "<attribute_name{}>{}</attribute_name>\n",
            flags(&set),
            set.children().map(value).collect::<String>()
        )
    };
    let child = |child: Element| match names.name_of(&child.tag).as_str() {
        "map:attributes" => format!(
            "<attribute_registry{}>\n{}</attribute_registry>\n",
            flags(&child),
            child.children().map(set).collect::<String>()
        ),
        node::KEPT => child.text() + "\n",
        _ => String::new(),
    };
    map.children().map(child).collect()
}

/// Counts what a document in this format has beside its maps, for a format that has only those.
pub fn report_package(source: &Document, report: &mut Report) {
    if Format::of(source) == Format::Proposal {
        report.add(
            Report::LEFT_OUT,
            "embedded file",
            package::attachments(source.entries()).count(),
        );
        report.add(
            Report::LEFT_OUT,
            "document information field",
            meta::read(source).iter().filter(|(_, value)| !value.is_empty()).count(),
        );
        let own = source.own(NodeId::DOCUMENT);
        let scripts = Names::of(&own).child(&Element::root(&own), "office:scripts");
        report.add(
            Report::LEFT_OUT,
            "script",
            scripts.map_or(0, |scripts| scripts.children().count()),
        );
    }
}

pub fn to_map(source: &Document, title: &str, report: &mut Report) -> Result<Document, Refusal> {
    let (own, proposal) =
        (source.own(NodeId::DOCUMENT), Proposal::for_text(source.source(), source.entries()));
    let (names, spelling) = (&proposal.names, Spelling::default());
    proposal.styles().learn(&own, names);
    report_package(source, report);
    let maps = proposal.maps(&Element::root(&own));
    let stated = |attribute| maps.first().and_then(|map| names.get(&map.tag, attribute));
    let view = |attribute, setting| {
        stated(attribute)
            .or_else(|| meta::setting(source, setting))?
            .trim_end_matches('%')
            .trim()
            .parse::<f64>()
            .ok()
    };
    let view = [
        ("zoom", view("map:zoom", "MapZoom").map(|zoom| zoom / 100.0)),
        ("max_node_width", view("node:max-width", "NodeMaxWidth")),
    ];
    let mut translate = |node| {
        let (old, unknown) = node::to_old(&source.own(node), names, &proposal.styles());
        report.add(Report::LEFT_OUT, "foreign XML part", unknown);
        let mut old = Patch::new(old, &spelling, "\n");
        for (name, value) in view
            .iter()
            .filter(|_| source.is_map_root(node))
            .filter_map(|(name, value)| Some((name, (*value)?)))
        {
            old.edit_child(
                |child| is_hook(child, "MapStyle"),
                "<hook NAME=\"MapStyle\"/>",
                |hook| {
                    let is_close = hook
                        .tag()
                        .get(name)
                        .and_then(|old| old.parse::<f64>().ok())
                        .is_some_and(|old| (old - value).abs() < 0.01);
                    if !is_close {
                        hook.set(name, &value.to_string());
                    }
                },
            );
        }
        // Freeplane folds everything in a map that states no fold.
        if source.is_map_root(node)
            && stated("foldmap:version").is_none()
            && source.brief(node).folded.is_none()
        {
            old.set("FOLDED", "false");
        }
        old.finish()
    };
    let mut roots: Vec<_> =
        source.roots().map(|root| write_branch(source, root, &mut translate)).collect();
    if roots.len() != 1 {
        report.add("put under one new root", "map", roots.len());
        let mut root = Patch::new(Freeplane::default().new_node(None, &spelling), &spelling, "\n");
        [Edit::text(title), Edit::Folded(Some(false))]
            .iter()
            .try_for_each(|edit| Freeplane::default().write(&mut root, edit))?;
        roots.iter().for_each(|branch| root.append(branch));
        roots = vec![root.finish()];
    }

    let children: String = maps.iter().take(1).map(|map| map_children_to_old(map, names)).collect();
    let version =
        spelling.attribute(&stated("foldmap:version").unwrap_or("freeplane 1.9.13".into()));
    let version = if version.is_empty() { version } else { format!(" version=\"{version}\"") };
    let text = format!("<map{version}>\n{children}{}\n</map>\n", roots.concat());
    let raw = if crate::formats::freeplane::predates_utf8(&text) {
        crate::xml::Raw::Astral
    } else {
        crate::xml::Raw::All
    };
    Format::Freeplane.parse_own(Spelling { raw, surrogates: true, ..spelling }.respell(&text))
}
