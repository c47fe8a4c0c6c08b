//! Screens, as a terminal emulator shows the bytes that were sent to it.

mod faults;
mod labels;
mod map;
mod mouse;
mod painting;
mod picture;
mod pictures;
mod reading;
mod readme;
mod rig;
mod scrolling;
mod typing;

use super::theme::Depth;
use rig::{FEATURES, NOTES, Rig};

#[test]
fn both_views_at_three_sizes() {
    for (width, height) in [(40, 10), (80, 24), (132, 30)] {
        let mut rig = Rig::new(FEATURES, width, height);
        insta::assert_snapshot!(format!("outline_{width}x{height}"), rig.keys("jj").text());
        insta::assert_snapshot!(format!("map_{width}x{height}"), rig.keys("hm").text());
    }
}

#[test]
fn styled_text() {
    insta::assert_snapshot!(Rig::new(FEATURES, 110, 22).keys("/pricing p<Enter>").styled());
}

#[test]
fn a_row_shows_its_due_date_and_lights_it_once_it_has_come() {
    let task = |date, icon| {
        format!(
            "<node TEXT='t'><icon BUILTIN='{icon}'/><attribute NAME='due' VALUE='{date}'/></node>"
        )
    };
    let tasks = [
        task("2001-01-01", "unchecked"),
        task("2002-02-02", "checked"),
        task("2999-03-03", "unchecked"),
    ];
    let source = format!("<map><node TEXT='R'>{}</node></map>", tasks.concat());
    let shown = Rig::new(&source, 80, 10).styled();
    let style_of = |date| shown.split_once(&format!("[due {date}]")).unwrap().1.lines().next();
    assert_eq!(style_of("2002-02-02"), style_of("2999-03-03"));
    assert_ne!(style_of("2001-01-01"), style_of("2999-03-03"));
}

#[test]
fn ascii_without_colour() {
    let source = FEATURES.replace("調査と面接 😀", "Interviews");
    let mut rig = Rig::new(&source, 80, 20).in_ascii(Depth::None);
    let shown = rig.keys("jj").styled() + &rig.keys("m").styled();
    assert!(shown.is_ascii());
    insta::assert_snapshot!(shown);
}

#[test]
fn dialogs_in_the_least_room() {
    let dialog = |keys| format!("{keys}\n{}", Rig::new(FEATURES, 40, 10).keys(keys).text());
    let shown = [
        "jje and more words than fit",
        "jji",
        "jjaoname",
        "*fla",
        ":",
        "?",
        "jjxjJoNew<Esc>vq",
        "fis:todo",
        "G<Space>pass",
    ]
    .map(dialog);
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn ergonotes_damage_and_escape_sequences() {
    let mut notes = Rig::new(NOTES, 80, 9);
    let broken = Rig::new("<map><node TEXT='a&#x1b;[2J&#x9b;'><node TEXT='cut", 80, 6).text();
    insta::assert_snapshot!([notes.text(), notes.keys("m").text(), broken].join("\n"));
}
