//! Random programs over all the operators, against `fst-compiler-utf8`. The results must have the
//! same paths, alignment included. `OBLIK_SEEDS=first..end` tries other programs.

use std::fs;
use std::process::Command;

use fastrand::Rng;

use super::{folder, load};
use crate::fst::testing::NO_LIMIT;
use crate::session::Options;
use crate::sfst_format::binary;

const SYMBOLS: [&str; 6] = ["a", "b", "c", "<x>", "ä", "\\98"];
const TIMED_OUT: i32 = 124;
const LEXICON: &str = "ab\nb:a<x>\nc:<>ä \n<>:ba\\a\n";

struct Generator {
    random: Rng,
    variables: usize,
    /// Whether to write agreement variables, which only some operators can take.
    agrees: bool,
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_owned()
    }

    fn several(&mut self, most: usize, joint: &str, make: fn(&mut Self) -> String) -> String {
        let count = self.random.usize(1..=most);
        (0..count).map(|_| make(self)).collect::<Vec<_>>().join(joint)
    }

    fn program(&mut self) -> String {
        let mut text = String::from("#v# = a <x> ä\n#=r# = ab\n$=t$ = a:b c | <x>\n");
        for line in 0..self.random.usize(1..=3) {
            if line == 0 || self.random.u8(..4) == 0 {
                let plain = self.pick(&["[abcä<x>]", "[abcä<x>]", "[a-c]", "a b"]);
                text += &format!("ALPHABET = {plain} {}\n", self.several(3, " ", Self::pair));
            }
            self.agrees = self.random.u8(..6) == 0;
            text += &format!("$v{line}$ = {} % a comment\n", self.expression(2));
            self.variables += 1;
        }
        self.agrees = self.random.u8(..6) == 0;
        text + &self.expression(3) + "\n"
    }

    fn symbol(&mut self) -> String {
        if self.random.u8(..7) == 0 { "<>".into() } else { self.pick(&SYMBOLS) }
    }

    fn pair(&mut self) -> String {
        if self.random.bool() {
            return self.pick(&SYMBOLS);
        }
        format!("{}:{}", self.symbol(), self.symbol())
    }

    fn range(&mut self) -> String {
        match self.random.u8(..10) {
            0..=1 if self.agrees => "[#=r#]".into(),
            0..=5 => self.symbol(),
            6 => format!("[{}]", self.several(3, " ", Self::symbol)),
            _ => self.pick(&["[a-c]", "[#v#]", "[c#v#]", "."]),
        }
    }

    fn atom(&mut self) -> String {
        match self.random.u8(..16) {
            0..=3 if self.agrees => self.pick(&["$=t$", "[#=r#]"]),
            0..=4 => self.pair(),
            5..=6 => self.range(),
            7..=8 => format!("{}:{}", self.range(), self.range()),
            9 => {
                let [upper, lower] = [3, 2].map(|most| self.several(most, " ", Self::range));
                format!("{{{upper}}}:{{{lower}}}")
            }
            10 => self.pick(&["\"words\"", "\"<part.a>\"", ".*", "[^a]:.", ".:[^b<x>]"]),
            _ if self.variables > 0 => format!("$v{}$", self.random.usize(..self.variables)),
            _ => self.pair(),
        }
    }

    /// Parentheses are often left out, so that precedence is tested too.
    fn operand(&mut self, depth: usize) -> String {
        let inner = self.expression(depth - 1);
        if self.random.u8(..4) == 0 { inner } else { format!("({inner})") }
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.atom();
        }
        let first = self.operand(depth);
        match self.random.u8(..20) {
            0 => first,
            1..=8 => {
                let infix = self.pick(&["", "", "\\\n", "|", "|", "||", "||", "&", "-"]);
                format!("{first} {infix} {}", self.operand(depth))
            }
            9..=11 => first + &self.pick(&["*", "+", "?"]),
            12..=13 => format!("{} {first}", self.pick(&["!", "!", "^", "_", "^_"])),
            14 => format!("{first} << {}", self.pair()),
            15..=16 => {
                let (upper, arrow, lower) = (self.range(), self.arrow(), self.range());
                let [left, right] = [first, self.operand(depth)].map(|side| self.maybe(side));
                format!("{left} {upper} {arrow} {lower} {right}")
            }
            17 => {
                let arrow = self.pick(&["", "^", "_"]) + &self.arrow();
                let contexts = self.several(2, ", ", |this| this.context(Self::plain_side));
                format!("({first}) {arrow} ({contexts})")
            }
            _ => {
                let arrow = self.pick(&["^->", "_->", "/->", "\\->"]) + &self.pick(&["", "", "?"]);
                let context = self.context(Self::automaton);
                format!("{first} {arrow} ({})", self.maybe(context))
            }
        }
    }

    fn maybe(&mut self, text: String) -> String {
        if self.random.u8(..5) == 0 { String::new() } else { text }
    }

    fn arrow(&mut self) -> String {
        self.pick(&["=>", "<=", "<=>"])
    }

    fn context(&mut self, side: fn(&mut Self) -> String) -> String {
        match self.random.u8(..4) {
            0 => format!("{} __", side(self)),
            1 => format!("__ {}", side(self)),
            _ => format!("{} __ {}", side(self), side(self)),
        }
    }

    fn plain_side(&mut self) -> String {
        self.several(2, " ", Self::atom)
    }

    fn automaton(&mut self) -> String {
        self.several(2, " ", |this| this.pick(&["a", "b", "c?", "[ab]", "<x>*", "(a|bc)", "[^a]"]))
    }
}

#[test]
#[ignore = "needs sfst"]
fn random_programs_compile_to_the_same_paths_as_in_sfst() {
    let seeds = std::env::var("OBLIK_SEEDS").unwrap_or_else(|_| "0..600".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let folder = folder(&[("words", LEXICON), ("part.fst", "a* b:<x> | c\n")]);
    let run_sfst = |name: &str| {
        let mut sfst = Command::new("timeout");
        sfst.args(["5", "fst-compiler-utf8", "-q"])
            .args([".fst", ".a"].map(|end| name.to_owned() + end));
        let run = sfst.current_dir(&folder).output();
        run.expect("timeout is installed")
    };
    assert!(run_sfst("part").status.success(), "fst-compiler-utf8 does not run");
    let (mut tried, mut substantial, mut differing) = (0, 0, Vec::new());
    for seed in first.parse::<u64>().unwrap()..end.parse().unwrap() {
        let program =
            Generator { random: Rng::with_seed(seed), variables: 0, agrees: false }.program();
        fs::write(folder.path().join("main.fst"), &program).unwrap();
        let mut options = Options::default();
        options.limits.max_automaton_size = 100_000;
        let ours = load(&folder, "main.fst", options);
        // SFST has no limits, so it would take minutes.
        if ours.as_ref().is_err_and(|error| error.message().contains("intermediate automata")) {
            continue;
        }
        let theirs = run_sfst("main");
        // SFST can give a new symbol the code of a rule's own marker, and then gives up.
        // On a few programs it runs for minutes.
        if String::from_utf8_lossy(&theirs.stderr).contains("previously defined as >")
            || theirs.status.code() == Some(TIMED_OUT)
        {
            continue;
        }
        tried += 1;
        let agrees = match (ours, theirs.status.success()) {
            (Ok((mut grammar, _)), true) => {
                let bytes = fs::read(folder.path().join("main.a")).unwrap();
                let (theirs, _) =
                    binary::read(&bytes, &mut grammar.symbols, None, NO_LIMIT).unwrap();
                substantial += usize::from(!theirs.is_empty());
                theirs.minimize(NO_LIMIT).unwrap() == grammar.lexicon
            }
            (ours, accepted) => ours.is_ok() == accepted,
        };
        if !agrees {
            differing.push(format!("% seed {seed}\n{program}"));
        }
    }
    differing.sort_by_key(String::len);
    let shortest = differing[..differing.len().min(12)].join("\n");
    assert!(differing.is_empty(), "{} of {tried} differ:\n{shortest}", differing.len());
    assert!(substantial * 2 > tried, "only {substantial} of {tried} results are not empty");
}
