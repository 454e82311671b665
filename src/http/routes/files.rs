//! The schemas of bodies and answers that are not JSON.

use utoipa::openapi::schema::SchemaType;
use utoipa::openapi::{
    AllOfBuilder, KnownFormat, Object, ObjectBuilder, OneOfBuilder, RefOr, Schema, SchemaFormat,
    Type,
};
use utoipa::{PartialSchema, ToSchema};

/// A file in any format. It stands for CSV too, since openapi-python-client cannot send a `text/csv` body.
pub(super) enum Binary {}

impl ToSchema for Binary {}

impl PartialSchema for Binary {
    fn schema() -> RefOr<Schema> {
        let binary = SchemaFormat::KnownFormat(KnownFormat::Binary);
        ObjectBuilder::new().schema_type(Type::String).format(Some(binary)).into()
    }
}

/// A form that holds a file.
pub(super) enum Form {}

impl ToSchema for Form {}

impl PartialSchema for Form {
    fn schema() -> RefOr<Schema> {
        form().into()
    }
}

/// A form that holds a file, and perhaps a table of its nodes' attributes.
pub(super) enum UploadForm {}

impl ToSchema for UploadForm {}

impl PartialSchema for UploadForm {
    fn schema() -> RefOr<Schema> {
        form().property("nodes", Binary::schema()).into()
    }
}

fn form() -> ObjectBuilder {
    ObjectBuilder::new().property("file", Binary::schema()).required("file")
}

/// A text that a route gives in place of its JSON.
pub(super) enum TextExport {}

impl ToSchema for TextExport {}

impl PartialSchema for TextExport {
    fn schema() -> RefOr<Schema> {
        export(Object::with_type(Type::String).into(), "Any text, given in place of the JSON.")
    }
}

/// A binary file that a route gives in place of its JSON.
pub(super) enum BinaryExport {}

impl ToSchema for BinaryExport {}

impl PartialSchema for BinaryExport {
    fn schema() -> RefOr<Schema> {
        export(Binary::schema(), "Any bytes, given in place of the JSON.")
    }
}

/// A schema that admits just what `string` does, and that openapi-typescript turns into `never`.
///
/// openapi-fetch types the JSON that it has parsed as the union of all media types of an answer, so a plain
/// string would be part of every partition's type. The generator leaves out each of a list of types that
/// `oneOf` repeats, and intersects the empty rest with a member that is composed. `.ci/clients` checks this.
fn export(string: RefOr<Schema>, description: &str) -> RefOr<Schema> {
    OneOfBuilder::new()
        .schema_type(SchemaType::Array(vec![Type::String]))
        .item(AllOfBuilder::new().schema_type(Type::String).item(string))
        .description(Some(description))
        .into()
}
