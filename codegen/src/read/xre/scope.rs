//! What an expression can refer to: definitions, functions and files.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashMap;

use super::calculus::Calculus;
use super::dialect::Dialect;
use super::relation::Relation;
use super::tree::Expression;
use crate::fst::{Room, Symbols};
use crate::read::files::{Folders, check_is_file, identity};
use crate::session::{Compiler, Diagnostic, Limits, Result, Source, nearest};

pub(crate) struct Function {
    pub source: Rc<Source>,
    pub parameters: Vec<String>,
    /// Its names are looked up at each call.
    pub body: Expression,
}

/// The nets of a file, each with its name or an empty one.
pub(crate) type Nets = Vec<(String, Relation)>;

pub(crate) struct Scope {
    pub calculus: Calculus,
    /// `None` marks a definition that did not compile.
    pub definitions: HashMap<String, Option<Relation>>,
    /// By name and number of parameters.
    pub functions: HashMap<(String, usize), Rc<Function>>,
    /// What the relations that are held leave of the size limit.
    pub room: Room,
    /// What a script has saved. `None` is a file that it printed to.
    saved: HashMap<PathBuf, Option<Nets>>,
    folders: Folders,
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    opened_count: usize,
}

impl Scope {
    /// `entry` is the file whose folder other files are looked for in first.
    pub fn new(dialect: Dialect, entry: &Path, limits: Limits) -> Self {
        Self {
            calculus: Calculus::new(Symbols::default(), dialect, limits.max_automaton_size),
            definitions: HashMap::default(),
            functions: HashMap::default(),
            room: Room::new(limits.max_automaton_size),
            saved: HashMap::default(),
            folders: Folders::default().for_program(entry),
            open: vec![identity(entry)],
            opened_count: 0,
        }
    }

    pub fn define(&mut self, name: &str, value: Option<Relation>) -> Result<()> {
        self.undefine(name);
        self.room.take(value.as_ref().map_or(0, |value| value.fst.size()))?;
        self.definitions.insert(name.to_owned(), value);
        Ok(())
    }

    pub fn defined(&self, name: &str) -> Result<&Relation> {
        self.definitions.get(name).and_then(Option::as_ref).ok_or_else(|| {
            let error = Diagnostic::error(format!("`{name:.60}` is not defined"));
            let similar = nearest(name, self.definitions.keys().map(String::as_str));
            similar
                .into_iter()
                .fold(error, |error, it| error.with_help(format!("did you mean `{it}`?")))
        })
    }

    pub fn undefine(&mut self, name: &str) {
        let old = self.definitions.remove(name);
        self.room.give_back(old.iter().flatten().map(|old| old.fst.size()).sum());
    }

    pub fn save(&mut self, name: &str, nets: Option<Nets>) -> Result<()> {
        let size = |nets: &Option<Nets>| nets.iter().flatten().map(|it| it.1.fst.size()).sum();
        self.room.give_back(self.saved.remove(&key(name)).as_ref().map_or(0, size));
        self.room.take(size(&nets))?;
        self.saved.insert(key(name), nets);
        Ok(())
    }

    pub fn saved(&self, name: &str) -> Result<Option<&Nets>> {
        let printed = || {
            Diagnostic::error(format!("`{name}` would hold what this script prints"))
                .with_help("Oblik prints nothing; pass the net on with `define` or `save stack`")
        };
        self.saved.get(&key(name)).map(|nets| nets.as_ref().ok_or_else(printed)).transpose()
    }

    /// The file that `name` means in the file `referrer`.
    pub fn find(&self, name: &str, referrer: &Path) -> Result<PathBuf> {
        let path = self.folders.find(name, referrer);
        check_is_file(&path).map(|()| path)
    }

    /// Reads a file that may name others in its turn, and notes it as open until
    /// [`close`](Self::close).
    pub fn open(&mut self, compiler: &mut Compiler, path: &Path) -> Result<Source> {
        let file = identity(path);
        if self.open.contains(&file) {
            return Err(Diagnostic::error(format!("{} leads back to itself", path.display())));
        }
        compiler.limits().check_include_depth(self.open.len())?;
        self.opened_count += 1;
        if self.opened_count > compiler.limits().max_repeat {
            return Err(Diagnostic::error("this grammar reads its files too many times over")
                .with_help("read each once and define it, or raise `--max-repeat`"));
        }
        let source = compiler.read_source(path)?;
        self.open.push(file);
        Ok(source)
    }

    pub fn close(&mut self) {
        self.open.pop();
    }
}

fn key(name: &str) -> PathBuf {
    Path::new(".").join(name).components().collect()
}
