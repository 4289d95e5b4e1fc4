//! Finding and listing the entries.

use std::collections::HashSet;

use sparsecheck::catalog;

#[test]
fn each_entry_is_found_by_its_own_name() {
    let names: HashSet<_> = catalog::entries().map(|entry| entry.name).collect();
    assert_eq!(names.len(), catalog::entries().count());
    assert!(catalog::entries().filter(|entry| entry.is_faulty()).count() >= 30);
    for name in names.into_iter().chain(["plain:live", "plain:members"]) {
        assert_eq!(catalog::find(name).unwrap().declaration().name(), name);
    }
}

#[test]
fn a_wrong_name_gets_a_hint() {
    for (name, hint) in [
        (
            "swap-with-array-end:live",
            "did you mean `swaps-with-array-end`?",
        ),
        ("", "`sparsecheck catalog` lists"),
        ("plain:lve", "did you mean `live`?"),
    ] {
        let error = catalog::find(name).unwrap_err().to_string();
        assert!(error.contains(hint), "{error}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_lists_every_entry() {
    let listing = |arguments: &[&str]| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sparsecheck"));
        let output = command.args(arguments).output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    };
    let text = listing(&["catalog"]);
    let json: serde_json::Value = serde_json::from_str(&listing(&["catalog", "--json"])).unwrap();
    for (index, entry) in catalog::entries().enumerate() {
        let describes = |line: &str| line.contains(entry.name) && line.contains(entry.description);
        assert!(text.lines().any(describes), "{}", entry.name);
        assert_eq!(json["sets"][index]["name"], entry.name);
        assert_eq!(json["sets"][index]["faulty"], entry.is_faulty());
    }
}
