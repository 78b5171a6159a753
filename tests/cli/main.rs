//! Tests of the `oblik` command, a module for each topic.

mod apertium_sources;
mod authoring;
mod build_script;
mod bytes;
mod context;
mod corpora;
mod croatian;
mod export;
mod generate;
mod hard_input;
mod import;
mod lexc;
mod machines;
mod notation;
mod own_crate;
mod scratch;
mod scripts;
mod serve;
mod sfst;
mod tools;
mod tutorial;
mod two_level;
mod weigh;
mod workbench;
