//! A large `.oblik` file is checked only where it is read.

use std::io::{Seek, SeekFrom, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use oblik_runtime::{Analyzer, Spelling};

use crate::scratch::Scratch;

const PAGE: usize = 4096;

/// A lexicon whose machine is over a megabyte, and its analyses with their forms.
fn large_lexicon() -> (Scratch, Vec<[String; 2]>) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = |length| String::from_iter((0..length).map(|_| random.lowercase()));
    let entries = Vec::from_iter((0..1500).map(|_| [word(120), word(100)]));
    let lines = entries.iter().map(|[analysis, form]| format!("{analysis}:{form} # ;\n"));
    (Scratch::with(&[("x.lexc", &format!("LEXICON Root\n{}", String::from_iter(lines)))]), entries)
}

#[test]
fn damage_to_any_page_is_reported_or_changes_no_result() {
    let (scratch, entries) = large_lexicon();
    for budget in [0, 1_000_000] {
        scratch.oblik(&format!("compile -g x.lexc -o x.oblik --budget {budget}"), "");
        let (path, mut random) = (scratch.path("x.oblik"), fastrand::Rng::with_seed(2));
        let good = std::fs::read(&path).unwrap();
        let mut file = std::fs::OpenOptions::new().write(true).open(&path).unwrap();
        let (mut reported, mut unnoticed) = (0, 0);
        for (number, page) in good.chunks(PAGE).enumerate() {
            let mut put = |bytes: &[u8]| {
                file.seek(SeekFrom::Start((number * PAGE) as u64)).unwrap();
                file.write_all(bytes).unwrap();
            };
            put(&Vec::from_iter(page.iter().map(|byte| byte ^ u8::from(random.u8(..8) == 0))));
            let is_reported = Arc::new(AtomicBool::new(false));
            let seen = is_reported.clone();
            if let Ok(analyzer) =
                Analyzer::open_lazily(&path, move |_| seen.store(true, Ordering::SeqCst))
            {
                let mut worker = analyzer.worker();
                for [analysis, form] in (0..3).map(|_| &entries[random.usize(..entries.len())]) {
                    let reach = worker.prefixes(Spelling::new(form.as_bytes(), 0)).reach;
                    let found =
                        Vec::from_iter(worker.analyze(form).iter().map(|it| it.text().to_string()));
                    let made = Vec::from_iter(
                        worker.generate(analysis).iter().map(|it| it.text().to_string()),
                    );
                    assert!(
                        found.iter().all(|it| it == analysis) && made.iter().all(|it| it == form)
                    );
                    let is_whole = (reach, found.len(), made.len()) == (form.len(), 1, 1);
                    assert!(is_whole || is_reported.load(Ordering::SeqCst), "page {number}");
                }
                *if is_reported.load(Ordering::SeqCst) { &mut reported } else { &mut unnoticed } +=
                    1;
            }
            assert!(number % 50 > 0 || Analyzer::open(&path).is_err(), "page {number}");
            put(page);
        }
        assert!(reported > 10 && unnoticed > 100, "{reported} reported, {unnoticed} unnoticed");
    }
}

#[test]
fn the_command_stops_at_damage_with_only_right_answers_out() {
    let (scratch, entries) = large_lexicon();
    scratch.oblik("compile -g x.lexc -o x.oblik", "");
    let mut bytes = std::fs::read(scratch.path("x.oblik")).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    scratch.write_bytes("bad.oblik", &bytes);
    scratch.write(
        "words.txt",
        &String::from_iter(entries.iter().map(|[_, form]| format!("{form}\n"))),
    );
    let run = |file| scratch.run(scratch.command(&format!("analyze -g {file} words.txt")), "");
    let (good, bad) = (run("x.oblik"), run("bad.oblik"));
    let message = String::from_utf8_lossy(&bad.stderr);
    assert!(message.contains("bad.oblik") && message.contains("damaged"), "{message}");
    assert!(bad.status.code() == Some(1) && good.stdout.starts_with(&bad.stdout));
}
