//! `convert`.

use super::arguments::{ConvertArguments, format_names};
use super::input::{find_branch, load};
use super::meter::metered;
use super::output::{Status, print_message, warn_of_damage, warn_of_freeplane};
use super::passwords::Passwords;
use crate::formats::export::Selection;
use crate::formats::{Container, FileKind, OutputFormat};
use crate::outline::Report;
use crate::progress::Stage;
use crate::storage::{self, At, LinkedImages, Lock, Overwrite, State, is_standard_stream};
use anyhow::{Result, bail, ensure};
use std::path::Path;

pub fn convert(arguments: &ConvertArguments) -> Result<Status> {
    let ConvertArguments { input, output, .. } = arguments;
    let may_write = arguments.force || !would_replace(output);
    ensure!(may_write, "{} exists; --force replaces it", output.display());
    let lock = Lock::acquire(output)?;
    let (mut document, file) = load(input)?;
    if file.is_same_file(output) {
        file.check_editable().at(input)?;
    }
    Passwords::read(&arguments.passwords)?.unlock(&mut document, input)?;
    let mut report = Report::default();
    match output_format(arguments, file.kind())? {
        OutputFormat::Export(export) => {
            let top = find_branch(&document, arguments.node.as_deref(), input)?;
            let selection =
                Selection { format: file.format_key(&document), ..Selection::of(&document, top) };
            metered(Stage::Exporting, &[output], |_| {
                storage::export(export, &selection, output, &mut report)
            })?;
        }
        OutputFormat::Editable(kind) => {
            check_options_suit(kind, arguments)?;
            let images =
                if arguments.embed_images { LinkedImages::Embed } else { LinkedImages::Leave };
            let converted = metered(Stage::Converting, &[], |_| {
                storage::repackage(&document, &file, kind, images, &mut report).at(input)
            })?;
            let document = converted.as_ref().unwrap_or(&document);
            let mut new_file = file.moved_to(output, kind);
            warn_of_freeplane(output);
            let state = State::of_user();
            metered(Stage::Saving, &[output], |_| {
                new_file.save(document, None, Overwrite::Always, &lock, state.as_ref())
            })?;
        }
    }
    for line in report.lines() {
        print_message(&line);
    }
    Ok(warn_of_damage(input, &file))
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
