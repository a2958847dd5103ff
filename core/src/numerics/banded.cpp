#include "numerics/banded.hpp"

#include <Eigen/SparseCholesky>

namespace shapespline::detail {

struct BandedSystem::Solver {
  using Matrix = Eigen::SparseMatrix<double, Eigen::ColMajor, Eigen::Index>;
  Matrix matrix;
  Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<Eigen::Index>> factors;
  std::vector<double*> places; ///< In the matrix, of each element of the band; null beyond its end.
};

BandedSystem::BandedSystem(std::size_t size, std::size_t width, bool cyclic)
    : solver_(std::make_unique<Solver>()) {
  const auto count = static_cast<Eigen::Index>(size);
  const auto across = static_cast<Eigen::Index>(width);
  Solver::Matrix& matrix = solver_->matrix;
  matrix.resize(count, count);
  matrix.reserve(count * across);
  for (Eigen::Index column = 0; column < count; ++column) {
    const Eigen::Index first = std::max<Eigen::Index>(0, column + 1 - across);
    matrix.startVec(column);
    for (Eigen::Index row = 0; cyclic && row < std::min(first, column + across - count); ++row)
      matrix.insertBack(row, column) = 0;
    for (Eigen::Index row = first; row <= column; ++row)
      matrix.insertBack(row, column) = 0;
  }
  matrix.finalize();
  solver_->factors.analyzePattern(matrix);

  solver_->places.reserve(size * width);
  for (Eigen::Index row = 0; row < count; ++row)
    for (Eigen::Index column = row; column < row + across; ++column)
      solver_->places.push_back(column < count ? matrix.valuePtr() + matrix.outerIndexPtr()[column + 1] - 1 -
                                                     (column - row)
                                : cyclic ? &matrix.coeffRef(column - count, row)
                                         : nullptr);
}

BandedSystem::~BandedSystem() = default;

bool BandedSystem::factor(const std::vector<double>& band) {
  const std::vector<double*>& places = solver_->places;
  solver_->matrix.coeffs().setZero();
  for (std::size_t i = 0; i < band.size(); ++i)
    if (double* place = places[i < places.size() ? i : i - places.size()])
      *place += band[i];
  solver_->factors.factorize(solver_->matrix);
  return solver_->factors.info() == Eigen::Success;
}

void BandedSystem::solve(std::vector<double>& values) const {
  const auto size = static_cast<std::size_t>(solver_->matrix.rows());
  for (std::size_t i = size; i < values.size(); ++i)
    values[i - size] += values[i];
  Eigen::Map<Eigen::VectorXd> vector(values.data(), solver_->matrix.rows());
  vector = solver_->factors.solve(vector);
  for (std::size_t i = size; i < values.size(); ++i)
    values[i] = values[i - size];
}

} // namespace shapespline::detail
