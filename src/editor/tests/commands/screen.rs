//! The views, the help and the palette.

use super::*;

pub const CASES: &[Case] = &[
    Case { command: "toggle_map", start: FLAT, keys: "m", outline: "*R[a,b,c]", said: "map:true" },
    Case { command: "read", start: FLAT, keys: "rlldq", outline: "R[a,*b,c]", said: "" },
    Case {
        command: "toggle_pane",
        start: FLAT,
        keys: "\\",
        outline: "*R[a,b,c]",
        said: "pane:false",
    },
    Case {
        command: "scroll_pane_down",
        start: FLAT,
        keys: "))",
        outline: "*R[a,b,c]",
        said: "scroll:6",
    },
    Case {
        command: "scroll_pane_up",
        start: FLAT,
        keys: "))(",
        outline: "*R[a,b,c]",
        said: "scroll:3",
    },
    Case {
        command: "help",
        start: FLAT,
        keys: "?/clone paste",
        outline: "*R[a,b,c]",
        said: "\n                Paste a clone, as a child  :paste as clone\n\n",
    },
    Case {
        command: "palette",
        start: FLAT,
        keys: ":srt",
        outline: "*R[a,b,c]",
        said: "Command: sort children",
    },
    Case {
        command: "toggle_mouse",
        start: FLAT,
        keys: "<:toggle mouse>",
        outline: "*R[a,b,c]",
        said: "UpdateMouse",
    },
    Case { command: "redraw", start: FLAT, keys: "<Ctrl-L>", outline: "*R[a,b,c]", said: "Redraw" },
    Case { command: "centre", start: FLAT, keys: "j<:centre>", outline: "R[*a,b,c]", said: "" },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
