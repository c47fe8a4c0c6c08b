//! Drawing the editor into a grid. Nothing here touches the terminal.

mod bars;
mod canvas;
mod dialogs;
mod field;
mod label;
mod line;
mod map;
mod outline;
mod pane;

use super::grid::Grid;
use super::theme::Theme;
use crate::editor::{Editor, Entry, Mode, Place, Placement, Rows, Table, TextInput};
use crate::outline::{NodeId, Pattern};
use canvas::Canvas;
use ratatui::layout::{Position, Rect};

/// From this width on, the side pane is at the side.
const WIDE: u16 = 80;
/// Below this height, a pane under the outline is shown only when it has something to add.
const TALL: u16 = 18;

/// What a click on a part of the screen means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Node(NodeId),
    Fold(NodeId),
    Pane,
    /// An item of a list, by its rank.
    Choice(usize),
}

#[derive(Default)]
pub struct Frame {
    pub grid: Grid,
    /// Where the terminal's cursor goes, if text is being typed.
    pub cursor: Option<Position>,
    /// The part whose rows are likely to have moved up or down together.
    pub scrolling: Rect,
    targets: Vec<(Rect, Target)>,
    map_positions: map::Positions,
}

/// What drawing leaves besides cells.
#[derive(Default)]
struct Marks {
    cursor: Option<Position>,
    /// Later ones lie over earlier ones.
    targets: Vec<(Rect, Target)>,
}

struct Scene<'a> {
    editor: &'a Editor,
    rows: Rows<'a>,
    theme: &'a Theme,
    patterns: Vec<&'a Pattern>,
}

enum Occupant<'a> {
    Node(NodeId),
    Entry(&'a Entry),
    Table(&'a Table),
}

impl<'a> Scene<'a> {
    fn new(editor: &'a Editor, theme: &'a Theme) -> Self {
        Self { editor, rows: editor.rows(), theme, patterns: editor.highlights().collect() }
    }

    /// The text being typed in a node's own row.
    fn input_in(&self, node: NodeId) -> Option<&'a TextInput> {
        self.editor.modes.iter().find_map(|mode| match mode {
            Mode::Entry(entry) if entry.place == Place::Node(node) => Some(&entry.input),
            _ => None,
        })
    }

    fn pane_occupant(&self) -> Option<Occupant<'a>> {
        let editing = self.editor.modes.iter().find_map(|mode| match mode {
            Mode::Entry(entry) if entry.place == Place::Pane => Some(Occupant::Entry(entry)),
            Mode::Table(table) => Some(Occupant::Table(table)),
            _ => None,
        });
        editing.or(self
            .editor
            .view
            .cursor
            .filter(|_| self.editor.view.shows_pane)
            .map(Occupant::Node))
    }

    /// Divides the body into the view and the pane, which includes its border.
    fn divide(&self, body: Rect) -> (Rect, Rect) {
        let (view, occupant) = (&self.editor.view, self.pane_occupant());
        let is_editing = matches!(occupant, Some(Occupant::Entry(_) | Occupant::Table(_)));
        let is_beside = match self.editor.setting.config.pane {
            Placement::Right => true,
            Placement::Below => false,
            // A map needs all the width there is.
            Placement::Auto | Placement::Hidden => body.width >= WIDE && !view.is_map,
        };
        let is_idle = |node| {
            (view.is_map || body.height < TALL)
                && !pane::has_news(&self.editor.document.content(node))
        };
        let (width, height) = match occupant {
            None => (0, 0),
            Some(Occupant::Node(node)) if !is_beside && is_idle(node) => (0, 0),
            _ if is_beside && is_editing => (body.width / 2, 0),
            _ if is_beside => ((body.width / 5 * 2).min(64), 0),
            _ if is_editing => (0, (body.height / 4 * 3).max(body.height.min(4))),
            _ if view.is_map => (0, (body.height / 4).max(3).min(body.height / 2)),
            _ => (0, (body.height / 3).max(3).min(body.height / 2)),
        };
        let main = Rect { width: body.width - width, height: body.height - height, ..body };
        (
            main,
            if is_beside {
                Rect { x: main.right(), width, ..body }
            } else {
                Rect { y: main.bottom(), height, ..body }
            },
        )
    }

    /// Returns how far the pane is scrolled.
    fn draw_pane(&self, canvas: &mut Canvas, is_beside: bool, marks: &mut Marks) -> Option<usize> {
        let (occupant, glyphs) =
            (self.pane_occupant().filter(|_| !canvas.area.is_empty())?, self.theme.glyphs);
        if is_beside {
            canvas.column(glyphs.guide, self.theme.faint);
        } else {
            canvas.text(0, 0, &glyphs.rule.repeat(canvas.width()), self.theme.faint);
        }
        marks.targets.push((canvas.area, Target::Pane));
        let (x, y) = if is_beside { (2, 0) } else { (1, 1) };
        let mut inner = canvas.within(canvas.clip(
            x,
            y,
            canvas.width().saturating_sub(x as usize + 1),
            canvas.height(),
        ));
        match occupant {
            Occupant::Node(node) => return Some(pane::draw(self, node, &mut inner, !is_beside)),
            Occupant::Table(table) => pane::draw_table(self, table, &mut inner),
            Occupant::Entry(entry) => {
                canvas.text(x - 1, 0, &format!(" {} ", entry.label), self.theme.accent.bold());
                marks.cursor = field::draw(
                    &entry.input,
                    &mut canvas.within(canvas.clip(x, 1, canvas.width(), canvas.height())),
                );
            }
        }
        None
    }
}

impl Frame {
    /// Draws the editor, and tells it what the screen's size has settled: where the view starts,
    /// how long a page is, and how far things can scroll.
    pub fn draw(&mut self, editor: &mut Editor, theme: &Theme, (width, height): (u16, u16)) {
        self.grid.clear(width.min(1000), height.min(500));
        let area = self.grid.area();
        let (mut canvas, mut marks) =
            (Canvas { grid: &mut self.grid, area, is_ascii: theme.is_ascii }, Marks::default());
        let scene = Scene::new(editor, theme);
        bars::draw_header(&scene, &mut canvas.within(canvas.clip(0, 0, width.into(), 1)));
        let banner = bars::banner(&scene, canvas.width());
        canvas.lines(1, 1, &banner);
        let footer =
            bars::Footer::new(&scene, canvas.width(), canvas.height().saturating_sub(3).max(1));
        let (top, bottom) = (1 + banner.len(), canvas.height().saturating_sub(footer.height()));
        let mut footer_marks = Marks::default();
        let mut footer_canvas =
            canvas.within(canvas.clip(0, bottom as i32, width.into(), footer.height()));
        footer_canvas.clear();
        footer.draw(&scene, &mut footer_canvas, &mut footer_marks);
        let body = canvas.clip(0, top as i32, width.into(), bottom.saturating_sub(top));
        let (main, pane) = scene.divide(body);
        editor.view.page = main.height.max(1).into();

        let scene = Scene::new(editor, theme);
        let anchor = match editor.view.is_map {
            true => {
                map::draw(&scene, &mut canvas.within(main), &mut marks, &mut self.map_positions)
            }
            false => outline::draw(&scene, &mut canvas.within(main), &mut marks),
        };
        let pane_scroll = scene.draw_pane(&mut canvas.within(pane), pane.x > 0, &mut marks);
        let mut page_scroll = 0;
        match editor.modes.last() {
            Some(Mode::Picker(picker)) => {
                dialogs::draw_picker(&scene, picker, &mut canvas.within(body), &mut marks)
            }
            Some(Mode::Viewer(viewer)) => {
                page_scroll =
                    dialogs::draw_viewer(&scene, viewer, &mut canvas.within(body), &mut marks)
            }
            Some(Mode::Question(_)) => marks.cursor = None,
            _ => {}
        }
        self.scrolling = if let Some(Mode::Viewer(viewer)) = editor.modes.last_mut() {
            viewer.scroll = page_scroll;
            body
        } else {
            main
        };
        (editor.view.anchor, editor.view.pane_scroll) =
            (anchor, pane_scroll.unwrap_or(editor.view.pane_scroll));
        (self.cursor, self.targets) = (footer_marks.cursor.or(marks.cursor), marks.targets);
    }

    pub fn target(&self, at: Position) -> Option<Target> {
        self.targets.iter().rev().find(|(area, _)| area.contains(at)).map(|&(_, target)| target)
    }
}
