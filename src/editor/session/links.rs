//! Opening what a link names: a node, another map, a file or a page. Nothing is ever run.

use super::WayBack;
use super::folder::is_editable;
use crate::editor::dialogs::Question;
use crate::editor::{Editor, Effect, Outcome};
use crate::outline::uri;
use crate::platform;
use crate::storage::attachments;
use anyhow::{Context, bail, ensure};
use std::ffi::OsString;
use std::path::Path;

const WEB_SCHEMES: [&str; 5] = ["http", "https", "mailto", "ftp", "tel"];
const RUNNING_SCHEMES: [&str; 6] =
    ["execute", "menuitem", "javascript", "vbscript", "data", "groovy"];
/// The extensions of files that an opener may run rather than show.
const PROGRAMS: &str = "app appimage application appref-ms bat bash chm cmd com command cpl \
                        desktop exe groovy hta inf jar js jse jnlp lnk msc msi msp pif pl ps1 \
                        py pyw rb reg run scf scr sh terminal url vb vbe vbs workflow ws wsf wsh";

impl Editor {
    pub(in crate::editor) fn open_link(&mut self, link: &str) -> Outcome {
        if let Some(id) = link.strip_prefix('#') {
            return self.jump_to_fragment(id);
        }
        if let Some(path) = map_path(link) {
            return self.open_map_link(path);
        }
        let target = OsString::from(link);
        match attachments::scheme(link).as_deref() {
            None | Some("file") => self.open_file_link(link),
            Some(scheme) if RUNNING_SCHEMES.contains(&scheme) => {
                bail!("foldmap never runs what a map names: {link}")
            }
            Some(scheme) if WEB_SCHEMES.contains(&scheme) || self.setting.is_remote => {
                self.hand_to_opener(target)
            }
            Some(_) => {
                let text = format!("Hand {link} to the program for such links?");
                self.open_dialog(Question::confirm(text, |editor| editor.hand_to_opener(target)))
            }
        }
    }

    /// The part after `#` of a link that leads into this document.
    pub(in crate::editor) fn own_fragment<'a>(&self, link: &'a str) -> Option<&'a str> {
        let link = link.trim();
        let (file, fragment) = map_path(link).unwrap_or(link).split_once('#')?;
        let is_this_file = || {
            let path = attachments::path_on_this_machine(file);
            path.is_some_and(|path| self.file.is_same_file(&self.file.folder().join(path)))
        };
        (file.is_empty() || is_this_file()).then_some(fragment)
    }

    fn jump_to_fragment(&mut self, fragment: &str) -> Outcome {
        self.jump_to(self.document.link_target(self.cursor()?, fragment)?)
    }

    /// Such a link has the map's full path on the machine where it was copied. If there is no
    /// such file here, one of its name beside this map is taken to be it.
    fn open_map_link(&mut self, link: &str) -> Outcome {
        let (file, fragment) = link.split_at(link.find('#').unwrap_or(link.len()));
        let exists = |file| {
            attachments::local_path(file).is_some_and(|path| self.file.folder().join(path).exists())
        };
        let name = file.rsplit('/').next().unwrap_or(file);
        let file = if !exists(file) && exists(name) { name } else { file };
        self.open_file_link(&format!("{file}{fragment}"))
    }

    fn open_file_link(&mut self, link: &str) -> Outcome {
        // Older maps have paths that are not URIs.
        let link = &*uri::link(link);
        let (file, id) = match link.split_once('#') {
            Some((file, id)) => (file, Some(id)),
            None => (link, None),
        };
        let path = self.file.folder().join(attachments::local_path(file).context("not a path")?);
        if let Some((name, bytes)) = attachments::entry_for(&self.document, file) {
            return self.open_embedded(&name, bytes.clone());
        }
        if !is_editable(&path) {
            return self.open_other_file(&path);
        }
        ensure!(path.exists(), "{}: no such file", path.display());
        match id {
            Some(id) if self.file.is_same_file(&path) => self.jump_to_fragment(id),
            id => self.open_path(path, id.map(|id| format!("#{id}")), WayBack::Remember),
        }
    }

    fn open_embedded(&mut self, name: &str, bytes: std::sync::Arc<[u8]>) -> Outcome {
        refuse_program(Path::new(name))?;
        ensure!(
            !self.setting.is_remote,
            "{name} is inside the package; :extract file writes it out"
        );
        let state = self.setting.state.as_ref();
        let folder =
            state.context("there is no state folder to unpack into")?.scratch_folder("opened")?;
        self.open_other_file(&attachments::extract(name, &bytes, &folder)?)
    }

    fn open_other_file(&mut self, path: &Path) -> Outcome {
        // An absolute path cannot be taken for an option.
        let path = std::path::absolute(path)?;
        if !self.setting.is_remote {
            refuse_program(
                &dunce::canonicalize(&path).with_context(|| path.display().to_string())?,
            )?;
        }
        self.hand_to_opener(path.into())
    }

    /// Over SSH the opener would be on the wrong machine, so the target is copied instead.
    fn hand_to_opener(&mut self, target: OsString) -> Outcome {
        let shown = target.to_string_lossy().into_owned();
        if self.setting.is_remote {
            self.tell(format!("copied {shown}"));
            self.request(Effect::Copy(shown))
        } else {
            self.tell(format!("opening {shown}"));
            self.request(Effect::Open(target))
        }
    }
}

/// The local path in a link that Freeplane's "copy node URI" made: `freeplane:/%20/maps/a.mm#ID_9`.
fn map_path(link: &str) -> Option<&str> {
    let rest = link.strip_prefix("freeplane:")?;
    let path = ["/%20", "/ ", "// "].iter().find_map(|start| rest.strip_prefix(start))?;
    is_local(path).then_some(path)
}

fn is_local(link: &str) -> bool {
    matches!(attachments::scheme(link).as_deref(), None | Some("file"))
}

fn refuse_program(path: &Path) -> Outcome {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let is_program = PROGRAMS.split(' ').any(|known| known == extension)
        || (extension.is_empty() && platform::is_executable(path));
    ensure!(!is_program, "foldmap never runs what a map names: {}", path.display());
    Ok(())
}
