use oblik_runtime::internal::GLOSSES;

use super::ontology::Ontology;
use super::settings::Settings;
use crate::session::Compiler;

#[test]
fn a_feature_brings_its_ancestors() {
    let mut ontology = Ontology::gold();
    assert_eq!(ontology.concepts().count(), 494);
    let (features, _) = ontology.features("GenitiveCase");
    let used = ontology.used();
    let lineage = std::iter::successors(Some(features[0]), |&id| used[id as usize].parent);
    let lineage: Vec<&str> = lineage.map(|id| used[id as usize].name.as_str()).collect();
    assert_eq!(lineage[..3], ["GenitiveCase", "CaseProperty", "MorphosyntacticProperty"]);
    assert_eq!(lineage.len(), used.len());
}

#[test]
fn the_nearest_name_is_suggested() {
    let slips = [("GenetiveCase", "GenitiveCase"), ("plural", "PluralNumber"), ("Sufix", "Suffix")];
    for (slip, meant) in slips {
        let error = Ontology::gold().resolve(slip).unwrap_err();
        assert!(error.help().unwrap().contains(&format!("`{meant}`")), "{error}");
    }
}

#[test]
fn glosses_are_features() {
    let mut ontology = Ontology::new(&mut Compiler::default(), &Settings::default());
    let (features, errors) = ontology.features("3SG.PST INF");
    let names: Vec<_> = features.iter().map(|&it| &*ontology.used()[it as usize].name).collect();
    assert_eq!(
        (names, errors),
        (vec!["ThirdPerson", "SingularNumber", "PastTense", "Infinitive"], vec![])
    );
    for (gloss, _) in GLOSSES {
        assert!(ontology.understands(gloss), "{gloss}");
    }
    assert!(
        ontology.resolve("abl").unwrap_err().help().unwrap().contains("`ABL`, for AblativeCase")
    );
}
