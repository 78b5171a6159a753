//! `oblik serve`. Each test starts its own server on a free loopback port.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::scratch::Scratch;

const WORDS: &str = "LEXICON Root\nN:cat # ; V:cat # ; Bär # ; %::colon # ; < [[a|b]:x]^12 > # ;";
/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

struct Server {
    child: Child,
    address: SocketAddr,
}

impl Server {
    fn start(flags: &str) -> Self {
        let scratch = Scratch::with(&[("a.lexc", WORDS)]);
        let child = scratch
            .command(&format!("serve -g a.lexc --port 0 {flags}"))
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut server = Self { child, address: ([127, 0, 0, 1], 0).into() };
        let mut line = String::new();
        BufReader::new(server.child.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        let port = line.trim().strip_prefix("listening on 127.0.0.1:").expect(&line);
        server.address.set_port(port.parse().unwrap());
        server
    }

    fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    /// Sends all of `input` on a new connection, and gives all of the answer.
    fn ask(&self, input: &[u8]) -> String {
        let mut stream = self.connect();
        stream.write_all(input).unwrap();
        stream.shutdown(Shutdown::Write).unwrap();
        rest_of(stream)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn rest_of(mut stream: TcpStream) -> String {
    let mut answer = Vec::new();
    stream.read_to_end(&mut answer).unwrap();
    String::from_utf8_lossy(&answer).into_owned()
}

fn expect_cat(stream: &mut TcpStream) {
    stream.write_all(b"cat\n").unwrap();
    let mut answer = [0; 10];
    stream.read_exact(&mut answer).unwrap();
    assert_eq!(&answer, b"> cat\nN\nV\n");
}

#[test]
fn each_line_is_answered_as_by_the_sfst_daemon() {
    let answer = Server::start("").ask(b"cat\r\ndog\n\n\xff\ncat");
    let expected = "> cat\nN\nV\n> dog\nno result for dog\n> \nno result for \n\
        > \u{fffd}\nno result for \u{fffd}\n> cat\nN\nV\n";
    assert_eq!(answer, expected);
}

#[test]
fn analyses_are_escaped_as_in_the_sfst_format() {
    assert_eq!(Server::start("").ask(b"colon\n"), "> colon\n\\:\n");
}

#[test]
fn stalled_and_vanished_clients_harm_no_other() {
    let server = Server::start("");
    // Each of these lines gets 50 kB, so the answers outgrow the socket's buffers.
    let flood = "xxxxxxxxxxxx\n".repeat(300);
    let (mut silent, mut deaf, mut vanished) =
        (server.connect(), server.connect(), server.connect());
    silent.write_all(b"ca").unwrap();
    deaf.write_all(flood.as_bytes()).unwrap();
    vanished.write_all(flood.as_bytes()).unwrap();
    drop(vanished);
    let mut others: Vec<TcpStream> = (0..40).map(|_| server.connect()).collect();
    others.iter_mut().rev().for_each(expect_cat);
}

#[test]
fn a_long_line_gets_an_error_and_the_next_an_answer() {
    let input = format!("{}\ncats\ncat\r\n", "a".repeat(100_000));
    let error = "error: the line has more than 3 bytes (--max-line-length)\n";
    assert_eq!(
        Server::start("--max-line-length 3").ask(input.as_bytes()),
        format!("{error}{error}> cat\nN\nV\n")
    );
}

#[test]
fn clients_past_the_limit_are_turned_away_until_one_leaves() {
    let server = Server::start("--max-clients 1");
    let mut first = server.connect();
    expect_cat(&mut first);
    assert_eq!(rest_of(server.connect()), "error: too many clients (--max-clients)\n");
    first.shutdown(Shutdown::Write).unwrap();
    assert_eq!(rest_of(first), "");
    expect_cat(&mut server.connect());
}

#[test]
fn an_idle_client_is_dropped() {
    let server = Server::start("--idle-timeout 0.1");
    assert_eq!(rest_of(server.connect()), "");
}

#[test]
fn a_port_in_use_is_an_error() {
    let server = Server::start("");
    let (status, message) =
        Scratch::with(&[]).complaint(&format!("serve --port {}", server.address.port()), "");
    assert!(status == 1 && message.contains("--port"), "{message}");
}

#[test]
fn a_connection_may_be_in_another_encoding() {
    let server = Server::start("--encoding iso-8859-1");
    let (mut stream, mut answer) = (server.connect(), Vec::new());
    stream.write_all(b"B\xe4r\nL\xf6we\n").unwrap();
    stream.shutdown(Shutdown::Write).unwrap();
    stream.read_to_end(&mut answer).unwrap();
    assert_eq!(answer, b"> B\xe4r\nB\xe4r\n> L\xf6we\nno result for L\xf6we\n");
}
