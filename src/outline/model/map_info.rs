//! What a map says about all its nodes: styles, known attributes, tags and bookmarks.

use crate::outline::model::condition::StyleRule;
use crate::outline::model::content::{Look, Side};
use crate::outline::model::property::Properties;
use crate::text::rich::Rgb;

#[derive(Clone, Debug, Default)]
pub struct MapInfo {
    pub styles: Vec<NamedStyle>,
    pub level_styles: LevelStyles,
    pub style_rules: Vec<StyleRule>,
    /// The side of the root that all branches are on, whatever they say themselves.
    pub only_side: Option<Side>,
    pub branch_colours: Option<BranchColours>,
    pub registry: Registry,
    pub tags: Vec<String>,
    pub own_tag_separator: Option<String>,
    /// The ID of the node that the cursor was on.
    pub cursor: Option<String>,
    /// Names, each with a node's ID.
    pub bookmarks: Vec<(String, String)>,
}

impl MapInfo {
    /// What stands between a tag's category and its name.
    pub fn tag_separator(&self) -> &str {
        self.own_tag_separator.as_deref().unwrap_or("::")
    }
}

#[derive(Clone, Debug, Default)]
pub struct NamedStyle {
    pub key: String,
    /// The name to offer, if it is a style for users to choose.
    pub title: Option<String>,
    /// The depth that it is the automatic style of.
    pub level: Option<usize>,
    pub is_default: bool,
    pub look: Look,
    pub properties: Properties,
    pub icons: Vec<String>,
    /// They give further styles to the nodes that have this one.
    pub rules: Vec<StyleRule>,
}

/// The colours that a map gives to the edges of new branches, one after the other.
#[derive(Clone, Debug)]
pub struct BranchColours {
    /// It may be empty.
    pub palette: Vec<Rgb>,
    /// How many branches have had one.
    pub given: usize,
}

/// The attribute names and values that a map offers, or allows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Registry {
    pub sets: Vec<AttributeSet>,
    /// Whether only the names of those sets may be used.
    pub restricts_names: bool,
    pub shown: ShownAttributes,
}

/// The attributes that Freeplane draws under their nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ShownAttributes {
    #[default]
    All,
    /// Those whose sets are visible.
    Visible,
    None,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AttributeSet {
    pub name: String,
    pub values: Vec<String>,
    pub is_restricted: bool,
    pub is_visible: bool,
}

/// Which nodes get the automatic style of their depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LevelStyles {
    #[default]
    Off,
    NodesWithChildren,
    AllNodes,
}
