//! Every command with lexd, with .dix, and with what `--to hfst` writes.

use crate::scratch::Scratch;

const FILES: [(&str, &str); 3] = [
    (
        "x.lexd",
        "PATTERNS\nNoun [<n>:] Number\nLEXICON Noun\nice\\ cap\nLEXICON Number\n<sg>:\n<pl>:s\n",
    ),
    (
        "x.dix",
        r#"<dictionary><sdefs><sdef n="n"/><sdef n="sg"/><sdef n="pl"/></sdefs><pardefs><pardef n="Number">
<e><p><l/><r><s n="sg"/></r></p></e>
<e><p><l>s</l><r><s n="pl"/></r></p></e>
<e alt="old" r="LR"><p><l>en</l><r><s n="pl"/></r></p></e>
</pardef></pardefs><section id="main" type="inconditional">
<e><p><l>ice<b/>cap</l><r>ice<b/>cap<s n="n"/></r></p><par n="Number"/></e>
</section></dictionary>"#,
    ),
    ("words.txt", "ice caps\n"),
];
const PLURAL: &str = "ice caps\tice cap<n><pl>\n\n";

#[test]
fn every_command_takes_each_form() {
    let scratch = Scratch::with(&FILES);
    scratch.oblik("export -g x.dix --to hfst -o x.hfst", "");
    for grammar in ["x.lexd", "x.dix", "x.hfst"] {
        scratch.oblik(&format!("compile -g {grammar} -o x.oblik"), "");
        for grammar in [grammar, "x.oblik"] {
            let run =
                |command: &str, input| scratch.oblik(&format!("{command} -g {grammar}"), input);
            assert_eq!(run("analyze --format xerox words.txt", ""), PLURAL);
            assert_eq!(
                run("generate --format xerox", "ice cap<n><pl>\n"),
                "ice cap<n><pl>\tice caps\n\n"
            );
            assert_eq!(run("list", "").lines().count(), 2);
            run("check --deny-warnings", "");
            assert!(run("export --to rust --style match", "").contains("match "));
            for format in ["att", "att-foma", "sfst-text", "dot"] {
                let text = run(&format!("export --to {format}"), "");
                assert!(
                    text.contains("<pl>") && (format == "dot" || !text.contains("Mark")),
                    "{text}"
                );
            }
            scratch.oblik(&format!("compare {grammar} x.lexd"), "");
        }
    }
    for grammar in ["x.lexd", "x.dix"] {
        assert!(
            scratch
                .oblik(&format!("export -g {grammar} --to dot --only Number"), "")
                .contains("<sg>")
        );
    }
}

#[test]
fn a_stored_dictionary_keeps_its_two_directions() {
    let scratch = Scratch::with(&FILES);
    scratch.oblik("compile -g x.dix --alternative old -o first.oblik", "");
    scratch.oblik("compile -g first.oblik -o second.oblik", "");
    let run =
        |command, input| scratch.oblik(&format!("{command} -g second.oblik --format xerox"), input);
    assert_eq!(run("analyze", "ice capen\n"), "ice capen\tice cap<n><pl>\n\n");
    assert_eq!(run("generate", "ice cap<n><pl>\n"), "ice cap<n><pl>\tice caps\n\n");
}

#[test]
#[ignore = "needs hfst and foma"]
fn the_peers_analyse_with_what_is_exported() {
    let scratch = Scratch::with(&FILES);
    scratch.oblik("export -g x.lexd --to hfst -o x.hfst", "");
    let weighted = PLURAL.replace("\n\n", "\t0.000000\n\n");
    assert_eq!(scratch.script("hfst-lookup -q x.hfst < words.txt", ""), weighted);
    scratch.oblik("export -g x.lexd --to att-foma -o x.att", "");
    let foma =
        "foma -q -e 'read att x.att' -e 'save stack x.bin' -s >&2; flookup x.bin < words.txt";
    assert_eq!(scratch.script(foma, ""), PLURAL);
}
