//! Opening and saving lose nothing, and reach no other file.

use std::fs;

use icepedal_audio::wav_bytes;
use icepedal_editor::Editor;
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::support::Client;

fn save(client: &Client, text: &str, stored: Option<&str>) -> Value {
    client
        .post("save", json!({ "text": text, "stored": stored }))
        .json()
}

#[test]
fn a_new_file_appears_only_when_it_is_saved() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("new.toml");
    let client = Client::start(Some(&path));
    assert_eq!(client.get("/api/session").json()["stored"], Value::Null);
    assert!(!path.exists());
    assert_eq!(save(&client, "format = 1\n", None)["saved"], true);
    assert_eq!(fs::read_to_string(&path).unwrap(), "format = 1\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_file_that_changed_on_disk_is_not_overwritten() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("patch.toml");
    let client = Client::start(Some(&path));
    fs::write(&path, "# theirs\r\n").unwrap();
    for believed in [None, Some("# older\n")] {
        let reply = save(&client, "# mine\n", believed);
        assert_eq!(reply, json!({ "saved": false, "stored": "# theirs\n" }));
        assert_eq!(fs::read(&path).unwrap(), b"# theirs\r\n");
    }
    save(&client, "# mine\n", Some("# theirs\n"));
    assert_eq!(fs::read(&path).unwrap(), b"# mine\r\n");
}

#[test]
fn a_preset_has_no_file_to_save_to() {
    let client = Client::start(Some("fuzz".as_ref()));
    let session = client.get("/api/session").json();
    assert_eq!(
        (&session["name"], &session["path"]),
        (&json!("fuzz"), &Value::Null)
    );
    client
        .post("save", json!({ "text": "" }))
        .assert_refused(422, "no file");
}

#[test]
fn an_opened_patch_may_be_in_any_encoding_but_must_be_text() {
    let client = Client::start(None);
    assert_eq!(client.upload("open", b"# caf\xe9\r\n").json(), "# café\n");
    client
        .upload("open", &wav_bytes(&[vec![0]]))
        .assert_refused(422, "not a text file");
}

#[test]
fn what_cannot_be_a_patch_file_is_refused_at_the_start() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.wav"), wav_bytes(&[vec![0]])).unwrap();
    for (name, words) in [
        ("a.wav", "not a text"),
        ("no/a.toml", "no folder"),
        ("", "cannot read"),
    ] {
        let editor = Editor::bind(([127, 0, 0, 1], 0).into(), Some(&folder.path().join(name)));
        let message = editor.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn responses_come_only_from_beside_the_patch() {
    let outer = tempdir().unwrap();
    let (inner, outside) = (outer.path().join("inner"), outer.path().join("outside.wav"));
    fs::create_dir(&inner).unwrap();
    for path in [&outside, &inner.join("beside.wav")] {
        fs::write(path, wav_bytes(&[vec![1 << 20]])).unwrap();
    }
    let render = |client: &Client, response: &str| {
        let text = format!("[[stage]]\neffect = 'convolution'\nir = '{response}'");
        let source = json!({ "clip": 0, "channels": "mix" });
        client.post(
            "render",
            json!({ "text": text, "source": source, "form": "wav" }),
        )
    };
    let client = Client::start(Some(&inner.join("patch.toml")));
    assert_eq!(render(&client, "beside.wav").status, 200);
    for response in ["../outside.wav", outside.to_str().unwrap()] {
        render(&client, response).assert_refused(422, "beside the patch");
    }
    render(&Client::start(None), outside.to_str().unwrap()).assert_refused(422, "beside the patch");
}
