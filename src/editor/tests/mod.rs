//! The editor driven by key strings.
//!
//! An outline is written `R[a[a1],b+]`, where `+` is a fold; in what is expected, `*` marks the
//! cursor and braces hold the other fields. Keys are typed as they stand, with `<Enter>` for a
//! named one, `<:name>` for a command from the palette, and `{dir}` for the test's folder.

mod commands;
mod corpus;
mod files;
mod properties;

use super::*;
use crate::text::rich::Body;
use std::path::PathBuf;

pub struct Bench {
    pub editor: Editor,
    pub folder: tempfile::TempDir,
    pub path: PathBuf,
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
        }
    }

    /// Starts another editor on the same file, and returns the old one.
    pub fn reopen(&mut self) -> Editor {
        let opening = Opening::File { path: self.path.clone(), node: None };
        let editor = Editor::start(opening, self.editor.setting.clone()).unwrap();
        std::mem::replace(&mut self.editor, editor)
    }

    pub fn keys(&mut self, keys: &str) -> &mut Self {
        let keys = keys.replace("{dir}", &self.folder.path().to_string_lossy());
        let mut rest = keys.as_str();
        while let Some(first) = rest.chars().next() {
            let name = rest
                .strip_prefix('<')
                .and_then(|inner| Some(inner.split_once('>')?.0))
                .unwrap_or_default();
            let mut length = name.len() + 2;
            match (name.split_at_checked(1), Key::parse(name)) {
                (Some((":", _)), _) => _ = self.keys(&format!("{name}<Enter>")),
                (Some(("=", pasted)), _) => self.editor.handle_paste(pasted),
                (_, Ok(key)) if name.len() > 1 => self.editor.handle_key(key),
                _ => {
                    length = first.len_utf8();
                    self.editor.handle_key(Key::char(first));
                }
            }
            while self.editor.is_busy() {
                self.editor.work();
            }
            rest = &rest[length..];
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
                rows.child(node, true).map(|first| format!("[{}]", self.siblings(first)));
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
        rows.siblings(first, true).map(describe).collect::<Vec<_>>().join(",")
    }

    /// All else that can be told: message, dialog, view, effects, and the bytes a save would write.
    pub fn said(&self) -> String {
        let Editor { message, modes, effects, view, .. } = &self.editor;
        let dialog = modes.last().map_or(String::new(), |mode| match mode {
            Mode::Entry(entry) => format!("{}: {}", entry.label, entry.input.text()),
            Mode::Picker(picker) => format!(
                "{}: {}",
                picker.title,
                picker.item(0, "/").map(|item| item.label).unwrap_or_default()
            ),
            Mode::Question(question) => question.text.clone(),
            Mode::Table(table) => table
                .rows(&self.editor.document)
                .iter()
                .map(|row| format!("{}={} ", row.name, row.value))
                .collect(),
            Mode::Viewer(viewer) => viewer.lines().iter().map(|line| line.text() + "\n").collect(),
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
