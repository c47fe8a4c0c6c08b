//! `ENCRYPTED_CONTENT`: DES and 3DES as Java's PBE gives them, and AES-256-GCM.

use super::schema::is_node;
use crate::formats::root::root_tag;
use crate::outline::{Cipher, Refusal, Seal, Unsealed};
use crate::xml::{Tag, Tokens, strip_reserved};
use aes_gcm::Aes256Gcm;
use aes_gcm::aead::{Aead, KeyInit};
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use cbc::cipher::{BlockModeDecrypt, BlockModeEncrypt, KeyIvInit, block_padding::Pkcs7};
use cbc::{Decryptor, Encryptor};
use des::{Des, TdesEde3};
use md5::{Digest, Md5};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::sync::Arc;

const AES_PREFIX: &str = "FP-AES256-V1:";
const AES_ROUNDS: u32 = 100_000;
const DES_ROUNDS: usize = 19;
const DEFAULT_SALT: [u8; 8] = [0xa9, 0x9b, 0xc8, 0x32, 0x56, 0x35, 0xe3, 0x03];
const SEPARATOR: &str = "<nodeseparator>";

fn random<const N: usize>() -> Result<[u8; N], Refusal> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(|error| {
        Refusal::because(format!("the system gave no random numbers to encrypt with: {error}"))
    })?;
    Ok(bytes)
}

fn encryption_failed() -> Refusal {
    Refusal::because("the branch could not be encrypted")
}

fn damaged() -> Refusal {
    Refusal::because("the encrypted data is damaged")
}

fn decode_base64(text: &str) -> Result<Vec<u8>, Refusal> {
    BASE64.decode(text.replace(char::is_whitespace, "")).map_err(|_| damaged())
}

/// Derived once, as that is slow; each encryption has a nonce of its own.
struct AesKey {
    salt: [u8; 16],
    key: [u8; 32],
}

impl AesKey {
    fn derive(password: &str, salt: [u8; 16]) -> Self {
        let key =
            pbkdf2::pbkdf2_hmac_array::<sha2::Sha256, 32>(password.as_bytes(), &salt, AES_ROUNDS);
        Self { salt, key }
    }

    /// `sealed` starts with the nonce.
    fn decrypt(&self, sealed: &[u8]) -> Option<Vec<u8>> {
        let (nonce, sealed) = sealed.split_first_chunk::<12>()?;
        Aes256Gcm::new((&self.key).into()).decrypt(nonce.into(), sealed).ok()
    }
}

impl Seal for AesKey {
    fn cipher(&self) -> Cipher {
        Cipher::Aes
    }

    fn seal(&self, children: &[String]) -> Result<String, Refusal> {
        let nonce = random::<12>()?;
        let sealed = Aes256Gcm::new((&self.key).into())
            .encrypt((&nonce).into(), plaintext_of(children).as_bytes())
            .map_err(|_| encryption_failed())?;
        let bytes = [&self.salt[..], &nonce, &sealed].concat();
        Ok(format!("{AES_PREFIX}{}", BASE64.encode(bytes)))
    }
}

#[derive(Clone, Copy)]
enum DesVariant {
    Single,
    Triple,
}

/// The key itself is derived afresh from each salt.
struct DesPassword {
    bytes: Vec<u8>,
    variant: DesVariant,
}

/// Java takes only printable ASCII, so Freeplane form-encodes any other password whole.
fn java_password(password: &str) -> Vec<u8> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'*').remove(b'_').remove(b' ');
    if password.bytes().all(|byte| (0x20..0x7F).contains(&byte)) {
        password.into()
    } else {
        utf8_percent_encode(password, ESCAPED).to_string().replace(' ', "+").into()
    }
}

/// Hashes `state` again and again, each time with `suffix` after it.
fn repeated_md5(mut state: Vec<u8>, suffix: &[u8]) -> Vec<u8> {
    for _ in 0..DES_ROUNDS {
        state = Md5::new().chain_update(state).chain_update(suffix).finalize().to_vec();
    }
    state
}

impl DesPassword {
    /// The key followed by the 8 bytes of the IV.
    fn derive(&self, mut salt: [u8; 8]) -> Vec<u8> {
        match self.variant {
            DesVariant::Single => repeated_md5([&self.bytes[..], &salt].concat(), &[]),
            DesVariant::Triple => {
                if salt[..4] == salt[4..] {
                    salt[..4].reverse();
                }
                salt.chunks(4).flat_map(|half| repeated_md5(half.to_vec(), &self.bytes)).collect()
            }
        }
    }

    fn encrypt(&self, salt: [u8; 8], plaintext: &[u8]) -> Option<Vec<u8>> {
        let derived = self.derive(salt);
        let (key, iv) = derived.split_at(derived.len() - 8);
        Some(match self.variant {
            DesVariant::Single => Encryptor::<Des>::new_from_slices(key, iv)
                .ok()?
                .encrypt_padded_vec::<Pkcs7>(plaintext),
            DesVariant::Triple => Encryptor::<TdesEde3>::new_from_slices(key, iv)
                .ok()?
                .encrypt_padded_vec::<Pkcs7>(plaintext),
        })
    }

    /// `sealed` starts with the salt.
    fn decrypt(&self, sealed: &[u8]) -> Option<Vec<u8>> {
        let (salt, sealed) = sealed.split_first_chunk()?;
        let derived = self.derive(*salt);
        let (key, iv) = derived.split_at(derived.len() - 8);
        let plaintext = match self.variant {
            DesVariant::Single => {
                Decryptor::<Des>::new_from_slices(key, iv).ok()?.decrypt_padded_vec::<Pkcs7>(sealed)
            }
            DesVariant::Triple => Decryptor::<TdesEde3>::new_from_slices(key, iv)
                .ok()?
                .decrypt_padded_vec::<Pkcs7>(sealed),
        };
        plaintext.ok()
    }
}

impl Seal for DesPassword {
    fn cipher(&self) -> Cipher {
        match self.variant {
            DesVariant::Single => Cipher::Des,
            DesVariant::Triple => Cipher::TripleDes,
        }
    }

    fn seal(&self, children: &[String]) -> Result<String, Refusal> {
        let salt = random()?;
        let sealed =
            self.encrypt(salt, plaintext_of(children).as_bytes()).ok_or_else(encryption_failed)?;
        Ok(format!("{} {}", BASE64.encode(salt), BASE64.encode(sealed)))
    }
}

pub fn new_seal(password: &str, cipher: Cipher) -> Result<Arc<dyn Seal>, Refusal> {
    let des = |variant| Arc::new(DesPassword { bytes: java_password(password), variant });
    Ok(match cipher {
        Cipher::Aes => Arc::new(AesKey::derive(password, random()?)),
        Cipher::Des => des(DesVariant::Single),
        Cipher::TripleDes => des(DesVariant::Triple),
    })
}

pub fn unseal(ciphertext: &str, password: &str) -> Result<Unsealed, Refusal> {
    match ciphertext.strip_prefix(AES_PREFIX) {
        Some(encoded) => unseal_aes(encoded, password),
        None => unseal_des(ciphertext, password),
    }
}

fn unseal_aes(encoded: &str, password: &str) -> Result<Unsealed, Refusal> {
    let bytes = decode_base64(encoded)?;
    let (salt, sealed) = bytes.split_first_chunk().ok_or_else(damaged)?;
    let key = AesKey::derive(password, *salt);
    let document = key.decrypt(sealed).and_then(decode_children).ok_or(Refusal::WrongPassword)?;
    Ok(Unsealed { document, seal: Arc::new(key) })
}

/// The ciphertext says neither which DES it is nor how the password was encoded, so all are tried.
fn unseal_des(ciphertext: &str, password: &str) -> Result<Unsealed, Refusal> {
    let sealed = match ciphertext.trim().split_once(' ') {
        Some((salt, encoded)) => [decode_base64(salt)?, decode_base64(encoded)?].concat(),
        None => [DEFAULT_SALT.to_vec(), decode_base64(ciphertext)?].concat(),
    };
    for bytes in [java_password(password), password.into()] {
        for variant in [DesVariant::Single, DesVariant::Triple] {
            let candidate = DesPassword { bytes: bytes.clone(), variant };
            if let Some(document) = candidate.decrypt(&sealed).and_then(decode_children) {
                return Ok(Unsealed { document, seal: Arc::new(candidate) });
            }
        }
    }
    Err(Refusal::WrongPassword)
}

/// Always in Freeplane's form, which FreeMind reads too.
fn plaintext_of(children: &[String]) -> String {
    let mut plaintext = strip_reserved(&children.join(SEPARATOR)).into_owned();
    // Freeplane knows a right password by the start "<node ", with its space.
    let name_end = "<".len() + Tag::first(&plaintext).name.len();
    if plaintext.get(name_end..).is_some_and(|rest| !rest.starts_with(' ')) {
        plaintext.insert(name_end, ' ');
    }
    plaintext
}

fn decode_children(plaintext: Vec<u8>) -> Option<String> {
    children_document(&String::from_utf8(plaintext).ok()?)
}

/// DES has no integrity check, so a plaintext that is not of a known form is a wrong password.
fn children_document(plaintext: &str) -> Option<String> {
    let starts_with_node = plaintext.starts_with("<node")
        || root_tag(plaintext).is_some_and(|first| is_node(first.name));
    let children = if plaintext.is_empty() || starts_with_node {
        plaintext.replace(SEPARATOR, "")
    } else {
        // Later FreeMind encrypts a whole map, whose root is the locked node itself.
        root_tag(plaintext).filter(|root| root.is("map"))?;
        let root = Tokens::new(plaintext).find(|token| token.name == "node")?.span.end;
        plaintext.get(root..plaintext.rfind("</node>").unwrap_or(root))?.to_owned()
    };
    Some(format!("<map>{}</map>", strip_reserved(&children)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const A: &str = r#"<map><node TEXT="a"/></map>"#;

    #[test]
    fn opens_the_known_answers() {
        for (password, ciphertext, cipher, expected) in [
            ("secret", "AQIDBAUGBwg= mcIa04BSpmZseMEm62KD7xjnSW6r/kBa", Cipher::Des, A),
            (
                "päss w*rd~",
                "8OHSw7Slloc= sas79T6KUSiZzSNtS3drsYWB28gkrA5L13bhd1oXOPLX3MnSG9mNd/Tmy3OZLsVgI7fhzmjKchE=",
                Cipher::Des,
                "<map><node TEXT=\"é\"/>\n<node TEXT=\"b\"/>\n</map>",
            ),
            ("a b+c", "Djzem2ceV2M=", Cipher::Des, "<map></map>"),
            ("secret", "AQIDBAUGBwg= vG1R2iiGLBKNZIwx\n515XNrs2jSUyJ6eY", Cipher::TripleDes, A),
            (
                "päss",
                "FP-AES256-V1:AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaG3WT9S2BK5qCY2qoGGhSuqNCe6G6QlyXcKy5W/fc0h5g",
                Cipher::Aes,
                A,
            ),
        ] {
            let opened = unseal(ciphertext, password).unwrap();
            assert_eq!((opened.document.as_str(), opened.seal.cipher()), (expected, cipher));
            assert_eq!(unseal(ciphertext, "wrong").err(), Some(Refusal::WrongPassword));
            let again = opened.seal.seal(&[r#"<node TEXT="a"/>"#.into()]).unwrap();
            assert_eq!(unseal(&again, password).unwrap().document, A);
        }
    }

    #[test]
    fn opens_children_whose_element_has_another_spelling() {
        for name in ["NODE", "Node", "x-coggle-rootnode"] {
            let seal = new_seal("secret", Cipher::Des).unwrap();
            let ciphertext = seal.seal(&[format!("<{name} TEXT='a'/>")]).unwrap();
            let opened = unseal(&ciphertext, "secret").unwrap();
            assert_eq!(opened.document, format!("<map><{name} TEXT='a'/></map>"));
        }
    }

    #[test]
    fn opens_a_whole_map_as_its_root_s_children() {
        let plaintext = r#"<map version="1.0.1"><node TEXT="lock"><node TEXT="a"/></node></map>"#;
        assert_eq!(children_document(plaintext).as_deref(), Some(A));
    }
}
