//! Files as people save them give the clean file's result, or a message that names the cause.

mod support;

use expect_test::expect;
use support::Sandbox;

const FACTS: &str = "dish(crème,\n     \"€ 5\").\n% “a comment”\ndish(thé, \"a\nb\").";
const DISHES: &str = r#"[dish(crème, "€ 5"), dish(thé, "a\nb")]"#;

fn variants() -> Vec<Vec<u8>> {
    let line_ends = ["\n", "\r\n", "\r"].map(|end| FACTS.replace('\n', end));
    let encoded = |text: &String| {
        let marked = format!("\u{FEFF}{text}");
        [
            text.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into_bytes(),
            encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        ]
    };
    line_ends.iter().flat_map(encoded).collect()
}

#[test]
fn a_source_file_loads_alike_in_every_form() {
    for bytes in variants() {
        let goal = "findall(dish(A, B), dish(A, B), Dishes), writeq(Dishes)";
        let run = Sandbox::new().file("mon menu é.ecl", &bytes).run(&["-f", "mon menu é.ecl", "-e", goal], "");
        assert_eq!(run.summary(), DISHES, "{bytes:?}");
    }
}

#[test]
fn an_opened_file_reads_alike_in_every_form() {
    for bytes in variants() {
        let run = Sandbox::new().file("menu", &bytes).run(&["-e", "read_file_to_terms(menu, Ts, []), writeq(Ts)"], "");
        assert_eq!(run.summary(), DISHES, "{bytes:?}");
    }
}

#[test]
fn standard_input_may_have_a_mark_and_windows_line_ends() {
    let run = Sandbox::new().run(&["-e", "read_string(input, _, S), writeq(S)"], "\u{FEFF}a\r\nb\r\n");
    expect![[r#""a\nb\n""#]].assert_eq(&run.summary());
}

#[test]
fn one_stray_byte_does_not_spoil_the_rest_of_a_file() {
    let bytes = ["été, ".as_bytes(), b"caf\xE9 noir"].concat();
    let run = Sandbox::new().file("mixed", bytes).run(&["-e", "read_file_to_string(mixed, S, []), write(S)"], "");
    assert_eq!(run.summary(), "été, café noir");
}

#[test]
fn what_is_not_text_is_refused_with_its_cause() {
    let unmarked: Vec<u8> = "fact(1).".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sandbox =
        Sandbox::new().file("junk", (0..=255).collect::<Vec<u8>>()).file("wide", unmarked).file("folder/x", "");
    let causes = [("junk", "binary data"), ("wide", "UTF-16"), ("folder", "a folder"), ("absent", "No such file")];
    for (name, cause) in causes {
        let run = sandbox.run(&["-e", &format!("open({name}, read, _)")], "");
        assert!(run.stderr.contains(cause) && run.stderr.contains(name), "{}", run.stderr);
    }
}

#[test]
fn appending_leaves_a_file_readable_whatever_its_form() {
    let goal =
        "open(menu, append, S), write(S, ' dish(pâté, 1).'), close(S), read_file_to_terms(menu, Ts, []), writeq(Ts)";
    for bytes in variants() {
        let run = Sandbox::new().file("menu", &bytes).run(&["-e", goal], "");
        assert_eq!(run.summary(), DISHES.replace(']', ", dish(pâté, 1)]"), "{bytes:?}");
    }
}

const OTHER_CODE_PAGES: [(&encoding_rs::Encoding, &str); 6] = [
    (encoding_rs::WINDOWS_1250, "Zażółć gęślą jaźń, a potem wróć do domu"),
    (encoding_rs::WINDOWS_1251, "Мария любит читать книги о природе"),
    (encoding_rs::KOI8_U, "Мария любит читать книги о природе"),
    (encoding_rs::WINDOWS_1253, "Ο Σωκράτης είναι άνθρωπος και θνητός"),
    (encoding_rs::SHIFT_JIS, "太郎は花子の父親です。表を見てください"),
    (encoding_rs::GBK, "苏格拉底是人，所有的人都会死"),
];

#[test]
fn another_code_page_is_detected_and_named() {
    for (encoding, words) in OTHER_CODE_PAGES {
        let sandbox = Sandbox::new().file("old.pl", encoding.encode(&format!("says(\"{words}\").\n")).0);
        for reading in ["compile(old), says(S)", "read_file_to_terms('old.pl', [says(S)], [])"] {
            let run = sandbox.run(&["-e", &format!("{reading}, write(S)")], "");
            assert_eq!((&run.stdout[..], run.status), (words, Some(0)));
            assert!(
                run.stderr.contains(&format!("old.pl is not UTF-8, and is read as {}", encoding.name())),
                "{}",
                run.stderr
            );
        }
    }
}

#[test]
fn text_from_dos_is_not_garbled_without_a_word() {
    let run = Sandbox::new().file("dos", b"caf\x82 cr\x8Ame").run(&["-e", "read_file_to_string(dos, _, [])"], "");
    expect![[r#"
        warning: dos is not UTF-8, and is read as windows-1252, which is a guess
         |
         = help: save it as UTF-8
    "#]]
    .assert_eq(&run.summary());
}

#[test]
fn appending_keeps_to_the_code_page() {
    for (encoding, words) in OTHER_CODE_PAGES {
        let sandbox = Sandbox::new().file("log", encoding.encode(words).0);
        sandbox.run(&["-e", &format!("open(log, append, S), write(S, '{words}'), close(S)")], "");
        assert_eq!(std::fs::read(sandbox.path("log")).unwrap(), *encoding.encode(&words.repeat(2)).0);
    }
}

#[test]
fn update_keeps_the_bytes_that_it_does_not_touch() {
    let japanese = encoding_rs::SHIFT_JIS.encode(OTHER_CODE_PAGES[4].1).0;
    let around: [(&[u8], &[u8], &[u8]); 5] = [
        (b"one\r\n", b"two", b"\nthree\rfour\r\n"),
        (b"\xC3\xA9t\xC3\xA9 caf\xE9 \n", b"two", b" \xC3\xA9\xE9"),
        (b"\xEF\xBB\xBF\xE2\x82 \xFF\n", b"two", b"\xF0"),
        (b"\xFF\xFE\x00\xD8a\0\r\0\n\0", b"t\0w\0o\0", b"\n\0\x01"),
        (&[&japanese[..], b"\r"].concat(), b"two", &japanese),
    ];
    for (before, word, after) in around {
        let sandbox = Sandbox::new().file("data", [before, word, after].concat());
        sandbox.run(&["-e", "open(data, update, S), read_line(S, _), write(S, 'TWO'), close(S)"], "");
        assert_eq!(std::fs::read(sandbox.path("data")).unwrap(), [before, &word.to_ascii_uppercase(), after].concat());
    }
}

#[test]
fn update_refuses_a_character_that_the_code_page_lacks() {
    let sandbox = Sandbox::new().file("menu", b"un caf\xE9 noir");
    let run = sandbox.run(&["-e", "open(menu, update, S), write(S, '→')"], "");
    assert!(run.stderr.contains("the file is in windows-1252, which has no `→`"), "{}", run.stderr);
    assert_eq!(std::fs::read(sandbox.path("menu")).unwrap(), b"un caf\xE9 noir");
}
