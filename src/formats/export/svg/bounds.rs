//! The rectangles around boxes, branches and the whole drawing.

use super::boxes::SvgBox;

/// A rectangle, by its edges.
#[derive(Clone, Copy, Default)]
pub struct Bounds {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Bounds {
    pub fn of(item: &SvgBox) -> Self {
        Self { left: item.x, top: item.y, right: item.x + item.width, bottom: item.y + item.height }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn grown(self, across: i32, down: i32) -> Self {
        Self {
            left: self.left - across,
            top: self.top - down,
            right: self.right + across,
            bottom: self.bottom + down,
        }
    }

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top
    }

    /// The attributes of a `<rect>`.
    pub fn attributes(self) -> String {
        let Self { left, top, .. } = self;
        format!("x=\"{left}\" y=\"{top}\" width=\"{}\" height=\"{}\"", self.width(), self.height())
    }
}

/// For each box, the bounds of its whole branch.
pub fn branch_bounds(boxes: &[SvgBox]) -> Vec<Bounds> {
    let mut bounds: Vec<_> = boxes.iter().map(Bounds::of).collect();
    // Children come after their parent, so going backwards finishes them first.
    for (index, item) in boxes.iter().enumerate().rev() {
        if let Some(parent) = item.parent {
            bounds[parent] = bounds[parent].union(bounds[index]);
        }
    }
    bounds
}
