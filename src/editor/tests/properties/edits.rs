//! Edits as data: keys to press, and the node to press them on.

use crate::editor::tests::Bench;
use crate::outline::address;
use proptest::prelude::*;
use proptest::sample::Index;

/// `@` stands for a word that is new each time. A failure shrinks towards the top of the list.
const KEYS: &[&str] = &[
    "e @<Esc>",
    "e<Ctrl-J> <é&\"😀 @<Esc>",
    "i @<Enter>  ]]> *x*<Esc>",
    "D @<Esc>",
    "o@<Esc>",
    "O@<Esc>",
    "<Tab>@<Esc>",
    "J",
    "K",
    ">",
    "<",
    "d",
    "dp",
    "dkP",
    "yp",
    "yjP",
    "x",
    "*idea<Enter>",
    "*12<Enter>",
    "L@<Esc>",
    "#,@<Esc>",
    ADD_ATTRIBUTE,
    "<Space>",
    "<:toggle bold>",
    "<:sort children>",
    "yj<:paste as clone>",
    "<:join>",
    "<:new parent>@<Esc>",
    "<:add connector><Down><Enter>",
    "u",
    "uU",
    "ddp",
    ".",
    "o@<Ctrl-C>u",
    "2u",
    "w<Enter>@<Enter><Tab>@<Tab>@<Enter><Shift-Tab><Esc>",
    "w @<Left><Left><Enter><Esc>",
    "w<Ctrl-Home><Backspace><Esc>",
    "w<Down> @<Up><Up><Enter>[x] @<Esc>",
    "D<Enter>**@**<Ctrl-T><Esc>",
    "Vjd",
    "<Ctrl-Down>",
    "<Ctrl-Up>",
];

const ADD_ATTRIBUTE: &str = "aokey<Enter>@<Enter>";

/// A regular expression for the words that take the place of `@`.
pub const TYPED_WORD: &str = "w[0-9a-f]{8}";

#[derive(Clone, Debug)]
pub struct KeyedEdit {
    /// Picks among the nodes that the document has when the edit's turn comes.
    node: Index,
    keys: &'static str,
    word: String,
}

pub fn edits(most: usize) -> impl Strategy<Value = Vec<KeyedEdit>> {
    // Words that shrank would all become the same word.
    let word = any::<u32>().prop_map(|number| format!("w{number:08x}")).no_shrink();
    let edit = (any::<Index>(), prop::sample::select(KEYS), word)
        .prop_map(|(node, keys, word)| KeyedEdit { node, keys, word });
    prop::collection::vec(edit, 0..=most)
}

/// Returns what was done, such as `on 1.3.2: dp; `, so that a failure can be repeated by hand.
pub fn apply(bench: &mut Bench, edits: &[KeyedEdit]) -> String {
    let mut log = String::new();
    for edit in edits {
        let nodes: Vec<_> = bench.editor.document.all().collect();
        if !nodes.is_empty() {
            let node = *edit.node.get(&nodes);
            log += &format!("on {}: ", address::position(&bench.editor.document, node));
            bench.editor.respond(|editor| editor.jump_to(node));
        }
        let keys = edit.keys.replace('@', &edit.word);
        log += &format!("{keys}; ");

        // If the first key opens no field, the rest would be taken as commands.
        let (first, rest) = split_first_key(&keys);
        bench.keys(first);
        let is_refused = bench.editor.message.as_ref().is_some_and(|message| message.is_warning);
        let has_fixed_attributes = !bench.editor.document.abilities().fixed_attributes.is_empty();
        if !(is_refused || (edit.keys == ADD_ATTRIBUTE && has_fixed_attributes)) {
            bench.keys(rest);
        }
        // Closes whatever dialogs are still open.
        bench.keys("<Ctrl-C><Ctrl-C><Ctrl-C><Esc>");
    }
    log
}

fn split_first_key(keys: &str) -> (&str, &str) {
    match keys.find('>') {
        Some(end) if keys.starts_with('<') => keys.split_at(end + 1),
        _ => keys.split_at(1),
    }
}
