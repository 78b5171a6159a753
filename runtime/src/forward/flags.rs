//! Flag diacritics at run time, for grammars with too many to compile away.

use foldhash::HashMap;

use crate::image::layout::FlagRecord;

/// Past this many memories or remembered changes, all are forgotten before the next token.
const KEPT_BETWEEN_TOKENS: usize = 1 << 16;

/// The features that are set, sorted, with their settings.
type Memory = Box<[(u32, i32)]>;

/// Numbers each distinct setting of all features; 0 has none set.
#[derive(Default)]
pub(super) struct FlagMemories {
    memories: Vec<Memory>,
    numbers: HashMap<Memory, u32>,
    changes: HashMap<(u32, u32), Option<u32>>,
    /// The settings stored in all memories.
    pub size: usize,
}

impl FlagMemories {
    pub fn start_token(&mut self) {
        if self.changes.len() > KEPT_BETWEEN_TOKENS || self.size > 16 * KEPT_BETWEEN_TOKENS {
            *self = Self::default();
        }
    }

    /// The memory after flag number `flag`, unless that fails.
    pub fn apply(&mut self, memory: u32, flag: u32, flags: &[FlagRecord]) -> Option<u32> {
        if let Some(&known) = self.changes.get(&(memory, flag)) {
            return known;
        }
        let changed = self.change(memory, *flags.get(flag as usize)?);
        self.changes.insert((memory, flag), changed);
        changed
    }

    fn change(&mut self, memory: u32, flag: FlagRecord) -> Option<u32> {
        let old = memory.checked_sub(1).map_or(&[][..], |index| &self.memories[index as usize]);
        let setting = old.iter().find(|set| set.0 == flag.feature).map_or(0, |set| set.1);
        let new_setting = flag.apply(setting)?;
        if new_setting == setting {
            return Some(memory);
        }
        let others = old.iter().copied().filter(|set| set.0 != flag.feature);
        let mut new: Memory =
            others.chain((new_setting != 0).then_some((flag.feature, new_setting))).collect();
        new.sort_unstable();
        if new.is_empty() {
            return Some(0);
        }
        Some(*self.numbers.entry(new).or_insert_with_key(|new| {
            self.size += new.len();
            self.memories.push(new.clone());
            self.memories.len() as u32
        }))
    }
}
