// Usage: minisat MODEL CLAUSES SECONDS. CLAUSES holds 32-bit literals, each clause ended by 0.
// One solver stays warm, and is asked whether the model entails each clause in turn until the time is up.
// Prints the seconds and CPU seconds spent solving, then a 0 or 1 for each clause answered.
#include <minisat/core/Solver.h>

#include <chrono>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

using namespace Minisat;

static Lit literalOf(Solver& solver, int number) {
  while (solver.nVars() < abs(number)) solver.newVar();
  return mkLit(abs(number) - 1, number < 0);
}

int main(int, char** argv) {
  Solver solver;
  vec<Lit> literals;
  std::ifstream model(argv[1]);
  for (std::string line; std::getline(model, line);) {
    std::istringstream words(line);
    for (int number; words >> number;) {
      if (number != 0) {
        literals.push(literalOf(solver, number));
        continue;
      }
      solver.addClause(literals);
      literals.clear();
    }
  }

  std::vector<Lit> negations;
  std::ifstream clauses(argv[2], std::ios::binary);
  for (int number; clauses.read(reinterpret_cast<char*>(&number), sizeof number);)
    negations.push_back(number == 0 ? lit_Undef : ~literalOf(solver, number));

  const double budget = atof(argv[3]);
  const auto start = std::chrono::steady_clock::now();
  const auto elapsed = [&] { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(); };
  const std::clock_t cpuStart = std::clock();
  std::string answers;
  for (const Lit literal : negations) {
    if (literal != lit_Undef) {
      literals.push(literal);
      continue;
    }
    answers += solver.solve(literals) ? '0' : '1';
    literals.clear();
    if (answers.size() % 1000 == 0 && elapsed() > budget) break;
  }
  std::printf("%f %f %s", elapsed(), double(std::clock() - cpuStart) / CLOCKS_PER_SEC, answers.c_str());
}
