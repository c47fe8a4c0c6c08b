//! What only some formats can hold. Code outside `formats` asks for these, never for a format.

/// Every format holds a text, a note and a fold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Details,
    /// Attributes of any name, rather than a fixed few.
    Attributes,
    /// A list of the attribute names and values that a map offers or allows.
    AttributeRegistry,
    /// Any number of icons, known by name, rather than one known by number.
    Icons,
    Links,
    Tags,
    Connectors,
    Reminders,
    Images,
    Equations,
    /// Fonts, colours, styles and HTML text.
    Formatting,
    /// Whether a branch is to the left or the right of the root.
    Sides,
    Summaries,
    Clones,
    /// Branches that foldmap can encrypt and decrypt.
    Encryption,
    Ticks,
}

impl Feature {
    /// As in "ErgoNotes cannot hold tags".
    pub fn name(self) -> &'static str {
        match self {
            Self::Details => "details",
            Self::Attributes => "attributes",
            Self::AttributeRegistry => "an attribute registry",
            Self::Icons => "icons",
            Self::Links => "links",
            Self::Tags => "tags",
            Self::Connectors => "connectors",
            Self::Reminders => "reminders",
            Self::Images => "images",
            Self::Equations => "equations",
            Self::Formatting => "formatting",
            Self::Sides => "sides",
            Self::Summaries => "summaries",
            Self::Clones => "clones",
            Self::Encryption => "encryption",
            Self::Ticks => "ticks",
        }
    }
}
