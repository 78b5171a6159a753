//! The settings of a compilation.

use super::Limits;

/// How to read and compile a grammar. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The encoding of the sources, as a WHATWG label. The default is UTF-8.
    pub grammar_encoding: Option<String>,
    /// The encodings that the machine reads. Empty means those of `grammar.toml`, or UTF-8.
    pub machine_encodings: Vec<String>,
    /// Swap the surface and the analysis of AT&T text, and of the binaries of HFST, foma and lttoolbox.
    pub invert: bool,
    /// A project whose usual tags the grammar has, `apertium` or `giella`, so that they map to GOLD.
    pub tags: Option<String>,
    /// Keep only the `.dix` entries of this variant (`v=`), and those of none, as `lt-comp -v` does.
    pub variant: Option<String>,
    /// Add the `.dix` entries of this alternative (`alt=`), as `lt-comp -a` does.
    pub alternative: Option<String>,
    /// Also generate the `.dix` entries of this left variant (`vl=`), as `lt-comp -l` does.
    pub left_variant: Option<String>,
    /// Also analyse the `.dix` entries of this right variant (`vr=`), as `lt-comp -r` does.
    pub right_variant: Option<String>,
    /// Scripts, expressions or transducers to compose on the analysis side, in order.
    pub filters: Vec<std::path::PathBuf>,
    /// Leave out each line of a source that holds one of these marks, such as `Err/Orth`.
    pub drop_lines: Vec<String>,
    /// Use lines marked `Dir/LR` only in analysis, and those marked `Dir/RL` only in generation.
    pub directions: bool,
    /// Read `%` in SFST lexicon files as the start of a comment, as `fst-compiler -lc` does.
    pub lexicon_comments: bool,
    /// Folders, besides the grammar's own, under which SFST's `>>` may write.
    pub allow_write: Vec<std::path::PathBuf>,
    /// Keep what SFST's `>>` writes in memory, for the rest of the program, and change no file.
    #[doc(hidden)]
    pub write_to_memory: bool,
    /// Treat warnings as errors.
    pub deny_warnings: bool,
    /// Report each conflict of two-level rules that was resolved, and not only the first.
    pub all_notes: bool,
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
