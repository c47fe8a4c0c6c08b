//! Icons as glyphs, from the table in `assets/icons.tsv`.

use crate::text;
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

const TABLE: &str = include_str!("../../../assets/icons.tsv");

pub struct Icon {
    pub name: &'static str,
    glyph: &'static str,
    ascii: &'static str,
    /// Other words to find it by.
    pub keywords: &'static str,
}

pub fn all() -> impl Iterator<Item = Icon> {
    TABLE.lines().filter(|line| !line.starts_with("# ")).filter_map(|line| {
        let mut fields = line.split('\t');
        Some(Icon {
            name: fields.next()?,
            glyph: fields.next()?,
            ascii: fields.next()?,
            keywords: fields.next().unwrap_or_default(),
        })
    })
}

/// The icon name of an emoji, such as `emoji-1F4A1`.
pub fn emoji_name(emoji: &str) -> String {
    let codes =
        emoji.chars().filter(|&c| c != '\u{FE0F}').map(|c| format!("-{:04X}", u32::from(c)));
    "emoji".to_owned() + &codes.collect::<String>()
}

/// What to show for an icon: its glyph, or else its name in brackets.
pub fn glyph(name: &str, ascii: bool) -> Cow<'static, str> {
    static BY_NAME: LazyLock<HashMap<&str, Icon>> =
        LazyLock::new(|| all().map(|icon| (icon.name, icon)).collect());
    if let Some(icon) = BY_NAME.get(name) {
        return if ascii { icon.ascii } else { icon.glyph }.into();
    }
    if let Some(codes) = name.strip_prefix("emoji-")
        && let Some(emoji) = decode_emoji(codes)
    {
        return if ascii { format!("[U+{}]", text::shorten(codes, 6)) } else { emoji }.into();
    }
    let last_part = name.rsplit('/').next().unwrap_or(name);
    format!("[{}]", text::shorten(&text::escape_controls(last_part), 14)).into()
}

/// The characters for hexadecimal codes joined by hyphens, if all are safe to print.
fn decode_emoji(codes: &str) -> Option<String> {
    let decode = |code| {
        let c = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
        (!text::is_harmful(c)).then_some(c)
    };
    codes.split('-').map(decode).collect()
}
