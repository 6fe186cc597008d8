//! Arrays of arrays, and indices that are not known.

use surefix::prelude::*;

#[test]
fn the_proof_goes_on_after_a_row_is_chosen_at_run_time() {
    #[prove]
    fn pick(rows: &mut [[u8; 2]; 2], row: u8) -> u16 {
        let row = row as usize % 2;
        rows[row][1] = 7;
        let mut sum = rows[row][0] as u16;
        for &each in rows[1 - row].iter() {
            sum += each as u16;
        }
        sum + 1000
    }
    let mut rows = [[1, 2], [30, 40]];
    assert_eq!(pick(&mut rows, 3), 1033);
    assert_eq!(rows, [[1, 2], [30, 7]]);
    assert_eq!(pick::PROOF.range(), (1000.0, 1765.0));
}
