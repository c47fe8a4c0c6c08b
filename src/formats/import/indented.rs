//! Indented text: one node a line. Any deeper indent makes a child. A bullet is dropped, and a
//! tick box becomes an icon.

use super::nodes::ImportedNode;
use crate::outline::{CHECKED, Content, UNCHECKED};

const TAB_WIDTH: usize = 8;

pub fn read(text: &str) -> Vec<ImportedNode> {
    let mut nodes = Vec::new();
    let mut ancestor_indents: Vec<usize> = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let indent = indent_width(line);
        let depth = ancestor_indents.partition_point(|&outer| outer < indent);
        ancestor_indents.truncate(depth);
        ancestor_indents.push(indent);
        nodes.push(ImportedNode { depth, content: content(without_bullet(line.trim_start())) });
    }
    nodes
}

fn indent_width(line: &str) -> usize {
    let indent = line.chars().take_while(|c| c.is_whitespace());
    indent.map(|c| if c == '\t' { TAB_WIDTH } else { 1 }).sum()
}

fn without_bullet(line: &str) -> &str {
    let Some((first_word, rest)) = line.split_once(' ') else { return line };
    // A number above 255 is more likely a year than a place in a list.
    let is_number = first_word.strip_suffix('.').is_some_and(|digits| digits.parse::<u8>().is_ok());
    if is_number || matches!(first_word, "-" | "*" | "+" | "•") {
        rest.trim_start()
    } else {
        line
    }
}

fn content(words: &str) -> Content {
    for (tick_box, icon) in [("[ ] ", UNCHECKED), ("[x] ", CHECKED), ("[X] ", CHECKED)] {
        if let Some(text) = words.strip_prefix(tick_box) {
            return Content { icons: vec![icon.into()], ..Content::titled(text.trim_end()) };
        }
    }
    Content::titled(words.trim_end())
}
