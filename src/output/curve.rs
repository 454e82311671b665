//! The curve as JSON.

use std::io::{self, Write};

use serde::Serialize;
use utoipa::ToSchema;

use super::json;
use crate::cluster::Curve;

/// NAssoc and its curvature at each k of a range. A peak of curvature is a natural k.
#[derive(Serialize, ToSchema)]
#[schema(as = Curve, examples(json!({
    "k": [2, 3], "nassoc": [1.7143, 1.3571], "curvature": [1.0714, 0.0],
    "peaks": [{"k": 2, "curvature": 1.0714}]
})))]
pub(crate) struct CurveJson<'a> {
    k: &'a [usize],
    nassoc: &'a [f64],
    /// 2·nassoc(k) - nassoc(k-1) - nassoc(k+1); null at k = 1 and at one cluster a node.
    curvature: &'a [Option<f64>],
    /// The highest first, which is the k that `auto` takes.
    peaks: Vec<PeakJson>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = Peak)]
struct PeakJson {
    k: usize,
    curvature: f64,
}

impl CurveJson<'_> {
    pub(crate) fn write(curve: &Curve, out: &mut impl Write) -> io::Result<()> {
        let Curve { k, nassoc, curvature, peaks, .. } = curve;
        let peaks = peaks.iter().map(|peak| PeakJson { k: peak.k, curvature: peak.curvature });
        json(&CurveJson { k, nassoc, curvature, peaks: peaks.collect() }, out)
    }
}
