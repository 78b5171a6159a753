use crate::read::testing::{brief, folder, outcome};

fn findings(text: &str) -> Vec<String> {
    let folder = folder(&[("x.lexc", text)]);
    let (_, diagnostics) = outcome(|compiler| {
        compiler.links = Some(Default::default());
        compiler.load(&[folder.path().join("x.lexc")])
    });
    diagnostics.iter().map(brief).collect()
}

#[test]
fn undeclared_symbols_are_named_once_each() {
    for (declared, entries, expected) in [
        (
            "+N",
            "a+Pl:a # ;\nb+Pl:b # ;",
            "3:1 `+Pl` is not declared, so it is several symbols (2 places)",
        ),
        ("+N", "a+Nom:a # ;", "3:1 `+Nom` is not declared, so it is several symbols"),
        ("", "a+N:a # ;", "3:1 `+N` is not declared, so it is several symbols"),
        ("%<n%>", "a%<pl%>:a # ;", "3:1 `<pl>` is not declared, so it is several symbols"),
        ("%{A%}", "a:a%{I%} # ;", "3:3 `{I}` is not declared, so it is several symbols"),
        ("^W", "a:a^S # ;", "3:3 `^S` is not declared, so it is several symbols"),
        (
            "",
            "@R.X.0@ # ;",
            "3:1 the flag diacritic `@R.X.0@` is not declared, so it is read as text",
        ),
        ("@P.X@", "@P.X@ # ;", "1:19 `@P.X@` is no flag diacritic, so it is read as text"),
        ("+N", "< cat > # ;", "3:2 `cat` is not declared, but is one symbol here"),
        (
            "+N",
            "<a \"+Num\":0> # ;\nten+Num:ten # ;",
            "4:1 `+Num` is not declared, so it is several symbols here and one in an expression",
        ),
        (
            "+N",
            "ch # ;\nMultichar_Symbols ch",
            "3:1 `ch` is declared only later, so it is several symbols",
        ),
    ] {
        let text = format!("Multichar_Symbols {declared}\nLEXICON Root\n{entries}");
        assert_eq!(findings(&text), [expected]);
    }
}

#[test]
fn plain_text_is_not_taken_for_a_symbol() {
    let text = "Multichar_Symbols %<n%> ^W @U.X.Y@\nLEXICON Root\n\
        C++%<n%>+Da%<n%>:a^Wb # ; a@b.c@ # ; [x] # ; %<3%> # ; @U.X.Y@ # ; <\"<n>\" \"@C.X@\"> # ;";
    assert_eq!(findings(text), [""; 0]);
}

#[test]
fn many_symbols_share_a_warning() {
    let entries: String = (0..100).map(|number| format!("a+T{number}:a # ;\n")).collect();
    let found = findings(&format!("LEXICON Root\n{entries}"));
    assert_eq!(found.len(), 9);
    assert!(found[8].contains("`+T8`") && found[8].ends_with("and 80 more"), "{found:?}");
}
