//! Divides the screen among the other widgets.
//!
//! ```text
//! header
//! banner, if the file is damaged
//! outline or map   │ pane      or the page; a picker or a viewer lies over them
//! footer
//! ```

use super::drawn::Drawn;
use super::footer::Footer;
use super::header::{Header, damage_banner};
use super::landing::LandingSign;
use super::map::MapView;
use super::outline::OutlineView;
use super::page::PageView;
use super::pane::Pane;
use super::picker::PickerDialog;
use super::print;
use super::scene::Scene;
use super::viewer::ViewerDialog;
use crate::editor::{Dialog, Editor, PictureSetting};
use crate::tui::pictures::Gallery;
use crate::tui::theme::Theme;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::widgets::{StatefulWidget, Widget};

pub struct WholeScreen<'a> {
    pub editor: &'a Editor,
    pub theme: &'a Theme,
    pub gallery: &'a mut Gallery,
}

impl StatefulWidget for WholeScreen<'_> {
    type State = Drawn;

    fn render(self, area: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
        let scene = &Scene::new(self.editor, self.theme);
        drawn.start_frame();

        // On a tiny screen the footer comes first, since it may hold a question.
        let footer = Footer::new(scene, area.as_size());
        let footer_height = footer.height().min(area.height);
        let header_height = (area.height - footer_height).min(1);
        let banner = damage_banner(scene, area.width);
        let banner_height = (area.height - footer_height - header_height).min(banner.len() as u16);
        let heights =
            [Length(header_height), Length(banner_height), Fill(1), Length(footer_height)];
        let [header_area, banner_area, body, footer_area] = Layout::vertical(heights).areas(area);

        Header { scene }.render(header_area, buffer);
        print::lines(&banner, banner_area.inner(Margin::new(1, 0)), buffer);
        if let Some(node) = scene.page() {
            let shows_pictures = self.editor.setting.config.pictures != PictureSetting::Off;
            let gallery = shows_pictures.then_some(self.gallery);
            PageView { scene, node, gallery }.render(body, buffer, drawn);
        } else {
            render_view_and_pane(scene, body, buffer, drawn);
        }
        match self.editor.dialogs.last() {
            Some(Dialog::Picker(picker)) => {
                PickerDialog { picker, theme: self.theme }.render(body, buffer, drawn);
            }
            Some(Dialog::Viewer(viewer)) => {
                ViewerDialog { viewer, theme: self.theme }.render(body, buffer, drawn);
            }
            Some(Dialog::Question(_)) => drawn.cursor = None,
            _ => {}
        }
        footer.render(footer_area, buffer, drawn);
        if self.theme.is_ascii {
            replace_marks_with_ascii(buffer);
        }
    }
}

fn render_view_and_pane(scene: &Scene, body: Rect, buffer: &mut Buffer, drawn: &mut Drawn) {
    let mut view_area = body;
    if let Some(pane) = Pane::new(scene, body.as_size()) {
        let [rest, pane_area] = pane.layout().areas(body);
        let hides_view = pane.hides_view();
        pane.render(pane_area, buffer, drawn);
        if hides_view {
            // The view comes back as it was.
            drawn.fit.first_row = scene.editor.view.anchor;
            drawn.fit.page = scene.editor.view.page;
            return;
        }
        view_area = rest;
    }
    drawn.fit.page = view_area.height.max(1).into();
    drawn.scroll_region = view_area;
    if scene.editor.view.is_map {
        MapView { scene }.render(view_area, buffer, drawn);
    } else {
        let tallest_row = body.height.saturating_sub(1).max(1).into();
        OutlineView { scene, tallest_row }.render(view_area, buffer, drawn);
    }
    if let Some(landing) = scene.editor.landing {
        LandingSign { landing, theme: scene.theme, drawn }.render(view_area, buffer);
    }
}

/// Replaces ellipses, and the marks that stand for control characters.
fn replace_marks_with_ascii(buffer: &mut Buffer) {
    let stands_for_control = |c| matches!(c, '\u{2400}'..='\u{2421}' | '\u{FFFD}');
    for cell in &mut buffer.content {
        if cell.symbol() == "…" {
            cell.set_symbol("~");
        } else if cell.symbol().starts_with(stands_for_control) {
            cell.set_symbol("?");
        }
    }
}
