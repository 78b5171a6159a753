//! Follows the tutorial and the cookbook: saves each block that names a file, and runs each `console` block.

use crate::scratch::Scratch;

#[test]
fn the_commands_print_what_the_tutorial_shows() {
    follow(include_str!("../../docs/tutorial.md"));
}

#[test]
fn the_commands_print_what_the_cookbook_shows() {
    follow(include_str!("../../docs/cookbook.md"));
}

fn follow(page: &str) {
    let scratch = Scratch::with(&[]);
    let oblik = format!("oblik() {{ '{}' \"$@\"; }}", env!("CARGO_BIN_EXE_oblik"));
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        let (info, text) = block.split_once('\n').unwrap();
        if let Some((_, path)) = info.split_once(' ') {
            scratch.write(path, text);
        } else if info == "console" {
            for exchange in format!("\n{text}").split("\n$ ").skip(1) {
                let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                let printed = scratch.script(&format!("{oblik}; {command} 2>&1"), "");
                assert_eq!(printed.trim_end(), shown.trim_end(), "{command}");
                commands += 1;
            }
        }
    }
    assert!(commands >= 10);
}
