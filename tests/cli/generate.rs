//! What `generate` says of requests that it cannot answer.

use crate::scratch::Scratch;

#[test]
fn an_unknown_feature_is_named_once() {
    let scratch = Scratch::with_starter(&[]);
    for (request, name, near) in [
        ("cat Plurl", "Plurl", "PluralNumber"),
        ("walk+Presnt+Sg", "Presnt", "Present"),
        ("cat[Root,CommonNun][Suffix,PluralNumber]", "CommonNun", "CommonNoun"),
    ] {
        let (status, warning) =
            scratch.complaint("generate -g g", &format!("{request}\n").repeat(2));
        let cause = format!("standard input:1: no morpheme has the feature `{name}`");
        assert!(warning.contains(&cause) && warning.contains(&format!("`{near}`?")), "{warning}");
        assert_eq!((status, warning.matches("warning").count()), (0, 1));
    }
    assert_eq!(scratch.complaint("generate -g g", "cat Past\nx y\nx\n").1, "");
    assert!(scratch.complaint("prompt -g g --generate", "cat Plurl").1.contains("`Plurl`"));
}

#[test]
fn an_unknown_tag_is_named() {
    let scratch = Scratch::with(&[
        ("a.lexc", "Multichar_Symbols +N +Pl +Cmp#\nLEXICON Root\ncat+N+Pl:cats # ; a+Cmp#b # ;"),
        ("a.fst", "cat <noun>:<> <pl>:s\n"),
    ]);
    for (grammar, wrong, name, near, right) in [
        ("a.lexc", "cat+N+Plu", "+Plu", "+Pl", "dog+N+Pl\nb+Cmp#a\nc++\n"),
        ("a.fst", "cat<nuon><pl>", "<nuon>", "<noun>", "dog<noun>\n<\n<>\na+b\n"),
    ] {
        let command = format!("generate -g {grammar}");
        let warning = scratch.complaint(&command, wrong).1;
        assert!(warning.contains(&format!("`{name}` is no tag")), "{warning}");
        assert!(warning.contains(&format!("`{near}`?")), "{warning}");
        assert_eq!(scratch.complaint(&command, right).1, "");
    }
}

#[test]
fn a_long_request_is_passed_through() {
    let scratch = Scratch::with_starter(&[]);
    for length in [20, 900_000] {
        let long = "č\"".repeat(length);
        let command = "generate -g g -f json --max-token-length 50";
        let output = scratch.oblik(command, &format!("{long}\r\ncat Pl\n"));
        let lines: Vec<serde_json::Value> =
            output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!(lines[0]["input"] == long && lines[1]["forms"][0]["form"] == "cats", "{length}");
    }
}
