//! The `match` style. rustc cannot compile a lexicon as one function, so the states are dealt out
//! to many small ones, each in a module of its own so that they compile in parallel.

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
    let (mut steps, mut ends, mut modules) = (String::new(), String::new(), String::new());
    for (number, first) in (0..state_count).step_by(STATES_PER_FUNCTION as usize).enumerate() {
        steps += &format!("            {number} => from_{first}::step(state, byte),\n");
        ends += &format!("            {number} => from_{first}::end(state),\n");
        let states = first..state_count.min(first + STATES_PER_FUNCTION);
        let steps: String = states.clone().filter_map(|state| step_arm(dfst, state)).collect();
        let ends: String = states.filter_map(|state| end_arm(dfst, state)).collect();
        modules += &format!(
            "
    mod from_{first} {{
        #[inline(never)]
        pub fn step(state: u32, byte: u8) -> (u32, u32) {{
            match state {{
{steps}                _ => (0, 0),
            }}
        }}

        #[inline(never)]
        pub fn end(state: u32) -> u32 {{
            match state {{
{ends}                _ => 0,
            }}
        }}
    }}
"
        );
    }
    format!(
        "
#[allow(unreachable_patterns, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)]
mod machine {{
    pub const CODE: ::oblik_runtime::internal::Code = ::oblik_runtime::internal::Code {{ step, end }};

    /// The next state and what is emitted, or `(0, 0)` if no word goes on so.
    fn step(state: u32, byte: u8) -> (u32, u32) {{
        match state / {STATES_PER_FUNCTION} {{
{steps}            _ => (0, 0),
        }}
    }}

    /// What is emitted if the token ends here, or 0 if no word does.
    fn end(state: u32) -> u32 {{
        match state / {STATES_PER_FUNCTION} {{
{ends}            _ => 0,
        }}
    }}
{modules}}}
"
    )
}

fn step_arm(dfst: &Dfst, state: u32) -> Option<String> {
    let byte = |byte: u8| format!("b'{}'", byte.escape_ascii());
    let arm = |Arm { ranges, result }: Arm| {
        let patterns = Vec::from_iter(ranges.into_iter().map(|(low, high)| {
            if low == high { byte(low) } else { format!("{}..={}", byte(low), byte(high)) }
        }));
        format!("{:20}{} => {result:?},\n", "", patterns.join(" | "))
    };
    let arms: String = arms(dfst, state).into_iter().map(arm).collect();
    (!arms.is_empty()).then(|| {
        format!("{0:16}{state} => match byte {{\n{arms}{0:20}_ => (0, 0),\n{0:16}}},\n", "")
    })
}

fn end_arm(dfst: &Dfst, state: u32) -> Option<String> {
    let end = dfst.transitions(state).last().filter(|transition| transition.input == END)?;
    Some(format!("{:16}{state} => {},\n", "", end.emits))
}
