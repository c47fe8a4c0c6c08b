//! Changes and conflicts.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "next_change",
        start: FLAT,
        keys: "Ge!<Esc>kKgc",
        outline: "R[*b,a,c!]",
        said: "change 1/2",
    },
    Case {
        command: "previous_change",
        start: FLAT,
        keys: "jx<Tab>n<Esc>gC",
        outline: "R[a{(checked)}[*n],b,c]",
        said: "change 2/2",
    },
    Case {
        command: "show_changes",
        start: FLAT,
        keys: "je two<Esc><:show changes>",
        outline: "R[*a two,b,c]",
        said: "changed   /R/a two\n    text: a{+ two+}",
    },
    Case {
        command: "revert_change",
        start: FLAT,
        keys: "je!<Esc>JGx<Up><:revert change>",
        outline: "R[*a,b,c{(checked)}]",
        said: "",
    },
    Case {
        command: "next_conflict",
        start: CONFLICT,
        keys: "!z",
        outline: "*CONFLICT: text changed on both sides. Ours is above, theirs is inside.[theirs]",
        said: "",
    },
    Case {
        command: "keep_ours",
        start: CONFLICT,
        keys: "!<:keep ours>",
        outline: "R[*ours]",
        said: "no conflicts are left",
    },
    Case {
        command: "keep_theirs",
        start: CONFLICT,
        keys: "j<:keep theirs>",
        outline: "R[*theirs]",
        said: r#"<node TEXT="theirs" ID="A"/>"#,
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
