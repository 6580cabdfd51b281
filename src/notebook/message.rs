//! Jupyter's messages: a route, a delimiter, a signature, and the four JSON objects that it signs.

use hmac_sha256::HMAC;
use serde_json::{Value, json};

use super::zmtp::{Frame, Peer};

pub const PROTOCOL_VERSION: &str = "5.3";
const DELIMITER: &[u8] = b"<IDS|MSG>";

/// A message from a client, well formed and rightly signed.
pub struct Request {
    pub peer: Peer,
    /// What a proxy has put before the message, and needs before the reply.
    pub route: Vec<Frame>,
    header: Value,
    pub content: Value,
}

impl Request {
    /// Such as `execute_request`.
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }

    pub fn flag(&self, name: &str, default: bool) -> bool {
        self.content[name].as_bool().unwrap_or(default)
    }

    pub fn code(&self) -> &str {
        self.content["code"].as_str().unwrap_or_default()
    }

    /// In bytes of the code. Jupyter counts characters.
    pub fn cursor(&self) -> usize {
        let characters = self.content["cursor_pos"].as_u64().and_then(|count| usize::try_from(count).ok());
        characters.and_then(|count| self.code().char_indices().nth(count)).map_or(self.code().len(), |(at, _)| at)
    }
}

pub struct Signer {
    key: String,
    session: String,
}

impl Signer {
    pub fn new(key: &str) -> Signer {
        Signer { key: key.to_owned(), session: new_id() }
    }

    /// Nothing is parsed before the signature is known to be right.
    pub fn read(&self, peer: &Peer, frames: &[Frame]) -> Option<Request> {
        let (route, rest) = frames.split_at(frames.iter().position(|frame| frame == DELIMITER)?);
        let (signature, parts) = (rest.get(1)?, rest.get(2..6)?);
        if !self.key.is_empty() && !HMAC::verify(parts.concat(), &self.key, &from_hex(signature)?) {
            return None;
        }
        let object = |index: usize| serde_json::from_slice(&parts[index]).ok().filter(Value::is_object);
        let (header, _parent, _metadata, content) = (object(0)?, object(1)?, object(2)?, object(3)?);
        let request = Request { peer: peer.clone(), route: route.to_vec(), header, content };
        let has_code = match request.kind() {
            "execute_request" | "complete_request" | "inspect_request" | "is_complete_request" => {
                request.content["code"].is_string()
            }
            kind => !kind.is_empty(),
        };
        has_code.then_some(request)
    }

    /// The frames of a message that `parent` has caused.
    pub fn write(&self, route: &[Frame], parent: &Request, kind: &str, content: &Value) -> Vec<Frame> {
        let header = json!({
            "msg_id": new_id(),
            "msg_type": kind,
            "session": self.session,
            "username": "reclipse",
            "date": format!("{:.6}", jiff::Timestamp::now()),
            "version": PROTOCOL_VERSION,
        });
        let parts = [&header, &parent.header, &json!({}), content].map(|part| part.to_string().into_bytes());
        let digest = (!self.key.is_empty()).then(|| HMAC::mac(parts.concat(), &self.key));
        let signature: String = digest.iter().flatten().map(|byte| format!("{byte:02x}")).collect();
        route.iter().cloned().chain([DELIMITER.to_vec(), signature.into_bytes()]).chain(parts).collect()
    }
}

fn new_id() -> String {
    format!("{:032x}", fastrand::u128(..))
}

fn from_hex(digits: &[u8]) -> Option<[u8; 32]> {
    let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    digits.chunks(2).map(byte).collect::<Option<Vec<u8>>>().filter(|_| digits.len() == 64)?.try_into().ok()
}
