//! Comparing the outputs of lookup tools.

use std::collections::BTreeSet;

use super::{Job, Result};

/// The distinct `word⇥analysis` pairs in Xerox-like output, and how many tokens it answers.
fn readings(output: &[u8]) -> (BTreeSet<[&[u8]; 2]>, usize) {
    let lines = || output.split(|&byte| byte == b'\n');
    let known = lines().filter(|line| !line.ends_with(b"+?") && !line.ends_with(b"+?\tinf"));
    let pairs = known.filter_map(|line| {
        let mut fields = line.split(|&byte| byte == b'\t');
        Some([fields.next()?, fields.next()?])
    });
    // HFST writes several empty lines after an unknown word.
    let ends_token = |(line, next): &(&[u8], &[u8])| !line.is_empty() && next.is_empty();
    (pairs.collect(), lines().zip(lines().skip(1)).filter(ends_token).count())
}

/// Fails unless all jobs give the same analyses for the same number of tokens.
pub fn same_readings(jobs: &[(&str, Job)]) -> Result {
    let ((reference, job), others) = jobs.split_first().ok_or("nothing to compare")?;
    let output = job.output()?;
    let (expected, expected_tokens) = readings(&output);
    if expected.is_empty() {
        return Err(format!("{reference} analysed nothing").into());
    }
    for (name, job) in others {
        let output = job.output()?;
        let (found, tokens) = readings(&output);
        if let Some([word, analysis]) = expected.symmetric_difference(&found).next() {
            let (word, analysis) =
                (String::from_utf8_lossy(word), String::from_utf8_lossy(analysis));
            return Err(format!("{name} and {reference} disagree on {word}: {analysis}").into());
        }
        if tokens != expected_tokens {
            return Err(format!(
                "{name} answered {tokens} tokens, and {reference} {expected_tokens}"
            )
            .into());
        }
    }
    Ok(())
}
