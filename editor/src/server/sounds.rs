//! The routes for sound: uploading a recording, and hearing it through a patch.

use std::sync::{Arc, Mutex};

use axum::Json;
use axum::body::Body;
use axum::extract::{Query, State};
use icepedal_sim::Channels;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Shared, receive, work};
use crate::lock;
use crate::problem::{Problem, Result};
use crate::sound::{ChannelsChoice, Clip};

pub(super) const MAX_UPLOAD_BYTES: usize = 256 << 20;

/// The built-in phrase, and the latest upload.
pub(super) struct Clips {
    pub phrase: Arc<Clip>,
    recording: Mutex<Option<Arc<Clip>>>,
}

/// What the pedal is to hear.
#[derive(Deserialize)]
pub(super) struct Source {
    clip: u64,
    #[serde(with = "ChannelsChoice")]
    pub channels: Channels,
}

impl Clips {
    pub fn new() -> Self {
        Self {
            phrase: Arc::new(Clip::phrase()),
            recording: Mutex::default(),
        }
    }

    pub fn recording(&self) -> Option<Arc<Clip>> {
        lock(&self.recording).clone()
    }

    pub fn find(&self, source: &Source) -> Result<Arc<Clip>> {
        let mut clips = self.recording().into_iter().chain([self.phrase.clone()]);
        let gone = || Problem::new("the editor no longer has this recording", "load it again");
        clips.find(|clip| clip.id == source.clip).ok_or_else(gone)
    }

    fn keep(&self, mut clip: Clip) -> Arc<Clip> {
        let mut recording = lock(&self.recording);
        clip.id = recording.as_ref().map_or(0, |old| old.id) + 1;
        recording.insert(Arc::new(clip)).clone()
    }
}

#[derive(Deserialize)]
pub(super) struct Upload {
    /// For messages only.
    name: String,
}

pub(super) async fn upload(
    State(app): Shared,
    Query(upload): Query<Upload>,
    body: Body,
) -> axum::response::Result<Json<Value>> {
    let bytes = receive(body, MAX_UPLOAD_BYTES).await?;
    let clip = work(move || Clip::read(&upload.name, bytes)).await?;
    Ok(Json(json!(*app.clips.keep(clip))))
}

#[derive(Deserialize)]
pub(super) struct RenderRequest {
    text: String,
    source: Source,
    form: Form,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Form {
    Preview,
    Wav,
}

pub(super) async fn render(
    State(app): Shared,
    Json(RenderRequest { text, source, form }): Json<RenderRequest>,
) -> Result<Vec<u8>> {
    work(move || {
        let (patch, clip) = (app.home.patch(&text)?, app.clips.find(&source)?);
        match form {
            Form::Preview => Ok(clip.preview(&patch, source.channels)),
            Form::Wav => clip.wav(&patch, source.channels),
        }
    })
    .await
}
