//! Tests of `analyze`, `generate` and `evaluate`, on a small grammar of their own.

mod apertium;
mod batches;
mod encodings;
mod formats;
mod other_programs;
mod saved_files;
mod streaming;
mod text;
mod treebanks;

use serde_json::Value;

use crate::scratch::Scratch;

const MORPHEMES: &str = "\
form\tgroup\tfeatures\tlemma\tweight
pro\tprefix\tPrefix PerfectiveAspect\t\t
čita\tverb\tRoot TransitiveVerb\t\t
mo\tperson\tSuffix FirstPerson PluralNumber PresentTense\tti\t
bank\thard\tRoot CommonNoun\t\t
džung\thard\tRoot CommonNoun\t\t
čaš\thard\tRoot CommonNoun\t\t
Ljubljan\thard\tRoot ProperNoun\t\t
banc\tsoft\tRoot CommonNoun\tbank\t
a\thardEnding\tSuffix NominativeCase\t\t
i\tsoftEnding\tSuffix DativeCase\ta\t0.5
i\tsoftEnding\tSuffix LocativeCase\ta\t1
NATO\tword\tRoot ProperNoun\t\t
New York\tword\tRoot ProperNoun\t\t
dr.\tword\tRoot CommonNoun\t\t
l'\tword\tRoot Determiner\t\t
u\tword\tRoot Preposition\t\t
u vezi s\tword\tRoot Preposition\t\t
s u\tword\tRoot Preposition\t\t
日本語\tword\tRoot CommonNoun\t\t
表\tword\tRoot CommonNoun\t\t
кућа\tword\tRoot CommonNoun\t\t
";

const RULES: &str = "\
guess stem [Root CommonNoun weight=8] = 'zz' [a-zč]+;
morpheme ordinal [Root OrdinalNumeral] = [0-9]+ '.';
main := prefix? . verb . person | (hard | stem) . hardEnding | soft . softEnding | word | ordinal;
";

const MSD: &str = "features\tkey\tvalue\nNoun\t0\tN\nDativeCase\t2\td\n";
const LEXC: &str = "\
Multichar_Symbols +N +Pl
LEXICON Root
cat+N:cat # ;
cat+N+Pl:cats # \"weight: 1.5\" ;
%:+N:colon # ;
";

fn scratch() -> Scratch {
    Scratch::with(&[
        ("g/morphemes.tsv", MORPHEMES),
        ("g/main.rules", RULES),
        ("g/tagsets/msd.tsv", MSD),
        ("cat.lexc", LEXC),
    ])
}

struct Done {
    status: i32,
    output: Vec<u8>,
    messages: String,
}

/// Runs `oblik analyze -g g` on a file with these bytes.
fn analyze(arguments: &str, input: impl AsRef<[u8]>) -> Done {
    let scratch = scratch();
    scratch.write_bytes("in", input.as_ref());
    let done = scratch.run(scratch.command(&format!("analyze -g g {arguments} in")), "");
    let messages = String::from_utf8(done.stderr).unwrap();
    Done { status: done.status.code().unwrap(), output: done.stdout, messages }
}

impl Done {
    #[track_caller]
    fn text(&self) -> &str {
        assert_eq!(self.status, 0, "{}", self.messages);
        std::str::from_utf8(&self.output).unwrap()
    }

    #[track_caller]
    fn json(&self) -> Vec<Value> {
        self.text().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One member of each JSON line, or `?`, divided by bars.
    #[track_caller]
    fn each(&self, pointer: &str) -> String {
        let show = |line: &Value| match line.pointer(pointer) {
            Some(Value::String(text)) => text.clone(),
            other => other.map_or("?".into(), Value::to_string),
        };
        self.json().iter().map(show).collect::<Vec<_>>().join("|")
    }

    #[track_caller]
    fn lemmas(&self) -> String {
        self.each("/analyses/0/lemma")
    }
}
