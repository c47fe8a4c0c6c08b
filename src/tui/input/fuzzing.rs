//! The fuzz target of the decoder: any bytes, cut and delayed in any way.

use super::decoder::{Decoded, Decoder};
use crate::editor::Input;
use std::time::{Duration, Instant};

/// No terminal sends this byte. It ends a read, and the byte after it is the time to the next.
const PAUSE: u8 = 0xFF;
const DELAY_STEP: Duration = Duration::from_millis(10);

pub fn fuzz_decoder(input: &[u8]) {
    let mut decoder = Decoder::new(Duration::from_millis(50));
    let mut now = Instant::now();
    for (index, mut piece) in input.split(|&byte| byte == PAUSE).enumerate() {
        if index > 0
            && let Some((&delay, rest)) = piece.split_first()
        {
            now += DELAY_STEP * u32::from(delay);
            piece = rest;
        }
        decoder.expire(now);
        if !piece.is_empty() {
            decoder.feed(piece, now);
        }
    }
    now += Duration::from_secs(60);
    decoder.expire(now);
    assert_eq!(decoder.deadline(), None, "the decoder is still waiting after a minute");

    decoder.finish();
    let typed = decoder.feed(b"x", now);
    assert!(matches!(typed[..], [Decoded::Input(Input::Key(_))]), "x was read as {typed:?}");
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_split_arrow_and_an_unfinished_paste_pass() {
        crate::fuzzing::input(b"a\x1b\xff\xc8[D\x1b[200~text");
    }
}
