//! How a node looks.

use super::*;

const CONNECTED: &str = r#"<map><node TEXT="R" ID="ID_R"><arrowlink DESTINATION="ID_a"/>
<node TEXT="a" ID="ID_a"/></node></map>"#;

pub const CASES: &[Case] = &[
    Case {
        command: "edit_properties",
        start: "R",
        keys: "<:edit properties>ebubble<Enter>jeSerif<Enter>je14<Enter><Esc>",
        outline: "*R",
        said: "STYLE=\"bubble\">\n<font NAME=\"Serif\" SIZE=\"14\"/>",
    },
    Case {
        command: "edit_properties",
        start: "R",
        keys: "<:edit properties>jjebig<Enter>",
        outline: "*R",
        said: "font size must be a whole number above 0",
    },
    Case {
        command: "edit_properties",
        start: "R",
        keys: "<:edit properties>jje14<Enter>d<Esc>",
        outline: "*R",
        said: r#"<node TEXT="R" ID="ID_R"/>"#,
    },
    Case {
        command: "edit_properties",
        start: CONNECTED,
        keys: "<:edit properties>Gkkkkered<Enter>keboth<Enter><Esc>",
        outline: "*R{to:ID_a}[a]",
        said: r##"COLOR="#ff0000" STARTARROW="DEFAULT" ENDARROW="DEFAULT"/>"##,
    },
    Case {
        command: "edit_connector",
        start: CONNECTED,
        keys: "j<:edit connector>e1<Enter>je2<Enter>je3<Enter><Esc>",
        outline: "R{to:ID_a1 / 2 / 3}[*a]",
        said: r#"SOURCE_LABEL="1" MIDDLE_LABEL="2" TARGET_LABEL="3""#,
    },
    Case {
        command: "edit_connector",
        start: CONNECTED,
        keys: "<:edit connector>kdj",
        outline: "R[*a]",
        said: "",
    },
    Case {
        command: "toggle_minimised",
        start: "R",
        keys: "<:toggle minimised>",
        outline: "*R",
        said: r#"TEXT_SHORTENED="true""#,
    },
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
    Case {
        command: "edit_connector",
        start: CONNECTED,
        keys: "<:add connector>a<Enter><:edit connector><Enter>kdj",
        outline: "R{to:ID_a}[*a]",
        said: "",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
