//! Designing lag algorithms by LP. The checker has the last word on each.

mod draft;
mod exact;
mod leftover;
mod rows;
mod starts;
