//! Other programs: the user's editor, the system's opener, and the clipboard. None is run by a shell.

use super::terminal;
use crate::editor::{Editor, Outcome};
use crate::platform;
use crate::storage::recovery::{EditingFolder, Secrecy};
use crate::text;
use anyhow::{Context, bail};
use base64::Engine;
use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

const WATCH_INTERVAL: Duration = Duration::from_millis(10);
const DRAFT_INTERVAL: Duration = Duration::from_millis(500);
/// How long the user's editor, which gets a hang-up too, is given to end.
const ENDING_TIME: Duration = Duration::from_millis(100);

/// Starts a program that is not waited for and has no part in the screen.
fn launch(command: &mut Command, input: Vec<u8>) -> io::Result<()> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    let reap = move || {
        let _ = child.stdin.take().map(|mut pipe| pipe.write_all(&input));
        child.wait()
    };
    std::thread::Builder::new().spawn(reap).map(drop)
}

/// Sets the clipboard of the terminal, wherever that is, through OSC 52.
pub fn copy(text: &str) -> io::Result<()> {
    let sequence =
        format!("\x1b]52;c;{}\x07", base64::engine::general_purpose::STANDARD.encode(text));
    if std::env::var_os("TMUX").is_some() {
        // As it comes, tmux ignores OSC 52 from a pane, but sends its own buffer on that way.
        let _ = launch(Command::new("tmux").args(["load-buffer", "-w", "-"]), text.into());
    } else if std::env::var_os("STY").is_some() {
        // GNU screen passes on only short strings.
        return sequence
            .as_bytes()
            .chunks(256)
            .try_for_each(|chunk| terminal::send(&[b"\x1bP", chunk, b"\x1b\\"].concat()));
    }
    terminal::send(sequence.as_bytes())
}

pub fn open(editor: &mut Editor, target: &OsStr) -> io::Result<()> {
    let mut opener = platform::opener(target);
    if launch(&mut opener, Vec::new()).is_err() {
        let name = opener.get_program().display();
        editor.message = None;
        editor.warn(format!("{name} could not be started, so the link was copied"));
        copy(&target.to_string_lossy())?;
    }
    Ok(())
}

/// Runs `$VISUAL` or `$EDITOR` on the text being edited. What it writes is taken as it goes, so
/// that recovery has it however things end.
pub fn edit(editor: &mut Editor, extension: &str, is_stopping: impl Fn() -> bool) -> Outcome {
    let words = editor_command()?;
    let (program, arguments) = words.split_first().context("$EDITOR names no program")?;
    let is_secret = editor.view.cursor.is_some_and(|node| editor.document.is_secret(node));
    let secrecy = if is_secret { Secrecy::Secret } else { Secrecy::Clear };
    let folder =
        EditingFolder::create(editor.setting.state.as_ref(), editor.file.path.as_deref(), secrecy)
            .context("no temporary file can be made")?;
    let path = folder.path().join(format!("note.{extension}"));
    editor.checkpoint();
    let started = write_text(&path, &editor.external_text())
        .and_then(|()| Command::new(program).args(arguments).arg(&path).spawn());
    let mut child = match started {
        Ok(child) => child,
        Err(error) => {
            folder.remove();
            return Err(error).with_context(|| format!("cannot start {program}"));
        }
    };
    let status = follow(editor, &mut child, &path, &is_stopping)?;
    let has_succeeded = status.is_some_and(|status| status.success());
    if has_succeeded && !is_stopping() {
        take_draft(editor, &path).with_context(|| {
            format!("cannot read what {program} wrote in {}", folder.path().display())
        })?;
        folder.remove();
        return Ok(());
    }
    let is_secured = take_whole_draft(editor, &path) && (!is_stopping() || editor.secure());
    if is_secured && status.is_some() && folder.file_count() == 1 {
        folder.remove();
        bail!("{program} failed");
    }
    if is_secured && is_secret {
        // Recovery has this text, encrypted.
        let _ = std::fs::remove_file(&path);
    }
    bail!("{program} did not finish; its files stay in {}", folder.path().display())
}

fn editor_command() -> anyhow::Result<Vec<String>> {
    let named = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.trim().is_empty()));
    let named = named.unwrap_or_else(|| platform::FALLBACK_EDITOR.into());
    if Path::new(&named).is_file() {
        return Ok(vec![named]);
    }
    platform::split_command(&named).with_context(|| named.clone())
}

fn write_text(path: &Path, text: &str) -> io::Result<()> {
    let ending = if text.is_empty() { "" } else { "\n" };
    let mut file = platform::private_file().write(true).create_new(true).open(path)?;
    file.write_all([text, ending].concat().as_bytes())
}

/// Takes drafts until the program ends. `None` if foldmap has to stop before it does.
fn follow(
    editor: &mut Editor,
    child: &mut Child,
    path: &Path,
    is_stopping: impl Fn() -> bool,
) -> io::Result<Option<ExitStatus>> {
    let mut draft_due = Instant::now() + DRAFT_INTERVAL;
    let mut deadline = None;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        let now = Instant::now();
        if is_stopping() && now > *deadline.get_or_insert(now + ENDING_TIME) {
            return Ok(None);
        }
        if now > draft_due {
            take_whole_draft(editor, path);
            draft_due = now + DRAFT_INTERVAL;
        }
        std::thread::sleep(WATCH_INTERVAL);
    }
}

/// Passes over an empty file, as an editor may empty it for a moment when it saves. Says whether
/// all that the file holds has been taken.
fn take_whole_draft(editor: &mut Editor, path: &Path) -> bool {
    path.metadata().is_ok_and(|found| found.len() == 0 || take_draft(editor, path).is_ok())
}

fn take_draft(editor: &mut Editor, path: &Path) -> io::Result<()> {
    let text = text::decode(std::fs::read(path)?);
    editor.set_external_text(text.strip_suffix('\n').unwrap_or(&text));
    editor.checkpoint();
    Ok(())
}
