// The models of Gradients.cs in ADOL-C. Prints: name, seconds with taping, seconds on a kept tape, value.
#include <adolc/adolc.h>
#include "timing.h"

using Variables = std::vector<adouble>;

template <class Model> void measure(const char *name, std::vector<double> x, Model model) {
  int n = x.size();
  std::vector<double> g(n);
  double value, one = 1;
  auto taped = [&] {
    const unsigned room = 1 << 25;  // Buffers that keep the whole tape in memory.
    trace_on(1, 1, room, 2 * room, room, room);
    Variables p(n);
    for (int i = 0; i < n; i++) p[i] <<= x[i];
    adouble f = model(p);
    f >>= value;
    trace_off();
    fos_reverse(1, 1, n, &one, g.data());
  };
  double first = best_time(taped);
  double again = best_time([&] { gradient(1, n, x.data(), g.data()); });
  std::printf("%s %.6g %.6g %.17g\n", name, first, again, value);
}

int main() {
  auto y = data(1000000, 1), returns = data(5000, 2), labels = data(20000, 3), rows = data(400000, 4), atoms = data(192, 5);
  for (int i = 0; i < 192; i++) atoms[i] = 1.1 * (i / 3 >> 2 * (i % 3) & 3) + 0.05 * atoms[i];
  measure("logistic", data(20, 6), [&](Variables &p) {
    adouble f = 0, z;
    for (size_t i = 0; i < labels.size(); i++) {
      z = 0;
      for (int j = 0; j < 20; j++) z += rows[20 * i + j] * p[j];
      f += log(1 + exp((labels[i] < 0 ? 1.0 : -1.0) * z));
    }
    return f;
  });
  measure("likelihood", {0.1, 0.8, 4}, [&](Variables &p) {
    adouble logs = 0, scale = 1 / (p[1] * p[1] * p[2]), d;
    for (double v : y) d = v - p[0], logs += log(1 + d * d * scale);
    return adouble(y.size() * log(p[1]) + (p[2] + 1) / 2 * logs);
  });
  measure("rosenbrock", data(1000, 7), [](Variables &x) {
    adouble f = 0, t, u;
    for (size_t i = 0; i + 1 < x.size(); i++) t = x[i + 1] - x[i] * x[i], u = 1 - x[i], f += 100 * t * t + u * u;
    return f;
  });
  measure("garch", {0.1, 0.1, 0.8}, [&](Variables &p) {
    adouble f = 0, variance = 1;
    for (double r : returns) f += log(variance) + r * r / variance, variance = p[0] + p[1] * (r * r) + p[2] * variance;
    return f;
  });
  measure("lennard-jones", atoms, [](Variables &x) {
    adouble f = 0, a, b, c, inverse, sixth;
    for (size_t i = 0; i < x.size(); i += 3)
      for (size_t j = 0; j < i; j += 3) {
        a = x[i] - x[j], b = x[i + 1] - x[j + 1], c = x[i + 2] - x[j + 2];
        inverse = 1 / (a * a + b * b + c * c), sixth = inverse * inverse * inverse;
        f += 4 * sixth * (sixth - 1);
      }
    return f;
  });
  measure("ode", {1.1, 0.4, 0.1, 0.4}, [](Variables &p) {
    adouble f = 0, u = 3, v = 2, a, b;
    for (int k = 0; k < 1000; k++) {
      a = u + 0.005 * u * (p[0] - p[1] * v), b = v + 0.005 * v * (p[2] * u - p[3]);
      u += 0.01 * a * (p[0] - p[1] * b), v += 0.01 * b * (p[2] * a - p[3]);
      f += (u - 4) * (u - 4);
    }
    return f;
  });
}
