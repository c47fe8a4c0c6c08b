//! The signs that the screen is drawn with, in Unicode and in ASCII.

use ratatui::symbols::{border, line};

pub struct Glyphs {
    pub folded: &'static str,
    pub unfolded: &'static str,
    pub leaf: &'static str,
    pub summary: &'static str,
    pub cloud_guide: &'static str,
    pub crumb: &'static str,
    pub note: &'static str,
    pub attributes: &'static str,
    pub link: &'static str,
    pub connector: &'static str,
    pub locked: &'static str,
    pub unlocked: &'static str,
    pub bell: &'static str,
    pub mark: &'static str,
    pub cursor: &'static str,
    pub more: &'static str,
    /// Where a dragged branch would land.
    pub above: &'static str,
    pub below: &'static str,
    pub under: &'static str,
    /// For guides, edges and borders.
    pub lines: line::Set<'static>,
}

pub const UNICODE: Glyphs = Glyphs {
    folded: "▸",
    unfolded: "▾",
    leaf: "•",
    summary: "}",
    cloud_guide: "┊",
    crumb: " › ",
    note: "¶",
    attributes: "≡",
    link: "→",
    connector: "⇄",
    locked: "🔒",
    unlocked: "🔓",
    bell: "🔔",
    mark: "●",
    cursor: "▌",
    more: "↓",
    above: "↑",
    below: "↓",
    under: "↳",
    lines: line::ROUNDED,
};

pub const ASCII: Glyphs = Glyphs {
    folded: "+",
    unfolded: "-",
    leaf: "*",
    summary: "}",
    cloud_guide: ":",
    crumb: " > ",
    note: "[n]",
    attributes: "[a]",
    link: "->",
    connector: "<->",
    locked: "[locked]",
    unlocked: "[unlocked]",
    bell: "[alarm]",
    mark: "#",
    cursor: ">",
    more: "v",
    above: "^",
    below: "v",
    under: ">",
    lines: line::Set {
        vertical: "|",
        horizontal: "-",
        top_left: ".",
        top_right: ".",
        bottom_left: "'",
        bottom_right: "'",
        vertical_left: "+",
        vertical_right: "+",
        horizontal_down: "+",
        horizontal_up: "+",
        cross: "+",
    },
};

/// The directions in which lines leave a cell.
#[derive(Clone, Copy)]
pub struct Junction {
    pub up: bool,
    pub down: bool,
    pub left: bool,
    pub right: bool,
}

impl Glyphs {
    pub fn border(&self) -> border::Set<'static> {
        let lines = &self.lines;
        border::Set {
            top_left: lines.top_left,
            top_right: lines.top_right,
            bottom_left: lines.bottom_left,
            bottom_right: lines.bottom_right,
            vertical_left: lines.vertical,
            vertical_right: lines.vertical,
            horizontal_top: lines.horizontal,
            horizontal_bottom: lines.horizontal,
        }
    }

    pub fn junction(&self, junction: Junction) -> &'static str {
        let lines = &self.lines;
        match junction {
            Junction { left: false, right: false, .. } => lines.vertical,
            Junction { up: false, down: false, .. } => lines.horizontal,
            Junction { up: false, left: false, .. } => lines.top_left,
            Junction { up: false, right: false, .. } => lines.top_right,
            Junction { down: false, left: false, .. } => lines.bottom_left,
            Junction { down: false, right: false, .. } => lines.bottom_right,
            Junction { up: false, .. } => lines.horizontal_down,
            Junction { down: false, .. } => lines.horizontal_up,
            Junction { left: false, .. } => lines.vertical_right,
            Junction { right: false, .. } => lines.vertical_left,
            Junction { .. } => lines.cross,
        }
    }
}
