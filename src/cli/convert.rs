//! `convert`.

use super::arguments::{ConvertArguments, format_names};
use super::input::{find_branch, load};
use super::meter::metered;
use super::output::{Status, print_message, warn_of_damage, warn_of_freeplane};
use super::passwords::Passwords;
use crate::formats::export::{Export, ExportOption, Selection};
use crate::formats::{Container, FileKind, OutputFormat};
use crate::outline::{Document, NodeId, NodeSet, Query, Report, Scan};
use crate::progress::Stage;
use crate::storage::{
    self, LinkedImages, Lock, OpenFile, Overwrite, PreparedCopy, PreparedExport, State,
    is_standard_stream,
};
use anyhow::{Result, bail, ensure};
use std::path::Path;

pub fn convert(arguments: &ConvertArguments) -> Result<Status> {
    let ConvertArguments { input, output, .. } = arguments;
    let may_write = arguments.force || !would_replace(output);
    ensure!(may_write, "{} exists; --force replaces it", output.display());
    let lock = Lock::acquire(output)?;
    let (mut document, file) = load(input)?;
    Passwords::read(&arguments.passwords)?.unlock(&mut document, input)?;
    let format = output_format(arguments, file.kind())?;
    check_export_options(format, arguments)?;
    let mut converter = Converter {
        arguments,
        document: &document,
        file: &file,
        report: file.import_report.clone(),
    };
    match format {
        OutputFormat::Export(export) => converter.export(export)?,
        OutputFormat::Editable(kind) => converter.save(kind, &lock)?,
    }
    for line in converter.report.lines() {
        print_message(&line);
    }
    Ok(warn_of_damage(input, &file))
}

struct Converter<'a> {
    arguments: &'a ConvertArguments,
    document: &'a Document,
    file: &'a OpenFile,
    report: Report,
}

impl Converter<'_> {
    fn export(&mut self, export: Export) -> Result<()> {
        let ConvertArguments { input, output, node, query, headings, .. } = self.arguments;
        let top = find_branch(self.document, node.as_deref(), input)?;
        let matches = query.as_deref().map(|query| self.matches(top, query)).transpose()?;
        let mut selection =
            Selection { matches: matches.as_ref(), ..Selection::of(self.document, top) };
        if let Some(headings) = *headings {
            selection.headings = headings.into();
        }
        let prepared = metered(Stage::Exporting, &[], |_| {
            PreparedExport::new(export, selection, self.file, output, &mut self.report)
        })?;
        self.check_losses()?;
        Ok(prepared.write(self.overwrite_beside())?)
    }

    fn matches(&self, top: NodeId, query: &str) -> Result<NodeSet> {
        let query = Query::parse(query)?;
        let scan = Scan::new(self.document, top, query.clone());
        let nodes =
            metered(Stage::Searching, &[], |progress| scan.finish(self.document, progress))?;
        if nodes.is_empty() {
            query.check_meaning()?;
        }
        Ok(nodes.into_iter().collect())
    }

    fn save(&mut self, kind: FileKind, lock: &Lock) -> Result<()> {
        let ConvertArguments { output, embed_images, .. } = self.arguments;
        check_options_suit(kind, self.arguments)?;
        let images = if *embed_images { LinkedImages::Embed } else { LinkedImages::Leave };
        let prepared = metered(Stage::Converting, &[], |_| {
            PreparedCopy::new(kind, self.document, self.file, output, images, &mut self.report)
        })?;
        self.check_losses()?;
        warn_of_freeplane(output);
        let state = State::of_user();
        metered(Stage::Saving, &[output], |_| {
            prepared.write(self.overwrite_beside(), lock, state.as_ref())
        })?;
        Ok(())
    }

    fn overwrite_beside(&self) -> Overwrite {
        if self.arguments.force { Overwrite::Always } else { Overwrite::IfUnchanged }
    }

    fn check_losses(&self) -> Result<()> {
        let mut losses = self.report.losses();
        losses.extend(storage::damage_as_loss(self.file));
        if self.arguments.strict && !losses.is_empty() {
            let input = self.arguments.input.display();
            bail!(
                "{input}: nothing was written, since --strict allows no loss:\n  {}",
                losses.join("\n  ")
            );
        }
        Ok(())
    }
}

/// Writing to a pipe or a device replaces nothing.
fn would_replace(output: &Path) -> bool {
    let is_dangling_link = output.is_symlink() && !output.exists();
    !is_standard_stream(output) && (output.is_file() || output.is_dir() || is_dangling_link)
}

fn output_format(arguments: &ConvertArguments, input_kind: FileKind) -> Result<OutputFormat> {
    let ConvertArguments { input, output, to, .. } = arguments;
    if let Some(format) = to.or(OutputFormat::of_path(output)) {
        return Ok(format);
    }
    match output.extension() {
        Some(extension) if Some(extension) != input.extension() && extension != "xml" => bail!(
            "{}: the extension names no format; give --to {}",
            output.display(),
            format_names()
        ),
        // The name asks for no change of format.
        _ => Ok(OutputFormat::Editable(input_kind)),
    }
}

fn check_options_suit(kind: FileKind, arguments: &ConvertArguments) -> Result<()> {
    if arguments.node.is_some() {
        bail!("--node works only with exports; an editable format takes the whole document");
    }
    if kind.container() == Container::FolderOfParts && is_standard_stream(&arguments.output) {
        bail!("a folder cannot go to standard output");
    }
    if arguments.embed_images && !kind.has_entries() {
        bail!("only a package can hold images; convert to a .freeplanez file instead");
    }
    Ok(())
}

fn check_export_options(format: OutputFormat, arguments: &ConvertArguments) -> Result<()> {
    let takes = |option| matches!(format, OutputFormat::Export(export) if export.takes(option));
    ensure!(
        arguments.query.is_none() || takes(ExportOption::Matches),
        "--query works only with CSV"
    );
    ensure!(
        arguments.headings.is_none() || takes(ExportOption::Headings),
        "--headings works only with Markdown"
    );
    Ok(())
}
