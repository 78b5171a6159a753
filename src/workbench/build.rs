//! One version of the grammar. Only the analyser is made at once, so that the page soon has it.

use std::sync::OnceLock;

use oblik_authoring::{Tracer, compile_for_generation, quick_analyzer};
use oblik_codegen::{Compiler, Diagnostic, Grammar};
use oblik_runtime::Analyzer;

use super::project::Project;

pub struct Build {
    pub grammar: Grammar,
    pub analyzer: Analyzer,
    generator: OnceLock<Result<Analyzer, Diagnostic>>,
    tracer: OnceLock<Result<Tracer, Diagnostic>>,
}

impl Build {
    pub fn new(project: &Project, compiler: &mut Compiler) -> Result<Self, Diagnostic> {
        let grammar = project.grammar.load(compiler)?;
        let analyzer = quick_analyzer(&grammar, compiler.limits())?;
        Ok(Self { grammar, analyzer, generator: OnceLock::new(), tracer: OnceLock::new() })
    }

    /// A machine for both directions.
    pub fn generator(&self, project: &Project) -> Result<&Analyzer, Diagnostic> {
        let compile = || compile_for_generation(&mut project.compiler(), &self.grammar);
        self.generator.get_or_init(compile).as_ref().map_err(Clone::clone)
    }

    pub fn tracer(&self, project: &Project) -> Result<&Tracer, Diagnostic> {
        let prepare = || Tracer::new(&self.grammar, project.compiler().limits());
        self.tracer.get_or_init(prepare).as_ref().map_err(Clone::clone)
    }
}
