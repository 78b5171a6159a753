//! Scripts, and whole builds of a language in one command.

use std::collections::BTreeSet;

use crate::scratch::Scratch;

/// In the manner of an Apertium language, with marks in the lexicon and in the rules.
const APERTIUM: &[(&str, &str)] = &[
    (
        "x.lexc",
        "Multichar_Symbols %<n%> %<sg%> %<pl%> %<err%> %{A%}
LEXICON Root
kat N ;
ket N ;
kat:qat N ; ! Dir/LR
tek:ket N ; ! Dir/RL
kat%<err%>:katt N ; ! Err/Orth
LEXICON N
%<n%>%<sg%>: # ;
%<n%>%<pl%>:l%{A%}r # ;
",
    ),
    (
        "x.twol",
        "Alphabet a e k l q r t %{A%}:a %{A%}:e
l:t ! Dir/LR
;
Rules
\"harmony\" %{A%}:e <=> e ?* _ ;
\"dialect\" l:t => t _ ; ! Dir/LR
",
    ),
    ("x.spellrelax", "e (->) é ;"),
    ("relax.xfst", "regex ?* ;\nregex @re\"x.spellrelax\" ; ! Dir/LR\n"),
];
const APERTIUM_BUILD: &str =
    "compile -g x.lexc -g x.twol -g relax.xfst --directions --drop-lines Err/Orth -o x.oblik";
const APERTIUM_WORDS: &str = "kat\nqat\nket\nkétlér\nkatter\nkattar\nkatt\nkatlar\n";
const APERTIUM_ANALYSES: &str = "kat<n><pl>\ntek<n><sg>\nket<n><pl>\nkat<err><n><sg>\n";

/// In the manner of a GiellaLT language, with flags that the filters and rules must let pass.
const GIELLA: &[(&str, &str)] = &[
    (
        "root.lexc",
        "Multichar_Symbols +N +Sg +Pl +Sem/Ani +Err/Orth @P.Num.Pl@ @D.Num.Pl@
LEXICON Root
bussa+N+Sem/Ani:bussa Number ;
bussa+N+Err/Orth:busa Number ;
@P.Num.Pl@gama+N:@P.Num.Pl@gama Number ;
LEXICON Number
@D.Num.Pl@+Sg:@D.Num.Pl@ # ;
+Pl:%>t # ;
",
    ),
    ("phonology.xfscript", "define Raise a -> á || _ %> t ;\nregex Raise .o. %> -> 0 ;\n"),
    ("inituppercase.regex", "b (->) B , g (->) G || .#. _ ;\n"),
    ("remove-semantic-tags.regex", "0 <- \"+Sem/Ani\" ;\n"),
    ("remove-error-strings.regex", "~$\"+Err/Orth\" ;\n"),
];
const GIELLA_BUILD: &str = "compile -g root.lexc -g phonology.xfscript -g inituppercase.regex \
    --filter remove-error-strings.regex --filter remove-semantic-tags.regex -o x.oblik";
const GIELLA_WORDS: &str = "bussa\nBussát\nbusa\ngama\nGamát\ngamat\n";
const GIELLA_ANALYSES: &str = "bussa+N+Sg\ngama+N+Pl\ngama+N+Sg\nbussa+N+Sem/Ani+Sg\n";

/// The `input:output` pairs of `hfst-lookup`'s format, without flags.
fn pairs(output: &str) -> String {
    let pairs = output.lines().filter(|line| !line.ends_with("inf")).filter_map(|line| {
        let (input, rest) = line.split_once('\t')?;
        let output = String::from_iter(rest.split_once('\t')?.0.split('@').step_by(2));
        Some(format!("{input}:{output}"))
    });
    Vec::from_iter(BTreeSet::from_iter(pairs)).join(" ")
}

fn both_ways(scratch: &Scratch, build: &str, inputs: [&str; 2]) -> [String; 2] {
    scratch.oblik(build, "");
    [("analyze", inputs[0]), ("generate", inputs[1])].map(|(command, input)| {
        pairs(&scratch.oblik(&format!("{command} -g x.oblik --format hfst"), input))
    })
}

#[test]
fn one_file_has_apertiums_analyser_and_its_generator() {
    let inputs = [APERTIUM_WORDS, APERTIUM_ANALYSES];
    let [analysed, generated] = both_ways(&Scratch::with(APERTIUM), APERTIUM_BUILD, inputs);
    assert_eq!(
        analysed,
        "kat:kat<n><sg> katlar:kat<n><pl> kattar:kat<n><pl> ket:ket<n><sg> kétlér:ket<n><pl> \
         qat:kat<n><sg>"
    );
    assert_eq!(generated, "kat<n><pl>:katlar ket<n><pl>:ketler tek<n><sg>:ket");
}

#[test]
fn steps_on_both_sides_let_flags_pass() {
    let inputs = [GIELLA_WORDS, GIELLA_ANALYSES];
    let [analysed, generated] = both_ways(&Scratch::with(GIELLA), GIELLA_BUILD, inputs);
    assert_eq!(analysed, "Bussát:bussa+N+Pl Gamát:gama+N+Pl bussa:bussa+N+Sg");
    assert_eq!(generated, "bussa+N+Sg:Bussa bussa+N+Sg:bussa gama+N+Pl:Gamát gama+N+Pl:gamát");
}

#[test]
#[ignore = "needs hfst"]
fn whole_builds_give_what_the_same_steps_give_in_hfst() {
    let apertium = "for dropped in RL LR; do
            grep -v -e Dir/$dropped -e Err/Orth x.lexc | hfst-lexc -q -o lexicon
            grep -v Dir/$dropped x.twol | hfst-twolc -q -o rules
            hfst-compose-intersect lexicon rules -o $dropped
        done
        hfst-regexp2fst -S x.spellrelax | hfst-compose -1 RL | hfst-invert -o analyser
        mv LR generator";
    let giella = "hfst-lexc -q root.lexc -o generator
        echo 'save stack phonology' | cat phonology.xfscript - > script; hfst-xfst -q -F script
        for name in *.regex; do hfst-regexp2fst -S $name -o ${name%.regex}; done
        for step in phonology inituppercase; do
            hfst-compose -F generator $step -o next; mv next generator
        done
        for filter in remove-error-strings remove-semantic-tags; do
            hfst-compose -F $filter generator -o next; mv next generator
        done
        hfst-invert generator -o analyser";
    for (files, build, steps, inputs) in [
        (APERTIUM, APERTIUM_BUILD, apertium, [APERTIUM_WORDS, APERTIUM_ANALYSES]),
        (GIELLA, GIELLA_BUILD, giella, [GIELLA_WORDS, GIELLA_ANALYSES]),
    ] {
        let scratch = Scratch::with(files);
        scratch.script(steps, "");
        let theirs = [("analyser", inputs[0]), ("generator", inputs[1])].map(|(name, input)| {
            let lookup = format!("hfst-fst2fst -w {name} -o fast; hfst-lookup -q fast");
            pairs(&scratch.script(&lookup, input))
        });
        assert_eq!(both_ways(&scratch, build, inputs), theirs);
    }
}

#[test]
fn steps_apply_to_compiled_grammars_and_keep_morphemes() {
    let scratch = Scratch::with(&[
        ("g/main.rules", "main := words;"),
        ("g/words.tsv", "form\tfeatures\nkat\tRoot\nket\tRoot\n"),
        ("end.regex", "[..] -> s || _ .#. ;"),
        ("no-e.regex", "~$e ;"),
        ("twice.foma", "regex [@\"g.oblik\"].l^2 ;"),
    ]);
    scratch.oblik("compile -g g -o g.oblik", "");
    let json = scratch.oblik("analyze -g g.oblik -g end.regex --format json", "kats\n");
    assert!(json.contains(r#"{"form":"kats","start":0,"end":4,"features":["Root"]}"#), "{json}");
    let filtered =
        scratch.oblik("analyze -g g.oblik --filter no-e.regex --format hfst", "kat\nket");
    assert_eq!(pairs(&filtered), "kat:kat[Root]");
    assert_eq!(
        pairs(&scratch.oblik("analyze -g twice.foma --format hfst", "katket")),
        "katket:katket"
    );
    let (status, messages) =
        scratch.complaint("list -g g --filter twice.foma --filter g/main.rules", "");
    assert!(status == 1 && messages.contains("main.rules"), "{messages}");
}

#[test]
fn every_command_takes_a_script_and_its_printing_stays_off_the_output() {
    let script = "define Stem {cat} | {0: } ;\necho hello\nregex Stem (\"+Pl\":s) ;\nprint words\nsave stack x.bin\n";
    let scratch = Scratch::with(&[("x.foma", script)]);
    let analysed = scratch.oblik("analyze -g x.foma --format xerox", " cats \n0: \n");
    assert_eq!(analysed, "cats\tcat+Pl\n\n0: \t0: \n\n");
    scratch.write("any.regex", "?* ;");
    assert_eq!(scratch.oblik("analyze -g any.regex --format xerox", " a \n"), "a\ta\n\n");
    assert_eq!(pairs(&scratch.oblik("generate -g x.foma --format hfst", "cat+Pl")), "cat+Pl:cats");
    for command in
        ["list", "info", "export --to dot --only Stem", "export --to rust", "export --to att"]
    {
        let output = scratch.oblik(&format!("{command} -g x.foma"), "");
        assert!(!output.is_empty() && !output.contains("hello"), "{command}");
    }
    scratch.oblik("check -g x.foma", "");
    assert!(!scratch.path("x.bin").exists());
}

#[test]
fn weighing_keeps_the_lines_that_are_dropped() {
    let lexicon = "LEXICON Root\ncat # ;\nkat # ; ! Err/Orth\ndog # ;\n";
    let scratch = Scratch::with(&[("x.lexc", lexicon), ("corpus.txt", "cat\ncat\ndog\n")]);
    scratch.oblik("weigh -g x.lexc --drop-lines Err/Orth corpus.txt -o weighed", "");
    let weighed = scratch.read("weighed");
    assert!(weighed.contains("\" ;\nkat # ; ! Err/Orth\ndog # \"weight: "), "{weighed}");
}
