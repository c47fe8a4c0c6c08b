//! Which way to go through siblings, rows or matches.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards the end of the document: down the screen.
    Forward,
    Backward,
}

// SHIM: use Direction, and make `Transaction::shift` take it alone
impl From<bool> for Direction {
    fn from(is_forward: bool) -> Self {
        if is_forward { Self::Forward } else { Self::Backward }
    }
}
