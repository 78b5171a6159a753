mod peer;

use oblik_runtime::SectionKind;

use crate::fst::Side;
use crate::machine::Purpose;
use crate::read::testing::{assert_slips_are_placed, folder, load, words};
use crate::session::{Compiler, Options};

const ACX: &str =
    r#"<analysis-chars><char value="a"><equiv-char value="á"/></char></analysis-chars>"#;

/// A dictionary with `entries` on line 2, and the paradigm `s` for them.
fn dictionary(entries: &str) -> String {
    let head = r#"<dictionary><alphabet>ab</alphabet><sdefs><sdef n="n"/><sdef n="p"/></sdefs><pardefs><pardef n="s"><e><p><l/><r><s n="n"/></r></p></e><e r="LR"><p><l>s</l><r><s n="p"/></r></p></e></pardef></pardefs><section id="main" type="standard">"#;
    format!("{head}\n{entries}\n</section></dictionary>")
}

/// The analyser's words and the generator's.
#[track_caller]
fn both_with(entries: &str, names: &str, options: Options) -> [String; 2] {
    let folder = folder(&[("x.dix", &dictionary(entries)), ("x.acx", ACX)]);
    let (grammar, found) = load(&folder, names, options);
    assert_eq!(found, [""; 0]);
    [Side::Lower, Side::Upper].map(|input| words(grammar.as_ref().unwrap(), input, 9))
}

#[track_caller]
fn analyser(entries: &str) -> String {
    both_with(entries, "x.dix", Options::default())[0].clone()
}

#[test]
fn each_element_spells_its_symbols() {
    assert_eq!(analyser("<e><i>a<b/><j/><a/><m/>&amp;&#x10D;<![CDATA[<]]></i></e>"), "a +~&č<");
    assert_eq!(analyser("<e><p><l>a b</l><r>a<g><b/>b</g></r></p></e>"), "a# b:a b");
    assert_eq!(analyser("<e><i>a</i><!-- c --><ig>b</ig></e>"), "a#b:ab");
    assert_eq!(analyser(r"<e><re>a(b|\+[c-d])?.</re></e>"), "a+c. a+d. a. ab.");
    assert_eq!(analyser(r#"<e w="1.5"><i>a</i><par n="s"/></e>"#), "a<n>:a/1.5 a<p>:as/1.5");
}

#[test]
fn directions_variants_and_equivalents_choose_the_entries() {
    let entries = r#"<e r="RL"><i>g</i></e><e><i>a</i><par n="s"/></e>"#;
    let found = both_with(entries, "x.dix x.acx", Options::default());
    assert_eq!(found, ["a<n>:a a<n>:á a<p>:as a<p>:ás", "a<n>:a g"]);
    let entries = r#"<e v="x y"><i>a</i></e><e v="z"><i>b</i></e><e alt="x"><i>c</i></e>
        <e vl="x"><i>d</i></e><e vr="x"><i>e</i></e><e i="yes"><par n="none"/></e>"#;
    assert_eq!(both_with(entries, "x.dix", Options::default()), ["a b d", "a b e"]);
    let [variant, alternative, left_variant, right_variant] = [(); 4].map(|()| Some("x".into()));
    let options =
        Options { variant, alternative, left_variant, right_variant, ..Options::default() };
    assert_eq!(both_with(entries, "x.dix", options), ["a c d e"; 2]);
}

#[test]
fn one_machine_has_both_directions_and_the_sections() {
    let entries = r#"<e><i>a</i><par n="s"/></e></section><section id="f" type="postblank">
        <e r="LR"><i>l'</i></e><e r="RL"><i>g</i></e>"#;
    let grammar = load(&folder(&[("x.dix", &dictionary(entries))]), "x.dix", Options::default());
    let machine = Compiler::default().compile(&grammar.0.unwrap(), Purpose::Everything).unwrap();
    let analyzer = machine.analyzer();
    let mut worker = analyzer.worker();
    assert_eq!(["as", "l'", "g"].map(|word| worker.analyze(word).len()), [1, 1, 0]);
    assert_eq!(["a<n>", "a<p>", "g"].map(|it| worker.generate(it).len()), [1, 0, 1]);
    let end = "l'".chars().try_fold(analyzer.sections(), |walk, letter| walk.step(letter));
    assert_eq!(end.unwrap().kind(), SectionKind::Postblank);
    assert!(analyzer.sections().step('g').is_none());
}

#[test]
fn the_declared_encoding_is_obeyed() {
    let folder = folder(&[]);
    let text =
        format!("<?xml version='1.0' encoding='ISO-8859-2'?>{}", dictionary("<e><i>č</i></e>"));
    std::fs::write(folder.path().join("x.dix"), encoding_rs::ISO_8859_2.encode(&text).0).unwrap();
    assert_eq!(words(&load(&folder, "x.dix", Options::default()).0.unwrap(), Side::Lower, 2), "č");
}

#[test]
fn faults_have_their_place() {
    let deep = format!("<e><re>{}</re></e>", "(".repeat(2000));
    for (entries, is_error, start) in [
        (r#"<e><i>a<s n="q"/></i></e>"#, true, "2:8 the tag `q` is not defined"),
        (r#"<e><par n="t"/></e>"#, true, "2:4 the paradigm `t` is not defined"),
        (r#"<e r="RL"><par n="t"/></e>"#, false, "2:11 the paradigm `t`"),
        (r#"<e r="lr"><i>a</i></e>"#, false, "2:1 this entry serves no direction"),
        (r#"<e w="x"><i>a</i></e>"#, true, "2:1 bad weight"),
        (r#"<e w="1"><i>a</i></e><e><i>ab</i></e>"#, false, "2:22 this entry begins as"),
        (
            r#"<e><i>a</i></e><e><par n="s"/></e>"#,
            true,
            "2:16 the left side of this entry can be empty",
        ),
        ("<e><i><b/>a</i></e>", true, "2:1 the left side of this entry can begin with a blank"),
        ("<e><p><l>a</l><r/></p></e>", false, "2:1 the right side"),
        ("<e><p><r>a</r></p></e>", true, "2:4 <p> must hold"),
        ("<e>a</e>", true, "2:4 no text"),
        ("<e><i><prm/></i></e>", true, "2:7 <prm> cannot"),
        ("<e><i>a</e>", true, "2:8 this is not sound XML"),
        ("<e><i>&secret;</i></e>", true, "2:7 unknown entity"),
        ("<e><re>a[b</re></e>", true, "2:4 this expression ends"),
        ("<e><re>a-b</re></e>", true, "2:4 this expression has `-`"),
        (&deep, true, "2:4 this expression is nested"),
    ] {
        let (grammar, found) =
            load(&folder(&[("x.dix", &dictionary(entries))]), "x.dix", Options::default());
        assert!(found.len() == 1 && found[0].starts_with(start), "{start}: {found:?}");
        assert_eq!(grammar.is_none(), is_error, "{start}");
    }
}

#[test]
fn paradigms_that_double_meet_the_limit() {
    let level =
        |n| format!(r#"<pardef n="{}"><e><par n="{n}"/><par n="{n}"/></e></pardef>"#, n + 1);
    let levels = String::from_iter((0..40).map(level));
    let text =
        format!(r#"<dictionary><pardef n="0"><e><i>a</i></e></pardef>{levels}</dictionary>"#);
    let mut options = Options::default();
    options.limits.max_automaton_size = 5000;
    assert!(load(&folder(&[("x.dix", &text)]), "x.dix", options).1[0].contains("grow past 5000"));
}

#[test]
fn slips_compile_or_get_an_error_with_a_place() {
    let entry = r#"<e w="1" lm="čaj"><ig>č&lt;</ig><re>([^a-c]|\+)*d</re><par n="s"/></e>"#;
    assert_slips_are_placed("x.dix", &dictionary(entry));
}
