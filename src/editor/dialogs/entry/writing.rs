//! Write mode, in which keys lead from one node's text to another's, and Tab in any node's text.
//!
//! Each key first keeps what was typed, which ends that node's undo step. Whatever it then does to
//! the outline (adding, splitting, joining) is the prelude of the next entry, and part of its step.

use super::field::{MakeNode, NodeOrigin, Prelude};
use super::prose::{ProseField, TypingMode};
use super::{Entry, EntryPlace};
use crate::editor::dialogs::text_input::Caret;
use crate::editor::{Editor, Outcome};
use crate::outline::{Direction, Document, Edit, NodeId, Prose, Refusal, Transaction, prose};
use crate::text::rich::{self, Halves};
use std::iter::successors;
use std::rc::Rc;

impl Entry {
    pub fn is_in_write_mode(&self) -> bool {
        self.prose().is_some_and(|field| field.mode == TypingMode::Write)
    }

    /// Whether it is in write mode, on some other node.
    pub fn is_writing_beside(&self, node: NodeId) -> bool {
        self.is_in_write_mode() && self.place != EntryPlace::Node(node)
    }

    pub(super) fn start_next_node(mut self, editor: &mut Editor, field: ProseField) -> Outcome {
        self.input.delete_selection();
        if self.input.is_empty() {
            return editor.open_dialog(self);
        }
        let spot_by = if self.input.is_at_edge(Direction::Forward) {
            Document::spot_below
        } else if self.input.is_at_edge(Direction::Backward) {
            Document::spot_above
        } else {
            return self.split(editor, field);
        };
        self.keep_and_go_on(editor, move |editor| {
            editor.make_and_edit(editor.new_node(spot_by), TypingMode::Write)
        })
    }

    fn split(self, editor: &mut Editor, field: ProseField) -> Outcome {
        let at = self.input.text_before_cursor().len();
        let Halves { first, second } = rich::split(&self.input.text(), at, field.markers);
        let add = editor.new_node(Document::spot_below);
        let split: MakeNode = Rc::new(move |change| {
            let mut second_field = field;
            second_field.node = add(change)?;
            // Each half is an edit of the whole, so that both keep their fonts and colours.
            let whole = change.content(field.node).text;
            if whole.is_formatted() {
                change.edit(second_field.node, Edit::Prose(Prose::Text, whole))?;
            }
            second_field.write(change, &second)?;
            field.write(change, &first)?;
            Ok(second_field.node)
        });
        self.keep_and_go_on(editor, |editor| editor.write_after(split, Caret::default()))
    }

    pub(super) fn indent_or_start_child(self, editor: &mut Editor, field: ProseField) -> Outcome {
        if !self.input.is_at_edge(Direction::Backward) {
            return self.keep_and_go_on(editor, move |editor| {
                editor.make_and_edit(editor.new_node(Document::spot_under), field.mode)
            });
        }
        // Under a filter, the sibling above in the file may be out of sight.
        let shown_above =
            editor.view.filter.as_ref().and_then(|_| editor.rows().previous_sibling(field.node));
        self.rearrange(editor, field.node, move |change, node| match shown_above {
            Some(parent) => change.move_to(&[node], change.spot_under(parent)),
            None => change.indent(node),
        })
    }

    pub(super) fn outdent(self, editor: &mut Editor, field: ProseField) -> Outcome {
        self.rearrange(editor, field.node, |change, node| change.outdent(node))
    }

    /// Moves the node and stays in its text.
    fn rearrange(
        mut self,
        editor: &mut Editor,
        node: NodeId,
        act: impl Fn(&mut Transaction, NodeId) -> Result<(), Refusal> + 'static,
    ) -> Outcome {
        let steps_before = self.steps_before(editor);
        let outcome = editor.change(|change| act(change, node));
        if outcome.is_ok() {
            editor.document.join_steps_since(steps_before);
            let earlier = self.prelude().cloned();
            let origin = earlier.as_ref().map_or(NodeOrigin::Lasting, |earlier| earlier.origin);
            let make: MakeNode = Rc::new(move |change| {
                let node = earlier.as_ref().map_or(Ok(node), |earlier| (earlier.make)(change))?;
                act(change, node)?;
                Ok(node)
            });
            self.set_prelude(Some(Prelude { steps_before, make, origin }));
        }
        editor.open_dialog(self)?;
        outcome
    }

    pub(super) fn go_to_row(
        mut self,
        editor: &mut Editor,
        node: NodeId,
        direction: Direction,
    ) -> Outcome {
        let was_at_end = self.input.is_at_edge(Direction::Forward);
        let column = self.input.cursor().column;
        if self.input.move_by_row(direction) {
            return editor.open_dialog(self);
        }
        let Some(row) = editor.rows().row_towards(node, direction) else {
            return editor.open_dialog(self);
        };
        self.keep_and_go_on(editor, move |editor| {
            let entry = editor.writing_entry(row)?;
            let line = match direction {
                Direction::Forward => 0,
                Direction::Backward => entry.input.cursor().line,
            };
            let caret = if was_at_end { entry.input.cursor() } else { Caret { line, column } };
            editor.open_long_field(entry.with_cursor_at(caret))
        })
    }

    /// Goes on writing at the end of another node.
    pub fn go_to_node(self, editor: &mut Editor, node: NodeId) -> Outcome {
        self.keep_and_go_on(editor, move |editor| {
            let entry = editor.writing_entry(node)?;
            editor.open_long_field(entry)
        })
    }

    pub(super) fn join_with_row_above(self, editor: &mut Editor, node: NodeId) -> Outcome {
        let Some(above) = editor.rows().row_towards(node, Direction::Backward) else {
            return editor.open_dialog(self);
        };
        if self.is_blank() {
            return self.go_to_node(editor, above);
        }
        self.keep_and_go_on(editor, move |editor| {
            let text_above = prose::editable(&editor.document, above, Prose::Text).text;
            let seam = Caret::at_byte(&text_above, text_above.len());
            let join: MakeNode = Rc::new(move |change| change.run_on(above, node).map(|()| above));
            editor.write_after(join, seam)
        })
    }

    /// Each pasted line becomes a node, nested as it is indented.
    pub(super) fn paste_as_nodes(self, editor: &mut Editor, pasted: String) -> Outcome {
        let add = match self.prelude() {
            Some(prelude) if self.is_blank() => prelude.make.clone(),
            _ => editor.new_node(Document::spot_below),
        };
        self.keep_and_go_on(editor, move |editor| {
            let steps_before = editor.document.steps();
            // The pasted nodes take the place of a blank one.
            editor.change_and_go(|change| add(change).map(Some))?;
            let blank = editor.cursor()?;
            let next = editor.document.next_sibling(blank);
            if let Err(error) = editor.paste_outline(&pasted) {
                editor.view.cursor = editor.document.retract();
                return Err(error);
            }
            editor.change(|change| change.remove(&[blank]).map(drop))?;
            editor.document.join_steps_since(steps_before);
            let first = editor.cursor()?;
            let document = &editor.document;
            let tops = successors(Some(first), |&top| document.next_sibling(top));
            let last_top = tops.take_while(|&top| Some(top) != next).last().unwrap_or(first);
            let last = document.branch(last_top).last().unwrap_or(last_top);
            let entry = editor.writing_entry(last)?;
            editor.open_long_field(entry)
        })
    }
}

impl Editor {
    fn writing_entry(&mut self, node: NodeId) -> anyhow::Result<Entry> {
        self.view.cursor = Some(node);
        self.view.settle(&mut self.document);
        Ok(self.prose_entry(Prose::Text)?.in_mode(TypingMode::Write))
    }

    fn write_after(&mut self, make: MakeNode, caret: Caret) -> Outcome {
        let entry = self.entry_after(make, NodeOrigin::Lasting)?;
        self.open_long_field(entry.in_mode(TypingMode::Write).with_cursor_at(caret))
    }
}
