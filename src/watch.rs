//! A compilation's progress, warnings and timings, on standard error.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use oblik_cli::internal::report::{print, say};
use oblik_codegen::Compiler;

/// Runs `work`, showing its steps on a terminal, and then prints its warnings.
pub fn watch<T>(
    compiler: &mut Compiler,
    show_timings: bool,
    work: impl FnOnce(&mut Compiler) -> T,
) -> T {
    let spinner = std::io::stderr().is_terminal().then(|| {
        let spinner = ProgressBar::new_spinner();
        spinner.set_style(
            ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
                .expect("the template is valid"),
        );
        spinner.enable_steady_tick(Duration::from_millis(150));
        let shown = spinner.clone();
        compiler.on_step(move |name| shown.set_message(name.to_owned()));
        spinner
    });
    let result = work(compiler);
    if let Some(spinner) = spinner {
        spinner.finish_and_clear();
    }
    compiler.take_diagnostics().iter().for_each(print);
    if show_timings {
        for step in compiler.steps() {
            say(format_args!(
                "{:>9.3} s  {}{}",
                step.time.as_secs_f64(),
                "  ".repeat(step.depth),
                step.name
            ));
        }
    }
    result
}
