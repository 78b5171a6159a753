//! The files that expressions read and write: `"lexicon"`, `"<part.a>"` and `>> "file"`.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::Lowering;
use crate::fst::Fst;
use crate::read::files;
use crate::read::sfst::lexicon;
use crate::read::sfst::syntax::Location;
use crate::session::{Diagnostic, Place, Result, replace_file};
use crate::sfst_format::binary;

/// The precompiled parts of a build, by the identity of their binary or their source.
pub(super) struct Parts {
    ready: HashMap<PathBuf, Rc<Fst>>,
    /// The inputs that `>>` may replace.
    binaries: HashSet<PathBuf>,
    /// The programs that are being compiled, the outermost first.
    open: Vec<PathBuf>,
    /// The expressions that are being evaluated, in all of those programs.
    pub depth: usize,
}

impl Parts {
    pub fn new(entry: &Path) -> Self {
        Self {
            ready: HashMap::default(),
            binaries: HashSet::default(),
            open: vec![files::identity(entry)],
            depth: 0,
        }
    }
}

/// The identity of a part, also of one that is written only to memory.
fn identity_of(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    match (absolute.parent(), absolute.file_name()) {
        (Some(folder), Some(name)) if !path.exists() => files::identity(folder).join(name),
        _ => files::identity(path),
    }
}

impl<'a> Lowering<'a> {
    fn file_name(&self, at: Location) -> &'a str {
        self.sources.text(at).trim_matches(['"', '<', '>'])
    }

    pub(super) fn lexicon(&mut self, at: Location) -> Result<Fst> {
        let path = self.folders.find(self.file_name(at), &self.sources.file(at).path);
        files::check_is_file(&path)?;
        let source = self.build.compiler.read_source(&path)?;
        lexicon::read(&source, self.build.symbols, self.build.compiler.options.lexicon_comments)
    }

    /// Reads `x.a`, or compiles the `x.fst` that lies where it would be.
    pub(super) fn precompiled(&mut self, at: Location) -> Result<Rc<Fst>> {
        let name = self.file_name(at);
        let candidates = self.folders.candidates(name, &self.sources.file(at).path).into_iter();
        let (path, is_source) = candidates
            .flat_map(|binary| [(binary.clone(), false), (binary.with_extension("fst"), true)])
            .find(|(path, _)| {
                path.exists() || self.build.parts.ready.contains_key(&identity_of(path))
            })
            .ok_or_else(|| {
                let source = Path::new(name).with_extension("fst");
                Diagnostic::error(format!("cannot find {name}, nor {}", source.display()))
                    .with_help(format!("make it with `oblik export -g SOURCE --to sfst -o {name}`"))
            })?;
        let identity = identity_of(&path);
        if let Some(fst) = self.build.parts.ready.get(&identity) {
            return Ok(fst.clone());
        }
        let fst = if is_source { self.compile_part(&path) } else { self.read_part(&path) };
        let fst = Rc::new(fst?);
        self.build.parts.ready.insert(identity, fst.clone());
        Ok(fst)
    }

    fn read_part(&mut self, path: &Path) -> Result<Fst> {
        files::check_is_file(path)?;
        self.build.parts.binaries.insert(files::identity(path));
        let bytes = self.build.compiler.read_bytes(path)?;
        let declared = self.build.compiler.grammar_encoding()?;
        let (fst, _) = binary::read(&bytes, self.build.symbols, declared, self.limit)
            .map_err(|error| error.at(Place::file(path)))?;
        Ok(fst.minimize(self.limit)?)
    }

    fn compile_part(&mut self, path: &Path) -> Result<Fst> {
        let (open, identity) = (&mut self.build.parts.open, files::identity(path));
        if open.contains(&identity) {
            return Err(Diagnostic::error(format!("{} needs its own result", path.display()))
                .with_help("remove this part, or one of those that lead to it"));
        }
        let limits = self.build.compiler.limits();
        limits.check_include_depth(open.len())?;
        limits.check_nesting(self.build.parts.depth)?;
        open.push(identity);
        let compiled = self.build.program(path, self.folders);
        self.build.parts.open.pop();
        Ok(compiled?.0)
    }

    pub(super) fn write(&mut self, fst: &Fst, at: Location) -> Result<()> {
        let allowed = &self.build.compiler.options.allow_write;
        let path = self.folders.output(self.file_name(at), allowed)?;
        let is_input = self.build.compiler.inputs().any(|input| files::identity(input) == path);
        if is_input && !self.build.parts.binaries.contains(&path) {
            let message = format!("{} is a source of this grammar", path.display());
            return Err(Diagnostic::error(message).with_help("write to another file"));
        }
        if self.build.compiler.options.write_to_memory {
            let part = Rc::new(fst.clone().minimize(self.limit)?);
            self.build.parts.ready.insert(identity_of(&path), part);
            return Ok(());
        }
        let encoding = self.build.compiler.grammar_encoding()?;
        replace_file(&path, &binary::write(fst, self.build.symbols, encoding)?)?;
        self.build.parts.ready.remove(&path);
        Ok(())
    }
}
