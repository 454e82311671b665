//! Requests for a part of an answer, with which data frames read Parquet from an address.

use std::ops::Range;

use axum::http::request::Parts;
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};

use super::problem::{Code, Problem};
use super::streaming::Written;

/// What a request wants, if that is not the whole answer.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Portion {
    /// `HEAD` asks only how long it is.
    Length,
    /// The bytes from one position to another, both included.
    Between(u64, u64),
    Last(u64),
}

impl Portion {
    /// A server may ignore any `Range`, and this one does unless it is a single range of bytes. `If-Range`
    /// never holds, since the ETags are weak.
    pub(super) fn of(Parts { method, headers, .. }: &Parts) -> Option<Self> {
        if method == Method::HEAD {
            return Some(Self::Length);
        }
        let range = headers.get(header::RANGE).filter(|_| !headers.contains_key(header::IF_RANGE));
        Self::parse(range?.to_str().ok()?)
    }

    fn parse(range: &str) -> Option<Self> {
        let (_, positions) =
            range.split_once('=').filter(|it| it.0.eq_ignore_ascii_case("bytes"))?;
        match positions.trim().split_once('-')? {
            ("", count) => count.parse().ok().map(Self::Last),
            (first, "") => Some(Self::Between(first.parse().ok()?, u64::MAX)),
            (first, last) => {
                let (first, last) = (first.parse().ok()?, last.parse().ok()?);
                (first <= last).then_some(Self::Between(first, last))
            }
        }
    }

    fn window(self, length: u64) -> Range<u64> {
        match self {
            Self::Length => 0..length,
            Self::Between(first, last) => first..length.min(last.saturating_add(1)),
            Self::Last(count) => length.saturating_sub(count)..length,
        }
    }

    /// Answers with this portion of a `body` that has this `length`.
    pub(super) fn answer(self, body: Written, length: u64) -> Result<Response, Problem> {
        let window @ Range { start, end } = self.window(length);
        let mut response = if self == Self::Length {
            StatusCode::OK.into_response()
        } else if start < end {
            let range = [(header::CONTENT_RANGE, format!("bytes {start}-{}/{length}", end - 1))];
            (StatusCode::PARTIAL_CONTENT, range, body.within(window)).into_response()
        } else {
            return Err(Code::RangeNotSatisfiable
                .because(format!("the answer has {length} bytes; ask for a range among those")));
        };
        let headers = response.headers_mut();
        headers.insert(header::CONTENT_LENGTH, (end - start).into());
        headers.insert(header::ACCEPT_RANGES, HeaderValue::from_static("bytes"));
        Ok(response)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_single_range_of_bytes_is_cut_to_the_length_and_any_other_is_ignored() {
        let window = |range| Portion::parse(range).map(|portion| portion.window(100));
        assert_eq!(window("bytes=0-0"), Some(0..1));
        assert_eq!(window("Bytes=90-18446744073709551615"), Some(90..100));
        assert_eq!(window("bytes=90-"), Some(90..100));
        assert_eq!([window("bytes=-8"), window("bytes=-800")], [Some(92..100), Some(0..100)]);
        assert!(["bytes=100-", "bytes=-0"].map(window).iter().flatten().all(Range::is_empty));
        for other in ["bytes=5-4", "bytes=0-1,4-5", "bytes=-", "rows=0-1", "bytes", "bytes=a-b"] {
            assert_eq!(window(other), None, "{other}");
        }
    }
}
