//! The commands that change the net on top of the stack.

use super::commands::Change;
use super::compile_replace::compile_replace;
use super::scan::Scanner;
use super::settings::Settings;
use crate::fst::{Fst, Pair, Symbol};
use crate::read::xre::{Calculus, Relation, Scope};
use crate::session::{Compiler, Result};

pub(super) fn change(
    change: Change,
    top: Relation,
    scanner: &mut Scanner,
    compiler: &mut Compiler,
    scope: &mut Scope,
    settings: &Settings,
) -> Result<Relation> {
    let (calculus, source) = (&mut scope.calculus, scanner.source);
    let mut check_has = |is_there: bool, name: &str| {
        if !is_there {
            let cause = format!("the net has no `{name:.60}`, so this changes nothing");
            compiler.report(source.warning(source.span_of(name), cause));
        }
    };
    Ok(match change {
        Change::Unary(operator) => calculus.unary(operator, top)?,
        Change::BuiltIn(name) => calculus.built_in(name, vec![top])?,
        Change::Sigma => {
            let open =
                (calculus.dialect.is_foma() && top.fst.is_open()).then_some(Symbol::IDENTITY);
            top.with(Fst::any_of(top.alphabet.iter().copied().chain(open).map(Pair::identity)))
        }
        Change::Labels => top.with(Fst::any_of(top.fst.pairs())),
        Change::EliminateFlag => {
            let feature = scanner.word("a flag's feature")?;
            check_has(calculus.features(&top).contains(feature), feature);
            calculus.eliminate_flag(&top, feature)?
        }
        Change::TwosidedFlags => calculus.twosided_flags(&top)?,
        Change::SubstituteSymbol => {
            let (mut new, name) = substitution(scanner)?;
            let is_foma = calculus.dialect.is_foma();
            match &new[..] {
                ["NOTHING"] if !is_foma => new.clear(),
                [_, _, ..] if is_foma => {
                    return Err(source
                        .error(source.span_of(new[1]), "foma substitutes only one symbol")
                        .with_help("define their union, and use `substitute defined`"));
                }
                _ => {}
            }
            let mut symbol = |name| calculus.intern(if is_foma && name == "0" { "" } else { name });
            let (old, new) = (symbol(name), Vec::from_iter(new.into_iter().map(symbol)));
            check_has(top.alphabet.contains(&old), name);
            calculus.substitute_symbol(top, old, &new)?
        }
        Change::SubstituteLabel => {
            let (mut new, name) = substitution(scanner)?;
            new.retain(|&name| name != "NOTHING");
            let old = label(name, calculus);
            let new = Vec::from_iter(new.into_iter().map(|name| label(name, calculus)));
            check_has(top.fst.pairs().contains(&old), name);
            calculus.substitute_label(top, old, &new)?
        }
        Change::SubstituteDefined => {
            let (new, name) = substitution(scanner)?;
            if let Some(second) = new.get(1) {
                return Err(source.error(source.span_of(second), "expected `for`"));
            }
            let new = scope.defined(new[0]).map_err(source.blame(source.span_of(new[0])))?.clone();
            let old = scope.calculus.intern(name);
            check_has(top.alphabet.contains(&old), name);
            if !top.alphabet.contains(&old) {
                return Ok(top);
            }
            scope.calculus.substitute_relation(top, old, new)?
        }
        Change::CompileReplace(side) => {
            compile_replace(compiler, scope, &top, side, settings.retokenize)?
        }
    })
}

/// Reads `NEW… for OLD`.
fn substitution<'a>(scanner: &mut Scanner<'a>) -> Result<(Vec<&'a str>, &'a str)> {
    let mut new = vec![scanner.word("what to put in")?];
    loop {
        match scanner.word("`for`")? {
            "for" => return Ok((new, scanner.word("what to replace")?)),
            more => new.push(more),
        }
    }
}

/// `a` or `a:b`, where `0` is the empty string and `?` an unknown symbol.
fn label(written: &str, calculus: &mut Calculus) -> Pair {
    let mut symbol = |name: &str| match name {
        "0" => Symbol::EPSILON,
        "?" if written == "?" => Symbol::IDENTITY,
        "?" => Symbol::UNKNOWN,
        _ => calculus
            .intern(name.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(name)),
    };
    let sides =
        written.split_once(':').filter(|(upper, lower)| !upper.is_empty() && !lower.is_empty());
    let (upper, lower) = sides.unwrap_or((written, written));
    Pair::new(symbol(upper), symbol(lower))
}
