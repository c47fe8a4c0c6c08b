//! What one frame of the map leaves for the next, so that the picture changes as little as it can.

use crate::editor::Pan;
use crate::outline::NodeId;
use ratatui::layout::{Offset, Size};
use std::collections::{HashMap, HashSet};

pub struct Memory {
    /// The size of the terminal. Nothing is kept when that changes.
    pub terminal: Size,
    pub cursor: NodeId,
    pub situation: Situation,
    /// `None` if every unfolded node was drawn.
    pub overview: Option<Overview>,
    /// Where each node was, from the screen's top left corner.
    pub positions: HashMap<NodeId, Offset>,
    /// A leaf near the middle of the screen, by which the map is panned.
    pub landmark: Option<NodeId>,
    /// How far the user had panned.
    pub pan: Option<Pan>,
    /// Whether that, and not the cursor, decided what was shown.
    pub is_panned: bool,
}

/// A node, and where on the screen it is to be.
#[derive(Clone, Copy)]
pub struct Aim {
    pub node: NodeId,
    pub at: Offset,
}

impl Memory {
    /// Where panning has taken the landmark since. `None` if the screen is to follow the cursor.
    pub fn aim(&self, pan: Option<Pan>) -> Option<Aim> {
        if pan == self.pan && !self.is_panned {
            return None;
        }
        let pan = pan?;
        let before = self.pan.unwrap_or_default();
        let node = self.landmark?;
        let was = self.positions.get(&node)?;
        let at = Offset::new(was.x + pan.right - before.right, was.y + pan.down - before.down);
        Some(Aim { node, at })
    }
}

/// What an overview is made for. Its choices stand while this stays the same, unless the cursor
/// comes to a node that it has closed.
#[derive(PartialEq, Eq)]
pub struct Situation {
    /// Of the cursor's node.
    pub parent: Option<NodeId>,
    pub top: NodeId,
    pub filter: Option<String>,
    pub shows_pane: bool,
    /// The space to fill.
    pub room: Size,
}

/// Which of the unfolded nodes are drawn with their children.
pub struct Overview {
    pub density: Density,
    /// How many levels above the cursor the branch starts that is fitted to the screen.
    pub reach: usize,
    pub open: HashSet<NodeId>,
    /// Unfolded nodes of that branch that are drawn as folded.
    pub closed: HashSet<NodeId>,
}

/// How tightly the map is set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Density {
    Spaced,
    /// Without empty rows between siblings.
    Close,
    /// As `Close`, with labels cut to one row of so many tenths of the screen's width.
    OneRow {
        tenths: usize,
    },
}
