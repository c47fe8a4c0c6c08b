//! Reading the cursor's node, in the pane or as a page on the whole screen.
//!
//! Both show the node's [`Sheet`], and share one scroll. Keys work on places in the sheet, which do
//! not depend on the width: they put the *focus* on a match or a link, and the next frame scrolls
//! it into sight.

mod page;
mod place;
mod properties;
mod sheet;

pub use page::PAGE_KEYS;
pub use sheet::{Part, Role, Sheet, SheetLine, SheetPlace, Stretch, is_worth_a_page};

use super::{Editor, Outcome};
use crate::outline::{Content, Direction, NodeId, Pattern, Prose};
use std::collections::HashMap;

#[derive(Default)]
pub struct Reading {
    pub is_page: bool,
    pub focus: Option<Focus>,
    /// Whether the next frame is to scroll to the focus.
    pub seeks_focus: bool,
    /// What the fields around this one were worked out for.
    subject: Subject,
    /// `None` until the node has been drawn.
    sight: Option<Sight>,
    /// How far each page had been read when it was left, since `read` was last run.
    scrolls: HashMap<NodeId, usize>,
}

#[derive(Default, PartialEq)]
struct Subject {
    node: Option<NodeId>,
    edits: u64,
    patterns: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    /// The number counts from 1.
    Match {
        stretch: Stretch,
        number: usize,
        count: usize,
    },
    Link(Stretch),
}

/// What a frame showed of a sheet.
#[derive(Clone, Copy)]
pub struct Sight {
    pub scroll: usize,
    pub most_scroll: usize,
    pub start: SheetPlace,
    pub end: SheetPlace,
}

impl Focus {
    pub fn stretch(self) -> Stretch {
        let (Self::Match { stretch, .. } | Self::Link(stretch)) = self;
        stretch
    }
}

impl Reading {
    fn focus_on(&mut self, focus: Focus) {
        self.focus = Some(focus);
        self.seeks_focus = true;
    }

    fn focus_on_match(&mut self, matches: &[Stretch], index: usize) {
        if let Some(&stretch) = matches.get(index) {
            self.focus_on(Focus::Match { stretch, number: index + 1, count: matches.len() });
        }
    }

    /// The focus, unless the reader has scrolled away from it.
    fn focus_in_sight(&self) -> Option<Focus> {
        let focus = self.focus?;
        let shows_it = |sight: Sight| (sight.start..sight.end).contains(&focus.stretch().start);
        (self.seeks_focus || self.sight.is_none_or(shows_it)).then_some(focus)
    }

    /// The index of the stretch after the focus, or before it. Without a focus in sight, the step
    /// starts from the edge of the screen.
    fn step(&self, stretches: &[Stretch], direction: Direction) -> Option<usize> {
        let mut starts = stretches.iter().map(|stretch| stretch.start);
        let focus = self.focus_in_sight().map(|focus| focus.stretch().start);
        match (direction, focus) {
            (Direction::Forward, Some(focus)) => starts.position(|start| start > focus),
            (Direction::Backward, Some(focus)) => starts.rposition(|start| start < focus),
            (Direction::Forward, None) => {
                starts.position(|start| self.sight.is_none_or(|sight| start >= sight.start))
            }
            (Direction::Backward, None) => {
                starts.rposition(|start| self.sight.is_none_or(|sight| start < sight.end))
            }
        }
    }
}

impl Editor {
    /// Whether the view may leave out some of a node's text, which the pane then has to show.
    pub fn is_text_cut(&self, content: &Content) -> bool {
        if content.look.minimised == Some(true) {
            return !sheet::has_short_text(content) || content.text.plain().trim().contains('\n');
        }
        self.view.is_map && !sheet::has_short_text(content)
    }

    /// Takes over what a frame has shown, so that the next key starts from what the user sees.
    pub(super) fn fit_reading(&mut self, sight: Sight) {
        self.view.pane_scroll = sight.scroll;
        self.reading.seeks_focus = false;
        self.reading.sight = Some(sight);
    }

    /// Starts afresh when the node, its words or the search have changed.
    pub(super) fn settle_reading(&mut self) {
        let patterns = self.sought_patterns();
        let subject = Subject {
            node: self.view.cursor,
            edits: self.edit_count(),
            patterns: patterns.iter().map(|pattern| pattern.regex.as_str().to_owned()).collect(),
        };
        if subject == self.reading.subject {
            return;
        }
        let old = std::mem::replace(&mut self.reading.subject, subject);
        self.reading.focus = None;
        if old.node != self.view.cursor {
            self.change_sheet(old.node);
        } else if old.patterns == self.reading.subject.patterns {
            // After an edit, the reader stays where they were.
            return;
        }
        let matches = self.sheet_matches();
        let first = self.reading.step(&matches, Direction::Forward).unwrap_or(0);
        self.reading.focus_on_match(&matches, first);
    }

    fn change_sheet(&mut self, left: Option<NodeId>) {
        let reading = &mut self.reading;
        reading.sight = None;
        reading.is_page &= self.view.cursor.is_some();
        let scroll = std::mem::take(&mut self.view.pane_scroll);
        if reading.is_page {
            reading.scrolls.extend(left.map(|node| (node, scroll)));
            let earlier = self.view.cursor.and_then(|node| reading.scrolls.get(&node));
            self.view.pane_scroll = earlier.copied().unwrap_or(0);
        }
    }

    /// The search's pattern, which comes first, or else those of the filter.
    fn sought_patterns(&self) -> Vec<&Pattern> {
        let count = if self.search.is_some() { 1 } else { usize::MAX };
        self.highlights().take(count).collect()
    }

    /// None while the sheet is not shown.
    fn sheet_matches(&self) -> Vec<Stretch> {
        let patterns = self.sought_patterns();
        let is_page = self.reading.is_page;
        let Some(node) = self.view.cursor else { return Vec::new() };
        if patterns.is_empty() || !(is_page || self.view.shows_pane) {
            return Vec::new();
        }
        let sheet = Sheet::of(&self.document, node);
        let is_cut = self.is_text_cut(&self.document.content(node));
        sheet.matches(&patterns, |part| match part {
            // A row or a title shows all of its matches at once.
            Part::Prose(Prose::Text) if is_page => !sheet.has_short_text,
            Part::Prose(Prose::Text) => is_cut,
            Part::Prose(_) | Part::MainFields => true,
            Part::Picture | Part::OtherFields | Part::Children => false,
        })
    }

    /// Goes to the next match in this node, or else to the first in the next node that has one.
    pub(super) fn step_match(&mut self, direction: Direction) -> Outcome {
        let matches = if self.search.is_some() { self.sheet_matches() } else { Vec::new() };
        if let Some(index) = self.reading.step(&matches, direction) {
            self.reading.focus_on_match(&matches, index);
            return Ok(());
        }
        self.step_search(direction)?;
        self.settle_reading();
        let matches = self.sheet_matches();
        let nearest = match direction {
            Direction::Forward => 0,
            Direction::Backward => matches.len().saturating_sub(1),
        };
        self.reading.focus_on_match(&matches, nearest);
        Ok(())
    }
}
