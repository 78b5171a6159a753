//! Flag diacritics at run time, where they were not compiled away.

use foldhash::HashMap;

use super::hypothesis::MOST_MEMORIES;
use crate::image::layout::FlagRecord;

/// Bounds the flag settings that one token can make.
const MOST_SETTINGS: usize = 1 << 24;

/// The features that are set, sorted, with their settings.
type Memory = Box<[(u32, i32)]>;

/// Numbers each distinct setting of all features; 0 has none set.
#[derive(Default)]
pub(super) struct FlagMemories {
    memories: Vec<Memory>,
    numbers: HashMap<Memory, u32>,
    changes: HashMap<(u32, FlagRecord), u32>,
    /// The settings stored in all memories.
    settings: usize,
}

impl FlagMemories {
    /// In bytes, roughly.
    pub fn size(&self) -> usize {
        16 * self.settings + 64 * self.memories.len() + 32 * self.changes.len()
    }

    /// Whether there are too many to go on.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.settings > MOST_SETTINGS || self.memories.len() >= MOST_MEMORIES
    }

    #[inline(always)]
    fn settings_in(&self, memory: u32) -> &[(u32, i32)] {
        memory.checked_sub(1).map_or(&[], |index| &self.memories[index as usize])
    }

    /// The memory after a flag, unless that fails.
    #[inline(always)]
    pub fn apply(&mut self, memory: u32, flag: FlagRecord) -> Option<u32> {
        let old = self.settings_in(memory);
        let setting = old.iter().find(|set| set.0 == flag.feature).map_or(0, |set| set.1);
        let new_setting = flag.apply(setting)?;
        if new_setting == setting {
            return Some(memory);
        } else if let Some(&known) = self.changes.get(&(memory, flag)) {
            return Some(known);
        }
        Some(self.change(memory, flag, new_setting))
    }

    #[cold]
    fn change(&mut self, memory: u32, flag: FlagRecord, new_setting: i32) -> u32 {
        let old = self.settings_in(memory);
        let others = old.iter().copied().filter(|set| set.0 != flag.feature);
        let mut new: Memory =
            others.chain((new_setting != 0).then_some((flag.feature, new_setting))).collect();
        new.sort_unstable();
        if new.is_empty() {
            return 0;
        }
        let changed = *self.numbers.entry(new).or_insert_with_key(|new| {
            self.settings += new.len();
            self.memories.push(new.clone());
            self.memories.len() as u32
        });
        self.changes.insert((memory, flag), changed);
        changed
    }
}
