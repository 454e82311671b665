//! Where and how to cut a hierarchy.

use std::str::FromStr;

use utoipa::{IntoParams, ToSchema};

use super::values::{boolean, positive, up_to, whole};
use crate::cluster::{K, Objective, Refine, Request, Scope, Select, SizeBy};

/// `auto`, or a number of clusters.
pub(crate) fn k(text: &str) -> Result<K, String> {
    match text.trim() {
        "auto" => Ok(K::Auto),
        number => positive(number).map(K::Exactly).map_err(|_| {
            format!("{text:?} is not auto or a whole number from 1 to the number of nodes")
        }),
    }
}

/// Values of k, with commas between them.
#[derive(Debug, Clone, Default, ToSchema)]
#[schema(value_type = String, pattern = "^(auto|[1-9][0-9]{0,8})(,(auto|[1-9][0-9]{0,8})){0,63}$")]
pub(crate) struct Ks(pub Vec<K>);

impl Ks {
    const MAX: usize = 64;
}

impl FromStr for Ks {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let ks: Vec<K> = text.split(',').map(k).collect::<Result<_, _>>()?;
        if ks.len() > Self::MAX {
            return Err(format!("{} values are too many; give 1 to {}", ks.len(), Self::MAX));
        }
        Ok(Self(ks))
    }
}

/// Everything beside k that decides a partition.
#[derive(Debug, Clone, clap::Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Cutting {
    /// What makes a partition good: `ncut`, the lowest normalized cut, or `modularity`, which finds
    /// communities. The default is `ncut`, or a stored graph's `default_objective`.
    #[arg(long)]
    pub objective: Option<Objective>,
    /// How hard to improve the cut: `none`, `nodes` (the default), `multilevel` or `best`. With
    /// `balance` the default is `best`.
    #[arg(long, value_name = "MODE")]
    pub refine: Option<Refine>,
    /// The most refinement passes. By default they go on until no move gains.
    #[arg(long, value_name = "N", value_parser = whole(0..=u32::MAX))]
    #[param(value_type = Option<u64>, maximum = 4294967295u32)]
    pub max_iterations: Option<u32>,
    /// From 0 (the default) to 1: how strongly clusters are drawn toward equal volume. Try 0.25.
    #[arg(long, value_parser = up_to(1.0))]
    #[param(minimum = 0, maximum = 1)]
    pub balance: Option<f64>,
    /// Cut `all` of the graph (the default) or only its `largest` component, which leaves the other
    /// nodes without a label.
    #[arg(long, value_name = "WHICH")]
    pub components: Option<Scope>,
    /// Whether no cluster may have two pieces within one component: `true` or `false`. The default
    /// is `true` for communities only. Size limits come first.
    #[arg(long, value_name = "BOOL", value_parser = boolean, num_args = 0..=1, default_missing_value = "true")]
    pub connected: Option<bool>,
    /// The fewest nodes that a cluster may have. With `auto`, k follows from the limits.
    #[arg(long, value_name = "N", value_parser = positive)]
    #[param(minimum = 1)]
    pub min_size: Option<usize>,
    /// The most nodes that a cluster may have.
    #[arg(long, value_name = "N", value_parser = positive)]
    #[param(minimum = 1)]
    pub max_size: Option<usize>,
    /// What `min_size` and `max_size` count in place of nodes: `degree`, or the name of an attribute that gives
    /// each node a number. Each cluster then tells its `load`.
    #[arg(long, value_name = "LOAD")]
    #[param(value_type = Option<String>)]
    pub size_by: Option<SizeBy>,
    /// The lowest k that `auto` may choose.
    #[arg(long, value_name = "K", value_parser = positive)]
    #[param(minimum = 1)]
    pub min_k: Option<usize>,
    /// The highest k that `auto` may choose.
    #[arg(long, value_name = "K", value_parser = positive)]
    #[param(minimum = 1)]
    pub max_k: Option<usize>,
    /// What `auto` takes: the first peak of the `unrefined` curve (the default) or of the slower `refined`
    /// one, or the k of the shortest `codelength` by the map equation, which finds small communities too.
    #[arg(long, value_name = "RULE")]
    pub select: Option<Select>,
}

impl Cutting {
    pub(crate) fn at(self, Ks(k): Ks) -> Request {
        Request {
            k,
            objective: self.objective,
            refine: self.refine,
            max_iterations: self.max_iterations,
            balance: self.balance,
            components: self.components,
            // The service and the command set outliers aside before they build.
            outliers: None,
            connected: self.connected,
            min_size: self.min_size,
            max_size: self.max_size,
            size_by: self.size_by,
            min_k: self.min_k,
            max_k: self.max_k,
            select: self.select,
            update: None,
        }
    }
}

/// What becomes of given labels.
#[derive(Debug, Clone, Copy, clap::Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct Updating {
    /// Whether the given clusters are carried forward with as few changes as can be: `true` or `false` (the
    /// default). They then keep their labels, and groups that have appeared become new clusters.
    #[arg(long, requires = "start", value_name = "BOOL", value_parser = boolean, num_args = 0..=1, default_missing_value = "true")]
    pub update: Option<bool>,
}

impl Updating {
    pub(crate) fn of(self, request: Request) -> Request {
        Request { update: self.update, ..request }
    }
}
