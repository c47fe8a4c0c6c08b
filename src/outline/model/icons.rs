//! The names of icons and their glyphs, from the table in `assets/icons.tsv`.

use crate::outline::model::emoji;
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

/// Freeplane's name for what a user typed: an emoji, or a name in any letter case. Anything else
/// stays as it is, since it may be one of the user's own icons.
pub fn name_for(typed: &str) -> String {
    if let Some(icon) = all().find(|icon| icon.name.eq_ignore_ascii_case(typed)) {
        return icon.name.to_owned();
    }
    match emoji::from_name(typed) {
        Some(emoji) => emoji::name(&emoji),
        None if emoji::is_emoji(typed) => emoji::name(typed),
        None => typed.to_owned(),
    }
}

/// What to tell a user who adds this icon, if Freeplane has no picture for it.
pub fn warning(name: &str) -> Option<String> {
    let is_known = all().any(|icon| icon.name == name)
        || emoji::from_name(name).is_some_and(|emoji| emoji::is_known(&emoji));
    let warning = || format!("Freeplane has no icon {name}, unless it is one of your own");
    (!is_known).then(warning)
}

/// What to show for an icon: its glyph, or else its name in brackets.
pub fn glyph(name: &str, ascii: bool) -> Cow<'static, str> {
    static BY_NAME: LazyLock<HashMap<&str, Icon>> =
        LazyLock::new(|| all().map(|icon| (icon.name, icon)).collect());
    if let Some(icon) = BY_NAME.get(name) {
        return if ascii { icon.ascii } else { icon.glyph }.into();
    }
    if let Some(codes) = name.strip_prefix(emoji::PREFIX)
        && let Some(emoji) = emoji::from_name(name)
    {
        return if ascii { format!("[U+{}]", text::shorten(codes, 6)) } else { emoji }.into();
    }
    let last_part = name.rsplit('/').next().unwrap_or(name);
    format!("[{}]", text::shorten(&text::escape_controls(last_part), 14)).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Case {
        typed: &'static str,
        name: &'static str,
        is_known: bool,
    }

    #[test]
    fn what_is_typed_gets_freeplanes_name() {
        for Case { typed, name, is_known } in [
            Case { typed: "Idea", name: "idea", is_known: true },
            Case { typed: "mail", name: "Mail", is_known: true },
            Case { typed: "😀", name: "emoji-1F600", is_known: true },
            Case { typed: "Emoji-1f600", name: "emoji-1F600", is_known: true },
            Case { typed: "⚠\u{FE0F}", name: "emoji-26A0", is_known: true },
            Case { typed: "emoji-26A0-FE0F", name: "emoji-26A0", is_known: true },
            Case { typed: "ℹ", name: "emoji-2139", is_known: true },
            Case { typed: "#\u{FE0F}\u{20E3}", name: "emoji-0023-20E3", is_known: true },
            Case { typed: "🇩🇪", name: "emoji-1F1E9-1F1EA", is_known: true },
            Case { typed: "👍🏽", name: "emoji-1F44D-1F3FD", is_known: true },
            Case {
                typed: "🤷\u{200D}♂\u{FE0F}",
                name: "emoji-1F937-200D-2642-FE0F",
                is_known: true,
            },
            Case { typed: "🤷\u{200D}♂", name: "emoji-1F937-200D-2642-FE0F", is_known: true },
            Case {
                typed: "⛹🏽\u{200D}♀", name: "emoji-26F9-1F3FD-200D-2640-FE0F", is_known: true
            },
            Case { typed: "👩\u{200D}💻", name: "emoji-1F469-200D-1F4BB", is_known: true },
            Case { typed: "🏳\u{200D}🌈", name: "emoji-1F3F3-FE0F-200D-1F308", is_known: true },
            Case { typed: "❤\u{200D}🔥", name: "emoji-2764-FE0F-200D-1F525", is_known: false },
            Case { typed: "🫠", name: "emoji-1FAE0", is_known: false },
            Case { typed: "é", name: "é", is_known: false },
            Case { typed: "mine/logo", name: "mine/logo", is_known: false },
        ] {
            assert_eq!(name_for(typed), name);
            assert_eq!(warning(name).is_none(), is_known, "{name}");
        }
    }
}
