//! The side pane: all that the cursor's node says, or the note or table being edited.

mod node;
mod properties;
mod table;

use super::drawn::{Drawn, Target};
use super::field::InputField;
use super::line;
use super::scene::Scene;
use crate::editor::{Dialog, Entry, EntryPlace, Placement, Table};
use crate::outline::NodeId;
use node::{NodeDetails, ShortText};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};
use ratatui::style::Style;
use ratatui::widgets::{Block, Borders, Padding, StatefulWidget, Widget};
use table::TableEditor;

/// From this width on, the pane is at the side.
const WIDE: u16 = 80;
/// Below this height, a pane under the outline is shown only when it has something to add.
const TALL: u16 = 18;
const WIDEST_FOR_READING: u16 = 64;

pub struct Pane<'a> {
    scene: &'a Scene<'a>,
    subject: Subject<'a>,
    dock: Dock,
}

#[derive(Clone, Copy)]
enum Subject<'a> {
    Node(NodeId),
    Entry(&'a Entry),
    Table(&'a Table),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dock {
    Right,
    Below,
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
        if let Some(subject) = being_edited {
            return Some(Self { scene, subject, dock });
        }
        if !editor.view.shows_pane {
            return None;
        }
        let cursor = editor.view.cursor?;
        let are_rows_scarce = dock == Dock::Below && (editor.view.is_map || body.height < TALL);
        if are_rows_scarce && !node::says_more_than_its_row(&editor.document.content(cursor)) {
            return None;
        }
        Some(Self { scene, subject: Subject::Node(cursor), dock })
    }

    /// Divides the body into the view and the pane, which includes its border.
    pub fn layout(&self, body: Size) -> Layout {
        let length = match (self.dock, self.subject) {
            (Dock::Right, Subject::Node(_)) => (body.width / 5 * 2).min(WIDEST_FOR_READING),
            (Dock::Right, _) => body.width / 2,
            (Dock::Below, Subject::Node(_)) => {
                let share = if self.scene.editor.view.is_map { 4 } else { 3 };
                (body.height / share).max(3).min(body.height / 2)
            }
            (Dock::Below, _) => (body.height / 4 * 3).max(4).min(body.height),
        };
        match self.dock {
            Dock::Right => Layout::horizontal([Fill(1), Length(length)]),
            Dock::Below => Layout::vertical([Fill(1), Length(length)]),
        }
    }

    fn block(&self) -> Block<'static> {
        let theme = self.scene.theme;
        let block = Block::new()
            .borders(if self.dock == Dock::Right { Borders::LEFT } else { Borders::TOP })
            .border_set(theme.glyphs.border())
            .border_style(theme.faint);
        let Subject::Entry(entry) = self.subject else {
            return block.padding(Padding::horizontal(1));
        };
        let title = line::escaped(&format!(" {} ", entry.label), theme.accent.bold());
        block.padding(Padding::left(1)).title_style(Style::reset()).title(title)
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
        match self.subject {
            Subject::Node(node) => {
                let short_text = match self.dock {
                    Dock::Right => ShortText::Repeated,
                    Dock::Below => ShortText::LeftOut,
                };
                NodeDetails { scene, node, short_text }.render(inner, buffer, drawn);
            }
            Subject::Table(table) => TableEditor { scene, table }.render(inner, buffer),
            Subject::Entry(entry) => {
                InputField(&entry.input).render(inner, buffer, &mut drawn.cursor)
            }
        }
    }
}
