//! The variables of `set`.

use super::scan::Scanner;
use crate::fst::Symbol;
use crate::read::xre::Calculus;
use crate::session::{Compiler, Result, nearest};

/// The variables that change results, and then those that steer printing or the tools' methods.
const NAMES: &str = "flag-is-epsilon xerox-composition harmonize-flags retokenize att-epsilon \
    assert char-encoding compose-tristate copyright-owner directory encode-weights hopcroft-min \
    lexc-align lexc-minimize-flags lexc-rename-flags lexc-with-flags lookup-cycle-cutoff \
    maximum-weight med-cutoff med-limit minimal name-nets obey-flags precision print-foma-sigma \
    print-pairs print-sigma print-space print-weight print-words-cycle-cutoff quit-on-fail \
    quote-special random-seed recode-cp1252 recursive-define show-flags sort-arcs use-timer verbose";

pub(super) struct Settings {
    /// Whether `compile-replace` joins symbols to text, and splits that anew.
    pub retokenize: bool,
    /// A further spelling of the empty string in AT&T text.
    pub att_epsilon: Option<Symbol>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { retokenize: true, att_epsilon: None }
    }
}

impl Settings {
    pub fn set(
        &mut self,
        compiler: &mut Compiler,
        calculus: &mut Calculus,
        scanner: &mut Scanner,
    ) -> Result<()> {
        let (name, value) = (scanner.word("a variable's name")?, scanner.word("a value")?);
        let source = scanner.source;
        let switch = match name {
            "flag-is-epsilon" => &mut calculus.flags.flag_is_epsilon,
            "xerox-composition" => &mut calculus.flags.xerox_composition,
            "harmonize-flags" => &mut calculus.flags.harmonize_flags,
            "retokenize" => &mut self.retokenize,
            _ => {
                if name == "att-epsilon" {
                    self.att_epsilon = Some(calculus.intern(value));
                } else if !NAMES.split(' ').any(|known| known == name) {
                    let cause = format!("there is no variable `{name:.60}`");
                    let mut warning = source.warning(source.span_of(name), cause);
                    if let Some(similar) = nearest(name, NAMES.split(' ')) {
                        warning = warning.with_help(format!("did you mean `{similar}`?"));
                    }
                    compiler.report(warning);
                }
                scanner.take(scanner.line());
                return Ok(());
            }
        };
        *switch = match &*value.to_ascii_uppercase() {
            "ON" | "1" => true,
            "OFF" | "0" => false,
            _ => return Err(source.error(source.span_of(value), "expected `ON` or `OFF`")),
        };
        Ok(())
    }
}
