//! Questions that fall between the methods. Each is pinned by a count of work or of bytes, and never by a time.

mod agreement;
mod allocator;
mod graphs;
mod memory;
mod small;
mod work;
