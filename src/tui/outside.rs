//! Other programs: the user's editor, the system's opener, and the clipboard. None is run by a shell.

use super::terminal;
use crate::editor::{Editor, Outcome};
use crate::platform;
use crate::text;
use anyhow::{Context, ensure};
use base64::Engine;
use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const WATCH_INTERVAL: Duration = Duration::from_millis(10);
const DRAFT_INTERVAL: Duration = Duration::from_millis(500);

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
    if launch(Command::new(platform::OPENER).arg(target), Vec::new()).is_err() {
        editor.message = None;
        editor.warn(format!("{} could not be started, so the link was copied", platform::OPENER));
        copy(&target.to_string_lossy())?;
    }
    Ok(())
}

/// Runs `$VISUAL` or `$EDITOR` on the text being edited. What it writes is taken as it goes, so
/// that recovery has it however things end.
pub fn edit(editor: &mut Editor, extension: &str, is_stopping: impl Fn() -> bool) -> Outcome {
    let named = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.trim().is_empty()));
    let named = named.unwrap_or_else(|| platform::FALLBACK_EDITOR.into());
    let words = if Path::new(&named).is_file() {
        vec![named.clone()]
    } else {
        shell_words::split(&named).with_context(|| named.clone())?
    };
    let (program, arguments) = words.split_first().context("$EDITOR names no program")?;
    // A folder of its own takes the editor's swap and backup files along when it goes.
    let folder = platform::private_temporary_folder().context("no temporary file can be made")?;
    let (path, text) = (folder.path().join(format!("note.{extension}")), editor.external_text());
    let ending = if text.is_empty() { "" } else { "\n" };
    platform::private_file()
        .write(true)
        .create_new(true)
        .open(&path)?
        .write_all([&text, ending].concat().as_bytes())?;
    let take_draft = |editor: &mut Editor| {
        let text = text::decode(std::fs::read(&path)?);
        editor.set_external_text(text.strip_suffix('\n').unwrap_or(&text));
        editor.checkpoint();
        io::Result::Ok(())
    };
    editor.checkpoint();
    let mut child = Command::new(program)
        .args(arguments)
        .arg(&path)
        .spawn()
        .with_context(|| format!("cannot start {program}"))?;
    let mut due = Instant::now() + DRAFT_INTERVAL;
    let status = loop {
        match child.try_wait()? {
            None if !is_stopping() => std::thread::sleep(WATCH_INTERVAL),
            status => break status,
        }
        // An editor may empty or remove the file for a moment as it saves.
        if Instant::now() > due && path.metadata().is_ok_and(|found| found.len() > 0) {
            let _ = take_draft(editor);
            due = Instant::now() + DRAFT_INTERVAL;
        }
    };
    take_draft(editor).with_context(|| format!("cannot read what {program} wrote"))?;
    ensure!(status.is_some_and(|status| status.success()), "{program} failed");
    Ok(())
}
