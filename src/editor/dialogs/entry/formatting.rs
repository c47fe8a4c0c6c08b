//! Switching a field between plain and formatted, and typing lists in it.

use super::Entry;
use super::prose::ProseField;
use crate::editor::dialogs::Dialog;
use crate::editor::dialogs::question::Question;
use crate::editor::dialogs::text_input::Caret;
use crate::editor::{Editor, Outcome};
use crate::outline::{Direction, Document, Feature, Refusal};
use crate::text::rich::{self, Body, ListItem, Markers};
use anyhow::bail;

/// By this much a list item is further in than the one that it is under.
const LIST_INDENT: &str = "  ";

impl Entry {
    pub(super) fn switch_formatting(mut self, editor: &mut Editor, field: ProseField) -> Outcome {
        if !field.can_switch {
            editor.open_dialog(self)?;
            editor.document.can_hold(Feature::Formatting)?;
            bail!("Markdown and LaTeX are edited as they are written");
        }
        if field.markers == Markers::Off {
            self.switch_to(field, Markers::On);
            return editor.open_dialog(self);
        }
        let body = self.drafted_body(&mut editor.document, field);
        editor.open_dialog(self)?;
        let body = body?;
        let kinds = rich::formatting_in(&body);
        let make_plain = move |editor: &mut Editor| {
            if let Some(Dialog::Entry(entry)) = editor.dialogs.last_mut() {
                let plain = body.plain();
                if body.is_formatted() && plain != entry.input.text() {
                    entry.input.set_text(&plain);
                }
                entry.switch_to(field, Markers::Off);
            }
            Ok(())
        };
        if kinds.is_empty() {
            return make_plain(editor);
        }
        let text = format!("Plain text loses {}. Make it plain?", kinds.join(", "));
        editor.open_dialog(Question::confirm(text, make_plain).unexpected())
    }

    pub(super) fn switch_to(&mut self, field: ProseField, markers: Markers) {
        let field = field.switched_to(markers);
        self.label = field.label();
        self.input.shows_markup = field.has_markup();
        self.set_prose(field);
    }

    /// What the field would hold if the text were kept now.
    fn drafted_body(&self, document: &mut Document, field: ProseField) -> Result<Body, Refusal> {
        let text = self.input.text();
        let body = |document: &Document| document.content(field.node).prose(field.prose).cloned();
        let drafted = document.preview(|change| field.write(change, &text).map(|_| None), body)?;
        Ok(drafted.unwrap_or_default())
    }

    /// The list item that the cursor is in, as far as the cursor.
    fn list_item(&self) -> Option<ListItem> {
        if !self.input.shows_markup || self.input.has_selection() {
            return None;
        }
        ListItem::read(&self.input.line_before_cursor())
    }

    /// Breaks the line and starts the next item of a list. On an empty item, it ends the list.
    pub(super) fn break_line_in_list(&mut self) {
        match self.list_item() {
            Some(item) if item.text.is_empty() && self.input.is_at_line_end() => {
                self.input.replace_line_before_cursor("");
            }
            Some(item) => self.input.paste(&format!("\n{}", item.next_start)),
            None => self.input.paste("\n"),
        }
    }

    /// Nests a list item further, or less far. Says whether the cursor was in one.
    pub(super) fn shift_list_item(&mut self, direction: Direction) -> bool {
        if !self.input.shows_markup {
            return false;
        }
        let Some(item) = ListItem::read(self.input.cursor_line()) else { return false };
        let indent = match direction {
            Direction::Forward => format!("{LIST_INDENT}{}", item.indent),
            Direction::Backward => item.indent.replacen(LIST_INDENT, "", 1),
        };
        let cursor = self.input.cursor();
        self.input.place_cursor(Caret { column: item.indent.len(), ..cursor });
        self.input.replace_line_before_cursor(&indent);
        let column = (cursor.column + indent.len()).saturating_sub(item.indent.len());
        self.input.place_cursor(Caret { column, ..cursor });
        true
    }

    /// Someone who types each `- ` from habit gets one bullet, not two.
    pub(super) fn drop_doubled_bullet(&mut self) {
        if let Some(item) = self.list_item()
            && ListItem::read(&item.text).is_some_and(|typed| typed.text.is_empty())
        {
            self.input.replace_line_before_cursor(&format!("{}{}", item.indent, item.text));
        }
    }
}
