//! Large morpheme grammars: the bundled Croatian one, with made-up roots added to its open classes.

use std::path::{Path, PathBuf};

use crate::harness::{Bench, Result, race};

const CROATIAN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/morphemes/hr");
/// The tables that grow.
const OPEN_CLASSES: [&str; 6] = [
    "nouns/masculine.tsv",
    "nouns/feminine.tsv",
    "nouns/neuter.tsv",
    "adjectives/qualitative.tsv",
    "verbs/a-present.tsv",
    "verbs/i-present.tsv",
];

fn copy_folder(from: &Path, to: &Path) -> Result {
    std::fs::create_dir_all(to)?;
    for entry in std::fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            std::fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}

/// Adds at least `rows` rows: copies of real ones behind random syllables. The syllables follow
/// from the lemma, so a lemma's allomorphs stay together.
fn grow(bench: &Bench, name: &str, rows: usize) -> Result<PathBuf> {
    let folder = bench.path(name);
    let _ = std::fs::remove_dir_all(&folder);
    copy_folder(Path::new(CROATIAN), &folder)?;
    let tables = OPEN_CLASSES.map(|table| std::fs::read_to_string(folder.join(table)));
    let tables = tables.into_iter().collect::<std::io::Result<Vec<String>>>()?;
    let copies = rows.div_ceil(tables.iter().map(|table| table.lines().count() - 1).sum());
    for (path, table) in OPEN_CLASSES.iter().zip(&tables) {
        let header: Vec<&str> = table.lines().next().unwrap_or_default().split('\t').collect();
        let column = |name| header.iter().position(|own| *own == name);
        let (form, lemma) = (column("form").ok_or("a table has no forms")?, column("lemma"));
        let mut grown = table.clone();
        for (copy, line) in
            (0..copies as u64).flat_map(|copy| table.lines().skip(1).map(move |line| (copy, line)))
        {
            let mut cells: Vec<String> = line.split('\t').map(String::from).collect();
            let own_lemma =
                lemma.filter(|&lemma| cells.get(lemma).is_some_and(|cell| !cell.is_empty()));
            let seed = cells[own_lemma.unwrap_or(form)]
                .bytes()
                .fold(copy, |seed, byte| seed.wrapping_mul(1_000_003) ^ u64::from(byte));
            let syllables = syllables(seed, copy);
            [Some(form), own_lemma]
                .into_iter()
                .flatten()
                .for_each(|index| cells[index].insert_str(0, &syllables));
            grown += &(cells.join("\t") + "\n");
        }
        std::fs::write(folder.join(path), grown)?;
    }
    Ok(folder)
}

/// Two syllables, which differ between the copies of one lemma.
fn syllables(seed: u64, copy: u64) -> String {
    let onsets = [
        "b", "c", "č", "d", "g", "j", "k", "l", "m", "n", "p", "r", "s", "š", "t", "v", "z", "ž",
        "pr", "st",
    ];
    let number = (fastrand::Rng::with_seed(seed).usize(..25) + 25 * copy as usize) * 7919 % 10_000;
    [number / 100, number % 100]
        .map(|syllable| {
            format!("{}{}", onsets[syllable / 5], ["a", "e", "i", "o", "u"][syllable % 5])
        })
        .concat()
}

/// From tables to binary, with the dependencies already built.
pub fn to_binary(bench: &Bench) -> Result {
    let large = grow(bench, "large", 120_000)?;
    bench.write("tiny.att", "0\t1\ta\ta\n1\n")?;
    for (name, grammar) in
        [("bundled Croatian", Path::new(CROATIAN)), ("with 120,000 more morphemes", &large)]
    {
        bench.build_job(&bench.path("tiny.att"), "auto").0.output()?;
        let (build, binary) = bench.build_job(grammar, "auto");
        let cost = build.cost()?;
        let megabytes = std::fs::metadata(&binary)?.len() as f64 / 1e6;
        println!(
            "\n{name}: {:.1} s, {:.0} MB at most, binary of {megabytes:.1} MB",
            cost.seconds, cost.megabytes
        );
        print!("{}", String::from_utf8(bench.job(&[&binary.to_string_lossy(), "info"]).output()?)?);
    }
    Ok(())
}

/// From tables to a `.oblik` file, at growing sizes.
pub fn growth(bench: &Bench) -> Result {
    let (mut compilations, mut lookups) = (Vec::new(), Vec::new());
    bench.write("word.txt", "banci\n")?;
    for (name, rows) in
        [("120,000", 120_000), ("300,000", 300_000), ("600,000", 600_000), ("1,200,000", 1_200_000)]
    {
        let (folder, machine) = (rows.to_string(), format!("{rows}.oblik"));
        grow(bench, &folder, rows)?;
        compilations.push((name, bench.oblik(&["compile", "-g", &folder, "-o", &machine])));
        lookups.push((name, bench.oblik(&["analyze", "-g", &machine]).reading("word.txt")));
    }
    race("morphemes added, compilation", 2, &compilations)?;
    race("morphemes added, first answer", 5, &lookups)?;

    let _ = std::fs::remove_dir_all(bench.path("starter"));
    bench.oblik(&["new", "starter"]).output()?;
    bench.oblik(&["compile", "-g", "starter", "-o", "starter.oblik"]).output()?;
    bench.oblik(&["compile", "-g", CROATIAN, "-o", "0.oblik"]).output()?;
    println!("\n| `.oblik` file: the starter, or morphemes added | MB |\n| --- | ---: |");
    for name in ["starter", "0", "120000", "300000", "600000", "1200000"] {
        let bytes = std::fs::metadata(bench.path(&format!("{name}.oblik")))?.len();
        println!("| {name} | {:.2} |", bytes as f64 / 1e6);
    }
    Ok(())
}
