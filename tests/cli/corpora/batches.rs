//! Lines that are answered side by side, against the same lines answered one by one.

use std::fmt::Write;

use crate::scratch::Scratch;

/// A lexicon and its pairs. Stems, endings and whole results lie on both sides of each size at which
/// they are copied; some stems are ambiguous, and some endings need SFST's escapes.
fn lexicon(random: &mut fastrand::Rng) -> (String, Vec<[String; 2]>) {
    let mut text = |letters: &str, lengths: &[usize]| {
        let (letters, length) =
            (Vec::from_iter(letters.chars()), lengths[random.usize(..lengths.len())]);
        String::from_iter((0..length).map(|_| letters[random.usize(..letters.len())]))
    };
    let mut endings = Vec::new();
    for number in 0..24 {
        let letters = if number == 0 { ":" } else { "TUV" };
        endings.push([text(letters, &[1, 5, 31, 33, 63, 64, 65, 130]), text("xyč", &[1, 2])]);
    }
    let (mut source, mut pairs) = ("LEXICON Root\n".to_owned(), Vec::new());
    for number in 0..40 {
        let stem = text("abcž", &[2, 3, 9, 25, 50, 62]);
        let lemmas = [stem.clone(), text("AB", &[1, 40, 70, 200, 300])];
        for lemma in &lemmas[usize::from(number % 5 == 0)..=usize::from(number % 5 <= 1)] {
            writeln!(source, "{lemma}:{stem} Endings ;").unwrap();
            pairs.extend(
                endings
                    .iter()
                    .map(|[tag, end]| [[lemma, tag], [&stem, end]].map(|[a, b]| format!("{a}{b}"))),
            );
        }
    }
    source += "LEXICON Endings\n";
    for (number, [tag, end]) in endings.iter().enumerate() {
        writeln!(source, "{}:{end} # \"weight: {}\" ;", tag.replace(':', "%:"), number % 3)
            .unwrap();
    }
    (source, pairs)
}

#[test]
fn the_plain_formats_do_not_depend_on_batches() {
    let random = &mut fastrand::Rng::with_seed(1);
    let (source, pairs) = lexicon(random);
    let scratch = Scratch::with(&[("a.lexc", &source)]);
    for (side, command) in ["generate", "analyze"].into_iter().enumerate() {
        let mut line = |_| match &pairs[random.usize(..pairs.len())][side] {
            known if random.u8(..8) > 0 => format!("{known}\n"),
            known => format!("{known}q\n"),
        };
        let lines = Vec::from_iter((0..150).map(&mut line));
        // A file of three lines is too short for a batch.
        let files = String::from_iter(lines.chunks(3).enumerate().map(|(number, lines)| {
            scratch.write(&format!("{number}.txt"), &lines.concat());
            format!(" {number}.txt")
        }));
        for format in ["xerox", "hfst", "sfst"] {
            for options in ["", " --budget 0", " --best 2", " --beam 1"] {
                let command = format!("{command} -g a.lexc --format {format}{options}");
                let together = scratch.oblik(&command, &lines.concat());
                assert!(together.matches(['T', 'U', 'V']).count() > 1000, "{command}");
                assert_eq!(together, scratch.oblik(&format!("{command}{files}"), ""), "{command}");
            }
        }
    }
}
