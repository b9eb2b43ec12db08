//! Places the boxes and lines of a diagram in layers.
//!
//! Everything that takes room is a *cell* in a row. Nodes stand in the even rows, counted from the
//! bottom. A link has a cell in each row between its ends, and its label is in the lowest of them.
//! It runs straight up through its cells and slants only in the gaps between rows. So no label
//! meets another, and no line crosses a box or the label of another line.
//!
//! A sweep upwards orders each row by the mean position of its lower neighbours, which avoids
//! most crossings. A sweep downwards then centres each cell under its upper neighbours.

use super::Diagram;
use super::geometry::{Point, Size};

/// The room around the text of a node.
const PADDING: Size = Size {
    width: 16.0,
    height: 8.0,
};
/// The room between two cells of a row, and between two rows.
const GAP: Size = Size {
    width: 14.0,
    height: 16.0,
};
const MARGIN: f64 = 8.0;

pub(super) struct Layout {
    pub(super) size: Size,
    pub(super) boxes: Vec<Rectangle>,
    pub(super) routes: Vec<Route>,
}

#[derive(Clone, Copy)]
pub(super) struct Rectangle {
    pub(super) centre: Point,
    pub(super) size: Size,
}

/// The way of a link.
pub(super) struct Route {
    /// The corners of its line, from the lower end up.
    pub(super) points: Vec<Point>,
    pub(super) label: Rectangle,
}

#[derive(Default)]
struct Cell {
    row: usize,
    size: Size,
    centre: Point,
    below: Vec<usize>,
    above: Vec<usize>,
}

/// The cells, of which the first are the nodes, and the indices of those in each row.
#[derive(Default)]
struct Grid {
    cells: Vec<Cell>,
    rows: Vec<Vec<usize>>,
}

impl Layout {
    pub(super) fn of(diagram: &Diagram) -> Self {
        let mut grid = Grid::default();
        for (node, level) in diagram.nodes.iter().zip(levels(diagram)) {
            let text = node.size();
            let size = Size::new(text.width + PADDING.width, text.height + PADDING.height);
            grid.add_cell(2 * level, size);
        }

        let mut chains = Vec::new();
        for link in &diagram.links {
            chains.push(grid.add_chain(link.lower, link.upper, link.label.size()));
        }

        grid.sweep_upwards();
        grid.sweep_downwards();
        grid.straighten_merging_links(diagram.nodes.len());
        let size = Size::new(grid.move_to_margin(), grid.stack_rows());

        Self {
            size,
            boxes: (0..diagram.nodes.len())
                .map(|node| grid.rectangle(node))
                .collect(),
            routes: chains.iter().map(|chain| grid.route(chain)).collect(),
        }
    }
}

/// The level of a node is the length of its longest way down.
fn levels(diagram: &Diagram) -> Vec<usize> {
    let mut levels = vec![0; diagram.nodes.len()];
    for _ in 0..diagram.nodes.len() {
        let before = levels.clone();
        for link in &diagram.links {
            levels[link.upper] = levels[link.upper].max(levels[link.lower] + 1);
        }
        if levels == before {
            break;
        }
    }
    levels
}

impl Grid {
    fn add_cell(&mut self, row: usize, size: Size) -> usize {
        let index = self.cells.len();
        self.cells.push(Cell {
            row,
            size,
            ..Cell::default()
        });

        if self.rows.len() <= row {
            self.rows.resize(row + 1, Vec::new());
        }
        self.rows[row].push(index);
        index
    }

    /// Adds the cells of a link. Returns them from the lower node to the upper, with both.
    fn add_chain(&mut self, lower: usize, upper: usize, label: Size) -> Vec<usize> {
        let label_row = self.cells[lower].row + 1;
        let mut chain = vec![lower, self.add_cell(label_row, label)];
        for row in label_row + 1..self.cells[upper].row {
            chain.push(self.add_cell(row, Size::default()));
        }
        chain.push(upper);

        for pair in chain.windows(2) {
            self.cells[pair[0]].above.push(pair[1]);
            self.cells[pair[1]].below.push(pair[0]);
        }
        chain
    }

    fn sweep_upwards(&mut self) {
        for row in 0..self.rows.len() {
            for &cell in &self.rows[row] {
                self.cells[cell].centre.x = self.mean_x(&self.cells[cell].below).unwrap_or(0.0);
            }

            let x = |cell: &usize| self.cells[*cell].centre.x;
            self.rows[row].sort_by(|a, b| x(a).total_cmp(&x(b)));
            self.spread(row);
        }
    }

    fn sweep_downwards(&mut self) {
        for row in (0..self.rows.len()).rev() {
            for &cell in &self.rows[row] {
                if let Some(x) = self.mean_x(&self.cells[cell].above) {
                    self.cells[cell].centre.x = x;
                }
            }
            self.spread(row);
        }
    }

    /// Links that end in one node are crowded under it. Each moves over its own lower end.
    fn straighten_merging_links(&mut self, nodes: usize) {
        for row in 0..self.rows.len() {
            for &cell in &self.rows[row] {
                if cell < nodes {
                    continue;
                }
                let lower = &self.cells[self.cells[cell].below[0]];
                let upper = &self.cells[self.cells[cell].above[0]];
                if upper.below.len() > 1 && lower.above.len() == 1 {
                    self.cells[cell].centre.x = lower.centre.x;
                }
            }
            self.spread(row);
        }
    }

    fn mean_x(&self, cells: &[usize]) -> Option<f64> {
        let sum: f64 = cells.iter().map(|&cell| self.cells[cell].centre.x).sum();
        (!cells.is_empty()).then(|| sum / cells.len() as f64)
    }

    /// Moves the cells of a row apart, as little as it can, and keeps their order.
    fn spread(&mut self, row: usize) {
        // Packed tightly, the cells would stand at these offsets.
        let mut offsets = Vec::new();
        let mut shifts = Vec::new();
        let mut left = 0.0;
        for &cell in &self.rows[row] {
            let cell = &self.cells[cell];
            let offset = left + cell.size.width / 2.0;
            offsets.push(offset);
            shifts.push(cell.centre.x - offset);
            left += cell.size.width + GAP.width;
        }

        // They are apart exactly if their shifts from there never fall.
        let shifts = nearest_rising(&shifts);
        for (index, &cell) in self.rows[row].iter().enumerate() {
            self.cells[cell].centre.x = offsets[index] + shifts[index];
        }
    }

    /// Moves everything sideways to start at the margin. Returns the width of the picture.
    fn move_to_margin(&mut self) -> f64 {
        let lefts = self.cells.iter().map(|c| c.centre.x - c.size.width / 2.0);
        let shift = MARGIN - lefts.fold(f64::INFINITY, f64::min);

        let mut right = MARGIN;
        for cell in &mut self.cells {
            cell.centre.x += shift;
            right = right.max(cell.centre.x + cell.size.width / 2.0);
        }
        right + MARGIN
    }

    /// Gives each row its height, from the top down. Returns the height of the picture.
    fn stack_rows(&mut self) -> f64 {
        let mut top = MARGIN;
        let mut bottom = MARGIN;
        for row in (0..self.rows.len()).rev() {
            let height = self.height(row);
            for &cell in &self.rows[row] {
                self.cells[cell].centre.y = top + height / 2.0;
            }
            bottom = top + height;
            top = bottom + GAP.height;
        }
        bottom + MARGIN
    }

    fn height(&self, row: usize) -> f64 {
        let heights = self.rows[row]
            .iter()
            .map(|&cell| self.cells[cell].size.height);
        heights.fold(0.0, f64::max)
    }

    fn rectangle(&self, cell: usize) -> Rectangle {
        let Cell { centre, size, .. } = self.cells[cell];
        Rectangle { centre, size }
    }

    fn route(&self, chain: &[usize]) -> Route {
        let mut points = Vec::new();
        for pair in chain.windows(2) {
            let lower = &self.cells[pair[0]];
            let upper = &self.cells[pair[1]];
            let start = lower.centre.y - self.height(lower.row) / 2.0;
            let end = upper.centre.y + self.height(upper.row) / 2.0;
            points.push(Point::new(lower.centre.x, start));
            points.push(Point::new(upper.centre.x, end));
        }
        points.dedup();

        let label = self.rectangle(chain[1]);
        Route { points, label }
    }
}

/// The sequence that never falls and is nearest to `values` in the sense of least squares.
///
/// This is the pooling of adjacent violators: neighbours in the wrong order share their mean.
fn nearest_rising(values: &[f64]) -> Vec<f64> {
    struct Pool {
        sum: f64,
        count: usize,
    }
    let mean = |pool: &Pool| pool.sum / pool.count as f64;

    let mut pools: Vec<Pool> = Vec::new();
    for &sum in values {
        let mut pool = Pool { sum, count: 1 };
        while let Some(earlier) = pools.pop_if(|earlier| mean(earlier) > mean(&pool)) {
            pool.sum += earlier.sum;
            pool.count += earlier.count;
        }
        pools.push(pool);
    }

    let mut rising = Vec::new();
    for pool in &pools {
        rising.resize(rising.len() + pool.count, mean(pool));
    }
    rising
}

#[cfg(test)]
mod tests {
    use super::nearest_rising;

    #[test]
    fn neighbours_in_the_wrong_order_share_their_mean() {
        let rising = nearest_rising(&[1.0, 4.0, 5.0, 0.0, 7.0]);
        assert_eq!(rising, [1.0, 3.0, 3.0, 3.0, 7.0]);
    }
}
