//! The format that a request's `Accept` prefers, by the rules of RFC 9110.

use axum::http::{HeaderMap, header};

use crate::input::media_type;
use crate::output::CutsFormat;

/// Of equals, the first wins.
const OFFERS: [(&str, &str, CutsFormat); 4] = [
    ("application", "json", CutsFormat::Json),
    ("text", "csv", CutsFormat::Csv),
    ("application", "vnd.apache.parquet", CutsFormat::Parquet),
    ("application", "graphml+xml", CutsFormat::GraphMl),
];

/// The parameters that a range may have and still describe our answers.
const PARAMETERS: [(&str, &str); 2] = [("charset", "utf-8"), ("header", "present")];

/// A client that accepts no format gets one that differs only in its parameters, or else JSON.
pub(super) fn preferred(headers: &HeaderMap) -> CutsFormat {
    let lists = headers.get_all(header::ACCEPT).iter().filter_map(|list| list.to_str().ok());
    let ranges: Vec<_> = lists.flat_map(media_type::list).filter_map(Range::parse).collect();
    let fitting = best(ranges.iter().filter(|range| range.fits));
    fitting.or_else(|| best(ranges.iter())).unwrap_or(CutsFormat::Json)
}

/// At equal weights a name beats a wildcard, so that `text/csv, */*` is CSV.
fn best<'a>(ranges: impl DoubleEndedIterator<Item = &'a Range<'a>> + Clone) -> Option<CutsFormat> {
    // Both searches go backwards, since the last of equals is their maximum.
    let ranked = OFFERS.into_iter().rev().filter_map(|(kind, subtype, format)| {
        let matches = ranges.clone().rev().filter_map(|it| Some((it.level(kind, subtype)?, it)));
        let (level, range) = matches.max_by_key(|(level, range)| (*level, range.parameters))?;
        (range.weight > 0).then_some(((range.weight, level), format))
    });
    ranked.max_by_key(|(rank, _)| *rank).map(|(_, format)| format)
}

struct Range<'a> {
    kind: &'a str,
    subtype: &'a str,
    /// How many it has, apart from the weight.
    parameters: usize,
    /// Whether all of them describe our answers.
    fits: bool,
    /// In thousandths.
    weight: u16,
}

impl<'a> Range<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let (kind, subtype) = text.split(';').next()?.trim().split_once('/')?;
        let mut range = Self { kind, subtype, parameters: 0, fits: true, weight: 1000 };
        for (name, value) in media_type::parameters(text) {
            if name.eq_ignore_ascii_case("q") {
                range.weight = (value.parse::<f64>().ok()?.min(1.0) * 1000.0).round() as u16;
                // What follows the weight is no part of the media type.
                break;
            }
            range.parameters += 1;
            range.fits &= PARAMETERS.iter().any(|ours| {
                name.eq_ignore_ascii_case(ours.0) && value.eq_ignore_ascii_case(ours.1)
            });
        }
        Some(range)
    }

    /// How many parts of a media type it names, if it matches that.
    fn level(&self, kind: &str, subtype: &str) -> Option<u8> {
        match (self.kind, self.subtype) {
            ("*", "*") => Some(0),
            (other, _) if !other.eq_ignore_ascii_case(kind) => None,
            (_, "*") => Some(1),
            (_, own) => own.eq_ignore_ascii_case(subtype).then_some(2),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A line end parts two headers.
    #[track_caller]
    fn check(expected: CutsFormat, cases: &[&str]) {
        for case in cases {
            let headers = case.lines().map(|line| (header::ACCEPT, line.parse().unwrap()));
            assert!(preferred(&headers.collect()) == expected, "{case}");
        }
    }

    #[test]
    fn browsers_and_clients_that_accept_nothing_get_json() {
        let cases = [
            "",
            "*/*",
            "application/*",
            "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8",
            "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2",
            "application/json, text/plain, */*",
            "image/png",
            "*/*;q=0",
            "text/csv;q=0",
            "text/csv;q=high",
            "*/csv, /, ;, \"",
        ];
        check(CutsFormat::Json, &cases);
    }

    #[test]
    fn the_most_specific_range_gives_the_weight() {
        check(CutsFormat::Csv, &["text/*", "*/*, application/json;q=0", "TEXT/*, */*;Q=0.9"]);
        check(CutsFormat::Csv, &["text/*;q=0, text/csv;q=0.001", "application/*;q=0.1\n*/*"]);
        check(CutsFormat::Json, &["text/csv;q=0.5, */*", "text/*, text/csv;q=0"]);
        check(CutsFormat::Parquet, &["application/*, application/json;q=0.9"]);
        check(CutsFormat::GraphMl, &["application/graphml+xml, application/json;q=0.9"]);
    }

    #[test]
    fn of_equals_a_name_wins_and_then_our_order() {
        check(CutsFormat::Csv, &["*/*, text/csv", "application/vnd.apache.parquet, text/csv"]);
        check(CutsFormat::Json, &["text/csv;charset=utf-8, application/json"]);
        check(CutsFormat::Parquet, &["application/graphml+xml, application/vnd.apache.parquet"]);
    }

    #[test]
    fn parameters_narrow_a_range() {
        let csv = [
            "text/csv;q=0, text/csv; Charset=\"UTF-8\"",
            "text/csv;charset=latin1;q=0, text/*",
            "text/csv;q=0.5;extension=1, */*;q=0.1",
            "text/csv;charset=latin1",
        ];
        check(CutsFormat::Csv, &csv);
        let json = [
            "text/csv;header=absent, application/json;q=0.1",
            "text/csv, text/csv;charset=utf-8;q=0",
            r#"text/html;note="a\",text/csv,b""#,
        ];
        check(CutsFormat::Json, &json);
    }
}
