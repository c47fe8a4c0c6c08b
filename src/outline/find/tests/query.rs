//! Each term of the query language, run over a document as the editor and `grep` run it.

use super::notation::document;
use crate::outline::find::query::{Query, duration};
use crate::outline::find::search::Scan;
use crate::outline::model::document::Document;
use crate::progress::Progress;
use crate::xml::NodeId;

const MAP: &str = r#"<map><node ID="root" TEXT="Atlas">
<node ID="hall" TEXT="Book the Town hall" TAGS="Work::Atlas::Launch" MODIFIED="99999999999999">
  <icon BUILTIN="unchecked"/><attribute NAME="Owner" VALUE="Me"/>
</node>
<node ID="press" TEXT="town press" FOLDED="true" CREATED="99999999999999" MODIFIED="1000">
  <icon BUILTIN="checked"/><attribute NAME="owner" VALUE="sales team"/>
  <richcontent TYPE="NOTE"><html><body><p>about the budget</p></body></html></richcontent>
  <node ID="logo" TEXT="Logo" LINK="https://example.org/?size=2">
    <hook NAME="ExternalObject" URI="logo.png"/><arrowlink DESTINATION="hall"/>
  </node>
</node>
<node ID="call" TEXT="Call - soon">
  <richcontent TYPE="DETAILS"><html><body><p>is:todo</p></body></html></richcontent>
  <hook NAME="plugins/TimeManagementReminder.xml"><Parameters REMINDUSERAT="1000"/></hook>
</node>
<node ID="vault" TEXT="Accounts" ENCRYPTED_CONTENT="AQIDBAUGBwg= AQIDBAUGBwg="/>
<node ID="map" TEXT="Directions"/>
<node ID="copy" TREE_ID="map"/>
</node></map>"#;

struct Case {
    query: &'static str,
    /// The IDs of the nodes that match.
    finds: &'static str,
}

const CASES: &[Case] = &[
    Case { query: "town", finds: "hall press" },
    Case { query: "Town", finds: "hall" },
    Case { query: "hall book", finds: "hall" },
    Case { query: "\"town hall\"", finds: "hall" },
    Case { query: "\"hall town\"", finds: "" },
    Case { query: "town -press", finds: "hall" },
    Case { query: "-", finds: "call" },
    Case { query: "budget", finds: "press" },
    Case { query: "sales", finds: "press" },
    Case { query: "launch", finds: "hall" },
    Case { query: "example.org/?size=2", finds: "logo" },
    Case { query: "directions", finds: "map copy" },
    Case { query: "\"is:todo\"", finds: "call" },
    Case { query: "t.wn", finds: "" },
    Case { query: "re:^t.wn", finds: "press" },
    Case { query: r"re:town\Whall", finds: "hall" },
    Case { query: "icon:CHECKED", finds: "press" },
    Case { query: "tag:work::atlas", finds: "hall" },
    Case { query: "tag:Launch", finds: "hall" },
    Case { query: "tag:wor", finds: "" },
    Case { query: "owner=me", finds: "hall" },
    Case { query: "owner=", finds: "hall press" },
    Case { query: "owner=sales", finds: "" },
    Case { query: "owner=\"sales team\"", finds: "press" },
    Case { query: "has:note", finds: "press" },
    Case { query: "has:details", finds: "call" },
    Case { query: "has:link", finds: "logo" },
    Case { query: "has:icon", finds: "hall press" },
    Case { query: "has:attributes", finds: "hall press" },
    Case { query: "has:tag", finds: "hall" },
    Case { query: "has:connector", finds: "logo" },
    Case { query: "has:image", finds: "logo" },
    Case { query: "has:reminder", finds: "call" },
    Case { query: "is:todo", finds: "hall" },
    Case { query: "is:done", finds: "press" },
    Case { query: "is:due", finds: "call" },
    Case { query: "is:locked", finds: "vault" },
    Case { query: "is:clone", finds: "map copy" },
    Case { query: "is:folded -is:locked", finds: "press" },
    Case { query: "-is:leaf", finds: "root press" },
    Case { query: "modified:7d", finds: "hall" },
    Case { query: "created:7d", finds: "press" },
];

fn found_ids(document: &Document, query: &str) -> String {
    let scan = Scan::new(document, NodeId::DOCUMENT, Query::parse(query).unwrap());
    let nodes = scan.finish(document, &Progress::default()).unwrap();
    let ids: Vec<_> = nodes.into_iter().filter_map(|node| document.brief(node).id).collect();
    ids.join(" ")
}

#[test]
fn a_query_finds_the_nodes_that_satisfy_every_term() {
    let document = document(MAP);
    for case in CASES {
        assert_eq!(found_ids(&document, case.query), case.finds, "{}", case.query);
    }
}

#[test]
fn a_word_is_found_however_the_file_spells_it() {
    let document = document(
        r#"<map><node TEXT="R">
        <node ID="plain" TEXT="VENUE"/>
        <node ID="other" TEXT="menu"/>
        <node ID="reference" TEXT="v&#x65;nue"/>
        <node ID="split"><richcontent TYPE="NODE"><html><body>ve<b>nue</b></body></html></richcontent></node>
        <node ID="venue" TEXT="only in the markup"/>
        </node></map>"#,
    );
    assert_eq!(found_ids(&document, "venue"), "plain reference split");
}

#[test]
fn a_bad_term_says_what_would_do() {
    let error = |query| Query::parse(query).unwrap_err().to_string();
    assert_eq!(
        error("has:text"),
        "has:text: use one of note, details, link, icon, attribute, tag, connector, image, reminder"
    );
    assert!(error("-is:late").starts_with("is:late: use one of todo, done"));
    assert_eq!(error("created:7"), "created:7: use one of 12h, 7d, 2w, 6m, 1y");
    assert_eq!(error("re:(a"), "not a regular expression: unclosed group");
}

#[test]
fn a_duration_is_a_number_and_a_unit() {
    assert_eq!(duration("1h"), Some(3_600_000));
    assert_eq!(duration("2w"), duration("336h"));
    assert_eq!(duration("1m"), duration("30d"));
    assert_eq!(duration("1y"), duration("365d"));
    for bad in ["", "d", "7", "7é", "1.5d", "9999999999999y"] {
        assert_eq!(duration(bad), None, "{bad}");
    }
}
