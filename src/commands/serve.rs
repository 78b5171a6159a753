//! `oblik serve`. Each client has a thread, so one that stalls holds up only itself.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{IpAddr, Shutdown, TcpListener, TcpStream};
use std::num::{NonZeroU32, NonZeroUsize};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::Args;
use encoding_rs::{Encoding, UTF_8};
use oblik_cli::internal::{LookupArgs, Outcome, report};
use oblik_codegen::{Diagnostic, Purpose};
use oblik_corpus::internal::{Encoder, Extras, parse_label, truncation_warning, without_end};
use oblik_corpus::{Annotator, Format};
use oblik_runtime::Analyzer;

use crate::grammar_flags::GrammarArgs;

/// Answers are sent once this many bytes have gathered, or when no more input is at hand.
const BATCH: usize = 1 << 16;
/// The wait after a failure to accept, as for want of file descriptors.
const BACK_OFF: Duration = Duration::from_millis(100);

/// Analyse lines for clients over TCP (as fst-infl2-daemon)
#[derive(Args)]
#[command(after_help = "Example:\n  oblik serve -g smor.oblik --port 7100")]
pub struct Serve {
    /// The port to listen on; 0 takes a free one
    #[arg(long, default_value_t = 7100)]
    port: u16,
    /// The address to listen on. There is no authentication, so think before you widen it
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    host: IpAddr,
    /// The encoding of lines and answers [default: the machine's for lines, UTF-8 for answers]
    #[arg(short, long, value_name = "LABEL", value_parser = parse_encoding)]
    encoding: Option<&'static Encoding>,
    /// The most clients at a time; more are turned away
    #[arg(long, value_name = "N", default_value = "256")]
    max_clients: NonZeroUsize,
    /// The most bytes in a line; a longer one gets an error
    #[arg(long, value_name = "N", default_value = "4096")]
    max_line_length: NonZeroU32,
    /// Drop a client that takes longer than this to send a line or to take an answer
    #[arg(long, value_name = "SECONDS", default_value = "300", value_parser = parse_seconds)]
    idle_timeout: Duration,
    #[command(flatten)]
    lookup: LookupArgs,
    #[command(flatten)]
    grammar: GrammarArgs,
}

fn parse_encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let encoding = Some(parse_label(label)?).filter(|encoding| encoding.is_ascii_compatible());
    encoding.ok_or("expected an encoding in which ASCII stands for itself, such as iso-8859-1")
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number from 0.001 to 1000000000")
}

/// A connection whose reads and writes fail at a deadline, however slowly bytes trickle.
struct Client<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
}

impl Client<'_> {
    fn time_left(&self) -> io::Result<Option<Duration>> {
        let left = self.deadline.saturating_duration_since(Instant::now());
        if left.is_zero() { Err(io::ErrorKind::TimedOut.into()) } else { Ok(Some(left)) }
    }
}

impl Read for Client<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.set_read_timeout(self.time_left()?)?;
        self.stream.read(buffer)
    }
}

impl Write for Client<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.set_write_timeout(self.time_left()?)?;
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Serve {
    pub fn run(self) -> Outcome {
        let analyzer = self.grammar.analyzer(Purpose::Analysis)?;
        let unavailable = |error| {
            Diagnostic::error(format!(
                "cannot listen on {}, port {}: {error}",
                self.host, self.port
            ))
            .with_help("choose another `--port` or `--host`")
        };
        let listener = TcpListener::bind((self.host, self.port)).map_err(unavailable)?;
        report::say(format_args!("listening on {}", listener.local_addr().map_err(unavailable)?));
        // Each client holds a clone, which is given back however its thread ends.
        let seats = Arc::new(());
        let mut options = self.lookup.options();
        options.max_token_length = usize::MAX;
        options.encodings.extend(self.encoding.map(|encoding| encoding.name().into()));
        let (command, analyzer, annotator) =
            (&self, &*analyzer, &Annotator::new(&analyzer, options)?);
        std::thread::scope(|scope| {
            loop {
                let Ok((stream, _)) = listener.accept() else {
                    std::thread::sleep(BACK_OFF);
                    continue;
                };
                if Arc::strong_count(&seats) > self.max_clients.get() {
                    turn_away(stream);
                    continue;
                }
                let seat = Arc::clone(&seats);
                let serve = move || {
                    // A failure here is the client's own affair: it stalled or vanished.
                    let _ = command.converse(&stream, analyzer, annotator);
                    // The seat is free before the client sees the connection close.
                    drop(seat);
                };
                if let Err(error) = std::thread::Builder::new().spawn_scoped(scope, serve) {
                    report::print(&Diagnostic::warning(format!("cannot serve a client: {error}")));
                }
            }
        })
    }

    fn converse(
        &self,
        stream: &TcpStream,
        analyzer: &Analyzer,
        annotator: &Annotator<'_>,
    ) -> io::Result<()> {
        let mut worker = annotator.worker();
        let mut format = Format::Sfst.formatter(analyzer, Extras::default());
        stream.set_nodelay(true)?;
        let fresh = || Client { stream, deadline: Instant::now() + self.idle_timeout };
        let longest = self.max_line_length.get() as usize;
        let mut reader = BufReader::new(fresh());
        let (mut line, mut out) = (Vec::new(), Vec::new());
        let mut has_warned = false;
        let mut encoder = self.encoding.filter(|&it| it != UTF_8).map(|it| Encoder::new(it, false));
        loop {
            if out.len() >= BATCH || !reader.buffer().contains(&b'\n') {
                fresh().write_all(&out)?;
                out.clear();
            }
            *reader.get_mut() = fresh();
            line.clear();
            let room = (longest + "\r\n".len()) as u64;
            if reader.by_ref().take(room).read_until(b'\n', &mut line)? == 0 {
                return Ok(());
            }
            let word = without_end(&line);
            if word.len() > longest {
                writeln!(out, "error: the line has more than {longest} bytes (--max-line-length)")?;
                if !line.ends_with(b"\n") {
                    fresh().write_all(&out)?;
                    out.clear();
                    reader.skip_until(b'\n')?;
                }
                continue;
            }
            let token = worker.lookup_bytes(word);
            let start = out.len();
            format.token(&token, &mut out);
            if let Some(encoder) = &mut encoder {
                encoder.encode(&out.split_off(start)).iter().for_each(report::print);
                out.append(&mut encoder.encoded);
            }
            if token.analyses().is_truncated() && !std::mem::replace(&mut has_warned, true) {
                report::print(&truncation_warning(token.text()));
            }
        }
    }
}

fn turn_away(mut stream: TcpStream) {
    // The accepting thread must never wait for a client.
    if stream.set_nonblocking(true).is_ok() {
        let _ = stream.write_all(b"error: too many clients (--max-clients)\n");
        let _ = stream.shutdown(Shutdown::Write);
    }
}
