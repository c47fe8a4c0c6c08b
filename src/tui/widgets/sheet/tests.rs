//! Whatever the markup and the width, every letter is shown, and no row is too long.

use super::{Typesetter, row_of, rows};
use crate::editor::tests::Bench;
use crate::editor::{Colours, Editor, Sheet, SheetPlace};
use crate::outline::{NodeId, Prose};
use crate::tui::theme::{Depth, Theme};
use crate::tui::widgets::line;
use crate::tui::widgets::scene::Scene;
use proptest::prelude::*;
use std::collections::HashMap;

const ELEMENTS: &[&str] = &[
    "table",
    "table",
    "tr",
    "tr",
    "td",
    "td",
    "td colspan='3'",
    "td rowspan='2'",
    "th",
    "ul",
    "ol",
    "li",
    "blockquote",
    "pre",
    "p",
    "h2",
    "b",
    "a href='x'",
];
const LEAVES: &[&str] = &[
    "a",
    "several short words",
    "anunbrokenwordofmanylettersthatgoesonandon",
    "日本語の文章。",
    "  \t",
    "\n",
    "<br/>",
    "<img src='p.png'/>",
];

fn any_html() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(LEAVES).prop_map(str::to_owned);
    leaf.prop_recursive(7, 120, 5, |inner| {
        let children = || prop::collection::vec(inner.clone(), 0..5);
        let element = (prop::sample::select(ELEMENTS), children()).prop_map(|(tag, children)| {
            format!("<{tag}>{}</{}>", children.concat(), tag.split(' ').next().unwrap())
        });
        let table = prop::collection::vec(children(), 1..3).prop_map(|rows| {
            let rows: Vec<_> = rows.iter().map(|cells| cells.join("</td><td>")).collect();
            format!("<table><tr><td>{}</td></tr></table>", rows.join("</td></tr><tr><td>"))
        });
        prop_oneof![3 => element, 1 => table]
    })
}

fn count_letters(text: &str) -> HashMap<char, usize> {
    let mut counts = HashMap::new();
    for letter in text.chars().filter(|c| c.is_alphabetic()) {
        *counts.entry(letter).or_default() += 1;
    }
    counts
}

fn check(editor: &Editor, node: NodeId, columns: usize) -> Result<(), String> {
    let theme = Theme::new(&Colours::default(), Depth::True, false);
    let scene = &Scene::new(editor, &theme);
    let sheet = &Sheet::of(&editor.document, node);
    let rows = rows(Typesetter { scene, sheet, pictures: None }, columns, |_| true);
    let shown: String = rows.iter().map(|row| format!("{}\n", line::plain(&row.line))).collect();
    if shown.lines().any(|row| crate::text::width(row.trim_end_matches(' ')) > columns) {
        return Err(format!("a row is longer than {columns} columns:\n{shown}"));
    }
    let content = editor.document.content(node);
    let look = editor.document.look(node, &content);
    let lines = |prose| Some(content.prose(prose)?.lines(look.notation(prose)));
    let words: String =
        Prose::ALL.into_iter().filter_map(lines).flatten().map(|line| line.text()).collect();
    let shown_letters = count_letters(&shown);
    for (letter, count) in count_letters(&words) {
        if shown_letters.get(&letter) < Some(&count) {
            return Err(format!("{letter:?} of {words:?} is missing from:\n{shown}"));
        }
    }
    for (line, _) in sheet.lines.iter().enumerate().filter(|(_, line)| !line.passage.is_blank()) {
        if row_of(&rows, SheetPlace { line, byte: 0 }).is_none() {
            return Err(format!("line {line} cannot be scrolled to in:\n{shown}"));
        }
    }
    Ok(())
}

#[test]
fn any_markup_is_shown_whole_at_any_width() {
    crate::testing::check(300, (any_html(), 12..100usize), |(html, columns)| {
        let note =
            format!("<richcontent TYPE='NOTE'><html><body>{html}</body></html></richcontent>");
        let editor = Bench::new(&format!("<map><node TEXT='R'>{note}</node></map>")).editor;
        check(&editor, editor.view.cursor.unwrap(), columns).map_err(TestCaseError::fail)
    });
}
