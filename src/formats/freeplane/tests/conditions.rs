//! Which nodes a conditional style applies to.

use super::{map, node_at};
use crate::outline::{Document, Edit};

const STYLES: &str = r##"<map_styles><stylenode><stylenode>
<stylenode LOCALIZED_TEXT="default"/>
<stylenode TEXT="hit"><icon BUILTIN="hit"/></stylenode>
<stylenode TEXT="red" COLOR="#ff0000"><icon BUILTIN="stop"/></stylenode>
<stylenode TEXT="blue" COLOR="#0000ff"/>
<stylenode TEXT="loop"><hook NAME="NodeConditionalStyles">
<conditional_style ACTIVE="true" STYLE_REF="loop"/>
<conditional_style ACTIVE="true" STYLE_REF="blue"><node_leaf_condition/></conditional_style>
</hook></stylenode>
</stylenode></stylenode></map_styles>"##;

const NODES: &str = r#"
<node TEXT="Café" ID="ID_1" TAGS="work::q3" CREATED="1000" MODIFIED="2000" ALIAS="shop">
<icon BUILTIN="full-2"/><attribute NAME="cost" VALUE="100"/>
<attribute NAME="due" VALUE="3/1/24"
 OBJECT="org.freeplane.features.format.FormattedDate|2024-03-01T09:30+0100|datetime"/>
<node TEXT="tea pot" LINK="https://example.org/" STYLE_REF="red"><attribute NAME="cost" VALUE="9"/>
<richcontent TYPE="NOTE"><html><body><p>green</p></body></html></richcontent></node>
<node TEXT="teapot"><arrowlink DESTINATION="ID_1" MIDDLE_LABEL="needs"/>
<attribute NAME="due" VALUE="2020-01-01"/>
<hook NAME="plugins/TimeManagementReminder.xml"><Parameters REMINDUSERAT="5000"/></hook></node>
</node>
<node TEXT="7"><attribute NAME="cost" VALUE="=1+1"/></node>"#;

fn with_rules(rules: &str, nodes: &str) -> Document {
    map(&format!(
        "<node TEXT='r'><hook NAME='MapStyle'><conditional_styles>{rules}</conditional_styles>\
         {STYLES}</hook>{nodes}</node>"
    ))
}

fn rule(style: &str, condition: &str) -> String {
    format!("<conditional_style ACTIVE='true' STYLE_REF='{style}'>{condition}</conditional_style>")
}

/// The texts of the nodes that have the style `hit`.
fn hits(document: &Document) -> String {
    let is_hit =
        |&node: &_| document.style_icons(node, &document.content(node)).any(|icon| icon == "hit");
    document.all().filter(is_hit).map(|node| document.title(node)).collect::<Vec<_>>().join(", ")
}

struct Case {
    condition: &'static str,
    hits: &'static str,
}

const CASES: &[Case] = &[
    Case { condition: "", hits: "r, Café, tea pot, teapot, 7" },
    Case { condition: "<node_contains_condition VALUE='TEA'/>", hits: "tea pot, teapot" },
    Case { condition: "<match_case_node_contains_condition VALUE='TEA'/>", hits: "" },
    Case {
        condition: "<node_contains_condition VALUE='tea' MATCH_WORDWISE='true'/>",
        hits: "tea pot",
    },
    Case { condition: "<node_contains_condition VALUE='cafe'/>", hits: "" },
    Case {
        condition: "<node_contains_condition VALUE='cafe' IGNORE_DIACRITICS='true'/>",
        hits: "Café",
    },
    Case {
        condition: "<node_contains_condition VALUE='green' ITEM='filter_any_text'/>",
        hits: "tea pot",
    },
    Case {
        condition: "<node_contains_condition VALUE='caf' ITEM='filter_parent_text'/>",
        hits: "tea pot, teapot",
    },
    Case { condition: "<node_matches_regexp SEARCH_PATTERN='^T\\w+$'/>", hits: "teapot" },
    Case { condition: "<node_matches_regexp SEARCH_PATTERN='(?=t)'/>", hits: "" },
    Case {
        condition: "<node_compare_condition VALUE='10' COMPARATION_RESULT='-1' SUCCEED='true'/>",
        hits: "7",
    },
    Case {
        condition: "<node_compare_condition VALUE='R' COMPARATION_RESULT='0' SUCCEED='true'/>",
        hits: "r",
    },
    Case { condition: "<attribute_exists_condition ATTRIBUTE='cost'/>", hits: "Café, tea pot, 7" },
    Case { condition: "<attribute_not_exists_condition ATTRIBUTE='cost'/>", hits: "r, teapot" },
    Case { condition: "<attribute_contains_condition VALUE='DUE'/>", hits: "Café, teapot" },
    Case { condition: "<attribute_matches_condition ATTRIBUTE='cost' VALUE='0$'/>", hits: "Café" },
    Case {
        condition:
            "<attribute_compare_condition ATTRIBUTE='cost' COMPARATION_RESULT='1' SUCCEED='false'
            OBJECT='org.freeplane.features.format.FormattedNumber|50'/>",
        hits: "tea pot",
    },
    Case {
        condition:
            "<attribute_compare_condition ATTRIBUTE='due' COMPARATION_RESULT='1' SUCCEED='false'
            OBJECT='org.freeplane.features.format.FormattedDate|2024-03-01T00:00+0100|date'/>",
        hits: "Café",
    },
    Case {
        condition:
            "<attribute_compare_condition ATTRIBUTE='due' COMPARATION_RESULT='-1' SUCCEED='true'
            OBJECT='org.freeplane.features.format.FormattedDate|2024-03-01T09:00+0000|datetime'/>",
        hits: "Café",
    },
    Case { condition: "<icon_contained_condition ICON='stop'/>", hits: "tea pot" },
    Case { condition: "<icon_exists_condition/>", hits: "Café, tea pot" },
    Case {
        condition: "<priority_compare_condition VALUE='3' COMPARATION_RESULT='-1' SUCCEED='true'/>",
        hits: "Café",
    },
    Case { condition: "<tag_contains_condition VALUE='q3'/>", hits: "Café" },
    Case {
        condition: "<tag_compare_condition VALUE='work' COMPARATION_RESULT='0' SUCCEED='true'/>",
        hits: "",
    },
    Case {
        condition: "<tag_compare_condition VALUE='work' COMPARATION_RESULT='0' SUCCEED='true'
            SEARCH_ACROSS_ALL_CATEGORIES='true'/>",
        hits: "Café",
    },
    Case { condition: "<hyper_link_contains TEXT='example'/>", hits: "tea pot" },
    Case { condition: "<connector_label_equals TEXT='needs'/>", hits: "Café, teapot" },
    Case { condition: "<alias_starts_with TEXT='sh'/>", hits: "Café" },
    Case { condition: "<style_equals_condition TEXT='red'/>", hits: "tea pot" },
    Case { condition: "<style_contains_condition TEXT='hit'/>", hits: "" },
    Case {
        condition: "<node_level_condition VALUE='1' COMPARATION_RESULT='0' SUCCEED='true'/>",
        hits: "Café, 7",
    },
    Case {
        condition: "<node_periodic_level_condition PERIOD='2' REMAINDER='0'/>",
        hits: "tea pot, teapot",
    },
    Case { condition: "<node_periodic_level_condition PERIOD='0' REMAINDER='0'/>", hits: "" },
    Case { condition: "<node_root_condition/>", hits: "r" },
    Case { condition: "<time_condition_created_before DATE='1001'/>", hits: "Café" },
    Case {
        condition: "<time_condition_modified_after DATE='2001'/>",
        hits: "r, tea pot, teapot, 7",
    },
    Case { condition: "<reminder_condition_earlier/>", hits: "teapot" },
    Case {
        condition: "<any_descendant_condition><hyper_link_exists/></any_descendant_condition>",
        hits: "r, Café",
    },
    Case {
        condition: "<all_children_condition><node_leaf_condition/></all_children_condition>",
        hits: "Café",
    },
    Case {
        condition: "<conjunct_condition><node_leaf_condition/><icon_exists_condition/></conjunct_condition>",
        hits: "tea pot",
    },
    Case {
        condition: "<negate_condition><node_leaf_condition/></negate_condition>",
        hits: "r, Café",
    },
    Case { condition: "<script_condition><script>true</script></script_condition>", hits: "" },
    Case { condition: "<negate_condition><script_condition/></negate_condition>", hits: "" },
    Case {
        condition: "<disjunct_condition><script_condition/><node_root_condition/></disjunct_condition>",
        hits: "r",
    },
];

#[test]
fn a_rule_applies_to_the_nodes_that_meet_its_condition() {
    for case in CASES {
        let document = with_rules(&rule("hit", case.condition), NODES);
        assert_eq!(hits(&document), case.hits, "{}", case.condition);
    }
}

#[test]
fn the_first_style_that_sets_a_colour_gives_it() {
    struct Order {
        map_rules: &'static str,
        node: &'static str,
        colour: Option<&'static str>,
    }
    const RED: &str = "<conditional_style ACTIVE='true' STYLE_REF='red'/>";
    for Order { map_rules, node, colour } in [
        Order { map_rules: RED, node: "<node/>", colour: Some("#ff0000") },
        Order { map_rules: RED, node: "<node STYLE_REF='blue'/>", colour: Some("#0000ff") },
        Order { map_rules: RED, node: "<node STYLE_REF='loop'/>", colour: Some("#0000ff") },
        Order {
            map_rules: RED,
            node: "<node STYLE_REF='loop'><node/></node>",
            colour: Some("#ff0000"),
        },
        Order {
            map_rules: RED,
            node: "<node><hook NAME='NodeConditionalStyles'>
                <conditional_style ACTIVE='true' STYLE_REF='blue' LAST='true'/></hook></node>",
            colour: Some("#0000ff"),
        },
        Order {
            map_rules: "<conditional_style ACTIVE='false' STYLE_REF='red'/>",
            node: "<node/>",
            colour: None,
        },
        Order {
            map_rules: "<conditional_style ACTIVE='true' STYLE_REF='hit' LAST='true'/>
                <conditional_style ACTIVE='true' STYLE_REF='red'/>",
            node: "<node/>",
            colour: None,
        },
    ] {
        let document = with_rules(map_rules, node);
        let subject = node_at(&document, "1.1");
        let found = document.look(subject, &document.content(subject)).colour;
        assert_eq!(found.map(|colour| colour.to_string()).as_deref(), colour, "{map_rules} {node}");
    }
}

#[test]
fn a_style_from_other_nodes_follows_edits_and_undo() {
    let condition = "<any_descendant_condition><hyper_link_exists/></any_descendant_condition>";
    let mut document = with_rules(&rule("hit", condition), &"<node/>".repeat(50));
    assert_eq!(hits(&document), "");
    let last = node_at(&document, "1.50");
    let link = Edit::Link(Some("a.txt".into()));
    document.transact(None, |change| change.edit(last, link).map(|()| None)).unwrap();
    assert_eq!(hits(&document), "r");
    document.undo_step();
    assert_eq!(hits(&document), "");
}

#[test]
fn a_condition_gives_up_on_a_huge_branch() {
    let condition = "<any_child_condition><hyper_link_exists/></any_child_condition>";
    let nodes = "<node/>".repeat(3000) + "<node LINK='a'/>";
    assert_eq!(hits(&with_rules(&rule("hit", condition), &nodes)), "");
    let negated = format!("<negate_condition>{condition}</negate_condition>");
    let document = with_rules(&rule("hit", &negated), &nodes);
    let root = node_at(&document, "1");
    assert_eq!(document.style_icons(root, &document.content(root)).count(), 0);
}
