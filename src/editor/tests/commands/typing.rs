//! Selecting, the clipboard, formatting and lists, in a field.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "ione two<Shift-Left><Ctrl-Shift-Left><Ctrl-X><Ctrl-Home><Ctrl-V> <Esc>",
        outline: "*R{note:two one }[a,b,c]",
        said: "Copy(\"two\")",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "iab<Shift-Home><Ctrl-C><Esc>je<Ctrl-V><Esc>",
        outline: "R{note:ab}[*aab,b,c]",
        said: "Copy(\"ab\")",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "ia<Enter>b<Enter>c<Shift-Up>x<Esc>",
        outline: "*R{note:a\nbx}[a,b,c]",
        said: "",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "ione two<Ctrl-Home><Ctrl-Delete><Ctrl-End>!<Esc>",
        outline: "*R{note: two!}[a,b,c]",
        said: "",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i<Ctrl-V>",
        outline: "*R[a,b,c]",
        said: "no text was copied here",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "ia<F1>",
        outline: "*R[a,b,c]",
        said: "Switch between plain and formatted",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "ia<F1><Esc>b<Esc>",
        outline: "*R{note:ab}[a,b,c]",
        said: "",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "ione<Enter>two<Enter>three<Esc>/two<Enter>i!<Esc>",
        outline: "*R{note:one\n!two\nthree}[a,b,c]",
        said: "",
    },
    // Plain and formatted.
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i**a**<Esc>",
        outline: "*R{note:**a**}[a,b,c]",
        said: "",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i**a**<Esc>i<Ctrl-T><Esc>",
        outline: "*R{note:a}[a,b,c]",
        said: "<p><b>a</b></p>",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i<Ctrl-T># H<Enter>[a](b)<Esc>",
        outline: "*R{note:H\na}[a,b,c]",
        said: "<a href=\"b\">a</a>",
    },
    Case {
        command: "edit_details",
        start: FLAT,
        keys: "D<Ctrl-T># H<Esc>",
        outline: "*R{details:H}[a,b,c]",
        said: "<h1>H</h1>",
    },
    Case {
        command: "edit_text",
        start: FLAT,
        keys: "e<Ctrl-T> *it*<Esc>",
        outline: "*R it[a,b,c]",
        said: "R <i>it</i>",
    },
    Case {
        command: "edit_text",
        start: FLAT,
        keys: "e<Ctrl-T><Ctrl-T><Esc>u",
        outline: "*R[a,b,c]",
        said: "nothing to undo",
    },
    Case {
        command: "edit_note",
        start: RICH,
        keys: "i<Ctrl-T>",
        outline: "*R{note:a tpyo\nx}",
        said: "Plain text loses bold, pictures, fonts, colours and layout.",
    },
    Case {
        command: "edit_note",
        start: ERGO,
        keys: "i<Ctrl-T>",
        outline: "*a{note:old (3)}[k{(4)}],s{(0)}+",
        said: "cannot hold formatting",
    },
    Case {
        command: "edit_note",
        start: MARKDOWN,
        keys: "i<Ctrl-T>",
        outline: "*R{note:# *a*}",
        said: "edited as they are written",
    },
    // Lists.
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i<Ctrl-T>- a<Enter>b<Enter><Tab>c<Enter><Shift-Tab>d<Enter><Enter>e",
        outline: "*R[a,b,c]",
        said: ": - a\n- b\n  - c\n- d\ne\n",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i<Ctrl-T>1. a<Enter>b<Enter>3. c<Esc>",
        outline: "*R{note:1. a\n2. b\n3. c}[a,b,c]",
        said: "<li>c</li>",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i- a<Enter>b<Esc>",
        outline: "*R{note:- a\nb}[a,b,c]",
        said: "",
    },
    // Undo after Ctrl-C.
    Case {
        command: "undo",
        start: FLAT,
        keys: "jilost<Ctrl-C>Gxuu",
        outline: "R[*a{note:lost},b,c]",
        said: "",
    },
    Case {
        command: "undo",
        start: FLAT,
        keys: "jilost<Ctrl-C>GxuuuUUU",
        outline: "R[a,b,*c{(checked)}]",
        said: "",
    },
    Case { command: "undo", start: FLAT, keys: "jolost<Ctrl-C>", outline: "R[*a,b,c]", said: "<>" },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "Giab<Left><Ctrl-S> done<Esc>",
        outline: "R[a,b,*c{note:a doneb}]",
        said: "<unsaved>",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i<Ctrl-T>1. a<Enter>b<Home><Tab><End>c<Esc>",
        outline: "*R{note:1. a\n  1. bc}[a,b,c]",
        said: "",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "iab<Ctrl-S><Ctrl-_><Esc>",
        outline: "*R{note:a}[a,b,c]",
        said: "<unsaved>",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i<Ctrl-T>a <Ctrl-S>**b**<Esc>",
        outline: "*R{note:a b}[a,b,c]",
        said: "<b>b</b>",
    },
    Case {
        command: "edit_note",
        start: FLAT,
        keys: "i<Ctrl-T>a<Ctrl-S><Esc>",
        outline: "*R{note:a}[a,b,c]",
        said: "<>",
    },
];

#[test]
fn cases() {
    check(CASES);
}

#[test]
fn going_back_to_plain_waits_for_an_answer() {
    let mut bench = Bench::new(RICH);
    bench.keys("i<Ctrl-T>").keys("n").expect("*R{note:a tpyo\nx}", "**x**");
    bench.keys("<Ctrl-T>").keys("y<Esc>").expect("*R{note:a tpyo\nx}", "<p>a tpyo</p>");
    assert!(!bench.said().contains("<b>"));
}

#[test]
fn a_field_too_large_to_edit_is_offered_to_the_outside_editor() {
    let mut bench = Bench::new(&format!("R[{}]", "word ".repeat(10_000)));
    assert!(bench.keys("je").said().contains("too large to edit here"));
    assert!(bench.keys("y").said().contains("External(\"txt\")"));
}
