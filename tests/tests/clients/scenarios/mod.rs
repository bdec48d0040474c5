//! One table of calls, made by each client against a server with the idempotency layer, behind a
//! proxy that loses answers. `.ci/check-clients` runs those that need Node.js or Python.

mod awkward;
pub mod manual;
pub mod modules;
mod rust;
mod shop;
mod stage;
mod table;

use futures_util::future::join_all;
use serde_json::json;

use stage::Stage;
use table::{Order, Report, table};

async fn play(client: impl AsyncFnOnce(Vec<Order>) -> Vec<Report>) {
    let scenarios = table();
    let stages = join_all(scenarios.iter().map(Stage::set_up)).await;
    let orders = scenarios.iter().zip(&stages).map(|(it, stage)| it.order(&stage.url)).collect();
    let reports = client(orders).await;
    assert_eq!(reports.len(), scenarios.len());

    let mut faults = Vec::new();
    for ((scenario, stage), report) in scenarios.iter().zip(&stages).zip(reports) {
        let (found, expected) =
            (json!([report, stage.tally()]), json!([scenario.report, scenario.tally]));
        if found != expected {
            faults.push(format!("{}:\n   found {found}\n  wanted {expected}", scenario.name));
        }
        stage.assert_keys_and_waits(scenario, &report);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[tokio::test]
async fn reqwest() {
    play(async |orders| join_all(orders.into_iter().map(rust::call)).await).await;
}

#[tokio::test]
#[ignore = "needs Node.js and tsc"]
async fn fetch() {
    let directory = modules::compiled();
    play(async |orders| modules::drive(directory, &["node", "scenarios.mjs"], &orders).await).await;
}

#[tokio::test]
#[ignore = "needs Python with requests and httpx"]
async fn requests_and_httpx() {
    for library in ["requests", "httpx", "httpx-async"] {
        println!("{library}");
        let command = ["python3", "scenarios.py", library];
        play(async |orders| modules::drive(modules::written(), &command, &orders).await).await;
    }
}

#[test]
#[ignore = "needs Node.js and tsc"]
fn the_typescript_modules_own_tests() {
    modules::run(modules::compiled(), &["node", "module.mjs"], "");
    let trusting = ["env", "NODE_EXTRA_CA_CERTS=trusted.pem", "node", "failures.mjs"];
    modules::run(modules::compiled(), &trusting, "");
}

#[test]
#[ignore = "needs Python with requests and httpx"]
fn the_python_modules_own_tests() {
    modules::run(modules::written(), &["python3", "module.py"], "");
    modules::run(modules::written(), &["python3", "failures.py"], "");
}
