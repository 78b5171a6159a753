//! Warnings about how sublexicons hang together.

use super::lexicon::{END_OF_WORD, Lexicon, SublexiconId};
use crate::session::Compiler;

/// If `has_gaps`, some entries could not be read, so a sublexicon may only seem unused or empty.
pub(super) fn check_continuations(
    compiler: &mut Compiler,
    lexicon: &Lexicon,
    root: SublexiconId,
    has_gaps: bool,
) {
    let reachable = lexicon.reachable_from(root);
    let root_name = lexicon.sublexicons[root as usize].name;
    let defined = || lexicon.sublexicons.iter().filter(|other| other.heading.is_some());
    for (id, sublexicon) in lexicon.sublexicons.iter().enumerate() {
        let name = sublexicon.name;
        let (mention, cause, fix) = match (&sublexicon.heading, &sublexicon.first_use) {
            _ if id == END_OF_WORD as usize => continue,
            (None, Some(first_use)) => {
                let fix = match compiler.suggest(name, defined().map(|other| other.name)) {
                    Some(similar) => format!("did you mean `{similar}`?"),
                    None if lexicon.is_foma() => {
                        format!("add `LEXICON {name}`; until then words end here")
                    }
                    None => format!("add `LEXICON {name}`; until then its entries make no words"),
                };
                (first_use, format!("the continuation `{name}` is not defined"), fix)
            }
            _ if has_gaps => continue,
            (Some(heading), _) if !reachable[id] => (
                heading,
                format!("the sublexicon `{name}` is unreachable from `{root_name}`"),
                "name it as the continuation of a reachable entry, or remove it".to_owned(),
            ),
            (Some(heading), _) if sublexicon.exits().next().is_none() => (
                heading,
                format!("the sublexicon `{name}` has no entries"),
                "no word can pass through it; `# ;` would end words here".to_owned(),
            ),
            _ => continue,
        };
        compiler.report(mention.source.warning(mention.span.clone(), cause).with_help(fix));
    }
}
