//! Games under other rules: story scheduling with `variant`'s flags, and rules of one's own.

mod own_rules;
mod stories;
