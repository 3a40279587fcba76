use icepedal_analysis::{Comparison, Difference};

use crate::signals::assert_near;

#[test]
fn equal_streams_have_no_difference() {
    let block = [vec![1, -8_388_608, 3], vec![4, 5, 6]];
    let mut comparison = Comparison::default();
    comparison.push(&block, &block);
    comparison.push(&[], &[]);
    assert_eq!(comparison.frames(), 3);
    assert_eq!(
        (comparison.first_difference(), comparison.snr_db()),
        (None, None)
    );
    assert_eq!(
        (comparison.differing_samples(), comparison.largest_error()),
        (0, 0)
    );
}

#[test]
fn the_first_difference_is_the_earliest_on_any_channel() {
    let mut comparison = Comparison::default();
    comparison.push(&[vec![300], vec![400]], &[vec![300], vec![400]]);
    comparison.push(&[vec![0, 0], vec![0, 0]], &[vec![0, -4], vec![3, 0]]);
    assert_eq!(
        comparison.first_difference(),
        Some(Difference {
            frame: 1,
            channel: 1,
            a: 0,
            b: 3
        })
    );
    assert_eq!(
        (comparison.differing_samples(), comparison.largest_error()),
        (2, 4)
    );
    assert_near(comparison.snr_db().unwrap(), 40.0, 1e-9);
}

#[test]
fn a_missing_sample_differs_even_from_zero() {
    let mut comparison = Comparison::default();
    comparison.push(&[vec![i32::MIN, 0]], &[vec![i32::MAX]]);
    assert_eq!(
        (comparison.frames(), comparison.differing_samples()),
        (2, 2)
    );
    assert_eq!(comparison.largest_error(), u32::MAX);
}
