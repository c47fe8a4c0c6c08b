//! Single edits whose results are known.

use super::{DECLARATIONS, change, document_text, edit, node, open, saved};
use crate::formats::{Format, convert};
use crate::outline::check::find_warnings;
use crate::outline::{Arrowheads, Cipher, Document, Edit, Look, NodeId, Property, Report};
use crate::text::rich::Rgb;

macro_rules! fixture {
    ($name:literal) => {
        include_str!(concat!("../../../../tests/fixtures/proposal/", $name, ".freeplane"))
    };
}

fn edit_look(document: &mut Document, id: &str, change: impl FnOnce(&mut Look)) {
    let mut look = document.content(node(document, id)).look;
    change(&mut look);
    edit(document, id, Edit::Look(look));
}

fn shown_look(document: &Document, id: &str) -> Look {
    let node = node(document, id);
    document.look(node, &document.content(node))
}

#[test]
fn untouched_lengths_keep_their_units() {
    let text = fixture!("lengths");
    let mut document = open(text);
    edit_look(&mut document, "a", |look| look.bold = Some(true));
    edit_look(&mut document, "b", |look| look.edge = Some(Rgb(255, 0, 0)));
    let expected = text
        .replace("font-name=\"F\"", "font-name=\"F\" fo:font-weight=\"bold\"")
        .replace("\"0.1cm\"/>", "\"0.1cm\" draw:color=\"#ff0000\"/>");
    assert_eq!(saved(&document), expected);
    edit_look(&mut document, "a", |look| look.bold = None);
    edit_look(&mut document, "b", |look| look.edge = None);
    assert_eq!(saved(&document), text);
}

const STYLES: &str = "<office:styles><style:style style:name=\"Loud\" style:family=\"text\">\
    <style:text-properties fo:font-weight=\"bold\"/></style:style></office:styles>\
    <office:automatic-styles><style:style style:name=\"T1\" style:family=\"text\">\
    <style:text-properties fo:font-size=\"10.5pt\" plug:glow=\"yes\"/>\
    <style:paragraph-properties fo:margin=\"1mm\"/></style:style></office:automatic-styles>";

fn styled() -> String {
    let children = "<node:node xml:id=\"a\" text:style-name=\"T1\"/>\
                    <node:node xml:id=\"b\" text:style-name=\"Loud\"/>";
    document_text(STYLES, &format!("<node:node text:style-name=\"T1\">{children}</node:node>"))
}

#[test]
fn a_shared_automatic_style_is_copied_with_all_that_it_says() {
    let mut document = open(&styled());
    edit_look(&mut document, "a", |look| look.italic = Some(true));
    let text = saved(&document);
    let copy = "<style:text-properties fo:font-size=\"10.5pt\" plug:glow=\"yes\" \
                fo:font-style=\"italic\"/><style:paragraph-properties fo:margin=\"1mm\"/>";
    assert!(text.contains(copy), "{text}");
    assert_eq!(text.matches("text:style-name=\"T1\"").count(), 1);

    edit_look(&mut document, "a", |look| look.italic = None);
    assert_eq!(saved(&document).matches("text:style-name=\"T1\"").count(), 2);
}

#[test]
fn a_named_style_and_a_node_s_own_formatting_are_kept_apart() {
    let mut document = open(&styled());
    edit_look(&mut document, "b", |look| look.italic = Some(true));
    edit(&mut document, "a", Edit::Style(Some("Loud".into())));
    let mut document = open(&saved(&document));
    for id in ["a", "b"] {
        assert_eq!(document.content(node(&document, id)).style.as_deref(), Some("Loud"));
        assert_eq!(shown_look(&document, id).bold, Some(true));
    }
    edit(&mut document, "b", Edit::Style(None));
    let look = shown_look(&open(&saved(&document)), "b");
    assert_eq!((look.bold, look.italic), (None, Some(true)));
}

#[test]
fn a_plug_in_s_content_is_kept_apart_from_the_text() {
    let text = fixture!("plugin-content");
    let mut document = open(text);
    assert_eq!(document.title(node(&document, "b")), "Sales");
    edit(&mut document, "b", Edit::text("Costs"));
    assert_eq!(saved(&document), text.replace("Sales", "Costs"));
}

#[test]
fn a_plug_in_s_content_outlives_encryption() {
    let mut document = open(fixture!("plugin-content"));
    let root = node(&document, "r");
    change(&mut document, |change| change.set_password(root, "secret", Cipher::Des));
    let locked = saved(&document);
    assert!(!locked.contains("pie"));

    let mut document = open(&locked);
    let root = node(&document, "r");
    document.unlock(root, "secret").unwrap();
    change(&mut document, |change| change.remove_password(root));
    assert!(saved(&document).contains("<myplug:chart kind=\"pie\"/>"));
}

#[test]
fn a_plug_in_s_content_passes_to_the_clone_that_is_left() {
    let mut document = open(fixture!("plugin-content"));
    let original = node(&document, "b");
    let clip = document.copy(&[original]).unwrap();
    change(&mut document, |change| change.paste_clones(&clip, change.spot_below(original)));
    change(&mut document, |change| change.remove(&[original]));
    let text = saved(&document);
    assert!(text.contains("Sales") && text.contains("<myplug:chart kind=\"pie\"/>"), "{text}");
}

#[test]
fn a_document_with_no_map_can_be_given_one() {
    for body in [
        "",
        "<office:body/>",
        "<office:body>\n</office:body>",
        "<office:body><x-office:map/></office:body>",
        "<office:body><x-office:map><map:map/></x-office:map></office:body>",
    ] {
        let only_office = DECLARATIONS.split(" xmlns:meta").next().unwrap();
        let declarations = if body.contains("map") { DECLARATIONS } else { only_office };
        let mut document = open(&format!(
            "<office:document office:version=\"1.2-fp-1.0\"{declarations}>{body}</office:document>"
        ));
        change(&mut document, |change| change.add(change.spot_under(NodeId::DOCUMENT)));
        change(&mut document, |change| change.add_map());
        let text = saved(&document);
        assert_eq!(open(&text).roots().count(), 2, "{text}");
        assert_eq!(text.matches("<map:map>").count(), 2, "{text}");
        assert_eq!(text.matches("<x-office:map>").count(), 1, "{text}");
    }
}

/// Each connector as "start > target: label", by the nodes' texts.
fn connectors(document: &Document) -> Vec<String> {
    let mut found = Vec::new();
    for start in document.all() {
        for connector in document.content(start).connectors {
            let target = document.title(node(document, &connector.target));
            found.push(format!("{} > {target}: {}", document.title(start), connector.label()));
        }
    }
    found
}

fn paste_copy_of(document: &mut Document, id: &str, under: &str) {
    let clip = document.copy(&[node(document, id)]).unwrap();
    let spot = document.spot_under(node(document, under));
    change(document, |change| change.paste(&clip, spot));
}

#[test]
fn a_connector_starts_where_it_says_wherever_it_is() {
    let document = open(fixture!("connector-start"));
    assert_eq!(connectors(&document), ["A > B: inroot", "B > A: inmap"]);
    let incoming = document.incoming(node(&document, "a"));
    assert_eq!(Vec::from_iter(incoming.iter().map(|(start, _)| document.title(*start))), ["B"]);
    assert_eq!(document.references_into(&[node(&document, "a")]).connectors, 1);
}

#[test]
fn a_connector_is_edited_and_removed_where_it_is() {
    let text = fixture!("connector-start");
    let mut document = open(text);
    let mut of_b = document.content(node(&document, "b")).connectors;
    of_b[0].labels[1] = "back".into();
    edit(&mut document, "b", Edit::Connectors(of_b));
    assert_eq!(saved(&document), text.replace("inmap", "back"));

    edit(&mut document, "r", Edit::Connectors(Vec::new()));
    assert_eq!(connectors(&document), ["A > B: inroot", "B > A: back"]);
    edit(&mut document, "a", Edit::Connectors(Vec::new()));
    assert_eq!(connectors(&open(&saved(&document))), ["B > A: back"]);
    document.undo_step();
    assert_eq!(connectors(&document).len(), 2);
}

#[test]
fn a_copy_has_the_connectors_that_start_at_it_and_no_others() {
    let mut document = open(fixture!("connector-start"));
    paste_copy_of(&mut document, "r", "b");
    let expected = ["A > B: inroot", "B > A: inmap"];
    assert_eq!(connectors(&open(&saved(&document))), [expected, expected].concat());
}

#[test]
fn a_pasted_connector_gets_a_fresh_id() {
    let text = fixture!("connector-desc");
    let mut document = open(text);
    paste_copy_of(&mut document, "a", "r");
    let pasted = saved(&document);
    assert_eq!(pasted.matches("xml:id=\"c1\"").count(), 1);
    assert_eq!(connectors(&open(&pasted)), ["A > Root: my label"; 2]);
    assert_eq!(find_warnings(&open(&pasted)), []);

    let repeated = find_warnings(&open(&text.replace("\"c1\"", "\"r\"")));
    assert_eq!(Vec::from_iter(repeated.iter().map(|it| it.oddity.to_string())), ["repeated ID r"]);
}

#[test]
fn a_moved_or_pasted_node_takes_its_declarations_along() {
    const DECLARED: &str = "xmlns:myplug=\"myplug-namespace\"";
    let mut document = open(fixture!("plugin-scope"));
    paste_copy_of(&mut document, "b", "a");
    assert_eq!(saved(&document).matches(DECLARED).count(), 1);
    paste_copy_of(&mut document, "b", "r");
    assert_eq!(saved(&document).matches(DECLARED).count(), 2);
    let b = node(&document, "b");
    change(&mut document, |change| change.outdent(b));
    assert_eq!(saved(&document).matches(DECLARED).count(), 3);
}

#[test]
fn a_node_that_moves_to_another_map_takes_that_map_s_declarations_along() {
    let maps = "<node:node xml:id=\"one\"/></map:map><map:map xmlns:plug=\"urn:other\">\
                <node:node><node:node xml:id=\"a\"><node:node plug:x=\"1\"/></node:node></node:node>";
    let mut document = open(&document_text("", maps));
    let a = node(&document, "a");
    let spot = document.spot_under(node(&document, "one"));
    change(&mut document, |change| change.move_to(&[a], spot));
    assert!(document.own(a).contains("xmlns:plug=\"urn:other\""), "{}", saved(&document));
}

#[test]
fn each_map_has_its_own_registry() {
    let text = fixture!("two-maps");
    let mut document = open(text);
    let second = document.roots().nth(1).unwrap();
    assert_eq!(document.attribute_names(second), ["two"]);
    let mut registry = document.info_of(second).registry.clone();
    registry.sets[0].is_restricted = true;
    registry.sets[0].values.push("x".into());
    change(&mut document, |change| change.set_registry(second, &registry));
    let set = "meta:name=\"two\" attribute:restricted=\"true\">\n\
               <attribute:value>x</attribute:value>\n</attribute:attribute>";
    assert_eq!(saved(&document), text.replace("meta:name=\"two\"/>", set));
    assert_eq!(document.info_of(second).registry, registry);
    assert_eq!(document.info().registry.sets[0].name, "one");
}

#[test]
fn every_property_can_be_set_and_survives_a_trip_through_a_map() {
    use Property::{Alias, AttributeNameWidth, EdgeStyle, EdgeWidth, FontName, FontSize};
    use Property::{HorizontalGap, ImageSize, Shape, VerticalGap};
    struct Case {
        property: Property,
        value: &'static str,
        /// How the proposal spells it.
        written: &'static str,
    }
    let image = "<draw:frame><draw:image xlink:href=\"a.png\"/></draw:frame>";
    let text = document_text("", &format!("<node:node xml:id=\"a\">{image}</node:node>"));
    for Case { property, value, written } in [
        Case { property: Shape, value: "bubble", written: "draw:style=\"bubble\"" },
        Case { property: Shape, value: "oval", written: "foldmap:style=\"oval\"" },
        Case { property: FontName, value: "Serif", written: "fo:font-family=\"Serif\"" },
        Case { property: FontSize, value: "14", written: "fo:font-size=\"14pt\"" },
        Case { property: EdgeStyle, value: "sharp linear", written: "draw:style=\"sharp-linear\"" },
        Case { property: EdgeStyle, value: "hide edge", written: "draw:stroke=\"none\"" },
        Case { property: EdgeWidth, value: "4", written: "svg:stroke-width=\"4px\"" },
        Case { property: EdgeWidth, value: "thin", written: "foldmap:width=\"thin\"" },
        Case { property: HorizontalGap, value: "-20", written: "node:margin-horizontal=\"-20\"" },
        Case { property: VerticalGap, value: "1.5 cm", written: "vgap_quantity=\"1.5 cm\"" },
        Case { property: ImageSize, value: "0.5", written: "draw:transform=\"scale(0.5)\"" },
        Case { property: AttributeNameWidth, value: "40", written: "attribute:name-width=\"40\"" },
        Case { property: Alias, value: "top", written: "foldmap:alias=\"top\"" },
    ] {
        let mut document = open(&text);
        let a = node(&document, "a");
        change(&mut document, |change| change.set_property(a, property, value));
        let edited = saved(&document);
        assert!(edited.contains(written), "{edited}");
        let mut report = Report::default();
        let map = convert(&document, Format::Freeplane, "", &mut report).unwrap();
        let back = convert(&map, Format::Proposal, "", &mut report).unwrap();
        for read in [&open(&edited), &map, &back] {
            let properties = read.content(node(read, "a")).properties;
            assert_eq!(properties, [(property, value.to_owned())].into(), "{}", read.source());
        }
        assert_eq!(report.lines(), [""; 0]);

        change(&mut document, |change| change.set_property(a, property, ""));
        assert_eq!(document.own(a).replace('\n', ""), open(&text).own(a), "{property:?}");
    }
}

#[test]
fn a_connector_s_colour_and_arrows_and_an_equation_are_edited_in_place() {
    let node_with = |connector: &str, equation: &str| {
        let inner = format!(
            "<draw:connector draw:end-shape=\"a\" svg:d=\"M0 0\"{connector}/>\
             <node:content xmlns:tex=\"plugins/latex/LatexNodeHook.properties\">\
             <tex:equation plug:inline=\"no\">{equation}</tex:equation></node:content>"
        );
        document_text("", &format!("<node:node xml:id=\"a\">{inner}</node:node>"))
    };
    let mut document = open(&node_with("", "<![CDATA[x]]>"));
    let mut connectors = document.content(node(&document, "a")).connectors;
    connectors[0].arrows = Arrowheads::Backward;
    connectors[0].colour = Some(Rgb(255, 0, 0));
    edit(&mut document, "a", Edit::Connectors(connectors));
    edit(&mut document, "a", Edit::Equation(Some("x < 2".into())));
    let connector = " map:start-arrow=\"true\" map:end-arrow=\"false\" draw:color=\"#ff0000\"";
    assert_eq!(saved(&document), node_with(connector, "x &lt; 2"));
}

#[test]
fn a_map_that_is_added_after_one_was_removed_is_a_map_of_its_own() {
    for removed in 0..2 {
        let mut document = open(fixture!("two-maps"));
        let root = document.roots().nth(removed).unwrap();
        change(&mut document, |change| change.remove_map(root));
        change(&mut document, |change| change.add_map());
        let reread = open(&saved(&document));
        let names: Vec<_> = reread.roots().map(|root| reread.attribute_names(root)).collect();
        assert_eq!(names, [vec![["two", "one"][removed]], vec![]], "{}", reread.source());
        assert_eq!(reread.source().matches("</map:map>").count(), 2);
    }
}

#[test]
fn a_clone_that_is_left_has_the_declarations_of_its_original() {
    let mut document = open(fixture!("plugin-scope"));
    let original = node(&document, "b");
    let clip = document.copy(&[original]).unwrap();
    let spot = document.spot_under(node(&document, "r"));
    change(&mut document, |change| change.paste_clones(&clip, spot));
    change(&mut document, |change| change.remove(&[original]));
    assert!(saved(&document).contains("<myplug:data/>"));
}
