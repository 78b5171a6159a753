//! Apertium's stream, both ways.

use std::io::Write;
use std::process::Stdio;

use crate::scratch::Scratch;

const LEXC: &str = "\
Multichar_Symbols %<n%> %<np%> %<sg%> %<pl%> %<du%> %<sent%>
LEXICON Root
cat Noun ;
dog Noun ;
hot% dog Noun ;
a/c Noun ;
Paris%<np%>:Paris # ;
McDog%<np%>:McDog # ;
.%<sent%>:. # ;
LEXICON Noun
%<n%>%<sg%>:0 # ;
%<n%>%<pl%>:s # ;
";

fn run(command: &str, input: &str) -> String {
    Scratch::with(&[("a.lexc", LEXC)]).oblik(&format!("{command} -g a.lexc -i apertium"), input)
}

#[test]
fn lemmas_take_the_case_of_the_text_and_unknown_punctuation_stays_a_blank() {
    let text = "Cats, CATS; (PARIS) paris MCDOG Blick! cat.x";
    assert_eq!(
        run("analyze", text),
        "^Cats/Cat<n><pl>$, ^CATS/CAT<n><pl>$; (^PARIS/PARIS<np>$) ^paris/*paris$ \
         ^MCDOG/MCDOG<np>$ ^Blick/*Blick$! ^cat/cat<n><sg>$^./.<sent>$^x/*x$"
    );
    assert_eq!(
        run("analyze --dictionary-case", "Cats MCDOG"),
        "^Cats/cat<n><pl>$ ^MCDOG/McDog<np>$"
    );
    assert_eq!(run("analyze --case exact", "Cats"), "^Cats/*Cats$");
}

#[test]
fn blanks_and_escapes_pass_through() {
    assert_eq!(
        run("analyze", "[<p \\] cat\n>][[t:b:1]]a\\/c[[/]] \\[\\^ hot[<b>]dogs hot[x]\0do\u{ad}g"),
        "[<p \\] cat\n>][[t:b:1]]^a\\/c/a\\/c<n><sg>$[[/]] \\[\\^ ^hot dogs/hot dog<n><pl>$[<b>] \
         ^hot/*hot$[x]\0^dog/dog<n><sg>$"
    );
    let long = format!("[{}]", "č\\]\n".repeat(600_000));
    assert!(run("analyze", &format!("x{long}x")) == format!("^x/*x${long}^x/*x$"));
    assert!(run("generate", &format!("^*x${long}^*x$")) == format!("*x{long}*x"));
    assert_eq!(run("analyze -f xerox", "[dog]cats, x"), "cats\tcat<n><pl>\n\nx\t+?\n\n");
}

#[test]
fn units_become_their_forms() {
    assert_eq!(
        run(
            "generate",
            "^cat<n><pl>$ [^b]^a\\/c<n><sg>$\\^ ^*blick$\n^cat<n><du>$ ^@x<n>$\0^DOG<n><pl>$ ^Hot dog<n><sg>$"
        ),
        "cats [^b]a\\/c\\^ *blick\n#cat \\@x\0DOGS Hot dog"
    );
}

#[test]
fn other_kinds_of_grammar_read_what_they_write() {
    let scratch = super::scratch();
    for (grammar, word, reading) in [
        ("cat.lexc", "Cats", "Cat<N><Pl>"),
        ("g", "Čaša", "Čaša<Root><CommonNoun><Suffix><NominativeCase>"),
        ("g", "zzta", "zzta<Root><CommonNoun><Suffix><NominativeCase><guess>"),
    ] {
        let run =
            |command, input| scratch.oblik(&format!("{command} -g {grammar} -i apertium"), input);
        assert_eq!(run("analyze", word), format!("^{word}/{reading}$"));
        assert_eq!(run("generate", &format!("^{reading}$")), word);
    }
}

#[test]
fn a_malformed_stream_is_an_error_that_names_the_line() {
    let scratch = Scratch::with(&[("a.lexc", LEXC)]);
    for (command, input, cause) in [
        ("analyze", "cat\n1/2", "2:2: this `/` is reserved"),
        ("analyze", "[\n]\n[b cat", "3:1: this `[` is never closed"),
        ("generate", "\nč ^cat<n>\n$", "2:3: this `^` is never closed"),
    ] {
        let (status, message) =
            scratch.complaint(&format!("{command} -g a.lexc -i apertium"), input);
        assert!(status == 1 && message.contains(cause), "{message}");
    }
    assert_eq!(scratch.complaint("analyze -g a.lexc --dictionary-case", "").0, 2);
}

fn random_stream(seed: u64, count: usize, pieces: &[&str], gaps: &[&str]) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let piece = |_| [pieces[random.usize(..pieces.len())], gaps[random.usize(..gaps.len())]];
    (0..count).flat_map(piece).collect()
}

#[test]
fn output_does_not_depend_on_threads_the_cache_or_reads() {
    let scratch = Scratch::with(&[("a.lexc", LEXC)]);
    let words = ["hot", "HOT", "dogs", "Cat", "a\\/c", ".", "č", "\\\\"];
    for gaps in [&[" ", " ", "[\n]", "", "[[\\]]]"][..], &[" ", "\n", "\0", "[ ]"]] {
        let text = random_stream(1, 30_000, &words, gaps);
        let expected = scratch.oblik("analyze -g a.lexc -i apertium -j 1 --cache-size 0", &text);
        let mut command = scratch.command("analyze -g a.lexc -i apertium -j 3");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        std::thread::spawn(move || {
            for piece in text.as_bytes().chunks(9001) {
                input.write_all(piece).unwrap();
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        });
        assert!(child.wait_with_output().unwrap().stdout == expected.as_bytes(), "{gaps:?}");
    }
}

const DIX: &str = r#"<dictionary><alphabet>abcdehlnorstuxzčČ_</alphabet>
<sdefs><sdef n="n"/><sdef n="pl"/><sdef n="v"/><sdef n="x"/></sdefs>
<pardefs><pardef n="noun">
  <e><p><l/><r><s n="n"/></r></p></e><e><p><l>s</l><r><s n="n"/><s n="pl"/></r></p></e>
</pardef></pardefs>
<section id="main" type="standard">
  <e><i>cat</i><par n="noun"/></e><e><i>Cat</i><p><l/><r><s n="x"/></r></p></e>
  <e><i>čaša</i><par n="noun"/></e><e><i>hot<b/>cat</i><par n="noun"/></e>
  <e><i>a/c</i><par n="noun"/></e><e><i>McCat</i><par n="noun"/></e><e><i>a</i><par n="noun"/></e>
  <e><i>dr.</i><par n="noun"/></e><e><i>hot-cat</i><par n="noun"/></e>
  <e><p><l>ran<b/>out</l><r>run<s n="v"/><g><b/>out</g></r></p></e>
  <e><p><l>cannot</l><r>can<s n="v"/><j/>not<s n="x"/></r></p></e>
</section>
<section id="signs" type="inconditional">
  <e><re>[.\?]</re><p><l/><r><s n="x"/></r></p></e><e><re>[0-9]+(,[0-9]+)?</re><par n="noun"/></e>
</section>
<section id="before" type="postblank"><e><p><l>l'</l><r>le<s n="x"/></r></p></e></section>
<section id="after" type="preblank"><e><p><l>'s</l><r>be<s n="v"/></r></p></e></section>
</dictionary>"#;

#[test]
fn a_dictionary_has_its_readings_in_the_order_of_lt_proc() {
    let entry = |tags| format!("<e><p><l>a</l><r>a{tags}</r></p></e>");
    let entries = [r#"<s n="x"/><s n="n"/>"#, r#"<s n="pl"/>"#, r#"<s n="n"/>"#, r#"<s n="x"/>"#];
    let head = &DIX[..DIX.find("<pardefs>").unwrap()];
    let entries = entries.map(entry).concat();
    let dix = format!(r#"{head}<section id="a" type="standard">{entries}</section></dictionary>"#);
    let output = Scratch::with(&[("a.dix", &dix)]).oblik("analyze -g a.dix -i apertium", "a");
    assert_eq!(output, "^a/a<x>/a<n>/a<pl>/a<x><n>$");
}

/// With the results of each unit sorted, as `lt-proc` has an order of its own.
fn sorted(stream: &str, separator: char) -> Vec<Vec<&str>> {
    let mut units: Vec<Vec<_>> =
        stream.split(separator).map(|it| it.split('/').collect()).collect();
    units.iter_mut().for_each(|results| results.sort_unstable());
    units
}

#[test]
#[ignore = "needs lttoolbox"]
fn random_streams_come_out_as_from_lt_proc() {
    let scratch = Scratch::with(&[("a.dix", DIX)]);
    scratch.script("lt-comp lr a.dix a.bin && lt-comp rl a.dix g.bin", "");
    let words = "cat Cats CAT cAT CaT ČAŠA Čašas hot Hot a A a\\/c MCCAT McCats mccat dr Dr ran RAN out \
                 cannot Cannot l' L' 's 3 4,5 . ? , - _ x Ž \\[ \\$ \\\\ * # ² €";
    let words: Vec<_> = words.split(' ').collect();
    let units = "^cat<n>$ ^Cat<n><pl>$ ^CAT<n>$ ^Cat<x>$ ^ČAŠA<n><pl>$ ^MCCAT<n>$ ^A<n><pl>$ ^cat<v>$ \
                 ^a\\/c<n>$ ^*Do\\/g$ ^@dog<n>$ ^Can<v>+not<x>$ ^dog$ ^12<n><pl>$ ^$ , \\^ \\@";
    let mut units: Vec<_> = units.split(' ').collect();
    units.extend(["^Run<v># out$", "^HOT CAT<n>$", "^run<n># out$"]);
    let gaps = [" ", " ", " ", " ", "", "", "  ", "[<b>]", "[[t:1]]", "[\\]\n]"];
    for (ours, theirs, pieces, separator) in [
        ("analyze -g a.bin", "a.bin", &words, '$'),
        ("analyze -g a.dix --dictionary-case", "-w a.bin", &words, '$'),
        ("generate -g g.bin --invert", "-g g.bin", &units, '\0'),
        ("generate -g a.dix", "-g g.bin", &units, '\0'),
    ] {
        let request = |seed| random_stream(seed, 40, pieces, &gaps) + " \n\0";
        let stream: String = (0..300).map(request).collect();
        let ours = scratch.oblik(&format!("{ours} -i apertium -z"), &stream);
        let theirs = scratch.script(&format!("lt-proc -z {theirs}"), &stream);
        assert_eq!(ours.matches('\0').count(), 300);
        for (ours, theirs) in ours.split('\0').zip(theirs.split('\0')) {
            assert!(sorted(ours, separator) == sorted(theirs, separator), "\n{ours}{theirs}");
        }
    }
}

#[test]
#[ignore = "needs cg3"]
fn cohorts_are_those_that_cg_conv_makes_of_the_stream() {
    let scratch = Scratch::with(&[
        ("a.dix", DIX),
        ("rules.cg", "DELIMITERS = \"<?>\";\nSECTION\nADD SUB:1 (seen) (v);\n"),
    ]);
    let text =
        random_stream(2, 2000, &["cannot", "cats", "ran out", "a\\/c", "l'", "čaša", "?"], &[" "]);
    let cohorts = |command: &str, input: &str| {
        let script = format!("{command} vislcg3 -g rules.cg | grep '\"' | sed 's/ <W:[^>]*>//'");
        scratch.script(&script, input)
    };
    let ours = cohorts("", &scratch.oblik("analyze -g a.dix -i apertium -f cg", &text));
    assert!(ours.contains("\t\t\"can\" v seen\n"));
    assert_eq!(
        ours,
        cohorts("cg-conv -a |", &scratch.oblik("analyze -g a.dix -i apertium", &text))
    );
}
