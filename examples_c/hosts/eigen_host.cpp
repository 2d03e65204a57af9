// Eigen's sparse matrices, in place. Entry (i, j) is the weight of the arc from i to j.

#include <Eigen/SparseCore>
#include <iostream>
#include <sssp.hpp>

// The matrix's own arrays. They hold each row's entries if it is row-major, which is this graph,
// and each column's if it is column-major, which is this graph with every arc turned round.
template <int Order>
sssp::graph<double> stored_graph(Eigen::SparseMatrix<double, Order> &matrix) {
  matrix.makeCompressed(); // insert() leaves gaps
  const std::size_t vertices = matrix.outerSize(), arcs = matrix.nonZeros();
  return {sssp::span(matrix.outerIndexPtr(), vertices + 1),
          sssp::span(matrix.innerIndexPtr(), arcs), sssp::span(matrix.valuePtr(), arcs)};
}

int main() {
  Eigen::SparseMatrix<double, Eigen::RowMajor> by_rows(4, 4);
  by_rows.insert(0, 1) = 1.5;
  by_rows.insert(0, 2) = 5;
  by_rows.insert(1, 2) = 2;
  by_rows.insert(2, 3) = 0.25;
  Eigen::SparseMatrix<double, Eigen::ColMajor> by_columns = by_rows; // Eigen's default

  Eigen::VectorXd from_first(4), to_last(4), again(4);
  stored_graph(by_rows).distances(0, from_first);
  stored_graph(by_columns).distances(3, to_last);
  stored_graph(by_columns).reverse().distances(0, again); // a copy, the right way round

  std::cout << "from 0: " << from_first.transpose() << "\nto 3: " << to_last.transpose() << '\n';
  return again != from_first || from_first != Eigen::Vector4d(0, 1.5, 3.5, 3.75) ||
         to_last != Eigen::Vector4d(3.75, 2.25, 0.25, 0);
}
