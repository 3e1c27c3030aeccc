// A shared library of the test problems, and of liblbfgs and NLopt's L-BFGS at their defaults. Only the stop is ours: the
// gradient's infinity norm, or a limit on calls. Each driver returns its calls, or 0 if it did not meet the tolerance.
#include <lbfgs.h>
#include <nlopt.h>

#include "objectives.h"

namespace {

struct Task {
  Objective objective;
  double tolerance;
  int most_calls;
  int calls = 0;
  bool is_solved = false;
  nlopt_opt optimizer = nullptr;

  bool ends_at(int n, const double *g) {
    int k = 0;
    while (k < n && fabs(g[k]) <= tolerance) k++;
    is_solved = is_solved || k == n;
    return is_solved || calls >= most_calls;
  }
};

double lbfgs_call(void *data, const double *x, double *g, int n, double) {
  Task &task = *static_cast<Task *>(data);
  task.calls++;
  return task.objective(n, x, g);
}

int lbfgs_stop(void *data, const double *, const double *g, double, double, double, double, int n, int, int) {
  return static_cast<Task *>(data)->ends_at(n, g);
}

double nlopt_call(unsigned n, const double *x, double *g, void *data) {
  Task &task = *static_cast<Task *>(data);
  task.calls++;
  double f = task.objective(n, x, g);
  if (task.ends_at(n, g)) nlopt_force_stop(task.optimizer);
  return f;
}

}  // namespace

extern "C" int run_liblbfgs(Objective objective, int n, const double *start, double tolerance, int most_calls) {
  Task task{objective, tolerance, most_calls};
  lbfgs_parameter_t settings;
  lbfgs_parameter_init(&settings);
  settings.epsilon = 0;
  double *x = lbfgs_malloc(n), f;
  std::memcpy(x, start, n * sizeof(double));
  lbfgs(n, x, &f, lbfgs_call, lbfgs_stop, &task, &settings);
  lbfgs_free(x);
  return task.is_solved ? task.calls : 0;
}

extern "C" int run_nlopt(Objective objective, int n, const double *start, double tolerance, int most_calls) {
  Task task{objective, tolerance, most_calls};
  task.optimizer = nlopt_create(NLOPT_LD_LBFGS, n);
  nlopt_set_min_objective(task.optimizer, nlopt_call, &task);
  nlopt_set_maxeval(task.optimizer, most_calls);  // It also sizes its memory by this.
  nlopt_set_maxtime(task.optimizer, 1);  // Its memory is long, so a run that fails could take minutes.
  double *x = new double[n], f;
  std::memcpy(x, start, n * sizeof(double));
  nlopt_optimize(task.optimizer, x, &f);
  nlopt_destroy(task.optimizer);
  delete[] x;
  return task.is_solved ? task.calls : 0;
}
