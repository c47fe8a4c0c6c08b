//! What drawing a frame yields besides its cells. This is the `State` of the stateful widgets.

use super::map::memory::Memory;
use crate::editor::{Caret, ScreenFit, SheetPlace, TextInput};
use crate::outline::NodeId;
use ratatui::layout::{Position, Rect};

/// What a click on a part of the screen means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Node(NodeId),
    Fold(NodeId),
    /// The pane or the page.
    Pane,
    Link(SheetPlace),
    /// An item of a list, by its rank.
    Choice(usize),
}

/// The text that is being typed, as drawn.
#[derive(Clone, Copy)]
pub struct FieldCursor {
    pub position: Position,
    pub text_area: Rect,
}

impl FieldCursor {
    /// The column after the text area counts, since the cursor can stand there.
    pub fn is_hit(self, at: Position) -> bool {
        Rect { width: self.text_area.width + 1, ..self.text_area }.contains(at)
    }

    /// The place in the text that is nearest to a position, which may be outside the field.
    pub fn caret_at(self, at: Position, input: &TextInput) -> Caret {
        let row = at.y as isize - self.text_area.y as isize;
        input.caret_at(row, at.x.saturating_sub(self.text_area.x).into())
    }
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

    pub fn area_of(&self, wanted: Target) -> Option<Rect> {
        self.targets.iter().find(|&&(_, target)| target == wanted).map(|&(area, _)| area)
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
