//! Write mode, and Tab in a node's text.

use super::*;
use crate::editor::Input;

pub const CASES: &[Case] = &[
    // Enter.
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw!<Enter>dq<Enter><Enter>us<Esc>",
        outline: "R[a!,dq,*us,b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw<Enter>x<Enter><Esc>",
        outline: "R[a,*x,b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "w<Enter>x<Esc>",
        outline: "R[a,b,c,*x]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: T,
        keys: "jinote<Esc>wbc<Left><Enter>!<Esc>",
        outline: "R[ab{note:note}[a1,a2],*!c,b+,c]",
        said: "TEXT=\"ab\" ID=\"ID_a\"",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw<Home><Enter>x<Esc>",
        outline: "R[*x,a,b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw <Ctrl-T>**big dog**<Alt-b><Enter><Esc>",
        outline: "R[a big ,*dog,b,c]",
        said: "<p><b>dog</b></p>",
    },
    Case {
        command: "write_mode",
        start: CLONES,
        keys: "jwb<Left><Enter><Esc>",
        outline: "R[a[k],*b,b,a[k]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: CLONES,
        keys: "jjw<Enter>n<Esc>",
        outline: "R[a[k,*n],b,a[k,n]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: GROUP,
        keys: "jjw<Enter>n<Esc>",
        outline: "R[p[y,*n,x,sum,a]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: T,
        keys: "fa1<Enter>Gw<Enter>n<Enter>m<Esc>",
        outline: "R[a[a1,n,*m]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: NO_NODES,
        keys: "wa<Enter>b<Tab>c<Esc>",
        outline: "a{(0)},b{(0)}[*c{(0)}]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: SIDES,
        keys: "mhw<Enter>n<Esc>",
        outline: "R[a[a1],l[l1],*n,b[b1]]",
        said: "POSITION=\"left\"/><node TEXT=\"b\"",
    },
    // Tab and Shift-Tab.
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw<Tab>x<Enter><Tab>y<Enter><Shift-Tab>z<Shift-Tab><Esc>",
        outline: "R[a[x[y]],*z,b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jjw<Home><Tab>!<Esc>",
        outline: "R[a[*!b],c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw<Home><Tab>",
        outline: "R[*a,b,c]",
        said: "no sibling above",
    },
    Case {
        command: "write_mode",
        start: LOCKED,
        keys: "jw<Tab>d",
        outline: "R[*safe+]",
        said: "Text: safed",
    },
    Case {
        command: "write_mode",
        start: CLONES,
        keys: "jjw<Enter><Tab>n<Esc>",
        outline: "R[a[k[*n]],b,a[k[n]]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: GROUP,
        keys: "Gw<Home><Tab><Esc>",
        outline: "R[p[y,x[*a],sum]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: "R[a1,b,a2]",
        keys: "fa<Enter>Gw<Home><Tab><Esc><Esc>",
        outline: "R[a1[*a2],b]",
        said: "",
    },
    Case {
        command: "edit_text",
        start: FLAT,
        keys: "je<Tab>x<Enter>j",
        outline: "R[a[x],*b,c]",
        said: "",
    },
    Case {
        command: "add_below",
        start: FLAT,
        keys: "jo<Tab>x<Shift-Tab><Tab>y<Enter>",
        outline: "R[a,x[*y],b,c]",
        said: "",
    },
    Case {
        command: "add_below",
        start: FLAT,
        keys: "jo<Tab><Esc>u",
        outline: "R[*a,b,c]",
        said: "nothing to undo",
    },
    // Up and Down.
    Case {
        command: "write_mode",
        start: T,
        keys: "jw<Down>!<Down><Down>?<Up><Up><Up>.<Esc>",
        outline: "R[*a.[a1!,a2],b?+,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw<Ctrl-J>x<Up>!<Up>?<Up>.<Esc>",
        outline: "*R?.[a!\nx,b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw<Enter><Down>!<Esc>",
        outline: "R[a,*b!,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: GROUP,
        keys: "Gw<Up>!<Up>?<Esc>",
        outline: "R[p[y,*x?,sum!,a]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: "R[a1,b,a2]",
        keys: "fa<Enter>Gw<Up>!<Esc><Esc>",
        outline: "R[*a1!,b,a2]",
        said: "",
    },
    // Backspace.
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw<Enter><Backspace>!<Esc>",
        outline: "R[*a!,b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jjw<Backspace><Backspace>!<Esc>",
        outline: "R[*a!,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jione<Esc>Lp<Esc>jitwo<Esc>Lq<Esc>#t<Esc>xw<Home><Backspace>-<Esc>",
        outline: "R[*a-b{note:one\ntwo\nlink: q (checked) #t @p},c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: "R[a[b[b1],c]]",
        keys: "jjw<Home><Backspace><Esc>",
        outline: "R[*ab[b1,c]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "GL#ID_b<Esc>kw<Home><Backspace><Esc>",
        outline: "R[*ab,c{@#ID_a}]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "j@2030-01-01<Enter>j@2031-01-01<Enter>w<Home><Backspace><Esc>",
        outline: "R[*ab{note:reminder: 2031-01-01 09:00},c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "w<Home><Backspace>!<Esc>",
        outline: "*!R[a,b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: CLONES,
        keys: "jjw<Home><Backspace><Esc>",
        outline: "R[*ak,b,ak]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: CLONES,
        keys: "Gkw<Home><Backspace>!<Esc>",
        outline: "R[!a[k],b,*!a[k]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: GROUP,
        keys: "jjjw<Home><Backspace><Esc>",
        outline: "R[p[*yx,sum,a]]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: "R[a1,b,a2]",
        keys: "fa<Enter>Gw<Home><Backspace><Esc><Esc>",
        outline: "R[*a1a2,b]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: ERGO,
        keys: "jw<Home><Backspace><Esc>",
        outline: "*ak{note:old\nicon: 4 (3)},s{(0)}+",
        said: "",
    },
    Case {
        command: "write_mode",
        start: LOCKED,
        keys: "jw<Home><Backspace>",
        outline: "R[*safe+]",
        said: "cannot be joined",
    },
    // Tick boxes.
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "Gw<Enter>[ ] p<Enter>[x] q<Enter>[x]-axis<Esc>",
        outline: "R[a,b,c,p{(unchecked)},q{(checked)},*[x]-axis]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: NO_NODES,
        keys: "w[x] a<Esc>",
        outline: "*[x] a{(0)}",
        said: "",
    },
    Case {
        command: "add_below",
        start: FLAT,
        keys: "Go[x] p<Enter>w!<Esc>",
        outline: "R[a,b,c,*[x] p!]",
        said: "",
    },
    // Each node is one undo step.
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw!<Enter><Tab>x<Enter><Shift-Tab>y<Esc>u",
        outline: "R[a![*x],b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw!<Enter><Tab>x<Enter><Shift-Tab>y<Esc>uu",
        outline: "R[*a!,b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw!<Left><Enter>x<Esc>u",
        outline: "R[*a!,b,c]",
        said: "",
    },
    // Only Esc ends it.
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw!<Ctrl-S>d<Ctrl-C>d<Esc>",
        outline: "R[*a!dd,b,c]",
        said: "<unsaved>",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw!<Enter><Tab><Ctrl-S>d<Esc>",
        outline: "R[a![*d],b,c]",
        said: "",
    },
    Case {
        command: "write_mode",
        start: FLAT,
        keys: "jw<Enter><Tab><=p\n  q\nr\n  s>!<Esc>",
        outline: "R[a[p[q],r[*s!]],b,c]",
        said: "",
    },
];

#[test]
fn cases() {
    check(CASES);
}

#[test]
fn twenty_five_nodes_on_three_levels_take_few_keys() {
    const NEXT: &str = "<Enter>";
    const CHILD: &str = "<Tab>";
    const UP: &str = "<Enter><Shift-Tab>";
    let task = |steps| format!("n{CHILD}{}", vec!["n"; steps].join(NEXT));
    let project = |steps| format!("n{CHILD}{}{UP}{}{UP}n", task(3), task(steps));
    let keys = format!("w{CHILD}{}{UP}{}{UP}{}<Esc>", project(3), project(3), task(4));
    let mut bench = Bench::new("R");
    bench.keys(&keys);
    let project = "n[n[n,n,n],n[n,n,n],n]";
    bench.expect(&format!("R[{project},{project},n[n,n,n,*n]]"), "");
    assert_eq!(bench.editor.document.node_count(), 1 + 25);
    assert_eq!(1 + keys.matches('<').count(), 33);
}

#[test]
fn a_false_escape_takes_back_nothing_that_write_mode_did() {
    for [before, outline] in [
        ["jw<Enter><Tab>x", "R[a[*x!],b,c]"],
        ["jwbc<Left><Enter>x", "R[ab,*x!c,b,c]"],
        ["jjw<Home><Backspace>", "R[*a!b,c]"],
        ["jjw<Home><Tab>", "R[a[*!b],c]"],
    ] {
        let mut bench = Bench::new(FLAT);
        bench.keys(before).type_on("<Esc>").input(Input::FalseEsc);
        bench.type_on("!<Esc>").expect(outline, "");
    }
}

#[test]
fn the_config_can_make_enter_start_writing() {
    let mut bench = Bench::configured(FLAT, "enter = \"write\"");
    bench.keys("jox<Enter>y<Enter>z<Esc>").expect("R[a,x,y,*z,b,c]", "");
    bench.keys("ip<Enter>q<Esc>").expect("R[a,x,y,*z{note:p\nq},b,c]", "");
}

#[test]
fn recovery_has_every_node_and_the_one_being_typed() {
    let mut bench = Bench::new(FLAT);
    bench.keys("jw<Enter>one<Tab>[x] two").crash().keys("y0");
    bench.expect("R[a,one[*two{(checked)}],b,c]", "<unsaved>");
}

#[test]
fn it_works_in_the_proposed_format() {
    let mut bench = Bench::with(b"", "new.freeplane", Config::default());
    bench.keys("w<Tab>[ ] ab<Left><Enter><Tab>!<End><Enter><Enter>c<Home><Backspace><Ctrl-S><Esc>");
    bench.reopen();
    assert_eq!(bench.keys("0g").outline(), "*new[a{(unchecked)}[!bc]]");
}

#[test]
fn writing_goes_on_after_a_save_that_asks_a_question() {
    let mut bench = Bench::new(FLAT);
    bench.keys("Gw mine");
    std::fs::write(
        &bench.path,
        crate::editor::tests::map_of("R[a,b,c]").replace("\"c\"", "\"theirs\""),
    )
    .unwrap();
    bench.keys("<Ctrl-S>");
    assert!(matches!(bench.editor.dialogs[..], [crate::editor::Dialog::Question(_)]));
    bench.keys("<Esc>").keys("dd<Esc>").expect("R[a,b,*c minedd]", "");
}
