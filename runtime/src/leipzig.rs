//! The abbreviations of the Leipzig Glossing Rules (Comrie, Haspelmath and Bickel), and a few more
//! in wide use, as concepts. `A`, `P` and `S` are left out, as they also name parts of speech.

/// Each gloss with its concepts. A gloss that is read stands for one of them, and all are written
/// with it.
pub const GLOSSES: &[(&str, &[&str])] = &[
    ("1", &["FirstPerson"]),
    ("2", &["SecondPerson"]),
    ("3", &["ThirdPerson"]),
    ("ABE", &["AbessiveCase"]),
    ("ABL", &["AblativeCase"]),
    ("ABS", &["AbsolutiveCase"]),
    ("ACC", &["AccusativeCase"]),
    ("ACT", &["ActiveVoice"]),
    ("ADE", &["AdessiveCase"]),
    ("ADJ", &["Adjectival"]),
    ("ADV", &["Adverbial"]),
    ("AGR", &["Agreement"]),
    ("ALL", &["AllativeCase"]),
    ("ANIM", &["AnimateGender"]),
    ("ANTIP", &["AntiPassiveVoice"]),
    ("AOR", &["AoristTense"]),
    ("APPL", &["ApplicativeVoice"]),
    ("ART", &["Article"]),
    ("AUG", &["AugmentativeSize"]),
    ("AUX", &["Auxiliary"]),
    ("BEN", &["BenefactiveCase"]),
    ("CAUS", &["CausativeVoice"]),
    ("CLF", &["Classifier"]),
    ("CMPR", &["ComparativeAdjective", "ComparativeDegree"]),
    ("COM", &["ComitativeCase"]),
    ("COMP", &["Complementizer"]),
    ("COMPL", &["CompletiveAspect"]),
    ("COND", &["ConditionalModality", "ConditionalMood"]),
    ("COP", &["Copula"]),
    ("CVB", &["Converb"]),
    ("DAT", &["DativeCase"]),
    ("DECL", &["DeclarativeForce"]),
    ("DEF", &["Definite"]),
    ("DEM", &["Demonstrative"]),
    ("DET", &["Determiner"]),
    ("DIM", &["DiminuativeSize"]),
    ("DIST", &["Distal"]),
    ("DISTR", &["DistributiveAspect"]),
    ("DU", &["DualNumber"]),
    ("DUR", &["DurativeAspect"]),
    ("ELA", &["ElativeCase"]),
    ("ERG", &["ErgativeCase"]),
    ("ESS", &["EssiveCase"]),
    ("EVID", &["IndirectEvidentiality"]),
    ("EXCL", &["FirstPersonExclusive"]),
    ("F", &["FeminineGender"]),
    ("FOC", &["Focus"]),
    ("FUT", &["FutureTense"]),
    ("GEN", &["GenitiveCase"]),
    ("HAB", &["HabitualAspect"]),
    ("HUM", &["HumanGender"]),
    ("ILL", &["IllativeCase"]),
    ("IMP", &["ImperativeForce", "ImperativeMood"]),
    ("IMPF", &["ImperfectTense"]),
    ("INAN", &["InanimateGender"]),
    ("INCL", &["FirstPersonInclusive"]),
    ("IND", &["IndicativeMood"]),
    ("INDF", &["Indefinite"]),
    ("INE", &["InessiveCase"]),
    ("INF", &["Infinitive"]),
    ("INS", &["InstrumentalCase"]),
    ("INTR", &["IntransitiveVerb"]),
    ("IPFV", &["ImperfectiveAspect"]),
    ("IRR", &["IrrealisMood"]),
    ("ITER", &["IterativeAspect"]),
    ("LOC", &["LocativeCase"]),
    ("M", &["MasculineGender"]),
    ("MID", &["PlainMiddleVoice"]),
    ("N", &["NeuterGender"]),
    ("NEG", &["NegativePolarity"]),
    ("NFUT", &["NonFutureTense"]),
    ("NMLZ", &["Nominalizer"]),
    ("NOM", &["NominativeCase"]),
    ("NPST", &["NonPastTense"]),
    ("NSG", &["NonSingularNumber"]),
    ("OBJ", &["ObjectMarker"]),
    ("OBL", &["ObliqueCase"]),
    ("OPT", &["OptativeMood"]),
    ("PASS", &["PassiveVoice"]),
    ("PFV", &["PerfectiveAspect"]),
    ("PL", &["PluralNumber"]),
    ("POSS", &["Possessive"]),
    ("PRED", &["Predicative"]),
    ("PRF", &["PerfectTense"]),
    ("PROG", &["ProgressiveAspect"]),
    ("PROH", &["ProhibitiveMood"]),
    ("PROX", &["Proximal"]),
    ("PRS", &["PresentTense"]),
    ("PST", &["PastTense"]),
    ("PTCP", &["Participle"]),
    ("PTV", &["PartitiveCase"]),
    ("PURP", &["Purposive"]),
    ("Q", &["InterrogativeForce"]),
    ("QUOT", &["Quotative"]),
    ("RECP", &["ReciprocalMiddleVoice"]),
    ("REFL", &["ReflexiveMiddleVoice"]),
    ("REL", &["Relativizer"]),
    ("RES", &["Resultative"]),
    ("SBJ", &["SubjectMarker"]),
    ("SBJV", &["SubjunctiveMood"]),
    ("SG", &["SingularNumber"]),
    ("SUPL", &["SuperlativeAdjective", "SuperlativeDegree"]),
    ("TOP", &["Topic"]),
    ("TR", &["TransitiveVerb"]),
    ("TRANSL", &["TranslativeCase"]),
    ("VOC", &["VocativeCase"]),
];

/// The concepts that a gloss can stand for.
pub fn concepts_of(gloss: &str) -> &'static [&'static str] {
    GLOSSES.iter().find(|(own, _)| *own == gloss).map_or(&[], |(_, concepts)| concepts)
}

/// The gloss of a concept.
pub fn gloss_of(concept: &str) -> Option<&'static str> {
    GLOSSES.iter().find(|(_, concepts)| concepts.contains(&concept)).map(|(gloss, _)| *gloss)
}

/// The names that a compound gloss joins: `3SG.PST` is `3`, `SG` and `PST`.
pub fn parts(compound: &str) -> impl Iterator<Item = &str> {
    let names = compound.split(['.', ';', ':', '-', '+']);
    names.flat_map(|name| {
        let has_person = matches!(name.as_bytes(), [b'1'..=b'3', b'A'..=b'Z', ..]);
        let (person, rest) = name.split_at(usize::from(has_person));
        has_person.then_some(person).into_iter().chain([rest])
    })
}
