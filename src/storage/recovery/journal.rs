//! The recovery file of a running editor, written on a thread of its own so that no key waits.

use super::names;
use super::writer::{Checkpoint, RecoveryWriter};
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
    /// Records the last work again, if that failed or its file has been taken away.
    Mend,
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

    pub fn record(&self, checkpoint: Checkpoint) {
        self.send(JournalRequest::Record(Box::new(checkpoint)));
    }

    /// Makes sure that the work last recorded is there to be found.
    pub fn mend(&self) {
        self.send(JournalRequest::Mend);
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

    /// Why the last write failed, once.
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
    let mut last_work = None;
    while let Some(request) = next.or_else(|| requests.recv().ok()) {
        next = requests.try_recv().ok();
        let is_superseded = matches!(next, Some(JournalRequest::Record(_) | JournalRequest::Clear));
        let done = match request {
            JournalRequest::Record(_) if is_superseded => continue,
            JournalRequest::Record(checkpoint) => writer.record(last_work.insert(*checkpoint)),
            JournalRequest::Mend => match &last_work {
                Some(checkpoint) if !writer.is_current() => writer.record(checkpoint),
                _ => continue,
            },
            JournalRequest::Clear => {
                last_work = None;
                writer.clear()
            }
            JournalRequest::SetAside => writer.set_aside().inspect(|()| last_work = None),
            JournalRequest::Confirm(confirm) => {
                // Whoever asked may have stopped waiting.
                let _ = confirm.send(());
                continue;
            }
            JournalRequest::Remove => return writer.remove(),
            JournalRequest::Close => return,
        };
        *failure.lock().unwrap_or_else(PoisonError::into_inner) = done.err();
    }
}
