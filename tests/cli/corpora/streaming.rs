//! Threads, pipes and very long tokens.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::{analyze, scratch};
use crate::scratch::Scratch;

fn spawn(scratch: &Scratch, arguments: &str) -> Child {
    let mut command = scratch.command(&format!("analyze -g g {arguments}"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn random_text(gaps: &[&str]) -> String {
    let words = "u vezi s Dr. A . \" Čaša New York x-banka 3,5 ) U 2019. 5 ! – » :-) # hr \u{200e}";
    let words: Vec<_> = words.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(5);
    let piece = |_| [words[random.usize(..words.len())], gaps[random.usize(..gaps.len())]];
    (0..25_000).flat_map(piece).collect()
}

#[test]
fn output_does_not_depend_on_threads_the_cache_or_reads() {
    let scratch = scratch();
    for (flags, gaps) in [
        ("-i text -f json --gaps", &[" ", " ", " ", "", "  "][..]),
        ("-i text -f json --gaps", &[" ", " ", "", "\n", "\r\n", "\n\n"]),
        ("-i text -f tsv", &[","]),
        ("-i text -f cg", &[" s u "]),
        ("-f xerox", &["\n", "\n", "\n\n"]),
        ("-f tsv --case fold", &["\n", "\n\n", "\r\n"]),
    ] {
        let text = random_text(gaps);
        let expected = scratch.oblik(&format!("analyze -g g {flags} -j 1 --cache-size 0"), &text);
        let mut child = spawn(&scratch, &format!("{flags} -j 4 --cache-size 2K"));
        let (mut input, mut random) = (child.stdin.take().unwrap(), fastrand::Rng::with_seed(6));
        let writer = std::thread::spawn(move || {
            let mut rest = text.as_bytes();
            while !rest.is_empty() {
                let length = random.usize(1..=rest.len().min(12_000));
                input.write_all(rest.split_off(..length).unwrap()).unwrap();
                std::thread::sleep(Duration::from_millis(1));
            }
        });
        assert!(
            child.wait_with_output().unwrap().stdout == expected.as_bytes(),
            "{flags} {gaps:?}"
        );
        writer.join().unwrap();
    }
}

#[test]
fn no_multiword_is_torn_in_a_long_line() {
    let done = analyze("-i text -f conllu -j 3", "u vezi s New York ".repeat(10_000));
    assert_eq!(done.text().matches("\tu vezi s\tu vezi s\t").count(), 10_000);
    assert_eq!(done.text().matches("\n1000\tNew York\t").count(), 20);
    assert!(done.text().contains("# sent_id = 20\n"));
}

#[test]
fn a_program_can_converse_over_pipes() {
    let scratch = scratch();
    for (flags, end) in [
        ("-f json", b'\n'),
        ("-i text -f json", b'\n'),
        ("-i text -f conllu", b'\n'),
        ("-i text -f apertium -z", 0),
    ] {
        let mut child = spawn(&scratch, flags);
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, answers) = mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(output).split(end).try_for_each(|line| sender.send(line))
        });
        for (word, lemma) in [("banci", "banka"), ("pročitamo", "pročitati")] {
            input.write_all(&[word.as_bytes(), &[end]].concat()).unwrap();
            let next = || answers.recv_timeout(Duration::from_secs(60)).expect(flags).unwrap();
            while !String::from_utf8(next()).unwrap().contains(lemma) {}
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = scratch();
    scratch.write("many", &"banci\n".repeat(100_000));
    let mut child = spawn(&scratch, "-j 3 many");
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let scratch = scratch();
    let mut command = scratch.command("analyze -g g");
    command.stdout(std::fs::File::options().write(true).open("/dev/full").unwrap());
    let done = scratch.run(command, "banci\n");
    assert_eq!(done.status.code(), Some(1));
    assert!(String::from_utf8(done.stderr).unwrap().contains("cannot write the output"));
}

#[test]
fn a_long_token_is_reported_and_passed_through() {
    for length in [20, 900_000] {
        let long = "čx".repeat(length);
        let input = format!("banci\r\n{long}\r\nu\r\n{long}");
        for kind in ["words", "text"] {
            let done = analyze(&format!("-i {kind} -f json --max-token-length 50"), &input);
            assert!(done.each("/token") == format!("banci|{long}|u|{long}"), "{kind} {length}");
            assert_eq!(done.lemmas(), "banka|?|u|?");
            assert_eq!(done.messages.matches("--max-token-length").count(), 2);
            assert!(done.messages.contains("in:2:") && done.messages.contains("in:4:"));
        }
        let done = analyze("-f conllu --max-token-length 50", &input);
        assert!(done.text().ends_with(&format!("\n4\t{long}\t_\tX\t_\t_\t_\t_\t_\t_\n\n")));
    }
}
