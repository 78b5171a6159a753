//! The settings of a compilation.

/// How to read and compile a grammar. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The encoding of the sources, as a WHATWG label. The default is UTF-8.
    pub grammar_encoding: Option<String>,
    /// The encodings that the machine reads. Empty means those of `grammar.toml`, or UTF-8.
    pub machine_encodings: Vec<String>,
    /// Swap the surface and the analysis of AT&T sources.
    pub invert: bool,
    /// Read `%` in SFST lexicon files as the start of a comment, as `fst-compiler -lc` does.
    pub lexicon_comments: bool,
    /// Folders, besides the grammar's own, under which SFST's `>>` may write.
    pub allow_write: Vec<std::path::PathBuf>,
    /// Treat warnings as errors.
    pub deny_warnings: bool,
    /// Where two `<=` rules clash, let the one with the narrower context win.
    pub resolve_left_conflicts: bool,
    /// Do not join the contexts of the `=>` rules about one pair.
    pub keep_right_conflicts: bool,
    /// How to compile two-level rules.
    pub rule_method: RuleMethod,
    /// Bounds on what a grammar may cost.
    pub limits: Limits,
}

/// How to compile a two-level `=>` rule with several contexts. The results are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleMethod {
    /// Generalised restriction: one automaton for all contexts.
    #[default]
    Restriction,
    /// One automaton for each context, about a variant of the surface character.
    Variants,
}

/// Bounds that turn a runaway grammar into a quick error. Each has a flag of the same name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Depth of brackets and of definitions that use definitions.
    pub max_nesting: usize,
    /// Depth of files that include files.
    pub max_include_depth: usize,
    /// Largest count in a repetition such as `{n,m}`.
    pub max_repeat: usize,
    /// Combinations that SFST agreement variables, or those of two-level rules, may expand to.
    pub max_agreement: usize,
    /// States plus arcs of any one intermediate automaton.
    pub max_automaton_size: usize,
    /// Bytes of a workbook once unpacked.
    pub max_workbook_size: usize,
    /// Links that determinising the machine may make. Past it, analysis stays exact but steps
    /// sets of states at run time.
    pub budget: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_nesting: 1000,
            max_include_depth: 64,
            max_repeat: 10_000,
            max_agreement: 100_000,
            max_automaton_size: 25_000_000,
            max_workbook_size: 500_000_000,
            budget: 8_000_000,
        }
    }
}
