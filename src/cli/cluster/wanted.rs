//! What to compute and print.

use strum::{Display, EnumString, VariantArray};

use crate::{
    advice::UnknownValue,
    cluster::{CurveOptions, Plan, RequestError, TreePlan, leave_out},
    options::{Cutting, Ks, values::positive},
    output::{Detail, Include, TreeFormat},
};

#[derive(Clone, Copy, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
enum Emit {
    Csv,
    Json,
    Curve,
    Dendrogram,
    Scipy,
    Newick,
}

#[derive(clap::Args)]
pub(super) struct Wanted {
    /// The number of clusters: one (8), up to 64 (2,4,8), or `auto` (the default).
    #[arg(short, long)]
    k: Option<Ks>,
    #[command(flatten)]
    cutting: Cutting,
    /// What to print: the partitions as `csv` or `json`, the `curve`, or the tree as a
    /// `dendrogram` in JSON, a `scipy` linkage or `newick`.
    #[arg(long, value_name = "WHAT", default_value_t = Emit::Csv)]
    emit: Emit,
    /// The parts of a partition: any of `clusters,nodes,labels,names,links`.
    #[arg(long, value_name = "PARTS")]
    include: Option<Include>,
    /// In JSON, list only the N largest clusters. In a tree, keep the part above N clusters.
    #[arg(long, value_name = "N", value_parser = positive)]
    top: Option<usize>,
}

/// What is [`Wanted`], once it is known to make sense.
pub(super) enum Answer {
    Csv(Plan, Detail),
    Json(Plan, Detail),
    Curve(CurveOptions),
    Tree(TreePlan, TreeFormat),
}

impl Wanted {
    pub(super) fn check(self) -> Result<Answer, RequestError> {
        let Self { k, cutting, emit, include, top } = self;
        let request = cutting.at(k.unwrap_or_default());
        let include_given = ("include", include.is_some());
        let tree = |format| {
            leave_out([include_given], "a dendrogram has no parts to choose from")?;
            Ok(Answer::Tree(request.plan_tree(top)?, format))
        };
        match emit {
            Emit::Csv => {
                let detail = Detail::csv(include, top, ("emit", "json")).map_err(RequestError)?;
                Ok(Answer::Csv(request.plan()?, detail))
            }
            Emit::Json => {
                let detail = Detail::json(include, top, request.k.len() > 1);
                Ok(Answer::Json(request.plan()?, detail))
            }
            Emit::Curve => {
                leave_out([include_given, ("top", top.is_some())], "a curve lists no clusters")?;
                request.plan_curve().map(Answer::Curve)
            }
            Emit::Dendrogram => tree(TreeFormat::Json),
            Emit::Scipy => tree(TreeFormat::Scipy),
            Emit::Newick => tree(TreeFormat::Newick),
        }
    }
}
