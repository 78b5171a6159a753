//! A word's tags in Universal Dependencies and MULTEXT-East, worked out once for each vector.

use foldhash::HashMap;
use oblik_runtime::{Analyzer, Features, Tagset};

use super::json_text::write_string;

/// Past this many vectors the memory starts again, so that it stays small.
const MOST_VECTORS: usize = 1 << 15;
/// No MSD is this long, whatever a table says.
const LONGEST_MSD: usize = 64;

/// Its first two words, which most often are all, and the others.
type Vector = ([u64; 2], Option<Box<[u64]>>);

/// A word's tags. Each is empty if the grammar's tables do not give it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tags {
    /// Its part of speech in Universal Dependencies.
    pub upos: String,
    /// Its tag in the language's own set, such as MULTEXT-East.
    pub xpos: String,
    /// As in CoNLL-U: `Case=Dat|Number=Sing`.
    pub feats: String,
    /// All three as members of a JSON object, each after a comma.
    pub(crate) json: Vec<u8>,
}

/// Turns features into [`Tags`], and remembers them. Each thread makes its own.
pub struct TagMapper<'a> {
    ud: Option<Tagset<'a>>,
    msd: Option<Tagset<'a>>,
    known: HashMap<Vector, Tags>,
}

impl<'a> TagMapper<'a> {
    /// A mapper for the tables that `analyzer` holds.
    pub fn new(analyzer: &'a Analyzer) -> Self {
        let (ud, msd) = (analyzer.tagset("ud"), analyzer.tagset("msd"));
        Self { ud, msd, known: HashMap::default() }
    }

    /// The tags of a word with these features.
    #[inline]
    pub fn tags(&mut self, features: Features<'_>) -> &Tags {
        if self.known.len() == MOST_VECTORS {
            self.known.clear();
        }
        let mut words = features.words();
        let first = [(); 2].map(|()| words.next().unwrap_or(0));
        let key = (first, (words.len() > 0).then(|| words.collect()));
        self.known.entry(key).or_insert_with(|| Self::map(&self.ud, &self.msd, features))
    }

    #[cold]
    fn map(ud: &Option<Tagset<'_>>, msd: &Option<Tagset<'_>>, features: Features<'_>) -> Tags {
        let mut tags = Tags::default();
        let mut pairs: Vec<_> = ud.iter().flat_map(|ud| ud.map(features)).collect();
        if let Some(index) = pairs.iter().position(|&(key, _)| key == "upos") {
            tags.upos = pairs.remove(index).1.to_owned();
        }
        pairs.sort_by_key(|(key, _)| key.to_ascii_lowercase());
        let feats: Vec<_> = pairs.iter().map(|(key, value)| format!("{key}={value}")).collect();
        tags.feats = feats.join("|");

        let mut positions = Vec::new();
        for (key, value) in msd.iter().flat_map(|msd| msd.map(features)) {
            if let Ok(position @ ..LONGEST_MSD) = key.parse::<usize>() {
                positions.resize(positions.len().max(position + 1), "-");
                positions[position] = value;
            }
        }
        tags.xpos = positions.concat().trim_end_matches('-').to_owned();

        for (key, value) in [(",\"upos\":", &tags.upos), (",\"xpos\":", &tags.xpos)] {
            if !value.is_empty() {
                tags.json.extend(key.as_bytes());
                write_string(value.as_bytes(), &mut tags.json);
            }
        }
        if ud.is_some() {
            tags.json.extend(b",\"feats\":{");
            for (index, (key, value)) in pairs.iter().enumerate() {
                tags.json.extend((index > 0).then_some(b','));
                write_string(key.as_bytes(), &mut tags.json);
                tags.json.push(b':');
                write_string(value.as_bytes(), &mut tags.json);
            }
            tags.json.push(b'}');
        }
        tags
    }
}
