//! The obligations, the hints, the translator's refusals and the export.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use sparsecheck_model::{components, is_trivial, obligations};
use sparsecheck_prover::controls::{IDLE_EVENTS, MUTANTS};
use sparsecheck_prover::hints::Hints;
use sparsecheck_prover::project::{FOLDER, Text};
use sparsecheck_prover::sequent::Sequent;
use sparsecheck_prover::smt;

fn text() -> Text {
    Text::read(FOLDER.as_ref()).unwrap()
}

fn copy_of_the_folder(name: &str) -> PathBuf {
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&copy);
    fs::create_dir_all(&copy).unwrap();
    for entry in fs::read_dir(FOLDER).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), copy.join(entry.file_name())).unwrap();
    }
    copy
}

#[test]
fn the_enumeration_tries_exactly_the_obligations_that_are_proved() {
    let mut generated =
        BTreeSet::from_iter(text().obligations().unwrap().into_iter().map(|o| o.name));
    assert_eq!(generated.len(), 902);
    generated.insert("Backtracking/restoreTheorem/THM".into());
    let rows = obligations::check(1, 1, |_| {}).unwrap();
    assert_eq!(
        BTreeSet::from_iter(
            rows.iter()
                .map(|row| format!("{}/{}", row.machine, row.name))
        ),
        generated
    );
}

#[test]
fn trivial_txt_lists_the_obligations_that_are_among_their_hypotheses() {
    let text = text();
    let obligations = text.obligations().unwrap();
    let hints = text.hints(&obligations).unwrap();
    for obligation in &obligations {
        let name = &obligation.name;
        let goals = obligation.sequent.goals(&hints.get(name)).unwrap();
        let is_assumed = goals.iter().all(|it| it.hypotheses.contains(&it.goal));
        assert_eq!(is_trivial(name), is_assumed, "{name}");
    }
}

#[test]
fn no_theorem_is_only_assumed() {
    let obligations = text().obligations().unwrap();
    for (component, source) in text().components {
        let is_its = |name: &str| name.starts_with(&format!("{component}/"));
        let proved = (obligations.iter()).filter(|o| is_its(&o.name) && o.name.ends_with("/THM"));
        let stated = source.matches("theorem @").count() + usize::from(component == "Ctx");
        assert_eq!(proved.count(), stated, "{component}");
    }
}

#[test]
fn every_goal_translates_and_every_mutant_still_applies() {
    let text = text();
    let obligations = text.obligations().unwrap();
    let hints = text.hints(&obligations).unwrap();
    for obligation in &obligations {
        let goals = obligation
            .sequent
            .goals(&hints.get(&obligation.name))
            .unwrap();
        assert!(!goals.is_empty(), "{}", obligation.name);
        assert_eq!(
            goals
                .iter()
                .find_map(|goal| smt::counterexample(goal).err()),
            None
        );
    }
    for mutant in MUTANTS.iter().chain(&IDLE_EVENTS) {
        assert_ne!(
            mutant.apply(&text).unwrap().components,
            text.components,
            "{}",
            mutant.name
        );
    }
}

#[test]
fn a_file_that_is_left_out_or_lost_is_an_error() {
    let folder = copy_of_the_folder("left-out");
    fs::write(folder.join("Extra.eventb"), "MACHINE Extra\nEND\n").unwrap();
    assert!(
        Text::read(&folder)
            .err()
            .unwrap()
            .starts_with("Extra.eventb would be left out of the proofs")
    );
    for lost in ["SparseSets_ref3.eventb", "hints.txt"] {
        let folder = copy_of_the_folder("lost");
        fs::remove_file(folder.join(lost)).unwrap();
        assert!(Text::read(&folder).err().unwrap().contains(lost));
    }
}

#[test]
fn an_ill_typed_formula_is_an_error_and_not_a_lost_obligation() {
    let mut text = text();
    text.components
        .iter_mut()
        .for_each(|(_, source)| *source = source.replace("@inv3 sizeD ∈ 0‥N", "@inv3 sizeD ∈ N"));
    assert!(text.obligations().err().unwrap().contains("inv3"));
}

#[test]
fn a_bad_hint_is_an_error() {
    let stale = Text {
        hints: "for Domain/remove/inv7/INV\nhave ⊤".into(),
        ..text()
    };
    assert!(
        stale
            .hints(&stale.obligations().unwrap())
            .unwrap_err()
            .contains("Domain/remove/inv7/INV")
    );
    assert_eq!(
        Hints::parse("for a\nassume ⊥").unwrap_err(),
        "cannot read the hint `assume ⊥`"
    );
    assert_eq!(
        Hints::parse("for a\n\nfor a").unwrap_err(),
        "there are two hints for a"
    );

    let sequent = Sequent::parse("∃x'· x' < x").unwrap();
    for (steps, error) in [
        ("have y < 0", "unknown identifier"),
        ("obtain ∃x· x < 0", "x is not a new identifier"),
        ("obtain ∀y· y < 0", "starts with Exists"),
        (
            "induction on x with x ≔ x−1\ninduction on x with x ≔ x−1",
            "two inductions",
        ),
    ] {
        let hint = Hints::parse(&format!("for a\n{steps}")).unwrap().get("a");
        assert!(
            sequent.goals(&hint).err().unwrap().contains(error),
            "{steps}"
        );
    }
}

#[test]
fn the_translator_refuses_what_it_does_not_know() {
    let unknown = [
        "card({1}) = 1",
        "finite({1})",
        "2 ∗ x = 2",
        "x > 1",
        "{1} ∈ ℙ({1})",
        "{1 ↦ 2} ∈ {1} ⤖ {2}",
        "{x· x < 1 ∣ x+1} = ∅",
        "∃x· min({x}) < x",
        "b = TRUE",
        "1 ↦ 2 = 1 ↦ 2",
        "∃A· 1 ∈ A",
        "∃x· {1 ↦ x}(1) < x",
    ];
    for formula in unknown {
        let error = smt::counterexample(&Sequent::parse(formula).unwrap()).expect_err(formula);
        assert!(
            error.starts_with("the translator does not know"),
            "{formula}: {error}"
        );
    }
}

#[test]
fn the_rodin_archive_reads_back_with_every_component() {
    let archive = text().rodin_archive().unwrap();
    let project = rossi_build::Project::from_zip_bytes("SparseSets", &archive).unwrap();
    let names = BTreeSet::from_iter(project.components.iter().map(|component| component.stem()));
    assert_eq!(names, components().collect());
    assert_eq!(rossi_build::build(&project).diagnostics, []);
    // A zip archive lists its entries' names in the clear.
    let listing = String::from_utf8_lossy(&archive);
    assert!(listing.contains("Domain.bpo") && !listing.contains("/Domain.bpo"));
}

#[test]
fn a_star_in_a_hint_stands_for_one_part_and_yields_to_a_whole_name() {
    let hints = Hints::parse("for M/*/FIS\nwithout x\n\nfor M/e/FIS\nwithout y").unwrap();
    assert_eq!(hints.get("M/a/FIS").without, ["x"]);
    assert_eq!(hints.get("M/e/FIS").without, ["y"]);
    assert!(hints.get("M/a/b/FIS").without.is_empty() && hints.get("M/a/SIM").without.is_empty());
    assert_eq!(hints.unused(&["M/e/FIS"]), None);
    assert_eq!(hints.unused(&["M/e/SIM"]), Some("M/*/FIS"));
}
