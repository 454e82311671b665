//! The document has none of the shapes that spoil a generated client. `.ci/clients` runs the generators themselves.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::document::{DOCUMENT, Operation, items, members, operations, resolved};

const JSON: &str = "application/json";

/// The schema of each media type of a request's body or of an answer.
fn contents(message: &Value) -> impl Iterator<Item = (&str, &Value)> {
    // Tools disagree on whether the schema of a stream is that of one event, so it has none.
    let described = members(&resolved(message)["content"]).filter(|it| it.0 != "text/event-stream");
    described.map(|(media, content)| (media, &content["schema"]))
}

fn answers(operation: &Operation) -> impl Iterator<Item = (&'static str, &'static Value)> {
    members(&operation.fields["responses"])
}

fn alternatives(schema: &Value) -> impl Iterator<Item = &Value> {
    items(&schema["oneOf"]).chain(items(&schema["anyOf"]))
}

/// The JSON types that a schema admits. There are none if it does not say.
fn types(schema: &Value) -> BTreeSet<&str> {
    let schema = resolved(schema);
    let own = items(&schema["type"]).chain([&schema["type"]]).filter_map(Value::as_str);
    own.chain(alternatives(schema).chain(items(&schema["allOf"])).flat_map(types)).collect()
}

/// Every schema that an operation uses, at any depth, with its place.
fn schemas() -> Vec<(String, &'static Value)> {
    let mut waiting = Vec::new();
    for operation in operations() {
        for parameter in operation.parameters() {
            waiting.push((format!("{operation} {}", parameter["name"]), &parameter["schema"]));
        }
        for (name, message) in
            answers(&operation).chain([("body", &operation.fields["requestBody"])])
        {
            waiting.extend(
                contents(message).map(|(media, it)| (format!("{operation} {name} {media}"), it)),
            );
        }
    }
    let (mut found, mut named) = (Vec::new(), BTreeSet::new());
    while let Some((place, schema)) = waiting.pop() {
        if let Some(target) = schema["$ref"].as_str() {
            if named.insert(target) {
                waiting.push((target.rsplit('/').next().unwrap().to_owned(), resolved(schema)));
            }
            continue;
        }
        let parts = alternatives(schema)
            .chain(items(&schema["allOf"]))
            .chain(schema.get("items"))
            .chain(schema.get("additionalProperties").filter(|it| **it != false));
        waiting.extend(parts.map(|part| (place.clone(), part)));
        waiting
            .extend(members(&schema["properties"]).map(|(key, it)| (format!("{place}.{key}"), it)));
        found.push((place, schema));
    }
    assert!(found.iter().any(|(place, _)| place == "Input.encoding"), "the walk ends too soon");
    found
}

/// A boolean stops openapi-python-client, and the others become `unknown` or `Record<string, never>`.
#[test]
fn every_schema_says_what_it_holds() {
    for (place, schema) in schemas() {
        let types = types(schema);
        assert!(!types.is_empty(), "{place} has no type: {schema}");
        let has_any = |keys: &[&str]| keys.iter().any(|&key| schema[key].is_object());
        if ["allOf", "anyOf", "oneOf"].iter().all(|&key| schema[key].is_null()) {
            let is_filled = has_any(&["properties", "additionalProperties"]);
            assert!(!types.contains("object") || is_filled, "{place} is a bare object");
            assert!(!types.contains("array") || has_any(&["items"]), "{place} is a bare array");
        }
    }
}

/// openapi-fetch widens a tuple to a list, and the answer then no longer fits its own model.
#[test]
fn no_schema_is_a_tuple() {
    for (place, schema) in schemas() {
        assert!(schema.get("prefixItems").is_none(), "{place} is a tuple");
    }
}

#[test]
fn a_field_is_either_left_out_or_null() {
    let mut both = Vec::new();
    for (place, schema) in schemas() {
        for (key, field) in members(&schema["properties"]) {
            let is_required = items(&schema["required"]).any(|it| it == key);
            if !is_required && types(field).contains("null") {
                both.push(format!("{place}.{key}"));
            }
            // openapi-typescript makes a field with a default required.
            assert!(is_required || field.get("default").is_none(), "{place}.{key} has a default");
        }
    }
    // Only levels have it, and it is null on the first.
    assert_eq!(both, ["Cluster.parent"], "mark the others `required` or `nullable = false`");
}

/// Both generators repeat the parameter for each item of a list, whatever `explode` says.
#[test]
fn parameters_are_plain_values_and_rightly_required() {
    let plain = BTreeSet::from(["boolean", "integer", "number", "string"]);
    for operation in operations() {
        for parameter in operation.parameters() {
            let (name, schema) = (&parameter["name"], &parameter["schema"]);
            assert!(types(schema).is_subset(&plain), "{operation}: {name} is {schema}");
            let is_required = parameter["required"] == true;
            assert!(is_required || parameter["in"] != "path", "{operation}: {name} is optional");
            assert!(
                !is_required || schema.get("default").is_none(),
                "{operation}: {name} has a default"
            );
        }
    }
}

/// openapi-python-client skips other media types, and fails as it runs on a body that may be an array.
#[test]
fn a_body_is_an_object_a_file_or_a_form() {
    for operation in operations() {
        let bodies: Vec<_> = contents(&operation.fields["requestBody"]).collect();
        assert!(
            bodies.is_empty() || bodies.iter().any(|it| it.0 == JSON),
            "{operation} lacks JSON"
        );
        for (media, schema) in bodies {
            let fits = match media {
                JSON | "multipart/form-data" => types(schema) == BTreeSet::from(["object"]),
                "application/octet-stream" => schema["format"] == "binary",
                _ => false,
            };
            assert!(fits, "{operation} takes {media} as {schema}");
        }
    }
}

/// openapi-fetch joins the types of all that a success may hold.
#[test]
fn the_type_of_a_json_answer_is_its_model_alone() {
    let exports =
        ["TextExport", "BinaryExport"].map(|name| &DOCUMENT["components"]["schemas"][name]);
    for operation in operations() {
        let successes = || answers(&operation).filter(|(status, _)| status.starts_with('2'));
        if !successes().any(|(_, answer)| answer["content"].get(JSON).is_some()) {
            continue;
        }
        for (status, answer) in successes() {
            let model = &answer["content"][JSON]["schema"];
            let is_named = |schema: &Value| schema["$ref"].is_string();
            let is_choice = alternatives(model).count() > 1 && alternatives(model).all(is_named);
            assert!(is_named(model) || is_choice, "{operation} {status} has no named model");
            for (media, schema) in contents(answer).filter(|it| it.0 != JSON) {
                assert!(exports.contains(&resolved(schema)), "{operation}: {media} is no export");
            }
        }
    }
}

#[test]
fn every_error_is_a_problem() {
    let problem = &DOCUMENT["components"]["schemas"]["Problem"];
    for operation in operations() {
        for (status, answer) in answers(&operation).filter(|it| !it.0.starts_with(['2', '3'])) {
            let found: Vec<_> = contents(answer).map(|(media, it)| (media, resolved(it))).collect();
            assert_eq!(found, [("application/problem+json", problem)], "{operation} {status}");
        }
    }
}

#[test]
fn each_operation_has_a_function_name_of_its_own() {
    let mut names = BTreeSet::new();
    for operation in operations() {
        let name = operation.fields["operationId"].as_str().unwrap();
        let is_word =
            |word: &str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_lowercase());
        assert!(name.contains('_') && name.split('_').all(is_word), "{name} is not like get_graph");
        assert!(names.insert(name), "{name} is used twice");
    }
}
