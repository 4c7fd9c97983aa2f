//! Designing lag algorithms by LP. The checker has the last word on each.

mod draft;
mod rows;
mod starts;
