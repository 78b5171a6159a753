//! The features of a word's neighbours, whatever is chosen for them.

use super::hash::{Hash, pair};
use super::tag::{Role, Tag};
use super::weights::Feature;
use super::word::{Candidate, Outline, Word};

/// How many words away the rest of a clause is looked for.
const REACH: usize = 8;

/// What stands around one word.
pub struct Surroundings {
    before: [Hash; 3],
    after: [Hash; 5],
    around: [Hash; 2],
    with_form: [Hash; 2],
    shape: Hash,
    /// The next verb of the clause, and the next noun.
    verb: Tag,
    verb_lemma: Hash,
    noun: Hash,
    /// Whether a sure subject or object is still to come in the clause.
    arguments: Hash,
}

impl Surroundings {
    pub fn of(words: &[Word<'_>], at: usize) -> Self {
        let edge = &Outline::default();
        let near = |offset| words.get(at.wrapping_add_signed(offset)).map_or(edge, |it| it.outline);
        let (second_last, last, word, next, second) =
            (near(-2), near(-1), near(0), near(1), near(2));
        let (mut verb, mut noun, mut arguments) = (None::<&Candidate>, None, 0);
        for later in words[at + 1..].iter().take(REACH).map(|it| it.outline) {
            let role = later.likeliest.tag.role;
            match role {
                Role::Subordinator => break,
                Role::Punctuation if verb.is_some() => break,
                Role::Verb | Role::Auxiliary if verb.is_none_or(|it| it.tag.role != Role::Verb) => {
                    verb = Some(&later.likeliest);
                }
                _ => {}
            }
            if !matches!(role, Role::Modifier | Role::Other) {
                noun.get_or_insert(later.cases);
            }
            arguments |= u32::from(later.is_sure_subject) | u32::from(later.is_sure_object) << 1;
        }
        let verb = verb.copied().unwrap_or_default();
        Self {
            before: [last.form, second_last.form, last.ending],
            after: [
                next.form,
                next.parts_of_speech,
                next.cases,
                next.ending,
                second.parts_of_speech,
            ],
            around: [
                pair(last.likeliest.tag.pos, next.likeliest.tag.pos),
                pair(next.likeliest.tag.kind, second.likeliest.tag.kind),
            ],
            with_form: [
                pair(word.form, next.likeliest.tag.kind),
                pair(word.form, last.likeliest.tag.kind),
            ],
            shape: pair(pair(word.shape, u32::from(at == 0)), pair(last.shape, next.shape)),
            verb: verb.tag,
            verb_lemma: verb.lemma,
            noun: noun.unwrap_or(0),
            arguments,
        }
    }

    #[inline(always)]
    pub fn features(&self, candidate: &Candidate, mut take: impl FnMut(Feature)) {
        let Self { before, after, around, with_form, verb, .. } = self;
        let tag = &candidate.tag;
        let mut add = |template, context, analysis| take(Feature::new(template, context, analysis));
        add(30, before[0], tag.pos);
        add(31, before[0], tag.case);
        add(32, before[1], tag.case);
        add(33, before[2], tag.agreement);
        add(34, after[0], tag.kind);
        add(35, after[0], tag.case);
        add(36, after[1], tag.kind);
        add(37, after[2], tag.pos_case);
        add(38, after[3], tag.agreement);
        add(39, after[4], tag.pos);
        add(40, around[0], tag.pos_case);
        add(41, around[1], tag.pos_case);
        add(42, with_form[0], tag.kind);
        add(43, with_form[1], tag.kind);
        add(44, self.shape, tag.kind);
        add(45, self.noun, tag.pos_case);
        add(46, self.arguments, tag.pos_case);
        add(47, verb.class ^ verb.agrees_with(tag), tag.case);
        add(48, self.verb_lemma, tag.case);
    }
}
