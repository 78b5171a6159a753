//! What the Leipzig glosses need beyond GOLD.

/// A concept, its parent and, where it has them, its key and value in Universal Dependencies.
/// A grammar that defines one of these names has its own concept instead.
pub(super) const GLOSSED: [(&str, &str, &str); 18] = [
    ("Agreement", "MorphosyntacticProperty", ""),
    ("AoristTense", "PastTense", ""),
    ("Definite", "MorphosyntacticProperty", "Definite\tDef"),
    ("Distal", "MorphosyntacticProperty", "Deixis\tRemt"),
    ("Focus", "DiscourseProperty", ""),
    ("ImperfectTense", "PastTense", ""),
    ("Indefinite", "MorphosyntacticProperty", "Definite\tInd"),
    ("Infinitive", "MorphosyntacticProperty", "VerbForm\tInf"),
    ("NonSingularNumber", "NumberProperty", ""),
    ("ObjectMarker", "MorphosyntacticProperty", ""),
    ("Possessive", "MorphosyntacticProperty", ""),
    ("Predicative", "MorphosyntacticProperty", ""),
    ("Proximal", "MorphosyntacticProperty", "Deixis\tProx"),
    ("Purposive", "MoodProperty", "Mood\tPrp"),
    ("Quotative", "EvidentialityProperty", "Mood\tQot"),
    ("Resultative", "AspectProperty", ""),
    ("SubjectMarker", "MorphosyntacticProperty", ""),
    ("Topic", "DiscourseProperty", ""),
];
