//! The shape of the help: commands by job, and for `-h` no more than a screen.

use clap::{Arg, Command};

const JOBS: [(&str, &[&str]); 5] = [
    ("Annotate text", &["analyze", "generate", "paradigm", "prompt", "evaluate", "train"]),
    (
        "Write a grammar",
        &["new", "workbench", "check", "test", "explain", "concepts", "import", "weigh"],
    ),
    ("Inspect and store", &["list", "compare", "info", "compile", "export"]),
    ("Run as SFST's tools", &["match", "cascade", "serve"]),
    ("Set up", &["completions"]),
];
const EXAMPLES: &str = "\
Examples:
  echo pročitamo | oblik analyze          With the embedded grammar
  oblik analyze -g kaz.lexc words.txt     With any grammar
  oblik new my-grammar                    Start one of your own";
/// Of the options that many commands share, and of the many of `analyze`, those that `-h` shows.
const EVERYDAY: [&str; 6] = ["grammar", "input", "format", "case", "context", "help"];

pub fn shaped(oblik: Command) -> Command {
    let (mut short, mut long) = (String::new(), String::new());
    for (job, names) in JOBS {
        let commands = Vec::from_iter(names.iter().filter_map(|name| oblik.find_subcommand(name)));
        let names = Vec::from_iter(commands.iter().map(|command| command.get_name())).join(" ");
        short += &format!("{:21}{names}\n", format!("{job}:"));
        long += &format!("{job}:\n");
        for command in commands {
            let about = command.get_about().map(ToString::to_string).unwrap_or_default();
            long += &format!("  {:13}{about}\n", command.get_name());
        }
        long += "\n";
    }
    let more = "`oblik --help` describes the commands, and `oblik COMMAND -h` their options.";
    // A heading for one or two options would only cost lines, and `clap` has one set for both forms.
    let is_short = std::env::args_os().any(|argument| argument == "-h");
    oblik
        .help_template("{about}\n\n{usage-heading} {usage}{after-help}")
        .after_help(format!("{short}\n{EXAMPLES}\n\n{more}"))
        .after_long_help(format!("{long}{EXAMPLES}\n\n`oblik --version` prints the version."))
        .mut_subcommands(|command| if is_short { shortened(command) } else { command })
}

fn shortened(command: Command) -> Command {
    let has_many = matches!(command.get_name(), "analyze" | "evaluate");
    let shorten = |argument: Arg| {
        let is_everyday = argument.get_long().is_none_or(|name| EVERYDAY.contains(&name));
        let is_shared = argument.get_help_heading().is_some();
        let is_hidden =
            argument.is_hide_short_help_set() || !is_everyday && (is_shared || has_many);
        argument.hide_short_help(is_hidden).help_heading(None)
    };
    command.mut_args(shorten).after_help("`--help` has all the options, and examples.")
}
