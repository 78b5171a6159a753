//! The analyses of the words that have come lately.

use std::sync::Arc;

use foldhash::HashMap;

use crate::records::Records;

#[derive(Default)]
pub struct Memory {
    words: HashMap<Box<str>, Arc<Records>>,
    size: usize,
}

impl Memory {
    pub fn get(&self, word: &str) -> Option<Arc<Records>> {
        self.words.get(word).cloned()
    }

    /// It starts again rather than grow past `capacity` bytes.
    pub fn keep(&mut self, word: &str, records: Records, capacity: usize) -> Arc<Records> {
        let Records { strings, analyses, morphemes, .. } = &records;
        let buffers = strings.len() + size_of_val(&analyses[..]) + size_of_val(&morphemes[..]);
        let (size, records) = (word.len() + buffers + 2 * size_of::<Records>(), Arc::new(records));
        if size <= capacity {
            if self.size + size > capacity {
                self.words.clear();
                self.size = 0;
            }
            self.size += size;
            self.words.insert(word.into(), records.clone());
        }
        records
    }
}
