//! Small linear programs, by the dual simplex method. Nothing here is trusted: a caller checks the multipliers.

/// The most variables, and the most constraints.
pub const COLUMNS: usize = 16;
pub const ROWS: usize = 12;

/// Coefficients, and then a constant.
pub type Row = [f64; COLUMNS + 1];

pub struct Solution {
    /// The objective plus these multiples of the constraints has the least maximum on the whole box. If no point
    /// is feasible, the multiples alone are negative everywhere.
    pub multipliers: [f64; ROWS],
    pub feasible: bool,
    pub point: [f64; COLUMNS],
    pub pivots: u32,
}

/// Maximises the objective over [-1, 1] in each of `count` variables, where no constraint is negative.
pub const fn maximise(count: usize, objective: &Row, constraints: &[Row]) -> Solution {
    // Each line is a value in terms of slacks that are zero, at first the distances from the best corner. The
    // lines are the constraints, the distances from the opposite corner, and the objective.
    let (given, mut table) = (constraints.len(), [[0.0; COLUMNS + 1]; ROWS + COLUMNS + 1]);
    let (last, mut columns, mut lines, mut scales) = (given + count, [0; COLUMNS], [0; ROWS + COLUMNS], [1.0; ROWS]);
    let mut i = 0;
    while i <= given {
        let (row, line) = if i < given { (&constraints[i], i) } else { (objective, last) };
        let (mut j, mut value, mut mass) = (0, row[COLUMNS], 1e-200);
        while j < count {
            let toward = if objective[j] < 0.0 { -row[j] } else { row[j] };
            (table[line][j], value, mass, j) = (-toward, value + toward, mass + toward.abs(), j + 1);
        }
        table[line][COLUMNS] = value;
        if i < given {
            (lines[i], scales[i]) = (i, mass);
        }
        i += 1;
    }
    i = 0;
    while i < count {
        (table[given + i][i], table[given + i][COLUMNS], lines[given + i], columns[i]) =
            (-1.0, 2.0, given + i, last + i);
        i += 1;
    }
    let mut solution = Solution { multipliers: [0.0; ROWS], feasible: true, point: [0.0; COLUMNS], pivots: 0 };
    let mut source = last;
    while solution.pivots < 24 {
        let (mut line, mut worst) = (last, -1e-13);
        i = 0;
        while i < last {
            let value = table[i][COLUMNS] / if lines[i] < given { scales[lines[i]] } else { 1.0 };
            (line, worst, i) = if value < worst { (i, value, i + 1) } else { (line, worst, i + 1) };
        }
        if line == last {
            break;
        }
        let (mut column, mut least, mut row) = (count, f64::INFINITY, table[line]);
        let tiny = 1e-11 * if lines[line] < given { scales[lines[line]] } else { 1.0 };
        i = 0;
        while i < count {
            if row[i] > tiny && -table[last][i] / row[i] < least {
                (column, least) = (i, -table[last][i] / row[i]);
            }
            i += 1;
        }
        if column == count {
            (solution.feasible, source) = (false, line);
            if lines[line] < given {
                solution.multipliers[lines[line]] = 1.0;
            }
            break;
        }
        // The column's slack in terms of the line's.
        let inverse = 1.0 / row[column];
        (row[column], row[COLUMNS], i) = (-1.0, -row[COLUMNS] * inverse, 0);
        while i < count {
            (row[i], i) = (-row[i] * inverse, i + 1);
        }
        i = 0;
        while i <= last {
            let (other, mut j) = (&mut table[i], 0);
            let factor = other[column];
            if factor != 0.0 && i != line {
                other[column] = 0.0;
                other[COLUMNS] += factor * row[COLUMNS];
                while j < count {
                    other[j] += factor * row[j];
                    j += 1;
                }
            }
            i += 1;
        }
        (table[line], lines[line], columns[column]) = (row, columns[column], lines[line]);
        solution.pivots += 1;
    }
    let mut far = [0.0; COLUMNS];
    i = 0;
    while i < last {
        if given <= lines[i] && lines[i] < last {
            far[lines[i] - given] = table[i][COLUMNS].max(0.0).min(2.0);
        }
        if i < count && columns[i] < given && table[source][i] < 0.0 && table[source][i] > -1e100 {
            solution.multipliers[columns[i]] = -table[source][i];
        }
        i += 1;
    }
    i = 0;
    while i < count {
        (solution.point[i], i) = (if objective[i] < 0.0 { 1.0 - far[i] } else { far[i] - 1.0 }, i + 1);
    }
    solution
}
