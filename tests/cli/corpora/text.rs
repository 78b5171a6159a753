//! Tokens and sentences of running text.

use super::{analyze, scratch};
use crate::bytes::encode;

fn tokens(text: &str) -> String {
    analyze("-i text -f json", text).each("/token")
}

#[test]
fn tokens_have_the_usual_shapes() {
    assert_eq!(tokens("1.234,5 12:30, 3. B2B"), "1.234,5|12:30|,|3.|B2B");
    assert_eq!(
        tokens("(http://a.hr/x_(y)?z=1), www.b.hr."),
        "(|http://a.hr/x_(y)?z=1|)|,|www.b.hr|."
    );
    assert_eq!(tokens("i.i@c-d.hr. @x... -- 👍🏽!"), "i.i@c-d.hr|.|@x|...|--|👍🏽|!");
    assert_eq!(tokens("NATO-a 'rock'n'roll' x- y"), "NATO-a|'|rock'n'roll|'|x|-|y");
}

#[test]
fn tokens_from_the_web_stay_whole() {
    assert_eq!(tokens("#čaša, @x_1 #1 C# :-) x:D <3 ;))"), "#čaša|,|@x_1|#|1|C|#|:-)|x|:D|<3|;))");
    assert_eq!(tokens("x:(a) x:Da 2<3,5 x=(y)"), "x|:|(|a|)|x|:|Da|2|<|3,5|x|=|(|y|)");
    assert_eq!(tokens("Index.hr, ab.com/x. dr.sc x.y"), "Index.hr|,|ab.com/x|.|dr.|sc|x|.|y");
    let done = analyze("-i text -f conllu", "i@a.hr http://a.hr");
    assert_eq!(done.text().matches("\t_\tX\t").count(), 2);
}

#[test]
fn invisible_characters_hide_no_word() {
    let text = "\u{200e}banka \u{202b}čaša\u{202c} ban\u{feff}ka ban\u{200b}ka u\u{200b}u \u{2066} ban\u{200d}ci";
    assert_eq!(analyze("-i text -f json", text).lemmas(), "banka|čaša|banka|banka|u|u|banka");
}

#[test]
fn a_capital_stands_for_either_case() {
    let lexicon = "LEXICON Root\nMcDonald # ;\niPhone # ;\niphone # ;\nPhD # ;\nvan% Gogh # ;\n";
    let scratch = crate::scratch::Scratch::with(&[("names.lexc", lexicon)]);
    assert_eq!(
        scratch.oblik("analyze -g names.lexc -i text -f apertium", "MCDONALD IPHONE VAN GOGH phd"),
        "^MCDONALD/McDonald$ ^IPHONE/iphone/iPhone$ ^VAN GOGH/van Gogh$ ^phd/*phd$"
    );
}

#[test]
fn the_lexicon_joins_and_splits_tokens() {
    assert_eq!(tokens("U  vezi\u{a0}s Dr. x"), "U  vezi\u{a0}s|Dr.|x");
    assert_eq!(tokens("u vezi sa u vezi"), "u|vezi|sa|u|vezi");
    assert_eq!(tokens("New Yorker New York, New\nYork"), "New|Yorker|New York|,|New|York");
    assert_eq!(tokens("l’banka banka-čaša banka-xyz"), "l’|banka|banka|-|čaša|banka-xyz");
}

fn sentences(flags: &str, text: &str) -> String {
    let done = analyze(&format!("-i text -f conllu {flags}"), text);
    let texts = done.text().lines().filter_map(|line| line.strip_prefix("# text = "));
    texts.collect::<Vec<_>>().join("|")
}

#[test]
fn sentences_do_not_depend_on_where_lines_are_wrapped() {
    for expected in [
        "Zgrada je otvorena tek 2019.|Ana je bila 2020. godine na 3. Kongresu.|Do 2019. Ana spi.",
        "Došao je i dr.|U banci je dr. Ban.|5. U banci je plan B.|U redu je.",
        "Vidi tab. na kraju.|Čekao je... i čekao.|Viknuo je \"Dođi!\" i otišao.",
        "– Dođi! – viknuo je.|– Zašto? (pita on) i ode.|« Dođi ! » reče.|„Ne.“|Super! :-) 👍|Idemo",
    ] {
        let text = expected.replace('|', " ");
        assert_eq!(sentences("", &text), expected);
        assert_eq!(sentences("--best 1", &text.replace(' ', "\n")), expected);
    }
}

#[test]
fn sentences_end_at_stops_and_empty_lines() {
    assert_eq!(
        sentences("", "Dr. A. Ban je 5. u\nredu. \"Da?!\" Ne... ili\n \nkraj"),
        "Dr. A. Ban je 5. u redu.|\"Da?!\"|Ne... ili|kraj"
    );
    assert_eq!(sentences("--sentence-per-line", "a\nb\n"), "a|b");
}

#[test]
fn tokens_and_gaps_rebuild_the_input() {
    let text = "\u{feff} \tČaša,\r\n\r\n u  vezi s 👍\u{a0}x.\n\n ";
    for label in ["utf-8", "utf-16le", "utf-16be"] {
        let bytes = encode(text, label);
        let mut reached = encode("\u{feff}", label).len();
        for line in analyze("-i text -f json --gaps", &bytes).json() {
            let [start, end] = ["start", "end"].map(|key| line[key].as_u64().unwrap() as usize);
            let piece = line.get("token").unwrap_or(&line["gap"]).as_str().unwrap();
            assert_eq!((start, &bytes[start..end]), (reached, &encode(piece, label)[..]));
            reached = end;
        }
        assert_eq!(reached, bytes.len());
    }
}

#[test]
fn apertium_keeps_gaps_and_nul_flushes() {
    let output =
        scratch().oblik("analyze -g cat.lexc -i text -f apertium -z", " cats  [\r\n\0cat\0");
    assert_eq!(output, " ^cats/cat<N><Pl>$  ^\\[/*\\[$\r\n\0^cat/cat<N>$\0");
}

#[test]
fn each_file_has_its_own_offsets_and_sentences() {
    let scratch = scratch();
    scratch.write("a", "u");
    let output = scratch.oblik("analyze -g cat.lexc -i text -f json a -", " x");
    let ends: Vec<&str> = output.lines().map(|line| line.split_once("[],").unwrap().1).collect();
    assert_eq!(ends[0], r#""start":0,"end":1,"sentence_start":true,"file":"a"}"#);
    assert_eq!(ends[1], r#""start":1,"end":2,"sentence_start":true,"file":"standard input"}"#);
}

#[test]
fn statistics_count_each_kind_of_token() {
    let messages = analyze("-i text --stats", "banci x zzta x banci u").messages;
    let words = messages.split_whitespace().collect::<Vec<_>>().join(" ");
    let counts = "tokens 6 known 3 50.00% guessed 1 16.67% unknown 2 33.33% ambiguous 2 33.33%";
    assert!(words.starts_with(counts) && words.contains("ambiguity 1.50"), "{messages}");
    assert!(words.ends_with("words: 2 x 1 zzta"), "{messages}");
}
