//! The integration tests, in one binary so that they link once.

mod algorithms;
mod certificates;
mod command_line;
mod design;
mod designed;
mod eager;
mod engine;
mod explore;
mod files;
mod forests;
mod guarantees;
mod hold;
mod ladder;
mod matrix_games;
mod offline;
mod orders;
mod readme;
mod renewals;
mod report;
mod search;
mod search_local;
mod search_size;
mod search_spread;
mod support;
mod theorem4;
mod variants;
