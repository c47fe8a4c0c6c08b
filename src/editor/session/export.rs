//! Writing the document, or a branch of it, in a format that cannot be edited.

use super::save::KEEPS_ORIGINAL;
use crate::editor::dialogs::{Choice, Picker, Question};
use crate::editor::{Editor, Outcome};
use crate::formats::export::{Export, ExportOption, Selection};
use crate::formats::exports;
use crate::outline::{NodeId, Report};
use crate::progress::Stage;
use crate::storage::{OutputFormat, Overwrite, PreparedExport};
use anyhow::ensure;
use std::path::PathBuf;

/// The choices for how many levels of Markdown are headings, after the usual one.
const MORE_HEADINGS: [usize; 2] = [2, 3];

/// What to export, and how.
#[derive(Clone, Copy)]
struct ExportRequest {
    export: Export,
    top: NodeId,
    headings: usize,
}

impl Editor {
    pub(in crate::editor) fn export(&mut self, top: NodeId) -> Outcome {
        let request = |export, headings| ExportRequest { export, top, headings };
        let mut choices = Vec::new();
        for export in exports() {
            let is_filtered = export.takes(ExportOption::Matches) && self.view.filter.is_some();
            let about =
                if is_filtered { "a row for each match of the filter" } else { export.about };
            choices.push((Choice::new(export.key, about), request(export, 1)));
        }
        for export in exports().filter(|export| export.takes(ExportOption::Headings)) {
            for levels in MORE_HEADINGS {
                let label = format!("{}, {levels} levels", export.key);
                let about = format!("the first {levels} levels are headings");
                choices.push((Choice::new(label, about), request(export, levels)));
            }
        }
        self.open_dialog(Picker::new(
            "Export as",
            choices,
            move |editor, request: ExportRequest| {
                let extension = OutputFormat::Export(request.export).extension();
                let name = format!("{}.{extension}", editor.file.title());
                let write = move |editor: &mut Self, path| editor.confirm_export(request, path);
                editor.ask_for_path("Export to", name, write)
            },
        ))
    }

    pub(super) fn export_whole_to(&mut self, export: Export, path: PathBuf) -> Outcome {
        self.confirm_export(ExportRequest { export, top: NodeId::DOCUMENT, headings: 1 }, path)
    }

    fn confirm_export(&mut self, request: ExportRequest, path: PathBuf) -> Outcome {
        ensure!(!self.file.is_same_file(&path), KEEPS_ORIGINAL);
        let document = &self.document;
        let top = request.top;
        let has_secrets =
            document.is_secret(top) || document.branch(top).any(|node| document.is_unlocked(node));
        let write = move |editor: &mut Self| editor.write_export(request, path);
        if has_secrets {
            let text = "Unlocked branches will be written in clear. Export?";
            self.open_dialog(Question::confirm(text, write))
        } else {
            write(self)
        }
    }

    fn write_export(&mut self, request: ExportRequest, path: PathBuf) -> Outcome {
        let ExportRequest { export, top, headings } = request;
        let stage = self.setting.progress.begin(Stage::Exporting);
        let mut matches = None;
        if let Some(filter) = &self.view.filter
            && export.takes(ExportOption::Matches)
        {
            // The filter's own hits may be unfinished, or older than the last edit.
            let query = filter.scan.query();
            let nodes = self.document.branch(top).filter(|&node| node != NodeId::DOCUMENT);
            matches = Some(nodes.filter(|&node| query.matches(&self.document, node)).collect());
        }
        let selection =
            Selection { headings, matches: matches.as_ref(), ..Selection::of(&self.document, top) };
        let mut report = Report::default();
        let prepared = PreparedExport::new(export, selection, &self.file, &path, &mut report)?;
        prepared.write(Overwrite::IfUnchanged)?;
        drop(stage);
        self.tell(format!("exported to {}", path.display()));
        for line in report.lines() {
            self.tell(line);
        }
        Ok(())
    }
}
