//! The command `reclipse jupyter`. The kernel itself is tested with Jupyter's own clients, in `tests/kernel/`.

mod support;

use support::Sandbox;

#[cfg(not(feature = "jupyter"))]
#[test]
fn without_the_feature_the_command_says_how_to_get_it() {
    let run = Sandbox::new().run(&["jupyter", "install"], "");
    assert!(run.stderr.contains("--features jupyter"), "{}", run.stderr);
    assert_eq!(run.status, Some(2));
}

#[cfg(feature = "jupyter")]
mod with_the_feature {
    use expect_test::expect;
    use serde_json::{Value, json};

    use super::Sandbox;

    /// The arguments in the specification, which must be in the folder `data`.
    fn installed(variables: &[(&str, &str)], options: &[&str], data: &str) -> Value {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command();
        command.env_remove("JUPYTER_DATA_DIR").envs(variables.iter().map(|(name, path)| (name, sandbox.path(path))));
        assert!(command.args(["jupyter", "install"]).args(options).output().unwrap().status.success());
        let specification = sandbox.read(&format!("{data}/kernels/reclipse/kernel.json"));
        serde_json::from_str::<Value>(&specification).unwrap()["argv"].take()
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn it_installs_where_jupyter_looks() {
        let both = [("XDG_DATA_HOME", "xdg"), ("JUPYTER_DATA_DIR", "chosen")];
        installed(&[], &[], ".local/share/jupyter");
        installed(&both[..1], &[], "xdg/jupyter");
        installed(&both, &[], "chosen");
        installed(&both, &["--prefix", "usr"], "usr/share/jupyter");
    }

    #[test]
    fn the_kernel_gets_the_dialect_and_the_memory_limit() {
        let arguments =
            installed(&[("JUPYTER_DATA_DIR", "data")], &["--dialect", "swi", "--memory-limit", "8M"], "data");
        let expected = ["--dialect", "swi", "--memory-limit", "8388608", "jupyter", "kernel", "{connection_file}"];
        assert_eq!(arguments.as_array().unwrap()[1..], expected);
    }

    #[test]
    fn a_faulty_connection_file_is_refused_with_its_fault() {
        let files = [
            json!({"ip": "127.0.0.1"}),
            json!({"key": "k", "signature_scheme": "hmac-md5"}),
            json!({"key": "k", "iopub_port": 0}),
            json!({"key": "k", "iopub_port": 1}),
            json!({"key": "k", "iopub_port": 1, "ip": "127.0.0.1", "transport": "udp"}),
        ];
        let refusal =
            |text: String| Sandbox::new().file("c.json", text).run(&["jupyter", "kernel", "c.json"], "").summary();
        expect![[r#"
            cannot use the connection file c.json: it is no JSON: EOF while parsing an object at line 1 column 1
            [exit 2]
            cannot use the connection file c.json: it has no key
            [exit 2]
            cannot use the connection file c.json: its signature_scheme is hmac-md5, and only hmac-sha256 is supported
            [exit 2]
            cannot use the connection file c.json: it has no iopub_port from 1 to 65535
            [exit 2]
            cannot use the connection file c.json: it has no ip
            [exit 2]
            cannot use the connection file c.json: its transport is udp, which is not supported
            [exit 2]
        "#]]
        .assert_eq(
            &["{".to_owned()].into_iter().chain(files.map(|it| it.to_string())).map(refusal).collect::<String>(),
        );
    }
}
