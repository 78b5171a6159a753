//! Lists of tags in square brackets.

use super::line::{PUNCTUATION, Scanner, is_space};
use super::syntax::{File, Filter, Name};
use crate::session::{Diagnostic, Limits, Result};

/// Reads `[a,-b]`.
pub(super) fn plain<'a>(scanner: &mut Scanner<'a>, file: &mut File<'a>) -> Result<Filter> {
    let mut filter = Filter::default();
    list(scanner, |scanner| add_tag(scanner, file, &mut filter))?;
    Ok(filter)
}

/// Reads `[a,b]`.
pub(super) fn positive<'a>(scanner: &mut Scanner<'a>, file: &mut File<'a>) -> Result<Vec<Name>> {
    let (at, filter) = (*scanner, plain(scanner, file)?);
    if !filter.barred.is_empty() {
        return Err(at.error("no tag can be negative in this list"));
    }
    Ok(filter.required)
}

/// Narrows `choices` by a filter, if one is next. `|[a,b]` and `^[a,b]` make a choice for each tag.
pub(super) fn narrow<'a>(
    scanner: &mut Scanner<'a>,
    file: &mut File<'a>,
    choices: &mut Vec<Filter>,
    limits: Limits,
) -> Result<()> {
    if scanner.peek() != Some('[') {
        return Ok(());
    }
    let (mut common, mut operations) = (Filter::default(), Vec::new());
    list(scanner, |scanner| {
        let (at, is_exclusive) = (*scanner, scanner.eat("^"));
        if is_exclusive || scanner.eat("|") {
            operations.push((at, is_exclusive, positive(scanner, file)?));
            return Ok(());
        }
        add_tag(scanner, file, &mut common)
    })?;
    *choices = choices.iter().flat_map(|it| it.and(&common.required, &common.barred)).collect();
    for (at, is_exclusive, tags) in operations {
        let count = choices.len().saturating_mul(tags.len());
        check_choices(count.saturating_mul(if is_exclusive { tags.len() } else { 1 }), limits)
            .map_err(at.source.blame(at.position()..at.position() + 1))?;
        let with = |filter: &Filter, tag: Name| {
            let others = tags.iter().copied().filter(|&other| is_exclusive && other != tag);
            filter.and(&[tag], &Vec::from_iter(others))
        };
        *choices =
            choices.iter().flat_map(|it| tags.iter().flat_map(|&tag| with(it, tag))).collect();
    }
    Ok(())
}

pub(super) fn check_choices(count: usize, limits: Limits) -> Result<()> {
    let limit = limits.max_agreement;
    if count <= limit {
        return Ok(());
    }
    Err(Diagnostic::error(format!("these choices make more than {limit} combinations"))
        .with_help("put some of them in round brackets, or raise `--max-agreement`")
        .fatal())
}

fn list<'a>(
    scanner: &mut Scanner<'a>,
    mut item: impl FnMut(&mut Scanner<'a>) -> Result<()>,
) -> Result<()> {
    scanner.expect("[")?;
    loop {
        item(scanner)?;
        let has_space = scanner.skip_spaces();
        if scanner.eat("]") {
            return Ok(());
        }
        if !scanner.eat(",") && !has_space {
            return Err(scanner.unexpected("`,` or `]`"));
        }
        scanner.skip_spaces();
    }
}

fn add_tag<'a>(scanner: &mut Scanner<'a>, file: &mut File<'a>, filter: &mut Filter) -> Result<()> {
    let (start, is_barred) = (scanner.position(), scanner.eat("-"));
    let text = scanner.take_while(|it| it != ',' && !is_space(it) && !PUNCTUATION.contains(it));
    if text.is_empty() {
        return Err(scanner.unexpected("a tag"));
    }
    let tag = [file.name(text)];
    let narrowed = if is_barred { filter.and(&[], &tag) } else { filter.and(&tag, &[]) };
    *filter = narrowed.ok_or_else(|| {
        scanner.source.error(scanner.since(start), format!("`{text}` is both required and barred"))
    })?;
    Ok(())
}
