//! Wraps the labels of the map's nodes, each once a frame.

use super::memory::Density;
use crate::outline::NodeId;
use crate::text;
use crate::tui::widgets::label::Label;
use crate::tui::widgets::line;
use crate::tui::widgets::scene::Scene;
use ratatui::text::Line;
use std::collections::HashMap;
use std::rc::Rc;
use unicode_segmentation::UnicodeSegmentation;

const MOST_ROWS: usize = 4;
const LEAST_COLUMNS: usize = 18;
const MOST_COLUMNS: usize = 44;
/// Columns of the screen that even the longest word leaves for the cursor's sign or a border.
const SPARE_COLUMNS: usize = 6;

pub struct Labels<'a> {
    scene: &'a Scene<'a>,
    screen_width: usize,
    density: Density,
    known: HashMap<NodeId, Rc<Label>>,
}

impl<'a> Labels<'a> {
    pub fn new(scene: &'a Scene<'a>, screen_width: u16) -> Self {
        Self {
            scene,
            screen_width: screen_width.into(),
            density: Density::Spaced,
            known: HashMap::new(),
        }
    }

    pub fn density(&self) -> Density {
        self.density
    }

    pub fn set_density(&mut self, density: Density) {
        let cuts = |density| matches!(density, Density::OneRow { .. });
        if cuts(self.density) || cuts(density) {
            self.known.clear();
        }
        self.density = density;
    }

    /// The width to wrap at. It is the same whether or not the node is folded.
    pub fn columns(&self, node: NodeId) -> usize {
        let tenths_of_screen = if self.scene.editor.document.has_children(node) { 2 } else { 3 };
        (self.screen_width * tenths_of_screen / 10).clamp(LEAST_COLUMNS, MOST_COLUMNS)
    }

    pub fn of(&mut self, node: NodeId) -> Rc<Label> {
        if let Some(label) = self.known.get(&node) {
            return label.clone();
        }
        let label = Rc::new(self.make(node));
        self.known.insert(node, label.clone());
        label
    }

    /// The cursor's label is never cut, so that moving onto a node reads it. Nor are the labels above
    /// it, which stand beside their children and so cost no rows.
    fn make(&self, node: NodeId) -> Label {
        let Density::OneRow { tenths } = self.density else {
            return self.wrap(node, self.columns(node));
        };
        let Scene { editor, rows, .. } = self.scene;
        let cursor = editor.view.cursor;
        let is_above_cursor = cursor.is_some_and(|cursor| editor.document.is_within(cursor, node));
        let columns = (self.screen_width * tenths / 10).max(LEAST_COLUMNS);
        if cursor == Some(node) && rows.parent(node).is_some() {
            self.wrap(node, columns.max(self.columns(node)))
        } else if is_above_cursor {
            self.wrap(node, self.columns(node))
        } else {
            Label::new(self.scene, node, columns, 1)
        }
    }

    /// Makes the label wider for as long as a word is split and the screen has room.
    fn wrap(&self, node: NodeId, mut columns: usize) -> Label {
        let widest = self.screen_width.saturating_sub(SPARE_COLUMNS);
        loop {
            let label = Label::new(self.scene, node, columns, MOST_ROWS);
            match self.overflow(node, &label, columns) {
                Some(overflow) if columns < widest => columns = widest.min(columns + overflow),
                _ => return label,
            }
        }
    }

    /// The columns of the first piece of a word that had to go on to the next row.
    fn overflow(&self, node: NodeId, label: &Label, columns: usize) -> Option<usize> {
        label.lines.array_windows().find_map(|[upper, lower]| {
            if line::width(upper) < columns {
                return None;
            }
            let upper = line::plain(upper);
            let lower = line::plain(lower);
            let start = upper.rsplit(' ').next()?;
            let rest = lower.split_whitespace().next()?.trim_end_matches('…');
            // Chinese and Japanese have no spaces, and may be broken beside any wide character.
            let around_break = [start.graphemes(true).next_back()?, rest.graphemes(true).next()?];
            let may_break = around_break.into_iter().any(|letter| text::grapheme_width(letter) > 1);
            let is_split = !may_break && self.has_on_one_line(node, &format!("{start}{rest}"));
            is_split.then(|| text::width(rest).max(1))
        })
    }

    fn has_on_one_line(&self, node: NodeId, word: &str) -> bool {
        let whole = Label::new(self.scene, node, MOST_ROWS * self.screen_width, MOST_ROWS);
        whole.lines.iter().any(|row: &Line| line::plain(row).contains(word))
    }
}
