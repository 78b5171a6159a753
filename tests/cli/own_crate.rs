//! `oblik new --crate`: one language's analyser, with no compiler in it.

use std::process::Command;

use crate::scratch::Scratch;

const TARGET: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/user");

#[test]
fn a_project_needs_a_place_for_the_crates() {
    let scratch = Scratch::with(&[]);
    let (status, message) = scratch.complaint("new lang --crate --oblik-from nowhere", "");
    assert!(status == 1 && message.contains("nowhere does not hold"), "{message}");
    assert!(!scratch.path("lang").exists());
    scratch.oblik("new lang --crate --oblik-from https://a.example/oblik.git#v1", "");
    let dependency = r#"oblik-cli = { git = "https://a.example/oblik.git", rev = "v1" }"#;
    assert!(scratch.read("lang/Cargo.toml").contains(dependency));
    assert!(scratch.oblik("test -g lang/grammar", "").ends_with(" 0 failed\n"));
}

#[test]
#[ignore = "needs a minute of Cargo"]
fn a_project_builds_a_command_that_answers_as_oblik_does() {
    let scratch = Scratch::with(&[]);
    scratch.oblik("new lang --crate", "");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--config", "profile.dev.debug=false", "--target-dir", TARGET]);
    cargo.current_dir(scratch.path("lang"));
    let built = scratch.run(cargo, "");
    let messages = String::from_utf8_lossy(&built.stderr);
    assert!(built.status.success() && !messages.contains("warning"), "{messages}");
    let text = "Cities walked. The boxes, e.g. these, walk!\n";
    for (arguments, input) in [
        ("analyze", "cities\nxyz\n"),
        ("analyze --input text --format conllu", text),
        ("analyze --input text --format json --gaps", text),
        ("generate --format tsv", "city Pl\nwalk\n"),
    ] {
        let own = scratch.script(&format!("'{TARGET}/debug/lang' {arguments}"), input);
        assert_eq!(own, scratch.oblik(&format!("{arguments} -g lang/grammar"), input));
    }
}
