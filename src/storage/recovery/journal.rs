//! The recovery file of a running editor, written on a thread of its own so that no key waits.

use super::names;
use super::writer::{Checkpoint, RecoveryWriter, SourceText};
use crate::storage::file::OpenFile;
use crate::storage::image::Image;
use crate::storage::state::State;
use std::io;
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// What the editor asks of the writing thread.
enum JournalRequest {
    Record(Box<Checkpoint>),
    Clear,
    SetAside,
    /// Answers when all earlier requests are done.
    Confirm(Sender<()>),
    /// Ends the thread, and removes the file.
    Remove,
    /// Ends the thread, and leaves the file.
    Close,
}

/// When it is dropped the file stays, and is no longer locked.
pub struct Journal {
    requests: Sender<JournalRequest>,
    failure: Arc<Mutex<Option<io::Error>>>,
    thread: Option<JoinHandle<()>>,
}

impl Journal {
    /// `path` is the file being edited, if the document has one.
    pub fn start(state: &State, path: Option<&Path>) -> io::Result<Self> {
        let folder = state.subfolder(names::FOLDER)?;
        let writer = RecoveryWriter::create(&folder, &names::new_prefix(path))?;
        let (requests, received) = channel();
        let failure = Arc::default();
        let shared_failure = Arc::clone(&failure);
        let thread =
            thread::Builder::new().spawn(move || serve(writer, &received, &shared_failure))?;
        Ok(Self { requests, failure, thread: Some(thread) })
    }

    pub fn record(
        &self,
        file: &OpenFile,
        image: Image,
        cursor: Option<String>,
        source: SourceText,
    ) {
        let checkpoint = Checkpoint { file: file.clone(), image, cursor, source };
        self.send(JournalRequest::Record(Box::new(checkpoint)));
    }

    /// For when nothing is unsaved any more.
    pub fn clear(&self) {
        self.send(JournalRequest::Clear);
    }

    /// Keeps what was last recorded for good, and goes on in a new file.
    pub fn set_aside(&self) {
        self.send(JournalRequest::SetAside);
    }

    pub fn remove(self) {
        self.send(JournalRequest::Remove);
    }

    /// Waits for all that was asked, and says whether it was done in time.
    pub fn flush(&self, timeout: Duration) -> bool {
        let (confirm, confirmed) = channel();
        self.send(JournalRequest::Confirm(confirm));
        confirmed.recv_timeout(timeout).is_ok()
    }

    /// Why a write failed, once.
    pub fn take_failure(&self) -> Option<io::Error> {
        self.failure.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    fn send(&self, request: JournalRequest) {
        // The thread ends only after `Remove` or `Close`.
        let _ = self.requests.send(request);
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.send(JournalRequest::Close);
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

fn serve(
    mut writer: RecoveryWriter,
    requests: &Receiver<JournalRequest>,
    failure: &Mutex<Option<io::Error>>,
) {
    let mut next = None;
    while let Some(request) = next.or_else(|| requests.recv().ok()) {
        next = requests.try_recv().ok();
        let is_superseded = matches!(next, Some(JournalRequest::Record(_) | JournalRequest::Clear));
        let done = match request {
            JournalRequest::Record(_) if is_superseded => Ok(()),
            JournalRequest::Record(checkpoint) => writer.record(&checkpoint),
            JournalRequest::Clear => writer.clear(),
            JournalRequest::SetAside => writer.set_aside(),
            JournalRequest::Confirm(confirm) => {
                // Whoever asked may have stopped waiting.
                let _ = confirm.send(());
                Ok(())
            }
            JournalRequest::Remove => return writer.remove(),
            JournalRequest::Close => return,
        };
        if let Err(error) = done {
            *failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
        }
    }
}
