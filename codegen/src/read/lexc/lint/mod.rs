//! What is looked at only when a grammar is checked.

mod shapes;
#[cfg(test)]
mod tests;
mod undeclared;

use super::lexicon::{Lexicon, SublexiconId};
use super::parse::{Form, Item};
use crate::grammar::links::{Noter, may_be_empty};
use crate::session::{Compiler, Links, Source, Span};

/// An item of a source, with what the lexicon made of it.
enum Seen {
    Declaration(Span),
    /// The entry's index is among its sublexicon's words or expressions.
    Entry(Form, Span, SublexiconId, usize),
}

/// The items of a lexicon in their order, each with the index of its source.
#[derive(Default)]
pub(super) struct Lint(Vec<(usize, Seen)>);

impl Lint {
    /// Takes an item just after `lexicon` has.
    pub fn observe(&mut self, lexicon: &Lexicon, source: usize, item: Item) {
        let seen = match (item, lexicon.current) {
            (Item::MulticharSymbol(name), _) => Seen::Declaration(name),
            (Item::Entry(entry), Some(id)) => {
                let sublexicon = &lexicon.sublexicons[id as usize];
                let (start, count) = match &entry.form {
                    Form::Strings { upper, lower } => {
                        (upper.start.min(lower.start), sublexicon.words.len())
                    }
                    Form::Expression(span) => (span.start, sublexicon.expressions.len()),
                };
                Seen::Entry(entry.form, start..entry.continuation.end, id, count - 1)
            }
            _ => return,
        };
        self.0.push((source, seen));
    }

    pub fn run(&self, compiler: &mut Compiler, sources: &[Source], lexicon: &Lexicon) {
        let Some(links) = &mut compiler.links else { return };
        self.note_links(links, sources, lexicon);
        undeclared::report(compiler, &self.0, sources, lexicon);
    }

    fn note_links(&self, links: &mut Links, sources: &[Source], lexicon: &Lexicon) {
        let (graph, symbols) = (links.new_graph(), &lexicon.scope.calculus.symbols);
        for (source, seen) in &self.0 {
            let Seen::Entry(form, span, id, index) = seen else { continue };
            let sublexicon = &lexicon.sublexicons[*id as usize];
            let (name, place) = (Some(sublexicon.name), || sources[*source].place(span.clone()));
            let ends = |next| [(graph, *id), (graph, next)];
            if let Form::Expression(_) = form {
                let (relation, exit) = &sublexicon.expressions[*index];
                let mut noter = Noter::new(links, symbols, name, place());
                noter.between(ends(exit.continuation), &relation.fst, exit.weight);
                continue;
            }
            let word = &sublexicon.words[*index];
            let path = &lexicon.pairs[word.pairs.clone()];
            if may_be_empty(path, symbols) {
                let mut noter = Noter::new(links, symbols, name, place());
                noter.path(ends(word.exit.continuation), path, word.exit.weight);
            }
        }
    }
}
