//! Undo, redo and repeat.

use super::*;

pub const CASES: &[Case] = &[
    Case { command: "undo", start: T, keys: "jjdGu", outline: "R[a[*a1,a2],b+,c]", said: "<>" },
    Case {
        command: "undo",
        start: FLAT,
        keys: "jex<Ctrl-C>ju",
        outline: "R[*ax,b,c]",
        said: "<unsaved>",
    },
    Case {
        command: "undo",
        start: FLAT,
        keys: "jonew<Ctrl-C>u",
        outline: "R[a,*new,b,c]",
        said: "",
    },
    Case {
        command: "undo",
        start: FLAT,
        keys: "jonew<Ctrl-C>uu",
        outline: "R[*a,b,c]",
        said: "<>",
    },
    Case {
        command: "undo",
        start: T,
        keys: "jjx1u",
        outline: "R[a[*a1{(checked)},a2],b+,c]",
        said: "the folds are back",
    },
    Case { command: "undo", start: T, keys: "0-2uuu", outline: "*R[a[a1,a2],b+,c]", said: "<>" },
    Case { command: "undo", start: T, keys: "x1ju", outline: "*R[a+,b+,c]", said: "" },
    Case {
        command: "undo",
        start: T,
        keys: "/b2<Enter>g1u",
        outline: "*R[a[a1,a2],b[b1[b2]],c]",
        said: "<>",
    },
    Case {
        command: "redo",
        start: FLAT,
        keys: "je!<Esc>uGU",
        outline: "R[*a!,b,c]",
        said: "<unsaved>",
    },
    Case {
        command: "repeat",
        start: FLAT,
        keys: "je!<Esc>j.j.",
        outline: "R[a!,b!,*c!]",
        said: "",
    },
    Case {
        command: "repeat",
        start: FLAT,
        keys: "jox<Enter>..u",
        outline: "R[a,x,*x,b,c]",
        said: "",
    },
    Case {
        command: "repeat",
        start: FLAT,
        keys: "j*idea<Enter>j<Space>/c<Enter>.",
        outline: "R[a{(idea)},b,*c{(idea)}]",
        said: "",
    },
    Case {
        command: "repeat",
        start: FLAT,
        keys: "j<:add tick box>uj.",
        outline: "R[a,*b{(unchecked)},c]",
        said: "",
    },
    Case {
        command: "repeat",
        start: FLAT,
        keys: "jxoy<Ctrl-C>j.",
        outline: "R[a{(checked)},*b{(checked)},c]",
        said: "",
    },
    Case {
        command: "repeat",
        start: FLAT,
        keys: ".",
        outline: "*R[a,b,c]",
        said: "no change to repeat",
    },
    Case { command: "repeat", start: FLAT, keys: "jdg.", outline: "*R[b,c]", said: "one root" },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
