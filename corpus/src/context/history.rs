//! What the choices so far have left open, and the features of the next choice given that.

use super::hash::{Hash, pair};
use super::tag::{Role, Tag};
use super::weights::Feature;
use super::word::Candidate;

static NOTHING: Candidate = Candidate::NONE;

#[derive(Clone, Copy)]
pub struct History<'c> {
    last: &'c Candidate,
    second_last: Hash,
    /// The adposition or numeral whose noun is still to come.
    governor: &'c Candidate,
    /// The modifier whose noun is still to come.
    modifier: &'c Candidate,
    /// The last noun, and what has come since.
    noun: &'c Candidate,
    since_noun: u8,
    /// The noun before that, and the last adposition.
    earlier_noun: &'c Candidate,
    adposition: &'c Candidate,
    /// What stood before the comma or conjunction, until the next noun.
    conjunct: &'c Candidate,
    /// The clause's verb, subject and object so far.
    verb: &'c Candidate,
    subject: &'c Candidate,
    has_object: bool,
}

impl<'c> History<'c> {
    pub const START: Self = Self {
        last: &NOTHING,
        second_last: 0,
        governor: &NOTHING,
        modifier: &NOTHING,
        noun: &NOTHING,
        since_noun: 0,
        earlier_noun: &NOTHING,
        adposition: &NOTHING,
        conjunct: &NOTHING,
        verb: &NOTHING,
        subject: &NOTHING,
        has_object: false,
    };

    /// The history once `next` is chosen.
    #[inline]
    pub fn then(&self, next: &'c Candidate) -> Self {
        let (tag, mut after) = (&next.tag, *self);
        (after.last, after.second_last) = (next, self.last.tag.pos_case);
        let is_governed = self.governor.tag.role == Role::Adposition;
        after.since_noun |= match tag.role {
            Role::Coordinator => 1,
            Role::Punctuation => 2,
            Role::Adposition => 4,
            Role::Verb | Role::Auxiliary | Role::Subordinator => 8,
            _ => 0,
        };
        match tag.role {
            Role::Noun | Role::Pronoun => {
                (after.governor, after.modifier) = (&NOTHING, &NOTHING);
                if tag.role == Role::Noun {
                    (after.earlier_noun, after.noun, after.since_noun) = (self.noun, next, 0);
                }
                if tag.is_subject {
                    after.subject = next;
                }
                after.has_object |= tag.is_object && !is_governed;
            }
            Role::Modifier if tag.case == 0 => {}
            Role::Modifier => after.modifier = next,
            Role::Adposition => (after.governor, after.modifier) = (next, &NOTHING),
            Role::Numeral => after.governor = next,
            Role::Verb => (after.verb, after.governor, after.modifier) = (next, &NOTHING, &NOTHING),
            Role::Auxiliary if self.verb.tag.role != Role::Verb => after.verb = next,
            _ => {}
        }
        match tag.role {
            Role::Coordinator | Role::Punctuation => {
                if self.last.tag.case != 0 || self.last.tag.role == Role::Verb {
                    after.conjunct = self.last;
                }
            }
            Role::Modifier | Role::Other => {}
            Role::Adposition => (after.adposition, after.conjunct) = (next, &NOTHING),
            Role::Verb => (after.adposition, after.conjunct) = (&NOTHING, &NOTHING),
            _ => after.conjunct = &NOTHING,
        }
        let begins_clause = tag.role == Role::Subordinator
            || tag.is_relative
            || (next.is_comma() && self.verb.tag.pos != 0);
        if begins_clause {
            (after.verb, after.has_object) = (&NOTHING, tag.is_object && !is_governed);
            after.subject = if tag.is_subject { next } else { &NOTHING };
        }
        after
    }

    /// Histories with the same key lead to nearly the same scores, so only the best is kept.
    #[inline(always)]
    pub fn key(&self) -> Hash {
        self.subject.tag.agreement
            ^ self.noun.tag.agreement.rotate_left(7)
            ^ self.verb.tag.number.rotate_left(14)
            ^ u32::from(self.has_object)
    }

    pub fn facts(&self) -> Facts<'c> {
        let Self { last, governor, verb, subject, .. } = *self;
        let clause = u32::from(subject.tag.pos != 0) | u32::from(self.has_object) << 1;
        let is_governed = u32::from(governor.tag.pos != 0);
        Facts {
            history: *self,
            two_back: pair(self.second_last, last.tag.pos_case),
            governor: pair(governor.lemma, governor.tag.case),
            clause: pair(verb.tag.class, clause | is_governed << 2),
            verb: pair(verb.lemma, is_governed),
            noun: u32::from(self.since_noun) << 8,
            position: clause << 8 | is_governed << 10,
        }
    }
}

/// A history in the form in which it is joined with each candidate.
pub struct Facts<'c> {
    history: History<'c>,
    two_back: Hash,
    governor: Hash,
    clause: Hash,
    verb: Hash,
    noun: u32,
    position: u32,
}

impl Facts<'_> {
    #[inline(always)]
    pub fn features(&self, candidate: &Candidate, mut take: impl FnMut(Feature)) {
        let History { last, governor, modifier, noun, verb, subject, .. } = self.history;
        let History { conjunct, adposition, earlier_noun, .. } = self.history;
        let (before, tag): (&Tag, &Tag) = (&last.tag, &candidate.tag);
        let mut add = |template, context, analysis| take(Feature::new(template, context, analysis));
        add(60, before.whole, tag.whole);
        add(61, before.kind, tag.kind);
        add(62, before.pos_case, tag.pos_case);
        add(63, before.pos ^ before.agrees_with(tag), tag.pos);
        add(64, self.two_back, tag.pos_case);
        add(65, last.lemma, tag.pos_case);
        add(66, self.governor, tag.case ^ tag.number);
        add(67, governor.tag.pos ^ governor.tag.agrees_with(tag), tag.pos);
        add(68, modifier.tag.agrees_with(tag) | (before.role as u32) << 8, tag.pos);
        add(69, self.noun | noun.tag.agrees_with(tag), tag.kind);
        add(70, self.clause, tag.pos_case);
        add(71, self.verb, tag.case);
        add(72, self.position | verb.tag.agrees_with(tag), tag.case);
        add(73, subject.tag.agrees_with(tag) | self.position, tag.class);
        add(74, before.pos_case, candidate.lemma);
        add(75, (conjunct.tag.role as u32) << 8 | conjunct.tag.agrees_with(tag), tag.role as u32);
        let in_case = |other: &Candidate| other.tag.agrees_with(tag) & 3;
        add(
            76,
            self.noun | in_case(noun) | in_case(adposition) << 2 | in_case(earlier_noun) << 4,
            0,
        );
        add(77, before.agrees_with(tag) | (before.role as u32) << 8, 0);
        if tag.is_relative {
            add(78, noun.tag.agrees_with(tag) >> 2, 0);
            add(79, earlier_noun.tag.agrees_with(tag) >> 2, 0);
        }
        if matches!(tag.role, Role::Verb | Role::Auxiliary) {
            add(80, verb.tag.kind ^ verb.tag.agrees_with(tag), tag.kind);
            add(
                81,
                subject.tag.agrees_with(tag) | u32::from(subject.tag.person == tag.person) << 8,
                tag.person,
            );
        }
    }
}
