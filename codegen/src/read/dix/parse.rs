//! From XML to a [`Dictionary`].

use foldhash::HashMap;

use super::regex;
use super::syntax::{Dictionary, Entry, Item};
use super::xml::{Element, Node, Xml};
use crate::fst::{Pair, Room, Symbol, Weight};
use crate::grammar::Mark;
use crate::read::entries::MOST_ERRORS;
use crate::session::{Compiler, Diagnostic, Place, Result, Severity, Source};

pub(super) fn parse(compiler: &mut Compiler, source: &Source) -> Result<Dictionary> {
    let mut parser = Parser {
        room: Room::new(compiler.limits().max_automaton_size),
        compiler,
        xml: Xml::new(source),
        dictionary: Dictionary::default(),
        tags: HashMap::default(),
        paradigms: HashMap::default(),
        sides: Default::default(),
        error_count: 0,
    };
    let root = parser.xml.child()?.ok_or_else(|| {
        Diagnostic::error("this file has no <dictionary>").at(Place::file(&source.path))
    })?;
    if root.name() != "dictionary" {
        return Err(root.error("expected <dictionary>"));
    }
    if root.attribute("type")?.is_some_and(|kind| kind == "separable" || kind == "sequential") {
        return Err(root.error("this dictionary holds rules for `lsx-proc`, and no morphology"));
    }
    parser.declarations()?;
    if let Some(other) = parser.xml.child()? {
        return Err(other.error("nothing may follow </dictionary>"));
    }
    parser.compiler.stop_on_errors()?;
    Ok(parser.dictionary)
}

struct Parser<'a> {
    compiler: &'a mut Compiler,
    xml: Xml<'a>,
    dictionary: Dictionary,
    /// A tag gets its symbol when it is first used, which orders `lt-proc`'s readings.
    tags: HashMap<String, Option<Symbol>>,
    paradigms: HashMap<String, usize>,
    /// The left and the right side of the item that is being read.
    sides: [Vec<Symbol>; 2],
    room: Room,
    error_count: usize,
}

impl Parser<'_> {
    /// Outside entries `lt-comp` passes over text, and minds little which element holds which.
    fn declarations(&mut self) -> Result<()> {
        while self.xml.depth() > 0 {
            let Node::Open(element) = self.xml.next()? else { continue };
            match element.name() {
                "sdefs" | "pardefs" => {}
                "alphabet" => {
                    let letters = self.xml.text()?;
                    self.dictionary.letters =
                        if letters.trim().is_empty() { String::new() } else { letters };
                }
                "sdef" => {
                    let name = element.required("n")?.into_owned();
                    self.tags.insert(name, None);
                }
                "pardef" => self.paradigm(&element)?,
                "section" => {
                    let mark = Mark::of_section(&element.required("type")?).ok_or_else(|| {
                        let help = "the types are standard, inconditional, postblank and preblank";
                        element.error("unknown type of section").with_help(help)
                    })?;
                    let entries = self.entries()?;
                    self.dictionary.sections.push((mark, entries));
                }
                _ => return Err(misplaced(&element, "<alphabet>, <sdef>, <pardef> or <section>")),
            }
        }
        Ok(())
    }

    fn paradigm(&mut self, element: &Element<'_>) -> Result<()> {
        let (name, mut entries) = (element.required("n")?.into_owned(), self.entries()?);
        if let Some(earlier) = self.paradigms.insert(name.clone(), self.dictionary.paradigms.len())
        {
            let message = format!("the paradigm `{name}` is defined again");
            let help = "from here on it has the entries of both; join them, or rename one";
            self.compiler
                .report(self.xml.source.warning(element.span.clone(), message).with_help(help));
            let (items, span) = (vec![Item::Paradigm(earlier)], element.span.clone());
            entries.push(Entry {
                items,
                weight: Weight::ZERO,
                analyses: true,
                generates: true,
                span,
            });
        }
        self.dictionary.paradigms.push((name, entries));
        Ok(())
    }

    fn entries(&mut self) -> Result<Vec<Entry>> {
        let (mut entries, depth) = (Vec::new(), self.xml.depth());
        loop {
            let element = match self.xml.next()? {
                Node::Open(element) if element.name() == "e" => element,
                Node::Open(element) => return Err(misplaced(&element, "<e>")),
                Node::Text(_) => continue,
                Node::Close => return Ok(entries),
            };
            let mut entry = self.entry_head(&element)?;
            if entry.analyses || entry.generates {
                match self.items(&mut entry.items) {
                    Ok(()) => entries.push(entry),
                    Err(error) if error.is_fatal() => return Err(error),
                    Err(error) if entry.analyses => {
                        self.error_count += 1;
                        if self.error_count == MOST_ERRORS {
                            return Err(error);
                        }
                        self.compiler.report(error);
                    }
                    // `lt-comp lr` never looks into such an entry.
                    Err(error) => self.compiler.report(error.with_severity(Severity::Warning)),
                }
            }
            self.xml.leave_to(depth)?;
        }
    }

    /// An entry with no items yet.
    fn entry_head(&mut self, element: &Element<'_>) -> Result<Entry> {
        let (mut weight, mut analyses, mut generates) = (Weight::ZERO, true, true);
        for attribute in element.attributes() {
            let ((name, value), options) = (attribute?, &self.compiler.options);
            let lists = |word: &str| value.split(' ').any(|listed| listed == word);
            let has = |chosen: &Option<String>| chosen.as_deref().is_some_and(lists);
            let [left_to_right, right_to_left] = match name {
                _ if value.is_empty() => continue,
                "r" => [lists("LR"), lists("RL")],
                "i" => [value != "yes"; 2],
                "alt" => [has(&options.alternative); 2],
                "v" => [options.variant.is_none() || has(&options.variant); 2],
                "vl" => [true, has(&options.left_variant)],
                "vr" => [has(&options.right_variant), true],
                "w" => {
                    weight = Weight::parse(&value)
                        .map_err(self.xml.source.blame(element.span.clone()))?;
                    continue;
                }
                _ => continue,
            };
            if name == "r" && !left_to_right && !right_to_left {
                let warning =
                    self.xml.source.warning(element.span.clone(), "this entry serves no direction");
                self.compiler.report(warning.with_help("write r=\"LR\" or r=\"RL\""));
            }
            (analyses, generates) = (analyses && left_to_right, generates && right_to_left);
        }
        Ok(Entry { items: Vec::new(), weight, analyses, generates, span: element.span.clone() })
    }

    fn items(&mut self, items: &mut Vec<Item>) -> Result<()> {
        while let Some(element) = self.xml.child()? {
            let blame = self.xml.source.blame::<Diagnostic>(element.span.clone());
            let item = match element.name() {
                "i" | "ig" | "p" => self.text(&element)?,
                "par" => {
                    let name = element.required("n")?;
                    let Some(&paradigm) = self.paradigms.get(&*name) else {
                        let near =
                            self.compiler.suggest(&name, self.paradigms.keys().map(|it| &**it));
                        return Err(undefined(&element, "paradigm", &name, near, "<pardef>"));
                    };
                    self.xml.text()?;
                    Item::Paradigm(paradigm)
                }
                "re" => {
                    let fst =
                        regex::compile(&self.xml.text()?, self.compiler.limits(), &mut self.room);
                    Item::Expression(Box::new(fst.map_err(blame)?))
                }
                _ => return Err(misplaced(&element, "<i>, <ig>, <p>, <par> or <re>")),
            };
            items.push(item);
        }
        Ok(())
    }

    fn text(&mut self, element: &Element<'_>) -> Result<Item> {
        let [mut left, mut right] = std::mem::take(&mut self.sides);
        left.clear();
        right.clear();
        if element.name() == "p" {
            let shape = || element.error("<p> must hold one <l> and then one <r>");
            for (name, side) in [("l", &mut left), ("r", &mut right)] {
                self.xml.child()?.filter(|child| child.name() == name).ok_or_else(shape)?;
                self.string(side)?;
            }
            if self.xml.child()?.is_some() {
                return Err(shape());
            }
        } else {
            self.string(&mut left)?;
            right.extend((element.name() == "ig").then_some(Symbol::from('#')));
            right.extend(&left);
        }
        let pairs = &mut self.dictionary.pairs;
        let start = pairs.len();
        pairs.extend(Pair::align(&right, &left));
        self.sides = [left, right];
        Ok(Item::Text(start..pairs.len()))
    }

    /// Adds the symbols of the open element.
    fn string(&mut self, symbols: &mut Vec<Symbol>) -> Result<()> {
        let depth = self.xml.depth();
        while self.xml.depth() >= depth {
            match self.xml.next()? {
                Node::Text(text) => symbols.extend(text.chars().map(Symbol::from)),
                Node::Close => {}
                Node::Open(element) => symbols.push(match element.name() {
                    "s" => self.tag(&element)?,
                    "b" => ' '.into(),
                    "j" => '+'.into(),
                    "a" => '~'.into(),
                    "g" => '#'.into(),
                    "m" => continue,
                    _ => return Err(misplaced(&element, "text, <s>, <b>, <j>, <g>, <a> or <m>")),
                }),
            }
        }
        Ok(())
    }

    fn tag(&mut self, element: &Element<'_>) -> Result<Symbol> {
        let name = element.required("n")?;
        let Some(tag) = self.tags.get_mut(&*name) else {
            let near = self.compiler.suggest(&name, self.tags.keys().map(|it| &**it));
            return Err(undefined(element, "tag", &name, near, "<sdef>"));
        };
        Ok(*tag.get_or_insert_with(|| self.dictionary.symbols.intern(&format!("<{name}>"))))
    }
}

fn undefined(at: &Element<'_>, what: &str, name: &str, near: Option<&str>, by: &str) -> Diagnostic {
    at.error(format!("the {what} `{name}` is not defined")).with_help(match near {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("define it with {by}, before it is used"),
    })
}

fn misplaced(element: &Element<'_>, expected: &str) -> Diagnostic {
    element.error(format!("<{}> cannot stand here", element.name())).with_help(
        match element.name() {
            "prm" | "sa" => "this is a metadix; make a .dix of it with its pair's XSLT".to_owned(),
            _ => format!("expected {expected}"),
        },
    )
}
