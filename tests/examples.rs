//! Every example in the project is replayed, so that none can go stale.

mod support;

use support::{Sandbox, project_path};

#[test]
fn the_examples_and_the_manual_agree_with_the_program() {
    let paths = ["examples", "docs", "README.md"].map(project_path);
    let output = Sandbox::new().command().arg("check").args(paths).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}");
}
