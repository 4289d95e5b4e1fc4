//! The names of the new variants, as reports and the protocol spell them.

use sparsecheck::{Corner, Event, Field, Property, Undoes, Wipeout};

macro_rules! assert_named {
    ($type:ident: $($variant:ident $name:literal),+ $(,)?) => {$(
        assert_eq!($type::$variant.name(), $name);
        assert_eq!($type::$variant.to_string(), $name);
        assert!($type::ALL.contains(&$type::$variant));
    )+};
}

#[test]
fn events_are_added_beside_the_eleven() {
    for (event, name) in [
        (Event::InitEmpty, "init_empty"),
        (Event::Put, "put"),
        (Event::Sort, "sort"),
        (Event::Contains, "contains"),
        (Event::IterateRemove, "iterate_remove"),
        (Event::New, "new"),
        (Event::Copy, "copy"),
        (Event::Use, "use"),
        (Event::Subtract, "subtract"),
    ] {
        assert_eq!(event.name(), name);
        assert!(!Event::ALL.contains(&event));
    }
}

#[test]
fn corners_keep_their_names() {
    assert_named! { Corner:
        FarFirstKey "far-first-key",
        DescendingKeys "descending-keys",
        Leap "leap",
        PageEdge "page-edge",
        FarReuse "far-reuse",
        Refill "refill",
        Overwrite "overwrite",
        ShortSort "short-sort",
        LongSort "long-sort",
        GrowthUndone "growth-undone",
        VisitAfterRestore "visit-after-restore",
        NewAfterRestore "new-after-restore",
        CurrentDropped "current-dropped",
        AfterQuiet "after-quiet",
    }
}

#[test]
fn properties_keep_their_names() {
    assert_named! { Property:
        Payload "payload",
        Result "result",
        Order "order",
        Delta "delta",
        Iteration "iteration",
        Wipeout "wipeout",
    }
}

#[test]
fn fields_keep_their_names() {
    assert_named! { Field:
        Dom "dom",
        Map "map",
        Live "live",
        Members "members",
        Min "min",
        Max "max",
        Dense "dense",
        Sparse "sparse",
        Payloads "payloads",
        Result "result",
        Removed "removed",
        Visited "visited",
        Failed "failed",
    }
}

#[test]
fn undoes_keeps_its_names_and_default() {
    assert_named! { Undoes:
        Narrowing "narrowing",
        Growth "growth",
        Both "both",
    }
    assert_eq!(Undoes::default(), Undoes::Narrowing);
}

#[test]
fn wipeout_keeps_its_names_and_default() {
    assert_named! { Wipeout:
        Empties "empties",
        Fails "fails",
        Never "never",
    }
    assert_eq!(Wipeout::default(), Wipeout::Empties);
}
