//! How a node looks.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "toggle_bold",
        start: "R",
        keys: "<:toggle bold>",
        outline: "*R",
        said: r#"<font BOLD="true"/>"#,
    },
    Case {
        command: "toggle_strike",
        start: "R",
        keys: "<:toggle strike>",
        outline: "*R",
        said: "STRIKETHROUGH",
    },
    Case {
        command: "toggle_numbering",
        start: "R",
        keys: "<:toggle numbering>",
        outline: "*R",
        said: r#"NUMBERED="true""#,
    },
    Case {
        command: "set_colour",
        start: "R",
        keys: "<:set colour>#123456<Enter>",
        outline: "*R",
        said: r##" COLOR="#123456""##,
    },
    Case {
        command: "set_background",
        start: "R",
        keys: "<:set background>red<Enter>",
        outline: "*R",
        said: r##"BACKGROUND_COLOR="#ff0000""##,
    },
    Case {
        command: "set_cloud",
        start: "R",
        keys: "<:set cloud>blue<Enter>",
        outline: "*R",
        said: r##"<cloud COLOR="#0000ff"/>"##,
    },
    Case {
        command: "set_edge_colour",
        start: "R",
        keys: "<:set edge colour>teal<Enter>",
        outline: "*R",
        said: r##"<edge COLOR="#008080"/>"##,
    },
    Case {
        command: "set_style",
        start: STYLED,
        keys: "j<:set style>loud<Enter>",
        outline: "R[*a]",
        said: r#"STYLE_REF="Loud""#,
    },
    Case {
        command: "switch_side",
        start: SIDES,
        keys: "jj<:switch side>",
        outline: "R[a[*a1],l[l1],b[b1]]",
        said: r#"TEXT="a" POSITION="left""#,
    },
    Case {
        command: "toggle_italic",
        start: "R",
        keys: "<:toggle italic>",
        outline: "*R",
        said: r#"<font ITALIC="true"/>"#,
    },
    Case {
        command: "toggle_italic",
        start: "R",
        keys: "<:toggle italic><:toggle italic>",
        outline: "*R",
        said: r#"<node TEXT="R" ID="ID_R"/>"#,
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
