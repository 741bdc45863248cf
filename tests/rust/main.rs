//! Every integration test, in one crate so that there is one link step.

mod command_line;
mod examples;
mod reports;
