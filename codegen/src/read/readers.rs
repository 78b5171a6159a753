//! The table of readers, and the choice of one for a path.

use std::path::{Path, PathBuf};

use super::entries::EntryMarks;
use super::{att, binary, lexc, morphemes, sfst, xfst, xre};
use crate::grammar::Grammar;
use crate::session::{Compiler, Diagnostic, Place, Result};
use crate::table::TableKind;

/// A kind of file: how it is known, and what is done with it.
struct Reader {
    extensions: &'static [&'static str],
    /// Knows a file whatever its name. This goes before every reader's extensions.
    knows: fn(&Path) -> bool,
    role: Role,
}

/// What a path adds to a grammar.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// A whole grammar in one file.
    Grammar(fn(&mut Compiler, &Path) -> Result<Grammar>),
    /// The same, or after another grammar a step on its surface side.
    Script(fn(&mut Compiler, &Path) -> Result<Grammar>),
    /// A part of a lexicon, which is read together with the other parts.
    Entries(fn(&mut Compiler, &[PathBuf], &mut EntryMarks) -> Result<Grammar>),
    /// Morpheme tables, which may have two-level rules beside them.
    Folder(fn(&mut Compiler, &Path, &mut EntryMarks) -> Result<Grammar>),
    TwoLevelRules,
    /// A table that maps tags to GOLD.
    Tags,
    /// A model or a set of spellings, which the machine carries along.
    Attachment,
}

const READERS: &[Reader] = &[
    Reader { extensions: &[], knows: Path::is_dir, role: Role::Folder(morphemes::read) },
    Reader {
        extensions: &["oblik", "a", "hfst", "hfstol", "bin"],
        knows: binary::is_binary,
        role: Role::Grammar(binary::read),
    },
    source(&["lexc"], Role::Entries(lexc::read)),
    source(&["twol", "twolc", "twoc"], Role::TwoLevelRules),
    source(&["foma"], Role::Script(xfst::read_foma)),
    source(&["xfst", "xfscript"], Role::Script(xfst::read_xfst)),
    source(&["regex"], Role::Script(xre::read)),
    source(&["fst"], Role::Grammar(sfst::read_program)),
    #[cfg(feature = "lexd")]
    source(&["lexd"], Role::Entries(super::lexd::read)),
    #[cfg(not(feature = "lexd"))]
    source(&["lexd"], Role::Entries(|_, _, _| Err(Diagnostic::feature_is_off("lexd", "lexd")))),
    #[cfg(feature = "dix")]
    source(&["dix", "acx"], Role::Entries(super::dix::read)),
    #[cfg(not(feature = "dix"))]
    source(
        &["dix", "acx"],
        Role::Entries(|_, _, _| Err(Diagnostic::feature_is_off(".dix", "dix"))),
    ),
    source(&["model", "relax"], Role::Attachment),
    source(&["att"], Role::Grammar(att::read_file)),
    Reader { extensions: &[], knows: is_sfst_text, role: Role::Grammar(sfst::read_text) },
    Reader { extensions: &[], knows: |path| TableKind::of(path).is_some(), role: Role::Tags },
];

const fn source(extensions: &'static [&'static str], role: Role) -> Reader {
    Reader { extensions, knows: |_| false, role }
}

fn is_sfst_text(path: &Path) -> bool {
    extension(path) == "txt" && sfst::is_text_form(path)
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Role {
    /// Whether both are parts of a lexicon in one language.
    pub fn joins(self, other: Self) -> bool {
        matches!((self, other), (Self::Entries(own), Self::Entries(its)) if std::ptr::fn_addr_eq(own, its))
    }

    pub fn of(path: &Path) -> Result<Self> {
        std::fs::metadata(path).map_err(|error| Diagnostic::io("read", path, &error))?;
        let extension = extension(path);
        let by_name = || READERS.iter().find(|reader| reader.extensions.contains(&&*extension));
        let reader = READERS.iter().find(|reader| (reader.knows)(path)).or_else(by_name);
        reader.map(|reader| reader.role).ok_or_else(|| {
            let known =
                Vec::from_iter(READERS.iter().flat_map(|reader| reader.extensions).copied());
            Diagnostic::error("cannot tell what kind of grammar this is")
                .at(Place::file(path))
                .with_help(format!(
                    "name a grammar folder, or a file that ends in .{}",
                    known.join(", .")
                ))
        })
    }
}
