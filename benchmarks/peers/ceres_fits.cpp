// The fits of Fits.cs in Ceres, with automatic derivatives, on one thread. Prints: name, seconds, the parameters or the cost.
// Each NIST fit comes from the given file as: name, label, rows, the start, and y, x and z for each row.
#include <ceres/ceres.h>
#include <fstream>
#include "timing.h"

const double tau = 2 * M_PI;
using ceres::atan, ceres::cos, ceres::exp, ceres::pow, ceres::sin, ceres::sqrt;
template <class T> T square(T x) { return x * x; }
struct Row { double y, x, z; };

// One block for all rows, which is Ceres's quickest form.
template <class Model> struct Residuals {
  Model model;
  const std::vector<Row> &rows;
  template <class T> bool operator()(const T *b, T *r) const {
    for (size_t i = 0; i < rows.size(); i++) r[i] = model(b, rows[i].x, rows[i].z) - rows[i].y;
    return true;
  }
};

ceres::Solver::Options settings(ceres::LinearSolverType solver, double tolerance) {
  ceres::Solver::Options options;
  options.linear_solver_type = solver, options.max_num_iterations = 10000, options.logging_type = ceres::SILENT;
  options.function_tolerance = tolerance, options.gradient_tolerance = options.parameter_tolerance = 1e-15;
  return options;
}

template <int N, class Model> void fit(std::string label, std::vector<double> start, const std::vector<Row> &rows, double tolerance, Model model) {
  std::vector<double> b;
  double seconds = best_time([&] {
    b = start;
    ceres::Problem problem;
    problem.AddResidualBlock(new ceres::AutoDiffCostFunction<Residuals<Model>, ceres::DYNAMIC, N>(new Residuals<Model>{model, rows}, rows.size()), nullptr, b.data());
    ceres::Solver::Summary summary;
    ceres::Solve(settings(ceres::DENSE_QR, tolerance), &problem, &summary);
  }, 0.02);
  std::printf("%s %.6g", label.c_str(), seconds);
  for (double value : b) std::printf(" %.17g", value);
  std::printf("\n");
}

struct Reading {
  double y;
  template <class T> bool operator()(const T *u, T *r) const { return r[0] = u[0] + 0.1 * u[0] * u[0] * u[0] - y, true; }
};
struct Link {
  double y;
  template <class T> bool operator()(const T *u, const T *v, T *r) const { return r[0] = 2.0 * (sin(u[0] - v[0]) - y), true; }
};

void sparse(const char *label, ceres::LinearSolverType solver) {
  const int width = 400, n = 100000;
  auto noise = data(3 * n, 9);
  ceres::Solver::Summary summary;
  double seconds = best_time([&] {
    std::vector<double> u(n);
    ceres::Problem problem;
    for (int i = 0; i < n; i++) {
      problem.AddResidualBlock(new ceres::AutoDiffCostFunction<Reading, 1, 1>(new Reading{2 * std::sin(i % width / 30.0) + 0.3 * noise[3 * i]}), nullptr, &u[i]);
      for (int k = 1; k < 3; k++)
        problem.AddResidualBlock(new ceres::AutoDiffCostFunction<Link, 1, 1, 1>(new Link{0.1 * noise[3 * i + k]}), nullptr, &u[i], &u[(i + (k == 1 ? 1 : width)) % n]);
    }
    ceres::Solve(settings(solver, 1e-12), &problem, &summary);
  }, 0);
  std::printf("%s %.6g %.17g\n", label, seconds, 2 * summary.final_cost);
}

#define MODEL(N, formula) fit<N>(label, start(N), rows, 1e-15, [](auto *b, double x, double z) { return formula; })

int main(int, char **arguments) {
  FLAGS_minloglevel = 3;
  std::ifstream file(arguments[1]);
  std::string name, label;
  for (size_t count; file >> name >> label >> count;) {
    std::vector<Row> rows(count);
    auto start = [&](int n) {
      std::vector<double> b(n);
      for (double &value : b) file >> value;
      for (Row &row : rows) file >> row.y >> row.x >> row.z;
      return b;
    };
    if (name == "Bennett5") MODEL(3, b[0] * pow(b[1] + x, -1.0 / b[2]));
    if (name == "BoxBOD" || name == "Misra1a") MODEL(2, b[0] * (1.0 - exp(-b[1] * x)));
    if (name == "Chwirut1" || name == "Chwirut2") MODEL(3, exp(-b[0] * x) / (b[1] + b[2] * x));
    if (name == "DanWood") MODEL(2, b[0] * pow(x, b[1]));
    if (name == "ENSO") MODEL(9, b[0] + b[1] * cos(tau * x / 12.0) + b[2] * sin(tau * x / 12.0) + b[4] * cos(tau * x / b[3]) + b[5] * sin(tau * x / b[3]) + b[7] * cos(tau * x / b[6]) + b[8] * sin(tau * x / b[6]));
    if (name == "Eckerle4") MODEL(3, b[0] / b[1] * exp(-0.5 * square((x - b[2]) / b[1])));
    if (name == "Gauss1" || name == "Gauss2" || name == "Gauss3") MODEL(8, b[0] * exp(-b[1] * x) + b[2] * exp(-square((x - b[3]) / b[4])) + b[5] * exp(-square((x - b[6]) / b[7])));
    if (name == "Hahn1" || name == "Thurber") MODEL(7, (b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1.0 + x * (b[4] + x * (b[5] + x * b[6]))));
    if (name == "Kirby2") MODEL(5, (b[0] + x * (b[1] + x * b[2])) / (1.0 + x * (b[3] + x * b[4])));
    if (name == "Lanczos1" || name == "Lanczos2" || name == "Lanczos3") MODEL(6, b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x));
    if (name == "MGH09") MODEL(4, b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]));
    if (name == "MGH10") MODEL(3, b[0] * exp(b[1] / (x + b[2])));
    if (name == "MGH17") MODEL(5, b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]));
    if (name == "Misra1b") MODEL(2, b[0] * (1.0 - 1.0 / square(1.0 + b[1] * x / 2.0)));
    if (name == "Misra1c") MODEL(2, b[0] * (1.0 - 1.0 / sqrt(1.0 + 2.0 * b[1] * x)));
    if (name == "Misra1d") MODEL(2, b[0] * b[1] * x / (1.0 + b[1] * x));
    if (name == "Nelson") MODEL(3, b[0] - b[1] * x * exp(-b[2] * z));
    if (name == "Rat42") MODEL(3, b[0] / (1.0 + exp(b[1] - b[2] * x)));
    if (name == "Rat43") MODEL(4, b[0] / pow(1.0 + exp(b[1] - b[2] * x), 1.0 / b[3]));
    if (name == "Roszman1") MODEL(4, b[0] - b[1] * x - 2.0 * atan(b[2] / (x - b[3])) / tau);
  }
  auto peaks = [](auto *b, double x, double) {
    auto sum = b[9];
    for (int k = 0; k < 9; k += 3) sum += b[k] * exp(-square((x - b[k + 1]) / b[k + 2]));
    return sum;
  };
  std::vector<Row> rows;
  const double truth[] = {5, 2, 0.6, 3, 5, 1, 4, 7.5, 0.8, 1};
  for (double noise : data(1000000, 8)) rows.push_back({peaks(truth, rows.size() * 1e-5, 0) + 0.2 * noise, rows.size() * 1e-5, 0});
  fit<10>("million", {4, 2.2, 0.8, 2, 4.7, 0.8, 5, 7.7, 1, 0.5}, rows, 1e-12, peaks);
  sparse("cholesky", ceres::SPARSE_NORMAL_CHOLESKY);
  sparse("cgnr", ceres::CGNR);
}
