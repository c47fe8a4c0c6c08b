//! Writing the document, or a branch of it, in a format that cannot be edited.

use crate::editor::dialogs::{Choice, Picker, Question};
use crate::editor::{Editor, Outcome};
use crate::formats::export::{Export, Selection};
use crate::outline::{NodeId, Report};
use crate::progress::Stage;
use crate::storage::{self, OutputFormat};
use std::path::PathBuf;

impl Editor {
    pub(in crate::editor) fn export(&mut self, top: NodeId) -> Outcome {
        let choices = [
            (Choice::new("markdown", "headings and lists"), Export::Markdown),
            (Choice::new("html", "one page, with branches that fold"), Export::Html),
            (Choice::new("svg", "a picture of the mind map"), Export::Svg),
            (Choice::new("opml", "for other outliners"), Export::Opml),
            (Choice::new("text", "indented, with notes"), Export::Text),
            (Choice::new("json", "as from cat --json"), Export::Json),
        ];
        self.open_dialog(Picker::new("Export as", choices, move |editor, export| {
            let name =
                format!("{}.{}", editor.file.title(), OutputFormat::Export(export).extension());
            let write = move |editor: &mut Self, path| editor.export_to(export, top, path);
            editor.ask_for_path("Export to", name, write)
        }))
    }

    pub(super) fn export_to(&mut self, export: Export, top: NodeId, path: PathBuf) -> Outcome {
        let write = move |editor: &mut Self| {
            let mut report = Report::default();
            let stage = editor.setting.progress.begin(Stage::Exporting);
            storage::export(export, &Selection::of(&editor.document, top), &path, &mut report)?;
            drop(stage);
            editor.tell(format!("exported to {}", path.display()));
            for line in report.lines() {
                editor.tell(line);
            }
            Ok(())
        };
        let document = &self.document;
        if document.is_secret(top) || document.branch(top).any(|node| document.is_unlocked(node)) {
            let text = "Unlocked branches will be written in clear. Export?";
            self.open_dialog(Question::confirm(text, write))
        } else {
            write(self)
        }
    }
}
