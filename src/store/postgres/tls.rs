//! Whether a connection is encrypted, and which certificates it trusts and shows.

use std::fs;
use std::path::Path;

use rustls_pki_types::pem::PemObject;
use rustls_pki_types::{CertificateDer, PrivateKeyDer};
use sqlx::postgres::{PgConnectOptions, PgSslMode};

use super::parameters::Parameters;
use super::url::Given;
use crate::store::OpenError;

const MODES: &str = "it must be disable, allow, prefer, require, verify-ca or verify-full";

/// The values of `sslmode`, from the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, PartialOrd, strum::EnumString, strum::Display)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
enum Mode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

/// Each of these parameters and values makes a mode the default, and rules out a weaker one.
const FLOORS: [(&str, &str, Mode); 4] = [
    ("sslrootcert", "system", Mode::VerifyFull),
    ("sslnegotiation", "direct", Mode::Require),
    ("requiressl", "1", Mode::Require),
    ("requiressl", "true", Mode::Require),
];

pub(super) struct Tls {
    mode: Mode,
    /// The only certificates to trust. Without it those of the system count, if any do.
    root: Option<Pem>,
    /// The client's certificate and its key.
    identity: Option<(Pem, Pem)>,
}

impl Tls {
    /// Reads the files that the `parameters` name, and libpq's default ones below `home`.
    pub(super) fn new(
        parameters: &Parameters,
        home: Option<&Path>,
        is_socket: bool,
    ) -> Result<Self, OpenError> {
        let mode = mode(parameters)?;
        if is_socket || mode == Mode::Disable {
            return Ok(Self { mode: Mode::Disable, root: None, identity: None });
        }
        let default = |file| Some(home?.join(".postgresql").join(file)).filter(|it| it.exists());
        let find = |name, file| match parameters.get(name) {
            // The driver has always let a variable hold the text of the file.
            Some(given) if given.value.contains("-----BEGIN") => {
                Ok(Some(Pem { origin: given.origin.clone(), text: given.value.clone().into() }))
            }
            Some(given) => Pem::read(name, given.value.as_ref()).map(Some),
            None => default(file).map(|path| Pem::read(name, &path)).transpose(),
        };

        let root = match parameters.with("sslrootcert", "system") {
            Some(_) => None,
            None => find("sslrootcert", "root.crt")?.map(Pem::certificates).transpose()?,
        };
        if let Some(list) = default("root.crl").filter(|_| root.is_some() || mode > Mode::Require) {
            let why =
                "ganc cannot check revocation lists; move it away, and replace the root instead";
            return Err(OpenError::setting(list.display(), why));
        }
        let certificate = match parameters.with("sslcertmode", "disable") {
            Some(_) => return Ok(Self { mode, root, identity: None }),
            None => find("sslcert", "postgresql.crt")?.map(Pem::certificates).transpose()?,
        };
        let identity = match (certificate, parameters.get("sslkey")) {
            (None, None) => None,
            (None, Some(key)) => return Err(key.refuse("it has no certificate; give sslcert too")),
            (Some(certificate), _) => {
                let lacking = || certificate.refuse("it has no key; give sslkey too");
                let key = find("sslkey", "postgresql.key")?.ok_or_else(lacking)?.key()?;
                Some((certificate, key))
            }
        };
        Ok(Self { mode, root, identity })
    }

    pub(super) fn pins_root(&self) -> bool {
        self.root.is_some()
    }

    /// The driver's mode, and the one to try next if the server does not take that.
    pub(super) fn modes(&self) -> (PgSslMode, Option<PgSslMode>) {
        let encrypted = match (self.mode, &self.root) {
            // Anyone can have some name signed by a root of the system.
            (Mode::VerifyFull, _) | (Mode::VerifyCa, None) => PgSslMode::VerifyFull,
            (_, Some(_)) => PgSslMode::VerifyCa,
            (_, None) => PgSslMode::Require,
        };
        match (self.mode, &self.root) {
            (Mode::Disable, _) => (PgSslMode::Disable, None),
            (Mode::Allow, _) => (PgSslMode::Disable, Some(encrypted)),
            (Mode::Prefer, None) => (PgSslMode::Prefer, None),
            (Mode::Prefer, Some(_)) => (encrypted, Some(PgSslMode::Disable)),
            _ => (encrypted, None),
        }
    }

    pub(super) fn add_files(&self, mut options: PgConnectOptions) -> PgConnectOptions {
        if let Some(root) = &self.root {
            options = options.ssl_root_cert_from_pem(root.text.clone());
        }
        if let Some((certificate, key)) = &self.identity {
            options = options.ssl_client_cert_from_pem(&certificate.text);
            options = options.ssl_client_key_from_pem(&key.text);
        }
        options
    }

    /// What a handshake needs in order to succeed, with the files that have a part in it.
    pub(super) fn demands(&self) -> String {
        let mut text = format!("with sslmode={} the server must offer TLS 1.2 or later", self.mode);
        if self.pins_root() || self.mode > Mode::Require {
            let root = self.root.as_ref().map_or("a root of the system", |root| &root.origin);
            text += &format!(", and a certificate that is not itself a CA, signed by {root}");
        }
        if matches!(self.modes().0, PgSslMode::VerifyFull) {
            text += ", with the host among its alternative names";
        }
        if let Some((certificate, key)) = &self.identity {
            text += &format!(
                "; it must trust {}, and {} must fit that",
                certificate.origin, key.origin
            );
        }
        text
    }
}

fn mode(parameters: &Parameters) -> Result<Mode, OpenError> {
    // An empty one may be a template's hole, where the default would quietly check nothing.
    let parse = |given: &Given| given.value.parse().map_err(|_| given.refuse(MODES));
    let asked = parameters.all("sslmode").last().map(parse).transpose()?;
    let floor = |&(name, value, mode): &_| Some((parameters.with(name, value)?, mode));
    match (asked, FLOORS.iter().find_map(floor)) {
        (Some(mode), Some((given, least))) if mode < least => {
            Err(given.refuse(format!("sslmode={mode} is too weak for it; use sslmode={least}")))
        }
        (_, floor) => Ok(asked.or(floor.map(|(_, least)| least)).unwrap_or(Mode::Prefer)),
    }
}

/// A file of certificates or a key. The driver would read it only once connected, and not name it.
struct Pem {
    origin: String,
    text: Vec<u8>,
}

impl Pem {
    fn read(parameter: &str, path: &Path) -> Result<Self, OpenError> {
        let origin = format!("the {parameter} {}", path.display());
        let why = |error| format!("{error}; name a file that ganc's user may read");
        let text = fs::read(path).map_err(|error| OpenError::setting(&origin, why(error)))?;
        Ok(Self { origin, text })
    }

    fn certificates(self) -> Result<Self, OpenError> {
        match CertificateDer::pem_slice_iter(&self.text).collect::<Result<Vec<_>, _>>() {
            Ok(all) if !all.is_empty() => Ok(self),
            _ => {
                Err(self.refuse("it must hold certificates in PEM, as `openssl x509` writes them"))
            }
        }
    }

    fn key(self) -> Result<Self, OpenError> {
        let why = "it must hold a key in PEM without a passphrase, as `openssl pkey` writes it";
        PrivateKeyDer::from_pem_slice(&self.text).map_err(|_| self.refuse(why))?;
        Ok(self)
    }

    fn refuse(&self, why: &str) -> OpenError {
        OpenError::setting(&self.origin, why)
    }
}
