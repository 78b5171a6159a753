fn main() {
    oblik_codegen::build("esperanto", &["grammars/esperanto"]);
    oblik_codegen::build("english", &["grammars/english.lexc", "grammars/english-tags.tsv"]);
}
