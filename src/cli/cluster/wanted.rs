//! What to compute and print.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use strum::{Display, EnumString, VariantArray};

use crate::advice::{Message, UnknownValue};
use crate::cluster::{CurveOptions, CutOptions, Plan, RequestError, TreePlan, leave_out};
use crate::input::ReadOptions;
use crate::options::values::{positive, whole};
use crate::options::{Cutting, Ks, LabelReading};
use crate::output::{CutsFormat, Detail, Include, TreeFormat};

#[derive(Clone, Copy, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
enum Emit {
    Csv,
    Parquet,
    GraphMl,
    Json,
    Curve,
    Dendrogram,
    Scipy,
    Newick,
    Graph,
}

#[derive(clap::Args)]
pub(super) struct Wanted {
    /// The number of clusters: one (8), up to 64 (2,4,8), or `auto` (the default).
    #[arg(short, long)]
    k: Option<Ks>,
    #[command(flatten)]
    cutting: Cutting,
    /// What to print: the partitions as `csv`, `parquet` or `json`, the graph with them as `graphml`, the
    /// `curve`, the tree as a `dendrogram` in JSON, a `scipy` linkage or `newick`, or one `--cluster` as a
    /// `graph` in JSON.
    #[arg(long, value_name = "WHAT", default_value_t = Emit::Csv)]
    emit: Emit,
    /// The parts of a partition: any of `clusters,nodes,labels,names,links,merges`.
    #[arg(long, value_name = "PARTS")]
    include: Option<Include>,
    /// In JSON, list only the N largest clusters. In a tree, keep the part above N clusters.
    #[arg(long, value_name = "N", value_parser = positive)]
    top: Option<usize>,
    /// The cluster that `--emit graph` prints.
    #[arg(long, value_name = "ID", value_parser = whole(0..=u32::MAX))]
    cluster: Option<u32>,
    /// Refine the labels in this file instead of a cut, or with `--refine none` only score them. It is
    /// an earlier result, or any table of nodes and labels.
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    #[command(flatten)]
    start_reading: LabelReading,
}

/// Where partitions come from.
pub(super) enum Source {
    Cuts(Plan),
    Labels(PathBuf, Box<ReadOptions>, CutOptions),
}

/// What is [`Wanted`], once it is known to make sense.
pub(super) enum Answer {
    Cuts(Source, Detail, CutsFormat),
    Graph(Source, u32),
    Curve(CurveOptions),
    Tree(TreePlan, TreeFormat),
}

impl Wanted {
    pub(super) fn check(self) -> Result<Answer, RequestError> {
        let Self { k, cutting, emit, include, top, cluster, start, start_reading } = self;
        let request = cutting.at(k.unwrap_or_default());
        let (include_given, top_given) = (("include", include.is_some()), ("top", top.is_some()));
        let is_partition =
            matches!(emit, Emit::Csv | Emit::Parquet | Emit::GraphMl | Emit::Json | Emit::Graph);
        leave_out([("start", start.is_some() && !is_partition)], "labels give one partition")?;
        let is_graph = matches!(emit, Emit::Graph);
        leave_out([("cluster", cluster.is_some() && !is_graph)], "all clusters are printed")
            .map_err(|error| {
                RequestError(error.0.then(", or ask for ").offer("emit", Emit::Graph))
            })?;
        let source = || match start {
            Some(path) => {
                Ok(Source::Labels(path, Box::new(start_reading.into()), request.plan_labels()?))
            }
            None => request.plan().map(Source::Cuts),
        };
        let table = || Detail::table(include, top, ("emit", "json")).map_err(RequestError);
        let tree = |format| {
            leave_out([include_given], "a dendrogram has no parts to choose from")?;
            Ok(Answer::Tree(request.plan_tree(top)?, format))
        };
        match emit {
            Emit::Csv => table().and_then(|it| Ok(Answer::Cuts(source()?, it, CutsFormat::Csv))),
            Emit::Parquet if io::stdout().is_terminal() => Err(RequestError(
                "Parquet is binary; send the output to a file, as in `> clusters.parquet`".into(),
            )),
            Emit::Parquet => {
                table().and_then(|it| Ok(Answer::Cuts(source()?, it, CutsFormat::Parquet)))
            }
            Emit::GraphMl => {
                table().and_then(|it| Ok(Answer::Cuts(source()?, it, CutsFormat::GraphMl)))
            }
            Emit::Json => {
                let detail = Detail::json(include, top, request.k.len() > 1);
                Ok(Answer::Cuts(source()?, detail, CutsFormat::Json))
            }
            Emit::Graph => {
                leave_out([include_given, top_given], "a graph is printed whole")?;
                let cluster = cluster.filter(|_| request.k.len() <= 1).ok_or_else(|| {
                    let message = Message::new("a graph is one cluster at one k; choose it as in ");
                    RequestError(message.ask("k", 8).then(" ").ask("cluster", 0))
                })?;
                Ok(Answer::Graph(source()?, cluster))
            }
            Emit::Curve => {
                leave_out([include_given, top_given], "a curve lists no clusters")?;
                request.plan_curve().map(Answer::Curve)
            }
            Emit::Dendrogram => tree(TreeFormat::Json),
            Emit::Scipy => tree(TreeFormat::Scipy),
            Emit::Newick => tree(TreeFormat::Newick),
        }
    }
}
