//! The `.aff` file.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use foldhash::HashMap;
use oblik_codegen::internal::{Place, Result};
use oblik_codegen::{Compiler, Diagnostic};
use unicode_normalization::UnicodeNormalization;

use super::lines::{is_number, lines};

pub(super) type Flag = u32;

#[derive(Clone, Copy, Debug, Default)]
enum FlagKind {
    #[default]
    Byte,
    TwoBytes,
    Number,
    Character,
}

/// One position of a condition: `a`, `[ab]`, `[^ab]`, or `.`, which excludes nothing.
#[derive(Debug)]
pub(super) struct Position {
    pub characters: Vec<char>,
    pub is_negated: bool,
}

#[derive(Debug)]
pub(super) struct Affix {
    pub is_prefix: bool,
    /// Whether it combines with affixes at the word's other end.
    pub crosses: bool,
    pub strip: String,
    pub add: String,
    pub condition: Vec<Position>,
    /// The flags of the word that it makes.
    pub continuation: Vec<Flag>,
}

#[derive(Debug, Default)]
pub(super) struct Affixes {
    encoding: Option<&'static Encoding>,
    flag_kind: FlagKind,
    /// `None` until the line that gives their number.
    aliases: Option<Vec<Vec<Flag>>>,
    ignored: Vec<char>,
    pub by_flag: HashMap<Flag, Vec<Affix>>,
    pub needs_affix: Option<Flag>,
    pub circumfix: Option<Flag>,
    pub forbidden: Option<Flag>,
    pub only_in_compound: Option<Flag>,
    pub may_strip_all: bool,
    /// Words take two prefixes and one suffix, and not the other way round.
    pub has_complex_prefixes: bool,
    /// Of the affix class that is being read.
    class_crosses: bool,
    rules_to_come: usize,
}

impl Affixes {
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Self> {
        let mut affixes = Self::default();
        // The other lines are read by these settings, wherever they stand.
        for keywords in [&["SET", "FLAG"][..], &["AF", "IGNORE"], &[]] {
            for (line, text) in lines(bytes) {
                let fields: Vec<&[u8]> =
                    text.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty()).collect();
                let keyword = String::from_utf8_lossy(fields[0]);
                let outcome = match keywords {
                    [] => affixes.read_rule(&keyword, &fields[1..]),
                    _ if keywords.contains(&&*keyword) => {
                        affixes.read_setting(&keyword, &fields[1..])
                    }
                    _ => Ok(()),
                };
                outcome.map_err(|error| error.at(Place::cell(path, line, 1)))?;
            }
        }
        Ok(affixes)
    }

    fn read_setting(&mut self, keyword: &str, fields: &[&[u8]]) -> Result<()> {
        let value =
            *fields.first().ok_or_else(|| Diagnostic::error(format!("{keyword} needs a value")))?;
        let name = String::from_utf8_lossy(value).to_lowercase();
        match (keyword, name.as_str()) {
            ("SET", name) => {
                let label = name.trim_start_matches("microsoft-").replace("tis620-2533", "tis-620");
                self.encoding = Some(Compiler::encoding_for(&label)?);
            }
            ("FLAG", "long") => self.flag_kind = FlagKind::TwoBytes,
            ("FLAG", "num") => self.flag_kind = FlagKind::Number,
            ("FLAG", "utf-8") => self.flag_kind = FlagKind::Character,
            ("FLAG", _) => {
                let error = Diagnostic::error(format!("unknown kind of flag `{name}`"));
                return Err(error.with_help("the kinds are long, num and UTF-8"));
            }
            ("IGNORE", _) => self.ignored = self.text(value)?.chars().collect(),
            _ if self.aliases.is_none() => self.aliases = Some(Vec::new()),
            _ => {
                let flags = self.flags(value)?;
                self.aliases.get_or_insert_default().push(flags);
            }
        }
        Ok(())
    }

    fn read_rule(&mut self, keyword: &str, fields: &[&[u8]]) -> Result<()> {
        let flag = || {
            let flags = self.flags(fields.first().copied().unwrap_or_default())?;
            flags
                .first()
                .copied()
                .ok_or_else(|| Diagnostic::error(format!("{keyword} needs a flag")))
        };
        match (keyword, fields) {
            ("NEEDAFFIX" | "PSEUDOROOT", _) => self.needs_affix = Some(flag()?),
            ("CIRCUMFIX", _) => self.circumfix = Some(flag()?),
            ("FORBIDDENWORD", _) => self.forbidden = Some(flag()?),
            ("ONLYINCOMPOUND", _) => self.only_in_compound = Some(flag()?),
            ("FULLSTRIP", _) => self.may_strip_all = true,
            ("COMPLEXPREFIXES", _) => self.has_complex_prefixes = true,
            ("PFX" | "SFX", [_, crosses @ (b"Y" | b"N"), count, rest @ ..])
                if is_number(count) && (self.rules_to_come == 0 || rest.is_empty()) =>
            {
                self.class_crosses = *crosses == b"Y";
                self.rules_to_come = String::from_utf8_lossy(count).parse().unwrap_or(0);
            }
            ("PFX" | "SFX", [_, strip, add, rest @ ..]) => {
                let mut parts = add.splitn(2, |&byte| byte == b'/');
                let text = |field| if field == b"0" { Ok(String::new()) } else { self.text(field) };
                let (flag, affix) = (
                    flag()?,
                    Affix {
                        is_prefix: keyword == "PFX",
                        crosses: self.class_crosses,
                        strip: if *strip == b"0" {
                            String::new()
                        } else {
                            self.decode(strip)?.nfc().collect()
                        },
                        add: text(parts.next().unwrap_or_default())?,
                        continuation: self.flags_or_alias(parts.next().unwrap_or_default())?,
                        condition: condition(
                            &self
                                .decode(rest.first().copied().unwrap_or_default())?
                                .nfc()
                                .collect::<String>(),
                        )?,
                    },
                );
                self.by_flag.entry(flag).or_default().push(affix);
                self.rules_to_come = self.rules_to_come.saturating_sub(1);
            }
            ("PFX" | "SFX", _) => {
                return Err(Diagnostic::error("this affix rule is cut short")
                    .with_help("a rule reads `SFX flag stripped added condition`"));
            }
            _ => {}
        }
        Ok(())
    }

    /// A word or an affix. `IGNORE` applies to these alone: not to conditions, nor to what is stripped.
    pub fn text(&self, bytes: &[u8]) -> Result<String> {
        Ok(self.decode(bytes)?.chars().filter(|it| !self.ignored.contains(it)).nfc().collect())
    }

    fn decode(&self, bytes: &[u8]) -> Result<String> {
        let encoding = self.encoding.unwrap_or(WINDOWS_1252);
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(
            || {
                Diagnostic::error(format!("this line is not valid {}", encoding.name()))
                    .with_help("SET in the .aff file must name the encoding of both files")
            },
        )?;
        Ok(text.into_owned())
    }

    fn flags(&self, field: &[u8]) -> Result<Vec<Flag>> {
        let text = || UTF_8.decode_without_bom_handling(field).0;
        Ok(match self.flag_kind {
            FlagKind::Byte => field.iter().map(|&byte| byte.into()).collect(),
            FlagKind::TwoBytes => field
                .chunks_exact(2)
                .map(|two| u16::from_be_bytes([two[0], two[1]]).into())
                .collect(),
            FlagKind::Character => text().chars().map(Flag::from).collect(),
            FlagKind::Number => {
                let numbers: std::result::Result<_, _> =
                    text().split_terminator(',').map(str::parse).collect();
                numbers
                    .map_err(|_| Diagnostic::error(format!("`{}` is no list of numbers", text())))?
            }
        })
    }

    /// Where the file has `AF` lines, words and continuations give the number of one.
    pub fn flags_or_alias(&self, field: &[u8]) -> Result<Vec<Flag>> {
        let Some(aliases) = self.aliases.as_ref().filter(|_| !field.is_empty()) else {
            return self.flags(field);
        };
        let text = String::from_utf8_lossy(field);
        let alias =
            text.parse::<usize>().ok().and_then(|number| aliases.get(number.checked_sub(1)?));
        alias
            .cloned()
            .ok_or_else(|| Diagnostic::error(format!("no AF line has the number `{text}`")))
    }
}

fn condition(mut text: &str) -> Result<Vec<Position>> {
    let mut positions = Vec::new();
    while let Some(first) = text.chars().next() {
        text = &text[first.len_utf8()..];
        positions.push(match first {
            '.' => Position { characters: Vec::new(), is_negated: true },
            '[' => {
                let unclosed = || Diagnostic::error("a `[` in this condition is not closed");
                let (inside, rest) = text.split_once(']').ok_or_else(unclosed)?;
                text = rest;
                let characters = inside.strip_prefix('^').unwrap_or(inside).chars().collect();
                Position { characters, is_negated: inside.starts_with('^') }
            }
            _ => Position { characters: vec![first], is_negated: false },
        });
    }
    Ok(positions)
}
