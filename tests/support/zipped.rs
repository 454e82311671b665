//! Zip archives and workbooks, as files to read.

use std::io::{Cursor, Write};

pub fn zip(members: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(name.as_ref(), zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The parts of a workbook whose sheets are given as CSV without quotes. `'007` is text.
pub fn parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    let relation = |id: usize, kind: &str, target: &str| {
        format!(
            "<Relationship Id='r{id}' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}' Target='{target}'/>"
        )
    };
    let (mut list, mut relations, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, table)) in sheets.iter().enumerate() {
        list += &format!("<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>");
        relations += &relation(id, "worksheet", &format!("worksheets/{id}.xml"));
        let rows: String =
            (1..).zip(table.lines()).map(|(number, line)| row(number, line)).collect();
        parts.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let related = |relations: &str| format!("<Relationships>{relations}</Relationships>");
    parts.push(("_rels/.rels".into(), related(&relation(0, "officeDocument", "xl/workbook.xml"))));
    parts.push(("xl/_rels/workbook.xml.rels".into(), related(&relations)));
    parts.push(("xl/workbook.xml".into(), format!("<workbook><sheets>{list}</sheets></workbook>")));
    parts
}

fn row(number: usize, line: &str) -> String {
    let cell = |(column, value): (char, &str)| match value.parse::<f64>() {
        _ if value.is_empty() => String::new(),
        _ if value == "#N/A" => format!("<c r='{column}{number}' t='e'><v>{value}</v></c>"),
        // A formula has its stored value after a `|`.
        _ if value.starts_with('=') => {
            let (formula, stored) = value[1..].split_once('|').unwrap();
            format!("<c r='{column}{number}'><f>{formula}</f><v>{stored}</v></c>")
        }
        Ok(_) => format!("<c r='{column}{number}'><v>{value}</v></c>"),
        Err(_) => format!(
            "<c r='{column}{number}' t='inlineStr'><is><t>{}</t></is></c>",
            value.trim_start_matches('\'')
        ),
    };
    format!(
        "<row r='{number}'>{}</row>",
        ('A'..).zip(line.split(',')).map(cell).collect::<String>()
    )
}

pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    zip(&parts(sheets))
}
