//! PBM, PNG and COCO.

use png::{BitDepth, ColorType};

use crate::sandbox::{Sandbox, event_lines, noise};

/// Its rows are not whole bytes, and the first has one value.
const ROWS: [&str; 3] = ["00000000000", "01100000001", "11100001001"];
const COCO: &str = "{\"size\":[3,11],\"counts\":[2,1,1,2,1,2,14,1,7,2]}\n";

fn pixels() -> Vec<bool> {
    ROWS.concat().bytes().map(|digit| digit == b'1').collect()
}

fn plain_pbm() -> String {
    format!("P1\n11 3\n{}\n", ROWS.join("\n"))
}

fn png_of(size: (u32, u32), colour: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size.0, size.1);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == ColorType::Indexed {
        encoder.set_palette(&[128, 0, 0, 0, 0, 0, 128, 0, 0][..]);
    }
    encoder
        .write_header()
        .unwrap()
        .write_image_data(data)
        .unwrap();
    file
}

/// Whether each pixel is white.
fn whites(file: &[u8]) -> Vec<bool> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut image = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut image).unwrap();
    image.into_iter().map(|grey| grey == 255).collect()
}

fn add_chunk(file: &mut Vec<u8>, name: &[u8], body: &[u8]) {
    let named = [name, body].concat();
    file.extend((body.len() as u32).to_be_bytes());
    file.extend(&named);
    file.extend(crc32fast::hash(&named).to_be_bytes());
}

/// An interlaced PNG of 8-bit grey, which the crate does not write.
fn interlaced(width: u32, height: u32, scanlines: &[u8]) -> Vec<u8> {
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    let header = [
        &width.to_be_bytes()[..],
        &height.to_be_bytes(),
        &[8, 0, 0, 0, 1],
    ];
    add_chunk(&mut file, b"IHDR", &header.concat());
    let mut deflated = Vec::new();
    let mut deflater = flate2::read::ZlibEncoder::new(scanlines, flate2::Compression::fast());
    std::io::copy(&mut deflater, &mut deflated).unwrap();
    add_chunk(&mut file, b"IDAT", &deflated);
    add_chunk(&mut file, b"IEND", &[]);
    file
}

#[test]
fn each_kind_is_recognised_and_comes_back_as_it_was() {
    let raw = b"P4\n11 3\n\x00\x00\x60\x20\xe1\x20";
    let compressed = "{\"size\":[3,11],\"counts\":\"211100=OI1\"}\n";
    for (content, kind) in [
        (&raw[..], "pbm"),
        (plain_pbm().as_bytes(), "pbm"),
        (COCO.as_bytes(), "coco"),
        (compressed.as_bytes(), "coco"),
    ] {
        let sandbox = Sandbox::with("in", content);
        sandbox.run("gizmo encode --rm in");
        let info = sandbox.info("in.gzm");
        assert_eq!(
            (info["width"].as_u64(), info["layout"].as_str()),
            (Some(11), Some(kind))
        );
        assert_eq!(
            sandbox.run("gizmo decode -c --to text in.gzm").text(),
            event_lines(&pixels())
        );
        sandbox.run("gizmo -d in.gzm");
        assert_eq!(sandbox.read("in"), content);
        for options in [String::new(), format!("--from {kind}")] {
            let script = format!("dd bs=1 < in 2> log | gizmo encode {options} | gizmo decode");
            assert_eq!(sandbox.run(&script).stdout, content);
        }
    }
}

#[test]
fn converting_keeps_the_picture() {
    let sandbox = Sandbox::with("pbm", plain_pbm());
    sandbox.write("coco", COCO);
    let convert = |from: &str, to: &str| {
        sandbox
            .run(&format!("gizmo encode < {from} | gizmo decode --to {to}"))
            .stdout
    };
    assert_eq!(convert("pbm", "coco --form plain"), COCO.as_bytes());
    assert_eq!(convert("coco", "pbm --form plain"), plain_pbm().as_bytes());
    sandbox.write("object.png", convert("coco", "png"));
    assert_eq!(whites(&sandbox.read("object.png")), pixels());
    assert_eq!(convert("object.png", "coco --form plain"), COCO.as_bytes());
    sandbox.write("ink.png", convert("pbm", "png"));
    assert!(
        whites(&sandbox.read("ink.png"))
            .into_iter()
            .map(|white| !white)
            .eq(pixels())
    );
    assert_eq!(
        convert("ink.png", "pbm --form plain"),
        plain_pbm().as_bytes()
    );
}

#[test]
fn noise_of_any_shape_survives_every_kind() {
    for (width, height) in [(8, 1), (8, 300), (304, 1), (200, 170)] {
        let content = [
            format!("P4\n{width} {height}\n").into(),
            noise(width * height / 8),
        ]
        .concat();
        let sandbox = Sandbox::with("in", &content);
        let steps = [
            "coco",
            "coco --form plain",
            "pbm --form plain",
            "png",
            "pbm",
        ];
        let steps = steps.map(|to| format!("gizmo encode | gizmo decode --to {to}"));
        assert!(sandbox.run(&format!("< in {}", steps.join(" | "))).stdout == content);
    }
}

#[test]
fn a_png_may_have_any_two_values() {
    use {BitDepth::*, ColorType::*};
    for (colour, depth, off, on, is_noted) in [
        (Grayscale, Eight, &[0][..], &[255][..], false),
        (Grayscale, Eight, &[0], &[1], true),
        (Grayscale, Sixteen, &[1, 0], &[1, 1], true),
        (Rgb, Eight, &[0, 0, 255], &[255, 255, 0], true),
        (Rgba, Eight, &[255, 255, 255, 0], &[0, 0, 0, 255], true),
        (GrayscaleAlpha, Eight, &[0, 255], &[255, 255], false),
        (Indexed, Eight, &[1], &[0], true),
    ] {
        for is_inverted in [false, true] {
            let events: Vec<bool> = pixels().iter().map(|&pixel| pixel != is_inverted).collect();
            let data: Vec<u8> = events
                .iter()
                .flat_map(|&event| if event { on } else { off })
                .copied()
                .collect();
            let sandbox = Sandbox::with("in", png_of((11, 3), colour, depth, &data));
            let printed = sandbox.exits(0, "gizmo encode --rm in && gizmo decode -c in.gzm");
            assert_eq!(whites(&printed.stdout), events, "{colour:?} {on:?}");
            assert_eq!(printed.stderr.contains("is true"), is_noted);
            assert_eq!(sandbox.path("in").exists(), is_noted);
        }
    }
    for (colour, data, events) in [
        (Grayscale, [0; 3], "000"),
        (Grayscale, [9; 3], "111"),
        (Indexed, [0, 1, 2], "101"),
    ] {
        let sandbox = Sandbox::with("in", png_of((1, 3), colour, Eight, &data));
        let script = "gizmo encode < in | gizmo decode --to text | tr -d '\\n'";
        assert_eq!(sandbox.exits(0, script).text(), events);
    }
}

#[test]
fn an_interlaced_png_is_put_in_order() {
    // Of three by three pixels, the passes hold 0; 2; 6 8; 1; 7; and 3 4 5. Each line starts with its filter.
    let file = interlaced(3, 3, &[0, 255, 0, 0, 0, 0, 255, 0, 255, 0, 0, 0, 0, 0, 255]);
    let sandbox = Sandbox::with("in", &file);
    let restored = sandbox.run("gizmo encode < in | gizmo decode").stdout;
    assert_eq!(
        whites(&restored),
        [1, 1, 0, 0, 0, 1, 0, 0, 1].map(|pixel| pixel == 1)
    );
}

#[test]
fn untidy_masks_are_read() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let spaced = ROWS.concat().replace('0', "0 ");
    for (content, note) in [
        (
            format!("\u{feff}P1 # by hand\r\n11\t3\r\n{spaced}").into_bytes(),
            "comments",
        ),
        (b"P4 11 3 \x00\x1f\x60\x3f\xe1\x3f\n".to_vec(), ""),
        (
            format!("[{{\"bbox\":[1.5],\"x\":{{}},\"segmentation\":{COCO}}}]").into(),
            "only the mask",
        ),
        (
            b"{ \"counts\": [2,1,1,2,0,0,1,2,14.0,1,7,2,0],\n \"size\": [3, 11] }".to_vec(),
            "",
        ),
        (utf16(COCO), ""),
        (utf16(&plain_pbm()), ""),
    ] {
        let sandbox = Sandbox::with("in", content);
        let printed = sandbox.exits(0, "gizmo encode < in | gizmo decode --to text");
        assert_eq!(printed.says(note).text(), event_lines(&pixels()));
    }
}

#[test]
fn text_that_starts_like_a_mask_is_still_text() {
    for text in [
        "P1\n1\n1\n0\n",
        "P4\r\n1\r\n1\r\n0\r\n",
        "{\"counts\":1}\n{\"counts\":1}\n{\"counts\":0}",
    ] {
        let printed = Sandbox::with("in", text).exits(0, "gizmo encode < in | gizmo decode");
        assert_eq!(printed.text(), "1\n1\n0\n");
    }
}

#[test]
fn odd_and_hostile_masks_are_refused() {
    let grey = png_of((3, 1), ColorType::Grayscale, BitDepth::Eight, &[0, 7, 255]);
    let sound = png_of((1, 1), ColorType::Grayscale, BitDepth::Eight, &[0]);
    let coco =
        |size: &str, counts: &str| format!("{{\"size\":{size},\"counts\":{counts}}}").into_bytes();
    for (kind, content, words) in [
        (
            "png",
            grey,
            "more than two values, such as grey 0, grey 7 and grey 255",
        ),
        ("png", sound[..sound.len() - 14].to_vec(), "cut short"),
        (
            "png",
            interlaced(1 << 20, 1 << 20, &[0]),
            "without interlacing",
        ),
        ("png", interlaced(1 << 30, 1, &[0]), "pixels wide"),
        ("png", interlaced(9, 9, &[0, 0]), "not a sound PNG"),
        ("png", b"GIF89a and so on".into(), "not a sound PNG"),
        ("pbm", b"P4 16000000 4000000000 x".into(), "ends after 0 of"),
        ("pbm", b"P4 99999999999 1 x".into(), "width is not"),
        ("pbm", b"P1 -2 1 00".into(), "width is not"),
        ("pbm", b"P1 0 5 ".into(), "no pixels"),
        ("pbm", b"P1 2 1 02".into(), "just two values"),
        ("pbm", b"P4 8 1 xP4 8 1 x".into(), "more follows"),
        ("pbm", b"P5 1 1 255 x".into(), "PGM"),
        ("coco", coco("[2,2]", "[1,2]"), "add up to 3"),
        ("coco", coco("[2,2]", "[5,-1]"), "whole numbers"),
        ("coco", coco("[2]", "[2]"), "[height, width]"),
        ("coco", coco("[1000000,1000000]", "[1]"), "too large"),
        ("coco", coco("[2,2]", "\"4~\""), "`~`"),
        ("coco", coco("[2,2]", "\"4P\""), "middle of a count"),
        ("coco", coco("[2,2]", "\"O\""), "negative"),
        (
            "coco",
            coco("[2,2]", &format!("\"{}0\"", "o".repeat(40))),
            "too many digits",
        ),
        ("coco", format!("[{COCO},{COCO}]").into(), "one mask a file"),
        (
            "coco",
            b"{\"segmentation\":[[1,2,3,4,5,6]]}".into(),
            "polygons",
        ),
        ("coco", "[".repeat(100_000).into(), "not the JSON"),
    ] {
        let sandbox = Sandbox::with("in", content);
        sandbox
            .exits(1, &format!("gizmo encode --rm --from {kind} in"))
            .says(words);
        assert_eq!(sandbox.names(), ["in"]);
    }
}

#[test]
fn a_mask_needs_a_width_and_whole_rows() {
    let sandbox = Sandbox::with("in", plain_pbm());
    sandbox.write("other", "P1 2 1 01");
    sandbox
        .exits(1, "gizmo encode --width 3 in")
        .says("11 pixels wide");
    sandbox
        .exits(1, "gizmo encode -c in other")
        .says("cannot join");
    for format in ["--classic", "--compatible 0.1"] {
        sandbox
            .exits(0, &format!("gizmo encode -f --rm {format} in"))
            .says("--width 11")
            .says("kept");
        sandbox
            .exits(1, "gizmo decode -c --to pbm in.gzm")
            .says("give --width");
        assert_eq!(
            sandbox
                .run("gizmo decode -c --to pbm --form plain --width 11 in.gzm")
                .text(),
            plain_pbm()
        );
    }
    sandbox.run("gizmo encode -f in");
    for source in ["< in.gzm", "cat in.gzm |"] {
        let printed = sandbox.exits(0, &format!("{source} gizmo decode --range 11..24"));
        assert_eq!(
            printed.says("9 falses").text(),
            "P1\n11 2\n01100000001\n11000000000\n"
        );
    }
    sandbox
        .exits(1, "gizmo decode -c --range 3.. in.gzm")
        .says("multiple of 11");
    sandbox
        .exits(1, "gizmo decode -c --max-output 32 in.gzm")
        .says("--max-output");
    sandbox
        .exits(0, "gizmo decode --rm --to text in.gzm -o text")
        .says("kept");
    sandbox.run("echo 1e18 | gizmo encode --from runs --width 1000000 -o huge.gzm");
    sandbox
        .exits(1, "gizmo decode --to png huge.gzm")
        .says("cannot have");
    sandbox
        .exits(1, "gizmo decode --to png --width 99999999 huge.gzm")
        .says("pixels wide");
}
