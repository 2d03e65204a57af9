//! Which thread customizes or updates which rows, and when.
//!
//! A row reads only those of its subtree. So the first *stage* has a task for each small subtree, which stays in one
//! core's cache. Each later one has the vertices whose subtrees are up to twice as large, and a task for each
//! connected set of those: about one separator.

use crate::error::Result;
use crate::index::layer::UpwardRows;
use crate::memory::{self, TryGrow, bytes_of};

/// The most vertices of a small subtree. Fewer give more threads a task, and pass more rows between their caches.
pub(super) const SUBTREE: usize = 1 << 11;
/// Small tasks are joined until their rows and heads are one part in this many of that number.
const LEAST_SHARE: usize = 4;

pub(super) struct Schedule {
    /// Task by task, each in rising order.
    ranks: Vec<u32>,
    /// Where each task starts in those, and where the last one ends.
    tasks: Vec<u32>,
    /// The same for each stage, in the tasks.
    stages: Vec<usize>,
    /// That of each rank.
    task_of: Vec<u32>,
}

impl Schedule {
    pub(super) fn new(rows: &UpwardRows, contracted: usize, subtree: usize) -> Result<Self> {
        let parent = |rank: usize| rows.parent(rank).filter(|&it| it < contracted);
        let mut sizes = memory::filled(contracted, 1)?;
        for rank in 0..contracted {
            if let Some(parent) = parent(rank) {
                sizes[parent] += sizes[rank];
            }
        }
        // No row of the core reads another, so they are one more stage.
        let stage = |rank: usize| {
            sizes
                .get(rank)
                .map_or(u32::MAX, |&size: &usize| (2 * (size - 1) / subtree).max(1).ilog2())
        };
        let mut tops = memory::collect(0..rows.len() as u32)?;
        for rank in (0..contracted).rev() {
            tops[rank] = tops[parent(rank).filter(|&it| stage(it) == stage(rank)).unwrap_or(rank)];
        }
        // The highest tops come first, since their tasks tend to be the longest.
        let mut keys = memory::collect(
            (0..rows.len()).map(|rank| (stage(rank), u64::from(!tops[rank]) << 32 | rank as u64)),
        )?;
        keys.sort_unstable();
        let (mut tasks, mut stages, mut end) = (memory::filled(1, 0)?, memory::filled(1, 0)?, 0);
        for stage in keys.chunk_by(|one, other| one.0 == other.0) {
            let (mut heads, last) = (0, end + stage.len());
            for connected in stage.chunk_by(|one, other| one.1 >> 32 == other.1 >> 32) {
                end += connected.len();
                heads += connected
                    .iter()
                    .map(|it| 1 + rows.places(it.1 as u32 as usize).len())
                    .sum::<usize>();
                if heads * LEAST_SHARE >= subtree || end == last {
                    heads = 0;
                    tasks.try_push(end as u32)?;
                }
            }
            stages.try_push(tasks.len() - 1)?;
        }
        // The tops are done with, and their array is as long as this one.
        let (ranks, mut task_of) = (memory::collect(keys.iter().map(|it| it.1 as u32))?, tops);
        for (ends, task) in tasks.windows(2).zip(0..) {
            ranks[ends[0] as usize..ends[1] as usize]
                .iter()
                .for_each(|&it| task_of[it as usize] = task);
        }
        Ok(Self { ranks, tasks, stages, task_of })
    }

    /// The tasks of each stage.
    pub(super) fn stages(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.stages.windows(2).map(|ends| ends[0]..ends[1])
    }

    /// The first task of a later stage than that of `task`.
    pub(super) fn stage_end(&self, task: u32) -> u32 {
        self.stages[self.stages.partition_point(|&first| first <= task as usize)] as u32
    }

    pub(super) fn task_of(&self, rank: u32) -> u32 {
        self.task_of[rank as usize]
    }

    pub(super) fn task(&self, task: usize) -> &[u32] {
        &self.ranks[self.tasks[task] as usize..self.tasks[task + 1] as usize]
    }

    pub(super) fn tasks(&self) -> usize {
        self.tasks.len() - 1
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.ranks) + bytes_of(&self.tasks) + bytes_of(&self.task_of)
    }
}
