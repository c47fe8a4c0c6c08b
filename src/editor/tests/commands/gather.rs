//! Lists gathered from a whole document or folder, and sorting by a value.

use super::*;
use crate::editor::tests::map_of;
use crate::editor::{Editor, Opening};

const LINKED: &str = r##"<map><node TEXT="R"><node TEXT="goal" ID="G"/><node TEXT="near" ID="G2" LINK="#G2"/><node TEXT="p" FOLDED="true"><node TEXT="own" LINK="#G"/></node><node TEXT="arrow"><arrowlink DESTINATION="G"/></node><node TEXT="byname" LINK="test.mm#G"/><node TEXT="other" LINK="other.mm#G"/><node TEXT="noted"><richcontent TYPE="NOTE"><html><body><a href="#G">x</a></body></html></richcontent></node></node></map>"##;
const PRICED: &str = r#"<map><node TEXT="R"><node TEXT="none"/><node TEXT="a" MODIFIED="3000"><attribute NAME="cost" VALUE="100"/></node><node TEXT="b" MODIFIED="1000"><attribute NAME="Cost" VALUE="9.5"/></node><node TEXT="c" MODIFIED="2000"><attribute NAME="cost" VALUE="-20"/></node></node></map>"#;
const DATED: &str = r#"<map><node TEXT="R"><node TEXT="far"><attribute NAME="due" VALUE="2999-01-01"/></node><node TEXT="late"><attribute NAME="due" VALUE="2001-01-01"/></node></node></map>"#;

pub const CASES: &[Case] = &[
    Case {
        command: "list_backlinks",
        start: FLAT,
        keys: "jL#ID_c<Enter>Gb<Enter>",
        outline: "R[*a{@#ID_c},b,c]",
        said: "",
    },
    Case {
        command: "list_backlinks",
        start: FLAT,
        keys: "b",
        outline: "*R[a,b,c]",
        said: "nothing in",
    },
    Case {
        command: "search_folder",
        start: T,
        keys: "<:search folder>b2<Enter><Enter>",
        outline: "R[a[a1,a2],b[b1[*b2]],c]",
        said: "",
    },
    Case {
        command: "search_folder",
        start: FLAT,
        keys: "<:search folder>cost>many<Enter>",
        outline: "*R[a,b,c]",
        said: "compare with a number",
    },
    Case {
        command: "sort_children_by",
        start: PRICED,
        keys: "<:sort children by>cost<Enter>",
        outline: "*R[c{cost=-20},b{Cost=9.5},a{cost=100},none]",
        said: "",
    },
    Case {
        command: "sort_children_by",
        start: PRICED,
        keys: "<:sort children by>modified<Enter>",
        outline: "*R[b{Cost=9.5},c{cost=-20},a{cost=100},none]",
        said: "",
    },
    Case {
        command: "sort_children_by",
        start: DATED,
        keys: "<:sort children by>due<Enter>",
        outline: "*R[late{due=2001-01-01},far{due=2999-01-01}]",
        said: "",
    },
    Case {
        command: "sort_children_by",
        start: FLAT,
        keys: "<:sort children by>",
        outline: "*R[a,b,c]",
        said: "no child has",
    },
    Case {
        command: "list_reminders",
        start: DATED,
        keys: "<:list reminders>",
        outline: "*R[far{due=2999-01-01},late{due=2001-01-01}]",
        said: "1 reminder due: late",
    },
];

#[test]
fn keys_give_the_expected_outline() {
    check(CASES);
}

/// The label and the aside of each choice in the open list.
fn listed(editor: &Editor) -> Vec<String> {
    let Some(crate::editor::Dialog::Picker(picker)) = editor.dialogs.last() else {
        panic!("no list")
    };
    let choices = (0..).map_while(|rank| picker.choice(rank, "/"));
    choices
        .map(|choice| format!("{} {}", choice.label, choice.aside).trim_end().to_owned())
        .collect()
}

#[test]
fn every_kind_of_link_to_a_node_is_listed() {
    let mut bench = Bench::new(LINKED);
    assert_eq!(
        listed(&bench.keys("jb").editor),
        ["own link", "arrow connector", "byname link", "noted in the note"]
    );
}

#[test]
fn a_match_in_another_map_opens_it_and_there_is_a_way_back() {
    let mut bench = Bench::new("R[tea,b]");
    std::fs::write(bench.folder.path().join("shop.mm"), map_of("S[x+[Téa]]")).unwrap();
    std::fs::write(bench.folder.path().join("code.mm"), "#import <tea.h>\n").unwrap();
    assert_eq!(listed(&bench.keys("G<:search folder>tea<Enter>").editor), ["tea", "Téa"]);
    bench.keys("<Down><Enter>").expect("S[x[*Téa]]", "<>");
    bench.keys("[").expect("R[tea,*b]", "");
}

#[test]
fn a_folder_opens_as_a_list_of_its_maps() {
    let mut bench = Bench::new("R");
    let folder = bench.folder.path().join("maps");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("shop.mm"), map_of("S")).unwrap();
    let opening = Opening::File { path: folder.clone(), node: None };
    bench.editor = Editor::start(opening, bench.editor.setting.clone()).unwrap();
    bench.keys("<Enter>").expect("*S", "");

    bench.keys("<Ctrl-O>{dir}/maps<Enter>New<Enter>plans<Enter>s");
    assert!(folder.join("plans.mm").exists(), "{}", bench.said());
}

#[test]
fn a_date_in_words_is_stored_as_a_date() {
    let tomorrow =
        jiff::tz::TimeZone::system().to_datetime(jiff::Timestamp::now()).date().tomorrow().unwrap();
    let mut bench = Bench::new("R[a]");
    bench.keys("jaodue<Enter>tomorrow<Enter>owhen<Enter>tomorrow<Enter><Esc>");
    bench.expect(&format!("R[*a{{due={tomorrow} when=tomorrow}}]"), "");
    bench.keys("g@tomorrow 14:30<Enter>@");
    assert!(bench.said().contains(&format!("{tomorrow} 14:30")), "{}", bench.said());
}
