//! The manifests of `deploy/kubernetes` on a real API server, which `.ci/kubernetes` starts. That runs no pods, so
//! this test stands in for the kubelet.

use std::fs;
use std::io::Write;
use std::os::unix::fs::MetadataExt;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Caller, Database, Server, Teams, eventually, ganc, graphs};

fn kubectl(arguments: &[&str], input: &str) -> Result<String, String> {
    let mut command = Command::new("kubectl");
    command.args(["--namespace", "ganc", "--warnings-as-errors"]).args(arguments);
    let mut process = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    process.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = process.wait_with_output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    if output.status.success() { Ok(out) } else { Err(error) }
}

/// An object as the API server has stored it.
fn stored(name: &str) -> Value {
    serde_json::from_str(&kubectl(&["get", name, "--output=json"], "").unwrap()).unwrap()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

fn secret(name: &Value, key: &str) -> String {
    let template = format!("--template={{{{index .data {key:?} | base64decode}}}}");
    kubectl(&["get", "secret", text(name), &template], "").unwrap()
}

/// Whether the namespace admits a pod.
fn admit(mut pod: Value) -> Result<String, String> {
    (pod["apiVersion"], pod["kind"], pod["metadata"]["name"]) =
        (json!("v1"), json!("Pod"), json!("trial"));
    kubectl(&["create", "--dry-run=server", "--filename=-"], &pod.to_string())
}

/// Runs the container of a `pod` with its arguments and variables, and with its secrets at their own paths in a
/// mount namespace. Only the address that the image listens on is another.
fn run(pod: &Value, database: &Database, volumes: &TempDir) -> Server {
    let (container, mut script) = (&pod["containers"][0], "mount -t tmpfs none /run".to_owned());
    for mount in container["volumeMounts"].as_array().unwrap() {
        let volume = pod["volumes"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["name"] == mount["name"])
            .unwrap();
        let Some(name) = volume["secret"].get("secretName") else { continue };
        for key in stored(&format!("secret/{}", text(name)))["data"].as_object().unwrap().keys() {
            fs::write(volumes.path().join(key), secret(name, key)).unwrap();
        }
        let (source, target) = (volumes.path().display(), text(&mount["mountPath"]));
        script += &format!(" && mkdir -p {target} && mount --bind {source} {target}");
    }
    let mut command = Command::new("unshare");
    // In a user namespace, root could no longer read the database's certificate.
    command.args((volumes.path().metadata().unwrap().uid() != 0).then_some("--map-root-user"));
    command.args(["--mount", "sh", "-c", &format!(r#"{script} && exec "$0" "$@""#)]);
    command.arg(ganc().get_program()).args(container["args"].as_array().unwrap().iter().map(text));
    command.env_clear().env("PATH", "/usr/bin:/bin");
    for variable in container["env"].as_array().unwrap() {
        let value = match variable["valueFrom"].get("secretKeyRef") {
            Some(source) => secret(&source["name"], text(&source["key"])),
            None => text(&variable["value"]).to_owned(),
        };
        command.env(text(&variable["name"]), value);
    }
    let server = Server::run_as_given(database, command);

    let port = &container["ports"][0];
    assert!(
        include_str!("../../Dockerfile")
            .contains(&format!("GANC_LISTEN=0.0.0.0:{} ", port["containerPort"]))
    );
    for probe in ["livenessProbe", "readinessProbe"].map(|name| &container[name]["httpGet"]) {
        assert_eq!((&probe["port"], server.get(text(&probe["path"])).status), (&port["name"], 200));
    }
    server.get("/metrics").problem(401, "unauthorized");
    server
}

#[test]
#[ignore = "needs a Kubernetes API server and a mount namespace"]
fn the_manifests_are_admitted_and_their_pods_serve() {
    let (database, teams, volumes) = (Database::fresh(), Teams::default(), TempDir::new().unwrap());
    kubectl(
        &["apply", "--kustomize", concat!(env!("CARGO_MANIFEST_DIR"), "/deploy/kubernetes")],
        "",
    )
    .unwrap();
    let (url, keys) = (
        format!("--from-literal=url={}", database.url()),
        format!("--from-file=keys={}", teams.0.path().display()),
    );
    kubectl(&["create", "secret", "generic", "ganc-database", &url], "").unwrap();
    kubectl(&["create", "secret", "generic", "ganc-keys", &keys], "").unwrap();

    let scaler = stored("horizontalpodautoscaler/ganc-worker")["spec"].take();
    let scaled = format!("deployment/{}", text(&scaler["scaleTargetRef"]["name"]));
    let [api, worker] =
        ["deployment/ganc-api", &scaled].map(|name| stored(name)["spec"]["template"].take());
    for pod in [&api, &worker] {
        admit(pod.clone()).unwrap();
        let mut lax = pod.clone();
        lax["spec"]["containers"][0]["securityContext"].take();
        assert!(admit(lax).unwrap_err().contains("restricted"));
    }
    let (service, budget) = (stored("service/ganc"), stored("poddisruptionbudget/ganc-api"));
    for selector in [&service["spec"]["selector"], &budget["spec"]["selector"]["matchLabels"]] {
        let selects = |pod: &Value| {
            selector
                .as_object()
                .unwrap()
                .iter()
                .all(|(name, value)| pod["metadata"]["labels"][name] == *value)
        };
        assert!(selects(&api) && !selects(&worker), "{selector}");
    }

    let mut api = run(&api["spec"], &database, &volumes);
    let red = Caller(&api, "red-secret");
    red.call(reqwest::Method::POST, "/v1/graphs?alias=live", graphs::ring_of_cliques(4, 5)).json();
    let backlog = format!("\n{} 1\n", text(&scaler["metrics"][0]["external"]["metric"]["name"]));
    eventually("the scaler's metric rises", || {
        Caller(&api, "old-secret").get("/metrics").text().contains(&backlog).then_some(())
    });
    let mut worker = run(&worker["spec"], &database, &volumes);
    let answer = eventually("the worker builds", || {
        Some(red.get("/v1/graphs/@live/partitions/4")).filter(|it| it.status == 200)
    });
    assert_eq!(answer.json()["k"], 4);
    assert!(worker.terminate().success() && api.terminate().success());
}
