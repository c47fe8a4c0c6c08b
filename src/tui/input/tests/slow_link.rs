//! However a link cuts, joins and delays the bytes, what is typed into a field ends up there.

use super::{ESCAPE_WAIT, Packet, play};
use crate::editor::tests::Bench;
use crate::testing;
use proptest::prelude::*;
use proptest::sample::select;
use std::time::Duration;

/// What a user does with a field open.
#[derive(Clone, Debug)]
enum Deed {
    Type(&'static str),
    Paste(&'static str),
    Left,
    Right,
    Home,
    Backspace,
    /// Alt-b, or Alt-Left as a sequence.
    WordBack(&'static str),
    /// Bytes that must change nothing: a click beside the field, or a key with no use there.
    Stray(&'static str),
}

#[derive(Clone, Debug)]
struct Field {
    deeds: Vec<Deed>,
    /// Enter, Esc, or Esc in the kitty protocol.
    ending: &'static str,
}

/// Each would do harm as commands, or looks like the tail of a sequence.
const WORDS: &[&str] = &["ds", "dd ", "[D", "OB", "uu", "qn", "[200~", "é😀", "5<", "x"];

fn deed() -> impl Strategy<Value = Deed> {
    prop_oneof![
        3 => select(WORDS).prop_map(Deed::Type),
        2 => select(WORDS).prop_map(Deed::Paste),
        3 => select(&[Deed::Left, Deed::Right, Deed::Home, Deed::Backspace][..]),
        1 => select(&["\x1bb", "\x1b[1;3D"][..]).prop_map(Deed::WordBack),
        1 => select(&["\x1b[<0;1;1M\x1b[<0;1;1m", "\x1b[15~", "\x1b[I"][..]).prop_map(Deed::Stray),
    ]
}

fn field() -> impl Strategy<Value = Field> {
    let ending = select(&["\r", "\x1b", "\x1b[27u"][..]);
    (prop::collection::vec(deed(), 0..7), ending)
        .prop_map(|(deeds, ending)| Field { deeds, ending })
}

/// The time before each byte. None at all joins it to the one before.
fn gaps() -> impl Strategy<Value = Vec<Duration>> {
    let milliseconds = select(&[0, 0, 0, 0, 5, 40, 60, 400, 3000][..]);
    prop::collection::vec(milliseconds.prop_map(Duration::from_millis), 1..200)
}

impl Field {
    fn bytes(&self) -> String {
        let deeds = self.deeds.iter().map(|deed| match *deed {
            Deed::Type(text) | Deed::WordBack(text) | Deed::Stray(text) => text.to_owned(),
            Deed::Paste(text) => format!("\x1b[200~{text}\x1b[201~"),
            Deed::Left => "\x1b[D".into(),
            Deed::Right => "\x1b[C".into(),
            Deed::Home => "\x1b[H".into(),
            Deed::Backspace => "\x7f".into(),
        });
        format!("o{}{}", deeds.collect::<String>(), self.ending)
    }

    /// The text that the user sees, worked out without the editor.
    fn text(&self) -> String {
        let mut before: Vec<char> = Vec::new();
        // Last first.
        let mut after = Vec::new();
        for deed in &self.deeds {
            match deed {
                Deed::Type(text) | Deed::Paste(text) => before.extend(text.chars()),
                Deed::Left => after.extend(before.pop()),
                Deed::Right => before.extend(after.pop()),
                Deed::Home => after.extend(before.drain(..).rev()),
                Deed::Backspace => drop(before.pop()),
                Deed::WordBack(_) => {
                    for is_word in [false, true] {
                        while let Some(c) = before.pop_if(|c| c.is_alphanumeric() == is_word) {
                            after.push(c);
                        }
                    }
                }
                Deed::Stray(_) => {}
            }
        }
        before.into_iter().chain(after.into_iter().rev()).collect()
    }
}

/// Two kinds of delay are left out, since a person's keys can make the very same bytes at the
/// same times: a late `b` after Esc, and Esc, `[` and a third byte that each come late.
fn transmit(bytes: &[u8], gaps: &[Duration]) -> Vec<Packet> {
    let mut packets: Vec<Packet> = Vec::new();
    for (index, (&byte, &gap)) in bytes.iter().zip(gaps.iter().cycle()).enumerate() {
        let follows_late_byte =
            packets.last().is_some_and(|last| last.bytes.len() == 1 && last.delay >= ESCAPE_WAIT);
        let must_be_prompt = match (&bytes[..index], byte) {
            ([.., 0x1B], b'b') => true,
            ([.., 0x1B, b'['], _) => follows_late_byte,
            _ => false,
        };
        let delay = if must_be_prompt { gap.min(ESCAPE_WAIT / 2) } else { gap };
        match packets.last_mut() {
            Some(last) if delay.is_zero() => last.bytes.push(byte),
            _ => packets.push(Packet { delay, bytes: vec![byte] }),
        }
    }
    packets
}

#[test]
fn text_meant_for_a_field_never_becomes_a_command() {
    let scripts = (prop::collection::vec(field(), 1..4), gaps());
    testing::check(400, scripts, |(fields, gaps)| {
        let bytes: String = fields.iter().map(Field::bytes).collect();
        let mut bench = Bench::new("R[a[k]]");
        let on_disk = bench.keys("j").on_disk();
        play(&mut bench, &transmit(bytes.as_bytes(), &gaps));

        let typed: Vec<_> =
            fields.iter().map(Field::text).filter(|text| !text.is_empty()).collect();
        let rows: String = typed.iter().map(|text| format!(",{text}")).collect();
        prop_assert_eq!(bench.outline().replace('*', ""), format!("R[a[k]{rows}]"));
        prop_assert_eq!(bench.editor.document.steps(), typed.len());
        prop_assert!(bench.editor.dialogs.is_empty() && bench.editor.effects.is_empty());
        prop_assert_eq!(bench.on_disk(), on_disk);
        Ok(())
    });
}

#[test]
fn no_bytes_make_the_decoder_panic_or_hang() {
    let alphabet = b"\x1b\x1b\x1b[[O<;:0120~MmuAd?]P_\\\x07\x03\xc3\xa9\xf0\xff".as_slice();
    let streams = (prop::collection::vec(select(alphabet), 0..40), gaps());
    testing::check(3000, streams, |(mut bytes, gaps)| {
        // Whatever state they leave it in, it takes keys again.
        bytes.extend(b"    \x1b[201~jj");
        let bursts = super::decode(&transmit(&bytes, &gaps), std::time::Instant::now());
        let last = bursts.iter().flat_map(|(decoded, _)| decoded).last().map(super::describe);
        prop_assert_eq!(last.as_deref(), Some("j"));
        Ok(())
    });
}
