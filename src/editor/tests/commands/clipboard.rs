//! Copy, cut and paste.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "copy",
        start: T,
        keys: "jy",
        outline: "R[*a[a1,a2],b+,c]",
        said: r#"Copy("a\n  a1\n  a2")"#,
    },
    Case {
        command: "cut",
        start: FLAT,
        keys: "jL#ID_b<Enter>jd",
        outline: "R[a{@#ID_b},*c]",
        said: "1 link now dangles",
    },
    Case {
        command: "cut",
        start: CLONES,
        keys: "jd",
        outline: "R[*b,a[k]]",
        said: r#"<node TEXT="a" ID="A2">"#,
    },
    Case { command: "cut", start: FLAT, keys: "d", outline: "*R[a,b,c]", said: "one root" },
    Case {
        command: "cut",
        start: "<ergonotes><nodes><node name='a' expanded='true'>x <node name='k'/> y</node></nodes></ergonotes>",
        keys: "jd",
        outline: "*a{note:x\ny}",
        said: ">x\ny</node>",
    },
    Case { command: "cut", start: FLAT, keys: "jddp", outline: "R[c,*a,b]", said: "" },
    Case { command: "cut", start: FLAT, keys: "jdd", outline: "R[*c]", said: "cut 2 nodes" },
    Case { command: "cut", start: FLAT, keys: "Gddp", outline: "R[a,*b,c]", said: "" },
    Case { command: "cut", start: "R[a[k],b]", keys: "jjddp", outline: "R[b,*a[k]]", said: "" },
    Case { command: "cut", start: FLAT, keys: "jdjdp", outline: "R[b,*c]", said: "" },
    Case { command: "cut", start: FLAT, keys: "jddu", outline: "R[*b,c]", said: "" },
    Case {
        command: "paste_below",
        start: FLAT,
        keys: "jdp",
        outline: "R[b,*a,c]",
        said: r#"ID="ID_a""#,
    },
    Case {
        command: "paste_below",
        start: FLAT,
        keys: "jp<=- x\r  - [x] y\rq>",
        outline: "R[a,*x[y{(checked)}],q,b,c]",
        said: "pasted 3 nodes",
    },
    Case {
        command: "paste_as_child",
        start: T,
        keys: "jyGP",
        outline: "R[a[a1,a2],b+,c[*a[a1,a2]]]",
        said: "",
    },
    Case {
        command: "paste_as_clone",
        start: FLAT,
        keys: "jyG<:paste as clone>e!<Esc>",
        outline: "R[a!,b,c[*a!]]",
        said: r#"TREE_ID="ID_a""#,
    },
    Case {
        command: "paste_as_clone",
        start: "<map><node TEXT='R'><node TEXT='a' ID='X'/><node TEXT='b' ID='X'/></node></map>",
        keys: "Gyg<:paste as clone>",
        outline: "R[a,b,*b]",
        said: r#"TREE_ID="ID_"#,
    },
    Case {
        command: "duplicate",
        start: FLAT,
        keys: "j<:duplicate>",
        outline: "R[a,*a,b,c]",
        said: "",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
