//! What URLs and variables come to, as far as that shows without a server.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpListener;

use tempfile::TempDir;

use super::Settings;
use super::connector::Connector;

const CERTIFICATE: &str = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";

/// A home folder. Settings call it `~`.
struct Home(TempDir);

impl Home {
    fn with(files: &[(&str, &str)]) -> Self {
        let home = tempfile::tempdir().unwrap();
        fs::create_dir(home.path().join(".postgresql")).unwrap();
        for (name, text) in files {
            // A temporary file is private, as a password file must be.
            let file = tempfile::NamedTempFile::new_in(&home).unwrap();
            file.persist(home.path().join(name)).unwrap().write_all(text.as_bytes()).unwrap();
        }
        Self(home)
    }

    /// `text` is a URL without its scheme, and then variables, each after a `|`.
    fn read(&self, text: &str) -> Result<Settings, String> {
        let text = text.replace('~', self.0.path().to_str().unwrap());
        let mut parts = text.split('|');
        let location = parts.next().unwrap();
        let pairs = parts.filter_map(|pair| pair.split_once('='));
        let environment = pairs.map(|(name, value)| (name.into(), value.into())).collect();
        Settings::new(location, &environment, Some(self.0.path().into())).map_err(|e| e.to_string())
    }

    #[track_caller]
    fn refuses(&self, text: &str, words: &[&str]) {
        let message = self.read(text).err().unwrap_or_else(|| panic!("{text} is taken"));
        assert!(words.iter().all(|word| message.contains(word)), "{text}: {message}");
        assert!(!message.contains("secret"), "{text}: {message}");
    }
}

#[test]
fn the_query_overrides_the_address_and_that_the_variables() {
    let variables = "|PGUSER=U|PGPASSWORD=P|PGHOST=H|PGPORT=9|PGDATABASE=D";
    for (location, expected) in [
        ("", "U P H 9 D"),
        ("u:p@h:1/d\n", "u p h 1 d"),
        ("u:p@h:1/d?user=a@b&password=x+y%26&host=i&port=2&dbname=e", "a@b x+y& i 2 e"),
        ("u%40x:p@:#%2F%zz@h/%E6%9D%B1", "u@x p@:#/%zz h 9 東"),
        ("[::1]", "U P ::1 9 D"),
        ("[::1]:1", "U P ::1 1 D"),
        ("%2Frun%2Fpg/d", "U P /run/pg 9 d"),
        ("?host=/run/pg&hostaddr=127.0.0.1", "U P 127.0.0.1 9 D"),
        ("h?port=&dbname=", "U P h 5432 U"),
    ] {
        let settings = Home::with(&[]).read(&format!("{location}{variables}")).unwrap();
        let (it, password) = (settings.options().unwrap(), settings.password("", "").unwrap());
        let (user, host, database) = (it.get_username(), it.get_host(), it.get_database().unwrap());
        assert_eq!(format!("{user} {password} {host} {} {database}", it.get_port()), expected);
    }
}

#[test]
fn options_add_up_and_a_name_has_a_fallback() {
    let text = "h?options=-c+a%3D1&options[b]=x%20y&fallback_application_name=f|PGOPTIONS=-c z=0";
    let options = Home::with(&[]).read(text).unwrap().options().unwrap();
    assert!(options.get_options().unwrap().ends_with(r"-c z=0 -c a=1 -c b=x\ y"));
    assert_eq!(options.get_application_name(), Some("f"));
}

#[test]
fn a_mode_checks_as_much_as_its_root_allows() {
    let home = Home::with(&[("ca", CERTIFICATE)]);
    for (text, expected, is_pinned) in [
        ("h|PGSSLMODE=|PGSSLROOTCERT=", "(Prefer, None)", false),
        ("h?sslmode=allow", "(Disable, Some(Require))", false),
        ("h?sslrootcert=~/ca", "(VerifyCa, Some(Disable))", true),
        ("h?ssl=true", "(Require, None)", false),
        ("h|PGREQUIRESSL=1", "(Require, None)", false),
        ("h?sslmode=require|PGSSLMODE=typo|PGSSLROOTCERT=~/ca", "(VerifyCa, None)", true),
        ("h?ssl-mode=verify-ca&ssl-ca=~/ca", "(VerifyCa, None)", true),
        (&format!("h?sslmode=require|PGSSLROOTCERT={CERTIFICATE}"), "(VerifyCa, None)", true),
        ("h?sslmode=verify-ca", "(VerifyFull, None)", false),
        ("h?sslmode=verify-full&ssl=true", "(VerifyFull, None)", false),
        ("h?sslrootcert=system", "(VerifyFull, None)", false),
        ("h?sslmode=disable&sslrootcert=~/absent", "(Disable, None)", false),
        ("?host=/run/pg&sslmode=require&sslrootcert=~/absent", "(Disable, None)", false),
    ] {
        let tls = home.read(text).unwrap().tls;
        let found = (format!("{:?}", tls.modes()), tls.pins_root());
        assert_eq!(found, (expected.to_owned(), is_pinned), "{text}");
    }
}

#[test]
fn no_safeguard_is_ignored() {
    let home = Home::with(&[]);
    for (name, value, variable) in [
        ("sslmode", "verify_full", "PGSSLMODE"),
        ("channel_binding", "require", "PGCHANNELBINDING"),
        ("require_auth", "scram-sha-256", "PGREQUIREAUTH"),
        ("requirepeer", "postgres", "PGREQUIREPEER"),
        ("gssencmode", "require", "PGGSSENCMODE"),
        ("sslcrl", "list", "PGSSLCRL"),
        ("sslcrldir", "lists", "PGSSLCRLDIR"),
        ("sslcertmode", "require", "PGSSLCERTMODE"),
        ("sslsni", "0", "PGSSLSNI"),
        ("ssl_min_protocol_version", "TLSv1.3", "PGSSLMINPROTOCOLVERSION"),
        ("ssl_max_protocol_version", "TLSv1.2", "PGSSLMAXPROTOCOLVERSION"),
        ("target_session_attrs", "standby", "PGTARGETSESSIONATTRS"),
        ("service", "main", "PGSERVICE"),
        ("hostaddr", "name", "PGHOSTADDR"),
        ("port", "0", "PGPORT"),
    ] {
        home.refuses(&format!("u:secret@h?{name}={value}"), &[name]);
        home.refuses(&format!("u:secret@h|{variable}={value}"), &[variable]);
    }
    for misspelt in ["sslmod=require", "SSLMODE=require", "slmode=verify-full", "tls=true"] {
        home.refuses(&format!("h?{misspelt}"), &["no such parameter"]);
    }
    home.refuses("h?sslmode=", &["verify-full"]);
    home.refuses("h?sslrootcert=system&sslmode=verify-ca", &["too weak", "verify-full"]);
    home.refuses("h?sslnegotiation=direct|PGSSLMODE=prefer", &["too weak", "require"]);

    let harmless = "h?connect_timeout=5&keepalives=1&channel_binding=prefer&gssencmode=disable&\
        ssl_min_protocol_version=TLSv1.2&sslcompression=0&schema=public|PGTZ=UTC|PGREPLICATION=1";
    assert_eq!(home.read(harmless).err(), None);
}

#[test]
fn a_list_of_servers_is_refused() {
    for text in ["a:1,b:2/d", "a,b", "a:1,b", "[::1],[::2]", "?host=a,b", "a|PGPORT=1,2"] {
        Home::with(&[]).refuses(text, &["not a list", "primary"]);
    }
}

#[test]
fn no_part_of_a_password_is_repeated() {
    let home = Home::with(&[]);
    home.refuses("u:secret/x@h/d", &["percent-encode"]);
    home.refuses("u:secret%ff@h/d", &["password", "%25"]);
    home.refuses("u:secret%00@h/d", &["password", "%25"]);
    home.refuses("u:1?sslsecret&x@h/d", &["parameter 1"]);
    home.refuses("u:a@b?sslsecret@h/d", &["parameter 1"]);
    home.refuses("h?password=a&sslsecret=b", &["parameter 2"]);
    let key = "-----BEGIN secret-----";
    home.refuses(&format!("h|PGSSLCERT={CERTIFICATE}|PGSSLKEY={key}"), &["PGSSLKEY"]);
}

#[test]
fn a_file_that_will_not_do_is_named() {
    let home = Home::with(&[("ca", CERTIFICATE), ("junk", "secret")]);
    home.refuses("h?sslrootcert=~/absent", &["sslrootcert", "/absent"]);
    home.refuses("h?sslrootcert=~/.postgresql", &["sslrootcert", "/.postgresql"]);
    home.refuses("h?sslrootcert=~/junk", &["/junk", "PEM"]);
    home.refuses("h?sslcert=~/absent&sslkey=~/junk", &["sslcert", "/absent"]);
    home.refuses("h?sslcert=~/ca&sslkey=~/junk", &["/junk", "passphrase"]);
    home.refuses("h?sslcert=~/ca", &["/ca", "give sslkey"]);
    home.refuses("h?sslkey=~/junk", &["give sslcert"]);
    let revoking =
        Home::with(&[(".postgresql/root.crt", CERTIFICATE), (".postgresql/root.crl", "")]);
    revoking.refuses("h", &["root.crl", "revocation"]);
}

#[test]
fn the_first_line_that_fits_gives_the_password() {
    let lines = "#h:*:*:*:no\nbroken\nh:1:*:*:port\r\nh:*:d:u:a\\:b\\\\\n\\:\\:1:*:*:*:six\n\
        localhost:*:*:*:local\n";
    let home = Home::with(&[(".pgpass", lines), ("other", "*:*:*:*:other")]);
    let password = |text| home.read(text).unwrap().password("d", "u");
    for (text, expected) in [
        ("h:1", "port"),
        ("h", r"a:b\"),
        ("[::1]", "six"),
        ("?host=/run/pg", "local"),
        ("h|PGPASSFILE=~/other", "other"),
        ("h|PGPASSWORD=given", "given"),
    ] {
        assert_eq!(password(text).as_deref(), Some(expected), "{text}");
    }
    assert_eq!(password("stranger"), None);
    #[cfg(unix)]
    {
        let open = std::os::unix::fs::PermissionsExt::from_mode(0o644);
        fs::set_permissions(home.0.path().join(".pgpass"), open).unwrap();
        assert_eq!(password("h"), None);
    }
}

#[tokio::test]
async fn only_prefer_goes_on_where_a_server_has_no_tls() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let mut request = [0; 8];
            stream.read_exact(&mut request).unwrap();
            // The request for TLS is the only one of eight bytes. Any other is let in.
            let answer: &[u8] = if request[3] == 8 { b"N" } else { b"Z\0\0\0\x05I" };
            stream.write_all(answer).unwrap();
            let _ = stream.read_to_end(&mut Vec::new());
        }
    });
    let home = Home::with(&[(".postgresql/root.crt", CERTIFICATE)]);
    for (mode, connects) in [("prefer", true), ("require", false)] {
        let settings = home.read(&format!("{address}?sslmode={mode}")).unwrap();
        assert_eq!(Connector::new(&settings).unwrap().connect().await.is_ok(), connects);
    }
}
