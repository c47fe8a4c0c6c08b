//! Reads conditional styles: `conditional_style` elements, each with at most one condition inside.

use super::object;
use crate::outline::Datum;
use crate::outline::condition::{
    Coverage, Expression, Facet, Folding, Relation, StyleCondition, StyleRule, Test, Threshold,
};
use crate::xml::{Element, Tag};
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// A condition inside more than this many others is unknown.
const MOST_NESTED: usize = 16;

/// The active rules of a `conditional_styles` element or a `NodeConditionalStyles` hook.
pub fn read_rules(list: &Element) -> Vec<StyleRule> {
    let rule = |element: Element| {
        let tag = &element.tag;
        Some(StyleRule {
            style: tag.string("STYLE_REF").or(tag.string("LOCALIZED_STYLE_REF"))?,
            condition: element
                .children()
                .next()
                .map_or(StyleCondition::Always, |inner| read(&inner, 0)),
            is_last: tag.has("LAST", "true"),
        })
    };
    list.children().filter(|rule| rule.tag.has("ACTIVE", "true")).filter_map(rule).collect()
}

fn read(element: &Element, depth: usize) -> StyleCondition {
    if depth > MOST_NESTED {
        return StyleCondition::Unknown;
    }
    let name = element.tag.name.to_ascii_lowercase();
    let parts = || element.children().map(|part| read(&part, depth + 1));
    let inner = || parts().next().unwrap_or(StyleCondition::Unknown);
    match name.as_str() {
        "conjunct_condition" => StyleCondition::All(parts().collect()),
        "disjunct_condition" => StyleCondition::Any(parts().collect()),
        "negate_condition" => not(inner()),
        "parent_condition" => some(Relation::Parent, inner()),
        "any_ancestor_condition" => some(Relation::Ancestor, inner()),
        "any_child_condition" => some(Relation::Child, inner()),
        "any_descendant_condition" => some(Relation::Descendant, inner()),
        "all_children_condition" => every(Relation::Child, inner()),
        "all_descendants_condition" => every(Relation::Descendant, inner()),
        _ => {
            let condition = read_simple(&name, &element.tag).unwrap_or(StyleCondition::Unknown);
            // What matches exactly matches approximately too. Of the rest nothing can be said.
            if element.tag.has("MATCH_APPROXIMATELY", "true") && is_text_match(&condition) {
                StyleCondition::Any(vec![condition, StyleCondition::Unknown])
            } else {
                condition
            }
        }
    }
}

fn is_text_match(condition: &StyleCondition) -> bool {
    match condition {
        StyleCondition::Has(_, Test::Compare { threshold, orderings, .. }) => {
            matches!(threshold, Threshold::Text(_)) && *orderings == [Equal]
        }
        _ => true,
    }
}

fn not(condition: StyleCondition) -> StyleCondition {
    StyleCondition::Not(Box::new(condition))
}

fn some(relation: Relation, condition: StyleCondition) -> StyleCondition {
    StyleCondition::Relative(relation, Box::new(condition))
}

/// A leaf does not count as having only children that meet the condition.
fn every(relation: Relation, condition: StyleCondition) -> StyleCondition {
    StyleCondition::All(vec![
        some(relation, StyleCondition::Always),
        not(some(relation, not(condition))),
    ])
}

fn read_simple(name: &str, tag: &Tag) -> Option<StyleCondition> {
    use StyleCondition::Has;
    let attribute = || tag.string("ATTRIBUTE").map_or(Facet::AnyAttribute, Facet::Attribute);
    let in_categories = tag.has("SEARCH_ACROSS_ALL_CATEGORIES", "true");
    let tags = if in_categories { Facet::TagOrCategory } else { Facet::Tag };
    let (name, folding) = match name.strip_prefix("match_case_") {
        Some(name) => (name, Folding { ignores_case: false, ..folding(tag) }),
        None => (name, folding(tag)),
    };
    let text = |key, coverage| Some(Test::Text { text: tag.string(key)?, coverage, folding });
    let wordwise = tag.has("MATCH_WORDWISE", "true");
    let contains = |key| text(key, if wordwise { Coverage::Words } else { Coverage::Part });
    let matches = |key| Some(Test::Matches(Expression::new(tag.string(key)?, folding)));
    let style = || Some(exactly(tag.string("TEXT").or(tag.string("LOCALIZED_TEXT"))?));
    let number = |key| tag.get(key)?.trim().parse::<usize>().ok();
    let date =
        |orderings| Some(compare(Threshold::Number(tag.get("DATE")?.parse().ok()?), orderings));
    Some(match name {
        "no_filtering_condition" => StyleCondition::Always,
        "node_contains_condition" => on_item(tag, contains("VALUE")?)?,
        "node_compare_condition" => on_item(tag, comparison(tag)?)?,
        "node_matches_regexp" => on_item(tag, matches("SEARCH_PATTERN")?)?,
        "note_contains_condition" => Has(Facet::Note, contains("VALUE")?),
        "attribute_exists_condition" => Has(attribute(), Test::Exists),
        "attribute_not_exists_condition" => not(Has(attribute(), Test::Exists)),
        "attribute_contains_condition" => Has(attribute(), contains("VALUE")?),
        "attribute_compare_condition" => Has(attribute(), comparison(tag)?),
        "attribute_matches_condition" => Has(attribute(), matches("VALUE")?),
        "icon_exists_condition" => Has(Facet::Icon, Test::Exists),
        "icon_contained_condition" => Has(Facet::Icon, exactly(tag.string("ICON")?)),
        "priority_compare_condition" => Has(Facet::Priority, comparison(tag)?),
        "tag_contains_condition" => Has(tags, contains("VALUE")?),
        "tag_compare_condition" => Has(tags, comparison(tag)?),
        "tag_matches_condition" => Has(tags, matches("VALUE")?),
        "hyper_link_exists" => Has(Facet::Link, Test::Exists),
        "hyper_link_contains" => Has(Facet::Link, contains("TEXT")?),
        "hyper_link_equals" => Has(Facet::Link, text("TEXT", Coverage::Whole)?),
        "connector_exists" => Has(Facet::ConnectorLabel, Test::Exists),
        "connector_label_contains" => Has(Facet::ConnectorLabel, contains("TEXT")?),
        "connector_label_equals" => Has(Facet::ConnectorLabel, text("TEXT", Coverage::Whole)?),
        "alias_exists" => Has(Facet::Alias, Test::Exists),
        "alias_equals" => Has(Facet::Alias, text("TEXT", Coverage::Whole)?),
        "alias_starts_with" => Has(Facet::Alias, text("TEXT", Coverage::Start)?),
        "style_contains_condition" => Has(Facet::Style, style()?),
        "style_equals_condition" => Has(Facet::StrongestStyle, style()?),
        "node_level_condition" => Has(Facet::Level, comparison(tag)?),
        "node_root_condition" => not(some(Relation::Parent, StyleCondition::Always)),
        "node_leaf_condition" => not(some(Relation::Child, StyleCondition::Always)),
        "node_periodic_level_condition" => StyleCondition::PeriodicLevel {
            period: number("PERIOD")?,
            remainder: number("REMAINDER")?,
        },
        "time_condition_created_before" => Has(Facet::Created, date(&[Less])?),
        "time_condition_created_after" => Has(Facet::Created, date(&[Equal, Greater])?),
        "time_condition_modified_before" => Has(Facet::Modified, date(&[Less])?),
        "time_condition_modified_after" => Has(Facet::Modified, date(&[Equal, Greater])?),
        "reminder_condition_before" => Has(Facet::Reminder, date(&[Less])?),
        "reminder_condition_after" => Has(Facet::Reminder, date(&[Greater])?),
        "reminder_condition_earlier" => Has(Facet::Reminder, compare(Threshold::Now, &[Less])),
        "reminder_condition_later" => {
            Has(Facet::Reminder, compare(Threshold::Now, &[Equal, Greater]))
        }
        _ => return None,
    })
}

fn folding(tag: &Tag) -> Folding {
    Folding {
        ignores_case: !tag.has("MATCH_CASE", "true"),
        ignores_accents: tag.has("IGNORE_DIACRITICS", "true"),
    }
}

fn exactly(text: String) -> Test {
    Test::Text { text, coverage: Coverage::Whole, folding: Folding::default() }
}

fn compare(threshold: Threshold, orderings: &[Ordering]) -> Test {
    Test::Compare { threshold, orderings: orderings.to_vec(), folding: Folding::default() }
}

/// A test of the text that the tag's `ITEM` names.
fn on_item(tag: &Tag, test: Test) -> Option<StyleCondition> {
    let has = |facet| StyleCondition::Has(facet, test.clone());
    Some(match tag.get("ITEM").as_deref() {
        None | Some("filter_node") => has(Facet::Text),
        Some("filter_details") => has(Facet::Details),
        Some("filter_note") => has(Facet::Note),
        Some("filter_parent" | "filter_parent_text") => some(Relation::Parent, has(Facet::Text)),
        Some("filter_any_text") => {
            StyleCondition::Any([Facet::Text, Facet::Details, Facet::Note].map(has).into())
        }
        Some(_) => return None,
    })
}

/// `COMPARATION_RESULT` is -1, 0 or 1, and `SUCCEED` says whether that is wanted or ruled out.
fn comparison(tag: &Tag) -> Option<Test> {
    let named = tag.get("COMPARATION_RESULT")?.trim().parse::<i8>().ok()?.cmp(&0);
    let mut orderings = vec![Less, Equal, Greater];
    orderings.retain(|&ordering| (ordering == named) == tag.has("SUCCEED", "true"));
    let threshold = match tag.string("VALUE") {
        Some(text) => match text.parse::<f64>() {
            Ok(number) if number.is_finite() => Threshold::Number(number),
            _ => Threshold::Text(text),
        },
        None => typed_threshold(&tag.get("OBJECT")?)?,
    };
    Some(Test::Compare { threshold, orderings, folding: folding(tag) })
}

fn typed_threshold(object: &str) -> Option<Threshold> {
    let typed = object::read(object)?;
    Some(match typed.value {
        Datum::Number(_) => Threshold::Number(typed.number()?),
        Datum::Uri(address) => Threshold::Text(address),
        Datum::Date(moment) => {
            let has_time = match typed.pattern {
                Some(pattern) => pattern.contains('m'),
                None => object.ends_with("|datetime"),
            };
            if has_time { Threshold::Instant(moment) } else { Threshold::Day(moment.local.date()) }
        }
    })
}
