//! What drawing a frame yields besides its cells. This is the `State` of the stateful widgets.

use super::map::memory::Memory;
use crate::editor::ScreenFit;
use crate::outline::NodeId;
use ratatui::layout::{Position, Rect};

/// What a click on a part of the screen means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Node(NodeId),
    Fold(NodeId),
    Pane,
    /// An item of a list, by its rank.
    Choice(usize),
}

/// The text that is being typed, as drawn.
#[derive(Clone, Copy)]
pub struct FieldCursor {
    pub position: Position,
}

#[derive(Default)]
pub struct Drawn {
    pub fit: ScreenFit,
    /// Where the terminal's cursor goes, if text is being typed.
    pub cursor: Option<FieldCursor>,
    /// The part whose rows are likely to have moved up or down together.
    pub scroll_region: Rect,
    /// What this frame's map leaves for the next, and what the last frame's left for this one.
    pub(super) map: Option<Memory>,
    pub(super) last_map: Option<Memory>,
    /// Later ones lie over earlier ones.
    targets: Vec<(Rect, Target)>,
}

impl Drawn {
    pub fn target(&self, at: Position) -> Option<Target> {
        self.targets.iter().rev().find(|(area, _)| area.contains(at)).map(|&(_, target)| target)
    }

    pub(super) fn add_target(&mut self, area: Rect, target: Target) {
        self.targets.push((area, target));
    }

    pub(super) fn start_frame(&mut self) {
        self.fit = ScreenFit::default();
        self.cursor = None;
        self.last_map = self.map.take();
        self.targets.clear();
    }
}
