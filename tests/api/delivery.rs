//! ETags, timing, compression, request ids and metrics.

use std::{collections::HashSet, io::Read};

use reqwest::Method;

use crate::{
    Served, TRIANGLES, list,
    support::{Server, graphs, send},
};

fn tag(served: &Served, rest: &str) -> String {
    served.get(rest).header("etag").unwrap().to_owned()
}

#[test]
fn each_result_has_its_own_etag_and_answers_it_with_304() {
    let served = Served::new(TRIANGLES);
    let results = [
        "partitions/2",
        "partitions/3",
        "partitions/2?refine=none",
        "partitions/2?format=csv",
        "partitions?k=2",
        "partitions/2/clusters/0",
        "nodes/a",
        "nodes?q=a",
        "curve",
        "dendrogram",
        "edges",
    ];
    let tags = results.map(|rest| tag(&served, rest));
    assert_eq!(HashSet::from(tags.clone()).len(), results.len());
    for (rest, tag) in results.iter().zip(&tags) {
        assert!(tag.starts_with("W/\""));
        let answer = served.get_with(rest, "if-none-match", &format!("\"other\", {tag}"));
        assert_eq!((answer.status, answer.header("etag")), (304, Some(&**tag)));
        assert_eq!(served.get_with(rest, "if-none-match", "W/\"other\"").status, 200);
    }
    let any = |rest| served.get_with(rest, "if-none-match", "*").status;
    assert_eq!([any("partitions/4"), any("partitions/99")], [304, 422]);
    let csv = served.get_with("partitions/2", "accept", "text/csv");
    assert_ne!(csv.header("etag"), Some(&*tags[0]));
    assert_eq!(csv.header("vary"), Some("accept, accept-encoding"));
}

#[test]
fn a_304_varies_as_its_200_does() {
    let served = Served::new(graphs::random(40_000, 0, 0));
    for rest in ["partitions/5", "figures"] {
        let [whole, unchanged] = ["W/\"other\"", &tag(&served, rest)].map(|held| {
            let request = served.server.request(Method::GET, &format!("{}/{rest}", served.path));
            let answer = request
                .header("if-none-match", held)
                .header("accept-encoding", "gzip")
                .send()
                .unwrap();
            (
                answer.status().as_u16(),
                answer.headers().get_all("vary").iter().cloned().collect::<Vec<_>>(),
            )
        });
        assert_eq!((whole.0, unchanged), (200, (304, whole.1)));
    }
}

#[test]
fn an_answer_tells_its_length_and_can_be_read_in_ranges() {
    let served = Served::new(graphs::random(40_000, 0, 0));
    for rest in ["partitions?k=5,9000&format=parquet", "partitions/5?format=csv", "figures"] {
        let head = send(served.server.request(Method::HEAD, &format!("{}/{rest}", served.path)));
        let whole = served.get(rest).body;
        let length = whole.len();
        assert_eq!(head.header("content-length"), Some(&*length.to_string()));
        let (third, last) = (length / 3, length - 1);
        for (range, first, last) in [
            ("-8".into(), length - 8, last),
            (format!("{third}-"), third, last),
            (format!("1-{}", 2 * third), 1, 2 * third),
        ] {
            let part = served.get_with(rest, "range", &format!("bytes={range}"));
            assert_eq!(
                (part.status, part.header("content-range")),
                (206, Some(&*format!("bytes {first}-{last}/{length}")))
            );
            assert!(part.body == whole[first..=last], "{rest} {range}");
        }
        served
            .get_with(rest, "range", &format!("bytes={length}-"))
            .problem(416, "range_not_satisfiable");
    }
}

#[test]
fn a_small_answer_in_parquet_is_cached() {
    let served = Served::new(TRIANGLES);
    let [first, second] = [(); 2].map(|()| served.get("partitions/2?format=parquet"));
    assert!(
        second.header("server-timing").unwrap().contains("cache;dur=") && first.body == second.body
    );
}

#[test]
fn neither_wait_nor_the_order_of_parameters_changes_the_etag() {
    let served = Served::new(TRIANGLES);
    assert_eq!(
        tag(&served, "partitions/2?refine=none&include=links"),
        tag(&served, "partitions/2?include=links&wait=5&refine=none")
    );
}

#[test]
fn timings_are_in_a_header_and_leave_the_bytes_alone() {
    let served = Served::new(TRIANGLES);
    let [first, second] = [(); 2].map(|()| served.get("partitions/2"));
    assert!(first.header("server-timing").unwrap().contains("compute;dur="));
    assert!(second.header("server-timing").unwrap().contains("cache;dur="));
    assert_eq!(first.text(), second.text());
}

#[test]
fn large_answers_are_streamed_and_compressed_and_small_ones_are_not() {
    let served = Served::new(graphs::random(40_000, 0, 0));
    let plain = served.get("partitions/5");
    assert_eq!(plain.header("transfer-encoding"), Some("chunked"));
    assert_eq!(list::<u32>(&plain.json()["labels"]).len(), 40_000);

    let gzip = served.get_with("partitions/5", "accept-encoding", "gzip");
    let mut unpacked = Vec::new();
    flate2::read::GzDecoder::new(&gzip.body[..]).read_to_end(&mut unpacked).unwrap();
    assert!(unpacked == plain.body && gzip.body.len() < plain.body.len() / 2);
    let zstd = served.get_with("partitions/5", "accept-encoding", "zstd");
    assert!(zstd::decode_all(&zstd.body[..]).unwrap() == plain.body);

    let small = served.get_with("partitions/5?include=clusters", "accept-encoding", "gzip");
    assert_eq!(small.header("content-encoding"), None);
    assert_eq!(small.header("content-length"), Some(&*small.body.len().to_string()));

    let head = send(served.server.request(Method::HEAD, &format!("{}/partitions/5", served.path)));
    assert_eq!((head.status, head.header("etag")), (200, plain.header("etag")));
}

#[test]
fn a_request_s_id_is_in_its_answer_and_in_the_log() {
    let server = Server::start();
    let id_after = |given: &str| {
        let answer =
            send(server.request(Method::GET, "/v1/graphs/x").header("x-request-id", given));
        answer.header("x-request-id").unwrap().to_owned()
    };
    assert_eq!(id_after("trace-17"), "trace-17");
    let fresh = [id_after("not fit \"for\" a log"), id_after("")];
    assert_ne!(fresh[0], fresh[1]);
    let log = server.log();
    for id in ["trace-17", &fresh[0], &fresh[1]] {
        assert!(log.lines().any(|line| line.contains(id) && line.contains("graph_not_found")));
    }
    assert!(!log.contains("not fit"));
}

#[test]
fn requests_are_counted_by_route_and_not_by_path() {
    let served = Served::new(TRIANGLES);
    for rest in ["partitions/2", "partitions/3", "partitions/99", "nothing"] {
        served.get(rest);
    }
    let metrics = served.server.get("/metrics");
    let partitions = r#"method="GET",route="/v1/graphs/{id}/partitions/{k}""#;
    for line in [
        format!(r#"ganc_http_requests_total{{{partitions},status="200"}} 2"#),
        format!(r#"ganc_http_requests_total{{{partitions},status="422"}} 1"#),
        format!("ganc_http_request_duration_seconds_count{{{partitions}}} 3"),
        r#"ganc_http_requests_total{method="GET",route="unmatched",status="404"} 1"#.to_owned(),
    ] {
        assert!(metrics.text().lines().any(|found| found == line), "{line}\n{}", metrics.text());
    }
}
