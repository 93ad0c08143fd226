//! Protocols whose answers are known.

use super::*;

#[test]
fn each_example_does_what_its_comment_says() {
    let faults = [
        ("agreement-by-copying", 3, "livelock"),
        ("alternation-any-size", 5, "deadlock"),
        ("dijkstra-k-state", 6, "livelock"),
        ("leader-election", 4, "deadlock"),
        ("moving-borders", 4, "deadlock"),
        ("odd-orientation", 3, "escape"),
        ("one-way-colouring", 4, "livelock"),
        ("unison", 3, "deadlock"),
    ];
    assert!(examples().len() >= 12);
    for (name, text) in examples().into_iter().filter(|example| !example.1.contains("No fault is known")) {
        let verified = settle(&protocol(&text), None, PATIENT).expect(&name);
        let expected = faults.iter().find(|fault| fault.0 == name).map(|fault| (fault.1, fault.2.to_owned()));
        assert_eq!(expected.is_none(), text.contains("It stabilises"), "{name}");
        assert_eq!((failure(&verified), verified.first_open_size()), (expected, None), "{name}");
    }
}

#[test]
fn a_deadlock_on_a_large_ring_is_the_least_since_weights_rule_out_livelocks() {
    let text = "var x: 0..9 \n if x > left.x and x > 5 then x := x - 1 \n legitimate: at most 29 x = 0";
    let verified = settle(&protocol(text), None, PATIENT).unwrap();
    assert_eq!((failure(&verified), verified.first_open_size()), (Some((30, "deadlock".to_owned())), None));
}

#[test]
fn a_livelock_is_found_where_the_rings_are_too_many_to_visit() {
    let verified = settle(&protocol(&example("dijkstra-k-state")), Some(16), PATIENT).unwrap();
    assert_eq!(failure(&verified), Some((16, "livelock".to_owned())));
    assert!(verified.surveys().is_empty());
}

#[test]
fn weights_settle_a_single_size_that_is_too_large_to_visit() {
    let verified = settle(&protocol(&example("agreement")), Some(500), PATIENT).unwrap();
    assert!(failure(&verified).is_none() && verified.proof().argument.is_some());
}
