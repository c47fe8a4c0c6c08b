//! The key records of a Windows console, as the bytes that a terminal would send.
//!
//! A modern console spells its keys, clicks and pastes as a terminal does, one character in each
//! record, and those pass through. An older one reports which key went down or up. This makes no
//! call to the system, so that it is tested everywhere.

use terminput::{Encoding, Event, KeyCode, KeyEvent, KeyModifiers, KittyFlags};

const ALT_KEY: u16 = 0x12;
const F1_KEY: u16 = 0x70;
const F24_KEY: u16 = 0x87;
const LINE_FEED: u16 = 0x0A;
/// How Windows reports the right Alt key of the layouts in which it types `@` or `ą`.
const ALT_GR: KeyModifiers = KeyModifiers::CTRL.union(KeyModifiers::ALT);

#[derive(Clone, Copy)]
pub struct KeyRecord {
    pub is_down: bool,
    /// 0 for a character that no key typed.
    pub virtual_key: u16,
    /// The UTF-16 unit that was typed, or 0.
    pub unit: u16,
    pub modifiers: KeyModifiers,
}

#[derive(Default)]
pub struct KeyEncoder {
    /// The first half of a character, such as an emoji, that takes two records.
    high_surrogate: Option<u16>,
}

impl KeyEncoder {
    pub fn encode(&mut self, record: KeyRecord, bytes: &mut Vec<u8>) {
        let KeyRecord { is_down, virtual_key, unit, modifiers } = record;
        if !is_down {
            // A character entered by its number, or pasted though the layout lacks it, comes as
            // Alt is let go.
            if virtual_key == ALT_KEY {
                self.encode_text(unit, bytes);
            }
            return;
        }
        let is_alt_gr = modifiers.contains(ALT_GR);
        let is_chord = virtual_key != 0 && modifiers.intersects(ALT_GR) && !is_alt_gr;
        match (named_key(virtual_key), char::from_u32(unit.into())) {
            (Some(code), _) if unit != LINE_FEED => encode_key(code, modifiers, bytes),
            (_, Some(c)) if is_chord && !c.is_control() => {
                encode_key(KeyCode::Char(c), modifiers, bytes);
            }
            _ => self.encode_text(unit, bytes),
        }
    }

    fn encode_text(&mut self, unit: u16, bytes: &mut Vec<u8>) {
        match unit {
            0 => {}
            0xD800..0xDC00 => self.high_surrogate = Some(unit),
            _ => {
                let units = self.high_surrogate.take().into_iter().chain([unit]);
                bytes.extend(char::decode_utf16(units).flatten().collect::<String>().bytes());
            }
        }
    }
}

fn encode_key(code: KeyCode, modifiers: KeyModifiers, bytes: &mut Vec<u8>) {
    let mut buffer = [0; 32];
    let event = Event::Key(KeyEvent::new(code).modifiers(modifiers));
    // In the kitty protocol no key can be taken for the start of another.
    let encoding = Encoding::Kitty(KittyFlags::DISAMBIGUATE_ESCAPE_CODES);
    if let Ok(length) = event.encode(&mut buffer, encoding) {
        bytes.extend(&buffer[..length]);
    }
}

fn named_key(virtual_key: u16) -> Option<KeyCode> {
    Some(match virtual_key {
        0x08 => KeyCode::Backspace,
        0x09 => KeyCode::Tab,
        0x0D => KeyCode::Enter,
        0x1B => KeyCode::Esc,
        0x21 => KeyCode::PageUp,
        0x22 => KeyCode::PageDown,
        0x23 => KeyCode::End,
        0x24 => KeyCode::Home,
        0x25 => KeyCode::Left,
        0x26 => KeyCode::Up,
        0x27 => KeyCode::Right,
        0x28 => KeyCode::Down,
        0x2D => KeyCode::Insert,
        0x2E => KeyCode::Delete,
        F1_KEY..=F24_KEY => KeyCode::F((virtual_key - F1_KEY + 1) as u8),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const NONE: KeyModifiers = KeyModifiers::NONE;

    /// A letter's key has the number of its capital.
    fn down(key: u8, typed: char, modifiers: KeyModifiers) -> KeyRecord {
        KeyRecord { is_down: true, virtual_key: key.into(), unit: typed as u16, modifiers }
    }

    fn up(record: KeyRecord) -> KeyRecord {
        KeyRecord { is_down: false, ..record }
    }

    fn encoded(records: impl IntoIterator<Item = KeyRecord>) -> String {
        let mut encoder = KeyEncoder::default();
        let mut bytes = Vec::new();
        for record in records {
            encoder.encode(record, &mut bytes);
        }
        String::from_utf8(bytes).unwrap()
    }

    fn pressed(record: KeyRecord) -> String {
        encoded([record, up(record)])
    }

    #[test]
    fn alt_gr_types_its_character() {
        assert_eq!(pressed(down(b'Q', '@', ALT_GR)), "@");
        assert_eq!(pressed(down(b'A', 'Ą', ALT_GR | KeyModifiers::SHIFT)), "Ą");
    }

    #[test]
    fn a_dead_key_and_a_modifier_alone_type_nothing() {
        assert_eq!(pressed(down(b'2', '\0', ALT_GR)), "");
        assert_eq!(pressed(down(ALT_KEY as u8, '\0', KeyModifiers::ALT)), "");
    }

    #[test]
    fn ctrl_and_alt_alone_make_chords() {
        assert_eq!(pressed(down(b'S', '\x13', KeyModifiers::CTRL)), "\x13");
        assert_eq!(pressed(down(b'B', 'b', KeyModifiers::ALT)), "\x1b[98;3u");
    }

    #[test]
    fn named_keys_keep_their_modifiers() {
        assert_eq!(pressed(down(0x1B, '\x1b', NONE)), "\x1b[27u");
        assert_eq!(pressed(down(0x25, '\0', NONE)), "\x1b[D");
        assert_eq!(pressed(down(0x26, '\0', KeyModifiers::CTRL)), "\x1b[1;5A");
        assert_eq!(pressed(down(0x74, '\0', NONE)), "\x1b[15~");
    }

    #[test]
    fn a_pasted_line_feed_stays_one() {
        assert_eq!(pressed(down(0x0D, '\n', KeyModifiers::CTRL)), "\n");
    }

    #[test]
    fn a_character_that_comes_as_alt_is_let_go_is_typed() {
        assert_eq!(encoded([up(down(ALT_KEY as u8, 'é', NONE))]), "é");
    }

    #[test]
    fn what_a_modern_console_spells_passes_through() {
        let paste = "\x1b[200~a 💡\r\x1b[201~";
        let records = paste.encode_utf16().flat_map(|unit| {
            let record = KeyRecord { unit, ..down(0, '\0', NONE) };
            [record, up(record)]
        });
        assert_eq!(encoded(records), paste);
    }
}
