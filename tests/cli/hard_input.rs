//! Input that is made to exhaust a compiler, under caps of 2 GB and 20 seconds of processor time.
#![cfg(target_os = "linux")]

use crate::scratch::Scratch;

/// The exit status, output and messages of `oblik`.
fn capped(files: &[(&str, &str)], arguments: &str, input: &str) -> (Option<i32>, String, String) {
    let scratch = Scratch::with(files);
    let mut command = std::process::Command::new("sh");
    let script = format!("ulimit -v 2000000; ulimit -t 20; exec \"$0\" {arguments}");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_oblik")]).current_dir(scratch.path(""));
    let done = scratch.run(command, input);
    (
        done.status.code(),
        String::from_utf8(done.stdout).unwrap(),
        String::from_utf8(done.stderr).unwrap(),
    )
}

#[track_caller]
fn assert_refused(files: &[(&str, &str)], grammar: &str, cause: &str) {
    let (status, _, message) = capped(files, &format!("analyze {grammar}"), "a\n");
    assert!(
        status == Some(1) && message.contains(cause) && message.len() < 20_000,
        "{grammar}: {status:?} {message}"
    );
}

#[test]
fn deep_nesting_is_refused_in_every_language() {
    let nested =
        |open: &str, close: &str| format!("{}a{}", open.repeat(200_000), close.repeat(200_000));
    let (round, square) = (nested("(", ")"), nested("[", "]"));
    let rules = format!("main := {round};");
    assert_refused(&[("g/a.tsv", "form\na\n"), ("g/main.rules", &rules)], "-g g", "--max-nesting");
    assert_refused(&[("x.fst", &round)], "-g x.fst", "--max-nesting");
    for expression in [round, square] {
        assert_refused(
            &[("x.lexc", &format!("LEXICON Root\n< {expression} > # ;"))],
            "-g x.lexc",
            "--max-nesting",
        );
        let twol = format!("Alphabet a ;\nRules\n\"r\" a => {expression} _ ;");
        assert_refused(
            &[("x.lexc", "LEXICON Root\na # ;"), ("x.twol", &twol)],
            "-g x.lexc -g x.twol",
            "--max-nesting",
        );
    }
}

#[test]
fn a_raised_nesting_limit_fits_under_the_cap() {
    let round = format!("{}a{}", "(".repeat(200_000), ")".repeat(200_000));
    let (status, output, message) =
        capped(&[("x.fst", &round)], "analyze -g x.fst --format xerox --max-nesting 200000", "a\n");
    assert_eq!((status, &*output), (Some(0), "a\ta\n\n"), "{message}");
}

#[test]
fn definitions_count_together_against_the_size_limit() {
    let growing = |line: &str| -> String {
        let define =
            |at: usize| line.replace("NEW", &(at + 1).to_string()).replace("OLD", &at.to_string());
        (0..300).map(define).collect()
    };
    let rules = format!("r0 = 'a';\n{}main := r300;", growing("rNEW = rOLD 'a';\n"));
    let lexc =
        format!("Definitions D0 = a ;\n{}LEXICON Root <D300> # ;", growing("DNEW = DOLD a ;\n"));
    let program = format!("$v0$ = a\n{}$v300$", growing("$vNEW$ = $vOLD$ a\n"));
    let files = [("g/main.rules", &*rules), ("x.lexc", &lexc), ("x.fst", &program)];
    for grammar in ["g", "x.lexc", "x.fst"] {
        let limited = format!("-g {grammar} --max-automaton-size 20000");
        assert_refused(&files, &limited, "--max-automaton-size");
        assert_eq!(capped(&files, &format!("analyze {limited}0"), "").0, Some(0), "{grammar}");
    }
}

#[test]
fn the_size_limit_holds_for_open_symbols_and_att_text() {
    let letters: String = ('一'..='龥').collect();
    let lexc = format!("LEXICON Root\n< ?:? > # ;\n{letters} # ;");
    assert_refused(&[("x.lexc", &lexc)], "-g x.lexc", "--max-automaton-size");
    let att = [("x.att", "0 1 a a\n1 2 b b\n2\n")];
    assert_refused(&att, "-g x.att --max-automaton-size 4", "--max-automaton-size");
}

#[test]
fn a_repetition_of_a_known_size_is_refused_in_every_language() {
    let files = [
        ("x.lexc", "LEXICON Root\n< [a^3500]^3500 > # ;"),
        ("x.foma", "regex [a^3500]^3500 ;"),
        ("g/main.rules", "main := ('a'{3500}){3500};"),
        ("a.lexc", "LEXICON Root\na # ;"),
        ("x.twol", "Alphabet a ; Rules \"r\" a => [a^3500]^3500 _ ;"),
    ];
    for grammar in ["-g x.lexc", "-g x.foma", "-g g", "-g a.lexc -g x.twol"] {
        assert_refused(&files, grammar, "--max-automaton-size");
    }
}

#[test]
fn many_small_steps_count_together_against_the_limit_on_work() {
    let lexc = format!("LEXICON Root\n< [a^10000]{} > # ;", ".r".repeat(900));
    let mut files = vec![("x.lexc".to_owned(), lexc), ("40.foma".to_owned(), "# end\n".to_owned())];
    let twice = |at| (format!("{at}.foma"), format!("source {}.foma\n", at + 1).repeat(2));
    files.extend((0..40).map(twice));
    let files = Vec::from_iter(files.iter().map(|(name, text)| (name.as_str(), text.as_str())));
    for grammar in ["x.lexc", "0.foma"] {
        assert_refused(&files, &format!("-g {grammar} --max-work 100000"), "--max-work");
    }
}

#[test]
fn running_out_of_memory_is_an_error() {
    let lexc = "LEXICON Root\n< [[a^1000]^1000]^200 > # ;";
    let grammar = "-g x.lexc --max-automaton-size 2000000000";
    assert_refused(&[("x.lexc", lexc)], grammar, "out of memory");
}

#[test]
fn a_file_that_includes_itself_is_refused() {
    assert_refused(&[("x.fst", "#include \"x.fst\"\na\n")], "-g x.fst", "x.fst:1");
}

#[test]
fn an_empty_cycle_of_negative_weight_is_refused() {
    let lexc = "LEXICON Root\nx:0 Root \"weight: -1\" ;\na # ;";
    assert_refused(&[("x.lexc", lexc)], "-g x.lexc", "negative weight");
    let att = "0 0 @0@ x -1\n0 1 a a\n1\n";
    assert_refused(&[("x.att", att)], "-g x.att", "negative weight");
}

#[test]
fn a_huge_token_is_passed_through_and_the_run_goes_on() {
    let token = "a".repeat(50_000_000);
    let (status, output, message) =
        capped(&[], "analyze --format xerox", &format!("{token}\nbanci\n"));
    assert!(status == Some(0) && message.contains("--max-token-length"), "{message}");
    assert!(
        output.strip_prefix(&token).is_some_and(|rest| rest.starts_with("\t+?\n\nbanci\tbank"))
    );
}

#[test]
fn countless_parses_give_the_best_and_a_warning() {
    for (entries, word) in
        [("x:a Root ;\ny:a Root ;\n# ;", "a".repeat(200)), ("x:0 Root ;\na # ;", "a".to_owned())]
    {
        let lexc = format!("LEXICON Root\n{entries}");
        let (status, output, message) =
            capped(&[("x.lexc", &lexc)], "analyze -g x.lexc --format xerox", &word);
        assert!(status == Some(0) && message.contains("--max-analyses"), "{message}");
        assert_eq!(output.lines().filter(|line| !line.is_empty()).count(), 10_000);
    }
}
