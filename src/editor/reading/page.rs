//! The keys of the page, which are a pager's. Nothing here changes the map but through a field.

use super::sheet::{LinkTarget, Sheet, SheetPlace};
use super::{Focus, Stretch};
use crate::editor::keys::key::Key;
use crate::editor::keys::table::{Hint, KeyTable, row};
use crate::editor::{Editor, Outcome, commands};
use crate::outline::{Direction, NodeId, Prose, address};
use anyhow::{Context, ensure};

#[derive(Clone, Copy, PartialEq)]
pub enum PageAction {
    Scroll(Direction),
    HalfScreen(Direction),
    Screen(Direction),
    ReadOn,
    Top,
    Bottom,
    Node(Direction),
    Link(Direction),
    Follow,
    Edit,
    Close,
}

pub const PAGE_KEYS: KeyTable<PageAction> = {
    use {Direction::*, PageAction::*};
    KeyTable {
        title: "On a page",
        rows: &[
            row(Scroll(Forward), &["j", "Down", "Ctrl-E"], "Scroll down"),
            row(Scroll(Backward), &["k", "Up", "Ctrl-Y"], "Scroll up"),
            row(ReadOn, &["Space"], "Go down a screen, and from the end to the next node"),
            row(Screen(Forward), &["f", "PgDn"], "Go down a screen"),
            row(Screen(Backward), &["b", "PgUp", "Ctrl-B"], "Go up a screen"),
            row(HalfScreen(Forward), &["d", "Ctrl-D"], "Go down half a screen"),
            row(HalfScreen(Backward), &["u", "Ctrl-U"], "Go up half a screen"),
            row(Top, &["g", "Home"], "Go to the top"),
            row(Bottom, &["G", "End"], "Go to the end"),
            row(Node(Forward), &["l", "Right"], "Read the next node"),
            row(Node(Backward), &["h", "Left"], "Read the previous node"),
            row(Link(Forward), &["Tab"], "Choose the next link"),
            row(Link(Backward), &["Shift-Tab"], "Choose the previous link"),
            row(Follow, &["Enter"], "Follow the chosen link, or else scroll down"),
            row(Edit, &["i"], "Edit at the match or link in sight, or at the top of the screen"),
            row(Close, &["q", "Esc", "r", "Ctrl-C"], "Close the page"),
        ],
    }
};

/// The commands whose keys work on a page too. Any other can be run from the palette.
const COMMANDS_ON_PAGE: &[&str] = &[
    "search",
    "next_match",
    "previous_match",
    "jump",
    "follow_link",
    "go_back",
    "next_sibling",
    "previous_sibling",
    "go_to_parent",
    "scroll_pane_down",
    "scroll_pane_up",
    "edit_text",
    "edit_details",
    "edit_note_externally",
    "edit_attributes",
    "save",
    "suspend",
    "redraw",
    "palette",
    "help",
];
/// Rows of one screen that the next one shows again.
const OVERLAP: usize = 2;

impl Editor {
    pub(in crate::editor) fn open_page(&mut self) -> Outcome {
        self.cursor()?;
        self.reading.is_page = true;
        self.reading.scrolls.clear();
        self.restart_sheet();
        Ok(())
    }

    fn close_page(&mut self) {
        let scroll = self.view.pane_scroll;
        self.reading.is_page = false;
        self.restart_sheet();
        self.on_false_escape(move |editor| {
            editor.reading.is_page = true;
            editor.reading.seeks_focus = false;
            editor.view.pane_scroll = scroll;
            Ok(())
        });
    }

    /// The pane and the page differ in width, so a scroll means nothing to the other. A match does.
    fn restart_sheet(&mut self) {
        self.view.pane_scroll = 0;
        self.reading.sight = None;
        let matches = self.sheet_matches();
        let focus = self.reading.focus.take().map(Focus::stretch);
        let same = matches.iter().position(|&stretch| Some(stretch) == focus);
        self.reading.focus_on_match(&matches, same.unwrap_or(0));
    }

    pub(in crate::editor) fn press_on_page(&mut self, key: Key) -> Outcome {
        if let Some(action) = PAGE_KEYS.action(key) {
            return self.act_on_page(action);
        }
        let command = [key, key.fallback()].into_iter().find_map(|key| self.keymap.command(&[key]));
        match command {
            Some(command) if COMMANDS_ON_PAGE.contains(&command.name) => {
                self.run_command(command, None)
            }
            _ => {
                let close = PAGE_KEYS.how(PageAction::Close);
                self.say(format!("{key} does nothing on a page; {close} closes it"))
            }
        }
    }

    fn act_on_page(&mut self, action: PageAction) -> Outcome {
        let screen = self.view.page.saturating_sub(OVERLAP).max(1);
        match action {
            PageAction::Scroll(direction) => self.scroll_sheet(direction, 1),
            PageAction::HalfScreen(direction) => self.scroll_sheet(direction, screen.div_ceil(2)),
            PageAction::Screen(direction) => self.scroll_sheet(direction, screen),
            PageAction::ReadOn if self.is_at_end() => return self.turn_page(Direction::Forward),
            PageAction::ReadOn => self.scroll_sheet(Direction::Forward, screen),
            PageAction::Top => self.scroll_sheet(Direction::Backward, usize::MAX),
            PageAction::Bottom => self.scroll_sheet(Direction::Forward, usize::MAX),
            PageAction::Node(direction) => return self.turn_page(direction),
            PageAction::Link(direction) => return self.step_link(direction),
            PageAction::Follow => match self.chosen_link() {
                Some(link) => return self.follow_link_at(link.start),
                None => self.scroll_sheet(Direction::Forward, 1),
            },
            PageAction::Edit => return self.edit_what_is_read(),
            PageAction::Close => self.close_page(),
        }
        Ok(())
    }

    fn edit_what_is_read(&mut self) -> Outcome {
        let name = match self.prose_being_read() {
            Prose::Text => "edit_text",
            Prose::Details => "edit_details",
            Prose::Note => "edit_note",
        };
        self.run_command(commands::find(name).context("no such command")?, None)
    }

    pub(in crate::editor) fn scroll_sheet(&mut self, direction: Direction, rows: usize) {
        let most = self.reading.sight.map_or(usize::MAX, |sight| sight.most_scroll);
        self.reading.seeks_focus = false;
        self.view.pane_scroll = match direction {
            Direction::Forward => self.view.pane_scroll.saturating_add(rows).min(most),
            Direction::Backward => self.view.pane_scroll.saturating_sub(rows),
        };
    }

    fn is_at_end(&self) -> bool {
        self.reading.sight.is_some_and(|sight| self.view.pane_scroll >= sight.most_scroll)
    }

    fn turn_page(&mut self, direction: Direction) -> Outcome {
        let here = self.cursor()?;
        let next = match direction {
            Direction::Forward => self.node_after(here).context("this is the last node")?,
            Direction::Backward => self.node_before(here).context("this is the first node")?,
        };
        self.reading.scrolls.remove(&next);
        self.view.cursor = Some(next);
        Ok(())
    }

    /// Opens a fold on the screen alone, as a search does. A filter decides for itself.
    fn look_into(&mut self, node: NodeId) {
        if self.view.filter.is_none() {
            self.document.show_as(node, false);
        }
    }

    fn node_after(&mut self, node: NodeId) -> Option<NodeId> {
        self.look_into(node);
        self.rows().row_towards(node, Direction::Forward)
    }

    fn node_before(&mut self, node: NodeId) -> Option<NodeId> {
        let Some(mut last) = self.rows().previous_sibling(node) else {
            return self.rows().parent(node);
        };
        loop {
            self.look_into(last);
            let Some(child) = self.rows().last_child(last) else { return Some(last) };
            last = child;
        }
    }

    fn step_link(&mut self, direction: Direction) -> Outcome {
        let links = Sheet::of(&self.document, self.cursor()?).links();
        ensure!(!links.is_empty(), "this page has no link");
        let stretches: Vec<_> = links.iter().map(|link| link.stretch).collect();
        let around_the_end = match direction {
            Direction::Forward => 0,
            Direction::Backward => links.len() - 1,
        };
        let link = &links[self.reading.step(&stretches, direction).unwrap_or(around_the_end)];
        self.reading.focus_on(Focus::Link(link.stretch));
        let target = match &link.target {
            LinkTarget::Node(node) => address::path(&self.document, *node),
            LinkTarget::Address(link) => {
                let node = link.strip_prefix('#').and_then(|id| self.document.find_id(id));
                node.map_or(link.clone(), |node| address::path(&self.document, node))
            }
        };
        self.say(format!("{} follows {target}", PAGE_KEYS.how(PageAction::Follow)))
    }

    pub fn follow_link_at(&mut self, place: SheetPlace) -> Outcome {
        let links = Sheet::of(&self.document, self.cursor()?).links_in(place.line);
        let link = links.into_iter().find(|link| link.stretch.bytes().contains(&place.byte));
        match link.context("there is no link here")?.target {
            LinkTarget::Node(node) => self.jump_to(node),
            LinkTarget::Address(address) => self.open_link(address.trim()),
        }
    }

    fn chosen_link(&self) -> Option<Stretch> {
        match self.reading.focus_in_sight()? {
            Focus::Link(stretch) => Some(stretch),
            Focus::Match { .. } => None,
        }
    }

    pub(in crate::editor) fn page_hints(&self) -> Vec<Hint> {
        use {Direction::*, PageAction::*};
        let mut hints = Vec::new();
        if self.chosen_link().is_some() {
            hints.push(PAGE_KEYS.hint(&[Follow], "follow"));
        }
        if self.search.is_some() {
            hints.push(Hint::new(self.how("next_match"), "next match"));
        }
        hints.push(PAGE_KEYS.hint(&[ReadOn], "read on"));
        hints.push(PAGE_KEYS.hint(&[Node(Backward), Node(Forward)], "node"));
        hints.push(PAGE_KEYS.hint(&[Link(Forward)], "link"));
        hints.push(Hint::new(self.how("search"), "search"));
        if !self.is_read_only() {
            hints.push(PAGE_KEYS.hint(&[Edit], "edit"));
        }
        if !self.trail.is_empty() {
            hints.push(Hint::new(self.how("go_back"), "back"));
        }
        hints.push(Hint::new(self.how("help"), "help"));
        hints.push(PAGE_KEYS.hint(&[Close], "close"));
        hints
    }
}
