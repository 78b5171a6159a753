//! The flags that choose and compile a grammar.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Once;

use clap::Args;
use clap::builder::NonEmptyStringValueParser;
use oblik_cli::internal::{Failure, Outcome};
use oblik_codegen::{Compiler, Diagnostic, Grammar, Limits, Options, Purpose, RuleMethod};
use oblik_runtime::Analyzer;

use crate::watch::watch;
use crate::{bundled, folders, own_grammar};

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Grammar")]
pub struct GrammarArgs {
    /// A grammar folder, a source (.lexc, .twol, .xfst, .foma, .regex, .lexd, .dix, .fst, .att), or a compiled file of Oblik, HFST, foma, lttoolbox or SFST [default: the embedded grammar]
    #[arg(short = 'g', long = "grammar", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// A script, .regex file or binary to compose on the analysis side; several apply in order
    #[arg(long = "filter", value_name = "PATH")]
    filters: Vec<PathBuf>,
    /// Leave out each line of the sources that holds this mark, such as Err/Orth
    #[arg(long, value_name = "MARK", value_parser = NonEmptyStringValueParser::new(), hide_short_help = true)]
    drop_lines: Vec<String>,
    /// Use lines marked Dir/LR only in analysis, and those marked Dir/RL only in generation
    #[arg(long, hide_short_help = true)]
    directions: bool,
    /// The encoding of the grammar's sources [default: utf-8]
    #[arg(long, value_name = "LABEL")]
    grammar_encoding: Option<String>,
    /// The encodings that the machine reads, divided by commas [default: the grammar's, or utf-8]
    #[arg(long, value_name = "LABELS", value_delimiter = ',')]
    machine_encoding: Vec<String>,
    /// Swap the surface and the analysis of AT&T text, or of HFST's, foma's or lttoolbox's binaries
    #[arg(long)]
    invert: bool,
    /// Read the grammar's tags as this project's usual ones, for UPOS and features
    #[arg(long, value_name = "PROJECT", value_parser = ["apertium", "giella"], requires = "paths")]
    tags: Option<String>,
    /// Read % in SFST lexicon files as the start of a comment
    #[arg(long, hide_short_help = true)]
    lexicon_comments: bool,
    /// Let an SFST program's >> write under this folder too
    #[arg(long, value_name = "FOLDER", hide_short_help = true)]
    allow_write: Vec<PathBuf>,
    /// Treat the grammar's warnings as errors
    #[arg(long)]
    deny_warnings: bool,
    /// Set by commands that are seldom meant for the embedded grammar
    #[arg(skip)]
    pub wants_own: bool,
    /// Print what each step of the compilation cost
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    dictionary: DictionaryArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Two-level rules")]
struct RuleArgs {
    /// Where two <= rules clash, let the one with the narrower context win
    #[arg(short = 'R', long)]
    resolve_left_conflicts: bool,
    /// Do not join the contexts of the => rules about one pair
    #[arg(long, hide_short_help = true)]
    keep_right_conflicts: bool,
    /// How to compile => rules with several contexts; the results are the same
    #[arg(long, value_name = "METHOD", default_value = "restriction", value_parser = ["restriction", "variants"], hide_short_help = true)]
    rule_method: String,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Dictionaries (.dix)")]
struct DictionaryArgs {
    /// Leave out the entries of other variants (v=), as lt-comp -v does
    #[arg(long, alias = "var", value_name = "NAME", hide_short_help = true)]
    variant: Option<String>,
    /// Add the entries of this alternative (alt=), as lt-comp -a does
    #[arg(long, alias = "alt", value_name = "NAME", hide_short_help = true)]
    alternative: Option<String>,
    /// Also generate the entries of this left variant (vl=), as lt-comp -l does
    #[arg(long, alias = "var-left", value_name = "NAME", hide_short_help = true)]
    left_variant: Option<String>,
    /// Also analyse the entries of this right variant (vr=), as lt-comp -r does
    #[arg(long, alias = "var-right", value_name = "NAME", hide_short_help = true)]
    right_variant: Option<String>,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
struct LimitArgs {
    /// Links that determinisation may make; past it, analysis is exact but slower
    #[arg(long, value_name = "N", default_value_t = Limits::default().budget, hide_short_help = true)]
    budget: usize,
    /// Depth of brackets and definitions
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_nesting, hide_short_help = true)]
    max_nesting: usize,
    /// Depth of included files
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_include_depth, hide_short_help = true)]
    max_include_depth: usize,
    /// Largest repetition count
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_repeat, hide_short_help = true)]
    max_repeat: usize,
    /// Combinations that agreement variables, rule variables or a lexd line's choices expand to
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_agreement, hide_short_help = true)]
    max_agreement: usize,
    /// States plus arcs of an intermediate automaton
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_automaton_size, hide_short_help = true)]
    max_automaton_size: usize,
    /// States and arcs that reading a grammar may build in all, besides 1,000 for each of its bytes
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_work, hide_short_help = true)]
    max_work: usize,
    /// Bytes of an unpacked workbook
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_workbook_size, hide_short_help = true)]
    max_workbook_size: usize,
}

/// The embedded analyser, or one that was opened or compiled.
pub enum Loaded {
    Embedded(&'static Analyzer),
    Own(Box<Analyzer>),
}

impl Deref for Loaded {
    type Target = Analyzer;

    fn deref(&self) -> &Analyzer {
        match self {
            Self::Embedded(analyzer) => analyzer,
            Self::Own(analyzer) => analyzer,
        }
    }
}

impl GrammarArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.grammar_encoding.clone_from(&self.grammar_encoding);
        options.machine_encodings.clone_from(&self.machine_encoding);
        options.filters.clone_from(&self.filters);
        options.drop_lines.clone_from(&self.drop_lines);
        options.directions = self.directions;
        options.invert = self.invert;
        options.tags.clone_from(&self.tags);
        options.lexicon_comments = self.lexicon_comments;
        options.allow_write.clone_from(&self.allow_write);
        options.deny_warnings = self.deny_warnings;
        options.resolve_left_conflicts = self.rules.resolve_left_conflicts;
        options.keep_right_conflicts = self.rules.keep_right_conflicts;
        if self.rules.rule_method == "variants" {
            options.rule_method = RuleMethod::Variants;
        }
        options.variant.clone_from(&self.dictionary.variant);
        options.alternative.clone_from(&self.dictionary.alternative);
        options.left_variant.clone_from(&self.dictionary.left_variant);
        options.right_variant.clone_from(&self.dictionary.right_variant);
        options.limits.budget = self.limits.budget;
        options.limits.max_nesting = self.limits.max_nesting;
        options.limits.max_include_depth = self.limits.max_include_depth;
        options.limits.max_repeat = self.limits.max_repeat;
        options.limits.max_agreement = self.limits.max_agreement;
        options.limits.max_automaton_size = self.limits.max_automaton_size;
        options.limits.max_work = self.limits.max_work;
        options.limits.max_workbook_size = self.limits.max_workbook_size;
        options
    }

    /// For commands that are about a grammar's sources: with no `-g`, takes the folder they run in.
    pub fn default_to_own_folder(&mut self) {
        if self.paths.is_empty() {
            self.paths.extend(own_grammar::current_folder());
        }
    }

    fn embedded(&self) -> &'static Analyzer {
        let reads_sources = self.grammar_encoding.is_some() || self.invert || self.tags.is_some();
        own_grammar::note_bundled(reads_sources || self.wants_own);
        bundled::analyzer()
    }

    /// Runs `work` with a compiler, and prints its progress, warnings and timings.
    pub fn with_compiler<T>(
        &self,
        work: impl FnOnce(&mut Compiler) -> Result<T, Diagnostic>,
    ) -> Outcome<T> {
        Ok(watch(&mut Compiler::new(self.options()), self.timings, work)?)
    }

    pub fn load(&self, compiler: &mut Compiler) -> Result<Grammar, Diagnostic> {
        if self.paths.is_empty() {
            compiler.filter(Grammar::of_analyzer(self.embedded())?)
        } else {
            compiler.load(&self.paths)
        }
    }

    /// As [`with_compiler`](Self::with_compiler), once the grammar is loaded.
    pub fn with_grammar<T>(
        &self,
        work: impl FnOnce(&mut Compiler, Grammar) -> Result<T, Diagnostic>,
    ) -> Outcome<T> {
        self.with_compiler(|compiler| {
            let grammar = self.load(compiler)?;
            work(compiler, grammar)
        })
    }

    /// Writes what `work` makes of the grammar to `output`, which must be none of its sources.
    pub fn convert(
        &self,
        output: Option<&Path>,
        work: impl FnOnce(&mut Compiler, Grammar) -> Result<Vec<u8>, Diagnostic>,
    ) -> Outcome {
        refuse_to_overwrite(output, &self.paths)?;
        // Only now is it known which files a folder or a program brings in.
        let bytes = self.with_grammar(|compiler, grammar| {
            match refuse_to_overwrite(output, compiler.inputs()) {
                Ok(()) => work(compiler, grammar).map(Ok),
                Err(refusal) => Ok(Err(refusal)),
            }
        })??;
        folders::deliver(output, &bytes)
    }

    pub fn analyzer(&self, purpose: Purpose) -> Outcome<Loaded> {
        self.open_or(|compiler, grammar| Ok(compiler.compile(&grammar, purpose)?.analyzer()))
    }

    pub fn generator(&self) -> Outcome<Loaded> {
        self.open_or(|compiler, grammar| {
            oblik_authoring::compile_for_generation(compiler, &grammar)
        })
    }

    /// A machine that is compiled already is used as it is.
    fn open_or(
        &self,
        compile: impl FnOnce(&mut Compiler, Grammar) -> Result<Analyzer, Diagnostic>,
    ) -> Outcome<Loaded> {
        let is_unchanged = self.machine_encoding.is_empty() && self.filters.is_empty();
        let analyzer = match &self.paths[..] {
            [] if is_unchanged => return Ok(Loaded::Embedded(self.embedded())),
            [path] if self.tags.is_none() && is_unchanged && is_machine_file(path) => {
                open_machine(path)?
            }
            _ => self.with_grammar(compile)?,
        };
        Ok(Loaded::Own(Box::new(analyzer)))
    }
}

/// Refuses an output file that is one of `sources`. A machine may be compiled over itself.
pub fn refuse_to_overwrite(
    output: Option<&Path>,
    sources: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Outcome {
    let Some(output) = output.and_then(|path| path.canonicalize().ok()) else { return Ok(()) };
    let is_output = |source: &Path| source.canonicalize().is_ok_and(|source| source == output);
    match sources.into_iter().find(|source| is_output(source.as_ref())) {
        Some(source) if !is_machine_file(source.as_ref()) => {
            let source = source.as_ref().display();
            let error = Diagnostic::error(format!("the output would replace the source {source}"));
            Err(Failure::Usage(error.with_help("name another file")))
        }
        _ => Ok(()),
    }
}

/// Damage that comes to light later ends the command then, before it can give a wrong answer.
fn open_machine(path: &Path) -> Result<Analyzer, Diagnostic> {
    static ENDING: Once = Once::new();
    let name = path.display().to_string();
    let on_damage = move |error| {
        ENDING.call_once(|| {
            Failure::Error(Diagnostic::error(format!("cannot read {name}: {error}"))).report();
            std::process::exit(1);
        });
    };
    Analyzer::open_lazily(path, on_damage)
        .map_err(|error| Diagnostic::error(format!("cannot open {}: {error}", path.display())))
}

pub fn is_machine_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("oblik"))
        && !path.is_dir()
}
