//! Folding.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "toggle_fold",
        start: T,
        keys: "j<Space>",
        outline: "R[*a+,b+,c]",
        said: r#"ID="ID_a" FOLDED="true">"#,
    },
    Case {
        command: "toggle_fold",
        start: T,
        keys: "j<Space><Space>",
        outline: "R[*a[a1,a2],b+,c]",
        said: "<>",
    },
    Case {
        command: "toggle_fold",
        start: T,
        keys: "Gk<Space>",
        outline: "R[a[a1,a2],*b[b1[b2]],c]",
        said: r#"TEXT="b" FOLDED="false""#,
    },
    Case {
        command: "toggle_fold",
        start: ERGO,
        keys: "<Space>",
        outline: "*a{note:old (3)}+,s{(0)}+",
        said: r#"expanded="false""#,
    },
    Case {
        command: "toggle_fold",
        start: ERGO,
        keys: "G<Space>",
        outline: "a{note:old (3)}[k{(4)}],*s{(0)}+",
        said: "cipher is unpublished",
    },
    Case {
        command: "toggle_fold",
        start: r#"<map><node TEXT="R"><node TEXT="a"><hook NAME="AlwaysUnfoldedNode"/><node TEXT="k"/></node></node></map>"#,
        keys: "j<Space>",
        outline: "R[*a[k]]",
        said: "always unfolded",
    },
    Case {
        command: "fold_branch",
        start: T,
        keys: "-Gk<Space>",
        outline: "R[a+,*b[b1+],c]",
        said: "",
    },
    Case {
        command: "unfold_branch",
        start: "R[a+[b+[c]],d+[e]]",
        keys: "j+",
        outline: "R[*a[b[c]],d+]",
        said: "",
    },
    Case {
        command: "show_all",
        start: T,
        keys: "0",
        outline: "*R[a[a1,a2],b[b1[b2]],c]",
        said: "",
    },
    Case { command: "show_level_1", start: T, keys: "jj1", outline: "R[*a+,b+,c]", said: "" },
    Case {
        command: "show_level_2",
        start: T,
        keys: "2",
        outline: "*R[a[a1,a2],b[b1+],c]",
        said: "",
    },
    Case { command: "show_level_3", start: DEEP, keys: "3", outline: "*R[a[b[c+]]]", said: "" },
    Case { command: "show_level_4", start: DEEP, keys: "4", outline: "*R[a[b[c[d+]]]]", said: "" },
    Case {
        command: "show_level_5",
        start: DEEP,
        keys: "5",
        outline: "*R[a[b[c[d[e+]]]]]",
        said: "",
    },
    Case {
        command: "show_level_6",
        start: DEEP,
        keys: "6",
        outline: "*R[a[b[c[d[e[f+]]]]]]",
        said: "",
    },
    Case {
        command: "show_level_7",
        start: DEEP,
        keys: "7",
        outline: "*R[a[b[c[d[e[f[g+]]]]]]]",
        said: "",
    },
    Case {
        command: "show_level_8",
        start: DEEP,
        keys: "8",
        outline: "*R[a[b[c[d[e[f[g[h+]]]]]]]]",
        said: "",
    },
    Case {
        command: "show_level_9",
        start: DEEP,
        keys: "9",
        outline: "*R[a[b[c[d[e[f[g[h[i+]]]]]]]]]",
        said: "",
    },
    Case { command: "fold", start: T, keys: "jj<:fold>", outline: "R[*a+,b+,c]", said: "" },
    Case {
        command: "unfold",
        start: T,
        keys: "Gk<:unfold><:unfold>",
        outline: "R[a[a1,a2],*b[b1[b2]],c]",
        said: "",
    },
    Case {
        command: "fold_all",
        start: T,
        keys: "jj<:fold all>Gk<Space>",
        outline: "R[a+,*b[b1+],c]",
        said: "",
    },
    Case {
        command: "toggle_overview",
        start: T,
        keys: "mF",
        outline: "*R[a[a1,a2],b+,c]",
        said: "every unfolded node is drawn\n\n<>",
    },
    Case {
        command: "toggle_overview",
        start: FLAT,
        keys: "F",
        outline: "*R[a,b,c]",
        said: "map:true",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
