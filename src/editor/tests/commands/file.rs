//! Saving, opening and leaving.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "save",
        start: FLAT,
        keys: "e!<Esc>s",
        outline: "*R![a,b,c]",
        said: "saved test.mm\n\n<>",
    },
    Case {
        command: "save_as",
        start: FLAT,
        keys: "Lx<Enter>S{dir}/b.ergonotes<Enter>",
        outline: "*R{note:link: x (0)}[a{(0)},b{(0)},c{(0)}]",
        said: "1 link was moved into notes",
    },
    Case { command: "quit", start: FLAT, keys: "e<Esc>q", outline: "*R[a,b,c]", said: "Quit" },
    Case {
        command: "quit",
        start: FLAT,
        keys: "e!<Esc>q",
        outline: "*R![a,b,c]",
        said: "Save your unsaved changes? y/n",
    },
    Case {
        command: "quit",
        start: FLAT,
        keys: "e!<Esc>qy",
        outline: "*R![a,b,c]",
        said: "<>  map:false pane:true scroll:0 [Quit]",
    },
    Case {
        command: "quit",
        start: T,
        keys: "j<Space>q",
        outline: "R[*a+,b+,c]",
        said: "Only folds changed",
    },
    Case { command: "quit", start: T, keys: "j<Space>qq", outline: "R[*a+,b+,c]", said: "Quit" },
    Case {
        command: "suspend",
        start: FLAT,
        keys: "ex<Ctrl-Z>",
        outline: "*R[a,b,c]",
        said: "Suspend",
    },
    Case {
        command: "export",
        start: FLAT,
        keys: "<:export>html<Enter><Enter>",
        outline: "*R[a,b,c]",
        said: "test.html",
    },
    Case {
        command: "export_branch",
        start: FLAT,
        keys: "j<:export branch><Enter>{dir}/a<Enter><Ctrl-O>{dir}/a.md<Enter>",
        outline: "*a",
        said: "imported from markdown",
    },
    Case {
        command: "open",
        start: FLAT,
        keys: "<Ctrl-O>{dir}/none.mm<Enter>",
        outline: "*R[a,b,c]",
        said: "no such file",
    },
    Case {
        command: "new",
        start: FLAT,
        keys: "<:new>{dir}/Plans<Enter>",
        outline: "*Plans",
        said: "<new>",
    },
    Case {
        command: "reload",
        start: FLAT,
        keys: "je!<Esc><:reload>y",
        outline: "R[*a,b,c]",
        said: "set aside",
    },
    Case {
        command: "open_version",
        start: FLAT,
        keys: "e!<Ctrl-S><:open version><Enter>",
        outline: "*R[a,b,c]",
        said: "this is a copy",
    },
    Case {
        command: "open_set_aside",
        start: FLAT,
        keys: "e!<Esc><:reload>y<:open set aside><Enter>",
        outline: "*R![a,b,c]",
        said: "<unsaved>",
    },
    Case {
        command: "open_tour",
        start: FLAT,
        keys: "<:open tour>/treasure:<Enter>z",
        outline: "*The treasure: [ takes you back{(bookmark)}",
        said: "",
    },
    Case {
        command: "save_and_quit",
        start: FLAT,
        keys: "e!<Esc><:save and quit>",
        outline: "*R![a,b,c]",
        said: "<>  map:false pane:true scroll:0 [Quit]",
    },
    Case {
        command: "quit_without_saving",
        start: FLAT,
        keys: "e!<Esc><:quit without saving>",
        outline: "*R![a,b,c]",
        said: "<unsaved>  map:false pane:true scroll:0 [Quit]",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}

#[test]
fn an_export_never_replaces_the_map_itself() {
    let mut bench = Bench::new(FLAT);
    let before = bench.on_disk();
    bench.keys("<:export><Enter>{dir}/test.mm<Enter>");
    assert_eq!(bench.on_disk(), before);
    bench.expect("*R[a,b,c]", "choose another name");
}
