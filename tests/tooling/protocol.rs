//! What the language server's protocol asks of any server, and what real clients send.

use serde_json::{Value, json};

use super::client::Client;

#[test]
fn a_faulty_message_is_answered_and_the_session_goes_on() {
    let mut client = Client::start(&[("a.hcl", "")]);
    for (text, code) in [("{\"id\": ", -32700), ("[1]", -32600)] {
        client.send_text(text);
        let reply = client.expect(|it| it["error"].is_object());
        assert_eq!((reply.get("id"), &reply["error"]["code"]), (Some(&Value::Null), &json!(code)));
    }
    assert!(client.request("initialize", json!({})).unwrap_err().contains("only once"));
}

#[test]
fn a_buffer_may_hold_a_lone_surrogate_and_its_uri_may_be_unescaped() {
    let mut client = Client::start(&[("a.hcl", "")]);
    let item = r#""uri": "file:///[é] 1.pocket", "languageId": "", "version": 0,
        "text": "(print \"\ud83d \ud83d\ude00 \\ud83d\" nope)""#;
    client.send_text(&format!(
        r#"{{"method": "textDocument/didOpen", "params": {{"textDocument": {{{item}}}}}}}"#
    ));
    let published = client.expect(|it| it["params"]["uri"] == "file:///%5B%C3%A9%5D%201.pocket");
    assert_eq!(published["params"]["diagnostics"][0]["range"]["start"]["character"], 21);
}

#[test]
fn a_client_gets_only_what_it_says_it_understands() {
    let text = "(define outer (x)\n  (define inner () x)\n  inner)";
    let mut client = Client::offering(json!({}), &[("a.dax", text)]);
    assert_eq!(client.capabilities["renameProvider"], true);
    assert_eq!(client.capabilities["codeActionProvider"], false);
    let hover = client.ask("hover", "a.dax", "ou‸ter", json!({})).unwrap();
    let plain = json!({ "kind": "plaintext", "value": "(define outer (x) …\n\nfunction" });
    assert_eq!(hover["contents"], plain);
    let symbols = client.ask("documentSymbol", "a.dax", "", json!({})).unwrap();
    assert_eq!(symbols[1]["containerName"], "outer");
    assert_eq!(client.describe(&symbols[1]["location"]), "a.dax:2:(define inner () x)");
}

#[test]
fn a_client_that_can_watch_files_is_asked_to() {
    let offer =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let files = [("a.hcl", "(import (x) \"./b.hcl\") x"), ("b.hcl", "(def x 1) (export x)")];
    let mut client = Client::offering(offer, &files);
    let request = client.expect(|it| it["method"] == "client/registerCapability");
    let watchers = &request["params"]["registrations"][0]["registerOptions"]["watchers"];
    assert!(watchers.as_array().unwrap().contains(&json!({ "globPattern": "**/*.hcl" })));
    assert_eq!(client.diagnostics("a.hcl").len(), 0);
    client.folder.write("b.hcl", "(def other 1) (export other)");
    let changes = json!([{ "uri": client.uri("b.hcl"), "type": 2 }]);
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    assert_eq!(client.diagnostics("a.hcl")[0]["message"], "./b.hcl does not export `x`");
}

#[test]
fn forms_may_nest_a_thousand_deep() {
    let text = format!("(print {}nope{})", "(+ 1 ".repeat(1000), ")".repeat(1000));
    let mut client = Client::start(&[("a.pocket", &text)]);
    assert_eq!(client.diagnostics("a.pocket")[0]["range"]["start"]["character"], 5007);
}
