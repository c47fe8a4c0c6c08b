//! What one frame of the map leaves for the next, so that the picture changes as little as it can.

use crate::outline::NodeId;
use ratatui::layout::{Offset, Size};
use std::collections::{HashMap, HashSet};

pub struct Memory {
    /// The size of the terminal. Nothing is kept when that changes.
    pub terminal: Size,
    pub situation: Situation,
    /// `None` if every unfolded node was drawn.
    pub overview: Option<Overview>,
    /// Where each node was, from the screen's top left corner.
    pub positions: HashMap<NodeId, Offset>,
}

/// What an overview is made for. While this stays the same, so do the overview's choices.
#[derive(PartialEq, Eq)]
pub struct Situation {
    pub cursor: NodeId,
    pub top: NodeId,
    pub filter: Option<String>,
    pub shows_pane: bool,
    /// The space to fill.
    pub room: Size,
}

/// Which of the unfolded nodes are drawn with their children.
pub struct Overview {
    /// How many levels above the cursor the branch starts that is fitted to the screen.
    pub reach: usize,
    pub open: HashSet<NodeId>,
    /// Unfolded nodes of that branch that are drawn as folded.
    pub closed: HashSet<NodeId>,
}
