//! Tagging in context beside UDPipe 1, both trained on the same treebank.

use crate::harness::{Bench, Result, race};

const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/morphemes/hr");
/// The treebank's words are tagged this many times over, or once.
const COPIES: usize = 10;

const TRAIN: &str = "
import sys, ufal.udpipe as u
reader, sentences, sentence = u.InputFormat.newConlluInputFormat(), u.Sentences(), u.Sentence()
reader.setText(open(sys.argv[1]).read())
while reader.nextSentence(sentence):
    sentences.append(sentence)
    sentence = u.Sentence()
model = u.Trainer.train('morphodita_parsito', sentences, u.Sentences(), 'none', '', 'none')
open('hr.udpipe', 'wb').write(model)";

const TAG: &str = "
import sys, ufal.udpipe as u
model = u.Model.load('hr.udpipe')
tagger = u.Pipeline(model, 'conllu', u.Pipeline.DEFAULT, u.Pipeline.NONE, 'conllu')
sys.stdout.write(tagger.process(sys.stdin.read()))";

/// The number and form of each word.
fn words(conllu: &str) -> impl Iterator<Item = Option<(&str, &str)>> {
    conllu.lines().filter(|line| !line.starts_with('#')).map(|line| {
        let mut cells = line.split('\t');
        cells.next().zip(cells.next())
    })
}

pub fn udpipe(bench: &Bench) -> Result {
    let treebank = bench.shared("croatian/ud-dev.conllu")?;
    let gold = std::fs::read_to_string(&treebank)?;
    let row = |(id, form)| format!("{id}\t{form}{}", "\t_".repeat(8));
    let bare: String = words(&gold).map(|word| word.map(row).unwrap_or_default() + "\n").collect();
    if !bench.path("hr.udpipe").exists() {
        println!(
            "UDPipe trains in {:.0} s",
            bench.job(&["python3", "-c", TRAIN, &treebank]).seconds()?
        );
    }
    bench.oblik(&["compile", "-g", GRAMMAR, "-o", "hr.oblik"]).output()?;
    let training = bench.oblik(&["train", "-g", "hr.oblik", &treebank, "-o", "hr.model"]);
    println!("Oblik trains in {:.1} s", training.seconds()?);
    let arguments = ["analyze", "-g", "hr.oblik", "--model", "hr.model", "-i", "conllu", "-j", "1"];
    let jobs =
        [("UDPipe 1", bench.job(&["python3", "-c", TAG])), ("Oblik", bench.oblik(&arguments))]
            .map(|(name, job)| (name, job.reading("words.conllu")));
    bench.write("words.conllu", &bare)?;
    // The two choose different tags, so what can be compared is that each has tagged all words.
    for (name, job) in &jobs {
        let output = String::from_utf8(job.output()?)?;
        let tagged =
            output.lines().filter(|line| line.split('\t').nth(3).is_some_and(|it| it != "_"));
        if !words(&output).eq(words(&gold))
            || tagged.count() * 100 < words(&gold).flatten().count() * 99
        {
            return Err(format!("{name} did not tag the treebank's words").into());
        }
    }
    for copies in [1, COPIES] {
        bench.write("words.conllu", bare.repeat(copies))?;
        race(&format!("{} words of CoNLL-U", words(&gold).flatten().count() * copies), 3, &jobs)?;
    }
    Ok(())
}
