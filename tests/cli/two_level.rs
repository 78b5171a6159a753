//! Two-level rules through the command: with lexc, with morpheme grammars, and `oblik explain`.

use serde_json::Value;

use crate::scratch::Scratch;

const LEXICON: &str = "Multichar_Symbols +Gen @P.n.sg@
LEXICON Root
puku Case ; kyky Case ; tukku Case ;
LEXICON Case
# ;
@P.n.sg@+Gen:@P.n.sg@%>n # ;
";
const GRADATION: &str = r#"Alphabet k n p t u y k:v %>:0 ;
Rules
"weak grade"
k:v <=> V _ V %>: ; where V in (u y) ;
"#;

#[test]
fn rule_files_apply_in_order_under_either_method() {
    let later = r#"Alphabet v v:w ; Rules "after y" v:w <=> y _ ;"#;
    let scratch = Scratch::with(&[("a.lexc", LEXICON), ("a.twol", GRADATION), ("b.twolc", later)]);
    for method in ["restriction", "variants"] {
        let command =
            format!("analyze -g a.lexc -g a.twol -g b.twolc --format xerox --rule-method {method}");
        assert_eq!(
            scratch.oblik(&command, "puvun\nkywyn\nkyvyn\npukun\ntukkun\n"),
            "puvun\tpuku+Gen\n\nkywyn\tkyky+Gen\n\nkyvyn\t+?\n\npukun\t+?\n\ntukkun\ttukku+Gen\n\n"
        );
    }
}

#[test]
fn explain_names_the_rule_and_fails_for_a_forbidden_pairing() {
    let scratch = Scratch::with(&[("a.lexc", LEXICON), ("a.twol", GRADATION)]);
    let allowed = scratch.oblik("explain -g a.lexc -g a.twol puku>n puvun", "");
    assert!(allowed.starts_with("allowed\n  lexical  p u k u > n\n  surface  p u v u 0 n\n"));
    let done = scratch.run(scratch.command("explain -g a.twol puku>n pukun"), "");
    let said = String::from_utf8(done.stdout).unwrap();
    assert_eq!(done.status.code(), Some(1));
    assert!(said.contains("position 3: \"weak grade\" (a.twol:3) demands k:v"), "{said}");
}

#[test]
fn only_unresolved_conflicts_are_denied() {
    let rules = r#"Alphabet k u y k:v k:0 %>:0 ; Rules
        "wide" k:v <=> u _ ; "narrow" k:0 <=> u _ u ; "also" k:v => y _ ;"#;
    let scratch = Scratch::with(&[("a.lexc", LEXICON), ("a.twol", rules)]);
    let command = "analyze -g a.lexc -g a.twol --format xerox --deny-warnings";
    let (status, complaint) = scratch.complaint(command, "");
    assert!(
        status == 1 && complaint.contains("\"wide\" demands `k:v` and \"narrow\""),
        "{complaint}"
    );
    assert_eq!(scratch.oblik(&format!("{command} -R"), "puu\n"), "puu\tpuku\n\n");
}

#[test]
fn only_check_lists_every_resolved_conflict() {
    let rules = r#"Alphabet k u y k:v k:0 %>:0 ; Rules
        "a" k:v => u _ ; "b" k:v => y _ ; "c" k:0 => u _ ; "d" k:0 => y _ ;"#;
    let scratch = Scratch::with(&[("a.lexc", LEXICON), ("a.twol", rules)]);
    for (command, shown) in [("analyze", 1), ("check", 2)] {
        let (_, said) = scratch.complaint(&format!("{command} -g a.lexc -g a.twol"), "");
        assert_eq!(said.matches("right-arrow conflict").count(), shown, "{said}");
        assert_eq!(said.contains("1 more resolved"), shown == 1, "{said}");
    }
}

/// For each parse of `word` under `rules`: its lemma, and each morpheme's form, bytes and last feature.
fn parses(rules: &str, word: &str) -> Vec<String> {
    let scratch = Scratch::with(&[
        ("g/roots.tsv", "form\tfeatures\nbank\tRoot CommonNoun\nkič\tRoot CommonNoun\n"),
        (
            "g/endings.tsv",
            "form\tfeatures\tlemma\ni\tSuffix DativeCase\ta\nm\tSuffix InstrumentalCase\ta\n",
        ),
        (
            "g/main.rules",
            "guess stem [Root CommonNoun] = lower{3,};\nmain := (roots | stem) . endings;\n",
        ),
        ("g/sounds.twol", &format!("Alphabet a b i k m n č k:c ; Rules \"rule\" {rules}")),
    ]);
    let output = scratch.oblik("analyze -g g --format json", &format!("{word}\n"));
    let token: Value = serde_json::from_str(&output).unwrap();
    let show_morpheme = |morpheme: &Value| {
        let feature = morpheme["features"].as_array().unwrap().last().unwrap();
        format!(" {} {}..{} {feature}", morpheme["form"], morpheme["start"], morpheme["end"])
    };
    let show = |parse: &Value| {
        let morphemes: String =
            parse["morphemes"].as_array().unwrap().iter().map(show_morpheme).collect();
        let guess = if parse["guess"] == true { "?" } else { "" };
        format!("{guess}{}:{morphemes}", parse["lemma"]).replace('"', "")
    };
    token["analyses"].as_array().unwrap().iter().map(show).collect()
}

#[test]
fn a_rule_replaces_an_allomorph_in_the_lexicon_and_the_guesser() {
    let rule = "k:c <=> _ i .#. ;";
    assert_eq!(parses(rule, "banci"), ["banka: banc 0..4 CommonNoun i 4..5 DativeCase"]);
    assert!(parses(rule, "banki").is_empty());
    assert_eq!(parses(rule, "žrci"), ["?žrka: žrc 0..4 CommonNoun i 4..5 DativeCase"]);
}

#[test]
fn an_insertion_at_a_boundary_joins_one_morpheme() {
    let before = ["kiča: kičo 0..5 CommonNoun m 5..6 InstrumentalCase"];
    assert_eq!(parses("0:o <=> č _ m ;", "kičom"), before);
    assert_eq!(parses("0:o <=> č _ @>@ m ;", "kičom"), before);
    assert_eq!(
        parses("0:o <=> č @>@ _ m ;", "kičom"),
        ["kiča: kič 0..4 CommonNoun om 4..6 InstrumentalCase"]
    );
    let last = ["kiča: kič 0..4 CommonNoun mo 4..6 InstrumentalCase"];
    assert_eq!(parses("0:o <=> m _ .#. ;", "kičmo"), last);
    assert_eq!(parses("0:o <=> m @>@ _ .#. ;", "kičmo"), last);
}

#[test]
fn a_rule_that_names_the_boundary_acts_only_there() {
    let rule = "k:c <=> _ @>@ i ;";
    assert_eq!(parses(rule, "banci"), ["banka: banc 0..4 CommonNoun i 4..5 DativeCase"]);
    assert_eq!(parses(rule, "kiči"), ["kiča: kič 0..4 CommonNoun i 4..5 DativeCase"]);
}
