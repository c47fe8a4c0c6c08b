//! The editor driven by key strings.
//!
//! An outline is written `R[a[a1],b+]`, where `+` is a fold; in what is expected, `*` marks the
//! cursor and braces hold the other fields. Keys are typed as they stand, with `<Enter>` for a
//! named one, `<:name>` for a command from the palette, and `{dir}` for the test's folder.

mod commands;
mod corpus;
mod files;
mod habits;
mod manual;
mod palette;
mod places;
mod properties;
mod questions;

use super::*;
use crate::outline::Direction;
use crate::text::rich::Body;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub struct Bench {
    pub editor: Editor,
    pub folder: tempfile::TempDir,
    pub path: PathBuf,
    /// The time of the last key. It runs ahead of the clock, since tests do not really wait.
    pub now: Instant,
}

/// A map from the short notation. Each node's ID is its text.
pub fn map_of(outline: &str) -> String {
    let (mut xml, mut rest) = (String::from("<map version=\"freeplane 1.9.13\">\n"), outline);
    while !rest.is_empty() {
        let (name, after) = rest.split_at(rest.find(['[', ']', ',']).unwrap_or(rest.len()));
        let (text, fold) =
            name.strip_suffix('+').map_or((name, ""), |text| (text, " FOLDED=\"true\""));
        if !text.is_empty() {
            xml += &format!(
                "<node TEXT=\"{text}\"{fold} ID=\"ID_{text}\"{}>\n",
                if after.starts_with('[') { "" } else { "/" }
            );
        }
        xml += if after.starts_with(']') { "</node>\n" } else { "" };
        rest = after.get(1..).unwrap_or_default();
    }
    xml + "</map>\n"
}

impl Bench {
    /// `source` is XML, or else an outline in the short notation.
    pub fn new(source: &str) -> Self {
        Self::with(
            if source.contains('<') { source.into() } else { map_of(source) }.as_bytes(),
            "test.mm",
            Config::default(),
        )
    }

    /// With the text of a config file.
    pub fn configured(outline: &str, config: &str) -> Self {
        let config = Config::parse(config, "config.toml".as_ref()).unwrap();
        Self::with(map_of(outline).as_bytes(), "test.mm", config)
    }

    pub fn with(bytes: &[u8], name: &str, config: Config) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        if !bytes.is_empty() {
            std::fs::write(&path, bytes).unwrap();
        }
        let setting = Setting {
            config,
            state: Some(State::at(&folder.path().join("state"))),
            ..Setting::default()
        };
        Self {
            editor: Editor::start(Opening::File { path: path.clone(), node: None }, setting)
                .unwrap(),
            folder,
            path,
            now: Instant::now(),
        }
    }

    /// Starts another editor on the same file, and returns the old one.
    pub fn reopen(&mut self) -> Editor {
        let opening = Opening::File { path: self.path.clone(), node: None };
        let editor = Editor::start(opening, self.editor.setting.clone()).unwrap();
        std::mem::replace(&mut self.editor, editor)
    }

    /// Pauses, and then types keys.
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        self.now = self.now.max(Instant::now()) + Duration::from_secs(1);
        self.type_on(keys)
    }

    /// Types keys with no pause before or between them.
    pub fn type_on(&mut self, keys: &str) -> &mut Self {
        let keys = keys.replace("{dir}", &self.folder.path().to_string_lossy());
        let mut rest = keys.as_str();
        while let Some(first) = rest.chars().next() {
            let name = rest
                .strip_prefix('<')
                .and_then(|inner| Some(inner.split_once('>')?.0))
                .unwrap_or_default();
            let mut length = name.len() + 2;
            match (name.split_at_checked(1), Key::parse(name)) {
                (Some((":", _)), _) => _ = self.type_on(&format!("{name}<Enter>")),
                (Some(("=", pasted)), _) => self.input(Input::Paste(pasted.into())),
                (_, Ok(key)) if name.len() > 1 => self.input(Input::Key(key)),
                _ => {
                    length = first.len_utf8();
                    self.input(Input::Key(Key::char(first)));
                }
            }
            rest = &rest[length..];
        }
        self
    }

    pub fn input(&mut self, input: Input) {
        self.editor.handle_input(input, self.now);
        while self.editor.is_busy() {
            self.editor.work();
        }
    }

    /// Lets a few seconds go by.
    pub fn idle(&mut self) -> &mut Self {
        for _ in 0..8 {
            self.now = self.now.max(self.editor.deadline()) + Duration::from_millis(500);
            self.editor.tick(self.now);
        }
        self
    }

    /// The rows in view, in the short notation.
    pub fn outline(&self) -> String {
        self.editor.rows().first().map_or(String::new(), |first| self.siblings(first))
    }

    fn siblings(&self, first: NodeId) -> String {
        let (rows, document) = (self.editor.rows(), &self.editor.document);
        let describe = |node| {
            let content = document.content(node);
            let prose = [("note", &content.note), ("details", &content.details)];
            let mut fields: Vec<_> = prose
                .iter()
                .filter_map(|(name, body)| {
                    Some(format!("{name}:{}", body.as_ref().map(Body::plain)?))
                })
                .collect();
            fields
                .extend(content.attributes.iter().map(|row| format!("{}={}", row.name, row.value)));
            fields.extend(content.icons.iter().map(|icon| format!("({icon})")));
            fields.extend(content.tags.iter().map(|tag| format!("#{tag}")));
            fields.extend(content.link.iter().chain(&content.image).map(|link| format!("@{link}")));
            fields.extend(
                content
                    .connectors
                    .iter()
                    .map(|found| format!("to:{}{}", found.target, found.label())),
            );
            let fields =
                if fields.is_empty() { String::new() } else { format!("{{{}}}", fields.join(" ")) };
            let children =
                rows.first_child(node).map(|first| format!("[{}]", self.siblings(first)));
            let (cursor, fold) = (
                self.editor.view.cursor == Some(node),
                rows.is_folded(node) || document.is_locked(node),
            );
            [
                if cursor { "*" } else { "" },
                &content.text.plain(),
                &fields,
                if fold { "+" } else { "" },
                &children.unwrap_or_default(),
            ]
            .concat()
        };
        rows.siblings_towards(first, Direction::Forward).map(describe).collect::<Vec<_>>().join(",")
    }

    /// All else that can be told: message, dialog, view, effects, and the bytes a save would write.
    pub fn said(&self) -> String {
        let Editor { message, dialogs, effects, view, .. } = &self.editor;
        let dialog = dialogs.last().map_or(String::new(), |dialog| match dialog {
            Dialog::Entry(entry) => format!("{}: {}", entry.label, entry.input.text()),
            Dialog::Picker(picker) => format!(
                "{}: {}",
                picker.title,
                picker.choice(0, "/").map(|item| item.label).unwrap_or_default()
            ),
            Dialog::Question(question) => question.text.clone(),
            Dialog::Table(table) => table
                .rows(&self.editor.document)
                .iter()
                .map(|row| format!("{}={} ", row.name, row.value))
                .collect(),
            Dialog::Viewer(viewer) => {
                viewer.lines().iter().map(|line| line.text() + "\n").collect()
            }
        });
        let message = message.as_ref().map_or("", |message| &message.text);
        let (standing, status) =
            (self.editor.standing(), self.editor.search_status().unwrap_or_default());
        let view =
            format!("map:{} pane:{} scroll:{}", view.is_map, view.shows_pane, view.pane_scroll);
        format!(
            "{message}\n{dialog}\n<{standing}> {status} {view} {effects:?}\n{}",
            String::from_utf8_lossy(&self.bytes())
        )
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.editor.document.snapshot(None).unwrap().to_bytes()
    }

    pub fn on_disk(&self) -> String {
        std::fs::read_to_string(&self.path).unwrap()
    }

    #[track_caller]
    pub fn expect(&mut self, outline: &str, said: &str) -> &mut Self {
        assert_eq!(self.outline(), outline, "{}", self.said());
        assert!(self.said().contains(said), "{said:?} is not in:\n{}", self.said());
        self
    }
}
