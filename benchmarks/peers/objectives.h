// The 65 test problems, each a C function that returns f and writes its gradient. i counts from 1, as in their definitions.
#include <cmath>
#include <cstring>
#include <initializer_list>

typedef double (*Objective)(int n, const double *x, double *g);

// A term's value, and its derivatives in the order of its arguments.
struct Term {
  double f, a, b = 0, c = 0, d = 0;
};

inline double sq(double x) { return x * x; }
inline double cube(double x) { return x * x * x; }
inline double fourth(double x) { return sq(x * x); }
inline void clear(int n, double *g) { std::memset(g, 0, n * sizeof(double)); }

template <class F> double each(int n, const double *x, double *g, F term) {
  double f = 0;
  for (int k = 0; k < n; k++) {
    Term t = term(k + 1.0, x[k]);
    f += t.f;
    g[k] = t.a;
  }
  return f;
}

template <class F> double pairs(int n, const double *x, double *g, F term) {
  double f = 0;
  for (int k = 0; k + 1 < n; k += 2) {
    Term t = term(x[k], x[k + 1]);
    f += t.f;
    g[k] = t.a;
    g[k + 1] = t.b;
  }
  return f;
}

template <class F> double fours(int n, const double *x, double *g, F term) {
  double f = 0;
  for (int k = 0; k + 3 < n; k += 4) {
    Term t = term(x[k], x[k + 1], x[k + 2], x[k + 3]);
    f += t.f;
    g[k] = t.a;
    g[k + 1] = t.b;
    g[k + 2] = t.c;
    g[k + 3] = t.d;
  }
  return f;
}

// Over each variable and its successor.
template <class F> double chain(int n, const double *x, double *g, F term) {
  double f = 0, carried = 0;
  for (int k = 0; k + 1 < n; k++) {
    Term t = term(k + 1.0, x[k], x[k + 1]);
    f += t.f;
    g[k] = carried + t.a;
    carried = t.b;
  }
  g[n - 1] = carried;
  return f;
}

// Over each variable and its two successors.
template <class F> double triples(int n, const double *x, double *g, F term) {
  double f = 0, next = 0, after = 0;
  for (int k = 0; k + 2 < n; k++) {
    Term t = term(x[k], x[k + 1], x[k + 2]);
    f += t.f;
    g[k] = next + t.a;
    next = after + t.b;
    after = t.c;
  }
  g[n - 2] = next;
  g[n - 1] = after;
  return f;
}

// Over the first so many variables, each paired with one hub.
template <class F> double with_hub(int n, const double *x, double *g, int hub, int count, F term) {
  double f = 0, pull = 0;
  g[n - 1] = 0;
  for (int k = 0; k < count; k++) {
    Term t = term(x[k], x[hub]);
    f += t.f;
    g[k] = t.a;
    pull += t.b;
  }
  g[hub] += pull;
  return f;
}

// Adds weight * (sum x)^2.
inline double plus_squared_sum(int n, const double *x, double *g, double weight) {
  double sum = 0;
  for (int k = 0; k < n; k++) sum += x[k];
  for (int k = 0; k < n; k++) g[k] += 2 * weight * sum;
  return weight * sum * sum;
}

// A term in each variable but the last, plus (sum x^2 - level)^2.
template <class F> double penalty(int n, const double *x, double *g, double level, F term) {
  double f = each(n - 1, x, g, term), excess = -level;
  g[n - 1] = 0;
  for (int k = 0; k < n; k++) excess += sq(x[k]);
  for (int k = 0; k < n; k++) g[k] += 4 * excess * x[k];
  return f + sq(excess);
}

// Adds the square of a residual with these derivatives.
inline double squared(double *g, double residual, std::initializer_list<double> slopes) {
  for (double slope : slopes) *g++ += 2 * residual * slope;
  return sq(residual);
}

inline double dixmaan(int n, const double *x, double *g, double coupling) {
  int m = n / 3;
  double f = 1 + each(n, x, g, [n](double i, double a) { return Term{i / n * a * a, 2 * i / n * a}; });
  for (int k = 0; k < 2 * m; k++) {
    f += 0.125 * sq(x[k]) * fourth(x[k + m]);
    g[k] += 0.25 * x[k] * fourth(x[k + m]);
    g[k + m] += 0.5 * sq(x[k]) * cube(x[k + m]);
  }
  for (int k = 0; k < m; k++) {
    double weight = 0.125 * (k + 1) / n;
    f += weight * x[k] * x[k + 2 * m];
    g[k] += weight * x[k + 2 * m];
    g[k + 2 * m] += weight * x[k];
  }
  for (int k = 0; coupling != 0 && k + 1 < n; k++) {
    double u = x[k + 1] + sq(x[k + 1]);
    f += coupling * sq(x[k] * u);
    g[k] += 2 * coupling * x[k] * u * u;
    g[k + 1] += 2 * coupling * sq(x[k]) * u * (1 + 2 * x[k + 1]);
  }
  return f;
}

inline Term rosenbrock(double a, double b) {
  double r = b - a * a;
  return {100 * r * r + sq(1 - a), -400 * a * r - 2 * (1 - a), 200 * r};
}

inline Term tridiagonal1(double a, double b) {
  double r = a + b - 3, s = a - b + 1;
  return {r * r + fourth(s), 2 * r + 4 * cube(s), 2 * r - 4 * cube(s)};
}

inline Term quartic_pair(double a, double b) {
  double r = a * a + b * b;
  return {r * r + 3 - 4 * a, 4 * a * r - 4, 4 * b * r};
}

inline Term wood(double a, double b, double c, double d) {
  double r = a * a - b, s = c * c - d;
  double f = 100 * r * r + sq(a - 1) + 90 * s * s + sq(1 - c) + 10.1 * (sq(b - 1) + sq(d - 1)) + 19.8 * (b - 1) * (d - 1);
  return {f, 400 * a * r + 2 * (a - 1), -200 * r + 20.2 * (b - 1) + 19.8 * (d - 1), 360 * c * s - 2 * (1 - c),
          -180 * s + 20.2 * (d - 1) + 19.8 * (b - 1)};
}

inline Term exp_minus(double slope, double a) {
  double e = exp(a);
  return {e - slope * a, e - slope};
}

// If x and g might overlap, the compiler would choose by their addresses between loops that round differently.
#define PROBLEM(name) extern "C" double problem_##name(int n, const double *__restrict x, double *__restrict g)
#define EACH(name, ...) PROBLEM(name) { return each(n, x, g, [](double i, double a) -> Term { __VA_ARGS__; }); }
#define PAIRS(name, ...) PROBLEM(name) { return pairs(n, x, g, [](double a, double b) -> Term { __VA_ARGS__; }); }
#define CHAIN(name, ...) PROBLEM(name) { return chain(n, x, g, [](double, double a, double b) -> Term { __VA_ARGS__; }); }
#define TRIPLES(name, ...) PROBLEM(name) { return triples(n, x, g, [](double a, double b, double c) -> Term { __VA_ARGS__; }); }
#define FOURS(name, ...) PROBLEM(name) { return fours(n, x, g, [](double a, double b, double c, double d) -> Term { __VA_ARGS__; }); }

EACH(diagonal1, return exp_minus(i, a))
EACH(diagonal2, return exp_minus(1 / i, a))
EACH(diagonal3, double e = exp(a); return {e - i * sin(a), e - i * cos(a)})
EACH(diagonal5, double e = exp(-2 * fabs(a)); return {fabs(a) + log(1 + e), copysign((1 - e) / (1 + e), a)})
EACH(diagonal7, Term t = exp_minus(2, a); return {t.f - a * a, t.a - 2 * a})
EACH(hager, return exp_minus(sqrt(i), a))
EACH(power, return {sq(i * a), 2 * i * i * a})
EACH(quartc, return {fourth(a - 1), 4 * cube(a - 1)})
EACH(raydan1, Term t = exp_minus(1, a); return {i / 10 * t.f, i / 10 * t.a})
EACH(raydan2, return exp_minus(1, a))

PAIRS(diagonal4, return {(a * a + 100 * b * b) / 2, a, 100 * b})
PAIRS(ext_bd1,
      double e = exp(a - 1), r = a * a + b * b - 2, s = e - b;
      return {r * r + s * s, 4 * a * r + 2 * s * e, 4 * b * r - 2 * s})
PAIRS(ext_beale,
      double r = 1.5 - a * (1 - b), s = 2.25 - a * (1 - b * b), t = 2.625 - a * (1 - cube(b));
      return {r * r + s * s + t * t, -2 * (r * (1 - b) + s * (1 - b * b) + t * (1 - cube(b))), 2 * a * (r + 2 * s * b + 3 * t * b * b)})
PAIRS(ext_cliff,
      double e = exp(20 * (a - b));
      return {sq((a - 3) / 100) - (a - b) + e, (a - 3) / 5000 - 1 + 20 * e, 1 - 20 * e})
PAIRS(ext_freudenstein_roth,
      double r = -13 + a + ((5 - b) * b - 2) * b, s = -29 + a + ((b + 1) * b - 14) * b;
      return {r * r + s * s, 2 * (r + s), 2 * r * (10 * b - 3 * b * b - 2) + 2 * s * (3 * b * b + 2 * b - 14)})
PAIRS(ext_hiebert, double r = a * b - 50000; return {sq(a - 10) + r * r, 2 * (a - 10) + 2 * r * b, 2 * r * a})
PAIRS(ext_himmelblau,
      double r = a * a + b - 11, s = a + b * b - 7;
      return {r * r + s * s, 4 * a * r + 2 * s, 2 * r + 4 * b * s})
PAIRS(ext_maratos, double r = a * a + b * b - 1; return {a + 100 * r * r, 1 + 400 * a * r, 400 * b * r})
PAIRS(ext_psc1,
      double r = a * a + b * b + a * b;
      return {r * r + sq(sin(a)) + sq(cos(b)), 2 * r * (2 * a + b) + 2 * sin(a) * cos(a), 2 * r * (2 * b + a) - 2 * sin(b) * cos(b)})
PAIRS(ext_rosenbrock, return rosenbrock(a, b))
PAIRS(ext_tet,
      double p = exp(a + 3 * b - 0.1), q = exp(a - 3 * b - 0.1), r = exp(-a - 0.1);
      return {p + q + r, p + q - r, 3 * (p - q)})
PAIRS(ext_tridiagonal1, return tridiagonal1(a, b))
PAIRS(ext_white_holst, double r = b - cube(a); return {100 * r * r + sq(1 - a), -600 * a * a * r - 2 * (1 - a), 200 * r})
PAIRS(himmelbg,
      double q = 2 * a * a + 3 * b * b, e = exp(-a - b);
      return {q * e, (4 * a - q) * e, (6 * b - q) * e})

CHAIN(cosine, double u = a * a - b / 2, s = sin(u); return {cos(u), -2 * a * s, s / 2})
CHAIN(engval1, return quartic_pair(a, b))
CHAIN(ext_tridiagonal2,
      double r = a * b - 1;
      return {r * r + 0.1 * (a + 1) * (b + 1), 2 * r * b + 0.1 * (b + 1), 2 * r * a + 0.1 * (a + 1)})
CHAIN(fletchcr, double r = b - a + 1 - a * a; return {100 * r * r, -200 * r * (1 + 2 * a), 200 * r})
CHAIN(gen_rosenbrock, return rosenbrock(a, b))
CHAIN(gen_tridiagonal1, return tridiagonal1(a, b))

TRIPLES(bdexp,
        double s = a + b, e = exp(-c * s);
        return {s * e, e * (1 - c * s), e * (1 - c * s), -s * s * e})
TRIPLES(dqdrtic, return {a * a + 100 * b * b + 100 * c * c, 2 * a, 200 * b, 200 * c})

FOURS(ext_miele_cantrell,
      double e = exp(a), r = e - b, s = b - c, t = tan(c - d), bend = 4 * cube(t) * (1 + t * t);
      return {r * r + 100 * sq(cube(s)) + fourth(t) + sq(fourth(a)), 2 * r * e + 8 * cube(a) * fourth(a),
              -2 * r + 600 * s * fourth(s), -600 * s * fourth(s) + bend, -bend})
FOURS(ext_powell,
      double p = a + 10 * b, q = c - d, r = b - 2 * c, s = a - d;
      return {p * p + 5 * q * q + fourth(r) + 10 * fourth(s), 2 * p + 40 * cube(s), 20 * p + 4 * cube(r), 10 * q - 8 * cube(r),
              -10 * q - 40 * cube(s)})
FOURS(ext_wood, return wood(a, b, c, d))
FOURS(wood, return wood(a, b, c, d))

PROBLEM(almost_perturbed_quadratic) {
  double f = each(n, x, g, [](double i, double a) { return Term{i * a * a, 2 * i * a}; }), ends = x[0] + x[n - 1];
  g[0] += ends / 50;
  g[n - 1] += ends / 50;
  return f + sq(ends) / 100;
}

PROBLEM(arwhead) { return with_hub(n, x, g, n - 1, n - 1, [](double a, double hub) { return quartic_pair(a, hub); }); }

PROBLEM(bdqrtic) {
  double f = 0, pull = 0;
  clear(n, g);
  for (int k = 0; k + 4 < n; k++) {
    double r = 3 - 4 * x[k], s = sq(x[k]) + 2 * sq(x[k + 1]) + 3 * sq(x[k + 2]) + 4 * sq(x[k + 3]) + 5 * sq(x[n - 1]);
    f += r * r + s * s;
    g[k] += -8 * r + 4 * s * x[k];
    g[k + 1] += 8 * s * x[k + 1];
    g[k + 2] += 12 * s * x[k + 2];
    g[k + 3] += 16 * s * x[k + 3];
    pull += 20 * s * x[n - 1];
  }
  g[n - 1] += pull;
  return f;
}

PROBLEM(broyden_tridiagonal) {
  double f = 0;
  clear(n, g);
  for (int k = 0; k < n; k++) {
    double r = (3 - 2 * x[k]) * x[k] - (k > 0 ? x[k - 1] : 0) - 2 * (k + 1 < n ? x[k + 1] : 0) + 1;
    f += r * r;
    g[k] += 2 * r * (3 - 4 * x[k]);
    if (k > 0) g[k - 1] -= 2 * r;
    if (k + 1 < n) g[k + 1] -= 4 * r;
  }
  return f;
}

PROBLEM(dixmaane) { return dixmaan(n, x, g, 0); }
PROBLEM(dixmaang) { return dixmaan(n, x, g, 0.125); }

PROBLEM(edensch) {
  return 16 + chain(n, x, g, [](double, double a, double b) {
    double r = (a - 2) * b;
    return Term{fourth(a - 2) + r * r + sq(b + 1), 4 * cube(a - 2) + 2 * r * b, 2 * r * (a - 2) + 2 * (b + 1)};
  });
}

PROBLEM(ext_penalty) { return penalty(n, x, g, 0.25, [](double, double a) { return Term{sq(a - 1), 2 * (a - 1)}; }); }
PROBLEM(ext_qp1) { return penalty(n, x, g, 0.5, [](double, double a) { return Term{sq(a * a - 2), 4 * a * (a * a - 2)}; }); }

PROBLEM(ext_qp2) {
  return penalty(n, x, g, 100, [](double, double a) {
    double r = a * a - sin(a);
    return Term{r * r, 2 * r * (2 * a - cos(a))};
  });
}

PROBLEM(ext_trigonometric) {
  double f = 0, common = n, total = 0;
  for (int k = 0; k < n; k++) common -= cos(x[k]);
  for (int k = 0; k < n; k++) {
    double s = sin(x[k]), c = cos(x[k]), r = common + (k + 1) * (1 - c) - s;
    f += r * r;
    total += r;
    g[k] = 2 * r * ((k + 1) * s - c);
  }
  for (int k = 0; k < n; k++) g[k] += 2 * total * sin(x[k]);
  return f;
}

PROBLEM(liarwhd) {
  return with_hub(n, x, g, 0, n, [](double a, double hub) {
    double r = a * a - hub;
    return Term{4 * r * r + sq(a - 1), 16 * a * r + 2 * (a - 1), -8 * r};
  });
}

PROBLEM(nondia) {
  double f = with_hub(n, x, g, 0, n - 1, [](double a, double hub) {
    double r = hub - a * a;
    return Term{100 * r * r, -400 * a * r, 200 * r};
  });
  return f + squared(g, x[0] - 1, {1});
}

PROBLEM(nondquar) {
  double last = x[n - 1], pull = 0;
  double f = chain(n - 1, x, g, [last, &pull](double, double a, double b) {
    double s = a + b + last;
    pull += 4 * cube(s);
    return Term{fourth(s), 4 * cube(s), 4 * cube(s)};
  });
  g[n - 1] = pull;
  f += squared(g, x[0] - x[1], {1, -1});
  return f + squared(g + n - 2, x[n - 2] - last, {1, -1});
}

PROBLEM(perturbed_quadratic) {
  double f = each(n, x, g, [](double i, double a) { return Term{i * a * a, 2 * i * a}; });
  return f + plus_squared_sum(n, x, g, 0.01);
}

PROBLEM(perturbed_quadratic_diagonal) {
  double f = each(n, x, g, [](double i, double a) { return Term{0.01 * i * a * a, 0.02 * i * a}; });
  return f + plus_squared_sum(n, x, g, 1);
}

PROBLEM(qf1) {
  double f = each(n, x, g, [](double i, double a) { return Term{i * a * a / 2, i * a}; });
  g[n - 1] -= 1;
  return f - x[n - 1];
}

PROBLEM(qf2) {
  double f = each(n, x, g, [](double i, double a) { return Term{i * sq(a * a - 1) / 2, 2 * i * a * (a * a - 1)}; });
  g[n - 1] -= 1;
  return f - x[n - 1];
}

PROBLEM(staircase1) {
  double f = 0, sum = 0, later = 0;
  for (int k = 0; k < n; k++) {
    sum += x[k];
    f += sum * sum;
    g[k] = 2 * sum;
  }
  for (int k = n - 1; k >= 0; k--) g[k] = later += g[k];
  return f;
}

PROBLEM(tridia) {
  double f = chain(n, x, g, [](double i, double a, double b) {
    double r = 2 * b - a;
    return Term{(i + 1) * r * r, -2 * (i + 1) * r, 4 * (i + 1) * r};
  });
  return f + squared(g, x[0] - 1, {1});
}

PROBLEM(bard) {
  static const double y[] = {.14, .18, .22, .25, .29, .32, .35, .39, .37, .58, .73, .96, 1.34, 2.10, 4.39};
  double f = 0;
  clear(n, g);
  for (int i = 1; i <= 15; i++) {
    double v = 16 - i, w = i < v ? i : v, below = v * x[1] + w * x[2];
    f += squared(g, y[i - 1] - x[0] - i / below, {-1, i * v / sq(below), i * w / sq(below)});
  }
  return f;
}

PROBLEM(biggs_exp6) {
  double f = 0;
  clear(n, g);
  for (int i = 1; i <= 13; i++) {
    double t = i / 10.0, p = exp(-t * x[0]), q = exp(-t * x[1]), r = exp(-t * x[4]);
    double y = exp(-t) - 5 * exp(-10 * t) + 3 * exp(-4 * t);
    f += squared(g, x[2] * p - x[3] * q + x[5] * r - y, {-t * x[2] * p, t * x[3] * q, p, -q, -t * x[5] * r, r});
  }
  return f;
}

PROBLEM(box3d) {
  double f = 0;
  clear(n, g);
  for (int i = 1; i <= 10; i++) {
    double t = i / 10.0, p = exp(-t * x[0]), q = exp(-t * x[1]), y = exp(-t) - exp(-10 * t);
    f += squared(g, p - q - x[2] * y, {-t * p, t * q, -y});
  }
  return f;
}

PAIRS(brown_badly_scaled,
      double r = a * b - 2;
      return {sq(a - 1e6) + sq(b - 2e-6) + r * r, 2 * (a - 1e6) + 2 * r * b, 2 * (b - 2e-6) + 2 * r * a})

PROBLEM(brown_dennis) {
  double f = 0;
  clear(n, g);
  for (int i = 1; i <= 20; i++) {
    double t = i / 5.0, p = x[0] + t * x[1] - exp(t), q = x[2] + x[3] * sin(t) - cos(t);
    f += squared(g, p * p + q * q, {2 * p, 2 * p * t, 2 * q, 2 * q * sin(t)});
  }
  return f;
}

PROBLEM(helical_valley) {
  double square = sq(x[0]) + sq(x[1]), radius = sqrt(square), rate = 50 / (M_PI * square);
  double turn = atan(x[1] / x[0]) / (2 * M_PI) + (x[0] < 0 ? 0.5 : 0);
  clear(n, g);
  double f = squared(g, 10 * (x[2] - 10 * turn), {rate * x[1], -rate * x[0], 10});
  f += squared(g, 10 * (radius - 1), {10 * x[0] / radius, 10 * x[1] / radius});
  return f + squared(g + 2, x[2], {1});
}

PROBLEM(jennrich_sampson) {
  double f = 0;
  clear(n, g);
  for (int i = 1; i <= 10; i++) {
    double p = exp(i * x[0]), q = exp(i * x[1]);
    f += squared(g, 2 + 2 * i - p - q, {-i * p, -i * q});
  }
  return f;
}

PROBLEM(kowalik_osborne) {
  static const double y[] = {.1957, .1947, .1735, .16, .0844, .0627, .0456, .0342, .0323, .0235, .0246};
  static const double u[] = {4, 2, 1, .5, .25, .167, .125, .1, .0833, .0714, .0625};
  double f = 0;
  clear(n, g);
  for (int k = 0; k < 11; k++) {
    double below = sq(u[k]) + u[k] * x[2] + x[3], ratio = (sq(u[k]) + u[k] * x[1]) / below;
    f += squared(g, y[k] - x[0] * ratio, {-ratio, -x[0] * u[k] / below, x[0] * ratio * u[k] / below, x[0] * ratio / below});
  }
  return f;
}

PAIRS(powell_badly_scaled,
      double p = exp(-a), q = exp(-b), r = 1e4 * a * b - 1, s = p + q - 1.0001;
      return {r * r + s * s, 2e4 * r * b - 2 * s * p, 2e4 * r * a - 2 * s * q})
