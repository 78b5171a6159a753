//! Checks what the names in rules refer to, and orders the definitions.

use std::path::Path;

use foldhash::{HashMap, HashSet};
use regex_syntax::hir::ClassUnicode;

use super::groups::Groups;
use super::rules::{BUILT_INS, Definition, Rules, built_in};
use crate::session::{Compiler, Diagnostic, Place};

pub(super) struct Names {
    /// The definitions that can be lowered, each after those that it uses.
    pub order: Vec<usize>,
    /// The built-in names that are used. A group or a rule of the same name comes first.
    pub built_ins: HashMap<String, Vec<ClassUnicode>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Unseen,
    Open,
    Sound,
    Faulty,
}

impl Names {
    /// Reports undefined, circular and unused names. `unread` are groups whose files had faults.
    pub fn check(
        compiler: &mut Compiler,
        folder: &Path,
        rules: &Rules,
        groups: &Groups,
        unread: &[String],
    ) -> Self {
        let mut checker = Checker {
            compiler,
            rules,
            groups,
            unread,
            progress: vec![Progress::Unseen; rules.definitions.len()],
            path: Vec::new(),
            suggested: HashSet::default(),
            names: Self { order: Vec::new(), built_ins: HashMap::default() },
        };
        let main = rules.by_name.get("main").copied();
        match main {
            Some(main) => checker.visit(main),
            None if rules.has_syntax_errors => {}
            None => checker.compiler.report(
                Diagnostic::error("no rule is called `main`")
                    .at(Place::file(rules.sources.first().map_or(folder, |it| &it.path)))
                    .with_help("say what a word is, as in `main := noun | verb;`"),
            ),
        }
        let reached = checker.progress.clone();
        (0..rules.definitions.len()).for_each(|index| checker.visit(index));
        // A rule that could not be read may have been the one to use a name.
        if main.is_some() && !rules.has_syntax_errors {
            checker.warn_of_unused(&reached);
        }
        checker.names
    }
}

struct Checker<'a> {
    compiler: &'a mut Compiler,
    rules: &'a Rules,
    groups: &'a Groups,
    unread: &'a [String],
    progress: Vec<Progress>,
    /// The names of the open definitions.
    path: Vec<&'a str>,
    /// Names that an error has offered for a slip, and that are unused for that reason.
    suggested: HashSet<&'a str>,
    names: Names,
}

impl<'a> Checker<'a> {
    fn visit(&mut self, index: usize) {
        if self.progress[index] != Progress::Unseen {
            return;
        }
        let definition = &self.rules.definitions[index];
        let source = &self.rules.sources[definition.source];
        self.progress[index] = Progress::Open;
        self.path.push(&definition.name);
        let mut is_sound = definition.body.is_some();
        if let Some(group) = self.groups.0.get(&definition.name) {
            let message = format!("`{}` is the name of a group too", definition.name);
            let error = source.error(definition.span.clone(), message).with_help("rename one");
            self.compiler.report(error.with_note("the group is here", group.place.clone()));
            is_sound = false;
        }
        for (name, span) in definition.references() {
            match self.follow(definition, name) {
                Ok(found) => is_sound &= found,
                Err(error) => {
                    self.compiler.report(error.at(source.place(span)));
                    is_sound = false;
                }
            }
        }
        self.path.pop();
        self.progress[index] = if is_sound { Progress::Sound } else { Progress::Faulty };
        if is_sound {
            self.names.order.push(index);
        }
    }

    /// Whether what `name` refers to is sound.
    fn follow(&mut self, user: &Definition, name: &str) -> Result<bool, Diagnostic> {
        if self.groups.0.contains_key(name) || self.unread.iter().any(|unread| unread == name) {
            return Ok(self.groups.0.contains_key(name));
        }
        let defined = self.rules.by_name.get(name).copied();
        // In `morpheme punct […] = punct;` the second name is the built-in one.
        if defined.is_none() || name == user.name {
            if self.names.built_ins.contains_key(name) {
                return Ok(true);
            }
            if let Some(sets) = built_in(name) {
                self.names.built_ins.insert(name.to_owned(), sets);
                return Ok(true);
            }
        }
        // An unread table that rules do not name may have named this group in a column.
        if defined.is_none() && self.unread.iter().any(|unread| !self.rules.mentions(unread)) {
            return Ok(false);
        }
        let index = defined.ok_or_else(|| self.undefined(name))?;
        let limit = self.compiler.limits().max_nesting;
        match self.progress[index] {
            Progress::Open => {
                let circle = self.path.iter().skip_while(|&&open| open != name).chain([&name]);
                let circle = circle.copied().collect::<Vec<_>>().join(" → ");
                return Err(Diagnostic::error(format!(
                    "the rule `{name}` refers to itself: {circle}"
                ))
                .with_help("rules cannot be recursive; repeat with `*` or `+`"));
            }
            Progress::Unseen if self.path.len() >= limit => {
                return Err(Diagnostic::error(format!("rules use rules more than {limit} deep"))
                    .with_help("raise `--max-nesting`"));
            }
            _ => self.visit(index),
        }
        Ok(self.progress[index] == Progress::Sound)
    }

    fn undefined(&mut self, name: &str) -> Diagnostic {
        let known = self.groups.0.keys().chain(self.rules.by_name.keys()).map(String::as_str);
        let near = self.compiler.suggest(name, known.chain(BUILT_INS.map(|(name, _)| name)));
        self.suggested.extend(near);
        Diagnostic::error(format!("undefined group or rule `{name}`")).with_help(match near {
            Some(near) => format!("did you mean `{near}`?"),
            None => {
                format!("add a table {name}.tsv, or rows with `{name}` in their `group` column")
            }
        })
    }

    fn warn_of_unused(&mut self, reached: &[Progress]) {
        let is_used = |name: &str| self.rules.mentions(name) || self.suggested.contains(name);
        for (name, group) in self.groups.0.iter().filter(|(name, _)| !is_used(name)) {
            self.compiler.report(
                Diagnostic::warning(format!("no rule uses the group `{name}`"))
                    .at(group.place.clone())
                    .with_help("add it to a rule, or remove it"),
            );
        }
        for (definition, &progress) in self.rules.definitions.iter().zip(reached) {
            if progress == Progress::Unseen && !is_used(&definition.name) {
                let message = format!("no rule uses the rule `{}`", definition.name);
                self.compiler.report(
                    self.rules.sources[definition.source]
                        .warning(definition.span.clone(), message)
                        .with_help("add it to `main`, or remove it"),
                );
            }
        }
    }
}
