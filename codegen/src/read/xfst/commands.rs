//! The commands of foma and `hfst-xfst`, by name.

use crate::fst::Side;
use crate::read::xre::{Binary, Format, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Define,
    Undefine,
    List,
    Unlist,
    Regex,
    Set,
    Source,
    Quit,
    System,
    ReadLexc,
    Read(Format),
    LoadDefined,
    SaveStack,
    SaveDefined,
    Write(Format),
    Push,
    Pop,
    Clear,
    Turn,
    /// Joins the whole stack from the top down.
    Fold(Binary),
    /// Joins the two nets on top.
    Join(Binary),
    Change(Change),
    /// Reads words up to an end mark, unless one follows on its line.
    Apply,
    /// Only prints, so its line is skipped.
    Print,
    /// Changes no mapping.
    Tidy,
}

/// What a command does to the net on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Unary(Unary),
    BuiltIn(&'static str),
    Sigma,
    Labels,
    EliminateFlag,
    TwosidedFlags,
    SubstituteSymbol,
    SubstituteLabel,
    SubstituteDefined,
    CompileReplace(Side),
}

const fn unary(operator: Unary) -> Command {
    Command::Change(Change::Unary(operator))
}

const fn words(is_spaced: bool) -> Command {
    Command::Read(Format::Words { is_spaced, has_pairs: true })
}

/// Each command's names. A word that ends in `?` may be left out. The first name that fits wins.
#[rustfmt::skip]
pub(super) const COMMANDS: &[(&str, Command)] = &[
    ("define", Command::Define),
    ("regex|read regex", Command::Regex),
    ("undefine", Command::Undefine),
    ("set", Command::Set),
    ("source", Command::Source),
    ("push defined?", Command::Push),
    ("pop stack?", Command::Pop),
    ("clear stack?", Command::Clear),
    ("turn stack?|rotate stack?", Command::Turn),
    ("read lexc", Command::ReadLexc),
    ("read att|ratt", Command::Read(Format::Att)),
    ("read prolog|rpl", Command::Read(Format::Prolog)),
    ("read text|rt", words(false)),
    ("read spaced-text|rs", words(true)),
    ("load defined|loadd", Command::LoadDefined),
    ("load stack?", Command::Read(Format::Binary)),
    ("save defined|saved", Command::SaveDefined),
    ("save stack?|ss", Command::SaveStack),
    ("write att|watt", Command::Write(Format::Att)),
    ("write prolog|wpl", Command::Write(Format::Prolog)),
    ("compose net?", Command::Fold(Binary::Compose)),
    ("concatenate net?", Command::Fold(Binary::Concatenate)),
    ("union net?|disjunct net?", Command::Fold(Binary::Union)),
    ("intersect net?|conjunct net?", Command::Fold(Binary::Intersect)),
    ("minus net?|subtract", Command::Join(Binary::Subtract)),
    ("shuffle net?", Command::Fold(Binary::Shuffle)),
    ("crossproduct net?", Command::Join(Binary::Cross)),
    ("ignore net?", Command::Join(Binary::Ignore)),
    ("invert net?", unary(Unary::Invert)),
    ("reverse net?", unary(Unary::Reverse)),
    ("negate net?", unary(Unary::Complement)),
    ("upper-side net?", unary(Unary::Project(Side::Upper))),
    ("lower-side net?", unary(Unary::Project(Side::Lower))),
    ("zero-plus net?", unary(Unary::Repeat { least: 0, most: None })),
    ("one-plus net?", unary(Unary::Repeat { least: 1, most: None })),
    ("optional net?", unary(Unary::Repeat { least: 0, most: Some(1) })),
    ("eliminate flags", unary(Unary::EliminateFlags)),
    ("eliminate flag", Command::Change(Change::EliminateFlag)),
    ("twosided flag-diacritics?|twosided flags|tfd", Command::Change(Change::TwosidedFlags)),
    ("substitute symbol", Command::Change(Change::SubstituteSymbol)),
    ("substitute label", Command::Change(Change::SubstituteLabel)),
    ("substitute defined", Command::Change(Change::SubstituteDefined)),
    ("compile-replace lower|com-rep lower", Command::Change(Change::CompileReplace(Side::Lower))),
    ("compile-replace upper|com-rep upper", Command::Change(Change::CompileReplace(Side::Upper))),
    ("sigma net", Command::Change(Change::Sigma)),
    ("label net", Command::Change(Change::Labels)),
    ("letter machine", Command::Change(Change::BuiltIn("_lm"))),
    ("close sigma?", Command::Change(Change::BuiltIn("_close"))),
    ("ambiguous upper?", Command::Change(Change::BuiltIn("_ambdom"))),
    ("extract ambiguous|examb", Command::Change(Change::BuiltIn("_ambpart"))),
    ("extract unambiguous|exunamb", Command::Change(Change::BuiltIn("_unambpart"))),
    ("minimize net?|minimise net?|determinize net?|determinise net?|epsilon-remove net?|prune net?|\
      complete net?|cleanup net?|compact sigma|collect epsilon-loops|sort in|sort out|sort net?|\
      lookup-optimize|lookup-optimise|remove-optimization|remove-optimisation", Command::Tidy),
    ("list", Command::List),
    ("unlist", Command::Unlist),
    ("quit|exit|bye|stop|has|hyvästi|näkemiin|viszlát|au revoir|auf wiedersehen", Command::Quit),
    ("system", Command::System),
    ("apply up|apply down|apply med|up|down|med", Command::Apply),
    ("echo|print|test|assert|assert-stack|view|inspect|show|help|apropos|name|export cmatrix|\
      read cmatrix|read properties|add properties|edit properties|write dot|write definition|\
      write definitions|write properties|write text|write spaced-text|words|upper-words|\
      lower-words|pairs|random-words|random-upper|random-lower|random-pairs|net|sigma|size|stack|\
      labels|label-tally|sigma-tally|flags|directory|dot|defined|shortest-string|\
      shortest-string-size|longest-string|longest-string-size|equivalent|functional|identity|\
      overlap|sublanguage|upper-bounded|lower-bounded|upper-universal|lower-universal|\
      infinitely-ambiguous|pdefined|pname|pss|psss|pssl|psz|pls|plz|wdef|wdefs|wdot|wt|wspaced-text|\
      te|tf|ti|to|ts|tlu|tuu|tlb|tub|tnn|tnu|tseq|equ", Command::Print),
];

/// The command that `line` begins with, and the length of its name. foma takes abbreviations.
pub(super) fn find(line: &str, abbreviates: bool) -> Option<(Command, usize)> {
    let search = |abbreviates| {
        COMMANDS.iter().find_map(|&(names, command)| {
            names.split('|').find_map(|name| Some((command, length_of(name, line, abbreviates)?)))
        })
    };
    search(false).or_else(|| search(true).filter(|_| abbreviates))
}

fn length_of(name: &str, line: &str, abbreviates: bool) -> Option<usize> {
    let mut rest = line;
    for word in name.split(' ') {
        let ahead = rest.trim_start_matches([' ', '\t']);
        let end = ahead.find(|next: char| next.is_whitespace() || ";[{\"<>#!".contains(next));
        let (written, after) = ahead.split_at(end.unwrap_or(ahead.len()));
        let full = word.trim_end_matches('?');
        if written == full || abbreviates && written.len() > 1 && full.starts_with(written) {
            rest = after;
        } else if full == word {
            return None;
        }
    }
    Some(line.len() - rest.len())
}
