// Eigen's CG on a Matrix Market lower triangle, with b = A*ones. Prints: name seconds iterations residual.
#include <Eigen/IterativeLinearSolvers>
#include <chrono>
#include <cstdio>
#include <unsupported/Eigen/SparseExtra>

using Lower = Eigen::SparseMatrix<double>;
using Full = Eigen::SparseMatrix<double, Eigen::RowMajor>;

// The best of at least 3 runs and 1 second, the preconditioner's set-up included.
template <int Triangles, typename Preconditioner, typename Matrix>
static void measure(const char* name, const Matrix& a, const Eigen::VectorXd& b)
{
    double best = 1e300, total = 0, residual = 0;
    long iterations = 0;
    for (int run = 0; run < 3 || total < 1; run++) {
        const auto start = std::chrono::steady_clock::now();
        Eigen::ConjugateGradient<Matrix, Triangles, Preconditioner> solver(a);
        solver.setTolerance(1e-8).setMaxIterations(50 * a.rows());
        const Eigen::VectorXd x = solver.solve(b);
        const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        best = std::min(best, seconds);
        total += seconds;
        iterations = solver.iterations();
        residual = (b - a.template selfadjointView<Eigen::Lower>() * x).norm() / b.norm();
    }
    std::printf("%s %g %ld %g\n", name, best, iterations, residual);
}

int main(int, char** argv)
{
    Lower lower;
    Eigen::loadMarket(lower, argv[1]);
    lower.makeCompressed();
    Full full = lower.selfadjointView<Eigen::Lower>();
    const Eigen::VectorXd b = full * Eigen::VectorXd::Ones(full.rows());
    using Jacobi = Eigen::DiagonalPreconditioner<double>;
    measure<Eigen::Lower | Eigen::Upper, Jacobi>("jacobi_full", full, b);
    measure<Eigen::Lower, Jacobi>("jacobi_lower", lower, b);
    measure<Eigen::Lower, Eigen::IncompleteCholesky<double>>("ic_amd", lower, b);
    measure<Eigen::Lower, Eigen::IncompleteCholesky<double, Eigen::Lower, Eigen::NaturalOrdering<int>>>("ic_natural", lower, b);
}
