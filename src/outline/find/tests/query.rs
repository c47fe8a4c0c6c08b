//! Each term of the query language, run over a document as the editor and `grep` run it.

use super::notation::document;
use crate::outline::find::query::Query;
use crate::outline::find::search::Scan;
use crate::outline::find::values::Number;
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
    Case { query: "logo OR directions", finds: "logo map copy" },
    Case { query: "town is:done OR #launch OR logo", finds: "hall press" },
    Case { query: "town -hall OR is:todo", finds: "hall press" },
    Case { query: "town or press", finds: "" },
    Case { query: "#work", finds: "hall" },
    Case { query: "#wor", finds: "" },
    Case { query: "modified>2020-01-01", finds: "hall" },
    Case { query: "modified<yesterday", finds: "press" },
];

const TASKS: &str = r##"<map><node ID="root" TEXT="R">
<node ID="late" TEXT="a"><attribute NAME="Due" VALUE="2001-02-03"/><attribute NAME="cost" VALUE="9"/></node>
<node ID="done" TEXT="b"><icon BUILTIN="checked"/><attribute NAME="due" VALUE="2001-02-03 14:00"/>
  <attribute NAME="cost" VALUE="$1,200.50"/>
  <hook NAME="plugins/TimeManagementReminder.xml"><Parameters REMINDUSERAT="1000000000"/></hook>
</node>
<node ID="far" TEXT="c"><attribute NAME="due" VALUE="2999-01-01"/><attribute NAME="cost" VALUE="50"/></node>
<node ID="vague" TEXT="d"><attribute NAME="due" VALUE="soon"/><attribute NAME="cost" VALUE="-7,5 €"/></node>
<node ID="typed" TEXT="e">
  <attribute NAME="size" VALUE="31.833" OBJECT="org.freeplane.features.format.FormattedNumber|31833|#,##0"/>
  <attribute NAME="start" VALUE="1/3/24" OBJECT="org.freeplane.features.format.FormattedDate|2024-03-01T00:00+0100|date"/>
</node>
<node ID="code" TEXT="if cost>50 use List&lt;String> in a->b, see #12 OR vector&lt;int"/>
</node></map>"##;

const COMPARISONS: &[Case] = &[
    Case { query: "cost>9", finds: "done far" },
    Case { query: "cost>=9", finds: "late done far" },
    Case { query: "cost<0", finds: "vague" },
    Case { query: "COST<=-7.5", finds: "vague" },
    Case { query: "cost>1200 cost<1201", finds: "done" },
    Case { query: "cost=50.0", finds: "far" },
    Case { query: "cost=1200.5", finds: "done" },
    Case { query: "cost=50b", finds: "" },
    Case { query: "cost= -cost=9.0", finds: "done far vague" },
    Case { query: "start=2024-03-01 OR start=2024-02-29", finds: "typed" },
    Case { query: "due= -cost>9", finds: "late vague" },
    Case { query: "due<2027-01-01", finds: "late done" },
    Case { query: "due>2001-02-03", finds: "far" },
    Case { query: "due>=2001-02-03", finds: "late done far" },
    Case { query: "due>\"2001-02-03 13:00\"", finds: "done far" },
    Case { query: "due=2001-02-03", finds: "late done" },
    Case { query: "due=soon", finds: "vague" },
    Case { query: "due>tomorrow", finds: "far" },
    Case { query: "due<fri", finds: "late done" },
    Case { query: "reminder<1971-01-01", finds: "done" },
    Case { query: "is:due", finds: "late" },
    Case { query: "size>1000 start>2024-02-29 start<2024-03-02", finds: "typed" },
    // Text that the released language found is still found.
    Case { query: "cost>50", finds: "done code" },
    Case { query: "List<String>", finds: "code" },
    Case { query: "a->b", finds: "code" },
    Case { query: ">50", finds: "code" },
    Case { query: "<String> OR wow! OR size=<none>", finds: "code" },
    Case { query: "vector<int", finds: "code" },
    Case { query: "#12", finds: "code" },
    Case { query: "OR", finds: "code" },
    Case { query: "see \"OR\"", finds: "code" },
    Case { query: "\"if cost", finds: "code" },
];

const ACCENTED: &str = r#"<map><node TEXT="R">
<node ID="plain" TEXT="cafe"/>
<node ID="whole" TEXT="Café" TAGS="été"><attribute NAME="coût" VALUE="5"/></node>
<node ID="apart" TEXT="cafe&#x301;s"><attribute NAME="owner" VALUE="Zoë"/></node>
<node ID="split"><richcontent TYPE="NODE"><html><body>ca<b>f</b>è</body></html></richcontent></node>
<node ID="others" TEXT="Łódź Ørsted Việt ёлка Αθήνα 한국"/>
</node></map>"#;

const WITHOUT_ACCENTS: &[Case] = &[
    Case { query: "cafe", finds: "plain whole apart split" },
    Case { query: "cafes", finds: "apart" },
    Case { query: "Cafe", finds: "whole" },
    Case { query: "café", finds: "whole apart" },
    Case { query: "cafe\u{301}", finds: "whole apart" },
    Case { query: "lodz orsted viet елка αθηνα 한국", finds: "others" },
    Case { query: r"re:^caf[a-z]$", finds: "plain" },
    Case { query: r"re:^(ca)+fe\b$", finds: "plain whole split" },
    Case { query: "#ete", finds: "whole" },
    Case { query: "owner=zoe", finds: "apart" },
    Case { query: "owner=zoé", finds: "" },
    Case { query: "cout>4", finds: "whole" },
];

fn found_ids(document: &Document, query: &str) -> String {
    ids_found_by(document, Query::parse(query).unwrap())
}

fn ids_found_by(document: &Document, query: Query) -> String {
    let scan = Scan::new(document, NodeId::DOCUMENT, query);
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
        "has:text: use one of note, details, link, icon, attribute, tag, connector, image, equation, reminder"
    );
    assert!(error("-is:late").starts_with("is:late: use one of todo, done"));
    assert_eq!(error("created:7"), "created:7: use one of 12h, 7d, 2w, 6m, 1y");
    assert_eq!(error("re:(a"), "not a regular expression: unclosed group");
}

#[test]
fn numbers_and_dates_are_compared() {
    let document = document(TASKS);
    for case in COMPARISONS {
        assert_eq!(found_ids(&document, case.query), case.finds, "{}", case.query);
    }
}

#[test]
fn accents_can_be_ignored_unless_one_is_typed() {
    let document = document(ACCENTED);
    for case in WITHOUT_ACCENTS {
        let query = Query::parse(case.query).unwrap().ignoring_accents();
        assert_eq!(ids_found_by(&document, query), case.finds, "{}", case.query);
    }
    assert_eq!(found_ids(&document, "Cafe"), "");
}

#[test]
fn a_malformed_query_is_an_error() {
    struct Malformed {
        query: &'static str,
        says: &'static str,
    }
    for Malformed { query, says } in [
        Malformed { query: "a OR", says: "OR needs a term" },
        Malformed { query: "OR a", says: "OR needs a term" },
        Malformed { query: "a OR OR b", says: "OR needs a term" },
        Malformed { query: "(a OR b) c", says: "brackets do not group" },
        Malformed { query: "due<2027-13-01", says: "compare with a date" },
        Malformed { query: "due<", says: "compare with a date" },
        Malformed { query: "created>50", says: "compare with a date" },
        Malformed { query: "due:today", says: "instead of the colon" },
        Malformed { query: "cost>fifty", says: "compare with a number or a date" },
        Malformed { query: "cost>=", says: "compare with a number or a date" },
        Malformed { query: "cost > 50", says: "without spaces" },
        Malformed { query: "a OR cost>", says: "compare with a number or a date" },
        Malformed { query: "cost!=60", says: "write -name=value" },
        Malformed { query: "owner!=me", says: "write -name=value" },
        Malformed { query: "cost=>50", says: "compare with <, <=" },
        Malformed { query: "cost=<50", says: "compare with <, <=" },
        Malformed { query: "cost==50", says: "compare with <, <=" },
        Malformed { query: "cost<>5", says: "compare with <, <=" },
        Malformed { query: "due>>fri", says: "compare with <, <=" },
        Malformed { query: ">5", says: "a name before the sign" },
        Malformed { query: "cost <=5", says: "a name before the sign" },
        Malformed { query: "cost = 5", says: "without spaces" },
        Malformed { query: "5<cost<=9", says: "write two terms" },
        Malformed { query: "tag:", says: "a name must follow" },
        Malformed { query: "a AND b", says: "not an operator" },
        Malformed { query: "\"town hall", says: "not closed" },
    ] {
        let error = Query::parse(query).and_then(|query| query.check_meaning()).unwrap_err();
        assert!(error.to_string().contains(says), "{query}: {error}");
    }
}

#[test]
fn every_word_of_a_node_is_searched() {
    let document = document(
        r#"<map><node TEXT="R">
        <node ID="marker" TEXT=""><hook NAME="FirstGroupNode"/><attribute NAME="a" VALUE="word"/></node>
        <node ID="label" TEXT="a"><arrowlink DESTINATION="word" MIDDLE_LABEL="word"/></node>
        <node ID="target" TEXT="b"><arrowlink DESTINATION="word"/></node>
        <node ID="image" TEXT="c"><hook NAME="ExternalObject" URI="word.png"/></node>
        <node ID="alias" TEXT="d" ALIAS="word"/>
        <node ID="summary" TEXT=""><hook NAME="SummaryNode"/>
          <richcontent TYPE="DETAILS"><html><body>word</body></html></richcontent><node TEXT="e"/>
        </node>
        </node></map>"#,
    );
    assert_eq!(found_ids(&document, "word"), "marker label image alias summary");
}

#[test]
fn a_negated_comparison_that_is_malformed_is_an_error() {
    for query in ["-cost!=60", "a -owner!=me", "-cost>=fifty"] {
        assert!(Query::parse(query).is_err(), "{query}");
    }
}

const SIGNS: &str = r#"<map><node TEXT="R">
<node ID="code" TEXT="x!=y, x>=y, vector&lt;int"/>
<node ID="rows" TEXT="a">
  <attribute NAME="size" VALUE="&lt;5"/><attribute NAME="sold by" VALUE="the box"/>
</node>
<node ID="words" TEXT="sold by=the box"/>
</node></map>"#;

#[test]
fn a_term_that_is_no_comparison_is_looked_for_as_text() {
    let document = document(SIGNS);
    for case in [
        Case { query: "x!=y", finds: "code" },
        Case { query: "x>=y", finds: "code" },
        Case { query: r#"-"x!=y""#, finds: "rows words" },
        Case { query: "-vector<int", finds: "rows words" },
    ] {
        assert_eq!(found_ids(&document, case.query), case.finds, "{}", case.query);
    }
}

#[test]
fn a_name_and_a_value_may_each_be_quoted() {
    let document = document(SIGNS);
    for case in [
        Case { query: r#""sold by"="the box""#, finds: "rows" },
        Case { query: r#""sold by=the box""#, finds: "words" },
        Case { query: "-size=<5", finds: "code words" },
        Case { query: r#"-size="<5""#, finds: "code words" },
        Case { query: r#"size="<5" OR vector"#, finds: "code rows" },
    ] {
        assert_eq!(found_ids(&document, case.query), case.finds, "{}", case.query);
    }
}

#[test]
fn a_comma_is_decimal_where_it_cannot_separate_thousands() {
    for [written, plain] in [
        ["1,200", "1200"],
        ["-123,456,789.5", "-123456789.5"],
        ["0,500", "0.5"],
        ["-0,500", "-0.5"],
        [",500", "0.5"],
        ["1234,567", "1234.567"],
    ] {
        assert_eq!(Number::parse(written), Number::parse(plain), "{written}");
    }
}
