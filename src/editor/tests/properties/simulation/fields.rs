//! Typing a new word into each kind of field.

use super::ledger::{Home, Secrecy};
use super::reading::Word;
use super::shared::Shared;
use super::terminal::Terminal;
use crate::outline::Feature;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    NewSibling,
    NewChild,
    /// Several nodes, one after another.
    WriteMode,
    Text,
    Note,
    NoteInOtherEditor,
    Details,
    Link,
    Tags,
    Image,
    Attribute,
    ConnectorLabel,
    Html,
    UnclosedHtml,
}

impl Field {
    /// The commoner ones are there twice.
    pub const CHOICES: &[Self] = &[
        Self::NewSibling,
        Self::NewSibling,
        Self::NewChild,
        Self::NewChild,
        Self::WriteMode,
        Self::WriteMode,
        Self::Text,
        Self::Text,
        Self::Note,
        Self::Note,
        Self::NoteInOtherEditor,
        Self::Details,
        Self::Link,
        Self::Tags,
        Self::Image,
        Self::Attribute,
        Self::ConnectorLabel,
        Self::Html,
        Self::UnclosedHtml,
    ];

    /// The editor refuses the fields that a format lacks, which leaves no entry open.
    fn open(self, terminal: &mut Terminal) {
        terminal.command(match self {
            Self::NewSibling => "add_below",
            Self::NewChild => "add_child",
            Self::WriteMode => "write_mode",
            Self::Text => "edit_text",
            Self::Note => "edit_note",
            Self::NoteInOtherEditor => "edit_note_externally",
            Self::Details => "edit_details",
            Self::Link => "edit_link",
            Self::Tags => "edit_tags",
            Self::Image => "edit_image",
            Self::Attribute if !terminal.editor.document.holds(Feature::Attributes) => return,
            Self::Attribute => "edit_attributes",
            Self::ConnectorLabel => "add_connector",
            Self::Html | Self::UnclosedHtml => "edit_html_source",
        });
        if self == Self::Attribute {
            terminal.press("o");
        }
        if terminal.question().is_some() {
            terminal.press("y");
        }
        if self == Self::ConnectorLabel && terminal.is_picking() {
            terminal.press("Enter");
            terminal.command("label_connector");
        }
        if terminal.is_picking() {
            terminal.press("Enter");
        }
    }

    /// Leaves the entry open, and returns the words that it typed.
    pub fn type_into(self, terminal: &mut Terminal, shared: &mut Shared) -> Vec<Word> {
        self.open(terminal);
        let mut words = self.type_word(terminal, shared);
        if self == Self::WriteMode {
            for _ in 0..shared.random.usize(1..4) {
                if terminal.is_typing() {
                    let key = shared.pick(&["Enter", "Enter", "Tab", "Up", "Down", "Ctrl-S"]);
                    shared.log(key);
                    terminal.press(key);
                    if terminal.is_typing() {
                        // Enter in the middle of a text would move its end to another node.
                        terminal.press("Ctrl-End");
                    }
                    words.extend(self.type_word(terminal, shared));
                }
            }
        }
        words
    }

    fn type_word(self, terminal: &mut Terminal, shared: &mut Shared) -> Vec<Word> {
        let document = &terminal.editor.document;
        let Some(node) = terminal.editor.view.cursor.filter(|_| terminal.is_typing()) else {
            return Vec::new();
        };
        let old = terminal.editor.external_text();
        let home = match self {
            Self::NewSibling | Self::NewChild => Home::Name,
            Self::WriteMode if old.is_empty() => Home::Name,
            // The first connector on offer may start at another node.
            Self::ConnectorLabel => Home::Anywhere,
            _ => shared.home_on(document, node),
        };
        let is_secret = document.is_secret(node);
        let secrecy = if is_secret { Secrecy::Always } else { Secrecy::Clear };
        let word = shared.ledger.new_word(home, secrecy);
        let before_end = |html: String| old.replacen("</body>", &format!("{html}</body>"), 1);
        match self {
            Self::Html => terminal.editor.set_external_text(&before_end(format!("<p>{word}</p>"))),
            Self::UnclosedHtml => {
                terminal.editor.set_external_text(&before_end(format!("<p><b>{word}</p>")));
            }
            Self::NoteInOtherEditor => terminal.editor.set_external_text(&format!("{old}\n{word}")),
            Self::Tags => terminal.write(&format!(",{word},")),
            Self::Attribute => {
                let value = shared.ledger.new_word(home, secrecy);
                terminal.write(&word.to_string());
                terminal.press("Enter");
                terminal.write(&value.to_string());
                return vec![word, value];
            }
            Self::Note | Self::Details => terminal.write(&format!("\n{word} <é&\n")),
            _ => terminal.write(&format!(" {word} ")),
        }
        // As for any key, this starts the clock for the recovery file.
        terminal.editor.respond(|_| Ok(()));
        vec![word]
    }
}
