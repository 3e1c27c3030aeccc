// Solves the system of LargeSystems.cs by PCG with BoomerAMG's defaults, at the better of 0 and 1 aggressive levels, and by CHOLMOD.
// Prints: name, seconds. Those of hypre are the best of three runs, as ours are.
#include <HYPRE.h>
#include <HYPRE_krylov.h>
#include <HYPRE_parcsr_ls.h>
#include <cholmod.h>
#include <cstdlib>
#include <numeric>
#include "timing.h"

struct Entry { int row, column; double value; };

int main(int count, char **arguments) {
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 1);
  MPI_Init(&count, &arguments);
  HYPRE_Init();
  FILE *file = std::fopen(arguments[1], "rb");
  int head[4];
  if (!file || std::fread(head, sizeof head, 1, file) != 1) return 1;
  int n = head[0];
  std::vector<double> b(n);
  std::vector<Entry> entries(head[1]);
  if (std::fread(b.data(), 8 * b.size(), 1, file) + std::fread(entries.data(), 16 * entries.size(), 1, file) != 2) return 1;

  cholmod_common common;
  cholmod_start(&common);
  cholmod_triplet *triplets = cholmod_allocate_triplet(n, n, entries.size(), -1, CHOLMOD_REAL, &common);
  for (Entry e : entries) {
    size_t k = triplets->nnz++;
    ((int *)triplets->i)[k] = e.row, ((int *)triplets->j)[k] = e.column, ((double *)triplets->x)[k] = e.value;
  }
  cholmod_sparse *lower = cholmod_triplet_to_sparse(triplets, 0, &common), *whole = cholmod_copy(lower, 0, 1, &common);

  std::vector<int> rows(n), lengths(n), none(n);
  std::iota(rows.begin(), rows.end(), 0);
  for (int i = 0; i < n; i++) lengths[i] = ((int *)whole->p)[i + 1] - ((int *)whole->p)[i];
  HYPRE_IJMatrix assembled;
  HYPRE_ParCSRMatrix a;
  HYPRE_IJMatrixCreate(MPI_COMM_WORLD, 0, n - 1, 0, n - 1, &assembled);
  HYPRE_IJMatrixSetObjectType(assembled, HYPRE_PARCSR);
  HYPRE_IJMatrixSetRowSizes(assembled, lengths.data());
  HYPRE_IJMatrixInitialize(assembled);
  HYPRE_IJMatrixSetValues(assembled, n, lengths.data(), rows.data(), (int *)whole->i, (double *)whole->x);
  HYPRE_IJMatrixAssemble(assembled);
  HYPRE_IJMatrixGetObject(assembled, (void **)&a);
  auto vector = [&](std::vector<double> values) {
    HYPRE_IJVector built;
    HYPRE_ParVector result;
    HYPRE_IJVectorCreate(MPI_COMM_WORLD, 0, n - 1, &built);
    HYPRE_IJVectorSetObjectType(built, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(built);
    HYPRE_IJVectorSetValues(built, n, rows.data(), values.data());
    HYPRE_IJVectorAssemble(built);
    HYPRE_IJVectorGetObject(built, (void **)&result);
    return result;
  };

  double best = INFINITY;
  for (int aggressive : {0, 1, 0, 1, 0, 1}) {
    HYPRE_ParVector side = vector(b), x = vector(std::vector<double>(n));
    double start = now(), residual;
    HYPRE_Solver cg, amg;
    HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &cg);
    HYPRE_PCGSetTol(cg, 1e-8), HYPRE_PCGSetTwoNorm(cg, 1), HYPRE_PCGSetMaxIter(cg, 1000);
    HYPRE_BoomerAMGCreate(&amg);
    HYPRE_BoomerAMGSetTol(amg, 0), HYPRE_BoomerAMGSetMaxIter(amg, 1);
    HYPRE_BoomerAMGSetAggNumLevels(amg, aggressive), HYPRE_BoomerAMGSetNumFunctions(amg, head[2]);
    HYPRE_ParCSRPCGSetPrecond(cg, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
    HYPRE_ParCSRPCGSetup(cg, a, side, x), HYPRE_ParCSRPCGSolve(cg, a, side, x);
    HYPRE_PCGGetFinalRelativeResidualNorm(cg, &residual);
    if (residual <= 1e-8) best = std::min(best, now() - start);
    HYPRE_BoomerAMGDestroy(amg), HYPRE_ParCSRPCGDestroy(cg);
  }
  if (std::isfinite(best)) std::printf("hypre %.6g\n", best);

  if (head[3]) {
    cholmod_dense *side = cholmod_zeros(n, 1, CHOLMOD_REAL, &common);
    std::copy(b.begin(), b.end(), (double *)side->x);
    double start = now();
    cholmod_factor *factor = cholmod_analyze(lower, &common);
    cholmod_factorize(lower, factor, &common), cholmod_solve(CHOLMOD_A, factor, side, &common);
    std::printf("cholmod %.6g\n", now() - start);
  }
  MPI_Finalize();
}
