//! Random scripts, run by Oblik and by foma or `hfst-xfst`.

use std::fmt::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;

use super::{load, show};
use crate::read::testing::folder;
use crate::session::{Compiler, Options};

struct Writer {
    random: Rng,
    is_foma: bool,
}

impl Writer {
    fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        let choices = Vec::from_iter(choices.split('¦'));
        choices[self.random.usize(..choices.len())]
    }

    /// With few brackets, so that precedence is tried too.
    fn language(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.pick("a¦a¦b¦b¦c¦?¦{ab}¦\\a¦[a|b]¦0").to_owned();
        }
        let (one, other) = (self.language(depth - 1), self.language(depth - 1));
        let shape = match self.random.usize(..8) {
            0 if self.is_foma => {
                self.pick("[A] <> [B]¦[A] \\\\\\ [B]¦[A] /// [B]¦[A] /\\/ c¦[A] ./. c")
            }
            _ => self.pick(
                "A B¦A B¦A | B¦A | B¦A & B¦A - B¦[A]* ¦A+ B¦(A) B¦~[A]¦$[A]¦$.[A]¦$?[A]¦[A]^<3¦\
                 [A] / c¦[A].r¦[a < b] & A¦[a => b _ , _ c .#.] & A¦[A]¦A",
            ),
        };
        let written = shape.replace('A', &one).replace('B', &other);
        if shape.contains("<>") { format!("[{written}]") } else { written }
    }

    fn context(&mut self) -> String {
        let left = self.pick("¦¦a¦b¦c¦a b¦.#.¦.#. a¦[a|c]¦b a*¦?¦\\a¦[.#.|b]¦c ?*");
        let right = self.pick("¦¦a¦b¦c¦b a¦.#.¦b .#.¦[b|c]¦a* c¦?¦\\b¦[.#.|a]¦?* c");
        format!("{left} _ {right}")
    }

    /// It leaves out the rules on which the peer is at fault; `docs/xfst.md` lists them.
    fn rule(&mut self) -> String {
        let more = if self.is_foma && self.random.bool() { "(@->)¦<->¦<-@" } else { "->" };
        let arrow =
            if self.random.bool() { self.pick(more) } else { self.pick("(->)¦<-¦(<-)¦@->¦@>") };
        let (is_directed, is_inverse) = (arrow.contains('@'), arrow.contains('<'));
        let is_single = self.random.bool();
        let part_count =
            if is_single || !self.is_foma && arrow == "@>" { 1 } else { self.random.usize(1..3) };
        let mut rule = String::new();
        for part in 0..part_count {
            rule += if part > 0 { " ,, " } else { "" };
            let mut sides = match self.is_foma {
                false if !is_single => "||",
                false if is_directed => "||¦//",
                true if arrow == "<->" || arrow == "<-@" => "||",
                _ => "||¦||¦//¦\\\\¦\\/",
            };
            for mapping in 0..if is_single { 1 } else { self.random.usize(1..3) } {
                let any = if self.is_foma { "?" } else { "b" };
                let mut from =
                    self.pick("a¦a¦b¦a b¦a+¦[a|b]¦a a¦b a*¦ANY¦[a b|b a]").replace("ANY", any);
                let mut to = self.pick(if is_directed && !self.is_foma {
                    "a¦c¦c c"
                } else {
                    "a¦b¦c¦c c¦0¦[b|c]"
                });
                if !is_inverse && part_count == 1 && self.random.usize(..6) == 0 {
                    to = self.pick("c ... c¦... c¦b ...");
                    sides = if self.is_foma { "||" } else { sides };
                } else if !is_inverse && !is_directed && is_single && self.random.usize(..4) == 0 {
                    from = self.pick("[..]¦[..]¦0¦[.a*.]").to_owned();
                    to = "c";
                }
                let is_weighted = !self.is_foma && !is_inverse && !to.contains('.');
                let weight = if is_weighted { self.pick("¦¦::1¦::2") } else { "" };
                let (left, right) = if is_inverse { (to, &*from) } else { (&*from, to) };
                let comma = if mapping > 0 { "," } else { "" };
                write!(rule, "{comma} {left} {arrow} {right}{weight} ").unwrap();
            }
            if part == 1 && !self.is_foma {
                write!(rule, "|| c {}", self.context().replace(".#.", "b")).unwrap();
            } else if self.random.usize(..4) > 0 {
                write!(rule, "{} {}", self.pick(sides), self.context()).unwrap();
                if self.random.usize(..4) == 0 {
                    write!(rule, " , {}", self.context()).unwrap();
                }
            }
        }
        rule
    }

    fn expression(&mut self) -> String {
        let (one, other) = (self.language(2), self.language(1));
        match self.random.usize(..10) {
            0 | 1 => one,
            4 => format!("[a | b c => {} , {}]", self.context(), self.context()),
            2 => format!("{one} .x. {other}"),
            3 => {
                let operator = self.pick(".P.¦.p.¦.O.¦.o.¦|¦");
                format!("[[{other}]:[{}]] {operator} [{}]", self.language(1), self.rule())
            }
            _ => self.rule(),
        }
    }
}

fn compare(program: &str, options: &[&str], extension: &str, count: usize) {
    let mut writer = Writer { random: Rng::with_seed(1), is_foma: program == "foma" };
    let (mut differences, mut full_count) = (String::new(), 0);
    for _ in 0..count {
        let command =
            &format!("regex [a|b|c|d]^<4 .o. [ {} ] .o. [a|b|c|d]* ;\n", writer.expression());
        let script =
            format!("set print-weight ON\nset encode-weights ON\n{command}write att > x.att\n");
        let peer = folder(&[("script", &script)]);
        let mut run = Command::new(program);
        run.args(options).arg("script").current_dir(peer.path()).stdin(Stdio::null());
        let (has_run, result) = (run.output().unwrap().status.success(), peer.path().join("x.att"));
        // Either peer crashes on a few.
        if !has_run || !result.exists() {
            continue;
        }
        let mut compiler = Compiler::new(Options { invert: true, ..Options::default() });
        let theirs = show(&compiler.load(&[result]).unwrap(), 5);
        let (ours, diagnostics) = load(&[(&format!("x.{extension}"), command)]);
        let ours = show(&ours.unwrap_or_else(|| panic!("{diagnostics:?}")), 5);
        full_count += usize::from(!theirs.is_empty());
        if ours != theirs {
            let only = |one: &str, other: &str| {
                let mut own = Vec::from_iter(
                    one.split(' ').filter(|it| other.split(' ').all(|that| that != *it)),
                );
                own.sort_by_key(|it| it.len());
                own[..own.len().min(3)].join(" ")
            };
            writeln!(
                differences,
                "{command}  ours: {}; theirs: {}",
                only(&ours, &theirs),
                only(&theirs, &ours)
            )
            .unwrap();
        }
    }
    assert!(differences.is_empty(), "{differences}");
    assert!(full_count > count / 2);
}

#[test]
#[ignore = "needs foma"]
fn random_expressions_give_what_foma_gives() {
    compare("foma", &["-f"], "foma", 300);
}

#[test]
#[ignore = "needs hfst"]
fn random_expressions_give_what_hfst_xfst_gives() {
    compare("hfst-xfst", &["-s", "-F"], "xfst", 100);
}
