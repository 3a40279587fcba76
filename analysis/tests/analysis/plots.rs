use std::path::Path;

use icepedal_analysis::{Error, Format, Overview, plot_patch, to_samples};

use crate::signals::*;

fn patch_svg(tail_seconds: f64, process: &dyn Fn(&[i32]) -> Vec<i32>) -> String {
    String::from_utf8(plot_patch("Test", tail_seconds, process, Format::Svg).unwrap()).unwrap()
}

fn overview_svg(a: &[i32], b: &[i32], block: usize) -> String {
    let mut overview = Overview::new("Model", "Hardware");
    a.chunks(block)
        .zip(b.chunks(block))
        .for_each(|(a, b)| overview.push(a, b));
    String::from_utf8(overview.draw("Test", Format::Svg).unwrap()).unwrap()
}

#[test]
fn the_extension_names_the_format() {
    assert_eq!(Format::for_path(Path::new("a/b.PNG")).unwrap(), Format::Png);
    assert_eq!(Format::for_path(Path::new("b.svg")).unwrap(), Format::Svg);
    for name in ["b.jpg", "png", ""] {
        let error = Format::for_path(Path::new(name)).unwrap_err();
        assert!(error.to_string().contains(".png or .svg"));
    }
}

#[test]
fn one_wrong_bit_is_told_from_none() {
    let a = to_samples(&sine(440.0, 0.5, 0.5));
    let mut b = a.clone();
    assert!(overview_svg(&a, &b, 1000).contains("Exactly zero"));
    b[12_345] += 1;
    let svg = overview_svg(&a, &b, 1000);
    assert!(!svg.contains("Exactly zero") && svg.contains("peak −138.5"));
    assert!(svg.contains("peak −6.0, RMS −9.0 dBFS"));
    assert!(
        svg == overview_svg(&a, &b, 24_000),
        "the size of the blocks changed the picture"
    );
}

#[test]
fn nothing_can_be_drawn() {
    assert!(overview_svg(&[], &[], 1).contains("No samples"));
    assert!(overview_svg(&[0], &[0], 1).contains("Silence"));
    assert!(patch_svg(0.0, &|_| Vec::new()).contains("No output"));
    assert!(matches!(
        plot_patch("", f64::NAN, &<[i32]>::to_vec, Format::Svg),
        Err(Error::BadTail(_))
    ));
}

#[test]
fn titles_stay_text() {
    let title = format!(
        "<b>\"R&B\"\0\u{1b}\u{ffff}\nГитара ギター {}",
        "long ".repeat(9999)
    );
    let mut overview = Overview::new(&title, "]]><!--");
    overview.push(&[i32::MIN, 2, 3], &[i32::MAX]);
    let svg = String::from_utf8(overview.draw(&title, Format::Svg).unwrap()).unwrap();
    assert!(svg.contains("&lt;b&gt;&quot;R&amp;B&quot;    Гитара ギター long"));
    assert!(svg.contains('…') && svg.matches("long").count() < 60);
    assert!(svg.starts_with(r#"<svg width="1200" height="800""#));
    // The PNG is made by parsing the SVG, so this shows that it is well formed.
    assert!(
        overview
            .draw(&title, Format::Png)
            .unwrap()
            .starts_with(b"\x89PNG")
    );
}

#[test]
fn a_square_wave_has_its_thd_and_no_decay() {
    let svg = patch_svg(0.0, &|samples| {
        samples
            .iter()
            .map(|x| (x * 250).clamp(-1 << 20, 1 << 20))
            .collect()
    });
    assert!(svg.contains("THD 47.") && svg.contains("No decay to measure"));
}

#[test]
fn an_echo_has_its_rt60() {
    let svg = patch_svg(1.5, &|samples| {
        let mut output = samples.to_vec();
        (4800..output.len()).for_each(|n| output[n] += output[n - 4800] / 2);
        output
    });
    assert!(svg.contains("RT60 997 ms"));
}

#[test]
fn a_gate_is_probed_with_a_burst() {
    let opens_after_a_millisecond = |samples: &[i32]| {
        let mut output = samples.to_vec();
        output[..48].fill(0);
        output
    };
    let svg = patch_svg(0.0, &opens_after_a_millisecond);
    assert!(svg.contains("Burst response") && svg.contains("No decay to measure"));
}
