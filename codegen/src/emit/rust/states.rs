//! The `match` style. rustc cannot compile a lexicon as one function, so the states are dealt out
//! to many small ones, each in a module of its own so that they compile in parallel.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::pretty;
use crate::machine::{Dfst, END};

const STATES_PER_FUNCTION: u32 = 128;

/// The bytes, as inclusive ranges, that share a target and an emission.
struct Arm {
    ranges: Vec<(u8, u8)>,
    result: (u32, u32),
}

fn arms(dfst: &Dfst, state: u32) -> Vec<Arm> {
    let mut arms: Vec<Arm> = Vec::new();
    for transition in dfst.transitions(state) {
        let Ok(byte) = u8::try_from(transition.input) else { continue };
        let result = (transition.target, transition.emits);
        match arms.iter_mut().find(|arm| arm.result == result).map(|arm| &mut arm.ranges) {
            Some(ranges) => match ranges.last_mut() {
                Some((_, high)) if *high + 1 == byte => *high = byte,
                _ => ranges.push((byte, byte)),
            },
            None => arms.push(Arm { ranges: vec![(byte, byte)], result }),
        }
    }
    arms
}

pub(super) fn arm_count(dfst: &Dfst) -> usize {
    (0..dfst.state_count() as u32).map(|state| arms(dfst, state).len() + 1).sum()
}

pub(super) fn machine_module(dfst: &Dfst) -> String {
    let state_count = dfst.state_count() as u32;
    let firsts: Vec<u32> = (0..state_count).step_by(STATES_PER_FUNCTION as usize).collect();
    let numbers: Vec<Literal> = (0..firsts.len() as u32).map(Literal::u32_unsuffixed).collect();
    let names: Vec<_> = firsts.iter().map(|first| format_ident!("from_{first}")).collect();
    let per_function = Literal::u32_unsuffixed(STATES_PER_FUNCTION);
    let mut body = pretty(quote! {
        /// The next state and what is emitted, or `(0, 0)` if no word goes on so.
        pub fn step(state: u32, byte: u8) -> (u32, u32) {
            match state / #per_function {
                #(#numbers => #names::step(state, byte),)*
                _ => (0, 0),
            }
        }

        /// What is emitted if the token ends here, or 0 if no word does.
        pub fn end(state: u32) -> u32 {
            match state / #per_function {
                #(#numbers => #names::end(state),)*
                _ => 0,
            }
        }
    });
    // Each module is printed alone, as one syntax tree for all would take gigabytes.
    for (&first, name) in firsts.iter().zip(&names) {
        let states = first..state_count.min(first + STATES_PER_FUNCTION);
        let steps = states.clone().filter_map(|state| step_arm(dfst, state));
        let ends = states.filter_map(|state| end_arm(dfst, state));
        body += &pretty(quote! {
            mod #name {
                #[inline(never)]
                pub fn step(state: u32, byte: u8) -> (u32, u32) {
                    match state {
                        #(#steps)*
                        _ => (0, 0),
                    }
                }

                #[inline(never)]
                pub fn end(state: u32) -> u32 {
                    match state {
                        #(#ends)*
                        _ => 0,
                    }
                }
            }
        });
    }
    let allowed =
        "unreachable_patterns, unreachable_pub, unused_variables, clippy::all, clippy::pedantic";
    format!("#[allow({allowed})]\nmod machine {{\n{body}}}\n")
}

fn step_arm(dfst: &Dfst, state: u32) -> Option<TokenStream> {
    let byte = |byte: u8| {
        if byte.is_ascii_graphic() { Literal::byte_character(byte) } else { hexadecimal(byte) }
    };
    let arm = |Arm { ranges, result }: Arm| {
        let patterns = ranges.into_iter().map(|(low, high)| {
            let (first, last) = (byte(low), byte(high));
            if low == high { quote!(#first) } else { quote!(#first..=#last) }
        });
        let (target, emits) =
            (Literal::u32_unsuffixed(result.0), Literal::u32_unsuffixed(result.1));
        quote!(#(#patterns)|* => (#target, #emits),)
    };
    let arms: Vec<TokenStream> = arms(dfst, state).into_iter().map(arm).collect();
    let state = Literal::u32_unsuffixed(state);
    (!arms.is_empty()).then(|| quote!(#state => match byte { #(#arms)* _ => (0, 0) },))
}

fn end_arm(dfst: &Dfst, state: u32) -> Option<TokenStream> {
    let end = dfst.transitions(state).last().filter(|transition| transition.input == END)?;
    let (state, emits) = (Literal::u32_unsuffixed(state), Literal::u32_unsuffixed(end.emits));
    Some(quote!(#state => #emits,))
}

pub(super) fn hexadecimal(number: impl std::fmt::LowerHex) -> Literal {
    format!("{number:#x}").parse().expect("a number is a literal")
}
