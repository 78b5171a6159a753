//! `.acx` files: characters that analysis takes for others.

use foldhash::HashMap;

use super::xml::{Element, Xml};
use crate::fst::Symbol;
use crate::session::{Result, Source};

/// For a character of the dictionary, the others that a text may have for it.
pub(super) type Equivalents = HashMap<Symbol, Vec<Symbol>>;

pub(super) fn read(source: &Source, equivalents: &mut Equivalents) -> Result<()> {
    let mut xml = Xml::new(source);
    while let Some(root) = xml.child()? {
        expect(&root, "analysis-chars")?;
        while let Some(element) = xml.child()? {
            let others = equivalents.entry(character(&element, "char")?).or_default();
            while let Some(element) = xml.child()? {
                others.push(character(&element, "equiv-char")?);
                xml.text()?;
            }
        }
    }
    Ok(())
}

fn expect(element: &Element<'_>, name: &str) -> Result<()> {
    if element.name() == name { Ok(()) } else { Err(element.error(format!("expected <{name}>"))) }
}

fn character(element: &Element<'_>, name: &str) -> Result<Symbol> {
    expect(element, name)?;
    let character = element.required("value")?.parse::<char>();
    character.map(Symbol::from).map_err(|_| element.error("the value must be one character"))
}
