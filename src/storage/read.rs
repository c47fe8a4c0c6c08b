//! Reading bytes within a limit, with progress, and without aborting for lack of memory.

use super::error::{At, Error, Fault};
use super::paths::is_standard_stream;
use crate::progress::{Progress, Stage};
use crate::{parallel, platform};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

/// The most bytes in a file, and in all that an archive unpacks to.
pub const SIZE_LIMIT: u64 = 1 << 30;
/// How many bytes are read between two reports of progress.
const SLICE: usize = 1 << 24;
/// A file of this size or more is read by two threads.
const TWO_THREADS_FROM: u64 = 1 << 22;

/// The bytes of a file, or for `-` of standard input.
pub fn read_limited(path: &Path, progress: &Progress) -> Result<Vec<u8>, Error> {
    if is_standard_stream(path) {
        return read_all(io::stdin(), 0, progress).at(path);
    }
    let _stage = progress.begin(Stage::Reading);
    let file = File::open(path).at(path)?;
    let metadata = file.metadata().at(path)?;
    let size = metadata.len();
    if metadata.is_file() && (TWO_THREADS_FROM..=SIZE_LIMIT).contains(&size) {
        read_in_halves(&file, size as usize, progress).at(path)
    } else {
        read_all(&file, size, progress).at(path)
    }
}

/// Reads to the end, which may come before or after `expected` bytes.
pub fn read_all(
    mut reader: impl Read,
    expected: u64,
    progress: &Progress,
) -> Result<Vec<u8>, Fault> {
    if expected > SIZE_LIMIT {
        return Err(Fault::TooBig);
    }
    let mut bytes = Vec::new();
    // One byte more than is expected shows where the end is, without a second allocation.
    reserve(&mut bytes, expected as usize + 1)?;
    loop {
        let wanted = (bytes.capacity() - bytes.len()).min(SLICE);
        let received = reader.by_ref().take(wanted as u64).read_to_end(&mut bytes)?;
        if received < wanted {
            return Ok(bytes);
        }
        if bytes.len() as u64 > SIZE_LIMIT {
            return Err(Fault::TooBig);
        }
        progress.advance(bytes.len(), expected as usize)?;
        if bytes.len() == bytes.capacity() {
            let growth = bytes.len().min(SLICE);
            reserve(&mut bytes, growth)?;
        }
    }
}

fn reserve(bytes: &mut Vec<u8>, more: usize) -> Result<(), Fault> {
    bytes.try_reserve_exact(more).map_err(|_| Fault::NoMemory)
}

/// For memory that cannot be asked for without aborting on failure: tries whether there is room.
pub fn check_room(size: usize) -> Result<(), Fault> {
    // The compiler may drop an allocation that nothing uses.
    reserve(std::hint::black_box(&mut Vec::new()), size)
}

/// As [`read_all`], for an entry of a package.
pub fn read_entry(
    reader: impl Read,
    expected: u64,
    progress: &Progress,
) -> Result<Arc<[u8]>, Fault> {
    let bytes = read_all(reader, expected, progress)?;
    check_room(bytes.len())?;
    Ok(bytes.into())
}

/// Most of the time of a read goes on fresh pages of memory, which two cores get twice as fast.
fn read_in_halves(file: &File, size: usize, progress: &Progress) -> Result<Vec<u8>, Fault> {
    check_room(size)?;
    let mut bytes = vec![0; size];
    let middle = size / 2;
    let fill = |half: &mut [u8], start: usize| -> Result<(), Fault> {
        for (index, slice) in half.chunks_mut(SLICE).enumerate() {
            let done = index * SLICE;
            progress.advance(done, middle)?;
            platform::read_at(file, slice, (start + done) as u64)?;
        }
        Ok(())
    };
    let (front, back) = bytes.split_at_mut(middle);
    let (front_read, back_read) = parallel::both(size, || fill(front, 0), || fill(back, middle));
    front_read?;
    back_read?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expected_size_is_only_a_hint() {
        let bytes = b"0123456789".repeat(100);
        for expected in [0, 999, 1000, 5000] {
            assert_eq!(read_all(&bytes[..], expected, &Progress::default()).unwrap(), bytes);
        }
    }

    #[test]
    fn a_large_file_of_odd_size_is_read_whole() {
        let bytes = b"seven b".repeat(TWO_THREADS_FROM as usize / 7 + 1);
        assert_eq!(bytes.len() % 2, 1);
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &bytes).unwrap();
        assert!(read_limited(file.path(), &Progress::default()).unwrap() == bytes);
    }
}
