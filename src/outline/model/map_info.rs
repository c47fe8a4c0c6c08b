//! What a map says about all its nodes: styles, known attributes, tags and bookmarks.

use crate::outline::model::content::Look;

#[derive(Clone, Debug, Default)]
pub struct MapInfo {
    pub styles: Vec<NamedStyle>,
    pub level_styles: LevelStyles,
    pub attribute_sets: Vec<AttributeSet>,
    /// Whether only the attribute names of those sets may be used.
    pub restricts_names: bool,
    pub tags: Vec<String>,
    /// The ID of the node that the cursor was on.
    pub cursor: Option<String>,
    /// Names, each with a node's ID.
    pub bookmarks: Vec<(String, String)>,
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
    pub icons: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct AttributeSet {
    pub name: String,
    pub values: Vec<String>,
    pub is_restricted: bool,
}

/// Which nodes get the automatic style of their depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LevelStyles {
    #[default]
    Off,
    NodesWithChildren,
    AllNodes,
}
