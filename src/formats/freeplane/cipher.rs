//! `ENCRYPTED_CONTENT`: DES and 3DES as Java's PBE gives them, and AES-256-GCM.

use crate::outline::{Cipher, Refusal, Seal, Unsealed};
use crate::xml::{Tag, Tokens, strip_reserved};
use aes_gcm::Aes256Gcm;
use aes_gcm::aead::{Aead, KeyInit};
use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use cbc::cipher::{BlockModeDecrypt, BlockModeEncrypt, KeyIvInit, block_padding::Pkcs7};
use md5::{Digest, Md5};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::sync::Arc;

const AES_PREFIX: &str = "FP-AES256-V1:";
const AES_ROUNDS: u32 = 100_000;
const DES_ROUNDS: usize = 19;
const DEFAULT_SALT: [u8; 8] = [0xa9, 0x9b, 0xc8, 0x32, 0x56, 0x35, 0xe3, 0x03];
const SEPARATOR: &str = "<nodeseparator>";

enum Key {
    /// Derived once, as that is slow; each encryption has a nonce of its own.
    Aes {
        salt: [u8; 16],
        key: [u8; 32],
    },
    Des {
        password: Vec<u8>,
        is_triple: bool,
    },
}

fn random<const N: usize>() -> Result<[u8; N], Refusal> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes)
        .map_err(|error| Refusal::because(format!("no random numbers: {error}")))?;
    Ok(bytes)
}

fn aes_key(password: &str, salt: [u8; 16]) -> Key {
    Key::Aes {
        salt,
        key: pbkdf2::pbkdf2_hmac_array::<sha2::Sha256, 32>(password.as_bytes(), &salt, AES_ROUNDS),
    }
}

/// Java takes only printable ASCII, so Freeplane form-encodes any other password whole.
fn des_password(password: &str) -> Vec<u8> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'*').remove(b'_').remove(b' ');
    match password.bytes().all(|byte| (0x20..0x7F).contains(&byte)) {
        true => password.into(),
        false => utf8_percent_encode(password, ESCAPED).to_string().replace(' ', "+").into(),
    }
}

/// The key followed by the 8 bytes of the IV.
fn des_material(password: &[u8], mut salt: [u8; 8], is_triple: bool) -> Vec<u8> {
    let hash = |start: Vec<u8>, suffix: &[u8]| {
        (0..DES_ROUNDS).fold(start, |state, _| {
            Md5::new().chain_update(state).chain_update(suffix).finalize().to_vec()
        })
    };
    if !is_triple {
        return hash([password, &salt].concat(), &[]);
    }
    if salt[..4] == salt[4..] {
        salt[..4].reverse();
    }
    salt.chunks(4).flat_map(|half| hash(half.to_vec(), password)).collect()
}

impl Key {
    fn encrypt(&self, plaintext: &[u8]) -> Result<String, Refusal> {
        let failed = || Refusal::because("the branch could not be encrypted");
        match self {
            Self::Aes { salt, key } => {
                let nonce = random::<12>()?;
                let sealed = Aes256Gcm::new(key.into())
                    .encrypt((&nonce).into(), plaintext)
                    .map_err(|_| failed())?;
                Ok(format!("{AES_PREFIX}{}", BASE64.encode([salt, &nonce[..], &sealed].concat())))
            }
            Self::Des { password, is_triple } => {
                let salt = random()?;
                let material = des_material(password, salt, *is_triple);
                let (key, iv) = material.split_at(material.len() - 8);
                let sealed = match is_triple {
                    true => cbc::Encryptor::<des::TdesEde3>::new_from_slices(key, iv)
                        .map(|c| c.encrypt_padded_vec::<Pkcs7>(plaintext)),
                    false => cbc::Encryptor::<des::Des>::new_from_slices(key, iv)
                        .map(|c| c.encrypt_padded_vec::<Pkcs7>(plaintext)),
                };
                Ok(format!(
                    "{} {}",
                    BASE64.encode(salt),
                    BASE64.encode(sealed.map_err(|_| failed())?)
                ))
            }
        }
    }

    /// `sealed` starts with the nonce for AES, and with the salt for DES.
    fn decrypt(&self, sealed: &[u8]) -> Option<Vec<u8>> {
        match self {
            Self::Aes { key, .. } => {
                let (nonce, sealed) = sealed.split_first_chunk::<12>()?;
                Aes256Gcm::new(key.into()).decrypt(nonce.into(), sealed).ok()
            }
            Self::Des { password, is_triple } => {
                let (salt, sealed) = sealed.split_first_chunk()?;
                let material = des_material(password, *salt, *is_triple);
                let (key, iv) = material.split_at(material.len() - 8);
                match is_triple {
                    true => cbc::Decryptor::<des::TdesEde3>::new_from_slices(key, iv)
                        .ok()?
                        .decrypt_padded_vec::<Pkcs7>(sealed)
                        .ok(),
                    false => cbc::Decryptor::<des::Des>::new_from_slices(key, iv)
                        .ok()?
                        .decrypt_padded_vec::<Pkcs7>(sealed)
                        .ok(),
                }
            }
        }
    }
}

impl Seal for Key {
    fn cipher(&self) -> Cipher {
        match self {
            Self::Aes { .. } => Cipher::Aes,
            Self::Des { is_triple: true, .. } => Cipher::TripleDes,
            Self::Des { .. } => Cipher::Des,
        }
    }

    /// Always in Freeplane's form, which FreeMind reads too.
    fn seal(&self, children: &[String]) -> Result<String, Refusal> {
        let mut plaintext = strip_reserved(&children.join(SEPARATOR)).into_owned();
        // Freeplane knows a right password by the start "<node ", with its space.
        if !plaintext.is_empty() && !plaintext.starts_with("<node ") {
            plaintext.insert(Tag::first(&plaintext).name.len() + 1, ' ');
        }
        self.encrypt(plaintext.as_bytes())
    }
}

pub fn new_seal(password: &str, cipher: Cipher) -> Result<Arc<dyn Seal>, Refusal> {
    Ok(Arc::new(match cipher {
        Cipher::Aes => aes_key(password, random()?),
        _ => Key::Des { password: des_password(password), is_triple: cipher == Cipher::TripleDes },
    }))
}

pub fn unseal(ciphertext: &str, password: &str) -> Result<Unsealed, Refusal> {
    let unreadable = || Refusal::because("the encrypted data is damaged");
    let decode =
        |text: &str| BASE64.decode(text.replace(char::is_whitespace, "")).map_err(|_| unreadable());
    let (keys, sealed) = if let Some(encoded) = ciphertext.strip_prefix(AES_PREFIX) {
        let bytes = decode(encoded)?;
        let (salt, sealed) = bytes.split_first_chunk().ok_or_else(unreadable)?;
        (vec![aes_key(password, *salt)], sealed.to_vec())
    } else {
        let (salt, encoded) = match ciphertext.trim().split_once(' ') {
            Some((salt, encoded)) => (decode(salt)?, encoded),
            None => (DEFAULT_SALT.to_vec(), ciphertext),
        };
        let both = |password: Vec<u8>| {
            [false, true].map(|is_triple| Key::Des { password: password.clone(), is_triple })
        };
        (
            [des_password(password), password.into()].into_iter().flat_map(both).collect(),
            [salt, decode(encoded)?].concat(),
        )
    };
    let open = |key: Key| {
        let document = children_document(&String::from_utf8(key.decrypt(&sealed)?).ok()?)?;
        Some(Unsealed { document, seal: Arc::new(key) })
    };
    keys.into_iter().find_map(open).ok_or(Refusal::WrongPassword)
}

/// DES has no integrity check, so a plaintext that is not of a known form is a wrong password.
fn children_document(plaintext: &str) -> Option<String> {
    let children = if plaintext.is_empty() || plaintext.starts_with("<node") {
        plaintext.replace(SEPARATOR, "")
    } else {
        // Later FreeMind encrypts a whole map, whose root is the locked node itself.
        super::super::root_tag(plaintext).filter(|root| root.is("map"))?;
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
    fn opens_a_whole_map_as_its_root_s_children() {
        let plaintext = r#"<map version="1.0.1"><node TEXT="lock"><node TEXT="a"/></node></map>"#;
        assert_eq!(children_document(plaintext).as_deref(), Some(A));
    }
}
