//! The names in `.mm` markup that reading and writing both need.

use crate::outline::Prose;
use crate::xml::{Element, is_space};

pub const REMINDER_HOOK: &str = "plugins/TimeManagementReminder.xml";
pub const LATEX_HOOK: &str = "plugins/latex/LatexNodeHook.properties";
pub const IMAGE_HOOK: &str = "ExternalObject";
pub const GROUP_HOOK: &str = "FirstGroupNode";
pub const SUMMARY_HOOK: &str = "SummaryNode";
pub const ALWAYS_UNFOLDED_HOOK: &str = "AlwaysUnfoldedNode";
pub const FREE_HOOK: &str = "FreeNode";
pub const EDGE_COLOUR_HOOK: &str = "AutomaticEdgeColor";
pub const MAP_STYLE_HOOK: &str = "MapStyle";
pub const LEVEL_STYLES_HOOK: &str = "accessories/plugins/AutomaticLayout.properties";
const OLD_NOTE_HOOK: &str = "accessories/plugins/NodeNote.properties";

/// Values of a node's `FORMAT`.
pub const STANDARD_FORMAT: &str = "STANDARD_FORMAT";
pub const MARKDOWN_FORMAT: &str = "markdownPatternFormat";
pub const LATEX_FORMAT: &str = "latexPatternFormat";

/// Ends the name of an attribute that holds a length with a unit.
pub const QUANTITY: &str = "_QUANTITY";

pub const CLONE_ATTRIBUTES: [&str; 3] = ["TREE_ID", "CONTENT_ID", "REFERENCE_ID"];
/// What each copy of a clone has for itself, besides its connectors.
pub const PER_COPY: [&str; 4] = ["ID", "FOLDED", "POSITION", "GLOBALLY_VISIBLE"];

pub fn is_node(name: &str) -> bool {
    // Coggle writes each floating topic as one of these, after the root.
    name.eq_ignore_ascii_case("node") || name == "x-coggle-rootnode"
}

pub fn is_hook(element: &Element, name: &str) -> bool {
    element.tag.is("hook") && element.tag.has("NAME", name)
}

/// Which running text a child element holds, if any.
pub fn carried_prose(element: &Element) -> Option<Prose> {
    if !element.tag.is("richcontent") {
        return is_hook(element, OLD_NOTE_HOOK).then_some(Prose::Note);
    }
    match element.tag.get("TYPE").unwrap_or_default().to_ascii_uppercase().as_str() {
        "NODE" | "" => Some(Prose::Text),
        "NOTE" => Some(Prose::Note),
        "DETAILS" => Some(Prose::Details),
        _ => None,
    }
}

/// The `TYPE` of the `richcontent` element that holds a running text.
pub fn rich_content_type(prose: Prose) -> &'static str {
    match prose {
        Prose::Text => "NODE",
        Prose::Note => "NOTE",
        Prose::Details => "DETAILS",
    }
}

/// Whether an attribute of a node is one of those that hold its text.
pub fn carries_text(attribute: &str) -> bool {
    ["TEXT", "LOCALIZED_TEXT", "OBJECT"].iter().any(|name| name.eq_ignore_ascii_case(attribute))
}

/// The `<text>` element that holds a plain body, if the body is not HTML.
pub fn plain_carrier<'a>(element: &Element<'a>) -> Option<Element<'a>> {
    let inner = element.inner().trim_start_matches(is_space);
    let is_plain =
        element.tag.is("hook") || inner.starts_with("<text>") || inner.starts_with("<text/");
    if is_plain { element.child("text") } else { None }
}

/// Whether Freeplane takes a `TEXT` attribute for HTML.
pub fn is_html(text: &str) -> bool {
    let start = text.trim_start().as_bytes();
    start.get(..5).is_some_and(|tag| tag.eq_ignore_ascii_case(b"<html"))
        && matches!(start.get(5), Some(b'>' | b' '))
}

/// Whether a style's key is a key into Freeplane's translations.
pub fn is_built_in(key: &str) -> bool {
    key == "default"
        || ["styles.", "defaultstyle.", "AutomaticLayout."]
            .iter()
            .any(|group| key.starts_with(group))
}
