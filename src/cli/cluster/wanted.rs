//! What to compute and print.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use strum::{Display, EnumString, VariantArray};

use crate::advice::{Message, UnknownValue};
use crate::cluster::{
    CurveOptions, CutOptions, LevelsPlan, Plan, RequestError, TreePlan, leave_out,
};
use crate::input::ReadOptions;
use crate::options::values::{boolean, positive, traits, whole};
use crate::options::{Cutting, Ks, LabelReading, Updating};
use crate::output::{AssignmentsJson, CutsFormat, Detail, Include, Origin, TreeFormat};

#[derive(Clone, Copy, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
enum Emit {
    Csv,
    Parquet,
    GraphMl,
    Json,
    Profile,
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
    /// Give nested levels from coarse to fine: those of `-k`, down to `--max-size`, or else the graph's own
    /// scales. With `--start`, update the levels in that file.
    #[arg(long)]
    levels: bool,
    #[command(flatten)]
    pub(super) cutting: Cutting,
    /// Whether points that belong to no group get no label, and the clusters are among the others: `true` or
    /// `false` (the default). It is for points and distances.
    #[arg(long, value_name = "BOOL", value_parser = boolean, num_args = 0..=1, default_missing_value = "true")]
    pub(super) outliers: Option<bool>,
    /// Print the clusters of the new points in this file, and not those of the points that were clustered.
    #[arg(long, value_name = "FILE")]
    assign: Option<PathBuf>,
    /// What to print: the partitions as `csv`, `parquet` or `json`, the graph with them as `graphml`, the
    /// `profile` of what sets their clusters apart, the `curve`, the tree as a `dendrogram` in JSON, a `scipy`
    /// linkage or `newick`, or one `--cluster` as a `graph` in JSON.
    #[arg(long, value_name = "WHAT", default_value_t = Emit::Csv)]
    emit: Emit,
    /// The parts of a partition: any of `clusters,nodes,labels,names,links,merges,strength,attributes,profile`, and
    /// with `--start` `moves`, the nodes that have moved or had no label.
    #[arg(long, value_name = "PARTS")]
    include: Option<Include>,
    /// In JSON, list only the N largest clusters. In a tree, keep the part above N clusters.
    #[arg(long, value_name = "N", value_parser = positive)]
    top: Option<usize>,
    /// The most traits that a profile lists for each cluster, up to 100. The default is 10.
    #[arg(long, value_name = "N", value_parser = traits)]
    traits: Option<usize>,
    /// The cluster that `--emit graph` prints.
    #[arg(long, value_name = "ID", value_parser = whole(0..=u32::MAX))]
    cluster: Option<u32>,
    /// Refine the labels in this file instead of a cut, or with `--refine none` only score them. It is
    /// an earlier result, or any table of nodes and labels.
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    #[command(flatten)]
    updating: Updating,
    #[command(flatten)]
    start_reading: LabelReading,
}

/// A file of labels, and how to read it.
pub(super) struct Start {
    pub(super) path: PathBuf,
    pub(super) reading: Box<ReadOptions>,
}

/// Where partitions come from.
pub(super) enum Source {
    Cuts(Plan),
    Levels(LevelsPlan),
    Labels(Start, CutOptions),
    GivenLevels(Start, CutOptions),
}

/// What is [`Wanted`], once it is known to make sense.
pub(super) enum Answer {
    Cuts(Detail, Source),
    Assignments(CutsFormat, Source, PathBuf),
    Graph(Source, u32),
    Curve(CurveOptions),
    Tree(TreePlan, TreeFormat),
}

impl Answer {
    pub(super) fn shows_attributes(&self) -> bool {
        match self {
            Self::Cuts(detail, _) => detail.uses_attributes(),
            Self::Graph(..) => true,
            Self::Assignments(..) | Self::Curve(_) | Self::Tree(..) => false,
        }
    }
}

impl Wanted {
    pub(super) fn check(self) -> Result<Answer, RequestError> {
        let Self {
            k,
            levels,
            cutting,
            outliers: _,
            assign,
            emit,
            include,
            top,
            traits,
            cluster,
            start,
            updating,
            start_reading,
        } = self;
        let request = updating.of(cutting.at(k.unwrap_or_default()));
        let (include_given, top_given) = (("include", include.is_some()), ("top", top.is_some()));
        let is_partition = matches!(
            emit,
            Emit::Csv | Emit::Parquet | Emit::GraphMl | Emit::Json | Emit::Profile | Emit::Graph
        );
        let is_profile = matches!(emit, Emit::Profile);
        let lists_clusters = is_partition && assign.is_none() && !matches!(emit, Emit::Graph);
        leave_out([("traits", traits.is_some() && !lists_clusters)], "no profile is printed")?;
        leave_out([("start", start.is_some() && !is_partition)], "labels give one partition")?;
        let is_graph = matches!(emit, Emit::Graph);
        leave_out(
            [("levels", levels && (!is_partition || is_graph))],
            "levels are printed as partitions",
        )?;
        leave_out([("cluster", cluster.is_some() && !is_graph)], "all clusters are printed")
            .map_err(|error| {
                RequestError(error.0.then(", or ask for ").offer("emit", Emit::Graph))
            })?;
        if assign.is_some() {
            let others = [
                ("levels", levels),
                ("k", request.k.len() > 1),
                ("emit", !is_partition || is_graph || is_profile),
            ];
            leave_out(
                others.into_iter().chain([include_given, top_given]),
                "new points get one label each",
            )?;
        }
        let start = start.map(|path| Start { path, reading: Box::new(start_reading.into()) });
        let origin = match (&start, levels) {
            (None, false) if request.k.len() <= 1 => Origin::OneK,
            (None, _) => Origin::SeveralKs,
            (Some(_), false) => Origin::Labels,
            (Some(_), true) => Origin::GivenLevels,
        };
        let source = || match (start, levels) {
            (None, false) => request.plan().map(Source::Cuts),
            (None, true) => request.plan_levels().map(Source::Levels),
            (Some(start), false) => Ok(Source::Labels(start, request.plan_labels()?)),
            (Some(start), true) => Ok(Source::GivenLevels(start, request.plan_update()?)),
        };
        let cuts = |format, source| match assign {
            Some(path) => Ok(Answer::Assignments(
                AssignmentsJson::check("emit", format).map_err(RequestError)?,
                source,
                path,
            )),
            None => Ok(Answer::Cuts(
                Detail::new(("emit", format), include, [top, traits], origin)
                    .map_err(RequestError)?,
                source,
            )),
        };
        let tree = |format| {
            leave_out([include_given], "a dendrogram has no parts to choose from")?;
            Ok(Answer::Tree(request.plan_tree(top)?, format))
        };
        match emit {
            Emit::Parquet if io::stdout().is_terminal() => Err(RequestError(
                "Parquet is binary; send the output to a file, as in `> clusters.parquet`".into(),
            )),
            Emit::Csv => cuts(CutsFormat::Csv, source()?),
            Emit::Parquet => cuts(CutsFormat::Parquet, source()?),
            Emit::GraphMl => cuts(CutsFormat::GraphMl, source()?),
            Emit::Json => cuts(CutsFormat::Json, source()?),
            Emit::Profile => {
                leave_out([include_given], "a profile has no parts to choose from")?;
                Ok(Answer::Cuts(Detail::of_profiles([top, traits], origin), source()?))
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
