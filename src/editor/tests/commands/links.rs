//! Links and connectors.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "follow_link",
        start: T,
        keys: "L#ID_b2<Enter>]",
        outline: "R{@#ID_b2}[a[a1,a2],b[b1[*b2]],c]",
        said: "",
    },
    Case {
        command: "follow_link",
        start: FLAT,
        keys: "j<:add connector>c<Enter>G]",
        outline: "R[*a{to:ID_c},b,c]",
        said: "",
    },
    Case {
        command: "follow_link",
        start: "R",
        keys: "isee https://example.org/a.<Esc>]",
        outline: "*R{note:see https://example.org/a.}",
        said: r#"[Open("https://example.org/a")]"#,
    },
    Case {
        command: "follow_link",
        start: "R",
        keys: "Lexecute:_rm<Enter>]",
        outline: "*R{@execute:_rm}",
        said: "never runs",
    },
    Case {
        command: "go_back",
        start: T,
        keys: "j/c<Enter>[",
        outline: "R[*a[a1,a2],b+,c]",
        said: "",
    },
    Case {
        command: "link_to_node",
        start: FLAT,
        keys: "<:link to node>c<Enter>",
        outline: "*R{@#ID_c}[a,b,c]",
        said: "",
    },
    Case {
        command: "add_connector",
        start: FLAT,
        keys: "j<:add connector>c<Enter>",
        outline: "R[*a{to:ID_c},b,c]",
        said: "<arrowlink",
    },
    Case {
        command: "label_connector",
        start: FLAT,
        keys: "j<:add connector>c<Enter>G<:label connector>!<Enter>",
        outline: "R[a{to:ID_c!},b,*c]",
        said: "MIDDLE_LABEL",
    },
    Case {
        command: "remove_connector",
        start: FLAT,
        keys: "j<:add connector>c<Enter><:remove connector>",
        outline: "R[*a,b,c]",
        said: "",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
