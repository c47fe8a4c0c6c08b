//! Finding and replacing.

use super::*;

pub const CASES: &[Case] = &[
    Case {
        command: "search",
        start: T,
        keys: "/B2<Enter>",
        outline: "*R[a[a1,a2],b+,c]",
        said: "no match for B2",
    },
    Case {
        command: "search",
        start: T,
        keys: "/b2<Enter>",
        outline: "R[a[a1,a2],b[b1[*b2]],c]",
        said: "<> match 1/1",
    },
    Case { command: "search", start: T, keys: "/b2<Esc>", outline: "*R[a[a1,a2],b+,c]", said: "" },
    Case {
        command: "search",
        start: "R[x,caf&#xe9;]",
        keys: "/café<Enter>",
        outline: "R[x,*café]",
        said: "",
    },
    Case {
        command: "search",
        start: RICH,
        keys: "/font<Enter>",
        outline: "*R{note:a tpyo\nx}",
        said: "no match",
    },
    Case {
        command: "search",
        start: T,
        keys: "<Ctrl-F>b2<Enter>g/a2<Enter>g/x<Up><Up>",
        outline: "R[a[a1,a2],b[b1[*b2]],c]",
        said: "Search: b2",
    },
    Case {
        command: "search",
        start: T,
        keys: "/a2<Enter>/x<Up><Down>",
        outline: "R[a[a1,*a2],b+,c]",
        said: "Search: x",
    },
    Case {
        command: "search_regex",
        start: T,
        keys: "<:search regex>^a[2-9]<Enter>",
        outline: "R[a[a1,*a2],b+,c]",
        said: "",
    },
    Case {
        command: "next_match",
        start: T,
        keys: "/a<Enter>nn",
        outline: "R[a[a1,*a2],b+,c]",
        said: "match 3/3",
    },
    Case {
        command: "previous_match",
        start: T,
        keys: "/a<Enter>N",
        outline: "R[a[a1,*a2],b+,c]",
        said: "",
    },
    Case {
        command: "filter",
        start: T,
        keys: "f2 -a<Enter>s",
        outline: "R[b[b1[*b2]]]",
        said: r#"TEXT="c""#,
    },
    Case {
        command: "filter",
        start: FLAT,
        keys: "jxjxxfis:todo<Enter>",
        outline: "R[*b{(unchecked)}]",
        said: "1 node found",
    },
    Case {
        command: "filter",
        start: FLAT,
        keys: "fhas:hat<Enter>",
        outline: "*R[a,b,c]",
        said: "has:hat: use one of",
    },
    Case {
        command: "jump",
        start: T,
        keys: "<Ctrl-P>b1 b2<Enter>",
        outline: "R[a[a1,a2],b[b1[*b2]],c]",
        said: "<>",
    },
    Case {
        command: "jump_to_bookmark",
        start: STYLED,
        keys: "<:jump to bookmark><Enter>",
        outline: "R[*a]",
        said: "",
    },
    Case { command: "zoom_in", start: T, keys: "Gkz", outline: "*b[b1[b2]]", said: "<>" },
    Case { command: "zoom_out", start: T, keys: "jjzZ", outline: "a[*a1,a2]", said: "" },
    Case {
        command: "clear",
        start: T,
        keys: "fa1<Enter><Esc>",
        outline: "R[a[*a1,a2],b+,c]",
        said: "",
    },
    Case {
        command: "replace",
        start: "R[aa,b,a]",
        keys: "Ra<Enter>xa<Enter>nyq",
        outline: "R[axa,b,*a]",
        said: "made 1 replacement",
    },
    Case {
        command: "replace",
        start: "R[aa,b,a]",
        keys: "Ra<Enter>x<Enter>yau",
        outline: "R[*aa,b,a]",
        said: "<>",
    },
    Case {
        command: "replace_regex",
        start: T,
        keys: "<:replace regex>a(.)<Enter>$1<Enter>a",
        outline: "R[a[*1,2],b+,c]",
        said: "made 2 replacements",
    },
    Case {
        command: "replace_regex",
        start: "R[cat]",
        keys: "<:replace regex>(c)(?<rest>at)<Enter>$1ow $$1 $rest<Enter>a",
        outline: "R[*cow $1 at]",
        said: "made 1 replacement",
    },
    Case {
        command: "replace",
        start: "<map><node TEXT='2' ID='ID_2' LINK='#ID_2'/></map>",
        keys: "R2<Enter>3<Enter>a",
        outline: "*3{@#ID_2}",
        said: "made 1 replacement",
    },
    Case {
        command: "replace",
        start: "<map><node><richcontent TYPE='NODE'><html><body>\
                <table><tr><td>a</td><td>b</td></tr></table></body></html></richcontent></node></map>",
        keys: "<:replace regex> . <Enter><Enter>a",
        outline: "*a | b",
        said: "table cells cannot be joined",
    },
    Case {
        command: "replace",
        start: "R[aaaa]",
        keys: "Raa<Enter>a<Enter>a",
        outline: "R[*aa]",
        said: "made 2 replacements",
    },
    Case {
        command: "replace_regex",
        start: "R[aab]",
        keys: "<:replace regex>^a<Enter><Enter>a",
        outline: "R[*ab]",
        said: "made 1 replacement",
    },
    Case {
        command: "replace",
        start: FLAT,
        keys: "#x, xx, xy<Enter>Rx<Enter><Enter>a",
        outline: "*R{#y}[a,b,c]",
        said: "TAGS=\"y\"",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}
