//! What one command leaves for the very next: cuts add up, and undo takes back a wide fold.

use crate::outline::NodeId;

/// A node's fold before a command changed it.
pub struct EarlierFold {
    pub node: NodeId,
    /// As a save would have written it.
    pub was_stored_folded: bool,
    pub was_shown_folded: bool,
}

/// All that one command did to the folds.
pub struct Refolding {
    pub folds: Vec<EarlierFold>,
    pub cursor: Option<NodeId>,
}

#[derive(Default)]
pub enum StreakState {
    #[default]
    None,
    Cuts {
        /// The tops of all the branches cut so far.
        nodes: Vec<NodeId>,
        steps_before: usize,
        /// The document's count of edits after the last cut.
        edits: u64,
    },
    /// The latest last.
    Folds(Vec<Refolding>),
}

#[derive(Default)]
pub struct Streak {
    /// What the command before the present one left.
    before: StreakState,
    after: StreakState,
}

impl Streak {
    pub fn next_command(&mut self) {
        self.before = std::mem::take(&mut self.after);
    }

    /// For a command that only leads to another, such as the palette.
    pub fn carry_over(&mut self) {
        self.after = self.take();
    }

    pub fn take(&mut self) -> StreakState {
        std::mem::take(&mut self.before)
    }

    pub fn leave(&mut self, state: StreakState) {
        self.after = state;
    }
}
