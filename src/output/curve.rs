//! The curve as JSON.

use std::io::{self, Write};

use serde::Serialize;
use utoipa::ToSchema;

use super::json;
use crate::cluster::{Curve, CurveOptions};

/// The scores at each k of a range. A peak is a natural k.
#[derive(Serialize, ToSchema)]
#[schema(as = Curve, examples(json!({
    "objective": "ncut", "k": [2, 3], "nassoc": [1.7143, 1.3571], "codelength": [2.3207, 2.8221],
    "curvature": [1.0714, 0.0],
    "peaks": [{"k": 2, "curvature": 1.0714}], "suggested_k": 2
})))]
pub(crate) struct CurveJson<'a> {
    /// The objective whose dendrogram was cut.
    objective: &'static str,
    k: &'a [usize],
    nassoc: &'a [f64],
    /// The modularity at each k, only with `objective=modularity`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<f64>>, nullable = false)]
    modularity: Option<&'a [f64]>,
    /// The length of the cut's description by the map equation, in bits a step. Shorter is better.
    codelength: &'a [f64],
    /// 2·nassoc(k) - nassoc(k-1) - nassoc(k+1); null at k = 1 and at one cluster a node.
    curvature: &'a [Option<f64>],
    /// What one more cluster would add to the normalized cut, as a multiple of what each of the k adds. Only
    /// the lowest cut of points or distances has it, and it is null where the curvature is.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<Option<f64>>>, nullable = false)]
    contrast: Option<&'a [Option<f64>]>,
    /// From 0 to 1, how much dearer the clusters are to cut through than to cut off. Only the lowest cut of points
    /// or distances has it, unless they were stored without it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<f64>>, nullable = false)]
    separation: Option<&'a [f64]>,
    /// The peaks, the best first: by separation, or else contrast or curvature, or with `objective=modularity` by
    /// modularity.
    /// With `select=codelength` the first is the shortest description.
    peaks: Vec<PeakJson>,
    /// The k that `auto` takes in this range, which it has even if there is no peak.
    suggested_k: usize,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Peak)]
struct PeakJson {
    k: usize,
    curvature: f64,
}

impl CurveJson<'_> {
    pub(crate) fn write(
        curve: &Curve,
        options: &CurveOptions,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let peaks =
            curve.peaks.iter().map(|peak| PeakJson { k: peak.k, curvature: peak.curvature });
        let view = CurveJson {
            objective: options.objective.unwrap_or_default().as_str(),
            k: &curve.k,
            nassoc: &curve.nassoc,
            modularity: curve.modularity.as_deref(),
            codelength: &curve.codelength,
            curvature: &curve.curvature,
            contrast: curve.contrast.as_deref(),
            separation: curve.separation.as_deref(),
            peaks: peaks.collect(),
            suggested_k: curve.best_k(),
        };
        json(&view, out)
    }
}
