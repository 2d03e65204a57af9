//! Tables that say which way each row goes, and the names of arcs.

use sssp::io::{GraphFile, ReadOptions};

use crate::{arcs, check, check_with, read, read_with, refused, warned, with};

/// Tables in which 1 and 2 are joined both ways, and 2 leads to 3.
pub const TWO_WAY: [&str; 10] = [
    "from_node_id,to_node_id,directed,dir_flag,length\n1,2,0,-1,5\n2,3,1,-1,2\n",
    "from_node_id,to_node_id,directed,length\n1,2,FALSE,5\n2,3,TRUE,2\n",
    "pathway_id,from_stop_id,to_stop_id,is_bidirectional,length\np,1,2,1,5\nq,2,3,0,2\n",
    "link_id,a_node,b_node,direction,distance\n7,1,2,0,5\n8,2,3,1,2\n",
    "from,to,direction,distance\n1,2,0.0,5\n3,2,-1,2\n",
    "id,source,target,cost,reverse_cost\n1,1,2,5,5\n2,3,2,\u{2212}1,2\n3,1,3,-1,-1\n",
    "from,to,length,oneway\n1,2,5,\n3,2,2,-1\n",
    "from,to,length,oneway\n1,2,5,B\n3,2,2,T\n",
    "from,to,length,oneway,junction\n1,2,5,no,\n2,3,2,,roundabout\n",
    "u,v,key,osmid,oneway,length\n1,2,0,9,False,5\n2,1,0,9,False,5\n2,3,0,8,True,2\n",
];

fn direction(column: &str) -> ReadOptions {
    with(|how| how.direction_column = Some(column.into()))
}

#[test]
fn each_convention_gives_its_arcs() {
    TWO_WAY.into_iter().for_each(|table| check("", table, "1>2:5 2>1:5 2>3:2"));
    assert!(read("", TWO_WAY[0]).unwrap().reading.contains("`directed`"));
    assert!(read("", "1 2\n").unwrap().reading.contains("one way"));
}

#[test]
fn a_street_is_completed_unless_every_two_way_row_has_its_reverse() {
    check("", "u,v,oneway,length\n1,2,no,5\n2,1,no,7\n", "1>2:5 2>1:7");
    check("", "u,v,oneway,length\n1,2,no,5\n2,3,yes,2\n", "1>2:5 2>3:2 2>1:5");
    check("", "from,to,oneway,length\n1,2,no,5\n2,1,no,7\n", "1>2:5 1>2:7 2>1:5 2>1:7");
}

#[test]
fn the_way_back_may_have_its_own_weight() {
    let weight = |column: &str| with(|how| how.weight_column = Some(column.into()));
    let links = "a_node,b_node,direction,time_ab,time_ba\n1,2,0,5,6\n2,3,-1,,7\n3,4,1,8,\n";
    check("", links, "1>2:5 2>1:6 3>2:7 3>4:8");
    check_with(links, &weight("time"), "1>2:5 2>1:6 3>2:7 3>4:8");
    let ways = "source,target,length_m,cost,reverse_cost,cost_s,reverse_cost_s,oneway\n\
                1,2,50,1,1,5,6,UNKNOWN\n2,3,70,1,-1,7,-7,YES\n";
    check_with(ways, &weight("cost_s"), "1>2:5 2>1:6 2>3:7");
    check_with(ways, &weight("length_m"), "1>2:50 2>1:50 2>3:70");
    check_with(ways, &with(|how| how.unweighted = true), "1>2:1 2>1:1 2>3:1");
    let mut how = weight("3");
    how.reverse_weight_column = Some("4".into());
    refused(
        read_with("", "1 2 5\n", &with(|how| how.reverse_weight_column = Some("3".into()))),
        &["needs a weight"],
    );
    check_with("1 2 5 -1\n2 3 -1 4\n", &how, "1>2:5 3>2:4");
}

#[test]
fn a_flag_names_the_column_or_ignores_it() {
    check_with(TWO_WAY[0], &direction("none"), "1>2:5 2>3:2");
    check_with(TWO_WAY[5], &direction("none"), "1>2:5 1>3:-1 3>2:-1");
    check_with("from,to,einbahn,cost\n1,2,no,5\n", &direction("einbahn"), "1>2:5 2>1:5");
    check_with(TWO_WAY[0], &with(|how| how.undirected = true), "1>2:5 2>3:2 2>1:5 3>2:2");
}

#[test]
fn a_direction_in_doubt_is_told() {
    let flag = "--direction-column";
    assert_eq!(arcs(&warned("", "from,to,direction,km\n1,2,NW,5\n", &[flag])), "1>2:5");
    assert_eq!(arcs(&warned("", "from,to,directed,km\n1,2,,5\n", &["line 2", flag])), "1>2:5");
    warned("", "from,to,direction,km\n1,2,0,5\n", &["AequilibraE", flag]);
    warned("", "from,to,dir_flag,length\n1,2,0,5\n", &["`dir_flag`", flag]);
    warned("", "from,to,length,back_time\n1,2,5,6\n", &["--reverse-weight-column"]);
    refused(read("", "from,to,oneway\n1,2,yes\n2,3,often\n"), &["line 3", "`often`", flag]);
}

#[test]
fn a_column_that_only_speaks_of_directions_is_pointed_out_and_can_be_named() {
    for (name, both, one) in [
        ("oneway_flag", "no", "yes"),
        ("is_two_way_street", "1", "0"),
        ("link_direction", "0", "1"),
        ("DIR_TRAVEL", "B", "F"),
    ] {
        let table = format!("from,to,length,{name}\n1,2,5,{both}\n2,3,2,{one}\n");
        warned("", &table, &[name, "--direction-column"]);
        check_with(&table, &direction(name), "1>2:5 2>1:5 2>3:2");
        check_with(&table, &direction("none"), "1>2:5 2>3:2");
    }
    check("", "from,to,length,bidir\n1,2,5,1\n2,3,2,0\n", "1>2:5 2>1:5 2>3:2");
    let letters = warned("", "from,to,length,dir\n1,2,5,B\n3,2,2,T\n", &["`T` backwards"]);
    assert_eq!(arcs(&letters), "1>2:5 2>1:5 2>3:2");
}

#[test]
fn the_mode_of_a_pathway_is_no_length() {
    let header = "pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional";
    check("", format!("{header}\np,1,2,4,0\n"), "1>2:1");
    check("", format!("{header},traversal_time\np,1,2,4,0,30\n"), "1>2:30");
}

fn arc_names(file: &GraphFile) -> String {
    let names = file.arc_names.as_ref().unwrap();
    (0..).map_while(|arc| names.name(arc)).collect::<Vec<_>>().join(" ")
}

#[test]
fn arcs_are_named_by_their_line_or_by_a_column() {
    let table = "id,from,to,cost,directed\nx,2,1,5,1\n\n\"y\n\",1,2,2,0\nw,2,3,,1\nz,1,2,3,1\n";
    let mut how = with(|how| (how.name_arcs, how.missing_weight) = (true, Some("drop".into())));
    assert_eq!(arc_names(&read_with("", table, &how).unwrap()), "4 7 2 4");
    how.id_column = Some("id".into());
    assert_eq!(arc_names(&read_with("", table, &how).unwrap()), "y z x y");

    let how = with(|how| (how.name_arcs, how.undirected) = (true, true));
    let dimacs = read_with("", "p sp 3 2\na 2 3 1\nc\na 1 2 1\n", &how).unwrap();
    assert_eq!(arc_names(&dimacs), "4 2 4 2");
    let long = read_with("", "1 1\n".repeat(200_000), &how).unwrap();
    assert_eq!(long.arc_names.unwrap().name(199_999), Some("200000"));
    refused(read_with("a.graph", "2 1\n2\n1\n", &how), &["--arcs", "metis"]);
}
