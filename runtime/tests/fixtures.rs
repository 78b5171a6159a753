//! This crate alone runs what each format version stored.

use oblik_runtime::Analyzer;

fn open(name: &str) -> Analyzer {
    let path = format!("{}/fixtures/{name}.oblik", env!("CARGO_MANIFEST_DIR"));
    Analyzer::from_bytes(&std::fs::read(path).unwrap()).unwrap()
}

#[test]
fn a_deterministic_machine_runs_in_both_directions() {
    for analyzer in ["v1", "v2"].map(open) {
        let mut worker = analyzer.worker();
        assert_eq!(worker.analyze("banci").first().unwrap().lemma().unwrap(), "banka");
        assert_eq!(worker.generate("banka DativeCase").iter().next().unwrap().text(), "banci");
    }
}

/// These are `flags.lexc`, compiled with `--budget 0`.
#[test]
fn a_machine_that_keeps_its_flags_runs_in_both_directions() {
    for analyzer in ["v1-flags", "v2-flags"].map(open) {
        assert!(!analyzer.statistics().is_deterministic);
        let mut worker = analyzer.worker();
        let found = worker.analyze("unčajs").iter().map(|it| (it.text().to_string(), it.weight()));
        assert_eq!(Vec::from_iter(found), [("unčaj+N+Pl+Neg".to_owned(), 1.5)]);
        assert_eq!(worker.analyze("kind").first().unwrap().text(), "kind+N+Sg");
        assert_eq!(worker.generate("unkind+N+Sg+Neg").iter().next().unwrap().text(), "unkind");
        assert!(worker.generate("kind+N+Sg+Neg").is_empty() && worker.analyze("un").is_empty());
    }
}
