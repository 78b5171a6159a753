//! Says why the rules allow or forbid the pairing of a lexical string with a surface string.

use std::fmt;

use super::align::{Aligner, Column, Goal, Outcome};
use super::dfa::{Class, Dfa, MARKER, START};
use super::plan::{Constraint, Plan};
use super::restriction::Prohibition;
use super::{Arrow, Centre, RuleSet};
use crate::session::{Compiler, Result, RuleMethod};

/// How many pairs longer than both strings together a form between two rule files may be.
const SLACK: usize = 8;

/// The verdict of two-level rules on a lexical and a surface string.
///
/// `Display` shows the best alignment, and under it the rules that allow or forbid its pairs.
#[derive(Clone, Debug)]
pub struct Pairing {
    /// One for each file of rules, up to the first that objects.
    stages: Vec<Stage>,
}

#[derive(Clone, Debug)]
struct Stage {
    /// Without the edges of the word.
    columns: Vec<Column>,
    is_allowed: bool,
    /// A column and what there is to say about it.
    remarks: Vec<(usize, String)>,
}

impl Pairing {
    /// Whether the rules turn the lexical string into the surface string.
    pub fn is_allowed(&self) -> bool {
        self.stages.iter().all(|stage| stage.is_allowed)
    }

    /// Tries every form that the earlier files give, and keeps the one that fares best.
    pub(crate) fn find(
        compiler: &mut Compiler,
        files: &[RuleSet],
        lexical: &str,
        surface: &str,
    ) -> Result<Self> {
        let mut candidates = vec![(lexical.to_owned(), Vec::new())];
        let mut failures = Vec::new();
        for (index, rules) in files.iter().enumerate() {
            let plan = rules.plan(compiler)?;
            let automata = plan.automata(RuleMethod::Restriction)?;
            let (alphabet, sees_flags) = (&rules.alphabet, plan.sees_flags());
            let aligner = Aligner { alphabet, automata: &automata, sees_flags, limit: plan.limit };
            let goal = match files.len() - index {
                1 => Goal::Exactly(surface),
                _ => Goal::Within(lexical.len() + surface.len() + SLACK),
            };
            failures.clear();
            for (form, earlier) in std::mem::take(&mut candidates) {
                for stage in plan.stages(aligner.align(&form, goal)?, goal)? {
                    let form = stage.columns.iter().map(|column| &*column.surface).collect();
                    let kept = if stage.is_allowed { &mut candidates } else { &mut failures };
                    kept.push((form, [&earlier[..], &[stage]].concat()));
                }
            }
            if candidates.is_empty() {
                break;
            }
        }
        failures.sort_by_key(|(_, stages)| stages.last().map(Stage::badness));
        let best = candidates.into_iter().chain(failures).next();
        Ok(Self { stages: best.map(|(_, stages)| stages).unwrap_or_default() })
    }
}

impl Plan<'_> {
    fn stages(&self, outcome: Outcome, goal: Goal<'_>) -> Result<Vec<Stage>> {
        match outcome {
            Outcome::Allowed(all) => {
                let stage =
                    |columns: Vec<Column>| Ok(self.stage(self.licences(&columns)?, columns, true));
                all.into_iter().map(stage).collect()
            }
            Outcome::Forbidden(columns) => {
                Ok(vec![self.stage(self.breaches(&columns)?, columns, false)])
            }
            Outcome::Infeasible(columns, stuck) => {
                let done: usize = columns.iter().map(|column| column.surface.len()).sum();
                let rest = if let Goal::Exactly(surface) = goal { &surface[done..] } else { "" };
                let (lexical, surface) =
                    (stuck.unwrap_or_default(), rest.chars().take(1).collect());
                let missing = Column { class: MARKER, lexical, surface };
                let remark =
                    (columns.len(), format!("the alphabet has no pair {}", missing.pair()));
                Ok(vec![self.stage(vec![remark], [columns, vec![missing]].concat(), false)])
            }
        }
    }

    fn stage(
        &self,
        mut remarks: Vec<(usize, String)>,
        mut columns: Vec<Column>,
        is_allowed: bool,
    ) -> Stage {
        let edge = self.rules.alphabet.edge().class;
        for (at, _) in &mut remarks {
            *at = columns[..*at].iter().filter(|column| column.class != edge).count();
        }
        remarks.sort();
        remarks.dedup();
        columns.retain(|column| column.class != edge);
        Stage { columns, is_allowed, remarks }
    }

    /// The first place where each constraint is broken.
    fn breaches(&self, columns: &[Column]) -> Result<Vec<(usize, String)>> {
        let mut remarks = Vec::new();
        for constraint in &self.constraints {
            let (centre, context) = self.forbidden(constraint)?;
            let (places, classes) = self.seen_by(constraint, columns);
            let Some(breach) =
                Prohibition { centre: &centre, context: &context }.first_breach(&classes)
            else {
                continue;
            };
            let found: Vec<String> =
                places[breach.clone()].iter().map(|&at| columns[at].pair()).collect();
            let found = if found.is_empty() { "nothing".to_owned() } else { found.join(" ") };
            let wanted = match constraint.centre {
                Centre::Pair(class) => self.rules.alphabet.show_class(class),
                Centre::Pattern(_) => "its centre".to_owned(),
            };
            let rules = self.names(&constraint.cases);
            let remark = match constraint.arrow {
                Arrow::Restriction => format!("{found} is in no context of {rules}"),
                Arrow::Coercion => format!("{rules} demands {wanted} here, not {found}"),
                Arrow::Exclusion => format!("{rules} forbids {found} here"),
            };
            remarks.push((places.get(breach.start).copied().unwrap_or(columns.len()), remark));
        }
        Ok(remarks)
    }

    /// For each pair that is the centre of `=>` or `<=` rules, those whose context it is in.
    fn licences(&self, columns: &[Column]) -> Result<Vec<(usize, String)>> {
        let mut cases = vec![Vec::new(); columns.len()];
        for constraint in self.constraints.iter().filter(|one| one.arrow != Arrow::Exclusion) {
            let (places, classes) = self.seen_by(constraint, columns);
            for at in
                (0..classes.len()).filter(|&at| constraint.centre == Centre::Pair(classes[at]))
            {
                for &case in &constraint.cases {
                    if holds_at(self.context(case)?, &classes, at) {
                        cases[places[at]].push(case);
                    }
                }
            }
        }
        let licensed = cases.iter().enumerate().filter(|(_, cases)| !cases.is_empty());
        Ok(licensed
            .map(|(at, cases)| (at, format!("{} by {}", columns[at].pair(), self.names(cases))))
            .collect())
    }

    /// The places and classes of the columns that a constraint does not step over.
    fn seen_by(&self, constraint: &Constraint, columns: &[Column]) -> (Vec<usize>, Vec<Class>) {
        let classes = columns.iter().map(|column| column.class).enumerate();
        classes.filter(|(_, class)| !self.unseen_by(constraint).contains(class)).unzip()
    }

    fn names(&self, cases: &[usize]) -> String {
        let mut rules: Vec<usize> = cases.iter().map(|&case| self.rules.cases[case].rule).collect();
        rules.sort_unstable();
        rules.dedup();
        let name = |rule: usize| {
            let super::Rule { name, place } = &self.rules.rules[rule];
            format!("\"{name}\" ({}:{})", place.file.display(), place.line.unwrap_or(1))
        };
        rules.into_iter().map(name).collect::<Vec<_>>().join(", ")
    }
}

fn holds_at(context: &Dfa, classes: &[Class], at: usize) -> bool {
    let marked = context.step(context.run(START, &classes[..at]), MARKER);
    context.accepts(context.run(marked, &classes[at + 1..]))
}

impl Stage {
    /// An alignment that breaks rules is more telling than one that lacks a pair.
    fn badness(&self) -> (bool, usize) {
        (self.columns.iter().any(|column| column.class == MARKER), self.remarks.len())
    }
}

impl Column {
    fn sides(&self) -> [String; 2] {
        [&self.lexical, &self.surface].map(|side| match side.as_str() {
            "" => "0".to_owned(),
            "0" | " " => format!("%{side}"),
            _ => side.chars().map(|one| if one.is_control() { '\u{fffd}' } else { one }).collect(),
        })
    }

    fn pair(&self) -> String {
        self.sides().join(":")
    }
}

impl fmt::Display for Pairing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", if self.is_allowed() { "allowed" } else { "forbidden" })?;
        self.stages.iter().try_for_each(|stage| stage.fmt(out))
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = ["lexical ", "surface ", "        "].map(String::from);
        for at in 0..=self.columns.len() {
            let [lexical, surface] = self.columns.get(at).map(Column::sides).unwrap_or_default();
            let is_at_fault = !self.is_allowed && self.remarks.iter().any(|remark| remark.0 == at);
            let width = lexical.chars().count().max(surface.chars().count());
            for (row, cell) in
                rows.iter_mut().zip([&*lexical, &surface, if is_at_fault { "^" } else { "" }])
            {
                *row += &format!(" {cell:width$}");
            }
        }
        for row in rows.iter().map(|row| row.trim_end()).filter(|row| !row.is_empty()) {
            writeln!(out, "  {row}")?;
        }
        self.remarks
            .iter()
            .try_for_each(|(at, remark)| writeln!(out, "  position {}: {remark}", at + 1))
    }
}
