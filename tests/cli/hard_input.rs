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
fn a_file_that_includes_itself_is_refused() {
    assert_refused(&[("x.fst", "#include \"x.fst\"\na\n")], "-g x.fst", "x.fst:1");
}

#[test]
fn an_empty_cycle_of_negative_weight_is_refused() {
    let lexc = "LEXICON Root\nx:0 Root \"weight: -1\" ;\na # ;";
    assert_refused(&[("x.lexc", lexc)], "-g x.lexc", "negative weight");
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
