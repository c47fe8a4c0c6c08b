//! The keys that edit any text, in a field, a prompt or a list's filter.

use crate::editor::keys::table::{KeyTable, row};
use crate::outline::Direction;

#[derive(Clone, Copy, PartialEq)]
pub enum TextUnit {
    Character,
    /// As in readline: letters and digits, and whatever lies between the cursor and them.
    Word,
    /// As in most editors, where a run of punctuation is a word too.
    Token,
    Row,
    Page,
    Line,
    Text,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TextAction {
    Move(TextUnit, Direction),
    Delete(TextUnit, Direction),
    PutBack,
    Undo,
    Redo,
}

pub const KEYS: KeyTable<TextAction> = {
    use {Direction::*, TextAction::*, TextUnit::*};
    KeyTable {
        title: "In any text; with Shift, a movement selects",
        rows: &[
            row(Move(Character, Backward), &["Left", "Ctrl-B"], "Go back a character"),
            row(Move(Character, Forward), &["Right", "Ctrl-F"], "Go on a character"),
            row(Move(Word, Backward), &["Alt-b", "Alt-Left"], "Go to the start of the word"),
            row(Move(Word, Forward), &["Alt-f", "Alt-Right"], "Go to the end of the word"),
            row(Move(Token, Backward), &["Ctrl-Left"], "Go back a word or a punctuation mark"),
            row(Move(Token, Forward), &["Ctrl-Right"], "Go on a word or a punctuation mark"),
            row(Move(Row, Backward), &["Up", "Alt-Up"], "Go up"),
            row(Move(Row, Forward), &["Down", "Alt-Down"], "Go down"),
            row(Move(Page, Backward), &["PgUp"], "Go up a page"),
            row(Move(Page, Forward), &["PgDn"], "Go down a page"),
            row(Move(Line, Backward), &["Home", "Ctrl-A"], "Go to the start of the line"),
            row(Move(Line, Forward), &["End", "Ctrl-E"], "Go to the end of the line"),
            row(Move(Text, Backward), &["Ctrl-Home"], "Go to the start of the text"),
            row(Move(Text, Forward), &["Ctrl-End"], "Go to the end of the text"),
            row(Delete(Character, Backward), &["Backspace"], "Delete the character before"),
            row(Delete(Character, Forward), &["Delete", "Ctrl-D"], "Delete the character after"),
            row(Delete(Word, Backward), &["Alt-Backspace"], "Delete to the start of the word"),
            row(
                Delete(Word, Forward),
                &["Alt-d", "Alt-Delete", "Ctrl-Delete"],
                "Delete to the end of the word",
            ),
            row(
                Delete(Token, Backward),
                &["Ctrl-W", "Ctrl-Backspace"],
                "Delete the word or punctuation mark before",
            ),
            row(Delete(Line, Backward), &["Ctrl-U"], "Delete to the start of the line"),
            row(Delete(Line, Forward), &["Ctrl-K"], "Delete to the end of the line"),
            row(PutBack, &["Ctrl-Y"], "Put back what was deleted"),
            row(Undo, &["Ctrl-_"], "Undo typing"),
            row(Redo, &["Ctrl-R"], "Redo typing"),
        ],
    }
};
