//! The OpenAPI document, parsed for the tests that walk it.

use std::{fmt, sync::LazyLock};

use reqwest::Method;
use serde_json::Value;

use crate::support::Server;

/// It is the served one, so that it is current also in the run that writes the file anew.
pub static DOCUMENT: LazyLock<Value> =
    LazyLock::new(|| yaml_serde::from_str(Server::start().get("/openapi.yaml").text()).unwrap());

pub struct Operation {
    pub method: Method,
    pub path: &'static str,
    pub fields: &'static Value,
}

impl Operation {
    pub fn parameters(&self) -> impl Iterator<Item = &'static Value> {
        items(&self.fields["parameters"])
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.method, self.path)
    }
}

pub fn operations() -> Vec<Operation> {
    let mut all = Vec::new();
    for (path, item) in members(&DOCUMENT["paths"]) {
        for (method, fields) in members(item) {
            all.push(Operation { method: method.to_uppercase().parse().unwrap(), path, fields });
        }
    }
    assert!(all.len() >= 30);
    all
}

/// The members of an object, or none if it is missing.
pub fn members(object: &Value) -> impl Iterator<Item = (&str, &Value)> {
    object.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value))
}

/// The items of an array, or none if it is missing.
pub fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

/// What a `$ref` leads to, or any other value itself.
pub fn resolved(value: &Value) -> &Value {
    let Some(target) = value["$ref"].as_str() else { return value };
    resolved(DOCUMENT.pointer(&target[1..]).unwrap_or_else(|| panic!("{target} is missing")))
}
