//! XML as elements and text, with their places. No entity is expanded but XML's own five.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::Encoding;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::session::{Compiler, Diagnostic, Result, Source, Span};

/// Decodes a file by the options, or else by its XML declaration.
pub(super) fn read_source(compiler: &mut Compiler, path: &Path) -> Result<Source> {
    let bytes = compiler.read_bytes(path)?;
    let first_tag = &bytes[..memchr::memchr(b'>', &bytes).map_or(0, |end| end + 1)];
    let declared =
        match Reader::from_str(str::from_utf8(first_tag).unwrap_or_default()).read_event() {
            Ok(Event::Decl(declaration)) => declaration.encoding().and_then(|label| {
                // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
                Encoding::for_label_no_replacement(label.ok()?.as_bytes())
                    .map(Encoding::output_encoding)
            }),
            _ => None,
        };
    Source::decode(path, &bytes, compiler.grammar_encoding()?.or(declared))
}

pub(super) enum Node<'a> {
    Open(Element<'a>),
    Text(Cow<'a, str>),
    /// The end of an element, or of the file.
    Close,
}

pub(super) struct Element<'a> {
    tag: BytesStart<'a>,
    source: &'a Source,
    pub span: Span,
}

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.tag.name().0
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.source.error(self.span.clone(), message)
    }

    pub fn attributes(&self) -> impl Iterator<Item = Result<(&str, Cow<'_, str>)>> {
        let bad = |cause: String| self.error(format!("this tag has a bad attribute: {cause}"));
        self.tag.attributes().map(move |attribute| {
            let attribute = attribute.map_err(|error| bad(error.to_string()))?;
            let value = attribute.normalized_value(XmlVersion::Explicit1_0);
            Ok((attribute.key.0, value.map_err(|error| bad(error.to_string()))?))
        })
    }

    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>> {
        let found = self.attributes().find(|it| it.as_ref().map_or(true, |(own, _)| *own == name));
        Ok(found.transpose()?.map(|(_, value)| value))
    }

    pub fn required(&self, name: &str) -> Result<Cow<'_, str>> {
        let lacking = || self.error(format!("<{}> needs the attribute `{name}`", self.name()));
        self.attribute(name)?.ok_or_else(lacking)
    }
}

/// Its errors about the XML itself are fatal.
pub(super) struct Xml<'a> {
    pub source: &'a Source,
    reader: Reader<&'a [u8]>,
    /// Where the elements that are open begin.
    open: Vec<Span>,
    /// Where the last node stands.
    pub span: Span,
}

impl<'a> Xml<'a> {
    pub fn new(source: &'a Source) -> Self {
        let mut reader = Reader::from_str(&source.text);
        reader.config_mut().expand_empty_elements = true;
        Self { source, reader, open: Vec::new(), span: 0..0 }
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn next(&mut self) -> Result<Node<'a>> {
        loop {
            let start = self.reader.buffer_position() as usize;
            let event = self.reader.read_event().map_err(|error| {
                let at = self.reader.error_position() as usize;
                self.source.error(at..at + 1, format!("this is not sound XML: {error}")).fatal()
            })?;
            self.span = start..self.reader.buffer_position() as usize;
            return Ok(match event {
                Event::Start(tag) => {
                    self.open.push(self.span.clone());
                    Node::Open(Element { tag, source: self.source, span: self.span.clone() })
                }
                Event::End(_) => {
                    self.open.pop();
                    Node::Close
                }
                Event::Eof => match self.open.pop() {
                    Some(span) => {
                        return Err(self
                            .source
                            .error(span, "this element is never closed")
                            .fatal());
                    }
                    None => Node::Close,
                },
                Event::Text(text) => Node::Text(text.into_inner()),
                Event::CData(text) => Node::Text(text.into_inner()),
                Event::GeneralRef(name) => {
                    let number =
                        name.resolve_char_ref().ok().flatten().map(|it| it.to_string().into());
                    let text = number.or_else(|| resolve_xml_entity(&name).map(Cow::Borrowed));
                    Node::Text(text.ok_or_else(|| {
                        let error = self.source.error(self.span.clone(), "unknown entity");
                        error.with_help("write the character itself; no entity is loaded").fatal()
                    })?)
                }
                _ => continue,
            });
        }
    }

    /// The next element in the one that is open, which may hold no text.
    pub fn child(&mut self) -> Result<Option<Element<'a>>> {
        loop {
            match self.next()? {
                Node::Open(element) => return Ok(Some(element)),
                Node::Close => return Ok(None),
                Node::Text(text) if text.trim().is_empty() => {}
                Node::Text(_) => {
                    return Err(self.source.error(self.span.clone(), "no text may stand here"));
                }
            }
        }
    }

    /// The rest of the open element, which may hold nothing but text.
    pub fn text(&mut self) -> Result<String> {
        let mut text = String::new();
        loop {
            match self.next()? {
                Node::Open(element) => return Err(element.error("only text may stand here")),
                Node::Text(more) => text.push_str(&more),
                Node::Close => return Ok(text),
            }
        }
    }

    /// Passes all that is left inside the outermost `depth` elements.
    pub fn leave_to(&mut self, depth: usize) -> Result<()> {
        while self.depth() > depth {
            self.next()?;
        }
        Ok(())
    }
}
