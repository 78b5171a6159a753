//! Tests of the `oblik` command, a module for each topic.

mod authoring;
mod corpora;
mod import;
mod lexc;
mod scratch;
mod serve;
mod sfst;
mod tools;
mod tutorial;
mod two_level;
mod weigh;
