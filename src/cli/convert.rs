//! `convert`.

use super::arguments::{Convert, format_names};
use super::{Keyring, Outcome, find, load, metered, note_damage, tell};
use crate::formats::export::Selection;
use crate::outline::{NodeId, Report};
use crate::storage::{self, At, Flavour, Lock, Overwrite, State, Target, is_standard_stream};
use anyhow::{Context, ensure};

pub fn convert(convert @ Convert { input, output, .. }: &Convert) -> Outcome {
    let is_file = !is_standard_stream(output)
        && (output.is_file() || output.is_dir() || output.is_symlink() && !output.exists());
    ensure!(convert.force || !is_file, "{} exists; --force replaces it", output.display());
    let lock = Lock::acquire(output)?;
    let (mut document, file) = load(input)?;
    if file.is_same_file(output) {
        file.check_editable().at(input)?;
    }
    Keyring::read(&convert.passwords)?.unlock(&mut document, input)?;
    let says_nothing = output
        .extension()
        .is_none_or(|extension| Some(extension) == input.extension() || extension == "xml");
    let own = Some(Target::Editable(file.flavour())).filter(|_| says_nothing);
    let target = convert.to.or(Target::of_path(output)).or(own);
    let mut report = Report::default();
    match target.with_context(|| {
        format!("{}: the extension names no format; give --to {}", output.display(), format_names())
    })? {
        Target::Export(kind) => {
            let top = convert
                .node
                .as_ref()
                .map_or(Ok(NodeId::DOCUMENT), |node| find(&document, node, input))?;
            let selection =
                Selection { format: file.format_key(&document), ..Selection::of(&document, top) };
            metered("exporting", &[output], |_| {
                storage::export(kind, &selection, output, &mut report)
            })?;
        }
        Target::Editable(flavour) => {
            ensure!(
                convert.node.is_none(),
                "--node is for exports; an editable format takes the whole document"
            );
            ensure!(
                flavour != Flavour::Folder || !is_standard_stream(output),
                "a folder cannot go to standard output"
            );
            ensure!(
                flavour.has_entries() || !convert.embed_images,
                "only a package can hold images; write .freeplanez"
            );
            let converted = metered("converting", &[], |_| {
                storage::repackage(&document, &file, flavour, convert.embed_images, &mut report)
            })
            .at(input)?;
            let document = converted.as_ref().unwrap_or(&document);
            let (mut file, state) = (file.moved_to(output, flavour), State::of_user());
            metered("saving", &[output], |_| {
                file.save(document, None, Overwrite::Always, &lock, state.as_ref())
            })?;
        }
    }
    report.lines().iter().for_each(|line| tell(line));
    Ok(note_damage(input, &file))
}
