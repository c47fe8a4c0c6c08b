//! The recovery file of a running editor, written on a thread of its own.
//!
//! The file is locked for as long as the editor lives, which is how others know of it.

use super::file::{Image, OpenFile};
use super::recovery::{self, FIRST_LINE, Ingredient, Recipe, Work};
use super::{State, safe_write};
use crate::outline::now;
use crate::platform;
use crate::xml::Piece;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

/// Past this many bytes of old work, the file is begun again.
const SLACK: usize = 8 << 20;

enum Order {
    Record(Box<Entry>),
    /// Nothing is unsaved any more.
    Clear,
    SetAside,
    Remove,
    Close,
    Confirm(Sender<()>),
}

struct Entry {
    file: OpenFile,
    image: Image,
    cursor: Option<String>,
    /// Whether the texts that the images are made from hold secrets in clear.
    hides_source: bool,
}

pub struct Journal {
    orders: Sender<Order>,
    failure: Arc<Mutex<Option<io::Error>>>,
    thread: Option<JoinHandle<()>>,
}

/// The file stays, and is no longer locked.
impl Drop for Journal {
    fn drop(&mut self) {
        self.order(Order::Close);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl Journal {
    pub fn start(state: &State, path: Option<&Path>) -> io::Result<Self> {
        let stem = state.subfolder(recovery::FOLDER)?.join(format!(
            "{}-{:08x}",
            recovery::key(path),
            fastrand::u32(..)
        ));
        let (location, file) = Writer::create(&stem)?;
        let writer = Writer { stem, location, file, blobs: Vec::new(), old_work: 0 };
        let ((orders, received), failure) = (channel(), Arc::default());
        let shared = Arc::clone(&failure);
        let thread = std::thread::Builder::new().spawn(move || writer.serve(&received, &shared))?;
        Ok(Self { orders, failure, thread: Some(thread) })
    }

    fn order(&self, order: Order) {
        // The thread ends only after `Remove` or `Close`.
        let _ = self.orders.send(order);
    }

    pub fn record(
        &self,
        file: &OpenFile,
        image: Image,
        cursor: Option<String>,
        hides_source: bool,
    ) {
        self.order(Order::Record(Box::new(Entry {
            file: file.clone(),
            image,
            cursor,
            hides_source,
        })));
    }

    pub fn clear(&self) {
        self.order(Order::Clear);
    }

    /// Keeps what was last recorded for good, and goes on in a new file.
    pub fn set_aside(&self) {
        self.order(Order::SetAside);
    }

    pub fn remove(self) {
        self.order(Order::Remove);
    }

    /// Waits for all that was ordered, and says whether it was done in time.
    pub fn flush(&self, patience: Duration) -> bool {
        let (confirm, confirmed) = channel();
        self.order(Order::Confirm(confirm));
        confirmed.recv_timeout(patience).is_ok()
    }

    /// Why a write failed, once.
    pub fn take_failure(&self) -> Option<io::Error> {
        self.failure.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// Holding a blob keeps its address from being used for another.
enum Blob {
    Text(Arc<String>),
    Bytes(Arc<[u8]>),
}

impl Blob {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }
}

struct Writer {
    stem: PathBuf,
    location: PathBuf,
    file: File,
    blobs: Vec<Blob>,
    old_work: usize,
}

impl Writer {
    /// The file gets the name that others look for only once it is locked.
    fn create(stem: &Path) -> io::Result<(PathBuf, File)> {
        let draft = PathBuf::from(format!("{}-{:016x}", stem.display(), fastrand::u64(..)));
        let mut file = platform::private_file().append(true).create_new(true).open(&draft)?;
        let _ = file.try_lock();
        let location = draft.with_extension(recovery::LIVE);
        let made =
            file.write_all(FIRST_LINE.as_bytes()).and_then(|()| fs::rename(&draft, &location));
        made.inspect_err(|_| drop(fs::remove_file(&draft))).map(|()| (location, file))
    }

    fn serve(mut self, orders: &Receiver<Order>, failure: &Mutex<Option<io::Error>>) {
        while let Ok(first) = orders.recv() {
            let mut waiting = [first].into_iter().chain(orders.try_iter()).peekable();
            while let Some(order) = waiting.next() {
                let done = match order {
                    Order::Record(_)
                        if matches!(waiting.peek(), Some(Order::Record(_) | Order::Clear)) =>
                    {
                        Ok(())
                    }
                    // After a torn record nothing more would be read, so the next begins anew.
                    Order::Record(entry) => {
                        self.record(&entry).inspect_err(|_| self.old_work = usize::MAX)
                    }
                    Order::Clear => self.begin_again().and_then(fs::remove_file),
                    Order::SetAside => self
                        .begin_again()
                        .and_then(|old| fs::rename(&old, recovery::set_aside_path(&old))),
                    Order::Remove => return drop(fs::remove_file(&self.location)),
                    Order::Close => return,
                    Order::Confirm(confirm) => confirm.send(()).or(Ok(())),
                };
                if let Err(error) = done {
                    *failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
                }
            }
        }
    }

    /// Goes on in a new file, and returns the old one's path.
    fn begin_again(&mut self) -> io::Result<PathBuf> {
        let location;
        (location, self.file) = Self::create(&self.stem)?;
        (self.blobs, self.old_work) = (Vec::new(), 0);
        Ok(std::mem::replace(&mut self.location, location))
    }

    fn record(&mut self, Entry { file, image, cursor, hides_source }: &Entry) -> io::Result<()> {
        let old =
            (self.old_work > SLACK || *hides_source).then(|| self.begin_again()).transpose()?;
        let saved = file.saved.as_ref().filter(|_| !hides_source);
        let work = Work {
            path: file
                .path
                .as_deref()
                .map(|path| safe_write::resolve(path).to_string_lossy().into_owned()),
            flavour: file.flavour(),
            main: file.packing.main.clone(),
            fingerprint: file.fingerprint,
            cursor: cursor.clone(),
            time: now(),
            current: self.recipe(image, *hides_source)?,
            saved: saved.map(|saved| self.recipe(saved, false)).transpose()?,
        };
        let json = serde_json::to_vec(&work)?;
        self.append("work", &json)?;
        self.old_work += json.len();
        self.file.sync_data()?;
        old.map_or(Ok(()), fs::remove_file)
    }

    fn append(&self, kind: &str, bytes: &[u8]) -> io::Result<()> {
        let mut out = BufWriter::new(&self.file);
        recovery::write_record(&mut out, kind, bytes).and_then(|()| out.flush())
    }

    fn blob(&mut self, blob: Blob) -> io::Result<usize> {
        if let Some(index) =
            self.blobs.iter().position(|known| std::ptr::eq(known.bytes(), blob.bytes()))
        {
            return Ok(index);
        }
        self.append("blob", blob.bytes())?;
        self.blobs.push(blob);
        Ok(self.blobs.len() - 1)
    }

    fn recipe(
        &mut self,
        Image { snapshot, entries }: &Image,
        hides_source: bool,
    ) -> io::Result<Recipe> {
        let ingredient = |(piece, text): (&Piece, &str)| match piece {
            Piece::Source(span) if !hides_source => Ingredient::Span(span.start, span.end),
            _ => Ingredient::Text(text.to_owned()),
        };
        let entry = |(name, bytes): &(String, Arc<[u8]>)| {
            Ok((name.clone(), self.blob(Blob::Bytes(bytes.clone()))?))
        };
        Ok(Recipe {
            entries: entries.iter().map(entry).collect::<io::Result<_>>()?,
            encoding: snapshot.codec.0.name().to_owned(),
            source: (!hides_source)
                .then(|| self.blob(Blob::Text(snapshot.source.clone())))
                .transpose()?,
            pieces: snapshot.pieces.iter().zip(snapshot.texts()).map(ingredient).collect(),
        })
    }
}
