//! From an address to a node, and back.

use super::notation::document;
use crate::outline::find::address::{self, AddressError, Positions};

const OUTLINE: &str = "R=Atlas[l=Launch[v1=Venue,v2=Venue,p=Press],s=In/Out[t=Tray],d=one,d=two]";

#[test]
fn an_address_leads_to_its_node() {
    struct Case {
        address: &'static str,
        id: &'static str,
    }
    let cases = [
        Case { address: "1", id: "R" },
        Case { address: "1.1.3", id: "p" },
        Case { address: "#v2", id: "v2" },
        Case { address: "/Atlas/Launch/Press", id: "p" },
        Case { address: "/Atlas/Launch/", id: "l" },
        Case { address: "/Atlas/In/Out/Tray", id: "t" },
        Case { address: r"/Atlas/In\/Out", id: "s" },
    ];
    let document = document(OUTLINE);
    for Case { address, id } in cases {
        let node = address::resolve(&document, address).expect(address);
        assert_eq!(document.brief(node).id.as_deref(), Some(id), "{address}");
    }
}

#[test]
fn an_address_of_no_node_is_told_from_a_malformed_one() {
    let document = document(OUTLINE);
    for address in ["2", "1.0", "1.1.4", "#x", "/Atlas/Laun", "/atlas", "/Launch"] {
        let result = address::resolve(&document, address);
        assert!(matches!(result, Err(AddressError::NotFound(_))), "{address}: {result:?}");
    }
    for address in ["", "Atlas", "1..2", "1.-1"] {
        let result = address::resolve(&document, address);
        assert!(matches!(result, Err(AddressError::Malformed(_))), "{address}: {result:?}");
    }
}

#[test]
fn an_address_of_several_nodes_lists_them() {
    let document = document(OUTLINE);
    let error = |address| address::resolve(&document, address).unwrap_err().to_string();
    assert_eq!(error("#d"), "#d could be any of:\n  1.3  /Atlas/one\n  1.4  /Atlas/two");
    assert!(error("/Atlas/Launch/Venue").ends_with("Venue\n  1.1.2  /Atlas/Launch/Venue"));
}

#[test]
fn positions_lead_back_to_their_nodes_in_whatever_order_they_are_asked_for() {
    let document = document(OUTLINE);
    let nodes: Vec<_> = document.all().collect();
    let mut positions = Positions::default();
    for &node in nodes.iter().chain(nodes.iter().rev()).chain(nodes.iter().step_by(3)) {
        let position = positions.of(&document, node);
        assert_eq!(address::resolve(&document, &position).unwrap(), node, "{position}");
    }
}
