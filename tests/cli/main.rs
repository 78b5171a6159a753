//! Tests of the `oblik` command, a module for each topic.

mod lexc;
mod scratch;
mod serve;
mod tools;
mod weigh;
