//! Colours as maps and HTML spell them.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgb(pub u8, pub u8, pub u8);

impl Rgb {
    /// The names of HTML 4, and orange.
    pub const NAMED: [(&str, Self); 17] = [
        ("red", Self(255, 0, 0)),
        ("orange", Self(255, 165, 0)),
        ("yellow", Self(255, 255, 0)),
        ("green", Self(0, 128, 0)),
        ("teal", Self(0, 128, 128)),
        ("blue", Self(0, 0, 255)),
        ("purple", Self(128, 0, 128)),
        ("maroon", Self(128, 0, 0)),
        ("olive", Self(128, 128, 0)),
        ("navy", Self(0, 0, 128)),
        ("lime", Self(0, 255, 0)),
        ("aqua", Self(0, 255, 255)),
        ("fuchsia", Self(255, 0, 255)),
        ("black", Self(0, 0, 0)),
        ("gray", Self(128, 128, 128)),
        ("silver", Self(192, 192, 192)),
        ("white", Self(255, 255, 255)),
    ];

    /// `None` also for a colour that is wholly transparent.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if let Some(list) = text.strip_prefix("rgb(").and_then(|rest| rest.strip_suffix(')')) {
            let mut parts = list.split(',').map(|part| part.trim().parse().ok());
            return Some(Self(parts.next()??, parts.next()??, parts.next()??));
        }
        let Some(hex) = text.strip_prefix('#') else {
            let named = Self::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
            return named.map(|&(_, colour)| colour);
        };
        let bytes = u32::from_str_radix(hex, 16).ok()?.to_be_bytes();
        match (hex.len(), bytes) {
            (3, [.., red, rest]) => Some(Self(red * 17, (rest >> 4) * 17, (rest & 15) * 17)),
            (6, [_, red, green, blue]) | (8, [red, green, blue, 1..=255]) => {
                Some(Self(red, green, blue))
            }
            _ => None,
        }
    }

    /// Relative luminance as WCAG defines it, from 0 to 1.
    pub fn luminance(self) -> f32 {
        let linear = |channel: u8| match f32::from(channel) / 255.0 {
            value @ ..=0.04045 => value / 12.92,
            value => ((value + 0.055) / 1.055).powf(2.4),
        };
        0.2126 * linear(self.0) + 0.7152 * linear(self.1) + 0.0722 * linear(self.2)
    }

    /// WCAG's contrast ratio, from 1 to 21.
    pub fn contrast(self, other: Self) -> f32 {
        let ours = self.luminance() + 0.05;
        let theirs = other.luminance() + 0.05;
        ours.max(theirs) / ours.min(theirs)
    }

    /// Black or white, whichever reads better on this.
    pub fn ink(self) -> Self {
        if self.luminance() > 0.18 { Self(0, 0, 0) } else { Self(255, 255, 255) }
    }

    pub fn is_grey(self) -> bool {
        self.0.max(self.1).max(self.2) - self.0.min(self.1).min(self.2) < 40
    }

    /// The same hue, darkened or lightened until its luminance is in the range.
    pub fn with_luminance(mut self, low: f32, high: f32) -> Self {
        for _ in 0..64 {
            let step: fn(u8) -> u8 = match self.luminance() {
                value if value > high => |c| c - c.div_ceil(24),
                value if value < low => |c| c + (255 - c).div_ceil(24),
                _ => break,
            };
            self = Self(step(self.0), step(self.1), step(self.2));
        }
        self
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}
