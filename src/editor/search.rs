//! Searching and filtering as the user types. Both scan in slices, between keys.

use super::view::Filter;
use super::{Editor, Outcome};
use crate::outline::{Direction, NodeId, NodeSet, Pattern, Query, Scan};
use crate::progress::Stage;
use crate::text;
use anyhow::{Context, bail};
use std::collections::HashSet;

pub struct Search {
    text: String,
    scan: Scan,
    scope: SearchScope,
    /// While the first hit from there on is still to be shown: the ordinal to start at.
    seeking_from: Option<usize>,
    /// What was unfolded to show that hit, until the search is accepted.
    revealed: Vec<NodeId>,
}

/// What was scanned.
#[derive(Clone, Copy, PartialEq)]
struct SearchScope {
    edits: u64,
    top: NodeId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LiveKind {
    Search,
    RegexSearch,
    Filter,
}

/// A search or filter that is being typed, and the view that it started from.
pub struct Live {
    pub kind: LiveKind,
    cursor: Option<NodeId>,
    anchor: Option<NodeId>,
    /// The text that was in force.
    pub earlier_text: String,
}

impl Live {
    pub fn begin(editor: &mut Editor, kind: LiveKind) -> Self {
        let mut earlier_text = String::new();
        if kind != LiveKind::Filter {
            editor.search = None;
        } else if let Some(filter) = &editor.view.filter {
            earlier_text.clone_from(&filter.text);
        }
        Self { kind, cursor: editor.view.cursor, anchor: editor.view.anchor, earlier_text }
    }

    pub fn label(&self) -> &'static str {
        match self.kind {
            LiveKind::Search => "Search",
            LiveKind::RegexSearch => "Regex",
            LiveKind::Filter => "Filter",
        }
    }

    pub fn toggle_regex(&mut self) {
        self.kind = match self.kind {
            LiveKind::Search => LiveKind::RegexSearch,
            LiveKind::RegexSearch => LiveKind::Search,
            LiveKind::Filter => LiveKind::Filter,
        };
    }

    /// Shows what the text finds.
    pub fn show(&self, editor: &mut Editor, text: &str) {
        self.restore_view(editor);
        // Half-typed queries are often wrong; Enter says why.
        let _ = self.start(editor, text);
    }

    pub fn cancel(&self, editor: &mut Editor) -> Outcome {
        self.restore_view(editor);
        self.start(editor, &self.earlier_text)?;
        editor.finish_filter()?;
        self.restore_view(editor);
        Ok(())
    }

    pub fn accept(self, editor: &mut Editor, text: &str) -> Outcome {
        match self.kind {
            LiveKind::Filter if editor.view.filter.is_some() => self.accept_filter(editor),
            LiveKind::Search | LiveKind::RegexSearch if editor.search.is_some() => {
                self.accept_search(editor)
            }
            // The text is empty or wrong, and this says which.
            _ => self.start(editor, text),
        }
    }

    fn start(&self, editor: &mut Editor, text: &str) -> Outcome {
        if self.kind == LiveKind::Filter {
            return editor.start_filter(text);
        }
        editor.search = None;
        if !text.is_empty() {
            let pattern = if self.kind == LiveKind::RegexSearch {
                Pattern::from_regex(text)?
            } else {
                Pattern::from_text(text)?
            };
            editor.search = Some(Search {
                text: text.into(),
                scan: Scan::new(
                    &editor.document,
                    editor.view.top,
                    pattern.ignoring_accents().into(),
                ),
                scope: editor.scope(),
                seeking_from: Some(editor.cursor_ordinal()),
                revealed: Vec::new(),
            });
        }
        Ok(())
    }

    fn restore_view(&self, editor: &mut Editor) {
        if let Some(search) = &mut editor.search {
            for node in search.revealed.drain(..) {
                editor.document.show_as(node, true);
            }
        }
        editor.view.cursor = self.cursor;
        editor.view.anchor = self.anchor;
    }

    fn accept_search(self, editor: &mut Editor) -> Outcome {
        let is_seeking = |search: &Search| search.seeking_from.is_some();
        editor.scan_while(|editor| editor.search.as_ref().is_some_and(is_seeking))?;
        if let Some(search) = editor.search.take_if(|search| search.scan.hits.is_empty()) {
            bail!("no match for {}", search.text);
        }
        if let Some(search) = &mut editor.search {
            search.revealed.clear();
        }
        editor.leave_trail(self.cursor);
        Ok(())
    }

    fn accept_filter(self, editor: &mut Editor) -> Outcome {
        editor.finish_filter()?;
        let count = editor.view.filter.as_ref().map_or(0, |filter| filter.scan.hits.len());
        if let Some(filter) = editor.view.filter.take_if(|_| count == 0) {
            self.restore_view(editor);
            filter.scan.query().check_meaning()?;
            bail!(
                "no node matches; try words, #tag, owner=me, cost>50, due<fri, has:note, is:todo, \
                 modified:7d, -word, a OR b"
            );
        }
        editor.leave_trail(self.cursor);
        let found = text::count(count, "node");
        editor.say(format!("{found} found; {} shows all again", editor.how("clear")))
    }
}

impl Editor {
    fn scans(&self) -> impl Iterator<Item = &Scan> {
        let search = self.search.iter().map(|search| &search.scan);
        search.chain(self.view.filter.iter().map(|filter| &filter.scan))
    }

    /// The patterns to highlight.
    pub fn highlights(&self) -> impl Iterator<Item = &Pattern> {
        self.scans().flat_map(|scan| scan.query().patterns())
    }

    /// As "match 3/17", or with the percentage while the scan goes on.
    pub fn search_status(&self) -> Option<String> {
        let scan = &self.current_search()?.scan;
        if !scan.is_done() {
            let percent = scan.reached * 100 / (self.document.node_count() + 1);
            return Some(format!("searching {percent}%"));
        }
        Some(match scan.hits.binary_search_by_key(&self.cursor_ordinal(), |hit| hit.ordinal) {
            Ok(index) => format!("match {}/{}", index + 1, scan.hits.len()),
            Err(_) if scan.hits.is_empty() => "no match".into(),
            Err(_) => format!("match -/{}", scan.hits.len()),
        })
    }

    /// The search, unless an edit or a zoom has outdated its hits.
    fn current_search(&self) -> Option<&Search> {
        self.search.as_ref().filter(|search| search.scope == self.scope())
    }

    fn scope(&self) -> SearchScope {
        SearchScope { edits: self.edit_count(), top: self.view.top }
    }

    fn cursor_ordinal(&self) -> usize {
        self.view.cursor.map_or(0, |cursor| self.document.ordinal(cursor))
    }

    fn is_filtering(&self) -> bool {
        self.view.filter.as_ref().is_some_and(|filter| !filter.scan.is_done())
    }

    pub(super) fn is_scanning(&self) -> bool {
        self.is_filtering() || self.current_search().is_some_and(|search| !search.scan.is_done())
    }

    /// Scans one slice.
    pub(super) fn scan(&mut self) {
        if self.is_filtering() { self.scan_for_filter() } else { self.scan_for_search() }
    }

    fn scan_for_filter(&mut self) {
        let Some(filter) = &mut self.view.filter else { return };
        let known = filter.scan.hits.len();
        filter.scan.step(&self.document);
        for index in known..filter.scan.hits.len() {
            let node = filter.scan.hits[index].node;
            filter.hits.insert(node);
            filter.admit(&self.document, node);
            if index == 0 {
                self.view.cursor = Some(node);
            }
        }
    }

    fn scan_for_search(&mut self) {
        let Some(search) = &mut self.search else { return };
        search.scan.step(&self.document);
        let Some(from) = search.seeking_from else { return };
        let hits = &search.scan.hits;
        let mut shown = hits.get(hits.partition_point(|hit| hit.ordinal < from));
        if search.scan.is_done() {
            shown = shown.or(hits.first());
        }
        if let Some(node) = shown.map(|hit| hit.node) {
            search.seeking_from = None;
            search.revealed = self.document.reveal(node);
            self.view.cursor = Some(node);
        }
    }

    /// Scans at once, for as long as there is more to scan and `is_needed` holds.
    fn scan_while(&mut self, is_needed: impl Fn(&Self) -> bool) -> Outcome {
        let progress = self.setting.progress.clone();
        let _stage = progress.begin(Stage::Searching);
        while self.is_scanning() && is_needed(self) {
            let reached = self.scans().map(|scan| scan.reached).min().unwrap_or(0);
            if let Err(cancelled) = progress.advance(reached, self.document.node_count()) {
                self.search = None;
                self.view.filter = None;
                return Err(cancelled.into());
            }
            self.scan();
        }
        Ok(())
    }

    pub(super) fn step_search(&mut self, direction: Direction) -> Outcome {
        let scope = self.scope();
        let Some(search) = &mut self.search else {
            bail!("nothing has been searched for; {} searches", self.how("search"));
        };
        if search.scope != scope {
            search.scan = Scan::new(&self.document, self.view.top, search.scan.query().clone());
            search.scope = scope;
        }
        self.scan_while(|_| true)?;
        let Some(search) = &self.search else { return Ok(()) };
        let hits = &search.scan.hits;
        let here = self.document.ordinal(self.cursor()?);
        let hit = match direction {
            Direction::Forward => hits.iter().find(|hit| hit.ordinal > here).or(hits.first()),
            Direction::Backward => hits.iter().rfind(|hit| hit.ordinal < here).or(hits.last()),
        };
        let hit = hit.with_context(|| format!("no match for {}", search.text))?;
        self.jump_to(hit.node)
    }

    pub(super) fn start_filter(&mut self, text: &str) -> Outcome {
        self.view.filter = None;
        if !text.trim().is_empty() {
            let query = Query::parse(text)?.ignoring_accents();
            self.view.filter = Some(Filter {
                text: text.into(),
                scan: Scan::new(&self.document, self.view.top, query),
                hits: NodeSet::default(),
                shown: NodeSet::default(),
                closed: HashSet::new(),
            });
            self.view.cursor = None;
        }
        Ok(())
    }

    pub(super) fn finish_filter(&mut self) -> Outcome {
        self.scan_while(Self::is_filtering)
    }
}
