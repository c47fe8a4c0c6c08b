//! Searching and filtering as the user types. Both scan in slices, between keys.

use super::modes::{Entry, Live};
use super::view::Filter;
use super::{Editor, Outcome};
use crate::outline::{NodeId, NodeSet, Pattern, Query, Scan};
use crate::text;
use anyhow::{Context, bail};
use std::collections::HashSet;

pub struct Search {
    text: String,
    scan: Scan,
    /// The version of the document and the branch that were scanned.
    scope: (u64, NodeId),
    /// While the first hit from there on is still to be shown: the ordinal to start at.
    seeking_from: Option<usize>,
}

/// What typing a search has changed, so that the next letter or Esc can take it back.
pub struct Origin {
    cursor: Option<NodeId>,
    anchor: Option<NodeId>,
    revealed: Vec<NodeId>,
}

impl Editor {
    /// The patterns to highlight.
    pub fn highlights(&self) -> impl Iterator<Item = &Pattern> {
        let scans = self
            .search
            .iter()
            .map(|search| &search.scan)
            .chain(self.view.filter.iter().map(|filter| &filter.scan));
        scans.flat_map(|scan| scan.query().patterns())
    }

    /// As "3/17", or with the percentage while the scan goes on.
    pub fn search_status(&self) -> Option<String> {
        let Search { scan, .. } =
            self.search.as_ref().filter(|search| search.scope == self.scope())?;
        let ordinal = self.view.cursor.map_or(0, |cursor| self.document.ordinal(cursor));
        let place = scan.hits.binary_search_by_key(&ordinal, |&(_, ordinal)| ordinal);
        Some(match (place, scan.is_done()) {
            (_, false) => {
                format!("searching {}%", scan.reached * 100 / (self.document.node_count() + 1))
            }
            (Ok(index), true) => format!("match {}/{}", index + 1, scan.hits.len()),
            (Err(_), true) if scan.hits.is_empty() => "no match".into(),
            (Err(_), true) => format!("match -/{}", scan.hits.len()),
        })
    }

    fn scope(&self) -> (u64, NodeId) {
        (self.document.version().0, self.view.top)
    }

    fn origin(&self) -> Origin {
        Origin { cursor: self.view.cursor, anchor: self.view.anchor, revealed: Vec::new() }
    }

    pub(super) fn return_to(&mut self, origin: &mut Origin) {
        origin.revealed.drain(..).for_each(|node| self.document.show_as(node, true));
        (self.view.cursor, self.view.anchor) = (origin.cursor, origin.anchor);
    }

    pub(super) fn is_scanning(&self) -> bool {
        let is_searching = self
            .search
            .as_ref()
            .is_some_and(|search| !search.scan.is_done() && search.scope == self.scope());
        is_searching || self.view.filter.as_ref().is_some_and(|filter| !filter.scan.is_done())
    }

    pub(super) fn scan(&mut self) {
        if let Some(filter) = self.view.filter.as_mut().filter(|filter| !filter.scan.is_done()) {
            let known = filter.scan.hits.len();
            filter.scan.step(&self.document);
            for index in known..filter.scan.hits.len() {
                let (node, _) = filter.scan.hits[index];
                filter.hits.insert(node);
                filter.admit(&self.document, node);
                self.view.cursor = if index == 0 { Some(node) } else { self.view.cursor };
            }
        } else if let Some(search) = &mut self.search {
            search.scan.step(&self.document);
            let (hits, Some(from)) = (&search.scan.hits, search.seeking_from) else { return };
            let ahead = hits.get(hits.partition_point(|&(_, ordinal)| ordinal < from));
            if let Some(&(node, _)) = ahead.or(hits.first().filter(|_| search.scan.is_done())) {
                (search.seeking_from, self.view.cursor) = (None, Some(node));
                let revealed = self.document.reveal(node);
                self.modes
                    .last_mut()
                    .and_then(|mode| mode.origin())
                    .into_iter()
                    .for_each(|origin| origin.revealed.clone_from(&revealed));
            }
        }
    }

    /// Scans at once, for as long as there is more to scan and `is_needed` holds.
    fn scan_while(&mut self, is_needed: impl Fn(&Self) -> bool) -> Outcome {
        let progress = self.setting.progress.clone();
        let _stage = progress.begin("searching");
        while self.is_scanning() && is_needed(self) {
            let scans = self
                .view
                .filter
                .iter()
                .map(|filter| &filter.scan)
                .chain(self.search.iter().map(|search| &search.scan));
            let advanced = progress.advance(
                scans.map(|scan| scan.reached).min().unwrap_or(0),
                self.document.node_count(),
            );
            advanced.inspect_err(|_| (self.search, self.view.filter) = (None, None))?;
            self.scan();
        }
        Ok(())
    }

    pub(super) fn begin_search(&mut self, is_regex: bool) -> Outcome {
        self.search = None;
        self.open_mode(Entry::live(Live::Search { is_regex }, self.origin(), ""))
    }

    pub(super) fn update_search(&mut self, text: &str, is_regex: bool) -> Outcome {
        self.search = None;
        if !text.is_empty() {
            let scan =
                Scan::new(&self.document, self.view.top, Pattern::new(text, is_regex)?.into());
            let seeking_from =
                Some(self.view.cursor.map_or(0, |cursor| self.document.ordinal(cursor)));
            self.search =
                Some(Search { text: text.into(), scan, scope: self.scope(), seeking_from });
        }
        Ok(())
    }

    pub(super) fn accept_search(&mut self, origin: &Origin) -> Outcome {
        self.scan_while(|editor| {
            editor.search.as_ref().is_some_and(|search| search.seeking_from.is_some())
        })?;
        if let Some(search) = self.search.take_if(|search| search.scan.hits.is_empty()) {
            bail!("no match for {}", search.text);
        }
        self.leave_trail(origin.cursor);
        Ok(())
    }

    pub(super) fn step_search(&mut self, forward: bool) -> Outcome {
        let (scope, how) = (self.scope(), self.how("search"));
        let search = self
            .search
            .as_mut()
            .with_context(|| format!("nothing has been searched for; {how} searches"))?;
        if search.scope != scope {
            (search.scan, search.scope) =
                (Scan::new(&self.document, self.view.top, search.scan.query().clone()), scope);
        }
        self.scan_while(|_| true)?;
        let Some(Search { scan: Scan { hits, .. }, text, .. }) = &self.search else {
            return Ok(());
        };
        let ordinal = self.document.ordinal(self.cursor()?);
        let (hit, wrapped) = match forward {
            true => (hits.get(hits.partition_point(|hit| hit.1 <= ordinal)), hits.first()),
            false => (hits[..hits.partition_point(|hit| hit.1 < ordinal)].last(), hits.last()),
        };
        self.jump_to(hit.or(wrapped).with_context(|| format!("no match for {text}"))?.0)
    }

    pub(super) fn begin_filter(&mut self) -> Outcome {
        let present =
            self.view.filter.as_ref().map(|filter| filter.text.clone()).unwrap_or_default();
        self.open_mode(Entry::live(
            Live::Filter { before: present.clone() },
            self.origin(),
            &present,
        ))
    }

    pub(super) fn update_filter(&mut self, text: &str) -> Outcome {
        self.view.filter = None;
        if !text.trim().is_empty() {
            let scan = Scan::new(&self.document, self.view.top, Query::parse(text)?);
            let (hits, shown, closed) = (NodeSet::default(), NodeSet::default(), HashSet::new());
            self.view.filter = Some(Filter { text: text.into(), scan, hits, shown, closed });
            self.view.cursor = None;
        }
        Ok(())
    }

    pub(super) fn finish_filter(&mut self) -> Outcome {
        self.scan_while(|editor| {
            editor.view.filter.as_ref().is_some_and(|filter| !filter.scan.is_done())
        })
    }

    pub(super) fn accept_filter(&mut self, origin: &mut Origin) -> Outcome {
        self.finish_filter()?;
        let Some(filter) = &self.view.filter else { return Ok(()) };
        let count = filter.scan.hits.len();
        if count == 0 {
            self.view.filter = None;
            self.return_to(origin);
            bail!(
                "no node matches; try words, icon:idea, tag:work, owner=me, has:note, is:todo, modified:7d, -word"
            );
        }
        self.leave_trail(origin.cursor);
        self.say(format!(
            "{} found; {} shows all again",
            text::count(count, "node"),
            self.how("clear")
        ))
    }
}
