// What the peers' drivers share: the clock, and the numbers of Gradients.Data.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <vector>

inline double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

template <class Action> double best_time(Action action, double seconds = 0.3) {
  double best = 1e300, begin = now();
  for (int calls = 0; calls < 2 || now() - begin < seconds; calls++) {
    double start = now();
    action();
    best = std::min(best, now() - start);
  }
  return best;
}

inline std::vector<double> data(int count, int seed) {
  std::vector<double> values(count);
  for (int i = 0; i < count; i++) values[i] = 2 * std::fmod((i + 1.0) * (i + seed) * 0.6180339887, 1) - 1;
  return values;
}
