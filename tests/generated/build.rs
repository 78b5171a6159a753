//! Writes each test grammar as tables and rules, and compiles it in both code styles.

#[path = "src/model.rs"]
mod model;

use std::path::{Path, PathBuf};

use model::{GRAMMAR_COUNT, LETTERS, Model, Rule};
use oblik_codegen::{Build, Diagnostic, Style, replace_file};

fn ragel(rule: &Rule) -> String {
    match rule {
        Rule::Group(group) => format!("g{group}"),
        Rule::Sequence(first, second) => format!("({} . {})", ragel(first), ragel(second)),
        Rule::Choice(first, second) => format!("({} | {})", ragel(first), ragel(second)),
        Rule::Optional(inner) => format!("({})?", ragel(inner)),
        Rule::Star => "g0*".to_owned(),
    }
}

fn table(model: &Model) -> String {
    let cell = |text: &str| if text.is_empty() { "<>".to_owned() } else { text.to_owned() };
    let mut lines = std::collections::BTreeSet::new();
    for (group, rows) in model.groups.iter().enumerate() {
        for row in rows {
            let (form, lemma, features) =
                (cell(&row.form), cell(&row.lemma), row.features.join(" "));
            lines.insert(format!("g{group}\t{form}\t{lemma}\t{features}\t{}\n", row.weight));
        }
    }
    "group\tform\tlemma\tfeatures\tweight\n".to_owned() + &String::from_iter(lines)
}

/// A random transducer with no morphemes, whose words can end with nothing left to emit.
fn att(seed: u64) -> String {
    let random = &mut fastrand::Rng::with_seed(seed);
    let arc = |_| {
        let (source, target, surface) =
            (random.u8(..4), random.u8(..4), LETTERS[random.usize(..3)]);
        let analysis = [surface, surface, "@0@", "<tag>"][random.usize(..4)];
        format!("{source}\t{target}\t{surface}\t{analysis}\t{}\n", random.u8(..4) / 3)
    };
    (0..14).map(arc).collect::<String>() + "1\n3\t2\n"
}

/// A transducer that is hard on the `match` style: a bushy lexicon with long words, whose stems
/// share their endings and compound, with line ends among its letters.
fn lexicon() -> String {
    let (mut lines, mut states) = (String::new(), 3);
    let mut add_path = |source: u32, text: &str, tag: String, target: u32| {
        let mut state = source;
        for letter in text.chars() {
            let letter = if letter == '\n' { "@_NEWLINE_@".to_owned() } else { letter.to_string() };
            lines += &format!("{state}\t{states}\t{letter}\t{letter}\n");
            (state, states) = (states, states + 1);
        }
        lines += &format!("{state}\t{target}\t@0@\t{tag}\n");
    };
    for (number, stem) in model::stems().iter().enumerate() {
        add_path(0, stem, format!("<stem{}>", number % 50), 1);
    }
    for (number, ending) in model::ENDINGS.iter().enumerate() {
        add_path(1, ending, format!("<ending{number}>"), 2);
    }
    add_path(1, "-", "<joint>".to_owned(), 0);
    lines + "2\n"
}

fn write_grammar(folder: &Path, files: &[(&str, String)]) -> Result<(), Diagnostic> {
    std::fs::create_dir_all(folder).map_err(|error| Diagnostic::error(error.to_string()))?;
    for (name, text) in files {
        replace_file(&folder.join(name), text.as_bytes())?;
    }
    // Files newer than this run would make Cargo run it again on the next build.
    for path in files.iter().map(|(name, _)| folder.join(name)).chain([folder.to_owned()]) {
        let _ = std::fs::File::open(path).and_then(|file| file.set_modified(std::time::UNIX_EPOCH));
    }
    Ok(())
}

fn main() -> Result<(), Diagnostic> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    let (mut modules, mut entries) = (String::new(), String::new());
    let mut plain = String::new();
    for seed in 0..GRAMMAR_COUNT {
        let (model, folder) = (Model::new(seed), out.join(seed.to_string()));
        write_grammar(
            &folder,
            &[
                ("rows.tsv", table(&model)),
                ("main.rules", format!("main := {};", ragel(&model.main))),
            ],
        )?;
        for (style, name) in
            [(Style::Match, format!("match_{seed}")), (Style::Table, format!("table_{seed}"))]
        {
            Build::new(&name, &[&folder]).style(style).run();
            modules += &format!("oblik_runtime::include_analyzer!(mod {name});\n");
        }
        entries += &format!("[match_{seed}::analyzer(), table_{seed}::analyzer()],");
    }
    for seed in 0..GRAMMAR_COUNT / 2 {
        let name = format!("plain_{seed}");
        write_grammar(&out.join(&name), &[("x.att", att(seed))])?;
        Build::new(&name, &[out.join(&name).join("x.att")]).style(Style::Match).run();
        modules += &format!("oblik_runtime::include_analyzer!(mod {name});\n");
        plain += &format!("{name}::analyzer(),");
    }
    modules += &format!("fn plain_analyzers() -> Vec<&'static Analyzer> {{ vec![{plain}] }}\n");
    write_grammar(&out.join("lexicon"), &[("x.att", lexicon())])?;
    Build::new("lexicon", &[out.join("lexicon/x.att")]).style(Style::Match).run();
    // Vectors of one, two and four words, with names and forms that are hard on an emitter.
    for (name, count) in [("narrow", 10), ("double", 100), ("wide", 200)] {
        let concepts: String =
            (0..count).map(|index| format!("Case{index} = \"CaseProperty\"\n")).collect();
        let rows: String =
            (0..count).map(|index| format!("w{index}\tRoot Case{index}\n")).collect();
        let files = [
            ("grammar.toml", format!("[concepts]\n\"Živo\" = \"Root\"\n{concepts}")),
            ("words.tsv", format!("form\tfeatures\n*/\\'\"#{{}}\tŽivo\n{rows}")),
            ("main.rules", "main := words;".to_owned()),
        ];
        write_grammar(&out.join(name), &files)?;
        oblik_codegen::build(name, &[out.join(name)]);
    }
    let list = format!(
        "{modules}fn analyzers() -> Vec<[&'static oblik_runtime::Analyzer; 2]> {{ vec![{entries}] }}"
    );
    replace_file(&out.join("all.rs"), list.as_bytes())
}
