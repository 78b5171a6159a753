//! Glosses, paradigms, concepts, help, and the notes that keep a newcomer on track.

use crate::scratch::Scratch;

#[test]
fn generation_takes_what_analysis_prints() {
    let scratch = Scratch::with(&[]);
    let stream = scratch.oblik("analyze --best 1 --format apertium", "banci");
    for request in ["banka DAT.SG", "banka Case=Dat|Number=Sing", "banka NOUN Ncfsd", stream.trim()]
    {
        let forms = scratch.oblik("generate --format xerox", request);
        assert_eq!(forms, format!("{request}\tbanci\n\n"));
    }
}

#[test]
fn text_is_glossed_by_sentences_and_words_one_by_one() {
    let scratch = Scratch::with_starter(&[]);
    scratch.write("g/verbs.tsv", "form\tgloss\nlock\tclose up\n");
    let glossed = scratch.oblik("analyze -g g -i text -f gloss", "Cities locked x. Wugs");
    let first = "Citi-es  lock-ed       x  .\ncity-PL  close.up-PST  ?  .\n\n";
    assert_eq!(glossed, format!("{first}Wug-s\n?wug-PL\n\n"));
    assert_eq!(scratch.oblik("analyze -g g -f gloss", "cat"), "cat-∅\ncat-SG\n\n");
}

#[test]
fn a_paradigm_is_a_table() {
    let scratch = Scratch::with_starter(&[]);
    assert_eq!(
        scratch.oblik("paradigm -g g city", ""),
        "city  CommonNoun\nSG    PL\ncity  cities\n"
    );
    let sheet = scratch.oblik("paradigm banka --format csv", "");
    assert!(sheet.starts_with("lemma,class,features,SG,PL\n"), "{sheet}");
    assert!(sheet.contains(",ACC,banku,banke\n"), "{sheet}");
    assert_eq!(scratch.complaint("paradigm -g g 7", "").0, 1);
}

#[test]
fn concepts_are_listed_even_for_a_broken_grammar() {
    let scratch = Scratch::with_starter(&[]);
    scratch.write("g/main.rules", "main := ;");
    let found = scratch.oblik("concepts -g g pl", "");
    assert_eq!(found.lines().nth(1), Some("PluralNumber  PL     NumberProperty  Pl"));
    assert!(scratch.oblik("concepts", "").lines().count() > 500);
}

#[test]
fn help_is_grouped_and_short_help_fits_a_screen() {
    let scratch = Scratch::with(&[]);
    let (short, long) = (scratch.oblik("-h", ""), scratch.oblik("--help", ""));
    let completions = scratch.oblik("completions fish", "");
    let commands = completions.lines().filter(|line| line.contains("needs_command"));
    let names: Vec<&str> =
        commands.filter_map(|line| line.split("-a \"").nth(1)?.split('"').next()).collect();
    assert!(names.contains(&"paradigm") && short.lines().count() <= 24);
    for name in names.into_iter().filter(|name| *name != "help") {
        assert!(long.contains(&format!("\n  {name} ")), "{name} has no job in `help.rs`");
        let own = scratch.oblik(&format!("{name} -h"), "");
        assert!(own.lines().count() <= 24, "{own}");
    }
}

#[test]
fn the_prompt_folds_case_and_shows_morphemes() {
    let scratch = Scratch::with_starter(&[]);
    let shown = scratch.oblik("prompt -g g --case fold --format readable", "Cities\n\ncat PL\n");
    assert!(shown.contains("Citi·es  lemma city") && shown.contains("  cats  Root"), "{shown}");
}

#[test]
fn croatian_does_not_stand_in_silently() {
    let scratch = Scratch::with_starter(&[("lexc/words.lexc", "LEXICON Root\ncat # ;")]);
    let said = |folder: &str, arguments: &str| {
        let mut command = scratch.command(arguments);
        command.current_dir(scratch.path(folder));
        let done = scratch.run(command, "cat");
        String::from_utf8([done.stderr, done.stdout].concat()).unwrap()
    };
    assert!(
        said("g", "analyze").contains("`-g .`") && said("g/tests", "generate").contains("`-g ..`")
    );
    assert!(said("lexc", "explain cat").contains("words.lexc`"));
    assert!(said("", "analyze lexc/words.lexc").contains("`-g lexc/words.lexc`"));
    assert!(!said("", "analyze").contains("-g"));
    assert_eq!(said("g/tests", "test"), said("", "test -g g"));
}

#[test]
fn a_sentence_in_a_word_list_gets_a_hint() {
    let scratch = Scratch::with(&[]);
    assert!(scratch.complaint("analyze", "Ovo je kuća.").1.contains("--input text"));
    assert_eq!(scratch.complaint("analyze", "kuća\nNew York").1, "");
}

#[test]
fn results_in_the_grammars_folder_are_told_to_move() {
    let scratch = Scratch::with_starter(&[]);
    scratch.write("g/results.tsv", &scratch.oblik("analyze -g g -f tsv", "cat"));
    assert!(scratch.complaint("check -g g", "").1.contains("move it out"));
}
