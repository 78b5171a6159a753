//! Turns a syntax tree into a [`RuleSet`].

use foldhash::{HashMap, HashSet};

use super::checks::Checks;
use super::names::Names;
use super::rules::{Draft, DraftCentre};
use super::syntax::File;
use super::{pairs, variables};
use crate::fst::{Symbol, Symbols};
use crate::session::{Compiler, Diagnostic, Result, Source, Span};
use crate::two_level::{Alphabet, Case, Centre, Class, PatternId, Role, Rule, RuleSet};

pub(super) fn lower(
    compiler: &mut Compiler,
    source: &Source,
    file: &File,
    symbols: Symbols,
) -> Result<RuleSet> {
    let mut names = Names::new(source, compiler.limits());
    let most_cases = compiler.limits().max_agreement;
    let drafts = draft(&mut names, file, most_cases)?;
    let mut alphabet = pairs::alphabet(file, &names.atoms, symbols);
    let (members, diacritics): (Vec<_>, Vec<_>) = pairs::resolve(&names, &alphabet)
        .into_iter()
        .map(|meaning| (meaning.pairs, meaning.diacritics))
        .unzip();
    Checks { file, names: &names, alphabet: &alphabet, members: &members }.run(compiler)?;
    alphabet.classify(&members, &central_symbols(&names, &drafts, &alphabet, &members));
    let classes_of = |pairs: &Vec<usize>| {
        let mut classes: Vec<Class> =
            pairs.iter().map(|&pair| alphabet.pairs[pair].class).collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    };
    let sets: Vec<Vec<Class>> = members.iter().map(classes_of).collect();
    let diacritics: Vec<Vec<Class>> = diacritics.iter().map(classes_of).collect();
    let cases = cases(&names, file, &drafts, &alphabet, [&sets, &diacritics], most_cases)?;
    let rules = (file.rules.iter())
        .map(|rule| Rule { name: rule.name.clone(), place: source.place(rule.span.clone()) })
        .collect();
    Ok(RuleSet { alphabet, sets, patterns: names.patterns, rules, cases })
}

fn draft(names: &mut Names<'_>, file: &File, most_copies: usize) -> Result<Vec<Draft>> {
    file.sets.iter().try_for_each(|set| names.define_set(set))?;
    for (name, expression) in &file.definitions {
        let pattern = names.lower(expression)?;
        names.definitions.insert(*name, pattern);
    }
    let (mut drafts, mut room) = (Vec::new(), most_copies);
    for (index, rule) in file.rules.iter().enumerate() {
        let lists = rule.blocks.iter().flat_map(|block| &block.variables);
        for variable in lists.clone() {
            names.grow(names.count_members(&variable.members), &variable.span)?;
        }
        let copies = variables::expand(names.source, rule, room, |terms| names.spell_out(terms))?
            .ok_or_else(|| too_many(names.source, &rule.span, most_copies))?;
        room = room.saturating_sub(copies.len());
        for bindings in copies {
            names.bindings = bindings;
            names.lower_rule(index, rule, &mut drafts)?;
        }
    }
    Ok(drafts)
}

/// The lexical symbols of the pairs in centres.
fn central_symbols(
    names: &Names<'_>,
    drafts: &[Draft],
    alphabet: &Alphabet,
    members: &[Vec<usize>],
) -> HashSet<Symbol> {
    let atoms_of = |draft: &Draft| match draft.centre {
        DraftCentre::Atom(atom) => vec![atom],
        DraftCentre::Pattern(pattern) => names.patterns.sets_in(pattern),
    };
    let atoms: HashSet<usize> = drafts.iter().flat_map(atoms_of).collect();
    let pairs = atoms.into_iter().flat_map(|atom| &members[atom]);
    pairs.map(|&pair| alphabet.pairs[pair].pair.upper).collect()
}

/// Expands the centres. Each atom has its classes in `sets`, and the diacritics it names in `named`.
fn cases(
    names: &Names<'_>,
    file: &File,
    drafts: &[Draft],
    alphabet: &Alphabet,
    [sets, named]: [&[Vec<Class>]; 2],
    most_cases: usize,
) -> Result<Vec<Case>> {
    let is_diacritic = |class: &Class| alphabet.sample(*class).role == Role::Diacritic;
    let has_diacritics = alphabet.diacritics().next().is_some();
    let diacritics_in = |pattern: PatternId| -> Vec<Class> {
        let atoms = if has_diacritics { names.patterns.sets_in(pattern) } else { Vec::new() };
        atoms.into_iter().flat_map(|atom| &named[atom]).copied().collect()
    };
    let (mut cases, mut groups) = (Vec::new(), HashMap::default());
    for &Draft { rule, arrow, centre, context, ref branches } in drafts {
        let written = &file.rules[rule];
        let mut in_patterns = diacritics_in(context);
        let centres = match centre {
            DraftCentre::Atom(atom) if names.atoms[atom].has_hash() => Vec::new(),
            DraftCentre::Atom(atom) => (sets[atom].iter())
                .filter(|&class| !is_diacritic(class) || named[atom].contains(class))
                .map(|&class| Centre::Pair(class))
                .collect(),
            DraftCentre::Pattern(pattern) => {
                in_patterns.extend(diacritics_in(pattern));
                vec![Centre::Pattern(pattern)]
            }
        };
        for centre in centres {
            let pair = if let Centre::Pair(class) = centre { Some(class) } else { None };
            // `hfst-twolc` stores a rule with variables whole, and any other pair by pair.
            let has_variables = written.blocks.iter().any(|block| !block.variables.is_empty());
            let key = (&written.name, has_variables, pair.filter(|_| !has_variables));
            let next = groups.len();
            let group = *groups.entry(key).or_insert(next);
            let diacritics = in_patterns.iter().copied().chain(pair.filter(is_diacritic)).collect();
            let branches = branches.clone();
            cases.push(Case { rule, group, arrow, centre, context, branches, diacritics });
        }
        // A `<=>` rule is two cases.
        if cases.len() / 2 > most_cases {
            return Err(too_many(names.source, &written.span, most_cases));
        }
    }
    Ok(cases)
}

fn too_many(source: &Source, span: &Span, limit: usize) -> Diagnostic {
    source
        .error(span.clone(), format!("the rules expand to more than {limit} combinations"))
        .with_help("use `matched`, or sets in place of variables, or raise `--max-agreement`")
}
