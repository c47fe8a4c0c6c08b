//! Telling a paste from typing, on a console that hands over both as keys.
//!
//! Nobody types three characters in the same instant, so a burst that has such a run is a paste.
//! A key that is held down may pile up too, so the three must not all be the same.
//!
//! ```text
//! d q          two keys
//! j j j j      four keys
//! d i g Enter  the text "dig" and a line break
//! ```

use super::burst::as_text;
use super::decoder::Decoded;
use crate::editor::Input;

const SHORTEST_PASTE: usize = 3;

/// How a paste is known.
#[derive(Clone, Copy)]
pub enum Pastes {
    Marked,
    ToldBySpeed,
}

impl Pastes {
    /// Takes what arrived together, and makes one paste of its keys if that is what they were.
    pub fn mark(self, mut burst: Vec<Decoded>) -> Vec<Decoded> {
        if matches!(self, Self::Marked) || !burst.windows(SHORTEST_PASTE).any(is_pasted) {
            return burst;
        }
        let text = burst.iter().filter_map(as_text).collect();
        // The other keys were control characters in the text.
        burst.retain(|decoded| !is_key(decoded));
        burst.push(Decoded::Input(Input::Paste(text)));
        burst
    }
}

fn is_pasted(run: &[Decoded]) -> bool {
    run.iter().all(|key| as_text(key).is_some()) && run.iter().any(|key| *key != run[0])
}

fn is_key(decoded: &Decoded) -> bool {
    matches!(decoded, Decoded::Input(Input::Key(_) | Input::EscThen(_) | Input::KeyOrWord { .. }))
}
