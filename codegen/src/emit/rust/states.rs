//! Writes the `match` style: a function for each tree, in which the place in the code is the state.
//!
//! The form is set by rustc's time. An arm that jumps is one integer: tail calls in its place take
//! twice as long to compile and run no faster, since the time goes to mispredicted bytes either way.
//! A `match` on the label in place of the list of functions adds a cache miss to each jump, and a
//! tenth to a run. Functions are dealt out to modules so that they compile in parallel.

use oblik_runtime::internal::code::{END_MARK, MOST_READ};

use super::plan::{Plan, Step};
use super::trees::Pattern;
use crate::machine::{Dfst, END};

const FUNCTIONS_PER_MODULE: usize = 256;
/// Of the text that leads to a function, its comment shows this many bytes.
const LONGEST_EXAMPLE: usize = 40;

pub(super) fn machine_module(dfst: &Dfst, plan: &Plan, starts: &[u32]) -> String {
    let examples = Examples::new(dfst, starts);
    let functions = Vec::from_iter(plan.functions());
    let (mut jumps, mut modules, mut first) = (String::new(), String::new(), 1);
    for functions in functions.chunks(FUNCTIONS_PER_MODULE) {
        let module = format!("from_{first:04x}");
        modules += &format!("\n    mod {module} {{\n        use super::{{Exit, Text, spell}};\n");
        for labels in functions {
            let function = Function::new(plan, labels[0].shape);
            let left = if function.has_guard { "left" } else { "_" };
            for label in first..first + labels.len() {
                jumps += &format!("        /* {label:#06x} */ {module}::at_{first:04x},\n");
            }
            let is_alone = matches!(labels, [label] if label.is_root);
            modules += &format!(
                "
        // After \"{}\"{}.
        pub fn at_{first:04x}(text: &Text, {left}: usize) -> Exit {{
{}            {}
        }}
",
                examples.leading_to(labels[0].state),
                if is_alone { "" } else { " and the like" },
                function.bindings(),
                function.body,
            );
            first += labels.len();
        }
        modules += "    }\n";
    }
    let exit = if plan.labels.len() <= u16::MAX.into() { "u32" } else { "u64" };
    format!(
        "
#[allow(dead_code, unreachable_patterns, unreachable_pub, unused_imports, unused_variables)]
#[allow(clippy::all, clippy::pedantic)]
mod machine {{
    use ::oblik_runtime::internal::code::{{Code, Cursor, Text, first_difference}};

    /// `0x002a_007_3` has read 3 bytes, does action 7, and goes on at label 0x002a. Label 0 ends
    /// the token, which `{mark}` follows. A bare `3` is stuck after 3 bytes.
    type Exit = {exit};

    pub const CODE: Code = Code {{ run, jump }};

    fn run(cursor: &mut Cursor<'_>) {{
        while cursor.label() != 0 {{
            cursor.take(jump(cursor.label(), cursor.text(), cursor.left()));
        }}
    }}

    fn jump(label: usize, text: &Text, left: usize) -> u64 {{
        LABELS[label - 1](text, left).into()
    }}

    /// A chain of states with one way on: gives `exit` if the last bytes that it reads are `chain`.
    #[inline(never)]
    fn spell<const N: usize>(text: &Text, chain: [u8; N], exit: Exit) -> Exit {{
        let read = exit & 0xf;
        let agreed = Exit::from(first_difference(text, read as usize - N, chain));
        ::core::hint::select_unpredictable(agreed >= read, exit, agreed)
    }}

    static LABELS: [fn(&Text, usize) -> Exit; {count}] = [
{jumps}    ];
{modules}}}
",
        count = plan.labels.len(),
        mark = literal(END_MARK),
    )
}

/// The code of one shape.
struct Function<'a> {
    plan: &'a Plan,
    body: String,
    /// How many of the text's bytes it names.
    bytes: usize,
    has_guard: bool,
}

impl<'a> Function<'a> {
    fn new(plan: &'a Plan, shape: usize) -> Self {
        let mut function = Self { plan, body: String::new(), bytes: 0, has_guard: false };
        function.write(Step::Nest(shape), 0, 1);
        function
    }

    fn bindings(&self) -> String {
        let names: String = (0..self.bytes).map(|read| byte_name(read) + ", ").collect();
        if names.is_empty() { names } else { format!("{:12}let [{names}..] = text;\n", "") }
    }

    /// Writes the expression for a step that comes after `read` bytes, and begins with `action`.
    fn write(&mut self, step: Step, read: usize, mut action: usize) {
        let plan = self.plan;
        let shape = match step {
            Step::Jump(label) => return self.body += &exit(label, action, read),
            Step::Nest(shape) => shape,
        };
        if let Some((chain, label)) = self.chain(shape).filter(|(chain, _)| chain.len() > 1) {
            let exit = exit(label, action, read + chain.len());
            return self.body += &format!("spell(text, *b\"{}\", {exit})", chain.escape_ascii());
        }
        self.bytes = self.bytes.max(read + 1);
        let indent = " ".repeat(12 + 4 * read);
        self.body += &format!("match {} {{\n", byte_name(read));
        for (pattern, branch) in &plan.trees.shapes[shape] {
            self.has_guard |= *pattern == Pattern::Mark;
            self.body += &format!("{indent}    {} => ", pattern_text(pattern, read));
            self.write(plan.step(shape, *branch), read + 1, action);
            self.body += ",\n";
            action += plan.actions_of(shape, *branch);
        }
        self.body += &format!("{indent}    _ => {read},\n{indent}}}");
    }

    /// The bytes of a shape that is a chain, and the label after them.
    fn chain(&self, mut shape: usize) -> Option<(Vec<u8>, u32)> {
        let mut bytes = Vec::new();
        while self.plan.layouts[shape].is_chain {
            let (pattern, branch) = &self.plan.trees.shapes[shape][0];
            bytes.extend(pattern.only_byte());
            match self.plan.step(shape, *branch) {
                Step::Nest(inner) => shape = inner,
                Step::Jump(label) => return Some((bytes, label)),
            }
        }
        None
    }
}

fn exit(label: u32, action: usize, read: usize) -> String {
    const { assert!(MOST_READ <= 0xf) };
    format!("{label:#06x}_{action:03x}_{read:x}")
}

fn byte_name(read: usize) -> String {
    if read == 0 { "byte".to_owned() } else { format!("byte{read}") }
}

fn literal(byte: u8) -> String {
    format!("b'{}'", byte.escape_ascii())
}

fn pattern_text(pattern: &Pattern, read: usize) -> String {
    match pattern {
        Pattern::Bytes(ranges) => {
            let ranges = ranges.iter().map(|range| match range.len() {
                1 => literal(*range.start()),
                _ => format!("{}..={}", literal(*range.start()), literal(*range.end())),
            });
            Vec::from_iter(ranges).join(" | ")
        }
        Pattern::Mark => format!("{} if left > {read}", literal(END_MARK)),
        Pattern::End => literal(END_MARK),
    }
}

/// For each state, the state and the byte before it on a shortest way from a start.
struct Examples(Vec<(u32, u8)>);

impl Examples {
    fn new(dfst: &Dfst, starts: &[u32]) -> Self {
        let mut before = vec![None; dfst.state_count()];
        starts.iter().for_each(|&start| before[start as usize] = Some((0, 0)));
        let mut pending = std::collections::VecDeque::from(starts.to_vec());
        while let Some(state) = pending.pop_front() {
            for next in dfst.transitions(state).iter().filter(|next| next.input != END) {
                before[next.target as usize].get_or_insert_with(|| {
                    pending.push_back(next.target);
                    (state, next.input as u8)
                });
            }
        }
        Self(before.into_iter().map(Option::unwrap_or_default).collect())
    }

    /// Escaped, so that it stays within a comment.
    fn leading_to(&self, state: u32) -> String {
        let back = std::iter::successors(Some(self.0[state as usize]), |&(state, _)| {
            Some(self.0[state as usize])
        });
        let back = back.take_while(|&(state, _)| state != 0).take(LONGEST_EXAMPLE);
        let mut bytes = Vec::from_iter(back.map(|(_, byte)| byte));
        bytes.reverse();
        let escape = |chunk: std::str::Utf8Chunk<'_>| {
            format!("{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())
        };
        bytes.utf8_chunks().map(escape).collect()
    }
}
