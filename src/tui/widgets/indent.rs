//! How far a row of the outline is indented.
//!
//! That depends on its depth and the width alone, so a row wraps the same wherever the cursor is.
//! The first levels take two columns each and later ones one, until a third of the width is used.
//! Deeper rows go no further, and show their depth as a number:
//!
//! ```text
//! ▾ Atlas
//! │ ▾ Launch
//! │ │▾ Pricing
//! │ │ ▾ Tiers
//! │ 4 • Basic
//! ```

const WIDE_STEP: usize = 2;
/// Each so many columns of the screen pay for one level of the full step.
const COLUMNS_A_WIDE_LEVEL: usize = 12;
const FEWEST_WIDE_LEVELS: usize = 3;

#[derive(Clone, Copy)]
pub struct Indent {
    wide_levels: usize,
    /// The last depth that is indented further than the one before it.
    pub deepest: usize,
}

impl Indent {
    pub fn for_width(columns: usize) -> Self {
        let wide_levels = (columns / COLUMNS_A_WIDE_LEVEL).max(FEWEST_WIDE_LEVELS);
        let narrow_levels = (columns / 3).saturating_sub(wide_levels * WIDE_STEP);
        Self { wide_levels, deepest: wide_levels + narrow_levels }
    }

    /// The columns before the bullet of a row. The top row's depth is 0.
    pub fn columns(self, depth: usize) -> usize {
        let depth = depth.min(self.deepest);
        depth + depth.min(self.wide_levels) * (WIDE_STEP - 1)
    }

    /// Whether a row of this depth has a line under it. Lines keep a column between them.
    pub fn has_guide(self, depth: usize) -> bool {
        self.columns(depth).is_multiple_of(WIDE_STEP)
    }
}
