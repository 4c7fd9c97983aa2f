//! Designing lag algorithms by LP. The checker has the last word on each.

mod draft;
mod effort;
mod exact;
mod leftover;
mod refine;
mod rounds;
mod rows;
mod starts;
