//! What a node's row says, where that is not just its stored text.

use super::rig::Rig;

const NUMBERING: &str = include_str!("../../../tests/fixtures/freeplane/numbering.mm");
const NOTE_STYLE: &str = include_str!("../../../tests/fixtures/freeplane/note-style.mm");
const ONE_SIDED: &str = include_str!("../../../tests/fixtures/freeplane/one-sided-root.mm");
const RULES: &str = include_str!("../../../tests/fixtures/freeplane/conditional-styles.mm");
const VALUES: &str = include_str!("../../../tests/fixtures/freeplane/typed-attributes.mm");

const MINIMISED: &str = "<map><node TEXT='r'>
    <node TEXT='first&#xa;second' TEXT_SHORTENED='true'/></node></map>";
const PROGRESS: &str = "<map><node TEXT='r'><node TEXT='a'><icon BUILTIN='75%'/></node>
    <node TEXT='b'><icon BUILTIN='25%'/>
    <hook NAME='ExternalObject' URI='freeplaneresource:/images/svg/Progress_tenth_03.svg'/></node>
    </node></map>";
const GROUP: &str =
    "<map><node TEXT='r'><node TEXT='a' NUMBERED='true'><hook NAME='FirstGroupNode'/></node>
    <node TEXT='b' NUMBERED='true'/></node></map>";
const ARROWS: &str = "<map><node TEXT='r' ID='r'>
    <arrowlink DESTINATION='a' STARTARROW='Default' ENDARROW='None' SOURCE_LABEL='x'/>
    <node TEXT='a' ID='a'/></node></map>";

struct Case {
    map: &'static str,
    keys: &'static str,
    /// Each ends a line of the screen.
    rows: &'static [&'static str],
}

#[test]
fn a_row_shows_what_freeplane_shows() {
    for Case { map, keys, rows } in [
        Case {
            map: VALUES, keys: "", rows: &["• 01 March 2024", "• 26%", "• 007", "• Name: Bob"]
        },
        Case { map: VALUES, keys: "jr", rows: &[" 100.00"] },
        Case { map: VALUES, keys: "jjr", rows: &[" 01 March 2024"] },
        Case { map: RULES, keys: "", rows: &["▾ 💡 r", "• 🔔 💡 a"] },
        Case { map: NUMBERING, keys: "", rows: &["▾ r", "▾ 1 a", "• 1.1 x", "2.1 sum"] },
        Case { map: GROUP, keys: "", rows: &["• a", "• 1 b"] },
        Case { map: NOTE_STYLE, keys: "j", rows: &[" 2*3*4"] },
        Case { map: MINIMISED, keys: "", rows: &["• first…"] },
        Case { map: MINIMISED, keys: "j", rows: &["• first…", " second"] },
        Case { map: PROGRESS, keys: "", rows: &["• ◕ 75% a", "• ◔ 30% b"] },
        Case { map: ARROWS, keys: "r", rows: &["<- a (x)"] },
        Case { map: ARROWS, keys: "jr", rows: &["-> r (x)"] },
    ] {
        let screen = Rig::new(map, 60, 24).keys(keys).text();
        for row in rows {
            assert!(screen.lines().any(|line| line.ends_with(row)), "no {row:?} in\n{screen}");
        }
    }
}

#[test]
fn a_one_sided_root_has_every_branch_on_that_side() {
    let screen = Rig::new(&ONE_SIDED.replace("\"r\"", "\"root\""), 80, 24).keys("m").text();
    let column = |word| {
        let mut rows = screen.lines().skip(1);
        rows.find_map(|row| Some(row[..row.find(word)?].chars().count())).expect(&screen)
    };
    assert!(column("root") < column("─ b"), "{screen}");
}
