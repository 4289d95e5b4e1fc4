//! Turns divan's report into a table of ratios. Divan has no API for its results, so this program
//! runs itself and reads what it prints.

use std::collections::HashMap;
use std::env;
use std::process::{Command, Stdio};

use crate::{SIZES, queens};

/// Several short rounds, so that a busy moment does not fall on one contender alone.
const ROUNDS: usize = 25;

const CONTENDERS: [(&str, &str); 6] = [
    ("Bare", "bare"),
    ("Ours", "sparsecheck"),
    ("Scoped", "in a scope"),
    ("Selen", "selen"),
    ("Contrail", "contrail"),
    ("Bitset", "fixedbitset"),
];

const ROWS: [(&str, &str, &[u32]); 6] = [
    ("remove", "remove", &SIZES),
    ("contains", "contains", &SIZES),
    ("bind", "save, bind, restore", &SIZES),
    ("iterate", "iterate, a member", &SIZES),
    ("save_restore", "save, restore", &SIZES),
    ("queens", "N-Queens", &[queens::SIZE]),
];

/// The best operations a second, by benchmark, contender and size.
type Rates = HashMap<(String, String, u32), f64>;

pub fn print() {
    let mut rates = Rates::new();
    for round in 1..=ROUNDS {
        eprintln!("round {round} of {ROUNDS}");
        read_report(&run_divan(), &mut rates);
    }

    let headings = CONTENDERS.map(|(_, heading)| heading).join(" | ");
    println!("| Operation | N | sparsecheck, ns | {headings} |");
    println!("|---|{}", "--:|".repeat(2 + CONTENDERS.len()));
    for (benchmark, label, sizes) in ROWS {
        for &n in sizes {
            let rate = |contender: &str| rates.get(&(benchmark.into(), contender.into(), n));
            let [bare, ours] = ["Bare", "Ours"].map(|it| rate(it).expect("divan reported it"));
            let ratios =
                CONTENDERS.map(|(it, _)| rate(it).map_or(String::new(), |it| figure(bare / it)));
            let time = figure(1e9 / ours);
            println!("| {label} | {n} | {time} | {} |", ratios.join(" | "));
        }
    }
}

fn figure(value: f64) -> String {
    let decimals = match value {
        ..10.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{value:.decimals$}")
}

fn run_divan() -> String {
    let output = Command::new(env::current_exe().expect("this program has a path"))
        .args(["--bench", "--color=never"])
        .stderr(Stdio::null())
        .output()
        .expect("this program can start itself");
    assert!(
        output.status.success(),
        "a benchmark failed; `cargo bench --bench set -- --test` shows why"
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// The report is a tree of benchmark, contender and size. Under each size is a line of rates, whose
/// first is that of the fastest sample.
fn read_report(report: &str, rates: &mut Rates) {
    let (mut benchmark, mut contender, mut n) = ("", "", 0);
    for line in report.lines() {
        let mut words = line
            .trim_start_matches([' ', '│', '├', '╰', '─'])
            .split(' ');
        let (first, unit) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
        if let Some(prefix) = unit.strip_suffix("item/s") {
            let power = ["", "K", "M", "G", "T"].iter().position(|p| *p == prefix);
            let scale = 1000_f64.powi(power.expect("a metric prefix") as i32);
            let rate = first.parse::<f64>().expect("a rate") * scale;
            let best = rates.entry((benchmark.into(), contender.into(), n));
            best.and_modify(|best| *best = best.max(rate))
                .or_insert(rate);
        } else if let Ok(size) = first.parse() {
            n = size;
        } else if first.starts_with(char::is_uppercase) {
            contender = first;
        } else {
            benchmark = first;
        }
    }
}
