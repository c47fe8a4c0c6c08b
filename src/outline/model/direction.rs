//! Which way to go through siblings, rows or matches.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards the end of the document: down the screen.
    Forward,
    Backward,
}
