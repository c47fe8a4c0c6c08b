//! Attributes, icons, links, tags, ticks and reminders.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "edit_attributes",
        start: FLAT,
        keys: "aok<Enter>1<Enter>ok<Enter>2<Enter>oz<Enter><Enter>Kjde!<Enter><Esc>",
        outline: "*R{k=1 z=!}[a,b,c]",
        said: "",
    },
    Case {
        command: "edit_attributes",
        start: TYPED,
        keys: "ae2<Enter>rn<Enter><Esc>",
        outline: "*R{nn=12}",
        said: r#"<attribute NAME="nn" VALUE="12" OBJECT="java.lang.Long|12"/>"#,
    },
    Case {
        command: "edit_attributes",
        start: TYPED,
        keys: "aos<Tab><Enter>big<Enter>",
        outline: "*R{n=1}",
        said: "size must be one of: small",
    },
    Case {
        command: "edit_attributes",
        start: TYPED,
        keys: "aosize<Enter><Tab><Enter><Esc>",
        outline: "*R{n=1 size=small}",
        said: "OBJECT",
    },
    Case {
        command: "edit_attributes",
        start: ERGO,
        keys: "ae<Ctrl-U>alarm<Enter>o",
        outline: "*a{note:old type=alarm (3)}[k{(4)}],s{(0)}+",
        said: "cannot hold other attributes",
    },
    Case {
        command: "edit_attributes",
        start: TYPED,
        keys: "aRjje, big<Enter><Esc>aosize<Enter>big<Enter><Esc>",
        outline: "*R{n=1 size=big}",
        said: r#"<attribute_value VALUE="big"/>"#,
    },
    Case {
        command: "edit_registry",
        start: "R",
        keys: "<:edit registry>ostate<Enter>eopen, shut<Enter>jeref<Enter><Esc>aostate<Enter>x<Enter>",
        outline: "*R",
        said: "state must be one of: open, shut",
    },
    Case {
        command: "edit_registry",
        start: "R",
        keys: "<:edit registry>ostate<Enter>d<Esc>",
        outline: "*R",
        said: "1.9.13\">\n<node",
    },
    Case {
        command: "edit_registry",
        start: TYPED,
        keys: "<:edit registry>jje, big<Enter>uaosize<Enter>big<Enter>",
        outline: "*R{n=1}",
        said: "size must be one of: small;",
    },
    Case {
        command: "edit_registry",
        start: ERGO,
        keys: "<:edit registry>",
        outline: "*a{note:old (3)}[k{(4)}],s{(0)}+",
        said: "ErgoNotes cannot hold an attribute registry",
    },
    Case {
        command: "edit_equation",
        start: "R",
        keys: "<:edit equation>x^2<Enter>",
        outline: "*R",
        said: r#"<hook NAME="plugins/latex/LatexNodeHook.properties" EQUATION="x^2"/>"#,
    },
    Case {
        command: "pick_icon",
        start: FLAT,
        keys: "*idea<Enter>*button_ok<Enter>*idea<Enter>*🦀<Enter>",
        outline: "*R{(button_ok) (emoji-1F980)}[a,b,c]",
        said: "",
    },
    Case {
        command: "pick_icon",
        start: FLAT,
        keys: "jvjv*idea<Enter>",
        outline: "R[a{(idea)},*b{(idea)},c]",
        said: "",
    },
    Case {
        command: "pick_icon",
        start: ERGO,
        keys: "*7<Enter>j*512<Enter>",
        outline: "a{note:old (7)}[*k{(512)}],s{(0)}+",
        said: "",
    },
    Case {
        command: "edit_link",
        start: FLAT,
        keys: "Lhttps://example.org<Enter>",
        outline: "*R{@https://example.org}[a,b,c]",
        said: "",
    },
    Case {
        command: "edit_tags",
        start: FLAT,
        keys: "#work, home<Enter>j#x, w<Tab><Enter>",
        outline: "R{#work #home}[*a{#x #work},b,c]",
        said: "",
    },
    Case {
        command: "toggle_tick",
        start: FLAT,
        keys: "jxjxx",
        outline: "R[a{(checked)},*b{(unchecked)},c]",
        said: "",
    },
    Case {
        command: "add_tick_box",
        start: FLAT,
        keys: "X",
        outline: "*R{(unchecked)}[a,b,c]",
        said: "",
    },
    Case {
        command: "edit_image",
        start: FLAT,
        keys: "<:edit image>a b.png<Enter>",
        outline: "*R{@a%20b.png}[a,b,c]",
        said: "ExternalObject",
    },
    Case {
        command: "set_reminder",
        start: FLAT,
        keys: "@2027-02-01 09:30<Enter>@",
        outline: "*R[a,b,c]",
        said: ": 2027-02-01 09:30",
    },
    Case {
        command: "clear_reminder",
        start: "R",
        keys: "<:set reminder>3d<Enter><:clear reminder>",
        outline: "*R",
        said: r#"<node TEXT="R" ID="ID_R"/>"#,
    },
    Case {
        command: "list_reminders",
        start: FLAT,
        keys: "G<:set reminder>2001-01-01<Enter>g<:list reminders>",
        outline: "*R[a,b,c]",
        said: "1 reminder due: c",
    },
    Case {
        command: "edit_tags",
        start: FLAT,
        keys: "#x, y, x<Enter>",
        outline: "*R{#x #y}[a,b,c]",
        said: "",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
