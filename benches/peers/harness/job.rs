//! Running and timing whole processes.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use super::Result;

#[derive(Clone)]
pub struct Job {
    folder: PathBuf,
    command: Vec<String>,
    environment: Vec<(String, OsString)>,
    input: Option<PathBuf>,
}

/// What one run cost.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// The peak resident size of the largest process.
    pub megabytes: f64,
}

impl Job {
    pub(super) fn new(folder: &Path, command: &[&str]) -> Self {
        let command = command.iter().map(|&word| word.to_owned()).collect();
        Self { folder: folder.to_owned(), command, environment: Vec::new(), input: None }
    }

    /// Takes standard input from this file, in the benchmark's folder unless the path is absolute.
    pub fn reading(self, file: &str) -> Self {
        Self { input: Some(self.folder.join(file)), ..self }
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.environment.push((name.to_owned(), value.as_ref().to_owned()));
        self
    }

    fn run(&self, output: Stdio) -> Result<Vec<u8>> {
        let input =
            self.input.as_ref().map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from);
        let mut command = Command::new(&self.command[0]);
        command
            .args(&self.command[1..])
            .current_dir(&self.folder)
            .envs(self.environment.iter().cloned());
        let done = command
            .stdin(input)
            .stdout(output)
            .output()
            .map_err(|error| format!("{}: {error}", self.command[0]))?;
        if !done.status.success() {
            return Err(format!(
                "{} failed: {}",
                self.command.join(" "),
                String::from_utf8_lossy(&done.stderr)
            )
            .into());
        }
        Ok(done.stdout)
    }

    /// Runs the job for its standard output.
    pub fn output(&self) -> Result<Vec<u8>> {
        self.run(Stdio::piped())
    }

    /// Wall time, with the output discarded.
    pub fn seconds(&self) -> Result<f64> {
        let start = Instant::now();
        self.run(Stdio::null())?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// The mean wall time of as many runs as fill a second.
    fn mean_seconds(&self) -> Result<f64> {
        let (mut total, mut runs) = (0.0, 0.0);
        while total < 1.0 {
            (total, runs) = (total + self.seconds()?, runs + 1.0);
        }
        Ok(total / runs)
    }

    /// Wall time and memory, through GNU `time`: our own children would inherit our peak.
    pub fn cost(&self) -> Result<Cost> {
        let mut timed = self.clone();
        timed.command.splice(0..0, ["time", "-f", "%M", "-o", "peak.txt"].map(String::from));
        let seconds = timed.seconds()?;
        let kilobytes: f64 =
            std::fs::read_to_string(self.folder.join("peak.txt"))?.trim().parse()?;
        Ok(Cost { seconds, megabytes: kilobytes / 1024.0 })
    }
}

/// Runs the jobs in turn for some rounds, so that noise hits all alike, and prints each one's best
/// time, its peak memory, and its speed against the first job's.
pub fn race(title: &str, rounds: usize, jobs: &[(&str, Job)]) -> Result<Vec<Cost>> {
    let mut costs = jobs.iter().map(|(_, job)| job.cost()).collect::<Result<Vec<Cost>>>()?;
    for _ in 1..rounds {
        for (cost, (_, job)) in costs.iter_mut().zip(jobs) {
            cost.seconds = cost.seconds.min(job.seconds()?);
        }
    }
    print_table(title, jobs, &costs);
    Ok(costs)
}

/// As [`race`], for jobs of very different lengths. A short run falls wholly into a quiet or a busy
/// moment, whereas a long one averages over both. So each job runs for at least a second in each of
/// three rounds, and the mean of all its rounds counts.
pub fn race_by_means(title: &str, jobs: &[(&str, Job)]) -> Result {
    const ROUNDS: u32 = 3;
    let memory = |(_, job): &(&str, Job)| job.cost().map(|cost| Cost { seconds: 0.0, ..cost });
    let mut costs = jobs.iter().map(memory).collect::<Result<Vec<Cost>>>()?;
    for _ in 0..ROUNDS {
        for (cost, (_, job)) in costs.iter_mut().zip(jobs) {
            cost.seconds += job.mean_seconds()? / f64::from(ROUNDS);
        }
    }
    print_table(title, jobs, &costs);
    Ok(())
}

fn print_table(title: &str, jobs: &[(&str, Job)], costs: &[Cost]) {
    println!("\n| {title} | seconds | peak MB | speed |\n| --- | ---: | ---: | ---: |");
    for (cost, (name, _)) in costs.iter().zip(jobs) {
        println!(
            "| {name} | {:.4} | {:.0} | {:.2}× |",
            cost.seconds,
            cost.megabytes,
            costs[0].seconds / cost.seconds
        );
    }
}
