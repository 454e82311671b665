//! What a request means: its defaults, its checks, and the steps that answer it.
//!
//! Every interface fills in a [`Request`] with what its user said, and nothing else. A new option
//! gets its field, its default and its checks here.

use rayon::prelude::*;
use strum::{Display, EnumString, VariantArray};

use super::{
    Control, CurveOptions, CutError, CutOptions, Hierarchy, LevelsPlan, Objective, Partition,
    Refine, RequestError, Scope, SizeBy, TreeKind,
};
use crate::Graph;
use crate::advice::{Message, UnknownValue};

/// A number of clusters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum K {
    /// The first peak of the objective's [`Curve`](super::Curve).
    Auto,
    /// Exactly this many clusters.
    Exactly(usize),
}

/// The curve that `auto` takes its k from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Select {
    /// The curve of the dendrogram's own cuts.
    Unrefined,
    /// The curve of the cuts after [`Refine::Nodes`], which is slower.
    Refined,
    /// The codelength of the dendrogram's own cuts, by the map equation. It sees groups that are too small for
    /// modularity.
    Codelength,
}

/// A request for partitions, with the names, defaults and checks of the API and the command line.
///
/// ```
/// use ganc::{K, Refine, Request};
///
/// let mut request = Request::default();
/// request.k = vec![K::Exactly(8)];
/// request.balance = Some(0.25);
/// assert_eq!(request.plan()?.options().refine, Refine::Best);
///
/// request.refine = Some(Refine::None);
/// let remedy = &request.plan().unwrap_err().remedies()[0];
/// assert_eq!((&*remedy.parameter, remedy.value.as_deref()), ("refine", Some("best")));
/// # Ok::<(), ganc::RequestError>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// One partition is cut for each k. An empty list stands for [`K::Auto`].
    pub k: Vec<K>,
    /// What makes a partition good. The default is [`Objective::Ncut`].
    pub objective: Option<Objective>,
    /// How much work goes into a cut. The default is [`Refine::Nodes`], and with any balance
    /// [`Refine::Best`].
    pub refine: Option<Refine>,
    /// A cap on the passes of each run of moves.
    pub max_iterations: Option<u32>,
    /// From 0, the default, to 1: more draws the clusters toward equal volume.
    pub balance: Option<f64>,
    /// Which nodes are clustered. By default all are.
    pub components: Option<Scope>,
    /// Whether points that belong to no group get no label. The hierarchy then builds and keeps one of the graph
    /// [without them](Graph::without_outliers), so if that is always wanted, build it of that graph at once.
    pub outliers: Option<bool>,
    /// Whether no cluster may have two pieces within one component. By default that holds only with
    /// [`Objective::Modularity`].
    pub connected: Option<bool>,
    /// The fewest nodes that a cluster may have. [`K::Auto`] follows from the size limits.
    pub min_size: Option<usize>,
    /// The most nodes that a cluster may have.
    pub max_size: Option<usize>,
    /// What the size limits count in place of nodes. The hierarchy must be [given](Hierarchy::with_loads)
    /// [those loads](SizeBy::loads).
    pub size_by: Option<SizeBy>,
    /// The lowest k that [`K::Auto`] may choose.
    pub min_k: Option<usize>,
    /// The highest k that [`K::Auto`] may choose.
    pub max_k: Option<usize>,
    /// The curve that [`K::Auto`] takes its k from. The default is [`Select::Unrefined`].
    pub select: Option<Select>,
    /// Whether given labels are [carried forward](Hierarchy::partition_from) with as few changes as will do.
    pub update: Option<bool>,
}

impl Request {
    /// Fills in the defaults, and refuses options that clash or would have no effect. That takes no
    /// graph, so it can come before a long read or build.
    pub fn plan(&self) -> Result<Plan, RequestError> {
        leave_out([("update", self.update.is_some())], "no labels are given")?;
        let ks = if self.k.is_empty() { vec![K::Auto] } else { self.k.clone() };
        let curve = if ks.contains(&K::Auto) {
            Some(self.curve_options()?)
        } else {
            leave_out(self.given_for_auto(), "there is no k to choose")
                .map_err(|error| RequestError(error.0.then(", or ask for ").offer("k", "auto")))?;
            None
        };
        Ok(Plan { ks, curve, options: self.cut_options()? })
    }

    /// [Plans](Self::plan) nested partitions, from coarse to fine.
    ///
    /// They are those at each k, or else at `auto`. With `max_size`, further levels divide each larger cluster
    /// until none is left. With neither, the levels are the graph's own scales, down to that of
    /// [`Select::Codelength`].
    pub fn plan_levels(&self) -> Result<LevelsPlan, RequestError> {
        let finds_scales = self.k.is_empty() && self.max_size.is_none();
        let select = self.select.or(finds_scales.then_some(Select::Codelength));
        let top = Self { select, max_size: None, ..self.clone() }.plan()?;
        LevelsPlan::new(top, self.cut_options()?, finds_scales)
    }

    /// [Plans](Self::plan) levels [from given ones](Hierarchy::levels_from), which is always an update.
    pub fn plan_update(&self) -> Result<CutOptions, RequestError> {
        leave_out([("update", self.update == Some(false))], "given levels are always updated")?;
        Self { update: Some(true), ..self.clone() }.plan_labels()
    }

    /// The request as a graph takes it whose own objective is `default`.
    pub(crate) fn or_objective(self, default: Objective) -> Self {
        Self { objective: self.objective.or(Some(default)), ..self }
    }

    /// [Plans](Self::plan) a partition [from given labels](Hierarchy::partition_from).
    /// With [`Refine::None`] they are only scored, unless the request itself names a constraint.
    pub fn plan_labels(&self) -> Result<CutOptions, RequestError> {
        let pointless = [("k", !self.k.is_empty())].into_iter().chain(self.given_for_auto());
        leave_out(pointless, "the labels decide the number of clusters")?;
        let only_scores = self.refine == Some(Refine::None);
        let connected = self.connected.or(only_scores.then_some(false));
        Ok(CutOptions { connected, ..self.cut_options()? })
    }

    fn cut_options(&self) -> Result<CutOptions, RequestError> {
        let balance = self.balance.unwrap_or(0.0);
        let options = CutOptions {
            objective: Some(self.objective.unwrap_or_default()),
            refine: self.refine.unwrap_or(if balance > 0.0 { Refine::Best } else { Refine::Nodes }),
            max_iterations: self.max_iterations,
            balance,
            scope: self.components.unwrap_or_default(),
            outliers: self.outliers.unwrap_or(false),
            connected: self.connected,
            min_size: self.min_size,
            max_size: self.max_size,
            update: self.update.unwrap_or(false),
            needs_loads: self.size_by.is_some(),
        };
        options.validate()?;
        Ok(options)
    }

    /// [Plans](Self::plan) a request for the curve itself.
    pub(crate) fn plan_curve(&self) -> Result<CurveOptions, RequestError> {
        leave_out(self.given_for_cuts(), "a curve is not one partition")?;
        self.curve_options()
    }

    /// [Plans](Self::plan) a request for the dendrogram, or for its part above `top` clusters.
    pub(crate) fn plan_tree(&self, top: Option<usize>) -> Result<TreePlan, RequestError> {
        let pointless = self.given_for_cuts().into_iter().chain(self.given_for_auto());
        leave_out(pointless, "a dendrogram is the same for every cut")?;
        let scope = self.components.unwrap_or_default();
        if top.is_none() && scope != Scope::All {
            let message = Message::new("only the top of a dendrogram can have ")
                .mention("components", scope)
                .then("; give a size such as ")
                .offer("top", 50)
                .then(", or leave out ")
                .blame("components");
            return Err(RequestError(message));
        }
        Ok(TreePlan { tree: self.objective.unwrap_or_default().tree(), top, scope })
    }

    fn curve_options(&self) -> Result<CurveOptions, RequestError> {
        let options = CurveOptions {
            objective: Some(self.objective.unwrap_or_default()),
            min_k: self.min_k,
            max_k: self.max_k,
            scope: self.components.unwrap_or_default(),
            outliers: self.outliers.unwrap_or(false),
            refined: self.select == Some(Select::Refined),
            by_codelength: self.select == Some(Select::Codelength),
        };
        options.validate()?;
        Ok(options)
    }

    fn given_for_cuts(&self) -> [Parameter; 9] {
        [
            ("k", !self.k.is_empty()),
            ("refine", self.refine.is_some()),
            ("max_iterations", self.max_iterations.is_some()),
            ("balance", self.balance.is_some()),
            ("connected", self.connected.is_some()),
            ("min_size", self.min_size.is_some()),
            ("max_size", self.max_size.is_some()),
            ("size_by", self.size_by.is_some()),
            ("update", self.update.is_some()),
        ]
    }

    fn given_for_auto(&self) -> [Parameter; 3] {
        [
            ("min_k", self.min_k.is_some()),
            ("max_k", self.max_k.is_some()),
            ("select", self.select.is_some()),
        ]
    }
}

/// A parameter, and whether it was given.
pub(crate) type Parameter = (&'static str, bool);

/// Refuses those of `parameters` that were given, since for this `reason` they have no effect.
pub(crate) fn leave_out(
    parameters: impl IntoIterator<Item = Parameter>,
    reason: &'static str,
) -> Result<(), RequestError> {
    let mut given = parameters.into_iter().filter_map(|(name, given)| given.then_some(name));
    let Some(first) = given.next() else { return Ok(()) };
    let message = Message::new(reason).then("; leave out ").blame(first);
    Err(RequestError(given.fold(message, |message, name| message.then(" and ").blame(name))))
}

/// A [`Request`] that makes sense, with its defaults filled in.
///
/// It takes two steps. If any k is [`K::Auto`], a curve suggests one, which size limits may change.
/// Then there is one cut for each k.
#[derive(Debug, Clone, PartialEq)]
pub struct Plan {
    ks: Vec<K>,
    curve: Option<CurveOptions>,
    options: CutOptions,
}

impl Plan {
    /// The options of each cut.
    pub fn options(&self) -> &CutOptions {
        &self.options
    }

    /// The objective to [build the hierarchy of `graph` for](Hierarchy::build_for). With balance or
    /// tight size limits it is [`Objective::Modularity`], whatever the request's own.
    pub fn dendrogram(&self, graph: &Graph) -> Objective {
        self.options.tree_for(graph, None).objective()
    }

    /// Takes both steps, and gives the partitions in the order of the request.
    pub fn run(
        &self,
        hierarchy: &Hierarchy,
        control: &Control,
    ) -> Result<Vec<Partition>, CutError> {
        let hierarchy = hierarchy.for_outliers(self.options.outliers, control)?;
        let ks = self.resolve(hierarchy, control)?;
        // If a tree has yet to be built, that is done once and not by each cut.
        for &k in &ks {
            hierarchy.for_cut(k, &self.options, control)?;
        }
        let cut = |k| hierarchy.partition(k, &self.options, control);
        // Not collected into a `Result` in parallel, which would report any one of the errors.
        let results: Vec<_> = ks.into_par_iter().map(cut).collect();
        results.into_iter().collect()
    }

    /// Takes the first step, and gives the values of k to cut at.
    pub(super) fn resolve(
        &self,
        hierarchy: &Hierarchy,
        control: &Control,
    ) -> Result<Vec<usize>, CutError> {
        let curve = self.curve.map(|options| hierarchy.curve(&options, control)).transpose()?;
        let auto_k = curve.map(|it| self.auto_k(hierarchy, it.best_k(), control)).transpose()?;
        Ok(self.ks(auto_k))
    }

    /// The first step, if there is one. It is on the dendrogram of the request's own objective.
    pub(crate) fn curve(&self) -> Option<&CurveOptions> {
        self.curve.as_ref()
    }

    /// The k of `auto`, given the best k of the [`curve`](Self::curve). Only size limits change it.
    pub(crate) fn auto_k(
        &self,
        hierarchy: &Hierarchy,
        best_k: usize,
        control: &Control,
    ) -> Result<usize, CutError> {
        let CurveOptions { min_k, max_k, .. } = self.curve.unwrap_or_default();
        let k = hierarchy.k_within_limits(best_k, &self.options, control)?;
        Ok(k.clamp(min_k.unwrap_or(1), max_k.unwrap_or(usize::MAX)))
    }

    /// The values of k to cut at, given [that of `auto`](Self::auto_k).
    pub(crate) fn ks(&self, auto_k: Option<usize>) -> Vec<usize> {
        debug_assert_eq!(auto_k.is_some(), self.curve.is_some());
        let resolve = |&k| if let K::Exactly(k) = k { Some(k) } else { auto_k };
        self.ks.iter().filter_map(resolve).collect()
    }
}

/// A dendrogram that is wanted whole, or above some clusters.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TreePlan {
    pub(crate) tree: TreeKind,
    top: Option<usize>,
    scope: Scope,
}

impl TreePlan {
    /// The k and the options of the cut whose clusters are the leaves, unless the nodes are.
    pub(crate) fn leaves(&self, hierarchy: &Hierarchy) -> Option<(usize, CutOptions)> {
        let options = CutOptions {
            objective: Some(self.tree.objective()),
            refine: Refine::None,
            scope: self.scope,
            ..CutOptions::default()
        };
        Some((self.top?.min(hierarchy.nodes_in(self.scope)), options))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Duplicates, GraphBuilder};

    fn remedies(error: RequestError) -> Vec<String> {
        let spell =
            |remedy: crate::Remedy| remedy.parameter + "=" + &remedy.value.unwrap_or_default();
        error.remedies().into_iter().map(spell).collect()
    }

    #[test]
    fn balance_changes_the_default_refinement_and_the_dendrogram_but_not_the_curve() {
        let plan =
            |balance, refine| Request { balance, refine, ..Request::default() }.plan().unwrap();
        let graph = Graph::from_edges(9, [], Duplicates::Sum).unwrap();
        for (balance, given, used, dendrogram) in [
            (None, None, Refine::Nodes, Objective::Ncut),
            (Some(0.0), None, Refine::Nodes, Objective::Ncut),
            (Some(0.1), None, Refine::Best, Objective::Modularity),
            (Some(0.1), Some(Refine::Nodes), Refine::Nodes, Objective::Modularity),
        ] {
            let plan = plan(balance, given);
            assert_eq!((plan.options().refine, plan.dendrogram(&graph)), (used, dendrogram));
            assert_eq!(plan.curve().unwrap().objective, Some(Objective::Ncut));
        }
    }

    #[test]
    fn what_clashes_or_has_no_effect_is_refused_with_its_remedies() {
        let refused = |request: Request| remedies(request.plan().unwrap_err());
        let range = Request { min_k: Some(9), max_k: Some(300), ..Request::default() };
        let fixed = Request { k: vec![K::Exactly(2)], ..range.clone() };
        assert_eq!(refused(fixed.clone()), ["min_k=", "max_k=", "k=auto"]);
        assert_eq!(refused(Request { max_k: Some(8), ..range.clone() }), ["min_k=", "max_k="]);
        let refined = Request { select: Some(Select::Refined), ..range };
        assert_eq!(refused(refined.clone()), ["max_k=264", "min_k="]);
        assert!(Request { max_k: Some(264), ..refined }.plan().is_ok());
        assert_eq!(
            refused(Request { balance: Some(f64::NAN), ..Request::default() }),
            ["balance="]
        );

        assert_eq!(remedies(fixed.plan_curve().unwrap_err()), ["k="]);
        assert_eq!(remedies(fixed.plan_tree(None).unwrap_err()), ["k=", "min_k=", "max_k="]);
    }

    #[test]
    fn a_plan_cuts_at_each_k_in_order_with_auto_from_the_objective_s_curve() {
        let mut builder = GraphBuilder::new();
        for (u, v) in (0..40).flat_map(|u| [(u, (u + 1) % 40), (u, u / 8 * 8)]) {
            builder.add_edge(&u.to_string(), &v.to_string(), 1.0).unwrap();
        }
        let (graph, control) = (builder.build(Duplicates::Sum).unwrap(), &Control::new());
        for &objective in Objective::ALL {
            let k = vec![K::Exactly(7), K::Auto, K::Exactly(1)];
            let request = Request { k, objective: Some(objective), ..Request::default() };
            let plan = request.plan().unwrap();
            let hierarchy =
                Hierarchy::build_for(graph.clone(), plan.dendrogram(&graph), control).unwrap();
            let alone = [7, hierarchy.suggested_k(), 1]
                .map(|k| hierarchy.partition(k, &CutOptions::default(), control).unwrap());
            assert_eq!(plan.run(&hierarchy, control).unwrap(), alone);
        }
    }
}
