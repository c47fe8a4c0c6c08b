//! A line from one node to another, across the tree.

use crate::outline::model::property::Properties;
use crate::text::rich::Rgb;
use crate::xml::NodeId;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Connector {
    pub target: String,
    /// At the source, in the middle and at the target.
    pub labels: [String; 3],
    pub arrows: Arrowheads,
    pub colour: Option<Rgb>,
    pub properties: Properties,
    /// The element it was read from, which keeps all else about it through an edit.
    pub markup: String,
    /// For one that a clone repeats: where the file has it.
    pub original: Option<ConnectorAt>,
}

/// One of the connectors that start at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConnectorAt {
    pub source: NodeId,
    pub index: usize,
}

/// A connector in markup that is not that of the node it starts at.
pub struct RemoteConnector {
    /// The ID of that node.
    pub start: String,
    pub connector: Connector,
}

/// The ends that have an arrowhead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Arrowheads {
    #[default]
    Forward,
    Backward,
    Both,
    None,
}

impl Connector {
    /// Whether the two say the same, however they are drawn.
    pub fn is_like(&self, other: &Self) -> bool {
        self.target == other.target && self.labels == other.labels
    }

    pub fn label(&self) -> String {
        let labels = self.labels.iter().filter(|label| !label.is_empty());
        labels.map(String::as_str).collect::<Vec<_>>().join(" / ")
    }
}

impl Arrowheads {
    pub const ALL: [Self; 4] = [Self::Forward, Self::Backward, Self::Both, Self::None];

    pub fn name(self) -> &'static str {
        match self {
            Self::Forward => "forward",
            Self::Backward => "backward",
            Self::Both => "both",
            Self::None => "none",
        }
    }

    /// As seen from the target.
    pub fn reversed(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
            Self::Both | Self::None => self,
        }
    }

    /// With the source to its left.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Forward => "->",
            Self::Backward => "<-",
            Self::Both => "<->",
            Self::None => "--",
        }
    }
}
