//! The points of `--assign`.

use std::fs::File;
use std::path::Path;

use super::flags::flag;
use super::progress::Progress;
use crate::cli::Outcome;
use crate::input::{self, Assignments, NewPoints, Parsed, ReadOptions};
use crate::points::Locator;
use crate::{Control, Graph, Neighborhood, Partition, Points};

/// New points, and those that they will be compared with.
pub(super) struct Newcomers {
    new: NewPoints,
    old: Points,
    how: Neighborhood,
}

impl Newcomers {
    /// Reads the file at `path` with the `options` of the one that was `parsed`.
    pub(super) fn read(
        path: &Path,
        parsed: &Parsed,
        options: &ReadOptions,
        progress: Progress,
    ) -> Outcome<Self> {
        let Parsed::Points(old) = parsed else {
            Err(
                "only points have coordinates to compare new ones with; add --kind=points, or leave out --assign",
            )?
        };
        let file_name = path.file_name().map(|name| name.to_string_lossy().into());
        let options = ReadOptions { file_name, ..options.clone() };
        let new = File::open(path).map_err(|error| error.to_string()).and_then(|file| {
            input::read_new_points(file, &old.report, &options)
                .map_err(|error| error.message().spelled(flag))
        });
        let new = new.map_err(|error| format!("{}: {error}", path.display()))?;
        new.warnings.iter().for_each(|warning| progress.warn(&warning.spelled(flag)));
        Ok(Self { new, old: old.points.clone(), how: old.neighborhood })
    }

    pub(super) fn assign(self, graph: &Graph, partition: &Partition) -> Outcome<Assignments> {
        let control = &Control::new();
        let locator = Locator::new(self.old, &self.how, graph, control)?;
        Ok(self.new.assign(
            &locator,
            graph,
            partition.k(),
            |node| partition.label(node),
            control,
        )?)
    }
}
