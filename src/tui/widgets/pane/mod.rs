//! The pane: what the cursor's node says, or the note or table being edited.
//!
//! At the side it is always there, and underneath it takes only rows. Either way the outline keeps
//! its width while the cursor moves, so that no row wraps anew.

mod reading;
mod table;

use super::drawn::{Drawn, Target};
use super::field::InputField;
use super::line;
use super::scene::Scene;
use crate::editor::{Dialog, Entry, EntryPlace, Placement, Table};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};
use ratatui::style::Style;
use ratatui::widgets::{Block, Borders, Padding, StatefulWidget, Widget};
use reading::{Amount, NodeText};
use table::TableEditor;

/// From this width on, the pane is at the side.
const WIDE: u16 = 120;
/// Below this height, even a pane that the config puts underneath must have something to add.
const TALL: u16 = 18;
const WIDEST_FOR_READING: u16 = 64;
const BORDER: u16 = 1;
/// Columns on either side of a node's text.
const PADDING: u16 = 1;

pub struct Pane<'a> {
    scene: &'a Scene<'a>,
    subject: Subject<'a>,
    dock: Dock,
    /// Its columns or rows, with the border.
    length: u16,
}

enum Subject<'a> {
    Node(NodeText<'a>),
    Entry(&'a Entry),
    Table(&'a Table),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dock {
    Right,
    Below,
    /// In place of the view, for typing a text that has outgrown the pane.
    WholeBody,
}

impl<'a> Pane<'a> {
    /// `None` if there is to be no pane. `body` is the room that it shares with the view.
    pub fn new(scene: &'a Scene<'a>, body: Size) -> Option<Self> {
        let editor = scene.editor;
        let dock = match editor.setting.config.pane {
            Placement::Right => Dock::Right,
            // A map needs all the width there is.
            Placement::Auto | Placement::Hidden if body.width >= WIDE && !editor.view.is_map => {
                Dock::Right
            }
            Placement::Auto | Placement::Hidden | Placement::Below => Dock::Below,
        };
        let being_edited = editor.dialogs.iter().find_map(|dialog| match dialog {
            Dialog::Entry(entry) if entry.place == EntryPlace::Pane => Some(Subject::Entry(entry)),
            Dialog::Table(table) => Some(Subject::Table(table)),
            _ => None,
        });
        match being_edited {
            Some(subject) => Some(Self::for_editing(scene, subject, dock, body)),
            None if !editor.view.shows_pane => None,
            None if dock == Dock::Right => Self::node_at_right(scene, body),
            None => Self::node_below(scene, body),
        }
    }

    fn for_editing(scene: &'a Scene<'a>, subject: Subject<'a>, dock: Dock, body: Size) -> Self {
        let size = if dock == Dock::Right {
            Size { width: body.width / 2, ..body }
        } else {
            Size { height: (body.height / 4 * 3).max(4).min(body.height), ..body }
        };
        if let Subject::Entry(entry) = subject {
            let columns = size.width.saturating_sub(BORDER + PADDING);
            if InputField(&entry.input).height(columns.into()) >= size.height.into() {
                return Self { scene, subject, dock: Dock::WholeBody, length: body.height };
            }
        }
        let length = if dock == Dock::Right { size.width } else { size.height };
        Self { scene, subject, dock, length }
    }

    fn node_at_right(scene: &'a Scene<'a>, body: Size) -> Option<Self> {
        let length = (body.width / 5 * 2).min(WIDEST_FOR_READING);
        let columns = length.saturating_sub(BORDER + 2 * PADDING);
        let text = NodeText::new(scene, scene.editor.view.cursor?, Amount::Everything, columns);
        Some(Self { scene, subject: Subject::Node(text), dock: Dock::Right, length })
    }

    fn node_below(scene: &'a Scene<'a>, body: Size) -> Option<Self> {
        let editor = scene.editor;
        let node = editor.view.cursor?;
        let is_asked_for = editor.setting.config.pane == Placement::Below;
        let is_fixed = is_asked_for && body.height >= TALL && !editor.view.is_map;
        if !is_fixed && !reading::has_additions(scene, node) {
            return None;
        }
        let amount = if is_asked_for { Amount::WithoutText } else { Amount::Additions };
        let text = NodeText::new(scene, node, amount, body.width.saturating_sub(2 * PADDING));
        let share = if editor.view.is_map { body.height / 4 } else { body.height * 2 / 5 };
        let most = share.max(3).min(body.height / 2);
        let length = match text.height() {
            _ if is_fixed => most,
            0 => return None,
            rows => most.min(u16::try_from(rows).unwrap_or(most).saturating_add(BORDER)),
        };
        Some(Self { scene, subject: Subject::Node(text), dock: Dock::Below, length })
    }

    /// Divides the body into the view and the pane.
    pub fn layout(&self) -> Layout {
        match self.dock {
            Dock::Right => Layout::horizontal([Fill(1), Length(self.length)]),
            Dock::Below | Dock::WholeBody => Layout::vertical([Fill(1), Length(self.length)]),
        }
    }

    pub fn hides_view(&self) -> bool {
        self.dock == Dock::WholeBody
    }

    fn block(&self) -> Block<'static> {
        let theme = self.scene.theme;
        let block = Block::new()
            .borders(if self.dock == Dock::Right { Borders::LEFT } else { Borders::TOP })
            .border_set(theme.glyphs.border())
            .border_style(theme.faint);
        let Subject::Entry(entry) = self.subject else {
            return block.padding(Padding::horizontal(PADDING));
        };
        let title = line::escaped(&format!(" {} ", entry.label), theme.accent.bold());
        block.padding(Padding::left(PADDING)).title_style(Style::reset()).title(title)
    }
}

impl StatefulWidget for Pane<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        if area.is_empty() {
            return;
        }
        let scene = self.scene;
        let block = self.block();
        let inner = block.inner(area);
        block.render(area, buffer);
        drawn.add_target(area, Target::Pane);
        if self.hides_view() {
            drawn.scroll_region = inner;
        }
        match self.subject {
            Subject::Node(text) if self.dock == Dock::Right => text.render(inner, buffer, drawn),
            Subject::Node(text) => {
                let border = Rect { y: area.y, height: BORDER, ..inner };
                text.render_under(border, inner, buffer, drawn);
            }
            Subject::Table(table) => TableEditor { scene, table }.render(inner, buffer),
            Subject::Entry(entry) => {
                InputField(&entry.input).render(inner, buffer, &mut drawn.cursor)
            }
        }
    }
}
