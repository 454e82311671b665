//! Reading, cutting and printing, with progress and warnings on stderr.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufWriter, ErrorKind, IsTerminal, Read, StdoutLock, Write},
    path::Path,
    sync::Arc,
};

use rayon::prelude::*;

use super::{
    progress::Progress,
    spelling::as_flags,
    wanted::{Emit, Wanted},
};
use crate::{
    Graph,
    cli::{Outcome, tell},
    cluster::{Control, Curve, CutError, CutOptions, Hierarchy, Partition, Refine},
    input::{self, Loaded, ReadOptions},
    output::{CurveJson, Cuts, Detail, Tree},
};

pub(super) struct Job {
    wanted: Wanted,
    detail: Detail,
    progress: Progress,
}

impl Job {
    pub(super) fn new(wanted: Wanted, progress: Progress) -> Outcome<Self> {
        Ok(Self { detail: wanted.check()?, wanted, progress })
    }

    pub(super) fn read(&self, file: Option<&Path>, options: ReadOptions) -> Outcome<Graph> {
        let loaded = match file {
            None if io::stdin().is_terminal() => Err("name a file, or pipe one to standard input")?,
            Some(path) if path != "-" => self
                .read_file(path, options)
                .map_err(|error| format!("{}: {error}", path.display()))?,
            _ => self.read_from(io::stdin(), None, &options)?,
        };
        loaded.warnings.iter().for_each(|warning| self.warn(&warning.message));
        Ok(loaded.graph)
    }

    fn read_file(&self, path: &Path, mut options: ReadOptions) -> Outcome<Loaded> {
        let file = File::open(path)?;
        // A named pipe has a length of 0.
        let length = Some(file.metadata()?.len()).filter(|&length| length > 0);
        options.file_name = path.file_name().map(|name| name.to_string_lossy().into());
        self.read_from(file, length, &options)
    }

    fn read_from(
        &self,
        source: impl Read,
        length: Option<u64>,
        options: &ReadOptions,
    ) -> Outcome<Loaded> {
        Ok(input::read(self.progress.reading(length).wrap_read(source), options)
            .map_err(as_flags)?)
    }

    pub(super) fn answer(&self, hierarchy: Arc<Hierarchy>) -> Outcome {
        match self.wanted.emit {
            Emit::Csv => print(self.cuts(hierarchy)?, Cuts::write_csv),
            Emit::Json => print(self.cuts(hierarchy)?, Cuts::write_json),
            Emit::Curve => print(self.curve(&hierarchy)?, CurveJson::write),
            Emit::Dendrogram => print(self.tree(hierarchy)?, Tree::write_json),
            Emit::Scipy => print(self.tree(hierarchy)?, Tree::write_linkage),
            Emit::Newick => print(self.tree(hierarchy)?, Tree::write_newick),
        }
    }

    fn cuts(&self, hierarchy: Arc<Hierarchy>) -> Outcome<Cuts> {
        let (ks, options) = (self.wanted.ks(), self.wanted.cut.options());
        let auto = if ks.has_auto() { self.curve(&hierarchy)?.best_k() } else { 0 };
        let cut = |k| hierarchy.partition(k, &options, &Control::new()).map(Arc::new);
        // Not collected into a `Result` in parallel, which would report any one of the errors.
        let results: Vec<_> =
            self.progress.during("cutting", || ks.resolve(auto).into_par_iter().map(cut).collect());
        let partitions: Vec<Arc<Partition>> =
            results.into_iter().collect::<Result<_, _>>().map_err(as_flags)?;
        self.warn_of(&partitions);
        Ok(Cuts::new(hierarchy, partitions, options, self.detail))
    }

    fn curve(&self, hierarchy: &Hierarchy) -> Outcome<Curve> {
        let options = self.wanted.auto.curve(self.wanted.cut.options().scope);
        let curve = self.progress.during("choosing", || hierarchy.curve(&options, &Control::new()));
        Ok(curve.map_err(as_flags)?)
    }

    fn tree(&self, hierarchy: Arc<Hierarchy>) -> Outcome<Tree> {
        let Some(top) = self.wanted.top else { return Ok(Tree::Whole(hierarchy)) };
        let options = CutOptions { refine: Refine::None, ..self.wanted.cut.options() };
        let cut = match hierarchy.partition(top, &options, &Control::new()) {
            Err(CutError::KOutOfRange { max, .. }) => {
                hierarchy.partition(max, &options, &Control::new())
            }
            cut => cut,
        };
        Ok(Tree::above(&hierarchy, &cut?))
    }

    /// Tells each distinct warning once, with the values of k that it is about.
    fn warn_of(&self, partitions: &[Arc<Partition>]) {
        let mut ks_by_message = BTreeMap::<&str, Vec<String>>::new();
        for partition in partitions {
            for warning in partition.warnings() {
                ks_by_message.entry(&warning.message).or_default().push(partition.k().to_string());
            }
        }
        for (message, ks) in ks_by_message {
            self.warn(&format!("at k = {}: {message}", ks.join(", ")));
        }
    }

    fn warn(&self, message: &str) {
        if !self.progress.quiet {
            tell(&format!("warning: {}", as_flags(message)));
        }
    }
}

type Stdout = BufWriter<StdoutLock<'static>>;

fn print<T>(view: T, write: impl FnOnce(&T, &mut Stdout) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    match write(&view, &mut out).and_then(|()| out.flush()) {
        // A reader such as `head` that has seen enough is no failure.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write the result: {error}").into())
        }
        _ => Ok(()),
    }
}
