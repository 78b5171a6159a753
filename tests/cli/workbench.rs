//! The workbench's server. Each test starts its own on a free loopback port.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::scratch::Scratch;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Workbench {
    child: Child,
    host: String,
}

impl Workbench {
    fn start(scratch: &Scratch, flags: &str) -> Self {
        let mut command = scratch.command(&format!("workbench --port 0 {flags}"));
        let child = command.stderr(Stdio::piped()).spawn().unwrap();
        let (mut workbench, mut line) = (Self { child, host: String::new() }, String::new());
        BufReader::new(workbench.child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        let port = line.strip_prefix("listening on http://127.0.0.1:").expect(&line);
        workbench.host = format!("127.0.0.1:{}", port.trim_end_matches(['/', '\n']));
        workbench
    }

    /// The status and the body of the response, which must end the connection. `HERE` stands for
    /// the server's own address.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let head = head.replace("HERE", &self.host).replace('\n', "\r\n");
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn ask(&self, question: &str, text: &str) -> Value {
        let head =
            format!("POST /api/{question} HTTP/1.1\nHost: HERE\nContent-Length: {}", text.len());
        let (status, body) = self.send(&head, text);
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }

    fn best(&self, word: &str) -> Value {
        self.ask("analyze", word)["sentences"][0][0]["analyses"][0].take()
    }

    #[track_caller]
    fn state_when(&self, holds: impl Fn(&Value) -> bool) -> Value {
        let (start, mut state) = (Instant::now(), Value::Null);
        loop {
            state = self.ask("state", &state["revision"].to_string());
            if holds(&state) {
                return state;
            }
            assert!(start.elapsed() < PATIENCE, "{state}");
        }
    }
}

impl Drop for Workbench {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_broken_grammar_keeps_its_last_good_machine() {
    let scratch = Scratch::with_starter(&[]);
    let workbench = Workbench::start(&scratch, "-g g");
    assert_eq!(workbench.best("Cities")["morphemes"][1]["gloss"], "PL");
    assert_eq!(workbench.best("birds")["guess"], true);

    scratch.write("g/more.tsv", "form\tgroup\nbird\tnouns\n");
    workbench.state_when(|_| workbench.best("birds")["guess"] == false);

    scratch.write("g/more.tsv", "form\tgroup\tfeatures\nowl\tnouns\tPlurl\n");
    let state = workbench.state_when(|state| state["broken"] == true);
    assert!(state["problems"].to_string().contains("more.tsv:2"), "{state}");
    assert_eq!(workbench.best("birds")["guess"], false);
}

#[test]
fn a_grammar_that_starts_broken_is_followed() {
    let scratch = Scratch::with(&[("a.lexc", "LEXICON Root\n< [ > # ;")]);
    let workbench = Workbench::start(&scratch, "-g a.lexc");
    workbench.state_when(|state| state["broken"] == true);
    scratch.write("a.lexc", "Multichar_Symbols +Pl\nLEXICON Root\nox+Pl:oxen # ;");
    workbench.state_when(|state| state["version"] != 0);
    assert_eq!(workbench.best("oxen")["tags"], json!(["Pl"]));
    let stuck = json!({"paths": [[["o", "o"], ["x", "x"]]], "rest": "y"});
    assert_eq!(workbench.ask("paths", "Oxy"), stuck);
}

#[test]
fn an_sfst_program_writes_no_file() {
    let scratch = Scratch::with(&[("a.fst", "$a$ = a:b\n$a$ >> \"part.a\"\n\"<part.a>\" c\n")]);
    let workbench = Workbench::start(&scratch, "-g a.fst");
    assert_eq!(workbench.best("bc")["text"], "ac");
    workbench.state_when(|state| state["reviewing"] == false);
    assert!(!scratch.path("part.a").exists());
}

#[test]
fn only_its_own_page_is_answered_and_within_bounds() {
    let scratch = Scratch::with_starter(&[]);
    let workbench = Workbench::start(&scratch, "-g g");
    for (head, status) in [
        ("GET / HTTP/1.1\nHost: HERE", 200),
        ("POST /api/state HTTP/1.1\nHost: HERE\nOrigin: http://HERE", 200),
        ("GET / HTTP/1.1\nHost: other.example", 403),
        ("GET / HTTP/1.1\nHost: 127.0.0.1:1", 403),
        ("GET http://HERE/ HTTP/1.1\nHost: other.example", 403),
        ("POST /api/state HTTP/1.1\nHost: HERE\nOrigin: http://other.example", 403),
        ("POST /api/state HTTP/1.1\nHost: HERE\nOrigin: null", 403),
        ("GET /g/nouns.tsv HTTP/1.1\nHost: HERE", 404),
        ("GET /../g/nouns.tsv HTTP/1.1\nHost: HERE", 404),
        ("PUT /index.html HTTP/1.1\nHost: HERE", 405),
        ("POST /api/analyze HTTP/1.1\nHost: HERE\nContent-Length: 99999999999", 413),
    ] {
        assert_eq!(workbench.send(head, "").0, status, "{head}");
    }
    let chunked = "POST /api/paths HTTP/1.1\nHost: HERE\nTransfer-Encoding: chunked";
    assert_eq!(workbench.send(chunked, &format!("200\r\n{}", "a".repeat(0x200))).0, 413);

    let taken = format!("workbench -g g --port {}", workbench.host.split_once(':').unwrap().1);
    assert!(scratch.complaint(&taken, "").1.contains("choose another `--port`"));
}
