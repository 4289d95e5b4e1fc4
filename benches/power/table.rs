//! The results as Markdown.

use crate::{Catch, Column, Row};

const TITLES: [&str; 6] = [
    "Default run",
    "Exhaustive",
    "proptest",
    "Random",
    "libFuzzer",
    "Baseline",
];

fn columns(row: &Row) -> [&Column; 6] {
    let runs = &row.runs;
    [
        &runs.default,
        &runs.exhaustive,
        &runs.proptest,
        &runs.random,
        &row.fuzzer,
        &row.baseline,
    ]
}

pub fn print(rows: &[Row], alarms: &[bool]) {
    if !rows.is_empty() {
        print_summary(rows);
        println!();
        print_header(&["Fault", "Minimum"]);
        rows.iter().for_each(|row| println!("{}", line(row)));
    }
    if !alarms.is_empty() {
        let raised = alarms.iter().filter(|&&alarm| alarm).count();
        println!(
            "\nFalse alarms: {raised} in {} default runs on correct sets.",
            alarms.len()
        );
    }
}

pub fn line(row: &Row) -> String {
    let (steps, n) = row.minimum.size;
    let mark = if row.minimum.argued { " †" } else { "" };
    let cells = columns(row).map(cell).join(" | ");
    format!(
        "| {} | {}, N = {}{mark} | {cells} |",
        row.name,
        grouped(steps as u64),
        grouped(n as u64)
    )
}

fn print_header(first: &[&str]) {
    let titles = [first, &TITLES].concat();
    println!(
        "| {} |\n{}|",
        titles.join(" | "),
        "|---".repeat(titles.len())
    );
}

fn print_summary(rows: &[Row]) {
    let line = |title: &str, count: &dyn Fn(&Row, &Column) -> Vec<bool>| {
        let cells = (0..TITLES.len())
            .map(|index| share(rows.iter().flat_map(|row| count(row, columns(row)[index]))));
        println!("| {title} | {} |", cells.collect::<Vec<_>>().join(" | "));
    };
    let shrunk = |column: &Column| -> Vec<_> {
        column
            .iter()
            .flatten()
            .filter_map(|catch| catch.shrunk)
            .collect()
    };
    print_header(&[""]);
    line("Rows caught on every seed", &|_, column| {
        Vec::from_iter((!column.is_empty()).then(|| column.iter().all(Option::is_some)))
    });
    line("Runs that caught the fault", &|_, column| {
        column.iter().map(Option::is_some).collect()
    });
    line("Shrunk to the fewest steps", &|row, column| {
        shrunk(column)
            .iter()
            .map(|size| size.0 == row.minimum.size.0)
            .collect()
    });
    line("And to the smallest N", &|row, column| {
        shrunk(column)
            .iter()
            .map(|&size| size == row.minimum.size)
            .collect()
    });
}

fn share(outcomes: impl Iterator<Item = bool>) -> String {
    let (good, all) = outcomes.fold((0, 0), |(good, all), outcome| {
        (good + u64::from(outcome), all + 1)
    });
    match all {
        0 => String::new(),
        _ => format!(
            "{} of {} ({:.1}%)",
            grouped(good),
            grouped(all),
            100.0 * good as f64 / all as f64
        ),
    }
}

/// `steps → length`, as medians over the runs that caught the fault.
fn cell(column: &Column) -> String {
    let catches: Vec<&Catch> = column.iter().flatten().collect();
    if catches.is_empty() {
        return if column.is_empty() { "" } else { "missed" }.into();
    }
    let mut text =
        median(catches.iter().filter_map(|catch| catch.steps)).map_or("caught".into(), grouped);
    if let Some(length) = median(
        catches
            .iter()
            .filter_map(|catch| Some(catch.shrunk?.0 as u64)),
    ) {
        text += &format!(" → {}", grouped(length));
    }
    if catches.len() < column.len() {
        text += &format!(" ({}/{})", catches.len(), column.len());
    }
    text
}

/// Of an even number of values, the greater of the middle two.
fn median(values: impl Iterator<Item = u64>) -> Option<u64> {
    let mut values: Vec<u64> = values.collect();
    values.sort_unstable();
    values.get(values.len() / 2).copied()
}

fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
