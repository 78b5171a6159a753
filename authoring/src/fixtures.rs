//! Small grammars for this crate's tests.

use oblik_codegen::{Compiler, Purpose};
use oblik_runtime::Analyzer;
use tempfile::TempDir;

pub const NOUNS: [(&str, &str); 4] = [
    ("main.rules", "main := roots . endings;"),
    ("roots.csv", "form,features,gloss\nžen,Root CommonNoun F,woman\nrib,Root CommonNoun F,"),
    (
        "endings.csv",
        "form,features,lemma\ne,Suffix NOM.PL,a\ne,Suffix GEN.SG,a\na,Suffix NOM.SG,a\n\
         a,Suffix GEN.PL,a\nā,Suffix GEN.PL,a",
    ),
    ("tagsets/msd.csv", "features,key,value\nNoun,0,N\nSG,1,s\nPL,1,p\nNOM,2,n\nGEN,2,g"),
];

pub fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// The grammar at `name` in the folder, which is the folder itself if that is empty.
pub fn analyzer(folder: &TempDir, name: &str) -> Analyzer {
    let mut compiler = Compiler::default();
    let grammar = compiler.load(&[folder.path().join(name)]).unwrap();
    compiler.compile(&grammar, Purpose::Everything).unwrap().analyzer()
}
