//! Random dictionaries through `lt-comp`, in both directions.

use fastrand::Rng;

use crate::fst::Side;
use crate::read::testing::{folder, load, shell, words};
use crate::session::Options;

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn text(random: &mut Rng) -> String {
    let signs = ["a", "a", "b", "b", "č", "<s n='n'/>", "<j/>", "<m/>", "<g>b</g>", "a<b/>"];
    (0..random.usize(..3)).map(|_| pick(random, &signs)).collect()
}

fn entry(random: &mut Rng, paradigms: usize, start: &str, is_weighted: bool) -> String {
    let item = |random: &mut Rng| match random.u8(..12) {
        0..4 if paradigms > 0 => format!("<par n='p{}'/>", random.usize(..paradigms)),
        4 => format!("<re>{}</re>", pick(random, &["c+", "(c|de)?f", "[c-e]d*", "(c*d)?e", r"\+"])),
        5 => format!("<ig>{}</ig>", pick(random, &["a", "b<b/>"])),
        6..9 => format!("<i>{}</i>", text(random)),
        _ => format!("<p><l>{}</l><r>{}</r></p>", text(random), text(random)),
    };
    let items = String::from_iter(
        (0..[0, 1, 1, 1, 2, 2, 2, 3, 3][random.usize(..9)]).map(|_| item(random)),
    );
    let choices =
        ["r='LR'", "r='RL'", "v='x'", "v='y x'", "v='y'", "alt='x'", "vl='x'", "vr='x'", "i='yes'"];
    let restriction = if random.u8(..3) == 0 { pick(random, &choices) } else { "" };
    let weight = if is_weighted { pick(random, &["", "w='1'", "w='2.5'"]) } else { "" };
    format!("<e {restriction} {weight}>{start}{items}</e>\n")
}

fn dictionary(random: &mut Rng) -> String {
    let (paradigms, is_weighted) = (random.usize(..4), random.u8(..3) == 0);
    let mut text = "<dictionary><alphabet/><sdefs><sdef n='n'/></sdefs><pardefs>\n".to_owned();
    for number in 0..paradigms {
        let entries = (0..random.usize(1..4)).map(|_| entry(random, number, "", is_weighted));
        text += &format!("<pardef n='p{number}'>\n{}</pardef>\n", String::from_iter(entries));
    }
    // `lt-comp` goes astray after a last paradigm that has no entry for its direction.
    text += "<pardef n='last'><e><i>z</i></e></pardef></pardefs>";
    for kind in &["standard", "inconditional"][..random.usize(1..=2)] {
        text += &format!("<section id='{kind}' type='{kind}'><e><i>z</i></e>\n");
        for _ in 0..random.usize(1..5) {
            let start =
                if random.u8(..6) == 0 { "" } else { pick(random, &["<i>x</i>", "<i>y</i>"]) };
            text += &entry(random, paradigms, start, is_weighted);
        }
        text += "</section>";
    }
    text + "</dictionary>"
}

#[test]
#[ignore = "needs lttoolbox"]
fn random_dictionaries_are_as_lt_comp_compiles_them() {
    let (random, mut compared) = (&mut Rng::with_seed(1), 0);
    let acx = "<analysis-chars><char value='b'><equiv-char value='q'/></char></analysis-chars>";
    for _ in 0..150 {
        let text = dictionary(random);
        let folder = folder(&[("x.dix", &text), ("x.acx", acx)]);
        let (is_chosen, has_acx) = (random.bool(), random.u8(..4) == 0);
        let [variant, alternative, left_variant, right_variant] =
            [(); 4].map(|()| is_chosen.then(|| "x".into()));
        let options =
            Options { variant, alternative, left_variant, right_variant, ..Options::default() };
        let (ours, found) = load(&folder, if has_acx { "x.dix x.acx" } else { "x.dix" }, options);
        for (direction, side, input) in [("lr", "-r", Side::Lower), ("rl", "-l", Side::Upper)] {
            let flags = if is_chosen { format!("-v x -a x {side} x") } else { String::new() };
            let acx = if has_acx && input == Side::Lower { "x.acx" } else { "" };
            let compiled =
                shell(&folder, &format!("lt-comp {flags} {direction} x.dix x.bin {acx}"));
            let Some(ours) = &ours else {
                assert!(compiled.is_none(), "{text}\n{found:?}");
                break;
            };
            if compiled.is_none() {
                assert!(input == Side::Upper && found.concat().contains("right side"), "{text}");
                continue;
            }
            let options = Options { invert: input == Side::Upper, ..Options::default() };
            let theirs = load(&folder, "x.bin", options).0.unwrap();
            assert_eq!(
                words(ours, input, 6),
                words(&theirs, input, 6),
                "{flags} {direction} {acx}\n{text}"
            );
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}
