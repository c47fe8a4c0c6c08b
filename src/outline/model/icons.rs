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

/// The name under which Freeplane knows an emoji.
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
    let decode = |code| {
        char::from_u32(u32::from_str_radix(code, 16).ok()?).filter(|&c| !text::is_harmful(c))
    };
    match name
        .strip_prefix("emoji-")
        .and_then(|codes| codes.split('-').map(decode).collect::<Option<String>>())
    {
        Some(emoji) if !ascii => emoji.into(),
        Some(_) => format!("[U+{}]", text::shorten(&name[6..], 6)).into(),
        None => format!(
            "[{}]",
            text::shorten(&text::harmless(name.rsplit('/').next().unwrap_or(name)), 14)
        )
        .into(),
    }
}
