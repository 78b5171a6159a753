//! Where text comes from.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use oblik_runtime::Diagnostic;

pub(super) type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// A file or a stream to annotate. It may be in gzip.
pub struct Source<'a> {
    pub(super) name: String,
    pub(super) origin: Origin<'a>,
    size: Option<u64>,
    /// Whether its writer may wait for our answer before it goes on.
    pub(crate) may_pause: bool,
}

pub(super) enum Origin<'a> {
    /// Opened in its turn, as there may be more files than descriptors.
    File(PathBuf),
    Reader(Bytes<'a>),
}

impl<'a> Source<'a> {
    /// The file at `path`, which must exist.
    pub fn file(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let metadata = path.metadata().map_err(|error| unreadable(&name, error))?;
        if metadata.is_dir() {
            return Err(unreadable(&name, "it is a folder").with_help("name the files in it"));
        }
        let size = metadata.is_file().then_some(metadata.len());
        Ok(Self { name, origin: Origin::File(path.into()), size, may_pause: size.is_none() })
    }

    /// What `reader` gives. Messages, and the formats that name files, call it `name`.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'a) -> Self {
        let origin = Origin::Reader(Box::new(reader));
        Self { name: name.into(), origin, size: None, may_pause: false }
    }

    /// Standard input. When it pauses, an open sentence of CoNLL-U is ended and written.
    pub fn stdin() -> Self {
        Self { may_pause: true, ..Self::reader("standard input", io::stdin()) }
    }

    /// Its bytes, if it is a regular file.
    pub fn size(&self) -> Option<u64> {
        self.size
    }
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Source").field(&self.name).finish()
    }
}

impl<'a> Origin<'a> {
    pub fn open(self) -> io::Result<Bytes<'a>> {
        match self {
            Self::File(path) => Ok(Box::new(File::open(path)?)),
            Self::Reader(reader) => Ok(reader),
        }
    }
}

pub(super) fn unreadable(name: &str, cause: impl fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {cause}"))
}

/// Reads what is there, and waits only if there is nothing.
pub(super) fn read_some(stream: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match stream.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
