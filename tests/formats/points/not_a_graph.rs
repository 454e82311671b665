//! Points that are sent without `kind`.

use super::*;

#[test]
fn coordinates_are_not_taken_for_a_graph() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut long = |head: &str, row: &str| {
        let mut fill = |at: usize| {
            let mut pieces = row.split('_');
            let first = pieces.next().unwrap_or_default().to_owned();
            let row = pieces.fold(first, |row, piece| format!("{row}{}{piece}", rng.u8(1..10)));
            row.replace("ROW", &at.to_string()).replace("CLASS", ["cat", "dog"][at % 2])
        };
        (head.to_owned() + &(0..300).map(&mut fill).collect::<String>()).into_bytes()
    };
    let dense: Vec<f64> = (1..=120).map(|it| f64::from(it).sqrt()).collect();
    let signed: Vec<f64> = dense.iter().map(|it| it - 3.0).collect();
    let files = [
        table("x,y\n", "X,Y\n").into_bytes(),
        table("", "X Y\n").into_bytes(),
        table("id,x,y\n", "INDEX,X,Y\n").into_bytes(),
        table("name,lat,lon\n", "NAME,X,Y\n").into_bytes(),
        table("id,embedding\n", "NAME,\"[X, Y]\"\n").into_bytes(),
        table("", "{\"x\": X, \"y\": Y}\n").into_bytes(),
        format!("{POINTS:?}").into_bytes(),
        format!("{{\"index\": [1], \"data\": {POINTS:?}}}").into_bytes(),
        format!("{{\"points\": {POINTS:?}}}").into_bytes(),
        long("x,y\n", "_._,_._\n"),
        long("x,y\n", "___,___\n"),
        long("x;y\n", "_,__;_,__\n"),
        long("x,y,z\n", "_.___,_.___,_.___\n"),
        long("x1,x2,label\n", "_.___,_.___,_\n"),
        long("height,width\n", "_._,_._\n"),
        long("a,b,c,d,species\n", "_._,_._,_._,_._,CLASS\n"),
        long("name,species,height,mass\n", "pROW,CLASS,_._,__._\n"),
        long("id,age,income\n", "ROW,__,_____\n"),
        long("id,x,y\n", "ROW,___,___\n"),
        long("peak,height,climb,hours\n", "Mount CLASS ROW,____,___,_._\n"),
        long("", "_.___,_.___,_.___\n"),
        long("", "_._,_._,_._,_._,_._,_._\n"),
        long(",0,1,2,3,4,5\n", "ROW,_._,_._,_._,_._,_._,_._\n"),
        long(",a,b\n", "pROW,_._,_._\n"),
        typed("<f4", false, "60, 2", &dense),
        typed("<f4", false, "20, 6", &dense),
        typed("<f4", false, "4, 30", &signed),
    ];
    for file in files {
        let start: String = String::from_utf8_lossy(&file).chars().take(80).collect();
        let Err(error) = read(&file[..], &options("")) else { panic!("{start:?} is read") };
        assert_eq!(first_choice(&error).as_deref(), Some("kind=points"), "{start:?}: {error}");
        load(&file, "kind=points");
    }
    assert_eq!(load(table("x,y\n", "X,Y\n"), "kind=edges").graph.edge_count(), 9);
    // Columns of small numbers share some by chance.
    let marks = load(long("verbal,maths,mean\n", "__,__,_._\n"), "");
    assert!(marks.warnings.iter().any(|warning| warning.code == "assumed_edges"));
    // Ids may look like numbers, as the codes of diagnoses do. They recur.
    let codes = load(long("", "25_._,25_._\n"), "");
    assert!(codes.warnings.iter().any(|warning| warning.code == "assumed_edges"));
    assert_eq!(load("source,target\n1.5,2.5\n3.5,4.5\n", "").graph.edge_count(), 2);
}
