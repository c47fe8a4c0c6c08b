//! The console's input, as the bytes that a terminal would send. crossterm's own reader drops the
//! Esc of each sequence, and so the marks around a paste.

use super::modes::has_escape_sequences;
use crate::platform::LONGEST_BURST;
use crate::platform::console_keys::{KeyEncoder, KeyRecord};
use crossterm_winapi::{Console, Handle, InputRecord, KeyEventRecord};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, PoisonError};
use std::thread::sleep;
use std::time::{Duration, Instant};
use terminput::KeyModifiers;

/// A read that blocks could not be cut short for another program, so the console is polled.
const POLL_INTERVAL: Duration = Duration::from_millis(8);
/// This many records at once are more than one key, and may be the first piece of a paste.
const MANY_RECORDS: usize = 16;
/// How long the next piece of a paste may take.
const PASTE_GAP: Duration = Duration::from_millis(40);
/// The bits of a record's state for each modifier, on the left of the keyboard or the right.
const MODIFIER_BITS: [(u32, KeyModifiers); 3] =
    [(0b00011, KeyModifiers::ALT), (0b01100, KeyModifiers::CTRL), (0b10000, KeyModifiers::SHIFT)];

pub struct TerminalInput {
    console: Console,
    encoder: Mutex<KeyEncoder>,
    is_woken: AtomicBool,
    /// Wine's console takes no keys until a read waits for one. Before the first key nothing
    /// else can need the keyboard, so that read may block.
    needs_blocking_read: AtomicBool,
}

impl TerminalInput {
    pub fn open() -> io::Result<Self> {
        let console = Console::from(Handle::current_in_handle()?);
        Ok(Self {
            console,
            encoder: Mutex::default(),
            is_woken: AtomicBool::default(),
            needs_blocking_read: AtomicBool::new(!has_escape_sequences()),
        })
    }

    /// Waits for bytes, and adds all that there are. With none added, the time ran out or
    /// [`Self::wake`] was called. Fails when the console is gone, perhaps after adding some.
    pub fn read(&self, bytes: &mut Vec<u8>, timeout: Option<Duration>) -> io::Result<()> {
        if timeout.is_none() && self.needs_blocking_read.swap(false, SeqCst) {
            self.encode(&[self.console.read_single_input_event()?], bytes);
        }
        let start = Instant::now();
        let mut records = self.read_waiting(bytes)?;
        while bytes.is_empty() {
            let is_late = timeout.is_some_and(|timeout| start.elapsed() >= timeout);
            if is_late || self.is_woken.swap(false, SeqCst) {
                return Ok(());
            }
            sleep(POLL_INTERVAL);
            records = self.read_waiting(bytes)?;
        }
        if records >= MANY_RECORDS {
            while records > 0 && bytes.len() < LONGEST_BURST {
                sleep(PASTE_GAP);
                records = self.read_waiting(bytes)?;
            }
        }
        Ok(())
    }

    /// Cuts short the wait in [`Self::read`].
    pub fn wake(&self) {
        self.is_woken.store(true, SeqCst);
    }

    /// Returns how many records there were.
    fn read_waiting(&self, bytes: &mut Vec<u8>) -> io::Result<usize> {
        let records = self.console.read_console_input()?;
        self.encode(&records, bytes);
        Ok(records.len())
    }

    fn encode(&self, records: &[InputRecord], bytes: &mut Vec<u8>) {
        let mut encoder = self.encoder.lock().unwrap_or_else(PoisonError::into_inner);
        for record in records {
            let InputRecord::KeyEvent(key) = record else { continue };
            for _ in 0..key.repeat_count.max(1) {
                encoder.encode(key_record(key), bytes);
            }
        }
    }
}

fn key_record(key: &KeyEventRecord) -> KeyRecord {
    let held = MODIFIER_BITS.into_iter().filter(|&(bits, _)| key.control_key_state.has_state(bits));
    KeyRecord {
        is_down: key.key_down,
        virtual_key: key.virtual_key_code,
        unit: key.u_char,
        modifiers: held.map(|(_, modifier)| modifier).collect(),
    }
}
